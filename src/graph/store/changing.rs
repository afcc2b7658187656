//! Changing a graph in place.

use std::collections::TryReserveError;

use super::Graph;
use crate::graph::attributes::SharedAttributes;
use crate::graph::growth::reserve;
use crate::graph::id::{EdgeId, Item, NodeId, Side, Sort};
use crate::graph::label::Label;
use crate::graph::name::{FreshNames, Name};
use crate::graph::record::{EdgeRecord, NodeRecord};

impl Graph {
    /// A name that no node has or has had.
    #[inline]
    pub fn fresh_name(&mut self) -> Name {
        self.fresh.next()
    }

    /// Lets the names of deleted nodes be fresh again, as they are once a graph is written and read.
    pub fn forget_old_names(&mut self) {
        let mut fresh = FreshNames::default();
        self.nodes().for_each(|node| fresh.avoid(&self.name(node)));
        self.fresh = fresh;
    }

    /// Adds a node. The caller keeps names distinct, as [`crate::graph::GraphBuilder`] does.
    #[inline(always)]
    pub fn add_node(&mut self, name: Name, label: Label) -> NodeId {
        self.fresh.avoid(&name);
        let node = NodeId(self.node_slots.take());
        match self.nodes.get_mut(node.index()) {
            Some(record) => record.label = label,
            None => {
                self.nodes.push(NodeRecord { label, first: Default::default(), degree: [0; 2] })
            }
        }
        self.names.set(node.index(), name);
        node
    }

    #[inline]
    pub fn add_edge(&mut self, source: NodeId, target: NodeId, label: Label) -> EdgeId {
        let id = self.add_unlinked_edge([source, target], label);
        self.link(id, Side::Out);
        self.link(id, Side::In);
        id
    }

    /// Adds an edge that its ends do not yet know of.
    #[inline(always)]
    pub(in crate::graph) fn add_unlinked_edge(
        &mut self,
        ends: [NodeId; 2],
        label: Label,
    ) -> EdgeId {
        debug_assert!(self.has_node(ends[0]) && self.has_node(ends[1]));
        let id = EdgeId(self.edge_slots.take());
        self.loops += u32::from(ends[0] == ends[1]);
        match self.edges.get_mut(id.index()) {
            Some(edge) => (edge.label, edge.ends) = (label, ends),
            None => self.edges.push(EdgeRecord { label, ends, next: [id; 2], previous: [id; 2] }),
        }
        id
    }

    /// Links such edges. What that will read is fetched first, since the processor can wait for many
    /// independent reads at once, and in a large graph the waiting is nearly all of the work.
    pub(in crate::graph) fn link_all(&mut self, edges: &[EdgeId]) {
        let first = |&edge: &EdgeId, side: usize| {
            self.nodes[self.edges[edge.index()].ends[side].index()].first[side]
        };
        let last =
            |edge: &EdgeId, side: usize| self.edges[first(edge, side).index()].previous[side];
        std::hint::black_box(
            edges.iter().fold(0, |all, edge| all ^ first(edge, 0).0 ^ first(edge, 1).0),
        );
        std::hint::black_box(
            edges.iter().fold(0, |all, edge| all ^ last(edge, 0).0 ^ last(edge, 1).0),
        );
        for &edge in edges {
            self.link(edge, Side::Out);
            self.link(edge, Side::In);
        }
    }

    /// Removes a node that has no edges left.
    #[inline]
    pub fn remove_node(&mut self, node: NodeId) {
        debug_assert_eq!(self.nodes[node.index()].degree, [0, 0]);
        self.node_slots.release(node.0);
        self.nodes[node.index()].label = Label::None;
        self.tables[0].clear(node.0);
    }

    #[inline]
    pub fn remove_edge(&mut self, edge: EdgeId) {
        self.unlink(edge, Side::Out);
        self.unlink(edge, Side::In);
        self.edge_slots.release(edge.0);
        self.rewirings += 1;
        let EdgeRecord { label, ends, .. } = &mut self.edges[edge.index()];
        self.loops -= u32::from(ends[0] == ends[1]);
        *label = Label::None;
        self.tables[1].clear(edge.0);
    }

    /// The same as removing an edge and adding one with its id and its label, but quicker.
    #[inline(always)]
    pub fn renew_edge(&mut self, edge: EdgeId, ends: [NodeId; 2]) {
        let EdgeRecord { ends: old, next, .. } = *self.edge(edge);
        self.loops = self.loops + u32::from(ends[0] == ends[1]) - u32::from(old[0] == old[1]);
        self.tables[1].clear(edge.0);
        // An edge that is already the newest at an end is where it would be put.
        let stays_out = old[0] == ends[0] && self.node(old[0]).first[0] == next[0];
        let stays_in = old[1] == ends[1] && self.node(old[1]).first[1] == next[1];
        if !stays_out {
            self.relink(edge, Side::Out, ends[0]);
        }
        if !stays_in {
            self.relink(edge, Side::In, ends[1]);
        }
    }

    /// Gives an edge other ends.
    #[inline]
    pub fn move_edge(&mut self, edge: EdgeId, ends: [NodeId; 2]) {
        let [source, target] = self.ends(edge);
        self.loops = self.loops + u32::from(ends[0] == ends[1]) - u32::from(source == target);
        for side in Side::BOTH {
            if self.ends(edge)[side as usize] != ends[side as usize] {
                self.relink(edge, side, ends[side as usize]);
            }
        }
    }

    pub fn set_name(&mut self, node: NodeId, name: Name) {
        self.fresh.avoid(&name);
        self.names.set(node.index(), name);
    }

    #[inline(always)]
    pub fn set_node_label(&mut self, node: NodeId, label: Label) {
        self.nodes[node.index()].label = label;
    }

    #[inline(always)]
    pub fn set_edge_label(&mut self, edge: EdgeId, label: Label) {
        self.edges[edge.index()].label = label;
    }

    #[inline(always)]
    pub fn set_label(&mut self, item: Item, label: Label) {
        match item.sort {
            Sort::Node => self.set_node_label(NodeId(item.id), label),
            Sort::Edge => self.set_edge_label(EdgeId(item.id), label),
        }
    }

    /// Replaces all of an item's attributes.
    pub fn set_attributes(&mut self, item: impl Into<Item>, attributes: SharedAttributes) {
        let Item { sort, id } = item.into();
        self.tables[sort as usize].set(id, attributes);
    }

    /// Sets one attribute, or removes it if the label is `()`.
    #[inline]
    pub fn set_attribute(&mut self, item: impl Into<Item>, key: &str, label: Label) {
        let Item { sort, id } = item.into();
        self.tables[sort as usize].write(id, key, label);
    }

    /// Gives an edge the attributes of another.
    pub fn copy_attributes(&mut self, from: EdgeId, to: EdgeId) {
        self.tables[Sort::Edge as usize].copy(from.0, to.0);
    }

    /// Makes a key as cheap to use as a label, and returns its column. No value changes.
    pub fn open_column(&mut self, sort: Sort, key: &str) -> usize {
        self.tables[sort as usize].open(key)
    }

    #[inline(always)]
    pub fn set_cell(&mut self, item: Item, column: usize, label: Label) {
        self.tables[item.sort as usize].set_cell(column, item.id, label);
    }

    /// A column, long enough to have this item.
    #[inline(always)]
    pub fn cells_up_to(&mut self, item: Item, column: usize) -> &mut [Label] {
        self.tables[item.sort as usize].cells_up_to(column, item.id)
    }

    /// Makes room for this many more items, or says that the memory is not there.
    #[inline(always)]
    pub fn try_reserve(&mut self, nodes: usize, edges: usize) -> Result<(), TryReserveError> {
        let fits = self.node_count() + nodes <= self.nodes.capacity()
            && self.edge_count() + edges <= self.edges.capacity();
        if fits { Ok(()) } else { self.grow(nodes, edges) }
    }

    #[cold]
    fn grow(&mut self, nodes: usize, edges: usize) -> Result<(), TryReserveError> {
        let nodes = (self.node_count() + nodes).saturating_sub(self.nodes.len());
        let edges = (self.edge_count() + edges).saturating_sub(self.edges.len());
        reserve(&mut self.nodes, nodes)?;
        self.names.reserve(nodes)?;
        reserve(&mut self.edges, edges)
    }

    /// Brings a removed node back under its old id.
    pub(in crate::graph) fn revive_node(&mut self, node: NodeId) {
        self.node_slots.revive(node.0);
    }

    /// Brings a removed edge back under its old id.
    pub(in crate::graph) fn revive_edge(&mut self, edge: EdgeId, ends: [NodeId; 2]) {
        self.edge_slots.revive(edge.0);
        self.loops += u32::from(ends[0] == ends[1]);
        self.edges[edge.index()].ends = ends;
        self.link(edge, Side::Out);
        self.link(edge, Side::In);
    }

    #[inline(always)]
    fn relink(&mut self, edge: EdgeId, side: Side, end: NodeId) {
        self.unlink(edge, side);
        self.edges[edge.index()].ends[side as usize] = end;
        self.link(edge, side);
    }

    #[inline(always)]
    fn link(&mut self, edge: EdgeId, side: Side) {
        let side = side as usize;
        let node = &mut self.nodes[self.edges[edge.index()].ends[side].index()];
        node.degree[side] += 1;
        self.rewirings += 1;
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

    #[inline(always)]
    fn unlink(&mut self, edge: EdgeId, side: Side) {
        let side = side as usize;
        let EdgeRecord { ends, next, previous, .. } = self.edges[edge.index()];
        let node = &mut self.nodes[ends[side].index()];
        node.degree[side] -= 1;
        if node.degree[side] == 0 {
            return;
        }
        if node.first[side] == edge {
            node.first[side] = next[side];
        }
        self.edges[previous[side].index()].next[side] = next[side];
        self.edges[next[side].index()].previous[side] = previous[side];
    }
}
