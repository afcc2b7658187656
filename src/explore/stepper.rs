//! Every step of a rule on one graph, by the engine.

use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::action::{Action, Instance};
use super::options::Setback;
use super::system::System;
use crate::engine::{self, CompiledRule, Monitor, Part, StopReason};
use crate::graph::{Graph, Journal, Matching};

/// Up to so many matches of a rule are kept from the search that finds whether it has any.
const MAX_KEPT: usize = if cfg!(test) { 3 } else { 256 };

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

    /// Visits each step with its result, but for the first `skip`, which it counts down.
    pub(super) fn each_step<T>(
        &mut self,
        action: &Action,
        graph: &mut Graph,
        skip: &mut usize,
        mut visit: impl FnMut(&[Part], Result<&Graph, Setback>) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        let Stepper { system, monitor, stepper, journal, .. } = self;
        let mut take = |graph: &mut Graph, parts: Result<&[Part], StopReason>| {
            if *skip > 0 {
                *skip -= 1;
                return Continue(());
            }
            let parts = match parts {
                Ok(parts) => parts,
                Err(stop) => return visit(&[], Err(stop.into())),
            };
            let checkpoint = journal.open(graph);
            let taken =
                stepper.step(&system.compiled, parts, graph, journal, system.max_size, monitor);
            let flow = visit(parts, taken.map(|()| &*graph).map_err(Setback::from));
            journal.undo(checkpoint, graph, drop);
            flow
        };
        match action {
            Action::Rule(rule) => match (&self.parts[self.kept[rule].clone()], &self.untouched) {
                (parts, Some(untouched)) if parts.len() > MAX_KEPT => {
                    let (mut part, mut flow) = ([Part::default()], Continue(()));
                    let _ = system.compiled[rule.callee].for_each_match(
                        untouched,
                        &rule.arguments,
                        monitor,
                        |matching| {
                            fill(&mut part[0], rule, matching);
                            flow = take(graph, Ok(&part));
                            if flow.is_break() { Break(()) } else { Continue(()) }
                        },
                    );
                    flow
                }
                (parts, _) => parts.chunks(1).try_for_each(|part| take(graph, Ok(part))),
            },
            Action::All(rules) => {
                match all_parts(rules, &system.compiled, graph, system.max_size, monitor) {
                    Ok(parts) => take(graph, Ok(&parts)),
                    Err(stop) => take(graph, Err(stop)),
                }
            }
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

/// The parts of an `all`. Each counts towards the size limit.
pub(super) fn all_parts(
    rules: &[Instance],
    compiled: &[CompiledRule],
    graph: &Graph,
    max_size: u64,
    monitor: &Monitor,
) -> Result<Vec<Part>, StopReason> {
    let (mut parts, mut stop) = (Vec::new(), None);
    for rule in rules {
        let flow =
            compiled[rule.callee].for_each_match(graph, &rule.arguments, monitor, |matching| {
                if parts.len() as u64 >= max_size {
                    stop = Some(StopReason::SizeLimit { needed: u128::from(max_size) + 1 });
                } else if parts.try_reserve(1).is_err() {
                    stop = Some(StopReason::OutOfMemory);
                } else {
                    parts.push(Part {
                        rule: rule.callee,
                        arguments: rule.arguments.clone(),
                        matching: matching.clone(),
                    });
                    return Continue(());
                }
                Break(())
            });
        if flow.is_break() {
            return Err(stop.unwrap_or_else(|| monitor.stop_reason()));
        }
    }
    Ok(parts)
}
