//! The search inside an atomic program, whose results are the transitions of the search outside.

use std::ops::ControlFlow::{Break, Continue};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::action::Instance;
use super::budget::{Budget, weight};
use super::moves::{Answer, Ending, Move};
use super::options::{Limit, Setback};
use super::space::{Id, Space};
use super::stepper::Stepper;
use super::system::System;
use super::walk::{Scene, moves};
use crate::engine::Monitor;
use crate::graph::Graph;
use crate::graph::iso::Canoniser;

/// All that an atomic program can do on one graph.
#[derive(Default)]
pub(super) struct Inside {
    pub(super) space: Space,
    /// Each graph that it can end with while a step stands, and the first state in which it can.
    pub(super) results: IndexMap<Id, Id, FxBuildHasher>,
    ending: Ending,
    pub(super) pruned: Option<Limit>,
    /// What ended the search, in the first state that is not expanded.
    pub(super) setback: Option<Setback>,
}

impl Inside {
    pub(super) fn answer(&self) -> Result<Answer, Setback> {
        let answer = Answer { has_result: !self.results.is_empty(), ending: self.ending };
        self.setback.clone().map_or(Ok(answer), Err)
    }
}

/// What one thread keeps from one such search to the next. Each has the whole budget.
pub(super) struct Insider<'a> {
    system: &'a System,
    monitor: &'a Monitor,
    budget: Budget,
    stepper: Stepper<'a>,
    canoniser: Canoniser,
    code: Vec<u8>,
}

impl<'a> Insider<'a> {
    pub(super) fn new(system: &'a System, monitor: &'a Monitor, budget: Budget) -> Self {
        let (stepper, canoniser) = (Stepper::new(system, monitor), system.canoniser.clone());
        Insider { system, monitor, budget, stepper, canoniser, code: Vec::new() }
    }

    pub(super) fn search(&mut self, program: &Instance, graph: &Graph) -> Inside {
        let (mut inside, mut budget) = (Inside::default(), self.budget);
        self.code.clear();
        self.canoniser.encode(graph, &mut self.code);
        let mut outcome = inside
            .space
            .begin(&self.code, self.system.start(Some(program)))
            .map_err(Setback::Stopped);
        while outcome.is_ok() && inside.space.expanded() < inside.space.states.len() {
            outcome = self.expand_next(&mut inside, &mut budget);
        }
        Inside { setback: outcome.err(), ..inside }
    }

    fn expand_next(&mut self, inside: &mut Inside, budget: &mut Budget) -> Result<(), Setback> {
        let Insider { system, monitor, stepper, canoniser, code, .. } = self;
        let Inside { space, pruned, .. } = inside;
        let (id, state) = (space.expanded() as Id, space.states[space.expanded()]);
        let mut graph = canoniser.decode(space.graphs.code(state.graph));
        canoniser.set_base(&graph);
        stepper.reset();
        let ask = &mut |action: &_| Ok(Answer::of_rule(stepper.has_match(action, &graph)));
        let scene = Scene { course: &system.course, graph: &graph, monitor, ask };
        let next = moves(scene, state.graph, space.control(state.control))?;
        for next in next.moves {
            let (action, control) = match next {
                Move::Undo(saved, control) => {
                    let control = space.control_id(control).map_err(Setback::Stopped)?;
                    budget.arrive(space, Ok(saved), control, 0).map_err(Setback::Stopped)?;
                    continue;
                }
                Move::Do(action, control) => {
                    (action, space.control_id(control).map_err(Setback::Stopped)?)
                }
            };
            let flow = stepper.each_step(&action, &mut graph, &mut 0, |_, result| {
                let arrived = result.and_then(|result| {
                    code.clear();
                    result.encode(canoniser, code);
                    let graph = space.graphs.find(code).ok_or(&code[..]);
                    budget.arrive(space, graph, control, weight(code)).map_err(Setback::Stopped)
                });
                match arrived {
                    Ok(_) => {}
                    Err(Setback::Pruned(limit)) => *pruned = pruned.or(Some(limit)),
                    Err(setback) => return Break(setback),
                }
                Continue(())
            });
            flow.break_value().map_or(Ok(()), Err)?;
        }
        Limit::heed(monitor).and_then(|()| space.end_successors()).map_err(Setback::Stopped)?;
        *pruned = pruned.or((!next.is_complete).then_some(Limit::Alternatives));
        if next.ending.returns {
            inside.results.entry(state.graph).or_insert(id);
        }
        inside.ending = inside.ending.or(Ending { returns: false, ..next.ending });
        Ok(())
    }
}
