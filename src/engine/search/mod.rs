//! Finding matches.
//!
//! A rule's patterns become a [`Query`]: roles for host items to play, and tests on them. A plan
//! extends a partial match one role at a time, and picks its way round hubs by what it finds in the
//! host. Indexes are built only where a search meets a hub. Between steps, a [`Finder`] remembers
//! where a match can still be, so that the next search starts from what changed.

mod cast;
mod finder;
mod index;
mod ladder;
mod lookup;
mod memory;
mod pending;
mod plan;
mod query;
mod rings;
mod role;
mod rooted;
mod seeds;
mod tracker;
mod walk;

pub use finder::{Finder, Found};
pub use query::Query;
pub use walk::for_each_match;

/// Up to this many candidates are simply tried; a node with more edges on one side is a hub.
/// Tests use a low value so that small graphs exercise the indexes.
const FEW: u32 = if cfg!(test) { 2 } else { 24 };
