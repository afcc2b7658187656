//! A graph as plain lists, with the hash and the bytes of each mark.
//!
//! Those are remembered by id from one graph to the next. The graphs of a search mostly differ from
//! the one before in a few items, and only these are hashed and spelled again.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use super::marks::{Keys, is_wrapped, mark_of, parts_of};
use super::mix::mix;
use super::spelling::Vocabulary;
use crate::graph::{EdgeId, Graph, ItemAttributes, Label, NodeId};

#[derive(Clone, Debug)]
pub(super) struct Marked {
    pub(super) mark: Label,
    pub(super) hash: u64,
    /// The mark's bytes, and last their number; that is 0 if they do not fit.
    short: [u8; 8],
}

impl Marked {
    fn new(mark: Label, vocabulary: &Vocabulary, bytes: &mut Vec<u8>) -> Marked {
        let hash = if mark.is_none() { 0 } else { mix(FxBuildHasher.hash_one(&mark)) };
        let mut short = [0; 8];
        bytes.clear();
        vocabulary.write(&mark, bytes);
        if bytes.len() < short.len() {
            short[7] = bytes.len() as u8;
            short.iter_mut().zip(&*bytes).for_each(|(to, from)| *to = *from);
        }
        Marked { mark, hash, short }
    }

    #[inline]
    pub(super) fn write(&self, vocabulary: &Vocabulary, out: &mut Vec<u8>) {
        if self.short[7] == 0 {
            return vocabulary.write(&self.mark, out);
        }
        // Copying all eight and cutting back is faster than a copy of unknown length.
        let end = out.len() + usize::from(self.short[7]);
        out.extend_from_slice(&self.short);
        out.truncate(end);
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct FlatEdge {
    pub(super) id: EdgeId,
    pub(super) ends: [u32; 2],
    pub(super) hash: u64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Flat {
    pub(super) keys: Keys,
    pub(super) vocabulary: Arc<Vocabulary>,
    pub(super) nodes: Vec<NodeId>,
    pub(super) edges: Vec<FlatEdge>,
    /// By id.
    pub(super) node_marks: Vec<Marked>,
    pub(super) edge_marks: Vec<Marked>,
    parts: Vec<Label>,
    bytes: Vec<u8>,
}

impl Flat {
    pub(super) fn new(keys: Keys, vocabulary: Vocabulary) -> Flat {
        Flat { keys, vocabulary: Arc::new(vocabulary), ..Flat::default() }
    }

    pub(super) fn load(&mut self, graph: &Graph) {
        let Flat { keys, vocabulary, nodes, edges, node_marks, edge_marks, parts, bytes } = self;
        for (marks, bound) in
            [(&mut *node_marks, graph.node_bound()), (edge_marks, graph.edge_bound())]
        {
            if marks.len() < bound {
                marks.resize(bound, Marked::new(Label::None, vocabulary, bytes));
            }
        }
        let has_attributes = keys.bear_on(graph);
        let mut renew = |marked: &mut Marked, label: &Label, attributes: ItemAttributes| {
            if !has_attributes && !is_wrapped(label) {
                *marked = Marked::new(label.clone(), vocabulary, bytes);
                return;
            }
            keys.gather(label, attributes, parts);
            if parts_of(&marked.mark) != &parts[..] {
                *marked = Marked::new(mark_of(parts), vocabulary, bytes);
            }
        };
        let may_differ = |marked: &Marked, label: &Label| {
            has_attributes || marked.mark != *label || is_wrapped(label)
        };
        nodes.clear();
        for node in (0..graph.node_bound() as u32).map(NodeId).filter(|&id| graph.has_node(id)) {
            let (marked, label) = (&mut node_marks[node.index()], graph.node_label(node));
            if may_differ(marked, label) {
                renew(marked, label, graph.attributes(node));
            }
            nodes.push(node);
        }
        edges.clear();
        for id in (0..graph.edge_bound() as u32).map(EdgeId).filter(|&id| graph.has_edge(id)) {
            let (marked, label) = (&mut edge_marks[id.index()], graph.edge_label(id));
            if may_differ(marked, label) {
                renew(marked, label, graph.attributes(id));
            }
            let ends = graph.ends(id).map(|end| end.0);
            edges.push(FlatEdge { id, ends, hash: marked.hash ^ u64::from(ends[0] == ends[1]) });
        }
    }

    #[inline]
    pub(super) fn edge_mark(&self, edge: EdgeId) -> &Label {
        &self.edge_marks[edge.index()].mark
    }
}
