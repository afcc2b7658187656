//! Host graphs.

use std::fmt;
use std::sync::Arc;

use super::label::Label;
use super::picture::Picture;
use super::value::Value;
use crate::engine::StopReason;
use crate::graph::{self, EdgeId, ItemAttributes, Name, NodeId};
use crate::session::room_for_copies;
use crate::{draw, format};

/// A directed graph with named nodes, labels, attributes, loops and parallel edges. It displays as a script.
///
/// A clone costs nothing until one of the two is rewritten.
#[derive(Clone, Default)]
pub struct Graph(pub(crate) Arc<graph::Graph>);

impl Graph {
    pub(crate) fn of(store: graph::Graph) -> Graph {
        Graph(Arc::new(store))
    }

    /// The store for rewriting, which is copied first if it is shared.
    pub(crate) fn store_mut(&mut self) -> Result<&mut graph::Graph, StopReason> {
        if Arc::get_mut(&mut self.0).is_none() {
            room_for_copies(&self.0, 1)?;
        }
        Ok(Arc::make_mut(&mut self.0))
    }

    /// Whether one is a clone of the other, and neither has been rewritten since.
    pub(crate) fn is(&self, other: &Graph) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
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

    /// The node with this name. It takes a pass over the nodes.
    pub fn node(&self, name: &str) -> Option<Node<'_>> {
        self.0.find(&Name::new(name)).map(|id| Node { graph: &self.0, id })
    }

    /// The length for a table that [`Node::index`] indexes.
    pub fn index_bound(&self) -> usize {
        self.0.node_bound()
    }

    /// Whether files get it as undirected. Rules see each edge as it was written all the same.
    pub fn is_undirected(&self) -> bool {
        self.0.header.undirected
    }

    /// The attributes of the graph as a whole, which rules do not see.
    pub fn attributes(&self) -> impl Iterator<Item = (&str, Value)> {
        let entries = self.0.header.attributes.iter();
        entries.filter_map(|(key, value)| Some((&**key, Value::shown(value.clone())?)))
    }

    /// The graph as SVG. Of a large one it shows a part.
    pub fn draw(&self) -> Picture {
        Picture(draw::graph_svg(&self.0))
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

fn entries(attributes: ItemAttributes<'_>) -> impl Iterator<Item = (&str, Value)> {
    attributes.iter().filter_map(|(key, value)| Some((&**key, Value::shown(value.into_owned())?)))
}

/// A node of a [`Graph`].
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub(super) graph: &'a graph::Graph,
    pub(super) id: NodeId,
}

impl<'a> Node<'a> {
    /// Its name, which no other node of the graph has.
    pub fn name(self) -> String {
        self.graph.name(self.id).text()
    }

    /// Whether its name is the JSON of a number or a list, and its id in JSON files is that value
    /// rather than a string.
    pub fn has_json_name(self) -> bool {
        format::has_typed_id(self.graph, self.id)
    }

    /// A number below [`Graph::index_bound`] that no other node has. Unlike the name, it means
    /// nothing once the graph is rewritten.
    pub fn index(self) -> usize {
        self.id.index()
    }

    /// Its label.
    pub fn label(self) -> Label {
        Label(self.graph.node_label(self.id).clone())
    }

    /// One of its attributes.
    pub fn attribute(self, key: &str) -> Option<Value> {
        Value::shown(self.graph.attributes(self.id).get(key)?.into_owned())
    }

    /// All its attributes.
    pub fn attributes(self) -> impl Iterator<Item = (&'a str, Value)> {
        entries(self.graph.attributes(self.id))
    }
}

/// An edge of a [`Graph`].
#[derive(Clone, Copy)]
pub struct Edge<'a> {
    pub(super) graph: &'a graph::Graph,
    pub(super) id: EdgeId,
}

impl<'a> Edge<'a> {
    /// A number that no other edge has. It means nothing once the graph is rewritten.
    pub fn index(self) -> usize {
        self.id.index()
    }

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

    /// One of its attributes.
    pub fn attribute(self, key: &str) -> Option<Value> {
        Value::shown(self.graph.attributes(self.id).get(key)?.into_owned())
    }

    /// All its attributes.
    pub fn attributes(self) -> impl Iterator<Item = (&'a str, Value)> {
        entries(self.graph.attributes(self.id))
    }
}
