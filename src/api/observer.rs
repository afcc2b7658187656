//! Following a run step by step.

use std::fmt;

use crate::draw::Recording;
use crate::engine;
use crate::explain::{self, PendingAccount};
use crate::graph::Graph;
use crate::rule::RuleSet;
use crate::session::DroppedAttributes;

/// Hears of every step of a run; see [`Program::follow`](crate::Program::follow).
pub trait Observer {
    /// A step is about to be taken. Returns whether [`Observer::after_step`] should hear what it did,
    /// which takes time to find out.
    fn before_step(&mut self, _step: &NextStep) -> bool {
        false
    }

    /// What the step did, if that was asked for.
    fn after_step(&mut self, _account: Account) {}

    /// The last so many steps that stood were undone.
    fn after_undo(&mut self, _steps: u64) {}

    /// Once this is false, it hears of no more steps, and the run goes on at full speed.
    fn is_listening(&self) -> bool {
        true
    }
}

/// A step that is about to be taken. It displays as `--trace` tells it: `grow at a=x, b=y`.
pub struct NextStep<'a> {
    number: u64,
    rules: &'a RuleSet,
    graph: &'a Graph,
    step: &'a engine::Step,
}

impl NextStep<'_> {
    /// Which step of the run it is, from 1; steps that were undone count.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// The name of the rule at each of its matches. Only a step of `all` has more than one.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = &str> {
        self.step.parts.iter().map(|part| self.rules.rules[part.rule].name.as_str())
    }

    pub(crate) fn writes_attributes(&self) -> bool {
        let rules = self
            .step
            .parts
            .chunk_by(|a, b| a.rule == b.rule)
            .map(|run| &self.rules.rules[run[0].rule]);
        rules.flat_map(|rule| rule.with_each()).map(|rule| &rule.span.rhs).any(|rhs| {
            rhs.nodes.iter().any(|node| node.attributes.len() + node.spreads.len() > 0)
                || rhs.edges.iter().any(|edge| edge.attributes.len() + edge.spreads.len() > 0)
        })
    }

    pub(crate) fn parts(&self) -> &[engine::Part] {
        &self.step.parts
    }
}

impl fmt::Display for NextStep<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&explain::describe_step(&self.rules.rules, self.graph, self.step))
    }
}

/// What a step did, in words. It displays as the REPL's `:step` tells it.
#[derive(Clone, Debug)]
pub struct Account(pub(crate) explain::Account);

impl Account {
    /// The rule and its match: `grow at a=x, b=y`.
    pub fn heading(&self) -> &str {
        &self.0.heading
    }

    /// Each deed as a verb, such as `cloned`, and what it befell. Those of one verb stand together.
    pub fn deeds(&self) -> impl Iterator<Item = (&'static str, &str)> {
        self.0.lines.iter().map(|(deed, line)| (deed.verb(), line.as_str()))
    }
}

impl fmt::Display for Account {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.heading())?;
        let mut previous = None;
        self.deeds().try_for_each(|(verb, line)| {
            let verb = if previous.replace(verb) == Some(verb) { "" } else { verb };
            write!(f, "\n  {verb:10} {line}")
        })
    }
}

/// Passes the engine's steps on to a caller's observer, the recording for a page, and the warnings.
pub(super) struct Audience<'a> {
    rules: &'a RuleSet,
    observer: Option<&'a mut dyn Observer>,
    pub recording: Option<Recording>,
    pub dropped: DroppedAttributes<'a>,
    steps: u64,
    pending: Option<PendingAccount<'a>>,
}

impl<'a> Audience<'a> {
    pub fn new(
        rules: &'a RuleSet,
        graph: &Graph,
        observer: Option<&'a mut dyn Observer>,
        recording: Option<Recording>,
    ) -> Self {
        let dropped = DroppedAttributes::new(rules, graph);
        Audience { rules, observer, recording, dropped, steps: 0, pending: None }
    }

    /// Whether it will never listen, so that a run need not ask at each step.
    pub fn is_empty(&self) -> bool {
        self.observer.is_none() && self.recording.is_none() && !self.dropped.is_listening()
    }
}

impl engine::Observer for Audience<'_> {
    fn is_listening(&self) -> bool {
        let observes = self.observer.as_ref().is_some_and(|it| it.is_listening());
        observes
            || self.pending.is_some()
            || self.recording.is_some()
            || self.dropped.is_listening()
    }

    fn before_step(&mut self, graph: &Graph, step: &engine::Step) {
        self.steps += 1;
        self.dropped.before_step(graph, step);
        self.observer.take_if(|it| !it.is_listening());
        let next = NextStep { number: self.steps, rules: self.rules, graph, step };
        if self.observer.as_mut().is_some_and(|it| it.before_step(&next)) {
            self.pending = Some(PendingAccount::new(&self.rules.rules, graph, step));
        }
    }

    fn after_step(&mut self, graph: &Graph, step: &engine::Step) {
        self.dropped.after_step(step);
        self.recording.iter_mut().for_each(|recording| recording.step(graph, step));
        if let Some((pending, observer)) = self.pending.take().zip(self.observer.as_mut()) {
            observer.after_step(Account(pending.finish(graph, step)));
        }
    }

    fn after_undo(&mut self, _: &Graph, steps: u64) {
        self.recording.iter_mut().for_each(|recording| recording.undo(steps));
        self.observer.iter_mut().for_each(|observer| observer.after_undo(steps));
    }
}
