//! What a search is asked, and the limits that it keeps to.

use crate::engine::{Fault, Monitor, StopReason};
use crate::graph::iso::Keys;
use crate::limits::DEFAULT_MAX_SIZE;
use crate::rule::{Call, Formula};

/// The states that a search keeps unless it is told otherwise.
pub const DEFAULT_MAX_STATES: u32 = 2_000_000;

#[derive(Clone, Debug)]
pub struct Options {
    /// Without it: [`DEFAULT_MAX_STATES`], or fewer if the graphs keep growing.
    pub max_states: Option<u32>,
    /// How far from the start to go.
    pub max_steps: Option<u64>,
    /// The most nodes plus edges in one graph.
    pub max_size: u64,
    /// The attributes that are part of a state, besides those that the program and the formula read.
    pub keys: Keys,
    /// Stop at the first graph that this rule matches.
    pub until: Option<Call>,
    /// What to ask of every run.
    pub formula: Option<Formula>,
    /// How many of the first states to keep for a picture.
    pub sketch: usize,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            max_states: None,
            max_steps: None,
            max_size: DEFAULT_MAX_SIZE,
            keys: Keys::None,
            until: None,
            formula: None,
            sketch: 0,
        }
    }
}

/// Why an exploration is partial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    States,
    /// The graphs kept growing, and no number of states was asked for.
    Growth,
    Memory,
    Steps,
    Size,
    /// A label grew too large.
    Label,
    /// One state had too many ways on.
    Alternatives,
    /// The monitor asked to stop.
    Interrupted,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    pub states: u64,
    /// The states whose transitions are still to be followed.
    pub waiting: u64,
    pub transitions: u64,
}

/// Why a move could not be made.
#[derive(Clone, Debug)]
pub(super) enum Setback {
    /// The search goes on without it.
    Pruned(Limit),
    Stopped(Limit),
    /// A value that cannot be computed, or a conflict.
    Error(Box<StopReason>),
}

impl From<StopReason> for Setback {
    fn from(stop: StopReason) -> Setback {
        match &stop {
            StopReason::SizeLimit { .. } => Setback::Pruned(Limit::Size),
            StopReason::StepLimit => Setback::Pruned(Limit::Steps),
            StopReason::BadLabel(error) if error.fault == Fault::TooLarge => {
                Setback::Pruned(Limit::Label)
            }
            StopReason::OutOfMemory => Setback::Stopped(Limit::Memory),
            StopReason::Interrupted => Setback::Stopped(Limit::Interrupted),
            StopReason::BadLabel(_)
            | StopReason::Conflict(_)
            | StopReason::Succeeded
            | StopReason::Failed => Setback::Error(Box::new(stop)),
        }
    }
}

impl Limit {
    /// Fails once the monitor asks to stop, from when on answers about matches are not to be trusted.
    pub(super) fn heed(monitor: &Monitor) -> Result<(), Limit> {
        match monitor.should_stop() {
            false => Ok(()),
            true if monitor.was_interrupted() => Err(Limit::Interrupted),
            true => Err(Limit::Memory),
        }
    }
}
