//! A rewrite step built literally, as the paper defines it.
//!
//! ```text
//! L ←l─ K ─r→ R
//! m↓    ↓d    ↓h
//! G ←── D ──→ H
//! ```
//!
//! [`complement`] builds the left square and [`pushout`] the right one, each as a new graph. Nothing
//! here is shared with the engine or cares for speed: it is the meaning that the engine is held to.

mod complement;
mod derived;
mod evaluate;
#[cfg(test)]
pub mod laws;
#[cfg(test)]
mod matcher;
mod pattern;
mod pushout;

pub use complement::{Complement, complement};
pub use evaluate::Scope;
#[cfg(test)]
pub use matcher::matches;
pub use pattern::{Bindings, fits};
pub use pushout::{Pushout, pushout};

use crate::graph::{Graph, Label, Matching, Morphism};
use crate::rule::Rule;

/// Why a step has no result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StepError {
    WrongType,
    Overflow,
    DivisionByZero,
    /// A computed label is past the limit on size or nesting.
    LabelTooLarge,
    /// An item of H would have both labels. No rule that the checker accepts comes to this.
    LabelConflict(Label, Label),
}

/// Both squares of one step.
#[derive(Clone, Debug)]
pub struct Step<'a> {
    pub rule: &'a Rule,
    /// G.
    pub host: &'a Graph,
    /// m: L → G.
    pub matching: &'a Matching,
    pub complement: Complement,
    pub pushout: Pushout,
}

impl<'a> Step<'a> {
    /// The step of a rule at one of its matches.
    pub fn new(rule: &'a Rule, host: &'a Graph, matching: &'a Matching) -> Result<Self, StepError> {
        let complement = complement(&rule.span, host, matching);
        let pushout = pushout(&rule.span, host, matching, &complement)?;
        Ok(Step { rule, host, matching, complement, pushout })
    }
}

/// H, for one of the rule's [`matches`].
#[cfg(test)]
pub fn step(rule: &Rule, host: &Graph, matching: &Matching) -> Result<Graph, StepError> {
    Step::new(rule, host, matching).map(|step| step.pushout.graph)
}
