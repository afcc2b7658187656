//! Finding one match after another as the graph changes, at a cost that depends on what changed.
//!
//! A [`Finder`] searches afresh while that is cheap. Otherwise a tracker remembers where a match can
//! still be, and for a rule that must choose among all its matches, an agenda holds them.

mod agenda;
mod bag;
mod combination;
mod finder;
mod pending;
mod pieces;
mod queue;
mod ripple;
mod singletons;
mod store;
mod tracker;
mod witnesses;

pub use agenda::Want;
pub use finder::Finder;
pub use pieces::Source;
