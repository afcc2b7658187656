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
use super::update::{Update, Values};
use crate::engine::expr::{Host, Reg};
use crate::engine::monitor::Monitor;
use crate::engine::outcome::StopReason;
use crate::engine::pattern::Matcher;
use crate::engine::search::{
    Answers, Flow, Goal, Halt, Memory, Mode, Neighbours, Search, SortKeys, rarest,
};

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
    /// By query.
    answers: Vec<Option<Answers>>,
    /// What threads have used and put back.
    spare: Mutex<Vec<(Memory, Recorder)>>,
}

/// The edits of a stretch, with how many matches it has.
type Recorded = (Batch, Result<u64, StopReason>);

impl Gluer {
    /// Adds a rule at all its matches. It `is_alone` if the step has no other, and `neighbours` must know
    /// no other graph.
    pub fn add_all<'a>(
        &mut self,
        job: &Job<'a>,
        search: &Search<'a>,
        is_alone: bool,
        neighbours: &mut Neighbours,
    ) -> Result<Swept, StopReason> {
        let Search { matcher, host, monitor, .. } = *search;
        let reg = rarest(&matcher.lhs().regs, matcher, &host);
        let sort = reg.map(|reg| matcher.domains[reg].sort());
        let (bound, items) = sort
            .map_or((1, 1), |sort| (host.graph.bound(sort) as u32, host.graph.count(sort) as u64));
        let answers = matcher.queries.iter().map(|query| neighbours.answer(query, search));
        let (answers, spare) = (answers.collect(), Mutex::default());
        let mut sweep =
            Sweep { job: *job, matcher, host, monitor, reg, best: None, answers, spare };
        let mut memory = sweep.new_memory();
        memory.tries = sweep.answers.iter().flatten().count() as u64 * host.graph.size();
        let mut swept = Swept { items, ..Swept::default() };
        if !matcher.lhs().keys.is_empty() {
            sweep.best = sweep.best_keys(0..bound, &mut memory);
        }
        let length = matcher.tuning.batch as u32;
        let stretches: Vec<Range<u32>> = (0..bound)
            .step_by(length as usize)
            .map(|start| start..bound.min(start + length))
            .collect();
        let is_shared = stretches.len() >= WORTH_SHARING && rayon::current_num_threads() > 1;
        let update =
            Update::of(job.recipes, matcher).filter(|_| is_alone && !self.books.ledger.keeps_all);
        let mut alone = |gluer: &mut Gluer, ids: Range<u32>| {
            sweep.record(ids, &mut memory, &mut gluer.recorder, job, &mut |batch| {
                gluer.books.take(batch, host.graph)
            })
        };
        if let Some(update) = update
            && let Some(values) = sweep.update(update, &stretches, is_shared)
        {
            swept.matches = values.iter().map(|values| values.ids.len() as u64).sum();
            self.updated = Some(update.finish(values, host.cells));
        } else if !is_shared {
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
    fn new_memory(&self) -> Memory {
        let mut memory = Memory::new(self.matcher, Mode::Sweep);
        for (cache, answers) in memory.caches.iter_mut().zip(&self.answers) {
            cache.answers.clone_from(answers);
        }
        memory
    }

    fn search<'s>(&'s self, memory: &'s mut Memory) -> Search<'s> {
        let Sweep { matcher, host, monitor, .. } = *self;
        Search { matcher, host, census: None, monitor, memory }
    }

    fn for_each_match<'s>(
        &'s self,
        ids: Range<u32>,
        memory: &'s mut Memory,
        visit: &mut dyn FnMut(&mut Search<'s>) -> Flow,
    ) {
        let (lhs, search) = (self.matcher.lhs(), &mut self.search(memory));
        let goal = &mut Goal::each(lhs, visit);
        let Some(reg) = self.reg else {
            let _ = search.reach(goal);
            return;
        };
        let Some(start) = search.begin(lhs) else { return };
        let (stage, sort) =
            (self.matcher.seeding(lhs, start, reg), self.matcher.domains[reg].sort());
        for id in ids.filter(|&id| self.host.graph.has(sort.item(id))) {
            if self.monitor.should_stop() || search.offer(goal, stage, id).is_break() {
                break;
            }
        }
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
        let mut outcome = Ok(0);
        self.for_each_match(ids, memory, &mut |search| {
            if self.is_among_best(search) {
                match recorder.record(job, search, drain) {
                    Ok(()) => outcome.iter_mut().for_each(|matches| *matches += 1),
                    Err(stop) => outcome = Err(stop),
                }
            }
            if outcome.is_ok() { Continue(()) } else { Break(Halt::Stopped) }
        });
        outcome
    }

    #[inline(always)]
    fn is_among_best<'s>(&'s self, search: &mut Search<'s>) -> bool {
        self.matcher.lhs().keys.is_empty() || self.has_best_keys(search)
    }

    #[inline(never)]
    fn has_best_keys<'s>(&'s self, search: &mut Search<'s>) -> bool {
        self.best.is_some() && search.sort_keys(self.matcher.lhs()) == self.best
    }

    /// Lends a thread what it needs.
    fn with_spare<T>(&self, work: impl FnOnce(&mut Memory, &mut Recorder) -> T) -> T {
        let spare = || self.spare.lock().unwrap_or_else(PoisonError::into_inner);
        let used = spare().pop();
        let (mut memory, mut recorder) =
            used.unwrap_or_else(|| (self.new_memory(), Recorder::default()));
        let result = work(&mut memory, &mut recorder);
        spare().push((memory, recorder));
        result
    }

    /// Records a stretch as one batch.
    fn record_apart(&self, ids: Range<u32>) -> Recorded {
        self.with_spare(|memory, recorder| {
            let job = Job { batch: 32 * self.job.batch, ..self.job };
            recorder.made = [0; 2];
            recorder.batch.edits.reserve(2 * ids.len());
            recorder.batch.words.reserve(4 * ids.len());
            let outcome =
                self.record(ids, memory, recorder, &job, &mut |_| Err(StopReason::OutOfMemory));
            (std::mem::take(&mut recorder.batch), outcome)
        })
    }

    /// What a register holds at each of the best matches in a stretch.
    fn items_in(&self, reg: Reg, ids: Range<u32>, memory: &mut Memory) -> Vec<u32> {
        let (matcher, lhs) = (self.matcher, self.matcher.lhs());
        let has_checks = !(lhs.tests.is_empty() && lhs.negations.is_empty() && lhs.keys.is_empty());
        if lhs.regs == [reg] && !has_checks {
            memory.tries += ids.len() as u64;
            return matcher.domains[reg].admitted_nodes(&self.host, ids);
        }
        let mut items = Vec::new();
        self.for_each_match(ids, memory, &mut |search| {
            if self.is_among_best(search) {
                items.push(search.memory.regs[reg]);
            }
            Continue(())
        });
        items
    }

    /// The new values, by stretch. If one has a fault there are none, and recording finds out why.
    fn update(
        &self,
        update: Update<'a>,
        stretches: &[Range<u32>],
        is_shared: bool,
    ) -> Option<Vec<Values>> {
        let evaluate = |ids: &Range<u32>| {
            self.with_spare(|memory, _| {
                let matched = self.items_in(update.reg, ids.clone(), memory);
                update.evaluate(&mut self.search(memory), matched)
            })
        };
        if is_shared {
            stretches.par_iter().map(evaluate).collect()
        } else {
            stretches.iter().map(evaluate).collect()
        }
    }
}
