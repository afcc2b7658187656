//! Elementary changes, each journalled for undo and logged for the matchers.

use crate::graph::{Change, EdgeId, Graph, Journal, Label, Name, NodeId, SharedAttributes};

pub struct Editor<'a> {
    pub graph: &'a mut Graph,
    pub journal: &'a mut Journal,
    pub changes: &'a mut Vec<Change>,
}

impl Editor<'_> {
    #[inline]
    pub fn add_node(&mut self, name: Name, label: Label, attributes: SharedAttributes) -> NodeId {
        let node = self.graph.add_node(name, label);
        if attributes.is_some() {
            self.graph.set_node_attributes(node, attributes);
        }
        self.journal.node_added(self.graph, node);
        self.changes.push(Change::Node(node));
        node
    }

    #[inline]
    pub fn remove_node(&mut self, node: NodeId) {
        self.journal.before_node_changes(self.graph, node);
        self.graph.remove_node(node);
        self.changes.push(Change::Node(node));
    }

    #[inline]
    pub fn relabel_node(&mut self, node: NodeId, label: Label) {
        if *self.graph.node_label(node) != label {
            self.journal.before_node_changes(self.graph, node);
            self.graph.set_node_label(node, label);
            self.changes.push(Change::Node(node));
        }
    }

    /// Rules see neither names nor attributes, so the matchers need not hear of this.
    pub fn rename_node(&mut self, node: NodeId, name: Name, attributes: SharedAttributes) {
        self.journal.before_node_changes(self.graph, node);
        self.graph.set_name(node, name);
        self.graph.set_node_attributes(node, attributes);
    }

    #[inline]
    pub fn add_edge(
        &mut self,
        ends: [NodeId; 2],
        label: Label,
        attributes: SharedAttributes,
    ) -> EdgeId {
        let edge = self.graph.add_edge(ends[0], ends[1], label);
        if attributes.is_some() {
            self.graph.set_edge_attributes(edge, attributes);
        }
        self.journal.edge_added(self.graph, edge);
        self.changes.push(Change::EdgeCame(edge, ends));
        edge
    }

    #[inline]
    pub fn remove_edge(&mut self, edge: EdgeId) {
        self.journal.before_edge_changes(self.graph, edge);
        self.changes.push(Change::EdgeLeft(edge, self.graph.ends(edge)));
        self.graph.remove_edge(edge);
    }

    #[inline]
    pub fn move_edge(&mut self, edge: EdgeId, ends: [NodeId; 2]) {
        if self.graph.ends(edge) != ends {
            self.replace_edge(edge, ends);
            self.graph.move_edge(edge, ends);
        }
    }

    #[inline]
    pub fn relabel_edge(&mut self, edge: EdgeId, label: Label) {
        if *self.graph.edge_label(edge) != label {
            self.replace_edge(edge, self.graph.ends(edge));
            self.graph.set_edge_label(edge, label);
        }
    }

    #[inline]
    fn replace_edge(&mut self, edge: EdgeId, ends: [NodeId; 2]) {
        self.journal.before_edge_changes(self.graph, edge);
        self.changes
            .extend([Change::EdgeLeft(edge, self.graph.ends(edge)), Change::EdgeCame(edge, ends)]);
    }
}
