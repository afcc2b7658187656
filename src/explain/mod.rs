//! Rewriting in words: which match is which, why there is none, and what a step did.
//! Nothing here knows the terminal.

mod confluence;
mod effect;
mod exploration;
mod matches;
mod step;
#[cfg(test)]
mod tests;
mod trace;
mod why;
mod words;

pub use effect::effect;
pub use matches::{MatchNamer, describe_call, describe_match, describe_step};
pub use step::{Account, Deed, PendingAccount};
pub use why::{Answer, failure, why};
pub use words::joined;
