//! A rule made ready to run.

use std::ops::ControlFlow;

use super::Monitor;
use super::search::{self, Query};
use super::step::Effect;
use crate::graph::{Graph, Label, Matching};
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

    pub fn tuned(rule: &Rule, _: super::Tuning) -> Self {
        Self::new(rule)
    }

    /// Visits every match once, in an order that depends only on the graph.
    /// Breaks if the visitor does, or if the monitor is asked to stop.
    pub fn for_each_match(
        &self,
        graph: &Graph,
        _arguments: &[Label],
        monitor: &Monitor,
        mut visit: impl FnMut(&Matching) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        search::for_each_match(&self.query, graph, monitor, &mut visit)
    }
}

/// The value of an argument.
pub fn evaluate(
    clause: &crate::rule::Clause,
    _parameters: &[Label],
    graph: &Graph,
    _: &Monitor,
) -> Result<Label, Box<super::LabelError>> {
    let value = super::value::Value::compile(&clause.expr, &Default::default());
    Ok(value
        .eval(super::value::Env::new(graph, &[]), super::value::Faults::AreErrors)
        .unwrap()
        .into_owned())
}

/// A `where` with nothing in scope.
pub struct Condition(super::value::Value);

impl Condition {
    pub fn new(expr: &crate::rule::Expr) -> Condition {
        Condition(super::value::Value::compile(expr, &Default::default()))
    }

    pub fn holds(&self, graph: &Graph, _: &Monitor) -> bool {
        self.0.holds(super::value::Env::new(graph, &[]))
    }
}
