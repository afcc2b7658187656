//! Whether the order of rules matters.

mod answer;
mod json;
mod pair;
mod witness;

pub use answer::Confluence;
pub use pair::{CriticalPair, Joins};
pub use witness::Witness;
