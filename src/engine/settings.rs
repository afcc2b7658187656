//! What a run is given.

use crate::limits::DEFAULT_MAX_SIZE;

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// Draws matches and alternatives at random.
    pub seed: Option<u64>,
    /// Counts steps that were undone too, so that it bounds every run.
    pub max_steps: Option<u64>,
    /// The most nodes plus edges.
    pub max_size: u64,
    /// Measures the time spent on each rule, which slows the run.
    pub is_timed: bool,
    pub tuning: Tuning,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            seed: None,
            max_steps: None,
            max_size: DEFAULT_MAX_SIZE,
            is_timed: false,
            tuning: Tuning::SHIPPED,
        }
    }
}

/// The thresholds between one way of working and another. None changes what is a match.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// Up to this many candidates are simply tried; a node with more edges on one side is a hub.
    pub few: u32,
    /// How long a log or a batch gets before anything is done about it.
    pub batch: usize,
}

impl Tuning {
    pub const SHIPPED: Tuning = Tuning { few: 24, batch: 2048 };
    /// Makes small graphs exercise the indexes and caches.
    #[cfg(test)]
    pub const TINY: Tuning = Tuning { few: 2, batch: 4 };

    /// A search that tries more candidates than this is not cheap enough to repeat.
    pub(super) fn cheap(self) -> u64 {
        4 * u64::from(self.few)
    }
}
