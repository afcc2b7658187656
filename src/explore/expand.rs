//! The parallel half of the search: where a run of states leads, given what is known so far.

use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;

use super::action::{Action, Instance};
use super::budget::weight;
use super::control::Control;
use super::moves::{Ending, Move, Moves};
use super::options::{Limit, Options, Setback};
use super::space::{Id, Space};
use super::temporal::{Atom, Property};
use super::worker::Worker;
use crate::graph::Graph;

/// How many nodes and edges a chunk may produce before it is handed in. This bounds memory, and the
/// time until the next sign of life.
/// Tests use a low value so that small searches are cut often.
pub(super) const CHUNK_WORK: u64 = if cfg!(test) { 100 } else { 1 << 19 };

/// Some states to expand.
#[derive(Clone, Debug)]
pub(super) struct Task {
    pub(super) states: Range<Id>,
    /// How many transitions of the first state an earlier chunk has.
    pub(super) skip: usize,
}

#[derive(Debug)]
pub(super) enum Event {
    /// This atom of the formula is true in the state.
    Holds(usize),
    /// The state breaks an invariant of the formula.
    Violates,
    /// The transitions that follow lead to this control, which was known when the chunk began.
    KnownControl(Id),
    UnknownControl(Box<Control<Id>>),
    /// They are of this action, or an undo. Only the states of a sketch tell.
    Action(Box<Option<Action>>),
    /// A transition to a graph that was known when the chunk began.
    Known {
        graph: Id,
        weight: u64,
    },
    /// A transition to the graph of the chunk's next `length` bytes.
    Unknown {
        length: usize,
        is_goal: bool,
    },
    /// In place of a transition.
    Refused(Setback),
    /// In place of all, or of those of an atomic program.
    Setback(Setback),
    /// An atomic program can run for ever.
    Diverges,
    /// The state has no further transition.
    End(Ending),
}

#[derive(Debug, Default)]
pub(super) struct Chunk {
    pub(super) events: Vec<Event>,
    pub(super) codes: Vec<u8>,
    pub(super) work: u64,
    /// What is left of the task.
    pub(super) rest: Option<Task>,
}

/// A worker, with what the search wants to know of each state.
pub(super) struct Expander<'a> {
    pub(super) worker: Worker<'a>,
    pub(super) options: &'a Options,
    pub(super) property: Option<&'a Property>,
}

/// Why a chunk ends before its task does.
enum Cut {
    /// After this many transitions of a state.
    Full(usize),
    /// The search will not read on.
    Last,
}

impl Expander<'_> {
    pub(super) fn expand(&mut self, space: &Space, task: Task) -> Chunk {
        let mut chunk = Chunk::default();
        for state in task.states.clone() {
            let skip = if state == task.states.start { task.skip } else { 0 };
            let flow = match chunk.work > CHUNK_WORK {
                true => Break(Cut::Full(skip)),
                false => self.expand_state(space, state, skip, &mut chunk),
            };
            if let Break(cut) = flow {
                if let Cut::Full(skip) = cut {
                    chunk.rest = Some(Task { states: state..task.states.end, skip });
                }
                break;
            }
        }
        chunk
    }

    pub(super) fn is_goal(&self, graph: &Graph) -> bool {
        let Worker { system, monitor, .. } = self.worker;
        self.options.until.as_ref().is_some_and(|call| system.is_enabled(call, graph, monitor))
    }

    /// Whether a state that is not to be expanded is known to break an invariant.
    pub(super) fn violates(
        &mut self,
        space: &Space,
        id: Id,
        property: &Property,
    ) -> Result<bool, Setback> {
        let state = space.states[id as usize];
        let graph = self.worker.canoniser.decode(space.graphs.code(state.graph));
        self.worker.reset();
        let is_final = property.asks_if_final()
            && self
                .worker
                .moves(&graph, state.graph, space.control(state.control))?
                .moves
                .is_empty();
        let violates =
            property.is_broken(|atom| self.holds(&property.atoms[atom], &graph, is_final));
        Limit::heed(self.worker.monitor).map(|()| violates).map_err(Setback::Stopped)
    }

    fn holds(&self, atom: &Atom, graph: &Graph, is_final: bool) -> bool {
        let Worker { system, monitor, ref stepper, .. } = self.worker;
        match atom {
            Atom::Test(condition) => condition.holds(graph, monitor),
            Atom::Enabled(call) => Instance::of(call, &[], graph, monitor).is_ok_and(|rule| {
                stepper.kept_match(&rule).unwrap_or_else(|| system.has_match(&rule, graph, monitor))
            }),
            Atom::Final => is_final,
        }
    }

    /// Tells which atoms are true in a state. If its moves are not known, neither is `@final`.
    fn observe(
        &self,
        graph: &Graph,
        next: Option<&Moves<Id>>,
        chunk: &mut Chunk,
    ) -> ControlFlow<Cut> {
        let is_answerable = |property: &&Property| next.is_some() || !property.asks_if_final();
        let Some(property) = self.property.filter(is_answerable) else { return Continue(()) };
        let is_cut_short = self.worker.insides.values().any(|inside| inside.pruned.is_some());
        let is_final = next.is_some_and(|next| next.moves.is_empty()) && !is_cut_short;
        let start = chunk.events.len();
        let atoms = property.atoms.iter().enumerate();
        chunk.events.extend(
            atoms
                .filter(|(_, atom)| self.holds(atom, graph, is_final))
                .map(|(index, _)| Event::Holds(index)),
        );
        let told = &chunk.events[start..];
        let is_in_doubt = is_cut_short && property.asks_if_final();
        if !is_in_doubt
            && property.is_broken(|atom| {
                told.iter().any(|event| matches!(event, Event::Holds(other) if *other == atom))
            })
        {
            chunk.events.push(Event::Violates);
            return Break(Cut::Last);
        }
        Continue(())
    }

    fn expand_state(
        &mut self,
        space: &Space,
        id: Id,
        mut skip: usize,
        chunk: &mut Chunk,
    ) -> ControlFlow<Cut> {
        let state = space.states[id as usize];
        let mut graph = self.worker.canoniser.decode(space.graphs.code(state.graph));
        self.worker.reset();
        let next = self.worker.moves(&graph, state.graph, space.control(state.control));
        if skip == 0 {
            self.observe(&graph, next.as_ref().ok(), chunk)?;
        }
        let Moves { moves, ending, is_complete } = match next {
            Ok(next) => next,
            Err(setback @ Setback::Pruned(_)) => {
                chunk.events.extend([Event::Setback(setback), Event::End(Ending::NONE)]);
                return Continue(());
            }
            Err(setback) => {
                chunk.events.push(Event::Setback(setback));
                return Break(Cut::Last);
            }
        };
        let mut done = skip;
        self.worker.canoniser.set_base(&graph);
        chunk.work += graph.size();
        for next in moves {
            let (action, saved, control) = match next {
                Move::Do(action, control) => (Some(action), None, control),
                Move::Undo(saved, control) => (None, Some(saved), control),
            };
            let known = space.find_control(&control).map(Event::KnownControl);
            chunk.events.push(known.unwrap_or_else(|| Event::UnknownControl(Box::new(control))));
            if (id as usize) < self.options.sketch {
                chunk.events.push(Event::Action(Box::new(action.clone())));
            }
            match (action, saved) {
                (Some(action), _) => {
                    self.act(&action, &mut graph, space, (&mut skip, &mut done), chunk)?
                }
                (None, Some(graph)) if skip == 0 => {
                    chunk.events.push(Event::Known { graph, weight: 0 });
                    done += 1;
                }
                (None, _) => skip -= 1,
            }
        }
        for inside in self.worker.insides.values() {
            chunk.work += inside.space.states.len() as u64 * graph.size();
            chunk.events.extend(inside.pruned.map(|limit| Event::Setback(Setback::Pruned(limit))));
            chunk.events.extend(inside.space.has_cycle().then_some(Event::Diverges));
        }
        chunk
            .events
            .extend((!is_complete).then_some(Event::Setback(Setback::Pruned(Limit::Alternatives))));
        chunk.events.push(Event::End(ending));
        Continue(())
    }

    /// Tells the transitions of an action, but for the first `skip`, and counts them in `done`.
    fn act(
        &mut self,
        action: &Action,
        graph: &mut Graph,
        space: &Space,
        (skip, done): (&mut usize, &mut usize),
        chunk: &mut Chunk,
    ) -> ControlFlow<Cut> {
        let Worker { system, monitor, stepper, canoniser, insides, .. } = &mut self.worker;
        let until = self.options.until.as_ref();
        if let Action::Atomic(program) = action {
            let inside = &insides[program];
            let skipped = inside.results.len().min(*skip);
            *skip -= skipped;
            // The chunk is not cut here, since what is left would need the whole search again.
            for &result in inside.results.keys().skip(skipped) {
                let (code, start) = (inside.space.graphs.code(result), chunk.codes.len());
                chunk.codes.extend_from_slice(code);
                chunk.arrive(start, space, || {
                    until.is_some_and(|call| {
                        system.is_enabled(call, &canoniser.decode(code), monitor)
                    })
                });
                *done += 1;
            }
            return Continue(());
        }
        stepper.each_step(action, graph, skip, |_, result| {
            match result {
                Ok(result) => {
                    let start = chunk.codes.len();
                    result.encode(canoniser, &mut chunk.codes);
                    chunk.arrive(start, space, || {
                        until.is_some_and(|call| system.is_enabled(call, result.graph, monitor))
                    });
                }
                Err(setback) => chunk.events.push(Event::Refused(setback)),
            }
            chunk.work += 1;
            *done += 1;
            if chunk.work > CHUNK_WORK { Break(Cut::Full(*done)) } else { Continue(()) }
        })
    }
}

impl Chunk {
    /// Tells a transition to the graph whose form has just been written from `start` on.
    fn arrive(&mut self, start: usize, space: &Space, is_goal: impl FnOnce() -> bool) {
        let code = &self.codes[start..];
        let weight = weight(code);
        self.work += weight;
        self.events.push(match space.graphs.find(code) {
            None => Event::Unknown { length: code.len(), is_goal: is_goal() },
            Some(graph) => {
                self.codes.truncate(start);
                Event::Known { graph, weight }
            }
        });
    }
}
