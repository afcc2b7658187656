//! The canonical order of most small graphs, in a few passes over the edges and with no allocation.

use super::flat::{ABSENT, Flat, FlatEdge, MarkId};
use super::mix::mix;
use super::ranks::{FEW, count_few, sort_few};
use crate::graph::NodeId;

/// Graphs that need more are long and thin, and the general refinement is faster on those.
const MAX_ROUNDS: usize = 8;

/// Buffers that are used again for each graph.
#[derive(Clone, Debug, Default)]
pub(super) struct Quick {
    /// The nodes by colour.
    sorted: Vec<(u64, NodeId)>,
    /// The same, in the order of the graph.
    nodes: Vec<(u64, NodeId)>,
    /// By id: a node's colour, and the sum of what it sees.
    views: Vec<(u64, u64)>,
    /// For each node, where its colour starts in `sorted` and how many nodes have it.
    classes: Vec<(u32, u32)>,
    tied_edges: Vec<([u32; 2], [NodeId; 2], MarkId)>,
}

impl Quick {
    /// The nodes in a canonical order, if hashing their surroundings tells apart all that are not
    /// interchangeable. Isomorphic graphs either all get an order or all get none.
    pub(super) fn order(&mut self, flat: &Flat) -> Option<impl Iterator<Item = NodeId>> {
        let hash = |&mark: &MarkId| flat.marks.get(mark as usize).map_or(0, |marked| marked.hash);
        self.views.clear();
        self.views.extend(flat.node_marks.iter().map(|mark| (hash(mark), 0)));
        let mut classes = 0;
        self.recolour(&flat.edges);
        for _ in 1..MAX_ROUNDS {
            self.recolour(&flat.edges);
            let before = std::mem::replace(&mut classes, self.count_colours(flat));
            if classes == self.nodes.len() || classes == before {
                break;
            }
        }
        self.sort();
        (classes == self.sorted.len() || self.ties_are_interchangeable(flat))
            .then(|| self.sorted.iter().map(|&(_, node)| node))
    }

    /// Lists the nodes with their colours, and counts those.
    fn count_colours(&mut self, flat: &Flat) -> usize {
        self.nodes.clear();
        self.nodes.extend((0..).map(NodeId).zip(&self.views).map(|(node, view)| (view.0, node)));
        if flat.has_gaps {
            self.nodes.retain(|(_, node)| flat.node_marks[node.index()] != ABSENT);
        }
        if self.nodes.len() <= FEW {
            return count_few(&self.nodes, |&(colour, _)| colour);
        }
        self.nodes.sort_unstable_by_key(|&(colour, _)| colour);
        self.nodes.chunk_by(|a, b| a.0 == b.0).count()
    }

    fn sort(&mut self) {
        self.sorted.resize(self.nodes.len(), (0, NodeId(0)));
        if self.nodes.len() > FEW {
            std::mem::swap(&mut self.sorted, &mut self.nodes);
        } else if sort_few(&self.nodes, &mut self.sorted, |node| (node.0 >> 48) as u16)
            < self.nodes.len()
        {
            self.sorted.sort_unstable_by_key(|&(colour, _)| colour);
        }
    }

    fn recolour(&mut self, edges: &[FlatEdge]) {
        let views = &mut self.views[..];
        for &FlatEdge { ends: [source, target], hash: label, .. } in edges {
            let (source, target) = (source as usize, target as usize);
            let (from, to) = (views[source].0, views[target].0);
            views[source].1 = views[source].1.wrapping_add(mix(to ^ label));
            views[target].1 = views[target].1.wrapping_add(mix(!from ^ label));
        }
        for view in views {
            *view = (mix(view.0.rotate_left(17).wrapping_add(view.1)), 0);
        }
    }

    /// Whether every way to order the nodes of each colour gives the same reading.
    fn ties_are_interchangeable(&mut self, flat: &Flat) -> bool {
        self.classes.resize(flat.node_marks.len(), (0, 0));
        let mark = |node: NodeId| flat.node_marks[node.index()];
        let mut start = 0;
        for class in self.sorted.chunk_by(|a, b| a.0 == b.0) {
            for &(_, node) in class {
                if mark(node) != mark(class[0].1) {
                    return false;
                }
                self.classes[node.index()] = (start, class.len() as u32);
            }
            start += class.len() as u32;
        }
        let size = |node: NodeId| self.classes[node.index()].1 as usize;
        self.tied_edges.clear();
        for &FlatEdge { ends, mark, .. } in &flat.edges {
            let ends = ends.map(NodeId);
            if size(ends[0]) > 1 || size(ends[1]) > 1 {
                let [from, to] = ends.map(|end| self.classes[end.index()].0);
                let to = if ends[0] == ends[1] { u32::MAX } else { to };
                self.tied_edges.push(([from, to], ends, mark));
            }
        }
        let label = |&(_, _, mark): &(_, _, MarkId)| mark;
        self.tied_edges.sort_unstable();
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
