//! The part of the graph that the page shows, at one moment of the run.

use std::collections::BTreeMap;

use indexmap::IndexSet;

use super::recording::{Content, EdgeState, MAX_EDGES, Step, edge_state, node_state};
use crate::draw::excerpt::{EdgeQuota, Extent};
use crate::draw::figure::{Edge, Figure, Node};
use crate::draw::text;
use crate::graph::{EdgeId, Graph, Name, NodeId, Side, Symbol};
use crate::rule::Rule;

#[derive(Clone)]
pub struct Scene {
    pub nodes: BTreeMap<NodeId, (Name, Content)>,
    pub edges: BTreeMap<EdgeId, ([NodeId; 2], Content)>,
    /// Whether it has every edge between its nodes.
    pub is_exact: bool,
    /// The size of the whole graph.
    pub whole: Extent,
}

impl Scene {
    pub fn of(graph: &Graph, window: &IndexSet<NodeId>) -> Scene {
        let nodes = || window.iter().copied().filter(|&node| graph.has_node(node));
        let mut scene = Scene {
            nodes: nodes().map(|node| node_state(graph, node)).collect(),
            edges: BTreeMap::new(),
            is_exact: true,
            whole: Extent::of(graph),
        };
        let edges = nodes().flat_map(|node| graph.incident(node, Side::Out));
        scene.admit(edges.map(|edge| edge_state(graph, edge)));
        scene
    }

    pub fn after(&self, step: &Step, window: &IndexSet<NodeId>) -> Scene {
        let mut next = self.clone();
        for node in &step.taken.matching.nodes {
            next.nodes.remove(node);
        }
        let mut untouched = std::mem::take(&mut next.edges);
        untouched.retain(|_, (ends, _)| ends.iter().all(|end| next.nodes.contains_key(end)));
        next.nodes.extend(step.nodes.iter().filter(|(node, _)| window.contains(node)).cloned());
        next.admit(step.edges.iter().cloned().chain(untouched));
        next.is_exact &= step.has_all_edges;
        next.whole = step.size;
        next
    }

    fn admit(&mut self, edges: impl Iterator<Item = EdgeState>) {
        let mut quota = EdgeQuota::new(MAX_EDGES);
        for (edge, (ends, content)) in edges {
            if self.edges.contains_key(&edge)
                || !ends.iter().all(|end| self.nodes.contains_key(end))
            {
                continue;
            }
            if quota.admits(ends.map(NodeId::index)) {
                self.edges.insert(edge, (ends, content));
            } else {
                self.is_exact = false;
            }
        }
    }

    pub fn extent(&self) -> Extent {
        Extent { nodes: self.nodes.len(), edges: self.edges.len() }
    }

    pub fn is_whole(&self) -> bool {
        self.extent() == self.whole
    }

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.nodes.values().map(|(name, _)| name)
    }

    /// Its items are in the order of the scene's.
    pub fn figure(&self, style: &Style) -> Figure {
        let ids: Vec<NodeId> = self.nodes.keys().copied().collect();
        let attributes = |content: &Content| {
            let mut all = text::of_attributes(&content.attributes);
            all.sort_by_key(|text| !style.keys.iter().any(|key| text.starts_with(key)));
            all.into()
        };
        let node = |(id, (name, content)): (&NodeId, &(Name, Content))| Node {
            id: Some(id.0),
            name: text::of_name(name),
            label: text::of_label(&content.label),
            attributes: attributes(content),
            ..Node::default()
        };
        let edge = |(id, (ends, content)): (&EdgeId, &([NodeId; 2], Content))| Edge {
            id: Some(id.0),
            ends: ends.map(|end| ids.partition_point(|&id| id < end)),
            label: text::of_label(&content.label),
            attributes: attributes(content),
            ..Edge::default()
        };
        let (nodes, edges) =
            (self.nodes.iter().map(node).collect(), self.edges.iter().map(edge).collect());
        Figure { nodes, edges, ..Figure::default() }.thinned(style.most_nodes)
    }
}

/// What all the scenes of a run go by, so that they look alike.
pub struct Style {
    /// How the attributes that the rules write begin. They are shown first.
    keys: Vec<String>,
    most_nodes: usize,
}

impl Style {
    pub fn new(rules: &[Rule], scenes: &[Scene]) -> Style {
        let sides = rules.iter().flat_map(Rule::with_each).map(|rule| &rule.span.rhs);
        let written = sides.flat_map(|rhs| {
            let on_nodes = rhs.nodes.iter().flat_map(|node| &node.attributes);
            on_nodes.chain(rhs.edges.iter().flat_map(|edge| &edge.attributes))
        });
        let keys: IndexSet<&Symbol> = written.map(|attribute| &attribute.key).collect();
        Style {
            keys: keys.iter().map(|key| format!("{key}: ")).collect(),
            most_nodes: scenes.iter().map(|scene| scene.nodes.len()).max().unwrap_or(0),
        }
    }
}
