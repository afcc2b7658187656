//! Single steps opened up, translations, and exploration.

use std::ops::ControlFlow;

use super::{Diagnostic, Error, Graph, Node, Script};
use crate::engine::{CompiledRule, Monitor};
use crate::explore;
use crate::graph::Matching;
use crate::limits::{DEFAULT_MAX_SIZE, with_room};
use crate::rule::Rule;
use crate::rule::translate::approaches;
use crate::session::{bad_label_problem, forms, opened};
use crate::theory::Step;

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

/// What a program can do on a graph, up to isomorphism.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Exploration {
    /// How many states were found.
    pub states: u64,
    /// How many transitions were found.
    pub transitions: u64,
    /// Whether every state was visited. If not, there may be more to find than the other fields say.
    pub is_complete: bool,
    /// Whether some run fails.
    pub can_fail: bool,
    /// Whether some run never ends.
    pub can_run_forever: bool,
    /// The distinct graphs that the program can end with.
    pub results: Vec<Graph>,
}

impl Script {
    /// Every match of a rule.
    pub fn matches<'a>(&'a self, rule: &str, graph: &'a Graph) -> Result<Vec<Match<'a>>, Error> {
        let (rule, mut matches) = (self.rule(rule)?, Vec::new());
        let collect = |matching: &Matching| {
            matches.push(Match { script: self, rule, graph, matching: matching.clone() });
            ControlFlow::Continue(())
        };
        let _ = with_room(|| {
            CompiledRule::new(self.rule_at(rule)).for_each_match(
                &graph.0,
                &[],
                &Monitor::new(),
                collect,
            )
        });
        Ok(matches)
    }

    /// A rule in another form, as script text, with a warning for each label that this form loses.
    pub fn translate(&self, rule: &str, form: Form) -> Result<(String, Vec<Diagnostic>), Error> {
        let rule = self.rule(rule)?;
        let form = match form {
            Form::Span => forms::Form::Span,
            Form::Clone => forms::Form::Clone,
            Form::Normal => forms::Form::Normal,
        };
        let warnings = forms::label_warnings(&self.session.script, rule, form);
        Ok((
            with_room(|| form.text(self.rule_at(rule))),
            warnings.into_iter().map(Diagnostic).collect(),
        ))
    }

    /// Those of `SqPO`, `SPO`, `DPO` and `HPO` that a rule belongs to.
    pub fn approaches(&self, rule: &str) -> Result<Vec<&'static str>, Error> {
        Ok(approaches(self.rule_at(self.rule(rule)?))
            .into_iter()
            .map(|approach| approach.name())
            .collect())
    }

    /// Follows every match and every alternative of a program, on all cores, up to a number of states.
    pub fn explore(
        &self,
        program: &str,
        graph: &Graph,
        max_states: u32,
    ) -> Result<Exploration, Error> {
        let script = &self.session.script;
        let options =
            explore::Options { max_states: Some(max_states.max(1)), ..Default::default() };
        with_room(|| {
            let found = explore::explore(
                &script.rule_set,
                &self.program(program)?,
                &graph.0,
                &options,
                &Monitor::new(),
                &mut |_| {},
            );
            let found = found.map_err(|bad| Error::of(bad_label_problem(&bad, script)))?;
            Ok(Exploration {
                states: found.states,
                transitions: found.transitions,
                is_complete: found.is_complete(),
                can_fail: found.failure.is_some(),
                can_run_forever: found.endless.is_some(),
                results: found.results().map(Graph).collect(),
            })
        })
    }

    fn rule_at(&self, index: usize) -> &Rule {
        &self.session.script.rule_set.rules[index]
    }
}

/// A match of a rule L ← K → R in a graph G, and the step G ← D → H at it, which leaves G alone.
pub struct Match<'a> {
    script: &'a Script,
    rule: usize,
    graph: &'a Graph,
    matching: Matching,
}

impl<'a> Match<'a> {
    /// The host node that a node of `lhs` lies on.
    pub fn node(&self, name: &str) -> Option<Node<'a>> {
        let position = self
            .script
            .rule_at(self.rule)
            .span
            .lhs
            .nodes
            .iter()
            .position(|node| node.name == name)?;
        Some(Node { graph: &self.graph.0, id: self.matching.nodes[position] })
    }

    /// H, the graph after the step.
    pub fn result(&self) -> Result<Graph, Error> {
        self.open(|step| Graph(step.pushout.graph))
    }

    /// D, the polarized complement, with the marks of each node in the order of [`Graph::nodes`]:
    /// `+`, `-`, `+-` or the empty string.
    pub fn context(&self) -> Result<(Graph, Vec<String>), Error> {
        self.open(|step| {
            let marks = step.complement.polarities.iter().map(ToString::to_string).collect();
            (Graph(step.complement.graph), marks)
        })
    }

    /// The derived rule G ← D → H, called `derived`, as a script that applies it to G.
    pub fn derived(&self) -> Result<String, Error> {
        self.open(|step| opened::derived_script(&step.derived(), &self.graph.0))
    }

    fn open<T>(&self, read: impl FnOnce(Step) -> T) -> Result<T, Error> {
        let rule = self.script.rule_at(self.rule);
        let step = with_room(|| {
            opened::open(
                rule,
                &CompiledRule::new(rule),
                &self.graph.0,
                &self.matching,
                DEFAULT_MAX_SIZE,
            )
            .map(read)
        });
        step.map_err(|stop| self.script.refusal(&stop, self.rule, self.graph))
    }
}
