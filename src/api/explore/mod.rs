//! Every outcome of a program.

mod json;
mod space;
mod trace;

pub use space::{Exploration, Search, StateSpace};
pub use trace::{Move, Trace};
