//! Matching, the in-place step, and control. Nothing here knows of text or of the terminal.
//!
//! In the order in which they build on each other: `expr` computes values, `pattern` compiles rules,
//! `search` finds matches in a graph as it is, `incremental` as it changes, and `step` rewrites at them.
//! `machine` and `control` make a run of that, and `once` serves all who need no run.

mod control;
mod expr;
mod incremental;
mod instance;
mod machine;
mod monitor;
mod once;
mod outcome;
mod pattern;
mod run;
mod search;
mod settings;
mod step;
mod world;

#[cfg(test)]
mod tests;

pub use expr::{Fault, Operation};
pub use monitor::{Monitor, Observer, Step, Unobserved};
pub use once::{Condition, Stepper, evaluate};
pub use outcome::{
    Action, Conflict, Failure, LabelError, Outcome, Part, PartMatch, Purpose, RuleStats, StopReason,
};
pub use run::run;
pub use settings::Settings;
#[cfg(test)]
pub use settings::Tuning;
pub use step::CompiledRule;
