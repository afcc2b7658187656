//! Undo.

use super::{Bits, EdgeId, Graph, Label, Name, NodeId, SharedAttributes};

/// What an id stood for before a change; `None` if it was not in use.
#[derive(Debug)]
enum Entry {
    Node(NodeId, Option<(Name, Label, SharedAttributes)>),
    Edge(EdgeId, Option<([NodeId; 2], Label, SharedAttributes)>),
}

impl Entry {
    fn item(&self) -> (usize, u32) {
        match self {
            Entry::Node(node, _) => (0, node.0),
            Entry::Edge(edge, _) => (1, edge.0),
        }
    }
}

/// One elementary change to a graph. An edge that is moved or relabelled leaves and comes again.
#[derive(Clone, Copy, Debug)]
pub enum Change {
    /// The node was added, removed or relabelled.
    Node(NodeId),
    EdgeCame(EdgeId, [NodeId; 2]),
    EdgeLeft(EdgeId, [NodeId; 2]),
}

/// A state that a [`Journal`] can return to. Checkpoints end in the reverse order of their making.
#[derive(Debug)]
#[must_use]
pub struct Checkpoint {
    last_fresh_name: u64,
}

/// The earlier states of the items that changed since the oldest open checkpoint.
///
/// It records nothing while no checkpoint is open. Entries are states and not operations, so only
/// the first for each id matters to a checkpoint; dropping the others keeps the journal within a
/// multiple of the graph's size however long the run.
#[derive(Debug, Default)]
pub struct Journal {
    entries: Vec<Entry>,
    /// Where the entries of each open checkpoint start.
    starts: Vec<usize>,
    /// Scratch for nodes and for edges, empty between calls.
    seen: [Bits; 2],
}

impl Journal {
    pub fn open(&mut self, graph: &Graph) -> Checkpoint {
        self.starts.push(self.entries.len());
        Checkpoint { last_fresh_name: graph.fresh.last }
    }

    /// Lets the changes since the checkpoint stand.
    pub fn commit(&mut self, _: Checkpoint, graph: &Graph) {
        self.starts.pop();
        if self.starts.is_empty() {
            self.entries.clear();
        }
        self.keep_short(graph);
    }

    #[inline]
    pub fn before_node_changes(&mut self, graph: &Graph, node: NodeId) {
        if !self.starts.is_empty() {
            let attributes = graph.attributes(node).shared();
            let state = (graph.name(node).clone(), graph.node_label(node).clone(), attributes);
            self.record(graph, Entry::Node(node, Some(state)));
        }
    }

    #[inline]
    pub fn before_edge_changes(&mut self, graph: &Graph, edge: EdgeId) {
        if !self.starts.is_empty() {
            let attributes = graph.attributes(edge).shared();
            let state = (graph.ends(edge), graph.edge_label(edge).clone(), attributes);
            self.record(graph, Entry::Edge(edge, Some(state)));
        }
    }

    #[inline]
    pub fn node_added(&mut self, graph: &Graph, node: NodeId) {
        if !self.starts.is_empty() {
            self.record(graph, Entry::Node(node, None));
        }
    }

    #[inline]
    pub fn edge_added(&mut self, graph: &Graph, edge: EdgeId) {
        if !self.starts.is_empty() {
            self.record(graph, Entry::Edge(edge, None));
        }
    }

    /// Returns the graph to the checkpoint, ids included, and reports each change that this makes.
    pub fn undo(
        &mut self,
        checkpoint: Checkpoint,
        graph: &mut Graph,
        mut report: impl FnMut(Change),
    ) {
        let start = self.starts.pop().expect("a checkpoint is open");
        self.keep_first_states(start);
        // Edges need their ends, so nodes come back before the edges do and go after them.
        for entry in &self.entries[start..] {
            if let Entry::Node(node, Some((name, label, attributes))) = entry {
                graph.revive_node(*node);
                graph.set_name(*node, name.clone());
                graph.set_node_label(*node, label.clone());
                graph.set_node_attributes(*node, attributes.clone());
                report(Change::Node(*node));
            }
        }
        for entry in &self.entries[start..] {
            let Entry::Edge(edge, state) = entry else { continue };
            if graph.has_edge(*edge) {
                report(Change::EdgeLeft(*edge, graph.ends(*edge)));
                graph.remove_edge(*edge);
            }
            if let Some((ends, label, attributes)) = state {
                graph.revive_edge(*edge, *ends);
                graph.set_edge_label(*edge, label.clone());
                graph.set_edge_attributes(*edge, attributes.clone());
                report(Change::EdgeCame(*edge, *ends));
            }
        }
        for entry in self.entries.drain(start..) {
            if let Entry::Node(node, None) = entry
                && graph.has_node(node)
            {
                graph.remove_node(node);
                report(Change::Node(node));
            }
        }
        graph.fresh.last = checkpoint.last_fresh_name;
    }

    fn record(&mut self, graph: &Graph, entry: Entry) {
        self.entries.push(entry);
        self.keep_short(graph);
    }

    #[inline]
    fn keep_short(&mut self, graph: &Graph) {
        let start = self.starts.last().copied().unwrap_or(0);
        if self.entries.len() - start > 2 * (graph.node_bound() + graph.edge_bound()) + 64 {
            self.keep_first_states(start);
        }
    }

    fn keep_first_states(&mut self, start: usize) {
        let mut kept = start;
        for index in start..self.entries.len() {
            let (kind, id) = self.entries[index].item();
            if self.seen[kind].insert(id) {
                self.entries.swap(kept, index);
                kept += 1;
            }
        }
        self.entries.truncate(kept);
        for (kind, id) in self.entries[start..].iter().map(Entry::item) {
            self.seen[kind].remove(id);
        }
    }
}

#[cfg(test)]
#[test]
fn committed_rounds_inside_a_checkpoint_take_constant_room() {
    let (mut graph, mut journal) = (Graph::default(), Journal::default());
    let node = graph.add_node(Name::Number(0), Label::Int(-1));
    let outer = journal.open(&graph);
    for round in 0..10_000 {
        let inner = journal.open(&graph);
        journal.before_node_changes(&graph, node);
        graph.set_node_label(node, Label::Int(round));
        journal.commit(inner, &graph);
    }
    assert!(journal.entries.len() < 100, "{} entries", journal.entries.len());
    journal.undo(outer, &mut graph, |_| {});
    assert_eq!(graph.node_label(node), &Label::Int(-1));
}
