//! Every step of a rule on one graph, by the engine.

use std::ops::ControlFlow;

use crate::engine::{self, CompiledRule, Monitor, StopReason};
use crate::graph::{Graph, Journal, Matching};

/// What all threads share.
#[derive(Clone, Copy)]
pub(super) struct Rules<'a> {
    pub(super) compiled: &'a [CompiledRule],
    pub(super) until: Option<usize>,
    pub(super) max_size: u64,
    /// Once it asks to stop, answers about matches are no longer to be trusted.
    pub(super) monitor: &'a Monitor,
}

impl Rules<'_> {
    pub(super) fn has_match(&self, rule: usize, graph: &Graph) -> bool {
        self.compiled[rule]
            .for_each_match(graph, &[], self.monitor, |_| ControlFlow::Break(()))
            .is_break()
    }

    pub(super) fn is_goal(&self, graph: &Graph) -> bool {
        self.until.is_some_and(|rule| self.has_match(rule, graph))
    }
}

#[derive(Default)]
pub(super) struct Stepper {
    stepper: engine::Stepper,
    journal: Journal,
}

impl Stepper {
    /// Visits each match with its result, but for the first `skip`, which it counts down.
    pub(super) fn each_step<T>(
        &mut self,
        rules: Rules,
        rule: usize,
        graph: &Graph,
        skip: &mut usize,
        mut visit: impl FnMut(&Matching, Result<&Graph, StopReason>) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        // An undo may reorder a node's edges, so matches are found in a graph that no step touches.
        let mut scratch = graph.clone();
        let (rule, mut flow) = (&rules.compiled[rule], ControlFlow::Continue(()));
        let _ = rule.for_each_match(graph, &[], rules.monitor, |matching| {
            if *skip > 0 {
                *skip -= 1;
                return ControlFlow::Continue(());
            }
            let checkpoint = self.journal.open(&scratch);
            let taken = self.stepper.step_at(
                rule,
                &[],
                matching,
                &mut scratch,
                &mut self.journal,
                rules.max_size,
                rules.monitor,
            );
            flow = visit(matching, taken.map(|_| &scratch));
            self.journal.undo(checkpoint, &mut scratch, drop);
            if flow.is_break() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        flow
    }
}
