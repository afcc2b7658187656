//! The part of the graph that the page shows, at one moment of the run.

use std::collections::BTreeMap;

use indexmap::IndexSet;

use super::recording::{EdgeState, MAX_EDGES, Step, edge_state, node_state};
use crate::draw::excerpt::{EdgeQuota, Extent};
use crate::draw::figure::{Edge, Figure, Node};
use crate::draw::text;
use crate::graph::{EdgeId, Graph, Label, Name, NodeId, Side};

#[derive(Clone)]
pub struct Scene {
    pub nodes: BTreeMap<NodeId, (Name, Label)>,
    pub edges: BTreeMap<EdgeId, ([NodeId; 2], Label)>,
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
        for node in &step.matching.nodes {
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
        for (edge, (ends, label)) in edges {
            if self.edges.contains_key(&edge)
                || !ends.iter().all(|end| self.nodes.contains_key(end))
            {
                continue;
            }
            if quota.admits(ends.map(NodeId::index)) {
                self.edges.insert(edge, (ends, label));
            } else {
                self.is_exact = false;
            }
        }
    }

    pub fn extent(&self) -> Extent {
        Extent { nodes: self.nodes.len(), edges: self.edges.len() }
    }

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.nodes.values().map(|(name, _)| name)
    }

    /// Its items are in the order of the scene's.
    pub fn figure(&self) -> Figure {
        let ids: Vec<NodeId> = self.nodes.keys().copied().collect();
        let node = |(name, label): &(Name, Label)| Node {
            name: text::of_name(name),
            label: text::of_label(label),
            ..Node::default()
        };
        let edge = |(ends, label): &([NodeId; 2], Label)| Edge {
            ends: ends.map(|end| ids.partition_point(|&id| id < end)),
            label: text::of_label(label),
            ..Edge::default()
        };
        Figure {
            nodes: self.nodes.values().map(node).collect(),
            edges: self.edges.values().map(edge).collect(),
            ..Figure::default()
        }
    }
}
