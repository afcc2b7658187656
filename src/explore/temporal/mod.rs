//! Checking a formula of CTL* against a state space.
//!
//! [`logic`] splits the formula into facts about states and demands on runs. Each "some run meets this
//! demand" is a fact again, and gets an [`automaton`]. [`product`] decides it for a state by looking for
//! a way on that the automaton accepts, and [`witness`] spells that way out. The automaton of a CTL
//! operator has one or two states, so CTL takes time linear in the space without an algorithm of its own.

mod automaton;
mod logic;
mod product;
mod property;
mod witness;

pub use witness::Sequel;

pub(super) use product::Truths;
pub(super) use property::{Atom, Property};
pub(super) use witness::Run;
