//! Host graphs.

use std::fmt;
use std::path::Path;

use super::error::attempt;
use super::{Diagnostic, Error, Label};
use crate::format::{self, Format};
use crate::graph::{self, EdgeId, Name, NodeId, iso};
use crate::session::{Disk, io_problem, write_atomically};

/// A directed graph with named nodes, labels, loops and parallel edges. It displays as a script.
#[derive(Clone, Default)]
pub struct Graph(pub(super) graph::Graph);

impl Graph {
    /// Reads the first graph of a file in the format of its extension, by default psq.
    /// Also returns any warnings.
    pub fn read(path: impl AsRef<Path>) -> Result<(Graph, Vec<Diagnostic>), Error> {
        attempt(|problems| Disk::default().read_graph(path.as_ref(), None, problems).map(Graph))
    }

    /// Writes the graph in the format of the file's extension, by default psq, and returns warnings of
    /// what that format cannot hold. The file is replaced only once the new content is complete.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<Vec<Diagnostic>, Error> {
        let path = path.as_ref();
        let (format, options) = (
            Format::of_path(path).unwrap_or(Format::Psq),
            format::Options::default().for_file(Some(path)),
        );
        let written = attempt(|problems| {
            let done = write_atomically(path, |out| {
                format::write(&self.0, format, &options, out, problems)
            });
            done.map_err(|error| problems.push(io_problem("write", path, &error))).ok()
        });
        written.map(|((), warnings)| warnings)
    }

    /// How many nodes it has.
    pub fn node_count(&self) -> usize {
        self.0.node_count()
    }

    /// How many edges it has.
    pub fn edge_count(&self) -> usize {
        self.0.edge_count()
    }

    /// Its nodes.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.0.nodes().map(|id| Node { graph: &self.0, id })
    }

    /// Its edges.
    pub fn edges(&self) -> impl Iterator<Item = Edge<'_>> {
        self.0.edges().map(|id| Edge { graph: &self.0, id })
    }

    /// Whether the two are the same but for the names of their nodes.
    pub fn is_isomorphic_to(&self, other: &Graph) -> bool {
        iso::isomorphic(&self.0, &other.0)
    }
}

impl fmt::Display for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        format::psq::write(&self.0, "result", &mut text).map_err(|_| fmt::Error)?;
        f.write_str(&String::from_utf8_lossy(&text))
    }
}

impl fmt::Debug for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A node of a [`Graph`].
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub(super) graph: &'a graph::Graph,
    pub(super) id: NodeId,
}

impl Node<'_> {
    /// Its name, which no other node of the graph has.
    pub fn name(self) -> String {
        self.graph.name(self.id).text()
    }

    /// Its label.
    pub fn label(self) -> Label {
        Label(self.graph.node_label(self.id).clone())
    }
}

/// An edge of a [`Graph`].
#[derive(Clone, Copy)]
pub struct Edge<'a> {
    graph: &'a graph::Graph,
    id: EdgeId,
}

impl<'a> Edge<'a> {
    /// The node that it leaves.
    pub fn source(self) -> Node<'a> {
        Node { graph: self.graph, id: self.graph.ends(self.id)[0] }
    }

    /// The node that it enters.
    pub fn target(self) -> Node<'a> {
        Node { graph: self.graph, id: self.graph.ends(self.id)[1] }
    }

    /// Its label.
    pub fn label(self) -> Label {
        Label(self.graph.edge_label(self.id).clone())
    }
}

/// Builds a [`Graph`]. Every mention of a name is the same node.
#[derive(Debug, Default)]
pub struct GraphBuilder(graph::GraphBuilder);

impl GraphBuilder {
    /// Starts with the empty graph.
    pub fn new() -> GraphBuilder {
        GraphBuilder::default()
    }

    /// Gives a node this label, adding the node if it is new.
    pub fn node(&mut self, name: &str, label: impl Into<Label>) -> &mut Self {
        let node = self.0.node(Name::new(name));
        self.0.graph.set_node_label(node, label.into().0);
        self
    }

    /// Adds an edge, and those of its ends that are new.
    pub fn edge(&mut self, source: &str, label: impl Into<Label>, target: &str) -> &mut Self {
        let [source, target] = [source, target].map(|name| self.0.node(Name::new(name)));
        self.0.graph.add_edge(source, target, label.into().0);
        self
    }

    /// The graph.
    pub fn build(self) -> Graph {
        Graph(self.0.finish())
    }
}
