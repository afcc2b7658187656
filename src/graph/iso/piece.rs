//! The form of a graph that the search works on.

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::graph::{Graph, Side};

/// All the edges between a node and one neighbour, in both directions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Link {
    pub(super) to: u32,
    /// Equal for links with the same labels in the same directions.
    pub(super) kind: u32,
}

/// A simple graph with coloured nodes and links. Labels and loops have become colours and kinds,
/// which are numbered in a way that does not depend on the order of the nodes.
#[derive(Debug, Default)]
pub(super) struct Piece {
    pub(super) colours: Vec<u32>,
    /// Where the links of each node end.
    ends: Vec<usize>,
    links: Vec<Link>,
}

impl Piece {
    /// The graphs side by side, their nodes numbered in order.
    pub(super) fn of(graphs: &[&Graph]) -> Piece {
        let edge_labels = graphs.iter().flat_map(|g| g.edges().map(|edge| g.edge_label(edge)));
        let mut edge_labels = ranks(edge_labels).into_iter();
        // Each edge as each of its ends sees it: (this end, the other end), side and label.
        let mut views: Vec<([u32; 2], u64)> = Vec::with_capacity(2 * edge_labels.len());
        let mut count = 0;
        for graph in graphs {
            let mut number = vec![0; graph.node_bound()];
            for node in graph.nodes() {
                number[node.index()] = count;
                count += 1;
            }
            for (edge, label) in graph.edges().zip(&mut edge_labels) {
                let [source, target] = graph.ends(edge).map(|end| number[end.index()]);
                views.push(([source, target], u64::from(label) << 1 | Side::Out as u64));
                views.push(([target, source], u64::from(label) << 1 | Side::In as u64));
            }
        }
        views.sort_unstable_by_key(|&([from, to], label)| {
            u128::from(from) << 96 | u128::from(to) << 64 | u128::from(label)
        });
        let labels: Vec<u64> = views.iter().map(|view| view.1).collect();
        let mut rest = &labels[..];
        let bundles = || views.chunk_by(|a, b| a.0 == b.0);
        let kinds = ranks(bundles().map(|bundle| rest.split_off(..bundle.len())));

        let mut piece = Piece::default();
        let mut loops = vec![None; count as usize];
        let mut bundles = bundles().map(|bundle| bundle[0].0).zip(kinds).peekable();
        for node in 0..count {
            while let Some(([_, to], kind)) = bundles.next_if(|([from, _], _)| *from == node) {
                if to == node {
                    loops[node as usize] = Some(kind);
                } else {
                    piece.links.push(Link { to, kind });
                }
            }
            piece.ends.push(piece.links.len());
        }
        let node_labels = graphs.iter().flat_map(|g| g.nodes().map(|node| g.node_label(node)));
        piece.colours = ranks(node_labels.zip(loops));
        piece
    }

    pub(super) fn add_node(&mut self, colour: u32, links: impl Iterator<Item = Link>) {
        self.colours.push(colour);
        self.links.extend(links);
        self.ends.push(self.links.len());
    }

    pub(super) fn len(&self) -> usize {
        self.colours.len()
    }

    #[inline]
    pub(super) fn links(&self, node: u32) -> &[Link] {
        let node = node as usize;
        let start = if node == 0 { 0 } else { self.ends[node - 1] };
        &self.links[start..self.ends[node]]
    }

    /// The piece as it reads in this order: equal readings mean isomorphic pieces.
    pub(super) fn reading(&self, order: &[u32]) -> Vec<u64> {
        let mut place = vec![0; order.len()];
        for (index, &node) in order.iter().enumerate() {
            place[node as usize] = index as u64;
        }
        let mut reading = Vec::with_capacity(order.len() + self.links.len());
        for &node in order {
            let links = self.links(node);
            reading.push(u64::from(self.colours[node as usize]) << 32 | links.len() as u64);
            let start = reading.len();
            reading.extend(
                links.iter().map(|link| place[link.to as usize] << 32 | u64::from(link.kind)),
            );
            reading[start..].sort_unstable();
        }
        reading
    }
}

/// For each item, how many distinct items are smaller.
fn ranks<T: Ord + Hash>(items: impl Iterator<Item = T>) -> Vec<u32> {
    let mut distinct = IndexSet::with_hasher(FxBuildHasher);
    let mut numbers: Vec<u32> = items.map(|item| distinct.insert_full(item).0 as u32).collect();
    let mut sorted: Vec<usize> = (0..distinct.len()).collect();
    sorted.sort_unstable_by_key(|&index| &distinct[index]);
    let mut rank = vec![0; sorted.len()];
    for (place, &index) in sorted.iter().enumerate() {
        rank[index] = place as u32;
    }
    for number in &mut numbers {
        *number = rank[*number as usize];
    }
    numbers
}
