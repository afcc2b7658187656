//! The canonical order of most small graphs, in a few passes over the edges and with no allocation.

use super::flat::{Flat, FlatEdge};
use super::mix::mix;
use crate::graph::{EdgeId, NodeId};

/// Graphs that need more are long and thin, and the general refinement is faster on those.
const MAX_ROUNDS: usize = 8;

/// Up to so many nodes, sorting by insertion costs little even at its worst.
const SHORT: usize = 128;

/// Buffers that are used again for each graph.
#[derive(Clone, Debug, Default)]
pub(super) struct Quick {
    /// The nodes by colour.
    sorted: Vec<(u64, NodeId)>,
    colours: Vec<u64>,
    sums: Vec<u64>,
    spare: Vec<(u64, NodeId)>,
    counts: Vec<u32>,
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
            let before = std::mem::replace(&mut classes, self.count_colours());
            if classes == self.sorted.len() || classes == before {
                break;
            }
        }
        self.sort();
        (classes == self.sorted.len() || self.ties_are_interchangeable(flat))
            .then(|| self.sorted.iter().map(|&(_, node)| node))
    }

    /// Counts in a table that is open-addressed by the colours, which are hashes already.
    fn count_colours(&mut self) -> usize {
        let slots = (4 * self.sorted.len()).next_power_of_two();
        self.counts.clear();
        self.counts.resize(slots, u32::MAX);
        let mut distinct = 0;
        for (index, &(colour, _)) in (0..).zip(&self.sorted) {
            let mut slot = colour as usize & (slots - 1);
            while self.sorted.get(self.counts[slot] as usize).is_some_and(|other| other.0 != colour)
            {
                slot = (slot + 1) & (slots - 1);
            }
            distinct += usize::from(self.counts[slot] == u32::MAX);
            self.counts[slot] = index;
        }
        distinct
    }

    /// Sorts by the colours' first bits, which leaves little for comparisons to do.
    fn sort(&mut self) {
        if self.sorted.len() > SHORT {
            return self.sorted.sort_unstable_by_key(|&(colour, _)| colour);
        }
        let buckets = 2 * self.sorted.len();
        let bucket =
            |&(colour, _): &(u64, NodeId)| ((u128::from(colour) * buckets as u128) >> 64) as usize;
        counting_sort(&self.sorted, &mut self.spare, &mut self.counts, buckets, bucket);
        std::mem::swap(&mut self.sorted, &mut self.spare);
        for mut index in 1..self.sorted.len() {
            while index > 0 && self.sorted[index - 1].0 > self.sorted[index].0 {
                self.sorted.swap(index - 1, index);
                index -= 1;
            }
        }
    }

    fn recolour(&mut self, edges: &[FlatEdge]) {
        for &FlatEdge { ends: [source, target], hash: label, .. } in edges {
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

/// Copies the items in the order of a key below `bound`, keeping that of equal ones.
#[inline]
pub(super) fn counting_sort<T: Copy + Default>(
    items: &[T],
    sorted: &mut Vec<T>,
    counts: &mut Vec<u32>,
    bound: usize,
    key: impl Fn(&T) -> usize,
) {
    counts.clear();
    counts.resize(bound, 0);
    items.iter().for_each(|item| counts[key(item)] += 1);
    counts.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
    sorted.resize(items.len(), T::default());
    for item in items {
        let place = &mut counts[key(item)];
        sorted[*place as usize] = *item;
        *place += 1;
    }
}
