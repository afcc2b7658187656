//! As much of a host graph as a picture can hold.

use std::collections::VecDeque;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::figure::{Edge, Figure, Look, Node, Role};
use super::layout::Setting;
use super::text::{self, counted, grouped};
use crate::graph::{EdgeId, Graph, Matching, NodeId, Side};

/// The most edges that are drawn between two nodes, and the most loops on one.
pub const MAX_PARALLEL: usize = 100;

/// A number of nodes and a number of edges.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Extent {
    pub nodes: usize,
    pub edges: usize,
}

impl Extent {
    pub fn of(graph: &Graph) -> Extent {
        Extent { nodes: graph.node_count(), edges: graph.edge_count() }
    }

    pub fn of_figure(figure: &Figure) -> Extent {
        Extent { nodes: figure.nodes.len(), edges: figure.edges.len() }
    }

    pub fn fits(self, limit: Extent) -> bool {
        self.nodes <= limit.nodes && self.edges <= limit.edges
    }

    /// `5 nodes, 15 edges`.
    pub fn spelled(self) -> String {
        format!("{}, {}", counted(self.nodes as u64, "node"), counted(self.edges as u64, "edge"))
    }

    /// `500 of 2,000 nodes and 499 of 1,999 edges`, unless this is the whole.
    pub fn part_of(self, whole: Extent) -> Option<String> {
        let share = |part: usize, whole: usize, noun| {
            format!("{} of {}", grouped(part as u64), counted(whole as u64, noun))
        };
        let nodes = share(self.nodes, whole.nodes, "node");
        (self != whole).then(|| format!("{nodes} and {}", share(self.edges, whole.edges, "edge")))
    }
}

/// Admits edges up to a total, and up to [`MAX_PARALLEL`] between any two nodes.
pub struct EdgeQuota {
    left: usize,
    between: FxHashMap<[usize; 2], usize>,
}

impl EdgeQuota {
    pub fn new(total: usize) -> Self {
        EdgeQuota { left: total, between: FxHashMap::default() }
    }

    pub fn admits(&mut self, [a, b]: [usize; 2]) -> bool {
        let count = self.between.entry([a.min(b), a.max(b)]).or_default();
        let admitted = self.left > 0 && *count < MAX_PARALLEL;
        *count += usize::from(admitted);
        self.left -= usize::from(admitted);
        admitted
    }
}

/// Some nodes of a graph and edges between them, both in the graph's order.
pub struct Excerpt<'a> {
    graph: &'a Graph,
    pub nodes: IndexSet<NodeId, FxBuildHasher>,
    pub edges: Vec<EdgeId>,
}

impl<'a> Excerpt<'a> {
    /// Spreads out from the seeds, and then from the other nodes in order, until a limit is met.
    pub fn around(graph: &'a Graph, seeds: &[NodeId], limit: Extent) -> Self {
        let mut excerpt = Excerpt { graph, nodes: IndexSet::default(), edges: Vec::new() };
        let mut quota = EdgeQuota::new(limit.edges);
        let mut queued: IndexSet<NodeId, FxBuildHasher> =
            seeds.iter().copied().take(limit.nodes).collect();
        let mut queue: VecDeque<NodeId> = queued.iter().copied().collect();
        let mut others = graph.nodes();
        let is_whole = Extent::of(graph).fits(limit);
        while excerpt.nodes.len() < limit.nodes && (is_whole || quota.left > 0) {
            let Some(node) = queue.pop_front().or_else(|| others.find(|&n| queued.insert(n)))
            else {
                break;
            };
            excerpt.nodes.insert(node);
            for side in Side::BOTH {
                for edge in graph.incident(node, side) {
                    let other = graph.ends(edge)[side.opposite() as usize];
                    if excerpt.nodes.contains(&other) {
                        let is_repeat = other == node && side == Side::In;
                        if !is_repeat && quota.admits([node.index(), other.index()]) {
                            excerpt.edges.push(edge);
                        }
                    } else if queued.len() < limit.nodes && queued.insert(other) {
                        queue.push_back(other);
                    }
                }
            }
        }
        excerpt.nodes.sort_unstable();
        excerpt.edges.sort_unstable();
        excerpt
    }

    /// Its figure, in which the image of a rule's graph looks as that graph does.
    pub fn highlighted(&self, setting: Setting, matching: &Matching, looks: &[Look]) -> Figure {
        let mut figure = self.figure(setting);
        for (position, node) in matching.nodes.iter().enumerate() {
            if let Some(index) = self.nodes.get_index_of(node) {
                let look = looks.get(position).cloned().unwrap_or_default();
                figure.nodes[index].look = Look { matched: true, ..look };
            }
        }
        for index in matching.edges.iter().filter_map(|edge| self.edges.binary_search(edge).ok()) {
            figure.edges[index].look.matched = true;
        }
        figure
    }

    /// Nodes that have more edges than the excerpt holds are marked as such.
    pub fn figure(&self, setting: Setting) -> Figure {
        let graph = self.graph;
        let index = |node: NodeId| self.nodes.get_index_of(&node).expect("edges join chosen nodes");
        let edge = |&edge: &EdgeId| Edge {
            id: Some(edge.0),
            ends: graph.ends(edge).map(index),
            label: text::of_label(graph.edge_label(edge)),
            attributes: text::of_attributes(&graph.attributes(edge).shared()).into(),
            ..Edge::default()
        };
        let edges: Vec<Edge> = self.edges.iter().map(edge).collect();
        let mut shown = vec![0; self.nodes.len()];
        edges.iter().flat_map(|edge| edge.ends).for_each(|end| shown[end] += 1);
        let node = |(&node, shown): (&NodeId, u64)| {
            let degree: u64 =
                Side::BOTH.iter().map(|&side| u64::from(graph.degree(node, side))).sum();
            Node {
                id: Some(node.0),
                attributes: text::of_attributes(&graph.attributes(node).shared()).into(),
                name: text::of_name(&graph.name(node)),
                label: text::of_label(graph.node_label(node)),
                look: if shown < degree { Role::Partial } else { Role::Plain }.into(),
                ..Node::default()
            }
        };
        let nodes = self.nodes.iter().zip(shown).map(node).collect();
        Figure { nodes, edges, guides: Vec::new(), setting }.thinned(self.nodes.len())
    }
}
