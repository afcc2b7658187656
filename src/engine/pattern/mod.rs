//! A rule's patterns, compiled: what is worked out before any host is seen.
//!
//! Each node and edge of each pattern gets a register, with a [`Domain`] of the items that it may hold.
//! Each pattern becomes a [`Join`] of its registers, and a tree of [`Stage`]s plans the search for it.

mod compile;
mod dependency;
mod domain;
mod expression;
mod join;
mod links;
mod matcher;
mod planner;
mod separable;
mod shape;
mod sieve;
mod stage;
mod star;
mod symmetry;
mod test;

pub use compile::{Compiler, Focus, Scope};
pub use domain::{Domain, Link};
pub use matcher::{Component, Join, JoinId, Kind, LHS, Matcher, Negation, Star, Subquery};
pub use shape::Shape;
pub use stage::{Access, Slot, Stage, Via};
pub use test::{Test, all_pass};
