//! Whether the order of steps matters, on every host.
//!
//! Two steps from one graph commute unless one of them has a [`stake`] in an item that both match. So
//! it is enough to look at the [`overlap`]s of two left-hand sides that have one: the critical
//! [`pairs`]. An overlap stands for all hosts that hold it, by way of [`generic`] labels and probes, and
//! if its two results then [`join`], they do in all those hosts. A no needs no such argument: it comes
//! with a [`witness`], a host from which two results were reached. `docs/theory.md` has the proof.

mod decide;
mod generic;
mod hosts;
mod join;
mod overlap;
mod pairs;
mod search;
mod shape;
mod stake;
mod system;
#[cfg(test)]
mod tests;
mod unify;
mod witness;
mod work;

pub use decide::{Analysis, analyse};
pub use pairs::{Joins, Pair};
pub use stake::{Deed, Stake};
pub use system::Question;
pub use witness::Witness;
pub use work::Limits;
