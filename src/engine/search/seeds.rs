//! Lists of the places from which a match may yet be found.

use std::collections::VecDeque;

use super::query::Query;
use crate::engine::value::RoleId;
use crate::graph::{Bits, Graph};

/// A host item in a role.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Seed {
    pub role: u32,
    pub id: u32,
}

impl Seed {
    #[inline]
    pub fn new(role: RoleId, id: u32) -> Seed {
        Seed { role: role as u32, id }
    }

    #[inline]
    pub fn role(self) -> RoleId {
        self.role as usize
    }
}

/// A queue of seeds, each at most once, which bounds it by the size of the graph.
#[derive(Default)]
pub struct Seeds {
    pub queue: VecDeque<Seed>,
    /// By role; it also covers seeds that are off the queue while they are being tried.
    members: Vec<Bits>,
}

impl Seeds {
    pub fn new(query: &Query) -> Seeds {
        Seeds { queue: VecDeque::new(), members: vec![Bits::default(); query.roles.len()] }
    }

    /// A plain list, whose owner changes `queue` directly.
    pub fn of(seeds: Vec<Seed>) -> Seeds {
        Seeds { queue: seeds.into(), members: Vec::new() }
    }

    /// Makes a seed a member without queueing it, and says whether it was new.
    #[inline]
    pub fn claim(&mut self, seed: Seed) -> bool {
        self.members[seed.role()].insert(seed.id)
    }

    #[inline]
    pub fn push(&mut self, seed: Seed) {
        if self.claim(seed) {
            self.queue.push_back(seed);
        }
    }

    /// Lets a seed that was taken off the queue be pushed again.
    #[inline]
    pub fn forget(&mut self, seed: Seed) {
        self.members[seed.role()].remove(seed.id);
    }

    /// Pushes every item that could play a role.
    pub fn push_all(&mut self, role: RoleId, query: &Query, graph: &Graph) {
        for id in query.roles[role].items(graph).filter(|&id| query.could_play(role, graph, id)) {
            self.push(Seed::new(role, id));
        }
    }
}

/// The role that the fewest host items could play, by a sample of the host.
pub fn rarest(roles: &[RoleId], query: &Query, graph: &Graph) -> Option<RoleId> {
    const SAMPLES: usize = 128;
    let estimate = |&id: &RoleId| {
        let role = &query.roles[id];
        let (count, bound) = role.population(graph);
        let samples = bound.min(SAMPLES);
        // The offset keeps the sample from falling in step with a regular host.
        let spread = (0..samples).map(|sample| (sample * bound + sample * 7919 % bound) / samples);
        let items = spread.filter_map(|from| role.next_item(graph, from as u32));
        let hits = items.filter(|&item| query.could_play(id, graph, item)).count();
        ((2 * hits + 1) * count / samples.max(1), std::cmp::Reverse(role.choosiness()))
    };
    roles.iter().copied().min_by_key(estimate)
}
