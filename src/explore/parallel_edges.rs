//! Which of the matches on the same nodes a step of a trace is.
//!
//! That depends on the order of the edges. So it is found by doing what a user does to follow the
//! trace: `psq step`, each time on the pushout that the last one wrote.

use std::ops::ControlFlow::{Break, Continue};

use super::trace::{MoveKind, Trace};
use crate::engine::{self, CompiledRule, Monitor, Observer, Part};
use crate::graph::iso::Canoniser;
use crate::graph::{Graph, Matching, Side};
use crate::rule::RuleSet;
use crate::theory::{self, NEVER};

/// Whether a match has an edge for which another could stand in.
pub(super) fn has_parallel_edge(matching: &Matching, graph: &Graph) -> bool {
    matching.edges.iter().any(|&edge| {
        let [source, target] = graph.ends(edge);
        let joins = |other| {
            other != edge && [[source, target], [target, source]].contains(&graph.ends(other))
        };
        Side::BOTH.into_iter().flat_map(|side| graph.incident(source, side)).any(joins)
    })
}

/// Fills in the `nth` of each step.
pub(super) fn number_matches(
    trace: &mut Trace,
    rules: &RuleSet,
    host: &Graph,
    canoniser: Canoniser,
) {
    let mut follower = Follower {
        rules,
        compiled: rules.rules.iter().map(CompiledRule::new).collect(),
        steps: trace
            .moves
            .iter()
            .map(|next| &next.kind)
            .filter(|kind| !matches!(kind, MoveKind::Undo { .. }))
            .collect(),
        has_undos: trace.moves.iter().any(|next| matches!(next.kind, MoveKind::Undo { .. })),
        files: vec![host.clone()],
        canoniser,
        numbers: Vec::new(),
    };
    let _ = trace.replay(rules, host, &Monitor::new(), &mut follower);
    let mut numbers = follower.numbers.into_iter();
    for next in &mut trace.moves {
        match &mut next.kind {
            MoveKind::Step { nth, .. } => *nth = numbers.next().unwrap_or(1),
            MoveKind::All(_) => _ = numbers.next(),
            MoveKind::Undo { .. } => {}
        }
    }
}

struct Follower<'a> {
    rules: &'a RuleSet,
    compiled: Vec<CompiledRule>,
    steps: Vec<&'a MoveKind>,
    has_undos: bool,
    /// The graph after each step that stands, or just the last if none is ever undone.
    files: Vec<Graph>,
    canoniser: Canoniser,
    numbers: Vec<u64>,
}

impl Follower<'_> {
    fn code(&mut self, graph: &Graph) -> Vec<u8> {
        let mut code = Vec::new();
        self.canoniser.encode(graph, &mut code);
        code
    }

    fn pushout(&self, parts: &[Part], file: &Graph) -> Option<Graph> {
        let parts = parts.iter().map(|Part { rule, arguments, matching }| theory::Part {
            rule: &self.rules.rules[*rule],
            arguments,
            matching,
        });
        theory::Step::of(&parts.collect::<Vec<_>>(), file, NEVER)
            .ok()
            .map(|step| step.pushout.graph)
    }

    /// The number of the step that leads from the file to this result, and the file that it writes.
    fn follow(&mut self, file: &Graph, result: &Graph) -> Option<(u64, Graph)> {
        let (kind, monitor) = (self.steps[self.numbers.len()], &Monitor::new());
        let MoveKind::Step { part, at, .. } = kind else {
            return Some((
                1,
                self.pushout(&kind.parts(&self.compiled, file, monitor).ok()?, file)?,
            ));
        };
        let mut there = Vec::new();
        let _ =
            self.compiled[part.rule].for_each_match(file, &part.arguments, monitor, |matching| {
                if matching.nodes.iter().map(|&node| file.name(node)).eq(at) {
                    there.push(Part { matching: matching.clone(), ..part.clone() });
                }
                Continue(())
            });
        let wanted = self.code(result);
        let found =
            (1..).zip(there).try_for_each(|(nth, part)| match self.pushout(&[part], file) {
                Some(next) if self.code(&next) == wanted => Break((nth, next)),
                _ => Continue(()),
            });
        found.break_value()
    }
}

impl Observer for Follower<'_> {
    fn after_step(&mut self, result: &Graph, _: &engine::Step) {
        let Some(mut file) = self.files.pop() else { return };
        file.forget_old_names();
        let (nth, next) = self.follow(&file, result).unwrap_or_else(|| (1, result.clone()));
        self.numbers.push(nth);
        self.files.extend(self.has_undos.then_some(file).into_iter().chain([next]));
    }

    fn after_undo(&mut self, _: &Graph, steps: u64) {
        self.files.truncate(self.files.len() - steps as usize);
    }
}
