//! A rule of a script: its forms, its pictures, and why it has no match.

use std::fmt;
use std::sync::Arc;

use super::error::{Diagnostic, Error, attempt};
use super::graph::Graph;
use super::options::Options;
use super::picture::Picture;
use super::script::{Deep, Script};
use crate::diagnostic::{Code, Problem};
use crate::engine::{self, StopReason};
use crate::graph::Label;
use crate::limits::with_room;
use crate::rule::translate::approaches;
use crate::rule::{self, Call, Clause, Diagram};
use crate::session::forms;
use crate::syntax::spelling::Spelled;
use crate::{draw, explain};

/// A rule of a [`Script`], with its arguments if it is given any. It displays as a call would: `grow` or `grow(3)`.
#[derive(Clone)]
pub struct Rule {
    pub(super) script: Script,
    pub(super) call: Arc<Deep<Call>>,
}

/// A way to write a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// The same rule, with its K spelled out.
    Span,
    /// The algorithmic form, A(ρ).
    Clone,
    /// The normal form, N(ρ).
    Normal,
}

impl Script {
    /// The rule that a text such as `grow` or `grow(3)` names. One with parameters can be shown
    /// without arguments, but not matched.
    pub fn rule(&self, text: &str) -> Result<Rule, Error> {
        let (call, _) = attempt(|problems| self.session().rule_call(text, problems))?;
        Ok(Rule::new(self, call))
    }

    /// As [`Script::rule`], for a question about matches, which `all r` has just as `r` does.
    pub(crate) fn rule_to_match(&self, text: &str) -> Result<Rule, Error> {
        let program = attempt(|problems| self.session().program(text, "", problems));
        match program {
            Ok((rule::Program::All(mut calls), _)) if calls.len() == 1 => {
                Ok(Rule::new(self, calls.remove(0)))
            }
            _ => self.rule(text),
        }
    }
}

impl Rule {
    pub(super) fn new(script: &Script, call: Call) -> Rule {
        Rule { script: script.clone(), call: Arc::new(Deep(call)) }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.checked().name
    }

    /// The names of its parameters, without their `?`.
    pub fn parameters(&self) -> impl ExactSizeIterator<Item = &str> {
        self.checked().parameters.iter().map(|name| name.as_str())
    }

    /// What each step of it does, such as `deletes 1 node, adds 2 edges`.
    pub fn effect(&self) -> String {
        explain::effect(self.checked())
    }

    /// Those of `SqPO`, `SPO`, `DPO` and `HPO` that it belongs to.
    pub fn approaches(&self) -> Vec<&'static str> {
        with_room(|| approaches(self.checked())).into_iter().map(|it| it.name()).collect()
    }

    /// The rule in another form, as script text, with a warning for each label that this form loses.
    /// It is an error if the rule has no such form.
    pub fn translate(&self, form: Form) -> Result<(String, Vec<Diagnostic>), Error> {
        self.in_form(form, |form| form.text(self.checked()))
    }

    /// The span L ← K → R and its conditions, as SVG.
    pub fn draw(&self) -> Picture {
        Picture(with_room(|| draw::rule_svg(self.checked())))
    }

    /// The same for Graphviz.
    pub fn draw_dot(&self) -> Picture {
        Picture(with_room(|| draw::rule_dot(self.checked())))
    }

    /// Says why it has no match in a graph, or where it has one.
    pub fn why(&self, graph: &Graph, options: &Options) -> Result<Explanation, Error> {
        let (arguments, monitor) = (self.arguments(graph, options)?, options.monitor.engine());
        let answer = with_room(|| explain::why(self.checked(), &arguments, &graph.0, monitor));
        let answer = answer.filter(|_| !monitor.should_stop());
        answer.map(Explanation).ok_or_else(|| self.stopped(&monitor.stop_reason(), graph, options))
    }

    /// Something made of the rule in another form, with the warnings of [`Rule::translate`].
    pub(crate) fn in_form<T>(
        &self,
        form: Form,
        make: impl FnOnce(forms::Form) -> T,
    ) -> Result<(T, Vec<Diagnostic>), Error> {
        let form = match form {
            Form::Span => forms::Form::Span,
            Form::Clone => forms::Form::Clone,
            Form::Normal => forms::Form::Normal,
        };
        attempt(|problems| form.check(self.checked(), problems).map(|()| make(form)))
    }

    pub(crate) fn index(&self) -> usize {
        self.call.callee
    }

    pub(crate) fn checked(&self) -> &rule::Rule {
        &self.script.rule_set().rules[self.index()]
    }

    /// The values of its arguments, which may ask about the graph.
    pub(crate) fn arguments(&self, graph: &Graph, options: &Options) -> Result<Vec<Label>, Error> {
        if self.call.arguments.len() < self.parameters().len() {
            return Err(Error::of([self.lack_of_arguments()]));
        }
        let monitor = options.monitor.engine();
        let value = |argument| engine::evaluate(argument, &[], &graph.0, monitor);
        match with_room(|| self.call.arguments.iter().map(value).collect()) {
            _ if monitor.should_stop() => Err(monitor.stop_reason()),
            Ok(values) => Ok(values),
            Err(error) => Err(StopReason::BadLabel(error)),
        }
        .map_err(|reason| self.stopped(&reason, graph, options))
    }

    fn lack_of_arguments(&self) -> Problem {
        let (name, parameters) = (self.name(), Vec::from_iter(self.parameters()));
        let example: Vec<String> = (1..=parameters.len()).map(|n| n.to_string()).collect();
        let message = format!("`{name}` needs a value for `?{}`", parameters.join("` and `?"));
        Problem::error(Code::Arguments, message)
            .at_origin(&self.checked().origin.0, "declared here")
            .with_help(format!("write it as a call, such as `{name}({})`", example.join(", ")))
    }

    pub(super) fn stopped(&self, reason: &StopReason, graph: &Graph, options: &Options) -> Error {
        self.script.stopped(reason, self.index(), &graph.0, options.settings())
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spelled =
            |argument: &Clause| Spelled::condition(&argument.expr, &Diagram::default()).to_string();
        let arguments: Vec<String> =
            with_room(|| self.call.arguments.iter().map(spelled).collect());
        match arguments.is_empty() {
            true => f.write_str(self.name()),
            false => write!(f, "{}({})", self.name(), arguments.join(", ")),
        }
    }
}

impl fmt::Debug for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Rule").field(&self.name()).finish()
    }
}

/// The answer of [`Rule::why`]. It displays as `psq why` prints it.
pub struct Explanation(explain::Answer);

impl Explanation {
    /// Whether the rule has a match after all.
    pub fn has_match(&self) -> bool {
        self.0.has_match
    }

    /// If there is no match, the same as data: its message says where the rule comes nearest, and each of
    /// its places is an obstacle.
    pub fn obstacles(&self) -> Option<Diagnostic> {
        self.0.report.clone().map(Diagnostic)
    }

    /// The same text, with a terminal's colours.
    pub fn coloured(&self) -> String {
        self.0.text(true)
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.text(false))
    }
}
