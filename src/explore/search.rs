//! Breadth-first search of the states.
//!
//! Threads expand runs of states against what was known when their batch began. One thread then goes
//! through their findings in order, and only it numbers states or stops the search. So the outcome is
//! that of a search on one thread, however the work was divided.

use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::action::Action;
use super::budget::{Budget, weight};
use super::expand::{CHUNK_WORK, Chunk, Event, Expander, Task};
use super::moves::Ending;
use super::options::{Limit, Options, Progress, Setback};
use super::space::{Id, Space};
use super::temporal::Truths;

const CHUNKS_PER_THREAD: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transition {
    pub from: usize,
    pub to: usize,
    /// `None` for an undo.
    pub action: Option<Action>,
}

pub(super) enum Stop {
    Limit(Limit),
    /// The rule of `until` matches this state.
    Goal(Id),
    /// This state breaks an invariant of the formula.
    Violation(Id),
    /// A move from this state meets a value that cannot be computed, or a conflict.
    Error(Id),
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Stop {
        Stop::Limit(limit)
    }
}

/// What a search has found.
#[derive(Default)]
pub(super) struct Findings {
    pub(super) space: Space,
    pub(super) transitions: u64,
    /// Each graph that the program can end with, and the first state in which it can.
    pub(super) results: IndexMap<Id, Id, FxBuildHasher>,
    /// The first state in which the program can fail.
    pub(super) failure: Option<Id>,
    /// The first state in which an atomic program can run for ever.
    pub(super) divergence: Option<Id>,
    /// The first limit that cut a branch off without ending the search.
    pub(super) pruned: Option<Limit>,
    /// The transitions among the first [`Options::sketch`] states.
    pub(super) sketch: Vec<Transition>,
    /// Those of them in which the program can end.
    pub(super) ends: Vec<Id>,
    pub(super) truths: Truths,
}

pub(super) struct Search<'a> {
    options: &'a Options,
    budget: Budget,
    pub(super) found: Findings,
    /// The distance from the start of the state being expanded, and the first state that is further.
    depth: (u64, usize),
    /// The action and the control of the transitions being read.
    action: Option<Action>,
    control: Id,
}

impl<'a> Search<'a> {
    pub(super) fn new(options: &'a Options, budget: Budget) -> Search<'a> {
        Search {
            options,
            budget,
            found: Findings::default(),
            depth: (0, 1),
            action: None,
            control: 0,
        }
    }

    /// Goes on from the graph with this form until every state is expanded, or says why not.
    pub(super) fn run<'w>(
        &mut self,
        host: &[u8],
        new_expander: &(impl Fn() -> Expander<'w> + Sync),
        watch: &mut dyn FnMut(Progress),
    ) -> Result<(), Stop> {
        let mut expander = new_expander();
        let monitor = expander.worker.monitor;
        self.found.space.begin(host, expander.worker.system.start(None))?;
        if self.options.until.is_some() && expander.is_goal(&expander.worker.canoniser.decode(host))
        {
            Limit::heed(monitor)?;
            return Err(Stop::Goal(0));
        }
        let mut states_per_chunk = 1;
        while self.found.space.expanded() < self.found.space.states.len() {
            let space = &self.found.space;
            let (first, tasks) = (space.expanded(), tasks(space, states_per_chunk));
            let chunks: Vec<Chunk> = match <[Task; 1]>::try_from(tasks) {
                Ok([task]) => vec![expander.expand(space, task)],
                Err(tasks) => (tasks.into_par_iter().with_max_len(1))
                    .map_init(new_expander, |expander, task| expander.expand(space, task))
                    .collect(),
            };
            let mut work = 0;
            for mut chunk in chunks {
                loop {
                    work += chunk.work;
                    let rest = chunk.rest.take();
                    Limit::heed(monitor)?;
                    self.read(chunk)?;
                    watch(self.progress());
                    let Some(rest) = rest else { break };
                    chunk = expander.expand(&self.found.space, rest);
                }
            }
            // Aim well below a full chunk, since what a chunk leaves over is done on one thread.
            let work_per_state = work / (self.found.space.expanded() - first) as u64 + 16;
            states_per_chunk = (CHUNK_WORK / 4 / work_per_state).max(1) as usize;
        }
        Ok(())
    }

    fn progress(&self) -> Progress {
        let states = self.found.space.states.len() as u64;
        let waiting = states - self.found.space.expanded() as u64;
        Progress { states, waiting, transitions: self.found.transitions }
    }

    fn read(&mut self, chunk: Chunk) -> Result<(), Stop> {
        let mut codes = &chunk.codes[..];
        for event in chunk.events {
            let state = self.found.space.expanded() as Id;
            let is_too_deep = self.options.max_steps.is_some_and(|most| self.depth.0 >= most);
            match event {
                Event::Holds(atom) => self.found.truths.add(atom, state),
                Event::Violates => return Err(Stop::Violation(state)),
                Event::KnownControl(control) => self.control = control,
                Event::UnknownControl(control) => {
                    self.control = self.found.space.control_id(*control)?
                }
                Event::Action(action) => self.action = *action,
                Event::Unknown { length, .. } if is_too_deep => {
                    codes = &codes[length..];
                    self.prune(Limit::Steps);
                }
                Event::Known { .. } | Event::Refused(_) if is_too_deep => self.prune(Limit::Steps),
                Event::Known { graph, weight } => self.arrive(state, Ok(graph), weight)?,
                Event::Unknown { length, is_goal } => {
                    let code;
                    (code, codes) = codes.split_at(length);
                    self.arrive(
                        state,
                        self.found.space.graphs.find(code).ok_or(code),
                        weight(code),
                    )?;
                    if is_goal {
                        return Err(Stop::Goal(self.found.space.states.len() as Id - 1));
                    }
                }
                Event::Refused(setback) | Event::Setback(setback) => match setback {
                    Setback::Pruned(limit) => self.prune(limit),
                    Setback::Stopped(limit) => return Err(limit.into()),
                    Setback::Error(_) => return Err(Stop::Error(state)),
                },
                Event::Diverges => self.found.divergence = self.found.divergence.or(Some(state)),
                Event::End(ending) => self.end_state(state, ending)?,
            }
        }
        Ok(())
    }

    fn prune(&mut self, limit: Limit) {
        self.found.pruned.get_or_insert(limit);
    }

    fn arrive(&mut self, from: Id, graph: Result<Id, &[u8]>, weight: u64) -> Result<(), Limit> {
        let to = self.budget.arrive(&mut self.found.space, graph, self.control, weight)?;
        self.found.transitions += 1;
        if (from.max(to) as usize) < self.options.sketch {
            let action = self.action.clone();
            self.found.sketch.push(Transition { from: from as usize, to: to as usize, action });
        }
        Ok(())
    }

    fn end_state(&mut self, state: Id, ending: Ending) -> Result<(), Limit> {
        let Findings { space, results, ends, failure, truths, .. } = &mut self.found;
        if ending.succeeds {
            results.try_reserve(1).map_err(|_| Limit::Memory)?;
            results.entry(space.states[state as usize].graph).or_insert(state);
            ends.extend(((state as usize) < self.options.sketch).then_some(state));
        }
        if ending.fails {
            failure.get_or_insert(state);
        }
        space.end_successors()?;
        if ending.succeeds || ending.fails || space.successors(state).is_empty() {
            truths.ends.insert(state);
        }
        if space.expanded() == self.depth.1 {
            self.depth = (self.depth.0 + 1, space.states.len());
        }
        Ok(())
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
