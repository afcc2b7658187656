//! One thread's tools for finding out where a state leads.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::action::{Action, Instance};
use super::atomic::{Inside, Insider};
use super::budget::Budget;
use super::control::Frame;
use super::moves::{Answer, Moves};
use super::options::Setback;
use super::stepper::Stepper;
use super::system::System;
use super::walk::{Scene, moves};
use crate::engine::Monitor;
use crate::graph::Graph;
use crate::graph::iso::Canoniser;

pub(super) struct Worker<'a> {
    pub(super) system: &'a System,
    pub(super) monitor: &'a Monitor,
    pub(super) stepper: Stepper<'a>,
    pub(super) canoniser: Canoniser,
    /// The atomic programs that were tried on the graph at hand.
    pub(super) insides: IndexMap<Instance, Inside, FxBuildHasher>,
    insider: Insider<'a>,
}

impl<'a> Worker<'a> {
    pub(super) fn new(system: &'a System, monitor: &'a Monitor, budget: Budget) -> Self {
        Worker {
            system,
            monitor,
            stepper: Stepper::new(system, monitor),
            canoniser: system.canoniser.clone(),
            insides: IndexMap::default(),
            insider: Insider::new(system, monitor, budget),
        }
    }

    /// Makes ready for another graph.
    pub(super) fn reset(&mut self) {
        self.stepper.reset();
        self.insides.clear();
    }

    pub(super) fn moves<G: Clone>(
        &mut self,
        graph: &Graph,
        here: G,
        control: &[Frame<G>],
    ) -> Result<Moves<G>, Setback> {
        let ask = &mut |action: &Action| match action {
            Action::Rule(_) | Action::All(_) => {
                Ok(Answer::of_rule(self.stepper.has_match(action, graph)))
            }
            Action::Atomic(program) => self
                .insides
                .entry(program.clone())
                .or_insert_with(|| self.insider.search(program, graph))
                .answer(),
        };
        moves(
            Scene { course: &self.system.course, graph, monitor: self.monitor, ask },
            here,
            control,
        )
    }
}
