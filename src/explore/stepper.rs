//! Every step of a rule on one graph, by the engine.

use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::action::{Action, Instance};
use super::options::Setback;
use super::system::System;
use crate::engine::{self, Monitor, Part};
use crate::graph::iso::Canoniser;
use crate::graph::{Graph, Journal, Matching};

/// Up to so many matches of a rule are kept from the search that finds whether it has any.
const MAX_KEPT: usize = if cfg!(test) { 3 } else { 256 };

/// The result of a step.
#[derive(Clone, Copy)]
pub(super) struct Stepped<'a> {
    pub(super) graph: &'a Graph,
    journal: &'a Journal,
}

impl Stepped<'_> {
    /// Appends its canonical form. The canoniser's base must be the graph before the step.
    pub(super) fn encode(self, canoniser: &mut Canoniser, out: &mut Vec<u8>) {
        canoniser.encode_changed(self.graph, self.journal.changed(self.graph), out);
    }
}

/// The matches in one graph, and the steps at them. Each step is undone again.
pub(super) struct Stepper<'a> {
    system: &'a System,
    monitor: &'a Monitor,
    /// Where the matches of each rule are in `parts`.
    kept: IndexMap<Instance, Range<usize>, FxBuildHasher>,
    /// Those past the last range only hold on to their memory.
    parts: Vec<Part>,
    /// An undo may reorder a node's edges. So all matches are found before the first step, or else
    /// in this copy, which no step touches.
    untouched: Option<Graph>,
    stepper: engine::Stepper,
    journal: Journal,
}

impl<'a> Stepper<'a> {
    pub(super) fn new(system: &'a System, monitor: &'a Monitor) -> Self {
        let (stepper, journal) = Default::default();
        Stepper {
            system,
            monitor,
            kept: IndexMap::default(),
            parts: Vec::new(),
            untouched: None,
            stepper,
            journal,
        }
    }

    /// Makes ready for another graph.
    pub(super) fn reset(&mut self) {
        self.kept.clear();
        self.untouched = None;
    }

    /// Whether a rule or an `all` has a match. It must be asked before any step is taken.
    pub(super) fn has_match(&mut self, action: &Action, graph: &Graph) -> bool {
        match action {
            Action::Rule(rule) => {
                self.kept_match(rule).unwrap_or_else(|| self.keep_matches(rule, graph))
            }
            Action::All(rules) => {
                rules.iter().any(|rule| self.system.has_match(rule, graph, self.monitor))
            }
            Action::Atomic(_) => false,
        }
    }

    /// Whether the rule has a match, if that has been asked.
    pub(super) fn kept_match(&self, rule: &Instance) -> Option<bool> {
        self.kept.get(rule).map(|parts| !parts.is_empty())
    }

    fn keep_matches(&mut self, rule: &Instance, graph: &Graph) -> bool {
        let start = self.kept.last().map_or(0, |(_, parts)| parts.end);
        let mut end = start;
        let _ = self.system.compiled[rule.callee].for_each_match(
            graph,
            &rule.arguments,
            self.monitor,
            |matching| {
                if end == self.parts.len() {
                    self.parts.push(Part::default());
                }
                fill(&mut self.parts[end], rule, matching);
                end += 1;
                if end - start > MAX_KEPT { Break(()) } else { Continue(()) }
            },
        );
        if end - start > MAX_KEPT && self.untouched.is_none() {
            self.untouched = Some(graph.clone());
        }
        self.kept.insert(rule.clone(), start..end);
        end > start
    }

    /// Visits each step with its part, unless it is an `all`, and its result, but for the first `skip`, which it counts down.
    pub(super) fn each_step<T>(
        &mut self,
        action: &Action,
        graph: &mut Graph,
        skip: &mut usize,
        mut visit: impl FnMut(Option<&Part>, Result<Stepped, Setback>) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        let Stepper { system, monitor, stepper, journal, .. } = self;
        let (compiled, max_size) = (&system.compiled, system.max_size);
        let mut take = |graph: &mut Graph, part: Option<&Part>, all: &[Instance]| {
            if *skip > 0 {
                *skip -= 1;
                return Continue(());
            }
            let checkpoint = journal.open(graph);
            let taken = match part {
                Some(part) => stepper.step(
                    compiled,
                    std::slice::from_ref(part),
                    graph,
                    journal,
                    max_size,
                    monitor,
                ),
                None => stepper
                    .step_all(compiled, &Instance::pairs(all), graph, journal, max_size, monitor)
                    .map(drop),
            };
            let flow =
                visit(part, taken.map(|()| Stepped { graph, journal }).map_err(Setback::from));
            journal.undo(checkpoint, graph, drop);
            flow
        };
        match action {
            Action::Rule(rule) => match (&self.parts[self.kept[rule].clone()], &self.untouched) {
                (parts, Some(untouched)) if parts.len() > MAX_KEPT => {
                    let (mut part, mut flow) = (Part::default(), Continue(()));
                    let _ = system.compiled[rule.callee].for_each_match(
                        untouched,
                        &rule.arguments,
                        monitor,
                        |matching| {
                            fill(&mut part, rule, matching);
                            flow = take(graph, Some(&part), &[]);
                            if flow.is_break() { Break(()) } else { Continue(()) }
                        },
                    );
                    flow
                }
                (parts, _) => parts.iter().try_for_each(|part| take(graph, Some(part), &[])),
            },
            Action::All(rules) => take(graph, None, rules),
            Action::Atomic(_) => Continue(()),
        }
    }
}

fn fill(part: &mut Part, rule: &Instance, matching: &Matching) {
    part.rule = rule.callee;
    part.arguments.clone_from(&rule.arguments);
    part.matching.nodes.clone_from(&matching.nodes);
    part.matching.edges.clone_from(&matching.edges);
}
