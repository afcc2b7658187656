//! Finding one match after another as the graph changes.

use std::ops::ControlFlow::{Break, Continue};

use fastrand::Rng;

use super::memory::Memory;
use super::query::Query;
use super::rooted::Rooted;
use super::tracker::Tracker;
use super::walk::Halt;
use crate::engine::Monitor;
use crate::graph::{Change, Graph, Matching};

pub enum Found {
    Match,
    Nothing,
    Stopped,
}

/// The matcher of one rule in one graph: rooted for as long as that is cheap, and tracking from then on.
pub enum Finder {
    Rooted(Box<Rooted>),
    Tracking(Box<Tracker>),
}

impl Finder {
    #[inline(never)]
    pub fn new(query: &Query, graph: &Graph, is_random: bool) -> Finder {
        match (!is_random).then(|| Rooted::new(query, graph)).flatten() {
            Some(rooted) => Finder::Rooted(Box::new(rooted)),
            None => Finder::Tracking(Box::new(Tracker::new(query, graph, is_random))),
        }
    }

    /// Takes in the changes since the last call. They are read against the graph as it is now.
    #[inline]
    pub fn follow(&mut self, changes: &[Change], query: &Query, graph: &Graph) {
        match self {
            Finder::Tracking(tracker) => tracker.follow(changes, query, graph),
            Finder::Rooted(rooted) => {
                rooted.follow(changes, query, graph);
                if rooted.has_given_up {
                    *self = Finder::Tracking(Box::new(Tracker::new(query, graph, false)));
                }
            }
        }
    }

    /// Looks for a match, which is left in `matching`. Also returns how many candidates it tried.
    #[inline]
    pub fn find(
        &mut self,
        query: &Query,
        graph: &Graph,
        monitor: &Monitor,
        rng: Option<&mut Rng>,
        matching: &mut Matching,
    ) -> (Found, u64) {
        let tries = self.memory().tries;
        let flow = match self {
            Finder::Rooted(rooted) => rooted.search(query, graph, monitor),
            Finder::Tracking(tracker) => tracker.find(query, graph, monitor, rng),
        };
        let found = match flow {
            Break(Halt::Found) => {
                self.memory().write_matching(query, matching);
                Found::Match
            }
            Break(Halt::Stopped) => Found::Stopped,
            Break(Halt::Starved) | Continue(()) => Found::Nothing,
        };
        (found, self.memory().tries - tries)
    }

    #[inline]
    fn memory(&self) -> &Memory {
        match self {
            Finder::Rooted(rooted) => &rooted.memory,
            Finder::Tracking(tracker) => &tracker.memory,
        }
    }
}
