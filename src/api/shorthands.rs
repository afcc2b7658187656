//! The commonest work in one call, with rules and programs given as text.

use std::ops::ControlFlow;

use super::error::{Diagnostic, Error, Stop};
use super::explore::Exploration;
use super::graph::Graph;
use super::matches::Match;
use super::options::Options;
use super::outcome::Outcome;
use super::program::Program;
use super::rule::Form;
use super::script::Script;
use super::step::Step;
use crate::diagnostic::{Code, Problem};
use crate::limits::with_room;
use crate::rule;

impl Script {
    /// Runs any program text, such as `main` or `grow^3; tidy!`, rewriting the graph in place.
    ///
    /// It is an error if the text does not check, if a value cannot be computed, if the parts of a step
    /// are in conflict, or if memory runs out; the graph is then as the last step left it.
    pub fn run(
        &self,
        program: &str,
        graph: &mut Graph,
        options: &Options,
    ) -> Result<Outcome, Error> {
        let outcome = self.program(program)?.run(graph, options);
        let is_error = matches!(outcome.stop, Stop::Error | Stop::OtherLimit | Stop::OutOfMemory);
        outcome.error().filter(|_| is_error).cloned().map_or(Ok(outcome), Err)
    }

    /// Takes one step of a rule, and says whether it had a match. Each call searches afresh, so
    /// [`Script::run`] is the faster way to take many.
    pub fn step(&self, rule: &str, graph: &mut Graph) -> Result<bool, Error> {
        let (rule, options) = (self.rule(rule)?, Options::default());
        rule.arguments(graph, &options)?;
        let body = rule::Program::Rule(with_room(|| rule.call.0.clone()));
        let outcome = Program::of(self, body).run(graph, &options);
        outcome.error().cloned().map_or(Ok(outcome.stop == Stop::Succeeded), Err)
    }

    /// The step of `psq step`, if there is one: of a rule, at the match that [`Rule::step_at`](crate::Rule::step_at) chooses
    /// by `at` and `skip`, or of a text such as `all grow`.
    pub fn open_step(
        &self,
        rule: &str,
        graph: &Graph,
        at: &str,
        skip: u64,
        options: &Options,
    ) -> Result<Option<Step>, Error> {
        let program = self.program(rule).ok();
        match program.filter(|program| matches!(program.body(), rule::Program::All(_))) {
            None => self.rule(rule)?.step_at(graph, at, skip, options),
            Some(all) if at.is_empty() && skip == 0 => all.step(graph, options),
            Some(_) => {
                let message = "`all` takes its step at every match, so none can be chosen";
                let help = "leave out either `all` or the choice";
                Err(Error::of([Problem::error(Code::Usage, message).with_help(help)]))
            }
        }
    }

    /// Every match of a rule.
    pub fn matches<'a>(&'a self, rule: &str, graph: &'a Graph) -> Result<Vec<Match<'a>>, Error> {
        let mut matches = Vec::new();
        self.rule(rule)?.for_each_match(graph, &Options::default(), |next| {
            matches.push(next);
            ControlFlow::Continue(())
        })?;
        Ok(matches)
    }

    /// A rule in another form, as script text, with a warning for each label that this form loses.
    pub fn translate(&self, rule: &str, form: Form) -> Result<(String, Vec<Diagnostic>), Error> {
        self.rule(rule)?.translate(form)
    }

    /// Those of `SqPO`, `SPO`, `DPO` and `HPO` that a rule belongs to.
    pub fn approaches(&self, rule: &str) -> Result<Vec<&'static str>, Error> {
        Ok(self.rule(rule)?.approaches())
    }

    /// Follows every match and every alternative of a program, on all cores, up to a number of states.
    /// [`Program::explore`] also gives the traces.
    pub fn explore(
        &self,
        program: &str,
        graph: &Graph,
        max_states: u32,
    ) -> Result<Exploration, Error> {
        let options = Options { max_states: Some(max_states), ..Options::default() };
        Ok(self.program(program)?.explore(graph, &options)?.summary())
    }
}
