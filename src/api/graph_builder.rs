//! Making a graph.

use std::sync::Arc;

use super::graph::Graph;
use super::label::Label;
use super::value::Attributes;
use crate::format;
use crate::graph::{self, Bits, Name, NodeId};

/// Builds a [`Graph`]. Every mention of a name is the same node.
///
/// ```
/// use psq::{Attributes, GraphBuilder, Label};
///
/// let mut builder = GraphBuilder::new();
/// let oslo = builder.add_node("oslo", "town", [("people", 700_000)]);
/// let bergen = builder.add_node("bergen", "town", Attributes::default());
/// builder.add_edge(oslo, Label::none(), bergen, [("km", 463.5)]);
///
/// let graph = builder.build();
/// let road = graph.edges().next().unwrap();
/// assert_eq!(road.attribute("km").unwrap().as_float(), Some(463.5));
/// ```
#[derive(Debug, Default)]
pub struct GraphBuilder {
    inner: graph::GraphBuilder,
    json_names: Bits,
}

impl GraphBuilder {
    /// Starts with the empty graph.
    pub fn new() -> GraphBuilder {
        GraphBuilder::default()
    }

    /// Gives a node this label, adding the node if it is new.
    pub fn node(&mut self, name: &str, label: impl Into<Label>) -> &mut Self {
        let node = self.inner.node(Name::new(name));
        self.inner.graph.set_node_label(node, label.into().0);
        self
    }

    /// Adds an edge, and those of its ends that are new.
    pub fn edge(&mut self, source: &str, label: impl Into<Label>, target: &str) -> &mut Self {
        let [source, target] = [source, target].map(|name| self.inner.node(Name::new(name)));
        self.inner.graph.add_edge(source, target, label.into().0);
        self
    }

    /// The index of the node with this name, if there is one. Texts that differ only in how their
    /// accents are composed are one name.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.inner.find(&Name::new(name)).map(NodeId::index)
    }

    /// Gives a node this label and these attributes, adding the node if it is new. Returns its
    /// [index](crate::Node::index): the nodes are numbered from 0 as they are added.
    pub fn add_node(
        &mut self,
        name: &str,
        label: impl Into<Label>,
        attributes: impl Into<Attributes>,
    ) -> usize {
        let node = self.inner.node(Name::new(name));
        self.inner.graph.set_node_label(node, label.into().0);
        self.inner.graph.set_attributes(node, attributes.into().0);
        node.index()
    }

    /// Adds an edge between the nodes with these indices.
    ///
    /// # Panics
    /// If either is the index of no node.
    pub fn add_edge(
        &mut self,
        source: usize,
        label: impl Into<Label>,
        target: usize,
        attributes: impl Into<Attributes>,
    ) -> &mut Self {
        let graph = &mut self.inner.graph;
        let [source, target] = [source, target].map(|index| {
            assert!(index < graph.node_count(), "no node has the index {index}");
            NodeId(index as u32)
        });
        let edge = graph.add_edge(source, target, label.into().0);
        graph.set_attributes(edge, attributes.into().0);
        self
    }

    /// Says that the node with this index [has a JSON name](crate::Node::has_json_name), if its name
    /// spells a number or a list.
    pub fn json_name(&mut self, index: usize) -> &mut Self {
        if index < self.inner.graph.node_count() {
            self.json_names.insert(index as u32);
        }
        self
    }

    /// Says whether the graph [is undirected](Graph::is_undirected).
    pub fn undirected(&mut self, is_undirected: bool) -> &mut Self {
        self.inner.graph.header.undirected = is_undirected;
        self
    }

    /// Gives the graph as a whole these attributes.
    pub fn attributes(&mut self, attributes: impl Into<Attributes>) -> &mut Self {
        let attributes = attributes.into().0.map(Arc::unwrap_or_clone);
        self.inner.graph.header.attributes = attributes.unwrap_or_default();
        self
    }

    /// The graph.
    pub fn build(self) -> Graph {
        let mut graph = self.inner.finish();
        format::type_ids(&mut graph, &self.json_names);
        Graph::of(graph)
    }
}
