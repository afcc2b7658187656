//! Colour refinement: splitting the nodes into cells until those of a cell have like neighbours.

use std::cmp::Ordering;
use std::collections::VecDeque;

use super::mix::mix;
use super::piece::Piece;

/// An ordered partition of a piece's nodes. A cell is known by the place where it starts, and
/// nothing about the cells depends on how the nodes are numbered.
#[derive(Debug)]
pub(super) struct Partition {
    /// The nodes, cell after cell.
    pub(super) nodes: Vec<u32>,
    place: Vec<u32>,
    cell: Vec<u32>,
    /// The size of the cell that starts at each place.
    size: Vec<u32>,
    /// Each cell that was split off, after the cell that it came from.
    splits: Vec<(u32, u32)>,
    /// The cells whose links are still to be counted.
    queue: VecDeque<u32>,
    queued: Vec<bool>,
    /// Zero between rounds.
    weight: Vec<u64>,
    /// The cell, weight and number of each node that the current round reached.
    reached: Vec<(u32, u64, u32)>,
}

/// A summary of each round of a refinement. Nodes that a symmetry exchanges have equal traces.
pub(super) type Trace = Vec<u64>;

impl Partition {
    /// The refined partition of the piece by its colours.
    pub(super) fn new(piece: &Piece) -> (Partition, Trace) {
        let count = piece.len();
        let colour = |node: &u32| piece.colours[*node as usize];
        let mut nodes: Vec<u32> = (0..count as u32).collect();
        nodes.sort_by_key(colour);
        let (mut place, mut cell, mut size) = (vec![0; count], vec![0; count], vec![0; count]);
        let (mut queue, mut queued) = (VecDeque::new(), vec![false; count]);
        let mut start = 0;
        for members in nodes.chunk_by(|a, b| colour(a) == colour(b)) {
            for (index, &node) in members.iter().enumerate() {
                place[node as usize] = start + index as u32;
                cell[node as usize] = start;
            }
            size[start as usize] = members.len() as u32;
            queued[start as usize] = true;
            queue.push_back(start);
            start += members.len() as u32;
        }
        let (splits, weight, reached) = (Vec::new(), vec![0; count], Vec::new());
        let mut partition =
            Partition { nodes, place, cell, size, splits, queue, queued, weight, reached };
        let mut trace = Trace::new();
        partition.refine(piece, &mut trace, None);
        (partition, trace)
    }

    #[inline]
    pub(super) fn cell_of(&self, node: u32) -> u32 {
        self.cell[node as usize]
    }

    #[inline]
    pub(super) fn members(&self, cell: u32) -> &[u32] {
        &self.nodes[cell as usize..][..self.size[cell as usize] as usize]
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = &[u32]> {
        self.nodes.chunk_by(|&a, &b| self.cell_of(a) == self.cell_of(b))
    }

    /// A state for [`Partition::undo`].
    pub(super) fn mark(&self) -> usize {
        self.splits.len()
    }

    pub(super) fn undo(&mut self, mark: usize) {
        for (parent, start) in self.splits.drain(mark..).rev() {
            let size = self.size[start as usize];
            for &node in &self.nodes[start as usize..][..size as usize] {
                self.cell[node as usize] = parent;
            }
            self.size[parent as usize] += size;
        }
    }

    /// Gives the node a cell of its own and refines. Tells how the trace compares with `best`, and
    /// stops as soon as it is known to be greater.
    pub(super) fn single_out(
        &mut self,
        piece: &Piece,
        node: u32,
        trace: &mut Trace,
        best: Option<&Trace>,
    ) -> Ordering {
        self.split(&[(self.cell_of(node), 1, node)]);
        trace.clear();
        self.refine(piece, trace, best)
    }

    fn refine(&mut self, piece: &Piece, trace: &mut Trace, best: Option<&Trace>) -> Ordering {
        let mut best = best.map(|best| best.iter());
        let mut verdict = if best.is_some() { Ordering::Equal } else { Ordering::Less };
        while let Some(cell) = self.queue.pop_front() {
            self.queued[cell as usize] = false;
            if verdict.is_gt() {
                continue;
            }
            let summary = self.split_by(piece, cell);
            trace.push(summary);
            if let (Ordering::Equal, Some(best)) = (verdict, &mut best) {
                verdict = Some(&summary).cmp(&best.next());
            }
        }
        verdict.then(if best.is_some_and(|best| best.len() > 0) {
            Ordering::Less
        } else {
            Ordering::Equal
        })
    }

    /// Splits every cell by its nodes' links to this one.
    fn split_by(&mut self, piece: &Piece, cell: u32) -> u64 {
        let mut reached = std::mem::take(&mut self.reached);
        let mut summary = u64::from(cell);
        for place in cell..cell + self.size[cell as usize] {
            for link in piece.links(self.nodes[place as usize]) {
                let cell = self.cell_of(link.to);
                if self.size[cell as usize] > 1 {
                    let weight = &mut self.weight[link.to as usize];
                    if *weight == 0 {
                        reached.push((cell, 0, link.to));
                    }
                    // Positive, and too small for any sum to wrap.
                    *weight += mix(link.kind.into()) >> 32 | 1;
                }
            }
        }
        for (_, weight, node) in &mut reached {
            *weight = std::mem::take(&mut self.weight[*node as usize]);
        }
        reached.sort_unstable_by_key(|&(cell, weight, _)| (cell, weight));
        for in_cell in reached.chunk_by(|a, b| a.0 == b.0) {
            for alike in in_cell.chunk_by(|a, b| a.1 == b.1) {
                let (cell, weight, _) = alike[0];
                summary = mix(summary ^ weight) ^ (u64::from(cell) << 32 | alike.len() as u64);
            }
            self.split(in_cell);
        }
        reached.clear();
        self.reached = reached;
        summary
    }

    /// Moves these nodes of one cell to its end, and makes a cell of each run of equal weights.
    fn split(&mut self, reached: &[(u32, u64, u32)]) {
        let cell = reached[0].0;
        let end = cell + self.size[cell as usize];
        let mut start = end - reached.len() as u32;
        if start == cell && reached[0].1 == reached[reached.len() - 1].1 {
            return;
        }
        for (place, &(_, _, node)) in (start..).zip(reached) {
            let (from, other) = (self.place[node as usize], self.nodes[place as usize]);
            self.nodes.swap(from as usize, place as usize);
            self.place[other as usize] = from;
            self.place[node as usize] = place;
        }
        self.size[cell as usize] = start - cell;
        let mut largest = cell;
        for alike in reached.chunk_by(|a, b| a.1 == b.1) {
            self.size[start as usize] = alike.len() as u32;
            if start != cell {
                self.splits.push((cell, start));
                alike.iter().for_each(|&(_, _, node)| self.cell[node as usize] = start);
            }
            if self.size[start as usize] > self.size[largest as usize] {
                largest = start;
            }
            start += alike.len() as u32;
        }
        // The links to one part follow from those to the others and to the whole, so leaving out
        // the largest keeps refinement within m log n (Hopcroft).
        let left_out = if self.queued[cell as usize] { cell } else { largest };
        let mut part = cell;
        while part < end {
            if part != left_out {
                self.queued[part as usize] = true;
                self.queue.push_back(part);
            }
            part += self.size[part as usize];
        }
    }
}
