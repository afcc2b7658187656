//! Watching a run: from inside, step by step, or from another thread.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU8, AtomicU64};

use super::StopReason;
use crate::graph::{Graph, Matching};

/// Hears of every step of a run. Rules are indices into the rule set.
pub trait Observer {
    /// A step is about to be taken at this match, and can no longer be refused.
    fn before_step(&mut self, _graph: &Graph, _rule: usize, _matching: &Matching) {}

    /// The step was taken, and this is where R lies. Ids do not tell which host node a node of R
    /// came from, since the step moves as few edges as it can; the span and the names do.
    fn after_step(&mut self, _graph: &Graph, _rule: usize, _comatch: &Matching) {}

    /// The last `steps` steps that stood were undone. The graph is as it was before them, ids included.
    fn after_undo(&mut self, _graph: &Graph, _steps: u64) {}
}

pub struct Unobserved;

impl Observer for Unobserved {}

/// What other threads can see of a run, and their way to stop it.
#[derive(Debug, Default)]
pub struct Monitor {
    request: AtomicU8,
    progress: [AtomicU64; 3],
}

const INTERRUPT: u8 = 1;
const OUT_OF_MEMORY: u8 = 2;

impl Monitor {
    pub const fn new() -> Self {
        Monitor { request: AtomicU8::new(0), progress: [const { AtomicU64::new(0) }; 3] }
    }

    pub fn interrupt(&self) {
        self.request.store(INTERRUPT, Relaxed);
    }

    pub fn report_out_of_memory(&self) {
        self.request.store(OUT_OF_MEMORY, Relaxed);
    }

    /// Forgets any request to stop.
    pub fn reset(&self) {
        self.request.store(0, Relaxed);
        self.progress.iter().for_each(|figure| figure.store(0, Relaxed));
    }

    #[inline]
    pub fn should_stop(&self) -> bool {
        self.request.load(Relaxed) != 0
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

    #[inline]
    pub(super) fn publish(&self, steps: u64, graph: &Graph) {
        let figures = [steps, graph.node_count() as u64, graph.edge_count() as u64];
        self.progress.iter().zip(figures).for_each(|(slot, figure)| slot.store(figure, Relaxed));
    }
}
