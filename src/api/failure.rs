//! The moment at which a program failed.

use std::sync::Arc;

use super::error::{Diagnostic, Error};
use super::graph::Graph;
use super::options::Options;
use super::rule::Rule;
use super::script::Script;
use crate::diagnostic::{Code, Problem};
use crate::engine::{self, StopReason};
use crate::explain;
use crate::limits::with_room;
use crate::rule::{Call, Clause, Expr};
use crate::session::room_for_copies;

/// The moment at which a program failed for good, before its steps were undone.
#[derive(Clone)]
pub struct Failure {
    pub(super) script: Script,
    pub(super) start: Graph,
    pub(super) moment: Arc<engine::Failure>,
}

impl Failure {
    /// How many steps stood then.
    pub fn steps(&self) -> u64 {
        self.moment.steps
    }

    /// The rules that had no match, with their arguments: one, or those of a choice or an `all`.
    /// There are none if the program came to `fail`.
    pub fn rules(&self) -> impl Iterator<Item = Rule> {
        self.moment.calls.iter().map(|(call, values)| {
            let arguments = values.iter().map(|it| Clause::from(Expr::Const(it.clone()))).collect();
            Rule::new(&self.script, Call { arguments, ..Call::from(call.callee) })
        })
    }

    /// The graph then, for [`Rule::why`]. It is an error if there was no memory to keep it.
    pub fn graph(&self) -> Result<Graph, Error> {
        match &self.moment.graph {
            None if self.steps() == 0 => Ok(self.start.clone()),
            None => Err(StopReason::OutOfMemory),
            Some(graph) => room_for_copies(graph, 1).map(|()| Graph::of(graph.clone())),
        }
        .map_err(|reason| self.script.stopped(&reason, 0, &self.start.0, Default::default()))
    }

    /// Says which rules had no match, where the program calls them, and why.
    pub fn report(&self, options: &Options) -> Diagnostic {
        let (rules, monitor) = (&self.script.rule_set().rules, options.monitor.engine());
        let problem = Problem::error(Code::Failed, "the program failed");
        Diagnostic(with_room(|| {
            explain::failure(problem, rules, &self.moment, &self.start.0, monitor)
        }))
    }
}
