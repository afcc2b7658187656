//! Searching one graph, as it is now, for the matches of a join.
//!
//! A [`Search`] binds one register after another along a plan, and picks its way round hubs by what it
//! finds in the host. What it learns that is dear to find out, it leaves in a [`Memory`]: indexes, the
//! closures of paths and the values of queries, each of which can then follow changes to the graph.

mod access;
mod aggregate;
mod backtrack;
mod buckets;
mod cache;
mod census;
mod closure;
mod enumerate;
mod features;
mod fold;
mod hop;
mod index;
mod lookup;
mod memory;
mod negation;
mod neighbours;
mod ordered;
mod resume;
mod seeds;
mod tally;
mod walk;

pub use backtrack::{Flow, Goal, Halt, Search};
pub use cache::Answers;
pub use census::{Census, Enrolment, Root};
pub use enumerate::SortKeys;
pub use memory::{Memory, Mode};
pub use neighbours::Neighbours;
pub use resume::Bookmark;
pub use seeds::{Seed, Seeds, rarest};
