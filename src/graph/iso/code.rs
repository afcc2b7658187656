//! The canonical form: a graph up to isomorphism, as a few bytes from which it can be built again.

use super::flat::{Flat, FlatEdge};
use super::marks::{Keys, attributes_of, parts_of};
use super::quick::{Quick, counting_sort};
use super::search::{Effort, Root};
use super::spelling::{read_number, write_number};
use crate::graph::{Graph, Label, Name, NodeId};

/// Computes canonical forms. It keeps its buffers, so use one for many graphs. Forms can be compared
/// and decoded only by the canoniser that wrote them, its clones, and those that were made alike.
#[derive(Clone, Debug, Default)]
pub struct Canoniser {
    flat: Flat,
    quick: Quick,
    order: Vec<NodeId>,
    place: Vec<u32>,
    spare: Vec<FlatEdge>,
    counts: Vec<u32>,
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
        let Flat { vocabulary, edges, node_marks, edge_marks, .. } = &mut self.flat;
        let width = self.order.len();
        self.place.resize(graph.node_bound(), 0);
        write_number(width as u64, out);
        write_number(edges.len() as u64, out);
        for (index, &node) in self.order.iter().enumerate() {
            self.place[node.index()] = index as u32;
            node_marks[node.index()].write(vocabulary, out);
        }
        for edge in edges.iter_mut() {
            edge.ends = edge.ends.map(|end| self.place[end as usize]);
        }
        counting_sort(edges, &mut self.spare, &mut self.counts, width, |e| e.ends[1] as usize);
        counting_sort(&self.spare, edges, &mut self.counts, width, |e| e.ends[0] as usize);
        // An edge is a cell of the adjacency matrix, written as the distance from the last one.
        let mut last = 0;
        for parallel in edges.chunk_by_mut(|a, b| a.ends == b.ends) {
            if parallel.len() > 1 {
                parallel.sort_unstable_by_key(|edge| &edge_marks[edge.id.index()].mark);
            }
            for FlatEdge { id, ends: [source, target], .. } in parallel {
                let cell = u64::from(*source) * width as u64 + u64::from(*target);
                let marked = &edge_marks[id.index()];
                write_number((cell - last) << 1 | u64::from(!marked.mark.is_none()), out);
                if !marked.mark.is_none() {
                    marked.write(vocabulary, out);
                }
                last = cell;
            }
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
