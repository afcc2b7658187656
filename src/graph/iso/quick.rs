//! The canonical order of most small graphs, in a few passes over the edges and with no allocation.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::mix;
use crate::graph::{EdgeId, Graph, Label, NodeId};

/// Graphs that need more are long and thin, and the general refinement is faster on those.
const MAX_ROUNDS: usize = 8;

/// Buffers that are used again for each graph.
#[derive(Debug, Default)]
pub(super) struct Quick {
    /// The nodes by colour.
    sorted: Vec<(u64, NodeId)>,
    colours: Vec<u64>,
    sums: Vec<u64>,
    edges: Vec<([u32; 2], u64)>,
    /// For each node, where its colour starts in `sorted` and how many nodes have it.
    classes: Vec<(u32, u32)>,
    tied_edges: Vec<([u32; 2], [NodeId; 2], EdgeId)>,
}

impl Quick {
    /// The nodes in a canonical order, if hashing their surroundings tells apart all that are not
    /// interchangeable. Isomorphic graphs either all get an order or all get none.
    pub(super) fn order(&mut self, graph: &Graph) -> Option<impl Iterator<Item = NodeId>> {
        self.colours.resize(graph.node_bound(), 0);
        self.sums.resize(graph.node_bound(), 0);
        self.sorted.clear();
        for node in graph.nodes() {
            self.colours[node.index()] = hash(graph.node_label(node));
            self.sums[node.index()] = 0;
            self.sorted.push((0, node));
        }
        self.edges.clear();
        for edge in graph.edges() {
            let ends = graph.ends(edge).map(|end| end.0);
            let is_loop = u64::from(ends[0] == ends[1]);
            self.edges.push((ends, hash(graph.edge_label(edge)) ^ is_loop));
        }
        let mut classes = 0;
        self.recolour();
        for _ in 1..MAX_ROUNDS {
            self.recolour();
            self.sorted.sort_unstable_by_key(|&(colour, _)| colour);
            let before = classes;
            classes = self.sorted.chunk_by(|a, b| a.0 == b.0).count();
            if classes == self.sorted.len() || classes == before {
                break;
            }
        }
        (classes == self.sorted.len() || self.ties_are_interchangeable(graph))
            .then(|| self.sorted.iter().map(|&(_, node)| node))
    }

    fn recolour(&mut self) {
        for &([source, target], label) in &self.edges {
            let (source, target) = (source as usize, target as usize);
            let (from, to) = (self.colours[source], self.colours[target]);
            self.sums[source] = self.sums[source].wrapping_add(mix(to ^ label));
            self.sums[target] = self.sums[target].wrapping_add(mix(!from ^ label));
        }
        for (colour, node) in &mut self.sorted {
            let sum = std::mem::take(&mut self.sums[node.index()]);
            *colour = mix(self.colours[node.index()].rotate_left(17).wrapping_add(sum));
            self.colours[node.index()] = *colour;
        }
    }

    /// Whether every way to order the nodes of each colour gives the same reading.
    fn ties_are_interchangeable(&mut self, graph: &Graph) -> bool {
        self.classes.resize(graph.node_bound(), (0, 0));
        let mut start = 0;
        for class in self.sorted.chunk_by(|a, b| a.0 == b.0) {
            for &(_, node) in class {
                if graph.node_label(node) != graph.node_label(class[0].1) {
                    return false;
                }
                self.classes[node.index()] = (start, class.len() as u32);
            }
            start += class.len() as u32;
        }
        let size = |node: NodeId| self.classes[node.index()].1 as usize;
        self.tied_edges.clear();
        for edge in graph.edges() {
            let ends = graph.ends(edge);
            if size(ends[0]) > 1 || size(ends[1]) > 1 {
                let [from, to] = ends.map(|end| self.classes[end.index()].0);
                let to = if ends[0] == ends[1] { u32::MAX } else { to };
                self.tied_edges.push(([from, to], ends, edge));
            }
        }
        let label = |&(_, _, edge): &(_, _, EdgeId)| graph.edge_label(edge);
        self.tied_edges.sort_unstable_by_key(|edge| (edge.0, edge.1, label(edge)));
        self.tied_edges.chunk_by(|a, b| a.0 == b.0).all(|between| {
            let ([from, to], [source, target], _) = between[0];
            let targets = if source == target { 1 } else { size(target) - usize::from(from == to) };
            let bundles = || between.chunk_by(|a, b| a.1 == b.1);
            let first = bundles().next().unwrap_or_default();
            bundles().count() == size(source) * targets
                && bundles().all(|bundle| bundle.iter().map(label).eq(first.iter().map(label)))
        })
    }
}

#[inline]
fn hash(label: &Label) -> u64 {
    if label.is_none() { 0 } else { mix(FxBuildHasher.hash_one(label)) }
}
