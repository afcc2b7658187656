//! Elementary changes, each journalled for undo and logged for the matchers.

use super::inherit::combine;
use crate::engine::outcome::StopReason;
use crate::graph::{
    Aspects, Change, EdgeId, Graph, Item, Journal, Label, Name, NodeId, SharedAttributes, Side,
    Sort, cell,
};

pub struct Editor<'a> {
    pub graph: &'a mut Graph,
    pub journal: &'a mut Journal,
    pub changes: &'a mut Vec<Change>,
    /// The most nodes plus edges that a step may leave.
    pub max_size: u64,
}

impl Editor<'_> {
    /// Makes room for so many new nodes and edges, and for changes to so many other items.
    #[inline(always)]
    pub fn reserve(
        &mut self,
        nodes: usize,
        edges: usize,
        touched: usize,
    ) -> Result<(), StopReason> {
        const WORTH_ASKING: usize = 1 << 12;
        let all = nodes + edges + touched;
        let has_room = self.graph.try_reserve(nodes, edges).is_ok()
            && (all < WORTH_ASKING
                || (self.changes.try_reserve(all + touched).is_ok()
                    && self.journal.try_reserve(all).is_ok()));
        if has_room { Ok(()) } else { Err(StopReason::OutOfMemory) }
    }

    #[inline(always)]
    pub fn add_node(
        &mut self,
        name: Option<Name>,
        label: Label,
        attributes: SharedAttributes,
    ) -> NodeId {
        let name = name.unwrap_or_else(|| self.graph.fresh_name());
        let node = self.graph.add_node(name, label);
        if attributes.is_some() {
            self.graph.set_attributes(node, attributes);
        }
        self.journal.item_added(node.into());
        self.changes.push(Change::Item(node.into(), Aspects::ALL));
        node
    }

    #[inline(always)]
    pub fn remove_node(&mut self, node: NodeId) {
        self.journal.before_item_changes(self.graph, node.into());
        self.graph.remove_node(node);
        self.changes.push(Change::Item(node.into(), Aspects::ALL));
    }

    #[inline(always)]
    pub fn remove_node_and_edges(&mut self, node: NodeId) {
        if self.graph.node(node).incidences() > 0 {
            self.remove_edges_at(node);
        }
        self.remove_node(node);
    }

    fn remove_edges_at(&mut self, node: NodeId) {
        for side in Side::BOTH {
            for _ in 0..self.graph.degree(node, side) {
                self.remove_edge(self.graph.node(node).first[side as usize]);
            }
        }
    }

    /// Lets a clone or a merge take over a host node.
    pub fn take_over(&mut self, node: NodeId, name: Option<Name>, attributes: SharedAttributes) {
        let name = name.unwrap_or_else(|| self.graph.fresh_name());
        if !self.graph.is_named(node, &name) {
            self.journal.before_item_changes(self.graph, node.into());
            self.graph.set_name(node, name);
            self.changes.push(Change::Item(node.into(), Aspects::NAME));
        }
        self.set_attributes(node.into(), attributes);
    }

    #[inline(always)]
    pub fn relabel(&mut self, item: Item, label: Label) {
        if *self.graph.label(item) != label {
            self.journal.before_label_changes(self.graph, item);
            self.graph.set_label(item, label);
            self.changes.push(Change::Item(item, Aspects::LABEL));
        }
    }

    #[inline(always)]
    pub fn write(&mut self, item: Item, column: usize, aspects: Aspects, label: Label) {
        let old = cell(self.graph.cells(item.sort, column), item.id);
        if *old != label {
            self.journal.before_cells_change(item.sort, column, [(item.id, old)]);
            self.graph.set_cell(item, column, label);
            self.changes.push(Change::Item(item, aspects));
        }
    }

    /// The same for many distinct items. Their labels are exchanged for the old ones.
    pub fn write_all(
        &mut self,
        (sort, ids): (Sort, &[u32]),
        column: usize,
        aspects: Aspects,
        labels: &mut [Label],
    ) {
        let Some(&last) = ids.iter().max() else { return };
        let cells = self.graph.cells_up_to(sort.item(last), column);
        let mut changed = Vec::with_capacity(ids.len());
        for (&id, label) in ids.iter().zip(labels) {
            if cells[id as usize] != *label {
                std::mem::swap(&mut cells[id as usize], label);
                changed.push((id, &*label));
            }
        }
        self.changes.extend(changed.iter().map(|&(id, _)| Change::Item(sort.item(id), aspects)));
        self.journal.before_cells_change(sort, column, changed);
    }

    pub fn set_attributes(&mut self, item: Item, attributes: SharedAttributes) {
        if (attributes.is_some() || self.graph.has_attributes())
            && self.graph.attributes(item).shared() != attributes
        {
            self.journal.before_item_changes(self.graph, item);
            self.graph.set_attributes(item, attributes);
            self.changes.push(Change::Item(item, Aspects::ATTRIBUTES));
        }
    }

    /// Lays attributes over an item's own.
    pub fn overlay(&mut self, item: Item, attributes: SharedAttributes) {
        let own = self.graph.attributes(item).shared();
        self.set_attributes(item, combine([attributes, own].into_iter().enumerate()));
    }

    #[inline(always)]
    pub fn add_edge(
        &mut self,
        ends: [NodeId; 2],
        label: Label,
        attributes: SharedAttributes,
    ) -> EdgeId {
        let edge = self.graph.add_edge(ends[0], ends[1], label);
        if attributes.is_some() {
            self.graph.set_attributes(edge, attributes);
        }
        self.journal.item_added(edge.into());
        self.changes.push(Change::EdgeCame(edge, ends));
        edge
    }

    #[inline(always)]
    pub fn remove_edge(&mut self, edge: EdgeId) {
        self.journal.before_item_changes(self.graph, edge.into());
        self.changes.push(Change::EdgeLeft(edge, self.graph.ends(edge)));
        self.graph.remove_edge(edge);
    }

    /// Removes an edge, and adds one that gets its id and its label. The caller may then set the label.
    #[inline(always)]
    pub fn renew_edge(&mut self, edge: EdgeId, ends: [NodeId; 2], attributes: SharedAttributes) {
        self.journal.before_item_changes(self.graph, edge.into());
        self.changes.push(Change::EdgeLeft(edge, self.graph.ends(edge)));
        self.changes.push(Change::EdgeCame(edge, ends));
        self.graph.renew_edge(edge, ends);
        if attributes.is_some() {
            self.graph.set_attributes(edge, attributes);
        }
    }

    #[inline]
    pub fn move_edge(&mut self, edge: EdgeId, ends: [NodeId; 2]) {
        let old = self.graph.ends(edge);
        if old != ends {
            self.journal.before_item_changes(self.graph, edge.into());
            self.changes.push(Change::EdgeLeft(edge, old));
            self.changes.push(Change::EdgeCame(edge, ends));
            self.graph.move_edge(edge, ends);
        }
    }

    /// Gives an unmatched edge a copy for each pair of an heir of its source and one of its target, each
    /// with a multiplicity. One of the copies is the edge itself.
    #[inline]
    pub fn pass_on<H: Iterator<Item = (NodeId, u64)>>(
        &mut self,
        edge: EdgeId,
        may_clone: bool,
        heirs: impl Fn(usize) -> H,
    ) {
        let old = self.graph.ends(edge);
        let nearest =
            |end: usize| heirs(end).map(|(node, _)| node).min_by_key(|&node| node != old[end]);
        let (Some(source), Some(target)) = (nearest(0), nearest(1)) else {
            return self.remove_edge(edge);
        };
        self.move_edge(edge, [source, target]);
        let mut itself = Some((source, target));
        for (from, out_count) in heirs(0).filter(|_| may_clone) {
            for (to, in_count) in heirs(1) {
                for _ in u64::from(itself.take_if(|ends| *ends == (from, to)).is_some())
                    ..out_count * in_count
                {
                    let copy = self.add_edge([from, to], self.graph.edge_label(edge).clone(), None);
                    if self.graph.has_attributes() {
                        self.graph.copy_attributes(edge, copy);
                    }
                }
            }
        }
    }
}
