//! The canonical order of any graph, by refinement, decomposition and search.
//!
//! Refinement leaves cells of nodes that look alike. Links that join two cells completely say nothing
//! about which node is which; without them the graph usually falls into components, which are ordered
//! one by one and then sorted. That alone settles clones, stars and trees. Only a piece that holds
//! together needs a search: each node of one cell is singled out in turn and the least outcome is
//! taken, skipping nodes that a symmetry found on the way maps to one already tried.

use std::cmp::Ordering;

use super::partition::{Partition, Trace};
use super::piece::{Link, Piece};
use crate::graph::{Graph, NodeId};
use crate::limits::deeper;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Effort {
    /// Break each tie in one way only. The order is canonical if every tie was a symmetry.
    FirstPath,
    Exhaustive,
}

/// A whole graph, refined and ready to be ordered.
pub(super) struct Root {
    ids: Vec<NodeId>,
    piece: Piece,
    partition: Partition,
    trace: Trace,
}

impl Root {
    pub(super) fn new(graph: &Graph) -> Root {
        let piece = Piece::of(&[graph]);
        let (partition, trace) = Partition::new(&piece);
        Root { ids: graph.nodes().collect(), piece, partition, trace }
    }

    /// Equal for isomorphic graphs.
    pub(super) fn invariant(&self) -> &Trace {
        &self.trace
    }

    pub(super) fn order(&mut self, effort: Effort) -> Vec<NodeId> {
        let arrangement = arrange(&self.piece, &mut self.partition, effort);
        arrangement.order.iter().map(|&node| self.ids[node as usize]).collect()
    }
}

struct Arrangement {
    /// The nodes, cell after cell.
    order: Vec<u32>,
    /// Pairs of nodes that a symmetry maps one to the other.
    symmetric: Vec<(u32, u32)>,
}

/// Orders a piece within the cells of a refined partition, which it leaves as it was.
fn arrange(piece: &Piece, partition: &mut Partition, effort: Effort) -> Arrangement {
    if partition.cells().count() == piece.len() {
        return Arrangement { order: partition.nodes.clone(), symmetric: Vec::new() };
    }
    let telling = telling_links(piece, partition);
    let (reached, ends) = components(&telling);
    if ends.len() > 1 {
        return deeper(|| arrange_components(&telling, partition, &reached, &ends, effort));
    }
    drop((telling, reached));
    deeper(|| break_tie(piece, partition, effort))
}

/// The piece coloured by cells, without the links that join two cells completely and alike.
fn telling_links(piece: &Piece, partition: &Partition) -> Piece {
    const MIXED: u64 = u64::MAX;
    // For each cell, the number and kind of the links to it from the cell at hand.
    let mut tally = vec![(0u64, 0u32); piece.len()];
    let mut kept = Vec::new();
    let mut ranges = vec![0..0; piece.len()];
    for members in partition.cells() {
        let own_cell = partition.cell_of(members[0]);
        let links = || members.iter().flat_map(|&node| piece.links(node));
        for link in links() {
            let (count, kind) = &mut tally[partition.cell_of(link.to) as usize];
            *count =
                if *count == 0 || *kind == link.kind { count.saturating_add(1) } else { MIXED };
            *kind = link.kind;
        }
        let tells = |link: &&Link| {
            let cell = partition.cell_of(link.to);
            let others = partition.members(cell).len() as u64 - u64::from(cell == own_cell);
            tally[cell as usize].0 != members.len() as u64 * others
        };
        for &node in members {
            let start = kept.len();
            kept.extend(piece.links(node).iter().filter(tells).copied());
            ranges[node as usize] = start..kept.len();
        }
        links().for_each(|link| tally[partition.cell_of(link.to) as usize].0 = 0);
    }
    let mut telling = Piece::default();
    for (node, range) in (0..).zip(ranges) {
        telling.add_node(partition.cell_of(node), kept[range].iter().copied());
    }
    telling
}

/// The nodes, component after component, and where each component ends.
pub(super) fn components(piece: &Piece) -> (Vec<u32>, Vec<usize>) {
    let mut seen = vec![false; piece.len()];
    let (mut reached, mut ends) = (Vec::with_capacity(piece.len()), Vec::new());
    for first in 0..piece.len() as u32 {
        let mut next = reached.len();
        if std::mem::replace(&mut seen[first as usize], true) {
            continue;
        }
        reached.push(first);
        while let Some(&node) = reached.get(next) {
            next += 1;
            for link in piece.links(node) {
                if !std::mem::replace(&mut seen[link.to as usize], true) {
                    reached.push(link.to);
                }
            }
        }
        ends.push(reached.len());
    }
    (reached, ends)
}

fn arrange_components(
    telling: &Piece,
    partition: &Partition,
    reached: &[u32],
    ends: &[usize],
    effort: Effort,
) -> Arrangement {
    let mut symmetric = Vec::new();
    let mut order = vec![0; telling.len()];
    // The next free place in each cell.
    let mut free: Vec<u32> = (0..telling.len() as u32).collect();
    let mut place = |node: u32| {
        let cell = partition.cell_of(node) as usize;
        order[free[cell] as usize] = node;
        free[cell] += 1;
        order[cell]
    };
    let mut local = vec![0; telling.len()];
    let mut arranged: Vec<(Vec<u64>, Vec<u32>)> = Vec::new();
    let mut start = 0;
    for &end in ends {
        let members = &reached[std::mem::replace(&mut start, end)..end];
        if let [node] = *members {
            let first = place(node);
            symmetric.extend((first != node).then_some((first, node)));
            continue;
        }
        (0..).zip(members).for_each(|(index, &node)| local[node as usize] = index);
        let mut part = Piece::default();
        for &node in members {
            let renumber = |link: &Link| Link { to: local[link.to as usize], ..*link };
            part.add_node(partition.cell_of(node), telling.links(node).iter().map(renumber));
        }
        let inner = arrange(&part, &mut Partition::new(&part).0, effort);
        let outer = |node: u32| members[node as usize];
        symmetric.extend(inner.symmetric.iter().map(|&(a, b)| (outer(a), outer(b))));
        arranged.push((part.reading(&inner.order), inner.order.into_iter().map(outer).collect()));
    }
    arranged.sort_by(|a, b| a.0.cmp(&b.0));
    for pair in arranged.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
        symmetric.extend(pair[0].1.iter().copied().zip(pair[1].1.iter().copied()));
    }
    for &node in arranged.iter().flat_map(|(_, nodes)| nodes) {
        place(node);
    }
    Arrangement { order, symmetric }
}

/// The outcome of singling out one node.
struct Outcome {
    trace: Trace,
    reading: Vec<u64>,
    order: Vec<u32>,
}

fn break_tie(piece: &Piece, partition: &mut Partition, effort: Effort) -> Arrangement {
    let tied = partition.cells().filter(|members| members.len() > 1);
    let mut candidates = tied.min_by_key(|members| members.len()).unwrap_or_default().to_vec();
    let mark = partition.mark();
    let mut trace = Trace::new();
    if effort == Effort::FirstPath {
        partition.single_out(piece, candidates[0], &mut trace, None);
        let arrangement = arrange(piece, partition, effort);
        partition.undo(mark);
        return arrangement;
    }
    // In a random order, few candidates improve on the best and symmetries turn up early.
    fastrand::Rng::with_seed(0).shuffle(&mut candidates);
    let mut orbits = Orbits::new(piece.len());
    let mut best: Option<Outcome> = None;
    for node in candidates {
        if !orbits.try_once(node) {
            continue;
        }
        let verdict =
            partition.single_out(piece, node, &mut trace, best.as_ref().map(|b| &b.trace));
        let efforts: &[Effort] = match verdict {
            Ordering::Less => &[Effort::Exhaustive],
            // One path is usually enough to show that this node is symmetric to the best.
            Ordering::Equal => &[Effort::FirstPath, Effort::Exhaustive],
            Ordering::Greater => &[],
        };
        for &effort in efforts {
            let Arrangement { order, symmetric } = arrange(piece, partition, effort);
            symmetric.into_iter().for_each(|(a, b)| orbits.join(a, b));
            let reading = piece.reading(&order);
            let rival = best.as_ref().filter(|_| verdict.is_eq());
            if let Some(rival) = rival.filter(|rival| rival.reading == reading) {
                rival.order.iter().zip(order).for_each(|(&a, b)| orbits.join(a, b));
                break;
            }
            if effort == Effort::Exhaustive && rival.is_none_or(|rival| reading < rival.reading) {
                best = Some(Outcome { trace: trace.clone(), reading, order });
            }
        }
        partition.undo(mark);
    }
    let pairs = (0..piece.len() as u32).map(|node| (orbits.root(node), node));
    Arrangement {
        symmetric: pairs.filter(|(root, node)| root != node).collect(),
        order: best.expect("the first candidate has no rival").order,
    }
}

/// The classes of nodes that the symmetries found so far exchange.
struct Orbits {
    parent: Vec<u32>,
    tried: Vec<bool>,
}

impl Orbits {
    fn new(count: usize) -> Orbits {
        Orbits { parent: (0..count as u32).collect(), tried: vec![false; count] }
    }

    fn root(&mut self, mut node: u32) -> u32 {
        while self.parent[node as usize] != node {
            let grandparent = self.parent[self.parent[node as usize] as usize];
            self.parent[node as usize] = grandparent;
            node = grandparent;
        }
        node
    }

    fn join(&mut self, a: u32, b: u32) {
        let (a, b) = (self.root(a), self.root(b));
        self.parent[a.max(b) as usize] = a.min(b);
        self.tried[a.min(b) as usize] |= self.tried[a.max(b) as usize];
    }

    /// Whether this is the first node of its class to be tried.
    fn try_once(&mut self, node: u32) -> bool {
        let root = self.root(node);
        !std::mem::replace(&mut self.tried[root as usize], true)
    }
}
