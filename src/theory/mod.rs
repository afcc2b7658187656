//! A rewrite step built literally, as the paper defines it.
//!
//! ```text
//! L ←l─ K ─r→ R
//! m↓    ↓d    ↓h
//! G ←── D ──→ H
//! ```
//!
//! The [`Complement`] is the left square and the [`Pushout`] the right one, each a new graph. A step
//! of several parts is first glued into one rule with one match. Nothing here is shared with the
//! engine, not even the helpers of `Span`: it is the meaning that the engine is held to.

mod complement;
mod derived;
mod error;
mod glue;
mod item;
#[cfg(test)]
mod laws;
mod matcher;
mod operators;
mod pattern;
mod placement;
mod pushout;
mod scope;
mod step;
mod walk;

pub use complement::Complement;
pub use error::{NEVER, StepError};
pub use glue::Part;
pub use pattern::{Bindings, attribute_fits, fits};
pub use scope::Scope;
pub use step::Step;
pub use walk::reachable;
#[cfg(test)]
pub use {matcher::matches, matcher::matches_with, step::step};
