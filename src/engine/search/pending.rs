//! The seeds that a tracker has yet to search from.

use std::collections::VecDeque;
use std::ops::Range;

use fastrand::Rng;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::FEW;
use super::query::Query;
use super::seeds::{Seed, Seeds, rarest};
use crate::engine::value::RoleId;
use crate::graph::{Graph, NodeId};

/// The seeds, in the order that they are tried. First come, first served keeps runs such as
/// shortest paths polynomial.
pub struct Pending {
    /// The seed that gave the last match, and may give more.
    current: Option<Seed>,
    /// The first pass over the host: a role, and the ids still to go.
    sweep: (RoleId, Range<u32>),
    pub seeds: Seeds,
    /// Pairs of nodes that lost an edge which an `unless` forbids between them.
    pub pairs: IndexSet<(RoleId, [NodeId; 2]), FxBuildHasher>,
    /// Seeds that were costly to search from. They wait, since a cheap one often finds the same match.
    costly: VecDeque<Seed>,
}

impl Pending {
    /// Seeds that cover every match. A random run starts from every role, to give all an even chance.
    pub fn new(query: &Query, graph: &Graph, is_random: bool) -> Pending {
        let mut seeds = Seeds::new(query);
        let mut sweep = (0, 0..0);
        if is_random {
            query.lhs.roles.iter().for_each(|&role| seeds.push_all(role, query, graph));
        } else if let Some(role) = rarest(&query.lhs.roles, query, graph) {
            sweep = (role, 0..query.roles[role].population(graph).1 as u32);
        }
        Pending { current: None, sweep, seeds, pairs: IndexSet::default(), costly: VecDeque::new() }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.current.is_none()
            && self.seeds.queue.is_empty()
            && self.sweep.1.is_empty()
            && self.pairs.is_empty()
            && self.costly.is_empty()
    }

    #[inline]
    pub fn push(&mut self, seed: Seed) {
        if seed.role() != self.sweep.0 || !self.sweep.1.contains(&seed.id) {
            self.seeds.push(seed);
        }
    }

    pub fn push_pair(
        &mut self,
        bridge: RoleId,
        roles: [RoleId; 2],
        ends: [NodeId; 2],
        graph: &Graph,
    ) {
        // Pairs of ids outnumber the graph, so past its size one end stands in for the pair.
        if roles[0] == roles[1] || self.pairs.len() as u64 > graph.size() {
            return self.push(Seed::new(roles[0], ends[0].0));
        }
        self.pairs.insert((bridge, ends));
    }

    /// Takes the next seed off its queue; it stays a member until it is forgotten.
    #[inline]
    pub fn next(&mut self, query: &Query, graph: &Graph, rng: Option<&mut Rng>) -> Option<Seed> {
        if let Some(rng) = rng {
            // A random run has just the one queue, so that every seed has its chance.
            for (bridge, ends) in self.pairs.drain(..) {
                self.seeds.push(Seed::new(query.roles[bridge].ends?[0], ends[0].0));
            }
            let length = self.seeds.queue.len() as u64;
            return self.seeds.queue.swap_remove_back(rng.u64(..length.max(1)) as usize);
        }
        let costly =
            |this: &mut Self| if this.pairs.is_empty() { this.costly.pop_front() } else { None };
        self.current
            .take()
            .or_else(|| self.sweep_on(query, graph))
            .or_else(|| self.seeds.queue.pop_front())
            .or_else(|| costly(self))
    }

    #[inline]
    fn sweep_on(&mut self, query: &Query, graph: &Graph) -> Option<Seed> {
        let (role, ids) = &mut self.sweep;
        while !Range::is_empty(ids) {
            let id = query.roles[*role].next_item(graph, ids.start).filter(|id| ids.contains(id));
            ids.start = id.map_or(ids.end, |id| id + 1);
            let seed = Seed::new(*role, id?);
            if query.could_play(*role, graph, seed.id) && self.seeds.claim(seed) {
                return Some(seed);
            }
        }
        None
    }

    /// Puts back a seed that may have more matches.
    #[inline]
    pub fn keep(&mut self, seed: Seed, tries: u64, is_random: bool) {
        if is_random {
            self.seeds.queue.push_back(seed);
        } else if tries > 8 * u64::from(FEW) {
            self.costly.push_back(seed);
        } else {
            self.current = Some(seed);
        }
    }
}
