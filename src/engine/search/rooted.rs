//! Searching afresh from a few rare items, which beats remembering for rules that follow a token
//! about: the head of a machine, a cursor, the last leaf of a path.

use std::cmp::Reverse;

use super::FEW;
use super::memory::{Memory, Mode};
use super::query::Query;
use super::seeds::{Seed, Seeds};
use super::walk::{Flow, Walk};
use crate::engine::Monitor;
use crate::engine::value::RoleId;
use crate::graph::{Change, Graph};

/// A search that tries more candidates than this is not cheap enough to repeat.
const BUDGET: u64 = 4 * FEW as u64;

/// The matcher of a rule that has a root in each part: a role that only a few items fit.
/// Of each change it checks the roots alone.
pub struct Rooted {
    /// Its live seeds are the items that fit each root: one list for each part, and a last one for L
    /// if that is all of a piece.
    pub memory: Memory,
    roots: Vec<RoleId>,
    /// Set for good once a root has many items or a search is costly.
    pub has_given_up: bool,
}

impl Rooted {
    pub fn new(query: &Query, graph: &Graph) -> Option<Rooted> {
        let whole = Some(&query.lhs).filter(|_| !query.parts.iter().any(|part| part.is_in_lhs));
        let mut memory = Memory::new(query, Mode::Rooted);
        let mut roots = Vec::new();
        for goal in query.parts.iter().map(|part| &part.goal).chain(whole) {
            let fitting = |&id: &RoleId| {
                let role = &query.roles[id];
                let items = role.items(graph).filter(|&item| role.fits(graph, item));
                (
                    id,
                    items
                        .take(FEW as usize + 1)
                        .map(|item| Seed::new(id, item))
                        .collect::<Vec<_>>(),
                )
            };
            let choosy = goal.roles.iter().filter(|&&role| query.roles[role].is_choosy());
            let rank = |(role, seeds): &(RoleId, Vec<Seed>)| {
                (seeds.len().max(1), Reverse(query.roles[*role].choosiness()))
            };
            let (role, seeds) = choosy
                .map(fitting)
                .min_by_key(rank)
                .filter(|(_, seeds)| seeds.len() <= FEW as usize)?;
            roots.push(role);
            memory.live.push(Seeds::of(seeds));
        }
        Some(Rooted { memory, roots, has_given_up: false })
    }

    #[inline]
    pub fn follow(&mut self, changes: &[Change], query: &Query, graph: &Graph) {
        if !self.memory.indexes.0.is_empty() {
            changes.iter().for_each(|&change| self.memory.indexes.follow(change, query, graph));
        }
        for (&root, Seeds { queue, .. }) in self.roots.iter().zip(&mut self.memory.live) {
            let role = &query.roles[root];
            let mut review = |id: u32| {
                let fits = role.fits(graph, id) && role.is_live(graph, id);
                match queue.iter().position(|seed| seed.id == id) {
                    None if fits && queue.len() == FEW as usize => self.has_given_up = true,
                    None if fits => queue.push_back(Seed::new(root, id)),
                    Some(position) if !fits => drop(queue.remove(position)),
                    _ => {}
                }
            };
            for &change in changes {
                match change {
                    Change::Node(node) if !role.is_edge() => review(node.0),
                    Change::EdgeCame(edge, _) | Change::EdgeLeft(edge, _) if role.is_edge() => {
                        review(edge.0)
                    }
                    Change::EdgeCame(_, ends) | Change::EdgeLeft(_, ends)
                        if role.fit_reads_degree =>
                    {
                        ends.into_iter().for_each(|end| review(end.0));
                    }
                    _ => {}
                }
            }
        }
    }

    #[inline]
    pub fn search(&mut self, query: &Query, graph: &Graph, monitor: &Monitor) -> Flow {
        let is_in_lhs = |&list: &usize| self.roots[list] < query.lhs.roles.len();
        let count = |list: usize| self.memory.live[list].queue.len();
        let first = (0..self.roots.len()).filter(is_in_lhs).min_by_key(|&list| count(list));
        let Some(first) = first.filter(|&first| count(first) > 0) else {
            return Flow::Continue(());
        };
        let (seeds, tries) = (0..count(first), self.memory.tries);
        let mut walk =
            Walk { query, graph, monitor, memory: &mut self.memory, rng: None, visitor: None };
        let flow = seeds
            .into_iter()
            .try_for_each(|index| walk.grow(&query.lhs, walk.memory.live[first].queue[index]));
        self.has_given_up = self.memory.tries - tries > BUDGET;
        flow
    }
}
