//! Breadth-first search of the states.
//!
//! Threads expand runs of states against what was known when their batch began. One thread then goes
//! through their findings in order, and only it numbers states or stops the search. So the outcome is
//! that of a search on one thread, however the work was divided.

use std::ops::ControlFlow::{self, Break, Continue};

use indexmap::IndexMap;
use rayon::prelude::*;

use super::control;
use super::expand::{CHUNK_WORK, Chunk, Event, Task, Worker, weight};
use super::space::{Id, Space, State};
use super::{Limit, Options, Progress, Transition};
use crate::engine::StopReason;
use crate::graph::Graph;

/// The states that a search keeps unless it is told otherwise.
pub const DEFAULT_MAX_STATES: u32 = 2_000_000;

/// Graphs that grow without end would take days to reach that number. So by default the search also
/// sums, over all transitions, the nodes and edges beyond [`usual_size`], and stops at this sum.
const DEFAULT_MAX_GROWTH: u64 = if cfg!(test) { 10_000 } else { 20_000_000 };

fn usual_size(host_size: u64) -> u64 {
    2 * host_size + 200
}

/// The most bytes for graphs and transitions, unless the number of states asked for needs more.
const MAX_BYTES: u64 = 2 << 30;
const BYTES_PER_STATE: u64 = 256;

const CHUNKS_PER_THREAD: usize = 8;

pub(super) enum Stop {
    Limit(Limit),
    /// The rule of `until` matches this state.
    Goal(Id),
    /// A step from this state, of this rule, has a label without a value.
    BadLabel(Id, usize),
}

/// What a search has found.
#[derive(Default)]
pub(super) struct Findings {
    pub(super) space: Space,
    pub(super) transitions: u64,
    /// Each graph that the program can end with, and the first state in which it can.
    pub(super) results: IndexMap<Id, Id>,
    /// The first state in which the program can fail.
    pub(super) failure: Option<Id>,
    /// The first limit that cut a branch off without ending the search.
    pub(super) pruned: Option<Limit>,
    /// The transitions among the first [`Options::sketch`] states.
    pub(super) sketch: Vec<Transition>,
    /// Those of them in which the program can end.
    pub(super) ends: Vec<Id>,
}

pub(super) struct Search<'a> {
    options: &'a Options,
    pub(super) found: Findings,
    usual_size: u64,
    growth: u64,
    /// The distance from the start of the state being expanded, and the first state that is further.
    depth: (u64, usize),
    /// The rule and the control of the transitions being read.
    current: (Option<usize>, Id),
    successors: Vec<Id>,
}

impl<'a> Search<'a> {
    pub(super) fn new(options: &'a Options) -> Search<'a> {
        let (found, successors) = (Findings::default(), Vec::new());
        Search {
            options,
            found,
            usual_size: 0,
            growth: 0,
            depth: (0, 1),
            current: (None, 0),
            successors,
        }
    }

    /// Goes on until every state is expanded, or breaks with the reason why not.
    pub(super) fn run<'w>(
        &mut self,
        host: &Graph,
        new_worker: &(impl Fn() -> Worker<'w> + Sync),
        watch: &mut dyn FnMut(Progress),
    ) -> ControlFlow<Stop> {
        let mut worker = new_worker();
        let mut code = Vec::new();
        worker.canoniser.encode(host, &mut code);
        self.usual_size = usual_size(weight(host, &code));
        let space = &mut self.found.space;
        let (graph, control) =
            (space.graphs.add(&code), space.control_id(control::start(worker.flow)));
        space.add(State { graph, control, parent: 0 });
        if worker.rules.is_goal(host) && !worker.rules.monitor.should_stop() {
            return Break(Stop::Goal(0));
        }
        let mut states_per_chunk = 1;
        while self.found.space.expanded() < self.found.space.states.len() {
            let space = &self.found.space;
            let (first, tasks) = (space.expanded(), tasks(space, states_per_chunk));
            let chunks: Vec<Chunk> = match <[Task; 1]>::try_from(tasks) {
                Ok([task]) => vec![worker.expand(space, task)],
                Err(tasks) => (tasks.into_par_iter().with_max_len(1))
                    .map_init(new_worker, |worker, task| worker.expand(space, task))
                    .collect(),
            };
            let mut work = 0;
            for mut chunk in chunks {
                loop {
                    work += chunk.work;
                    let rest = chunk.rest.take();
                    if worker.rules.monitor.should_stop() {
                        return Break(Stop::Limit(match worker.rules.monitor.stop_reason() {
                            StopReason::OutOfMemory => Limit::Memory,
                            _ => Limit::Interrupted,
                        }));
                    }
                    self.read(chunk)?;
                    watch(self.progress());
                    let Some(rest) = rest else { break };
                    chunk = worker.expand(&self.found.space, rest);
                }
            }
            // Aim well below a full chunk, since what a chunk leaves over is done on one thread.
            let work_per_state = work / (self.found.space.expanded() - first) as u64 + 16;
            states_per_chunk = (CHUNK_WORK / 4 / work_per_state).max(1) as usize;
        }
        Continue(())
    }

    fn progress(&self) -> Progress {
        let states = self.found.space.states.len() as u64;
        let waiting = states - self.found.space.expanded() as u64;
        Progress { states, waiting, transitions: self.found.transitions }
    }

    fn read(&mut self, chunk: Chunk) -> ControlFlow<Stop> {
        let mut codes = &chunk.codes[..];
        for event in chunk.events {
            let state = self.found.space.expanded() as Id;
            let is_too_deep = self.options.max_steps.is_some_and(|most| self.depth.0 >= most);
            match event {
                Event::End { ending, complete } => self.end_state(state, ending, complete),
                Event::Move(next) => self.current = (next.0, self.found.space.control_id(next.1)),
                Event::Unknown { length, .. } if is_too_deep => {
                    codes = &codes[length..];
                    self.prune(Limit::Steps);
                }
                _ if is_too_deep => self.prune(Limit::Steps),
                Event::Known { graph, size } => self.arrive(state, Ok(graph), size)?,
                Event::Unknown { length, size, is_goal } => {
                    let code;
                    (code, codes) = codes.split_at(length);
                    self.arrive(state, self.found.space.graphs.find(code).ok_or(code), size)?;
                    if is_goal {
                        return Break(Stop::Goal(self.found.space.states.len() as Id - 1));
                    }
                }
                Event::TooLarge => self.prune(Limit::Size),
                Event::BadLabel => {
                    let rule = self.current.0.expect("only a step computes labels");
                    return Break(Stop::BadLabel(state, rule));
                }
            }
        }
        Continue(())
    }

    fn prune(&mut self, limit: Limit) {
        self.found.pruned.get_or_insert(limit);
    }

    /// Records a transition to a known graph, or to a new one with this canonical form.
    fn arrive(&mut self, from: Id, graph: Result<Id, &[u8]>, size: u64) -> ControlFlow<Stop> {
        let (rule, control) = self.current;
        let space = &mut self.found.space;
        let max_states = self.options.max_states.unwrap_or(DEFAULT_MAX_STATES);
        self.growth += size.saturating_sub(self.usual_size);
        if self.options.max_states.is_none() && self.growth > DEFAULT_MAX_GROWTH {
            return Break(Stop::Limit(Limit::Growth));
        }
        let to = match graph.ok().and_then(|graph| space.find(graph, control)) {
            Some(known) => known,
            None if space.states.len() >= max_states as usize => {
                return Break(Stop::Limit(Limit::States));
            }
            None if space.bytes() as u64
                > MAX_BYTES.max(BYTES_PER_STATE * u64::from(max_states)) =>
            {
                return Break(Stop::Limit(Limit::Memory));
            }
            None => {
                let graph = graph.unwrap_or_else(|code| space.graphs.add(code));
                space.add(State { graph, control, parent: from })
            }
        };
        self.found.transitions += 1;
        if self.successors.last() != Some(&to) {
            self.successors.push(to);
        }
        if (from.max(to) as usize) < self.options.sketch {
            self.found.sketch.push(Transition { from: from as usize, to: to as usize, rule });
        }
        Continue(())
    }

    fn end_state(&mut self, state: Id, ending: control::Ending, complete: bool) {
        let space = &mut self.found.space;
        if ending.succeeds {
            self.found.results.entry(space.states[state as usize].graph).or_insert(state);
            self.found.ends.extend(((state as usize) < self.options.sketch).then_some(state));
        }
        if ending.fails {
            self.found.failure.get_or_insert(state);
        }
        space.add_successors(&mut self.successors);
        if space.expanded() == self.depth.1 {
            self.depth = (self.depth.0 + 1, space.states.len());
        }
        if !complete {
            self.prune(Limit::Alternatives);
        }
    }
}

/// The next batch of waiting states.
fn tasks(space: &Space, states_per_chunk: usize) -> Vec<Task> {
    let starts = (space.expanded()..space.states.len()).step_by(states_per_chunk);
    let task = |start: usize| {
        let end = space.states.len().min(start + states_per_chunk);
        Task { states: start as Id..end as Id, skip: 0 }
    };
    starts.take(CHUNKS_PER_THREAD * rayon::current_num_threads()).map(task).collect()
}
