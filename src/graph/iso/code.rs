//! The canonical form: a graph up to isomorphism, as a few bytes from which it can be built again.

use super::flat::Flat;
use super::marks::{Keys, attributes_of, parts_of};
use super::quick::Quick;
use super::search::{Effort, Root};
use super::spelling::{read_number, write_number};
use crate::graph::{EdgeId, Graph, Label, Name, NodeId};

/// The most cells of an adjacency matrix that is worth laying out.
const SMALL_MATRIX: usize = 4096;

/// Computes canonical forms. It keeps its buffers, so use one for many graphs. Forms can be compared
/// and decoded only by the canoniser that wrote them, its clones, and those that were made alike.
#[derive(Clone, Debug, Default)]
pub struct Canoniser {
    flat: Flat,
    quick: Quick,
    order: Vec<NodeId>,
    place: Vec<u32>,
    /// Each edge with its cell of the adjacency matrix.
    cells: Vec<(u64, EdgeId)>,
    /// By cell, for a small graph.
    matrix: Vec<EdgeId>,
}

impl Canoniser {
    pub fn new(keys: Keys) -> Canoniser {
        Canoniser::for_graphs_like(&Graph::default(), [], keys)
    }

    /// One whose forms are shortest for graphs that have the labels of this one, or these others.
    pub fn for_graphs_like(
        graph: &Graph,
        labels: impl IntoIterator<Item = Label>,
        keys: Keys,
    ) -> Canoniser {
        let folded = keys.fold(graph);
        let marks = folded.nodes().map(|node| folded.node_label(node));
        let marks = marks.chain(folded.edges().map(|edge| folded.edge_label(edge)));
        let words = marks.flat_map(|mark| parts_of(mark).iter().chain([mark])).cloned();
        let vocabulary = labels.into_iter().chain(words).collect();
        Canoniser { flat: Flat::new(keys, vocabulary), ..Canoniser::default() }
    }

    /// The nodes in canonical order, which is their order in the graph that is decoded.
    pub fn order(&mut self, graph: &Graph) -> &[NodeId] {
        self.flat.load(graph);
        self.order.clear();
        match self.quick.order(&self.flat) {
            Some(order) => self.order.extend(order),
            None => self.order = Root::new(&self.flat.keys.fold(graph)).order(Effort::Exhaustive),
        }
        &self.order
    }

    /// Appends bytes that are equal for two graphs exactly when these are isomorphic.
    pub fn encode(&mut self, graph: &Graph, out: &mut Vec<u8>) {
        self.order(graph);
        let Flat { vocabulary, edges, node_marks, edge_marks, .. } = &self.flat;
        let width = self.order.len();
        self.place.resize(graph.node_bound(), 0);
        write_number(width as u64, out);
        write_number(edges.len() as u64, out);
        for (index, &node) in self.order.iter().enumerate() {
            self.place[node.index()] = index as u32;
            node_marks[node.index()].write(vocabulary, out);
        }
        let place = &self.place[..];
        self.cells.clear();
        self.cells.extend(edges.iter().map(|edge| {
            let [source, target] = edge.ends.map(|end| u64::from(place[end as usize]));
            (source * width as u64 + target, edge.id)
        }));
        if !sort_in_matrix(&mut self.cells, width.saturating_mul(width), &mut self.matrix) {
            self.cells.sort_unstable_by_key(|&(cell, _)| cell);
            for parallel in self.cells.chunk_by_mut(|a, b| a.0 == b.0) {
                parallel.sort_unstable_by_key(|&(_, edge)| &edge_marks[edge.index()].mark);
            }
        }
        // An edge is written as the distance of its cell from the last one.
        let mut last = 0;
        for &(cell, edge) in &self.cells {
            let marked = &edge_marks[edge.index()];
            write_number((cell - last) << 1 | u64::from(!marked.mark.is_none()), out);
            if !marked.mark.is_none() {
                marked.write(vocabulary, out);
            }
            last = cell;
        }
    }

    /// The nodes plus edges of the graph that these bytes were written for.
    pub fn size(mut code: &[u8]) -> u64 {
        read_number(&mut code) + read_number(&mut code)
    }

    /// The graph that these bytes were written for, with its nodes named 1, 2, 3 and so on, and with
    /// the attributes that count.
    pub fn decode(&self, mut code: &[u8]) -> Graph {
        let (code, vocabulary) = (&mut code, &self.flat.vocabulary);
        let (width, edges) = (read_number(code), read_number(code));
        let mut graph = Graph::default();
        // Only to save growing bit by bit.
        let _ = graph.try_reserve(width as usize, edges as usize);
        for number in 1..=width {
            let mark = vocabulary.read(code);
            let node = graph.add_node(Name::Number(number), parts_of(&mark)[0].clone());
            for (key, value) in attributes_of(&mark) {
                graph.set_attribute(node, key.as_str(), value.clone());
            }
        }
        let (mut source, mut target) = (0, 0);
        for _ in 0..edges {
            let step = read_number(code);
            target += step >> 1;
            if target >= width {
                (source, target) = (source + target / width, target % width);
            }
            let mark = if step & 1 == 1 { vocabulary.read(code) } else { Label::None };
            let [source, target] = [source, target].map(|end| NodeId(end as u32));
            let edge = graph.add_edge(source, target, parts_of(&mark)[0].clone());
            for (key, value) in attributes_of(&mark) {
                graph.set_attribute(edge, key.as_str(), value.clone());
            }
        }
        graph
    }
}

/// Sorts edges by their cells without comparing any, unless the matrix is large or two share a cell.
fn sort_in_matrix(cells: &mut [(u64, EdgeId)], size: usize, matrix: &mut Vec<EdgeId>) -> bool {
    if size > SMALL_MATRIX {
        return false;
    }
    if matrix.len() < size {
        matrix.resize(size, EdgeId(0));
    }
    let (mut used, mut shared) = ([0u64; SMALL_MATRIX / 64], 0);
    for &(cell, edge) in &*cells {
        let (word, bit) = (&mut used[cell as usize / 64], 1 << (cell % 64));
        shared |= *word & bit;
        *word |= bit;
        matrix[cell as usize] = edge;
    }
    if shared != 0 {
        return false;
    }
    let mut sorted = cells.iter_mut();
    for (start, &(mut word)) in (0..).step_by(64).zip(&used[..size.div_ceil(64)]) {
        while word != 0
            && let Some(next) = sorted.next()
        {
            let cell = start + u64::from(word.trailing_zeros());
            *next = (cell, matrix[cell as usize]);
            word &= word - 1;
        }
    }
    true
}
