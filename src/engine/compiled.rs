//! A rule made ready to run.

use std::ops::ControlFlow;

use super::Monitor;
use super::search::{self, Query};
use super::step::Effect;
use crate::graph::{Graph, Matching};
use crate::rule::Rule;

/// How to find a rule's matches and what to do at one. It holds nothing about any graph, so one
/// serves any number of graphs and threads.
pub struct CompiledRule {
    pub(super) query: Query,
    pub(super) effect: Effect,
}

impl CompiledRule {
    pub fn new(rule: &Rule) -> Self {
        let query = Query::new(rule);
        let effect = Effect::new(&rule.span, &query.names);
        CompiledRule { query, effect }
    }

    /// Visits every match once, in an order that depends only on the graph.
    /// Breaks if the visitor does, or if the monitor is asked to stop.
    pub fn for_each_match(
        &self,
        graph: &Graph,
        monitor: &Monitor,
        mut visit: impl FnMut(&Matching) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        search::for_each_match(&self.query, graph, monitor, &mut visit)
    }
}
