//! Matching, the in-place step, and control. Nothing here knows of text or of the terminal.

mod arithmetic;
mod compiled;
mod control;
mod monitor;
mod outcome;
mod run;
mod search;
mod step;
mod value;

#[cfg(test)]
mod tests;

pub use arithmetic::{Fault, Operation};
pub use compiled::{CompiledRule, Condition, evaluate};
pub use monitor::{Monitor, Observer, Step, Unobserved};
pub use outcome::{
    Action, Conflict, Failure, LabelError, Outcome, Part, PartMatch, Purpose, RuleStats, Settings,
    StopReason, Tuning,
};
pub use run::run;
pub use step::Stepper;
