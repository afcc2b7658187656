//! Every outcome of a program.

mod formula;
mod json;
mod search;
mod space;
mod trace;

pub use formula::Formula;
pub use search::Search;
pub use space::{Exploration, StateSpace};
pub use trace::{Move, Trace};
