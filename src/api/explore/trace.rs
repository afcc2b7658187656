//! One way through the states.

use std::fmt;

use crate::api::graph::Graph;
use crate::explore::{self, TraceMove};
use crate::rule::RuleSet;

/// The moves of one run from its start. It displays as numbered lines.
#[derive(Clone, Copy)]
pub struct Trace<'a> {
    pub(super) rules: &'a RuleSet,
    pub(super) trace: &'a explore::Trace,
    pub(super) cycle: usize,
}

impl<'a> Trace<'a> {
    /// Its moves, in order.
    pub fn moves(self) -> impl ExactSizeIterator<Item = Move<'a>> {
        self.trace.moves.iter().map(move |next| Move { rules: self.rules, next })
    }

    /// How many of its last moves can be made again and again; 0 unless it is a run without end.
    pub fn cycle(self) -> usize {
        self.cycle
    }

    /// The graph after its last move.
    pub fn end(self) -> Graph {
        Graph::of(self.trace.end.clone())
    }
}

impl fmt::Display for Trace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.trace.lines(self.rules).join("\n"))
    }
}

/// A step or an undo. It displays as `grow at a=x, b=y`, or as `undo back to the start`.
#[derive(Clone, Copy)]
pub struct Move<'a> {
    rules: &'a RuleSet,
    next: &'a TraceMove,
}

impl<'a> Move<'a> {
    /// The name of the rule, if it is a step.
    pub fn rule(self) -> Option<&'a str> {
        let TraceMove::Step { rule, .. } = self.next else { return None };
        Some(&self.rules.rules[*rule].name)
    }

    /// Each node of the rule's `lhs`, with the name of the host node that it matched.
    pub fn at(self) -> Vec<(&'a str, String)> {
        let TraceMove::Step { rule, at } = self.next else { return Vec::new() };
        let pairs = self.rules.rules[*rule].span.lhs.nodes.iter().zip(at);
        pairs.map(|(node, at)| (node.name.as_str(), at.text())).collect()
    }

    /// If it is an undo: it returns to the graph as it was after this many moves.
    pub fn undo_to(self) -> Option<usize> {
        if let TraceMove::Undo { to } = self.next { Some(*to) } else { None }
    }
}

impl fmt::Display for Move<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.next.describe(self.rules))
    }
}
