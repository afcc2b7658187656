//! Watching a run: from inside, step by step, or from another thread.

use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU8, AtomicU32, AtomicU64};

use super::outcome::{Part, StopReason};
use crate::graph::{Graph, Matching};

/// A step as an [`Observer`] hears of it.
#[derive(Clone, Debug, Default)]
pub struct Step {
    /// One, or for `all` any number.
    pub parts: Vec<Part>,
    /// Whether it is glued from several matches, by `all`, `each` or `~`. If not, `matching` and
    /// `comatch` are indexed as the rule's L and R are.
    pub is_glued: bool,
    /// Where L lies before the step; of a glued step, each item that any part matches, once.
    pub matching: Matching,
    /// Where R lies after the step. It and what follows are empty until then.
    pub comatch: Matching,
    /// For each node of `comatch`, the nodes of `matching` that it comes from, first member first.
    /// Ids do not tell, since a step moves as few edges as it can.
    pub node_origins: Vec<Vec<usize>>,
    pub edge_origins: Vec<Vec<usize>>,
}

/// Hears of every step of a run.
pub trait Observer {
    /// Whether it wants to hear of the next step, which takes time to describe.
    fn is_listening(&self) -> bool {
        true
    }

    /// A step is about to be taken, and can no longer be refused.
    fn before_step(&mut self, _graph: &Graph, _step: &Step) {}

    fn after_step(&mut self, _graph: &Graph, _step: &Step) {}

    /// The last `steps` steps that stood were undone. The graph is as it was before them, ids included.
    fn after_undo(&mut self, _graph: &Graph, _steps: u64) {}
}

pub struct Unobserved;

impl Observer for Unobserved {
    fn is_listening(&self) -> bool {
        false
    }
}

/// What other threads can see of a run, and their way to stop it.
#[derive(Default)]
pub struct Monitor {
    request: AtomicU8,
    poll: OnceLock<Poll>,
    /// How often it has been asked whether to stop, while it has a `poll`.
    asked: AtomicU32,
    progress: [AtomicU64; 3],
}

const INTERRUPT: u8 = 1;
const OUT_OF_MEMORY: u8 = 2;
/// No request yet, but there is a `poll` to call.
const POLLED: u8 = 3;

type Poll = Box<dyn Fn(&Monitor) + Send + Sync>;

impl std::fmt::Debug for Monitor {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Monitor").field("progress", &self.progress()).finish_non_exhaustive()
    }
}

impl Monitor {
    pub const fn new() -> Self {
        Monitor {
            request: AtomicU8::new(0),
            poll: OnceLock::new(),
            asked: AtomicU32::new(0),
            progress: [const { AtomicU64::new(0) }; 3],
        }
    }

    pub fn interrupt(&self) {
        self.request.store(INTERRUPT, Relaxed);
    }

    pub fn report_out_of_memory(&self) {
        self.request.store(OUT_OF_MEMORY, Relaxed);
    }

    /// Forgets any request to stop.
    pub fn reset(&self) {
        self.request.store(if self.poll.get().is_some() { POLLED } else { 0 }, Relaxed);
        self.progress.iter().for_each(|figure| figure.store(0, Relaxed));
    }

    #[inline]
    pub fn should_stop(&self) -> bool {
        self.request.load(Relaxed) != 0 && self.has_request()
    }

    /// For a host without a second thread: long work calls this now and then, from any of its threads,
    /// so that it can show progress or interrupt. Only the first that is set counts.
    pub fn set_poll(&self, poll: impl Fn(&Monitor) + Send + Sync + 'static) {
        self.poll.get_or_init(|| Box::new(poll));
        let _ = self.request.compare_exchange(0, POLLED, Relaxed, Relaxed);
    }

    #[inline(never)]
    fn has_request(&self) -> bool {
        if self.request.load(Relaxed) == POLLED {
            let asked = self.asked.load(Relaxed).wrapping_add(1);
            self.asked.store(asked, Relaxed);
            if !asked.is_multiple_of(4096) {
                return false;
            }
            self.call_poll();
        }
        matches!(self.request.load(Relaxed), INTERRUPT | OUT_OF_MEMORY)
    }

    #[cold]
    #[inline(never)]
    fn call_poll(&self) {
        self.poll.get().into_iter().for_each(|poll| poll(self));
    }

    /// The same as an error.
    #[inline]
    pub(super) fn heed(&self) -> Result<(), StopReason> {
        if self.should_stop() { Err(self.stop_reason()) } else { Ok(()) }
    }

    pub fn was_interrupted(&self) -> bool {
        self.request.load(Relaxed) == INTERRUPT
    }

    pub fn stop_reason(&self) -> StopReason {
        match self.request.load(Relaxed) {
            OUT_OF_MEMORY => StopReason::OutOfMemory,
            _ => StopReason::Interrupted,
        }
    }

    /// Steps, nodes and edges, as of a moment ago.
    pub fn progress(&self) -> [u64; 3] {
        self.progress.each_ref().map(|figure| figure.load(Relaxed))
    }

    #[inline(always)]
    pub(super) fn publish(&self, steps: u64, graph: &Graph) {
        self.progress[0].store(steps, Relaxed);
        self.progress[1].store(graph.node_count() as u64, Relaxed);
        self.progress[2].store(graph.edge_count() as u64, Relaxed);
    }
}
