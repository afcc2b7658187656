//! Exact isomorphism of labelled multigraphs with loops.
//!
//! Everything rests on a *canonical order*: an order of a graph's nodes such that two graphs are
//! isomorphic exactly when they read the same in that order. Hashes only ever decide which node comes
//! first; graphs are compared item by item, so a collision costs time and never gives a wrong answer.

mod code;
mod difference;
mod flat;
mod marks;
mod mix;
mod pairing;
mod partition;
mod piece;
mod quick;
mod ranks;
mod search;
mod spelling;
#[cfg(test)]
mod tests;

pub use code::Canoniser;
pub use difference::{Difference, difference};
pub use marks::Keys;
pub use pairing::{isomorphic, isomorphism};
