//! The nodes that walks reach from one node, found only as far as they are asked for.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::engine::expr::Host;
use crate::engine::pattern::{Domain, Matcher};
use crate::graph::{Change, EdgeId, Item, NodeId, Side, Sort};

/// How many closures are kept; the one that was used longest ago makes way.
const KEPT: usize = 16;

/// A path, the side of it that a walk starts from, and the node there.
pub type Origin = (usize, Side, NodeId);

/// A breadth-first search that can be taken up again.
#[derive(Default)]
pub struct Closure {
    /// `None` once it is out of date.
    pub origin: Option<Origin>,
    /// The nodes at the ends of walks of one edge or more, each with the last edge of one.
    pub reached: IndexMap<NodeId, EdgeId, FxBuildHasher>,
    /// How many nodes have had their edges followed: the start, and then those reached.
    expanded: usize,
    /// Where among them a match was last found.
    pub cursor: usize,
    /// How many searches are going through it.
    pub users: u32,
    last_used: u64,
}

#[derive(Default)]
pub struct Closures {
    pub all: Vec<Closure>,
    clock: u64,
}

impl Closures {
    pub fn find(&self, origin: Origin) -> Option<usize> {
        self.all.iter().position(|closure| closure.origin == Some(origin))
    }

    pub fn find_or_start(&mut self, origin: Origin) -> usize {
        let position = self.find(origin).unwrap_or_else(|| {
            let free = (0..self.all.len()).filter(|&at| self.all[at].users == 0);
            let oldest =
                free.min_by_key(|&at| self.all[at].last_used).filter(|_| self.all.len() >= KEPT);
            let position = oldest.unwrap_or_else(|| {
                self.all.push(Closure::default());
                self.all.len() - 1
            });
            let closure = &mut self.all[position];
            closure.reached.clear();
            closure.reached.shrink_to(256);
            (closure.origin, closure.expanded, closure.cursor) = (Some(origin), 0, 0);
            position
        });
        self.clock += 1;
        self.all[position].last_used = self.clock;
        position
    }

    pub fn follow(&mut self, changes: &[Change], matcher: &Matcher, host: &Host) {
        for closure in &mut self.all {
            changes.iter().for_each(|&change| closure.follow(change, matcher, host));
        }
    }
}

/// The sides of a node on which a walk from this side of a path goes on.
fn sides(domain: &Domain, side: Side) -> impl Iterator<Item = Side> + use<> {
    [side, side.opposite()].into_iter().take(1 + usize::from(domain.is_undirected))
}

impl Closure {
    /// The node whose edges are to be followed next, unless it is complete.
    pub fn frontier(&self) -> Option<NodeId> {
        match self.expanded.checked_sub(1) {
            None => self.origin.map(|(.., start)| start),
            Some(index) => self.reached.get_index(index).map(|(&node, _)| node),
        }
    }

    /// How many edges the next advance will look at.
    pub fn next_cost(&self, matcher: &Matcher, host: &Host) -> Option<u64> {
        let ((path, side, _), node) = self.origin.zip(self.frontier())?;
        let sides = sides(&matcher.domains[matcher.paths[path].reg], side);
        Some(sides.map(|side| u64::from(host.graph.degree(node, side))).sum())
    }

    pub fn advance(&mut self, matcher: &Matcher, host: &Host) {
        let Some(((path, side, _), node)) = self.origin.zip(self.frontier()) else { return };
        let domain = &matcher.domains[matcher.paths[path].reg];
        for side in sides(domain, side) {
            for edge in host.graph.incident(node, side).filter(|&edge| domain.fits_edge(host, edge))
            {
                self.reached.entry(host.graph.ends(edge)[side.opposite() as usize]).or_insert(edge);
            }
        }
        self.expanded += 1;
    }

    fn follow(&mut self, change: Change, matcher: &Matcher, host: &Host) {
        let Some((path, side, start)) = self.origin else { return };
        let domain = &matcher.domains[matcher.paths[path].reg];
        let (edge, ends, may_be_lost) = match change {
            Change::EdgeLeft(edge, ends) => (edge, ends, true),
            Change::EdgeCame(edge, _) => (edge, host.graph.ends(edge), false),
            Change::Item(Item { sort: Sort::Edge, id }, aspects)
                if aspects.meets(domain.tested) =>
            {
                (EdgeId(id), host.graph.ends(EdgeId(id)), !domain.holds(host, id))
            }
            Change::Item(..) => return,
        };
        for (near, far) in
            sides(domain, side).map(|side| (ends[side as usize], ends[side.opposite() as usize]))
        {
            let is_expanded = || {
                (near == start && self.expanded > 0)
                    || self
                        .reached
                        .get_index_of(&near)
                        .is_some_and(|index| index + 1 < self.expanded)
            };
            if may_be_lost && self.reached.get(&far) == Some(&edge) {
                (self.origin, self.last_used) = (None, 0);
            } else if !may_be_lost && is_expanded() && domain.holds(host, edge.0) {
                self.reached.entry(far).or_insert(edge);
            }
        }
    }
}
