//! The steps and searches that everything here is made of, and the limits on them.

use std::ops::ControlFlow;

use fastrand::Rng;

use super::system::{Move, System};
use crate::engine::{Monitor, Stepper, StopReason};
use crate::graph::iso::{Canoniser, Keys};
use crate::graph::{Graph, Journal, Matching};

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// The most overlaps that are looked at for any two rules, and the most critical pairs in all.
    pub overlaps: u64,
    /// The most states in all searches together. A large graph counts for several.
    pub states: u64,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { overlaps: 50_000, states: 150_000 }
    }
}

/// A graph counts as one more state for each so many nodes and edges.
const ITEMS_PER_STATE: u64 = 16;

pub(super) struct Work<'a> {
    pub(super) system: &'a System<'a>,
    pub(super) limits: Limits,
    pub(super) rng: Rng,
    pub(super) states: u64,
    /// How many critical pairs have been found and not yet been seen to join strongly.
    pub(super) open_pairs: u64,
    monitor: &'a Monitor,
    /// Is told the states and the open pairs.
    progress: &'a dyn Fn(u64, u64),
    stepper: Stepper,
    /// By the keys of the question, and by all.
    canonisers: [Canoniser; 2],
}

impl<'a> Work<'a> {
    pub(super) fn new(
        system: &'a System<'a>,
        limits: Limits,
        monitor: &'a Monitor,
        progress: &'a dyn Fn(u64, u64),
    ) -> Work<'a> {
        let canonisers = [Keys::only(system.keys.iter().cloned()), Keys::All].map(Canoniser::new);
        let (rng, stepper) = (Rng::with_seed(0), Stepper::default());
        Work {
            system,
            limits,
            rng,
            states: 0,
            open_pairs: 0,
            monitor,
            progress,
            stepper,
            canonisers,
        }
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.monitor.should_stop()
    }

    pub(super) fn is_over(&self) -> bool {
        self.states >= self.limits.states || self.is_stopped()
    }

    pub(super) fn count(&mut self, graph: &Graph) {
        self.states += 1 + graph.size() / ITEMS_PER_STATE;
        (self.progress)(self.states, self.open_pairs);
    }

    /// Equal exactly for isomorphic graphs.
    pub(super) fn code(&mut self, graph: &Graph, with_all_keys: bool) -> Vec<u8> {
        let mut code = Vec::new();
        self.canonisers[usize::from(with_all_keys)].encode(graph, &mut code);
        code
    }

    /// Breaks if the visitor does, or if the work is stopped.
    pub(super) fn for_each_match(
        &self,
        member: usize,
        graph: &Graph,
        visit: impl FnMut(&Matching) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let member = &self.system.members[member];
        member.compiled.for_each_match(graph, member.arguments, self.monitor, visit)
    }

    /// The first of a member's matches that passes a test.
    pub(super) fn find(
        &self,
        member: usize,
        graph: &Graph,
        test: impl Fn(&Matching) -> bool,
    ) -> Option<Move> {
        let mut found = None;
        let _ = self.for_each_match(member, graph, |matching| {
            found = test(matching).then(|| Move { member, matching: matching.clone() });
            if found.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        found
    }

    pub(super) fn is_match(&self, graph: &Graph, at: &Move) -> bool {
        self.find(at.member, graph, |matching| *matching == at.matching).is_some()
    }

    /// The result of a step, whether or not the rule's conditions hold.
    pub(super) fn step(
        &mut self,
        graph: &Graph,
        at: &Move,
        max_size: u64,
    ) -> Result<Graph, StopReason> {
        let (member, mut result) = (&self.system.members[at.member], graph.clone());
        let (rule, journal) = (&member.compiled, &mut Journal::default());
        let (arguments, monitor) = (member.arguments, self.monitor);
        self.stepper.step_at(
            rule,
            arguments,
            &at.matching,
            &mut result,
            journal,
            max_size,
            monitor,
        )?;
        self.count(&result);
        Ok(result)
    }
}
