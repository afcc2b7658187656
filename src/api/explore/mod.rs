//! Every outcome of a program.

mod formula;
mod json;
mod search;
mod space;
mod trace;

pub use formula::Formula;
pub(super) use json::moves as moves_json;
pub use search::Search;
pub use space::{Exploration, StateSpace};
pub use trace::{Move, Trace};
