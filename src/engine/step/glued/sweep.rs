//! Recording a rule at all its matches, on all cores.
//!
//! The host is cut into stretches of ids. Each is recorded by itself, and the ledger takes them in order,
//! so the step is the same on any number of threads.

use std::ops::ControlFlow::{Break, Continue};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::gluer::Gluer;
use super::record::{Batch, Drain, Job, Recorder};
use crate::engine::expr::{Host, Reg};
use crate::engine::monitor::Monitor;
use crate::engine::outcome::StopReason;
use crate::engine::pattern::Matcher;
use crate::engine::search::{Flow, Goal, Halt, Memory, Mode, Search, Seed, SortKeys, rarest};

/// Fewer stretches than this are not worth a second thread.
const WORTH_SHARING: usize = 8;
const STRETCHES_PER_THREAD: usize = 8;

/// How a sweep went.
#[derive(Clone, Copy, Default)]
pub struct Swept {
    pub matches: u64,
    pub tries: u64,
    /// How many items it started from.
    pub items: u64,
}

struct Sweep<'a> {
    job: Job<'a>,
    matcher: &'a Matcher,
    host: Host<'a>,
    monitor: &'a Monitor,
    /// The register that goes through the host, unless L is empty.
    reg: Option<Reg>,
    best: Option<SortKeys>,
    /// What threads have used and put back.
    spare: Mutex<Vec<(Memory, Recorder)>>,
}

/// The edits of a stretch, with how many matches it has.
type Recorded = (Batch, Result<u64, StopReason>);

impl Gluer {
    pub fn add_all<'a>(&mut self, job: &Job<'a>, search: &Search<'a>) -> Result<Swept, StopReason> {
        let Search { matcher, host, monitor, .. } = *search;
        let reg = rarest(&matcher.lhs().regs, matcher, &host);
        let sort = reg.map(|reg| matcher.domains[reg].sort());
        let (bound, items) = sort
            .map_or((1, 1), |sort| (host.graph.bound(sort) as u32, host.graph.count(sort) as u64));
        let mut sweep =
            Sweep { job: *job, matcher, host, monitor, reg, best: None, spare: Mutex::default() };
        let mut memory = Memory::new(matcher, Mode::Sweep);
        let mut swept = Swept { items, ..Swept::default() };
        if !matcher.lhs().keys.is_empty() {
            sweep.best = sweep.best_keys(0..bound, &mut memory);
        }
        let length = matcher.tuning.batch as u32;
        let stretches: Vec<Range<u32>> = (0..bound)
            .step_by(length as usize)
            .map(|start| start..bound.min(start + length))
            .collect();
        let mut alone = |gluer: &mut Gluer, ids: Range<u32>| {
            sweep.record(ids, &mut memory, &mut gluer.recorder, job, &mut |batch| {
                gluer.books.take(batch, host.graph)
            })
        };
        if stretches.len() < WORTH_SHARING || rayon::current_num_threads() == 1 {
            swept.matches = alone(self, 0..bound)?;
        } else {
            self.books.take(&mut self.recorder.batch, host.graph)?;
            let record = |wave: &[Range<u32>]| {
                wave.par_iter()
                    .with_max_len(1)
                    .map(|ids| sweep.record_apart(ids.clone()))
                    .collect::<Vec<_>>()
            };
            let mut waiting: Vec<(Range<u32>, Recorded)> = Vec::new();
            for wave in stretches
                .chunks(STRETCHES_PER_THREAD * rayon::current_num_threads())
                .chain([&[][..]])
            {
                let mut enter = || {
                    for (ids, (mut batch, outcome)) in waiting.drain(..) {
                        self.restart_recorder();
                        // A stretch that was too much for one batch, or that fails, is done again in its turn.
                        let matches = outcome.or_else(|_| {
                            alone(self, ids)
                                .inspect(|_| batch = std::mem::take(&mut self.recorder.batch))
                        })?;
                        self.books.take(&mut batch, host.graph)?;
                        swept.matches += matches;
                    }
                    Ok(())
                };
                let (entered, recorded): (Result<(), StopReason>, _) =
                    rayon::join(&mut enter, || record(wave));
                entered?;
                waiting = wave.iter().cloned().zip(recorded).collect();
            }
            self.restart_recorder();
        }
        let spare = sweep.spare.lock().unwrap_or_else(PoisonError::into_inner);
        swept.tries = memory.tries + spare.iter().map(|(memory, _)| memory.tries).sum::<u64>();
        Ok(swept)
    }
}

impl<'a> Sweep<'a> {
    fn for_each_match<'s>(
        &'s self,
        ids: Range<u32>,
        memory: &'s mut Memory,
        visit: &mut dyn FnMut(&mut Search<'s>) -> Flow,
    ) {
        let (lhs, search) = (
            self.matcher.lhs(),
            &mut Search {
                matcher: self.matcher,
                host: self.host,
                census: None,
                monitor: self.monitor,
                memory,
            },
        );
        let goal = &mut Goal::each(lhs, visit);
        let Some(reg) = self.reg else {
            let _ = search.reach(goal);
            return;
        };
        let Some(start) = search.begin(lhs) else { return };
        let mut ids = self
            .host
            .graph
            .ids(self.matcher.domains[reg].sort(), ids.start)
            .take_while(|id| ids.contains(id));
        let _ = ids.try_for_each(|id| {
            if self.monitor.should_stop() {
                Break(Halt::Stopped)
            } else {
                search.plant(goal, start, Seed::new(reg, id))
            }
        });
    }

    fn best_keys(&self, ids: Range<u32>, memory: &mut Memory) -> Option<SortKeys> {
        let mut best: Option<SortKeys> = None;
        self.for_each_match(ids, memory, &mut |search| {
            best = best.take().into_iter().chain(search.sort_keys(self.matcher.lhs())).min();
            Continue(())
        });
        best
    }

    /// Returns how many matches there were.
    fn record(
        &self,
        ids: Range<u32>,
        memory: &mut Memory,
        recorder: &mut Recorder,
        job: &Job<'a>,
        drain: Drain,
    ) -> Result<u64, StopReason> {
        let (lhs, mut outcome) = (self.matcher.lhs(), Ok(0));
        self.for_each_match(ids, memory, &mut |search| {
            if lhs.keys.is_empty() || (self.best.is_some() && search.sort_keys(lhs) == self.best) {
                match recorder.record(job, search, drain) {
                    Ok(()) => outcome.iter_mut().for_each(|matches| *matches += 1),
                    Err(stop) => outcome = Err(stop),
                }
            }
            if outcome.is_ok() { Continue(()) } else { Break(Halt::Stopped) }
        });
        outcome
    }

    /// Records a stretch as one batch.
    fn record_apart(&self, ids: Range<u32>) -> Recorded {
        let spare = || self.spare.lock().unwrap_or_else(PoisonError::into_inner);
        let used = spare().pop();
        let (mut memory, mut recorder) =
            used.unwrap_or_else(|| (Memory::new(self.matcher, Mode::Sweep), Recorder::default()));
        let job = Job { batch: 32 * self.job.batch, ..self.job };
        recorder.made = [0; 2];
        recorder.batch.edits.reserve(2 * ids.len());
        let outcome = self
            .record(ids, &mut memory, &mut recorder, &job, &mut |_| Err(StopReason::OutOfMemory));
        let batch = std::mem::take(&mut recorder.batch);
        spare().push((memory, recorder));
        (batch, outcome)
    }
}
