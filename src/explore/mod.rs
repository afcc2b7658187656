//! Every outcome of a program: all matches and all alternatives, up to isomorphism.
//!
//! [`walk`] says what a program can do next, [`expand`] does it on many threads, and [`search`] gathers
//! the states into a [`space`]. [`temporal`] asks a formula of that, and [`tracer`] tells the way to a
//! state. Nothing here knows of text or of the terminal.

mod action;
mod answer;
mod as_filed;
mod atomic;
mod budget;
mod control;
mod expand;
mod exploration;
mod given;
mod moves;
mod options;
mod room;
mod search;
mod space;
mod stepper;
mod system;
mod temporal;
#[cfg(test)]
mod tests;
mod trace;
mod tracer;
mod walk;
mod worker;

pub use action::{Action, Instance};
pub use answer::explore;
pub use exploration::{Counterexample, Error, Exploration};
pub use given::trace_of;
pub use options::{DEFAULT_MAX_STATES, Limit, Options, Progress};
pub use search::Transition;
pub use temporal::Sequel;
pub use trace::{MoveKind, Trace, TraceMove};
