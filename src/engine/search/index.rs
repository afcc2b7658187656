//! Indexes that keep a search from scanning hubs or the whole host. Each is built when a search first
//! needs it, and from then on follows the changes to the graph.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::FEW;
use super::ladder::{Ladder, Rank};
use super::query::Query;
use super::rings::Rings;
use crate::engine::value::{Env, Faults, RoleId};
use crate::graph::{Bits, Change, EdgeId, Graph, Label, NodeId, Side};
use crate::rule::BinaryOp;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// For each hub, the edges on one side that suit an edge role and its far end.
    Around(RoleId, Side),
    /// For each pair of a hub and a target, the edges between them that fit an edge role.
    Between(RoleId),
    /// The items for one of [`Query::lookups`], by key.
    Lookup(usize),
}

pub struct Index {
    kind: Kind,
    pub rings: Rings,
    /// Takes the place of `rings` for a lookup by `<` or the like.
    pub ladder: Ladder,
    /// The hubs whose edges are listed.
    hubs: Bits,
    /// The far ends whose edges are left out. Never hubs, whose every change would cost their degree.
    unsuited: Bits,
}

#[derive(Default)]
pub struct Indexes(pub Vec<Index>);

pub fn pair_key([source, target]: [NodeId; 2]) -> u64 {
    u64::from(source.0) << 32 | u64::from(target.0)
}

/// Equal for labels that are equal by `==`, which does not tell `1` from `1.0`.
pub fn label_key(label: &Label) -> u64 {
    match label {
        Label::Int(number) => *number as u64,
        Label::Decimal(number) if number.value().fract() == 0.0 => number.value() as i64 as u64,
        _ => FxBuildHasher.hash_one(label),
    }
}

impl Indexes {
    #[inline]
    pub fn find(&self, kind: Kind) -> Option<usize> {
        self.0.iter().position(|index| index.kind == kind)
    }

    fn find_or_add(&mut self, kind: Kind) -> usize {
        self.find(kind).unwrap_or_else(|| {
            self.0.push(Index {
                kind,
                rings: Rings::default(),
                ladder: Ladder::default(),
                hubs: Bits::default(),
                unsuited: Bits::default(),
            });
            self.0.len() - 1
        })
    }

    /// The position of an `Around` or `Between` index that lists this hub's edges.
    #[inline]
    pub fn of_hub(&mut self, kind: Kind, hub: NodeId, query: &Query, graph: &Graph) -> usize {
        let position = self.find_or_add(kind);
        let index = &mut self.0[position];
        if index.hubs.insert(hub.0) {
            let side = if let Kind::Around(_, side) = kind { side } else { Side::Out };
            for edge in graph.incident(hub, side) {
                index.node_changed(graph.ends(edge)[side.opposite() as usize], true, query, graph);
                index.place_edge(edge, query, graph);
            }
        }
        position
    }

    /// Builds the index for a lookup, and returns its position.
    pub fn add_lookup(&mut self, lookup: usize, query: &Query, graph: &Graph) -> usize {
        let position = self.find_or_add(Kind::Lookup(lookup));
        for id in query.roles[query.lookups[lookup].role].items(graph) {
            self.0[position].place_item(lookup, id, query, graph);
        }
        position
    }

    #[inline]
    pub fn follow(&mut self, change: Change, query: &Query, graph: &Graph) {
        for index in &mut self.0 {
            match change {
                Change::Node(node) => index.node_changed(node, true, query, graph),
                Change::EdgeCame(edge, ends) | Change::EdgeLeft(edge, ends) => {
                    ends.into_iter().for_each(|end| index.node_changed(end, false, query, graph));
                    index.place_edge(edge, query, graph);
                }
            }
        }
    }
}

impl Index {
    /// `in_itself` is false if only the node's degree changed.
    fn node_changed(&mut self, node: NodeId, in_itself: bool, query: &Query, graph: &Graph) {
        match self.kind {
            Kind::Around(role, side) => {
                let far_side = side.opposite();
                let far =
                    &query.roles[query.roles[role].ends.unwrap_or_default()[far_side as usize]];
                let is_unsuited =
                    graph.degree(node, far_side) <= FEW && !far.suits_node(graph, node);
                if self.unsuited.set(node.0, is_unsuited) {
                    graph
                        .incident(node, far_side)
                        .for_each(|edge| self.place_edge(edge, query, graph));
                }
            }
            Kind::Lookup(lookup) => {
                let role = &query.roles[query.lookups[lookup].role];
                if !role.is_edge() && (in_itself || role.fit_reads_degree || role.shares_degree) {
                    self.place_item(lookup, node.0, query, graph);
                }
            }
            Kind::Between(_) => {}
        }
    }

    fn place_edge(&mut self, edge: EdgeId, query: &Query, graph: &Graph) {
        let ends = graph.ends(edge);
        let (role, hub, key) = match self.kind {
            Kind::Around(role, side) => {
                let (hub, far) = (ends[side as usize], ends[side.opposite() as usize]);
                (
                    role,
                    hub,
                    Some(hub.0.into()).filter(|_| far != hub && !self.unsuited.contains(far.0)),
                )
            }
            Kind::Between(role) => (role, ends[0], Some(pair_key(ends))),
            Kind::Lookup(lookup) if query.roles[query.lookups[lookup].role].is_edge() => {
                return self.place_item(lookup, edge.0, query, graph);
            }
            Kind::Lookup(_) => return,
        };
        let is_listed = |_: &u64| {
            self.hubs.contains(hub.0)
                && graph.has_edge(edge)
                && query.roles[role].fits_edge(graph, edge)
        };
        self.rings.place(edge.0, key.filter(is_listed));
    }

    fn place_item(&mut self, lookup: usize, id: u32, query: &Query, graph: &Graph) {
        let lookup = &query.lookups[lookup];
        let role = &query.roles[lookup.role];
        let fits = role.is_live(graph, id) && role.fits(graph, id);
        let Some(key) = &lookup.key else { return self.rings.place(id, fits.then_some(0)) };
        let value =
            fits.then(|| key.own.eval(Env::single(graph, &id), Faults::AreFalse).ok()).flatten();
        match key.op {
            BinaryOp::Equal => self.rings.place(id, value.map(|label| label_key(&label))),
            _ => self.ladder.place(id, value.and_then(|label| Rank::of(&label))),
        }
    }
}
