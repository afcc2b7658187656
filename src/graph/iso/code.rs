//! The canonical form: a graph up to isomorphism, as a few bytes from which it can be built again.

use super::quick::Quick;
use super::search::{Effort, Root};
use crate::graph::{EdgeId, Graph, Label, Name, NodeId, Symbol};
use crate::limits::deeper;

const NONE: u8 = 0;
const INT: u8 = 1;
const DECIMAL: u8 = 2;
const SYMBOL: u8 = 3;
const TERM: u8 = 4;

/// Computes canonical forms. It keeps its buffers, so use one for many graphs.
#[derive(Debug, Default)]
pub struct Canoniser {
    quick: Quick,
    order: Vec<NodeId>,
    place: Vec<u32>,
    edges: Vec<(u64, EdgeId)>,
}

impl Canoniser {
    /// The nodes in canonical order, which is their order in the graph that [`decode`] builds.
    pub fn order(&mut self, graph: &Graph) -> &[NodeId] {
        self.order.clear();
        match self.quick.order(graph) {
            Some(order) => self.order.extend(order),
            None => self.order = Root::new(graph).order(Effort::Exhaustive),
        }
        &self.order
    }

    /// Appends bytes that are equal for two graphs exactly when these are isomorphic.
    pub fn encode(&mut self, graph: &Graph, out: &mut Vec<u8>) {
        self.order(graph);
        self.place.resize(graph.node_bound(), 0);
        write_number(self.order.len() as u64, out);
        for (index, &node) in self.order.iter().enumerate() {
            self.place[node.index()] = index as u32;
            write_label(graph.node_label(node), out);
        }
        // An edge is a cell of the adjacency matrix, written as the distance from the last one.
        let width = self.order.len() as u64;
        self.edges.clear();
        self.edges.extend(graph.edges().map(|edge| {
            let [source, target] = graph.ends(edge).map(|end| u64::from(self.place[end.index()]));
            (source * width + target, edge)
        }));
        self.edges.sort_unstable_by_key(|&(cell, _)| cell);
        write_number(self.edges.len() as u64, out);
        let mut last = 0;
        for parallel in self.edges.chunk_by_mut(|a, b| a.0 == b.0) {
            if parallel.len() > 1 {
                parallel.sort_unstable_by_key(|&(_, edge)| graph.edge_label(edge));
            }
            for &mut (cell, edge) in parallel {
                let label = graph.edge_label(edge);
                write_number((cell - last) << 1 | u64::from(!label.is_none()), out);
                if !label.is_none() {
                    write_label(label, out);
                }
                last = cell;
            }
        }
    }
}

/// The graph that [`Canoniser::encode`] wrote these bytes for, with its nodes named 1, 2, 3 and so on.
pub fn decode(mut code: &[u8]) -> Graph {
    let code = &mut code;
    let mut graph = Graph::default();
    let width = read_number(code);
    for number in 1..=width {
        graph.add_node(Name::Number(number), read_label(code));
    }
    let mut cell = 0;
    for _ in 0..read_number(code) {
        let step = read_number(code);
        cell += step >> 1;
        let label = if step & 1 == 1 { read_label(code) } else { Label::None };
        graph.add_edge(NodeId((cell / width) as u32), NodeId((cell % width) as u32), label);
    }
    graph
}

#[inline]
fn write_number(mut number: u64, out: &mut Vec<u8>) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

#[inline]
fn read_number(code: &mut &[u8]) -> u64 {
    let (mut number, mut shift) = (0, 0);
    while let Some(&byte) = code.split_off_first() {
        number |= u64::from(byte & 0x7f) << shift;
        shift += 7;
        if byte < 0x80 {
            break;
        }
    }
    number
}

#[inline]
fn write_label(label: &Label, out: &mut Vec<u8>) {
    match label {
        Label::None => out.push(NONE),
        Label::Int(number) => {
            out.push(INT);
            write_number((number << 1 ^ number >> 63) as u64, out);
        }
        Label::Decimal(number) => {
            out.push(DECIMAL);
            write_number(number.value().to_bits().swap_bytes(), out);
        }
        Label::Symbol(symbol) => {
            out.push(SYMBOL);
            write_symbol(symbol, out);
        }
        Label::Term(term) => {
            out.push(TERM);
            write_symbol(term.head(), out);
            write_number(term.args().len() as u64, out);
            deeper(|| term.args().iter().for_each(|arg| write_label(arg, out)));
        }
    }
}

fn read_label(code: &mut &[u8]) -> Label {
    match read_number(code) as u8 {
        NONE => Label::None,
        INT => {
            let folded = read_number(code);
            Label::Int((folded >> 1) as i64 ^ -((folded & 1) as i64))
        }
        DECIMAL => Label::decimal(f64::from_bits(read_number(code).swap_bytes()))
            .expect("written from a finite decimal"),
        SYMBOL => Label::Symbol(read_symbol(code)),
        _ => {
            let head = read_symbol(code);
            let arity = read_number(code);
            Label::term(head, deeper(|| (0..arity).map(|_| read_label(code)).collect()))
        }
    }
}

fn write_symbol(symbol: &Symbol, out: &mut Vec<u8>) {
    write_number(symbol.as_bytes().len() as u64, out);
    out.extend_from_slice(symbol.as_bytes());
}

fn read_symbol(code: &mut &[u8]) -> Symbol {
    let length = read_number(code) as usize;
    let text = code.split_off(..length).and_then(|bytes| str::from_utf8(bytes).ok());
    Symbol::new(text.expect("written from a symbol"))
}
