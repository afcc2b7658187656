//! What a program can do to a graph in one transition.

use crate::engine::{self, Monitor, StopReason};
use crate::graph::{Graph, Label};
use crate::rule::{Call, Expr};

/// A rule or a named program, with the values of its arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Instance {
    pub callee: usize,
    pub arguments: Vec<Label>,
}

impl Instance {
    /// The rules of an `all`, as the engine takes them.
    pub(super) fn pairs(rules: &[Instance]) -> Vec<(usize, Vec<Label>)> {
        rules.iter().map(|rule| (rule.callee, rule.arguments.clone())).collect()
    }

    pub(super) fn of(
        call: &Call,
        parameters: &[Label],
        graph: &Graph,
        monitor: &Monitor,
    ) -> Result<Instance, StopReason> {
        let values = call.arguments.iter().map(|argument| {
            if let Expr::Variable(variable) = &argument.expr {
                return Ok(parameters[variable.slot].clone());
            }
            engine::evaluate(argument, parameters, graph, monitor)
        });
        let arguments = values.collect::<Result<_, _>>().map_err(StopReason::BadLabel)?;
        Ok(Instance { callee: call.callee, arguments })
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// A step of a rule, at any of its matches.
    Rule(Instance),
    /// The step at all matches of these rules.
    All(Vec<Instance>),
    /// A run of an atomic program, to any of its results.
    Atomic(Instance),
}
