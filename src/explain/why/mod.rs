//! Why a rule has no match.
//!
//! Whether there is one is the engine's answer. If there is none, [`nearest`] looks for the placement
//! of `lhs` with the fewest and mildest flaws, and [`report`] shows them in the rule's source.

mod answer;
mod conditions;
mod flaws;
mod lacks;
mod nearest;
mod objections;
mod placement;
mod plan;
mod report;
mod search;
#[cfg(test)]
mod tests;

pub use answer::{Answer, failure, why};
