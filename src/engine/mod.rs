//! Matching, the in-place step, and control. Nothing here knows of text or of the terminal.

mod arithmetic;
mod compiled;
mod control;
mod monitor;
mod run;
mod search;
mod step;
mod value;

#[cfg(test)]
mod tests;

pub use arithmetic::{Fault, Operation};
pub use compiled::CompiledRule;
pub use monitor::{Monitor, Observer, Unobserved};
pub use run::{Outcome, Settings, StopReason, run};
pub use step::{LabelError, RhsItem, Stepper};
