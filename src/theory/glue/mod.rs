//! One rule from the parts of a step.
//!
//! The parts are first made ground and put side by side, which gives a span with a match that is not
//! injective ([`sum`]). Items over one host item are then identified, or found to be in conflict
//! ([`quotient`]), and what is left is written out as a rule ([`rule`]).

mod quotient;
mod rule;
mod sum;

pub use sum::Part;

use super::error::{StepError, Stop};
use crate::graph::{Graph, Matching};
use crate::rule::Rule;

/// The glued rule, which is ground and has no conditions, and its injective match.
pub(super) fn glue(
    parts: &[Part],
    host: &Graph,
    stop: Stop,
) -> Result<(Rule, Matching), StepError> {
    let sum = sum::Sum::of(parts, host, stop)?;
    let quotient = quotient::Quotient::of(&sum, host)?;
    Ok(rule::write(&sum, &quotient, host))
}
