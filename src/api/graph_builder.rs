//! Making a graph.

use std::sync::Arc;

use super::graph::Graph;
use super::label::Label;
use super::value::Attributes;
use crate::graph::{self, Name, NodeId};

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

    /// The index of the node with this name, if there is one. Texts that differ only in how their
    /// accents are composed are one name.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.0.find(&Name::new(name)).map(NodeId::index)
    }

    /// Gives a node this label and these attributes, adding the node if it is new. Returns its
    /// [index](crate::Node::index): the nodes are numbered from 0 as they are added.
    pub fn add_node(
        &mut self,
        name: &str,
        label: impl Into<Label>,
        attributes: impl Into<Attributes>,
    ) -> usize {
        let node = self.0.node(Name::new(name));
        self.0.graph.set_node_label(node, label.into().0);
        self.0.graph.set_attributes(node, attributes.into().0);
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
        let graph = &mut self.0.graph;
        let [source, target] = [source, target].map(|index| {
            assert!(index < graph.node_count(), "no node has the index {index}");
            NodeId(index as u32)
        });
        let edge = graph.add_edge(source, target, label.into().0);
        graph.set_attributes(edge, attributes.into().0);
        self
    }

    /// Says whether the graph [is undirected](Graph::is_undirected).
    pub fn undirected(&mut self, is_undirected: bool) -> &mut Self {
        self.0.graph.header.undirected = is_undirected;
        self
    }

    /// Gives the graph as a whole these attributes.
    pub fn attributes(&mut self, attributes: impl Into<Attributes>) -> &mut Self {
        let attributes = attributes.into().0.map(Arc::unwrap_or_clone);
        self.0.graph.header.attributes = attributes.unwrap_or_default();
        self
    }

    /// The graph.
    pub fn build(self) -> Graph {
        Graph::of(self.0.finish())
    }
}
