//! The host graph.

mod changing;

use super::header::{DIRECTED, Header};
use super::id::{EdgeId, Item, NodeId, Side, Sort};
use super::label::Label;
use super::name::{FreshNames, Name};
use super::names::Names;
use super::record::{EdgeRecord, NodeRecord};
use super::slots::Slots;
use super::table::{AttributeTable, ItemAttributes};

/// A labelled directed multigraph that is changed in place.
///
/// The edges on each side of a node form a circular, doubly linked list threaded through the edges
/// themselves. So adding, removing and moving an edge are O(1) at any degree and allocate nothing,
/// and a node costs the same whether it has no edges or a million.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    nodes: Vec<NodeRecord>,
    names: Names,
    edges: Vec<EdgeRecord>,
    node_slots: Slots,
    edge_slots: Slots,
    /// By [`Sort`].
    tables: [AttributeTable; 2],
    /// How many edges are loops.
    loops: u32,
    rewirings: u64,
    pub(super) fresh: FreshNames,
    pub header: Header,
}

impl Graph {
    #[inline]
    pub fn node_count(&self) -> usize {
        self.node_slots.count as usize
    }

    #[inline]
    pub fn edge_count(&self) -> usize {
        self.edge_slots.count as usize
    }

    /// Nodes plus edges.
    #[inline]
    pub fn size(&self) -> u64 {
        u64::from(self.node_slots.count) + u64::from(self.edge_slots.count)
    }

    /// A generous guess at the memory that a copy takes, with a few attributes on each item.
    pub fn bytes_to_copy(&self) -> usize {
        (self.size() as usize).saturating_mul(4 * size_of::<EdgeRecord>())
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

    #[inline]
    pub fn has_node(&self, node: NodeId) -> bool {
        self.node_slots.live.contains(node.0)
    }

    #[inline]
    pub fn has_edge(&self, edge: EdgeId) -> bool {
        self.edge_slots.live.contains(edge.0)
    }

    #[inline]
    pub fn name(&self, node: NodeId) -> Name {
        self.names.get(node.index())
    }

    #[inline]
    pub fn is_named(&self, node: NodeId, name: &Name) -> bool {
        self.names.is(node.index(), name)
    }

    #[inline(always)]
    pub fn node(&self, node: NodeId) -> &NodeRecord {
        &self.nodes[node.index()]
    }

    #[inline(always)]
    pub fn edge(&self, edge: EdgeId) -> &EdgeRecord {
        &self.edges[edge.index()]
    }

    /// The node with this name, by a linear search.
    pub fn find(&self, name: &Name) -> Option<NodeId> {
        self.nodes().find(|&node| self.is_named(node, name))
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

    #[inline]
    pub fn has_loops(&self) -> bool {
        self.loops > 0
    }

    /// A count that goes up whenever an edge comes, goes or gets another end.
    pub fn rewirings(&self) -> u64 {
        self.rewirings
    }

    /// Whether any node or edge has ever had attributes.
    #[inline]
    pub fn has_attributes(&self) -> bool {
        !self.tables.iter().all(AttributeTable::is_unused)
    }

    /// Whether any item of a sort may have values as a file gave them. All others are plain labels.
    pub fn has_rows(&self, sort: Sort) -> bool {
        self.tables[sort as usize].has_rows()
    }

    #[inline]
    pub fn attributes(&self, item: impl Into<Item>) -> ItemAttributes<'_> {
        let Item { sort, id } = item.into();
        self.tables[sort as usize].of(id)
    }

    /// Whether the graph's file gives an edge a direction. Rules see one either way.
    pub fn is_directed(&self, edge: EdgeId) -> bool {
        match self.attributes(edge).label(DIRECTED) {
            Label::Symbol(word) if word.as_bytes() == b"true" => true,
            Label::Symbol(word) if word.as_bytes() == b"false" => false,
            _ => !self.header.undirected,
        }
    }

    /// The column for a key, if it has been opened.
    pub fn column(&self, sort: Sort, key: &str) -> Option<usize> {
        self.tables[sort as usize].find(key)
    }

    pub fn column_key(&self, sort: Sort, column: usize) -> &str {
        self.tables[sort as usize].key(column)
    }

    /// The values in a column, by id.
    #[inline]
    pub fn cells(&self, sort: Sort, column: usize) -> &[Label] {
        self.tables[sort as usize].cells(column)
    }

    /// What the column for a key would hold, if it were opened.
    pub fn unopened_cells(&self, sort: Sort, key: &str) -> Vec<Label> {
        self.tables[sort as usize].gather(key)
    }

    #[inline]
    pub fn has(&self, item: Item) -> bool {
        match item.sort {
            Sort::Node => self.has_node(NodeId(item.id)),
            Sort::Edge => self.has_edge(EdgeId(item.id)),
        }
    }

    #[inline]
    pub fn label(&self, item: Item) -> &Label {
        match item.sort {
            Sort::Node => self.node_label(NodeId(item.id)),
            Sort::Edge => self.edge_label(EdgeId(item.id)),
        }
    }

    /// How many items of a sort it has.
    pub fn count(&self, sort: Sort) -> usize {
        [self.node_count(), self.edge_count()][sort as usize]
    }

    /// [`Graph::node_bound`] or [`Graph::edge_bound`].
    pub fn bound(&self, sort: Sort) -> usize {
        [self.node_bound(), self.edge_bound()][sort as usize]
    }

    /// The least id in use that is at least `from`.
    #[inline]
    pub fn next_id(&self, sort: Sort, from: u32) -> Option<u32> {
        match sort {
            Sort::Node => self.node_slots.live.next_from(from),
            Sort::Edge => self.edge_slots.live.next_from(from),
        }
    }

    /// The ids in use, from one on.
    pub fn ids(&self, sort: Sort, from: u32) -> impl Iterator<Item = u32> + Clone + '_ {
        [&self.node_slots, &self.edge_slots][sort as usize].live.iter_from(from)
    }
}
