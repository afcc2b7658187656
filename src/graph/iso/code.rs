//! The canonical form: a graph up to isomorphism, as a few bytes from which it can be built again.

use super::flat::{Flat, FlatEdge, MarkId, UNMARKED};
use super::marks::{Keys, attributes_of, is_wrapped, parts_of};
use super::quick::Quick;
use super::ranks::{FEW, sort_few};
use super::search::{Effort, Root};
use super::spelling::{read_number, write_number};
use crate::graph::{Graph, Item, Label, Name, NodeId};

/// Computes canonical forms. It keeps its buffers, so use one for many graphs. Forms can be compared
/// and decoded only by the canoniser that wrote them, its clones, and those that were made alike.
#[derive(Clone, Debug, Default)]
pub struct Canoniser {
    flat: Flat,
    quick: Quick,
    order: Vec<NodeId>,
    place: Vec<u32>,
    /// Each edge's cell of the adjacency matrix, and its mark.
    cells: Vec<(u64, MarkId)>,
    unsorted: Vec<(u64, MarkId)>,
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

    /// Puts the nodes in canonical order, which is their order in the graph that is decoded.
    fn find_order(&mut self, graph: &Graph) {
        self.order.clear();
        match self.quick.order(&self.flat) {
            Some(order) => self.order.extend(order),
            None => self.order = Root::new(&self.flat.keys.fold(graph)).order(Effort::Exhaustive),
        }
    }

    /// Appends bytes that are equal for two graphs exactly when these are isomorphic.
    pub fn encode(&mut self, graph: &Graph, out: &mut Vec<u8>) {
        self.flat.load(graph);
        self.write(graph, out);
    }

    /// Reads a graph once, for [`Canoniser::encode_changed`].
    pub fn set_base(&mut self, graph: &Graph) {
        self.flat.set_base(graph);
    }

    /// Encodes a graph that differs from the base in no other items than these.
    pub fn encode_changed(
        &mut self,
        graph: &Graph,
        changed: impl Iterator<Item = Item>,
        out: &mut Vec<u8>,
    ) {
        self.flat.load_changed(graph, changed);
        self.write(graph, out);
    }

    fn write(&mut self, graph: &Graph, out: &mut Vec<u8>) {
        self.find_order(graph);
        let Flat { vocabulary, edges, node_marks, marks, .. } = &self.flat;
        let width = self.order.len() as u64;
        self.place.resize(graph.node_bound(), 0);
        let (place, marks) = (&mut self.place[..], &marks[..]);
        write_number(width, out);
        write_number(edges.len() as u64, out);
        for (index, &node) in (0..).zip(&self.order) {
            place[node.index()] = index;
            marks[node_marks[node.index()] as usize].write(vocabulary, out);
        }
        let cell = |edge: &FlatEdge| {
            let [source, target] = edge.ends.map(|end| u64::from(place[end as usize]));
            (source * width + target, edge.mark)
        };
        self.unsorted.clear();
        self.unsorted.extend(edges.iter().map(cell));
        let may_be_parallel = if edges.len() <= FEW && width <= 1 << 8 {
            self.cells.resize(edges.len(), (0, UNMARKED));
            sort_few(&self.unsorted, &mut self.cells, |&(cell, _)| cell as u16) < edges.len()
        } else {
            std::mem::swap(&mut self.cells, &mut self.unsorted);
            self.cells.sort_unstable_by_key(|&(cell, _)| cell);
            true
        };
        if may_be_parallel {
            for parallel in self.cells.chunk_by_mut(|a, b| a.0 == b.0).filter(|it| it.len() > 1) {
                parallel.sort_unstable_by_key(|&(_, mark)| &marks[mark as usize].mark);
            }
        }
        // An edge is written as the distance of its cell from the last one.
        let mut last = 0;
        for &(cell, mark) in &self.cells {
            let distance = (cell - std::mem::replace(&mut last, cell)) << 1;
            match mark {
                UNMARKED => write_number(distance, out),
                _ => marks[mark as usize].write_after(distance | 1, vocabulary, out),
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
            let add = |graph: &mut Graph, label| graph.add_node(Name::Number(number), label).into();
            add_marked(&mut graph, vocabulary.read(code), add);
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
            add_marked(&mut graph, mark, |graph, label| {
                graph.add_edge(source, target, label).into()
            });
        }
        graph
    }
}

/// Has an item added with the label of this mark, and gives it the attributes.
#[inline]
fn add_marked(graph: &mut Graph, mark: Label, add: impl FnOnce(&mut Graph, Label) -> Item) {
    let (label, wrapped) = match is_wrapped(&mark) {
        true => (parts_of(&mark)[0].clone(), Some(mark)),
        false => (mark, None),
    };
    let item = add(graph, label);
    for (key, value) in wrapped.iter().flat_map(attributes_of) {
        graph.set_attribute(item, key.as_str(), value.clone());
    }
}
