//! The parallel half of the search: where a run of states leads, given what is known so far.

use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;

use super::control::{self, Control, Ending, Move};
use super::flow::Flow;
use super::space::{Id, Space};
use super::stepper::{Rules, Stepper};
use crate::engine::StopReason;
use crate::graph::Graph;
use crate::graph::iso::{Canoniser, decode};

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
    /// The transitions that follow are steps of this rule, or an undo, and lead to this control.
    Move(Box<(Option<usize>, Control<Id>)>),
    /// A transition to a graph that was known when the chunk began.
    Known {
        graph: Id,
        size: u64,
    },
    /// A transition to the graph of the chunk's next `length` bytes.
    Unknown {
        length: usize,
        size: u64,
        is_goal: bool,
    },
    TooLarge,
    /// A label of the rule has no value at some match.
    BadLabel,
    /// The state has no further transition.
    End {
        ending: Ending,
        complete: bool,
    },
}

#[derive(Debug, Default)]
pub(super) struct Chunk {
    pub(super) events: Vec<Event>,
    pub(super) codes: Vec<u8>,
    pub(super) work: u64,
    /// What is left of the task.
    pub(super) rest: Option<Task>,
}

/// What one thread keeps from chunk to chunk.
pub(super) struct Worker<'a> {
    pub(super) flow: &'a Flow,
    pub(super) rules: Rules<'a>,
    pub(super) stepper: Stepper,
    pub(super) canoniser: Canoniser,
}

impl<'a> Worker<'a> {
    pub(super) fn new(flow: &'a Flow, rules: Rules<'a>) -> Self {
        Worker { flow, rules, stepper: Stepper::default(), canoniser: Canoniser::default() }
    }

    pub(super) fn expand(&mut self, space: &Space, task: Task) -> Chunk {
        let mut chunk = Chunk::default();
        for state in task.states.clone() {
            let skip = if state == task.states.start { task.skip } else { 0 };
            if let Break(skip) = self.expand_state(space, state, skip, &mut chunk) {
                chunk.rest = Some(Task { states: state..task.states.end, skip });
                break;
            }
        }
        chunk
    }

    /// Breaks with the number of transitions done if the chunk is full before the state ends.
    fn expand_state(
        &mut self,
        space: &Space,
        state: Id,
        mut skip: usize,
        chunk: &mut Chunk,
    ) -> ControlFlow<usize> {
        let (state, rules) = (space.states[state as usize], self.rules);
        let graph = decode(space.graphs.code(state.graph));
        let has_match = |rule| rules.has_match(rule, &graph);
        let options =
            control::options(self.flow, state.graph, space.control(state.control), has_match);
        let mut done = skip;
        chunk.work += graph.size();
        for next in options.moves {
            match next {
                Move::Undo(..) if skip > 0 => skip -= 1,
                Move::Undo(graph, control) => {
                    chunk.events.push(Event::Move(Box::new((None, control))));
                    chunk.events.push(Event::Known { graph, size: 0 });
                    done += 1;
                }
                Move::Step(rule, control) => {
                    chunk.events.push(Event::Move(Box::new((Some(rule), control))));
                    self.stepper.each_step(rules, rule, &graph, &mut skip, |_, result| {
                        let event = match result {
                            Ok(result) => chunk.arrival(result, space, rules, &mut self.canoniser),
                            Err(StopReason::BadLabel(_)) => Event::BadLabel,
                            Err(_) => Event::TooLarge,
                        };
                        chunk.events.push(event);
                        chunk.work += 1;
                        done += 1;
                        if chunk.work > CHUNK_WORK { Break(done) } else { Continue(()) }
                    })?;
                }
            }
        }
        chunk.events.push(Event::End { ending: options.ending, complete: options.complete });
        Continue(())
    }
}

/// A graph's nodes plus edges, or more if its labels make its canonical form long.
pub(super) fn weight(graph: &Graph, code: &[u8]) -> u64 {
    graph.size().max(code.len() as u64 / 8)
}

impl Chunk {
    fn arrival(
        &mut self,
        graph: &Graph,
        space: &Space,
        rules: Rules,
        canoniser: &mut Canoniser,
    ) -> Event {
        let start = self.codes.len();
        canoniser.encode(graph, &mut self.codes);
        let length = self.codes.len() - start;
        let size = weight(graph, &self.codes[start..]);
        self.work += size;
        let Some(known) = space.graphs.find(&self.codes[start..]) else {
            return Event::Unknown { length, size, is_goal: rules.is_goal(graph) };
        };
        self.codes.truncate(start);
        Event::Known { graph: known, size }
    }
}
