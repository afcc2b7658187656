//! The canonical order of most small graphs, in a few passes over the edges and with no allocation.

use super::flat::{Flat, FlatEdge};
use super::mix::mix;
use crate::graph::{EdgeId, NodeId};

/// Graphs that need more are long and thin, and the general refinement is faster on those.
const MAX_ROUNDS: usize = 8;

/// Up to so many nodes, comparing every two without a branch is faster than sorting.
const FEW: usize = 64;

/// Buffers that are used again for each graph.
#[derive(Clone, Debug, Default)]
pub(super) struct Quick {
    /// The nodes by colour.
    sorted: Vec<(u64, NodeId)>,
    colours: Vec<u64>,
    sums: Vec<u64>,
    /// For each node, where its colour starts in `sorted` and how many nodes have it.
    classes: Vec<(u32, u32)>,
    tied_edges: Vec<([u32; 2], [NodeId; 2], EdgeId)>,
}

impl Quick {
    /// The nodes in a canonical order, if hashing their surroundings tells apart all that are not
    /// interchangeable. Isomorphic graphs either all get an order or all get none.
    pub(super) fn order(&mut self, flat: &Flat) -> Option<impl Iterator<Item = NodeId>> {
        self.colours.resize(flat.node_marks.len(), 0);
        self.sums.resize(flat.node_marks.len(), 0);
        self.sorted.clear();
        self.sorted.extend(flat.nodes.iter().map(|&node| (0, node)));
        for node in &flat.nodes {
            self.colours[node.index()] = flat.node_marks[node.index()].hash;
        }
        let mut classes = 0;
        self.recolour(&flat.edges);
        for _ in 1..MAX_ROUNDS {
            self.recolour(&flat.edges);
            let before = std::mem::replace(&mut classes, self.sort_unless_tied());
            if classes == self.sorted.len() || classes == before {
                break;
            }
        }
        if classes < self.sorted.len() {
            self.sorted.sort_unstable_by_key(|&(colour, _)| colour);
        }
        (classes == self.sorted.len() || self.ties_are_interchangeable(flat))
            .then(|| self.sorted.iter().map(|&(_, node)| node))
    }

    /// Counts the colours, and sorts the nodes by them if each has its own. A count that is too low
    /// costs only time.
    fn sort_unless_tied(&mut self) -> usize {
        let count = self.sorted.len();
        if count > FEW {
            self.sorted.sort_unstable_by_key(|&(colour, _)| colour);
            return self.sorted.chunk_by(|a, b| a.0 == b.0).count();
        }
        let (mut keys, mut ranks) = ([0; FEW], [0u32; FEW]);
        keys.iter_mut().zip(&self.sorted).for_each(|(key, node)| *key = (node.0 >> 33) as i32);
        let groups = keys.as_chunks::<8>().0.iter().zip(ranks.as_chunks_mut::<8>().0);
        for (group, ranks) in groups.take(count.div_ceil(8)) {
            for other in &keys[..count] {
                ranks.iter_mut().zip(group).for_each(|(rank, key)| *rank += u32::from(other < key));
            }
        }
        let classes = ranks[..count].iter().fold(0u64, |set, rank| set | 1 << rank).count_ones();
        if classes as usize == count {
            let mut nodes = [NodeId(0); FEW];
            self.sorted.iter().zip(ranks).for_each(|(node, rank)| nodes[rank as usize] = node.1);
            self.sorted
                .iter_mut()
                .zip(nodes)
                .for_each(|(to, node)| *to = (self.colours[node.index()], node));
        }
        classes as usize
    }

    fn recolour(&mut self, edges: &[FlatEdge]) {
        let (colours, sums) = (&mut self.colours[..], &mut self.sums[..]);
        for &FlatEdge { ends: [source, target], hash: label, .. } in edges {
            let (source, target) = (source as usize, target as usize);
            let (from, to) = (colours[source], colours[target]);
            sums[source] = sums[source].wrapping_add(mix(to ^ label));
            sums[target] = sums[target].wrapping_add(mix(!from ^ label));
        }
        for (colour, node) in &mut self.sorted {
            let sum = std::mem::take(&mut sums[node.index()]);
            *colour = mix(colours[node.index()].rotate_left(17).wrapping_add(sum));
            colours[node.index()] = *colour;
        }
    }

    /// Whether every way to order the nodes of each colour gives the same reading.
    fn ties_are_interchangeable(&mut self, flat: &Flat) -> bool {
        self.classes.resize(flat.node_marks.len(), (0, 0));
        let mark = |node: NodeId| &flat.node_marks[node.index()].mark;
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
        for &FlatEdge { id: edge, ends, .. } in &flat.edges {
            let ends = ends.map(NodeId);
            if size(ends[0]) > 1 || size(ends[1]) > 1 {
                let [from, to] = ends.map(|end| self.classes[end.index()].0);
                let to = if ends[0] == ends[1] { u32::MAX } else { to };
                self.tied_edges.push(([from, to], ends, edge));
            }
        }
        let label = |&(_, _, edge): &(_, _, EdgeId)| flat.edge_mark(edge);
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
