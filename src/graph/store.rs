//! The host graph.

use std::collections::TryReserveError;
use std::sync::Arc;

use super::attributes::AttributeTable;
use super::name::FreshNames;
use super::slots::Slots;
use super::{Attributes, Header, Label, Name, SharedAttributes};

/// A node of a [`Graph`]. Ids are dense, and those of deleted nodes are used again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);

/// An edge of a [`Graph`]. Ids are dense, and those of deleted edges are used again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EdgeId(pub u32);

impl NodeId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl EdgeId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One side of a node: its outgoing edges (the paper's +) or its incoming ones (−).
/// An edge is on the `Out` side of its source and the `In` side of its target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Out = 0,
    In = 1,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Out, Side::In];

    #[inline]
    pub fn opposite(self) -> Side {
        match self {
            Side::Out => Side::In,
            Side::In => Side::Out,
        }
    }
}

#[derive(Clone, Debug)]
struct Node {
    label: Label,
    first: [EdgeId; 2],
    degree: [u32; 2],
}

#[derive(Clone, Debug)]
struct Edge {
    label: Label,
    ends: [NodeId; 2],
    next: [EdgeId; 2],
    previous: [EdgeId; 2],
}

/// A labelled directed multigraph that is changed in place.
///
/// The edges on each side of a node form a circular, doubly linked list threaded through the edges
/// themselves. So adding, removing and moving an edge are O(1) at any degree and allocate nothing,
/// and a node costs the same whether it has no edges or a million.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    nodes: Vec<Node>,
    names: Vec<Name>,
    edges: Vec<Edge>,
    node_slots: Slots,
    edge_slots: Slots,
    node_attributes: AttributeTable,
    edge_attributes: AttributeTable,
    pub(super) fresh: FreshNames,
    pub header: Header,
}

impl Graph {
    pub fn node_count(&self) -> usize {
        self.node_slots.count as usize
    }

    pub fn edge_count(&self) -> usize {
        self.edge_slots.count as usize
    }

    /// Nodes plus edges.
    #[inline]
    pub fn size(&self) -> u64 {
        u64::from(self.node_slots.count) + u64::from(self.edge_slots.count)
    }

    /// One more than the highest node id ever in use: the length for a table indexed by id.
    pub fn node_bound(&self) -> usize {
        self.nodes.len()
    }

    /// One more than the highest edge id ever in use.
    pub fn edge_bound(&self) -> usize {
        self.edges.len()
    }

    pub fn nodes(&self) -> impl Iterator<Item = NodeId> + Clone + '_ {
        self.node_slots.live.iter().map(NodeId)
    }

    pub fn edges(&self) -> impl Iterator<Item = EdgeId> + Clone + '_ {
        self.edge_slots.live.iter().map(EdgeId)
    }

    /// The node with the least id that is at least `id`.
    #[inline]
    pub fn node_from(&self, id: u32) -> Option<NodeId> {
        self.node_slots.live.next_from(id).map(NodeId)
    }

    /// The edge with the least id that is at least `id`.
    #[inline]
    pub fn edge_from(&self, id: u32) -> Option<EdgeId> {
        self.edge_slots.live.next_from(id).map(EdgeId)
    }

    #[inline]
    pub fn has_node(&self, node: NodeId) -> bool {
        self.node_slots.live.contains(node.0)
    }

    #[inline]
    pub fn has_edge(&self, edge: EdgeId) -> bool {
        self.edge_slots.live.contains(edge.0)
    }

    #[inline]
    pub fn name(&self, node: NodeId) -> &Name {
        &self.names[node.index()]
    }

    /// The node with this name, by a linear search.
    pub fn find(&self, name: &Name) -> Option<NodeId> {
        self.nodes().find(|&node| self.name(node) == name)
    }

    #[inline]
    pub fn node_label(&self, node: NodeId) -> &Label {
        &self.nodes[node.index()].label
    }

    #[inline]
    pub fn edge_label(&self, edge: EdgeId) -> &Label {
        &self.edges[edge.index()].label
    }

    /// Source and target, indexed by [`Side`].
    #[inline]
    pub fn ends(&self, edge: EdgeId) -> [NodeId; 2] {
        self.edges[edge.index()].ends
    }

    #[inline]
    pub fn degree(&self, node: NodeId, side: Side) -> u32 {
        self.nodes[node.index()].degree[side as usize]
    }

    /// The edges on one side of a node, oldest first. A loop is on both sides.
    #[inline]
    pub fn incident(&self, node: NodeId, side: Side) -> impl Iterator<Item = EdgeId> + Clone + '_ {
        let node = &self.nodes[node.index()];
        let mut next = node.first[side as usize];
        (0..node.degree[side as usize]).map(move |_| {
            let edge = next;
            next = self.edges[edge.index()].next[side as usize];
            edge
        })
    }

    /// Whether any node or edge has ever had attributes.
    #[inline]
    pub fn has_attributes(&self) -> bool {
        !(self.node_attributes.is_unused() && self.edge_attributes.is_unused())
    }

    #[inline]
    pub fn node_attributes(&self, node: NodeId) -> Option<&Arc<Attributes>> {
        self.node_attributes.get(node.0)
    }

    #[inline]
    pub fn edge_attributes(&self, edge: EdgeId) -> Option<&Arc<Attributes>> {
        self.edge_attributes.get(edge.0)
    }
}

/// Changes.
impl Graph {
    /// A name that no node has or has had.
    pub fn fresh_name(&mut self) -> Name {
        self.fresh.next()
    }

    /// Adds a node. The caller keeps names distinct, as [`super::GraphBuilder`] does.
    #[inline]
    pub fn add_node(&mut self, name: Name, label: Label) -> NodeId {
        self.fresh.avoid(&name);
        let node = NodeId(self.node_slots.take());
        if node.index() == self.nodes.len() {
            self.nodes.push(Node { label, first: Default::default(), degree: [0; 2] });
            self.names.push(name);
        } else {
            self.nodes[node.index()].label = label;
            self.names[node.index()] = name;
        }
        node
    }

    #[inline]
    pub fn add_edge(&mut self, source: NodeId, target: NodeId, label: Label) -> EdgeId {
        debug_assert!(self.has_node(source) && self.has_node(target));
        let id = EdgeId(self.edge_slots.take());
        let edge = Edge { label, ends: [source, target], next: [id; 2], previous: [id; 2] };
        if id.index() == self.edges.len() {
            self.edges.push(edge);
        } else {
            self.edges[id.index()] = edge;
        }
        self.link(id, Side::Out);
        self.link(id, Side::In);
        id
    }

    /// Removes a node that has no edges left.
    #[inline]
    pub fn remove_node(&mut self, node: NodeId) {
        debug_assert_eq!(self.nodes[node.index()].degree, [0, 0]);
        self.node_slots.release(node.0);
        self.nodes[node.index()].label = Label::None;
        self.node_attributes.set(node.0, None);
    }

    #[inline]
    pub fn remove_edge(&mut self, edge: EdgeId) {
        self.unlink(edge, Side::Out);
        self.unlink(edge, Side::In);
        self.edge_slots.release(edge.0);
        self.edges[edge.index()].label = Label::None;
        self.edge_attributes.set(edge.0, None);
    }

    /// Gives an edge other ends.
    #[inline]
    pub fn move_edge(&mut self, edge: EdgeId, ends: [NodeId; 2]) {
        for side in Side::BOTH {
            if self.ends(edge)[side as usize] != ends[side as usize] {
                self.unlink(edge, side);
                self.edges[edge.index()].ends[side as usize] = ends[side as usize];
                self.link(edge, side);
            }
        }
    }

    pub fn set_name(&mut self, node: NodeId, name: Name) {
        self.fresh.avoid(&name);
        self.names[node.index()] = name;
    }

    #[inline]
    pub fn set_node_label(&mut self, node: NodeId, label: Label) {
        self.nodes[node.index()].label = label;
    }

    #[inline]
    pub fn set_edge_label(&mut self, edge: EdgeId, label: Label) {
        self.edges[edge.index()].label = label;
    }

    pub fn set_node_attributes(&mut self, node: NodeId, attributes: SharedAttributes) {
        self.node_attributes.set(node.0, attributes);
    }

    pub fn set_edge_attributes(&mut self, edge: EdgeId, attributes: SharedAttributes) {
        self.edge_attributes.set(edge.0, attributes);
    }

    /// Makes room for this many more items, or says that the memory is not there.
    #[inline]
    pub fn try_reserve(&mut self, nodes: usize, edges: usize) -> Result<(), TryReserveError> {
        let nodes = (self.node_count() + nodes).saturating_sub(self.nodes.len());
        let edges = (self.edge_count() + edges).saturating_sub(self.edges.len());
        reserve(&mut self.nodes, nodes)?;
        reserve(&mut self.names, nodes)?;
        reserve(&mut self.edges, edges)
    }

    /// Brings a removed node back under its old id.
    pub(super) fn revive_node(&mut self, node: NodeId) {
        self.node_slots.revive(node.0);
    }

    /// Brings a removed edge back under its old id.
    pub(super) fn revive_edge(&mut self, edge: EdgeId, ends: [NodeId; 2]) {
        self.edge_slots.revive(edge.0);
        self.edges[edge.index()].ends = ends;
        self.link(edge, Side::Out);
        self.link(edge, Side::In);
    }

    #[inline]
    fn link(&mut self, edge: EdgeId, side: Side) {
        let side = side as usize;
        let node = &mut self.nodes[self.edges[edge.index()].ends[side].index()];
        node.degree[side] += 1;
        let (first, last) = if node.degree[side] == 1 {
            node.first[side] = edge;
            (edge, edge)
        } else {
            let first = node.first[side];
            let last = std::mem::replace(&mut self.edges[first.index()].previous[side], edge);
            self.edges[last.index()].next[side] = edge;
            (first, last)
        };
        let linked = &mut self.edges[edge.index()];
        linked.next[side] = first;
        linked.previous[side] = last;
    }

    #[inline]
    fn unlink(&mut self, edge: EdgeId, side: Side) {
        let side = side as usize;
        let Edge { ends, next, previous, .. } = self.edges[edge.index()];
        let node = &mut self.nodes[ends[side].index()];
        node.degree[side] -= 1;
        if node.first[side] == edge {
            node.first[side] = next[side];
        }
        self.edges[previous[side].index()].next[side] = next[side];
        self.edges[next[side].index()].previous[side] = previous[side];
    }
}

/// Grows by a quarter rather than doubling, so that a memory cap is met only when nearly full.
#[inline]
fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<(), TryReserveError> {
    if items.capacity() - items.len() >= more {
        return Ok(());
    }
    items.try_reserve_exact(more.max(items.len() / 4).max(16))
}
