//! A graph as plain lists, in which each mark is a number.
//!
//! The graphs of a search mostly have the same few marks. So the hash and the bytes of each are
//! remembered from one graph to the next. They also differ from a common base in a few items, and only
//! these are read again.

use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::marks::{Keys, mark_of, parts_of};
use super::mix::mix;
use super::spelling::{SHORT_NUMBERS, Vocabulary, append, short_number, write_number};
use crate::graph::{EdgeId, Graph, Item, Label, Sort};

/// Marks are forgotten once their sizes sum to this, plus twice what one graph had.
const SPARE_SIZE: u64 = 1 << 14;

/// An index into [`Flat::marks`]. Within one graph, equal marks have equal ones.
pub(super) type MarkId = u32;

/// That of the mark `()`.
pub(super) const UNMARKED: MarkId = 0;

/// In place of one, for an id that is not in use.
pub(super) const ABSENT: MarkId = MarkId::MAX;

#[derive(Clone, Debug)]
pub(super) struct Marked {
    pub(super) mark: Label,
    pub(super) hash: u64,
    /// The mark's bytes, and their number; that is 0 if they do not fit.
    short: ([u8; 8], u8),
}

impl Marked {
    #[inline]
    pub(super) fn write(&self, vocabulary: &Vocabulary, out: &mut Vec<u8>) {
        match self.short {
            (_, 0) => vocabulary.write(&self.mark, out),
            (bytes, length) => append(bytes, length.into(), out),
        }
    }

    /// Writes a number and then the mark, mostly as one word.
    #[inline(always)]
    pub(super) fn write_after(&self, number: u64, vocabulary: &Vocabulary, out: &mut Vec<u8>) {
        if let ((mark, length @ 1..=6), ..SHORT_NUMBERS) = (self.short, number) {
            let (first, taken) = short_number(number);
            let both = first | u64::from_le_bytes(mark) << (8 * taken);
            return append(both.to_le_bytes(), taken + usize::from(length), out);
        }
        write_number(number, out);
        self.write(vocabulary, out);
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct FlatEdge {
    pub(super) ends: [u32; 2],
    pub(super) mark: MarkId,
    pub(super) hash: u64,
}

const NO_EDGE: FlatEdge = FlatEdge { ends: [0; 2], mark: ABSENT, hash: 0 };

#[derive(Clone, Debug, Default)]
pub(super) struct Flat {
    pub(super) keys: Keys,
    pub(super) vocabulary: Arc<Vocabulary>,
    /// By id.
    pub(super) node_marks: Vec<MarkId>,
    /// Whether any of those is [`ABSENT`].
    pub(super) has_gaps: bool,
    /// By id while a graph is being read, and then without the gaps.
    pub(super) edges: Vec<FlatEdge>,
    /// The nodes and edges of the base, by id. They are out of date once the marks are forgotten.
    base: (Vec<MarkId>, Vec<FlatEdge>),
    has_base: bool,
    pub(super) marks: Vec<Marked>,
    /// The marks by the [`fingerprint`] of their parts.
    table: HashTable<MarkId>,
    guesses: Vec<MarkId>,
    /// The sum of their sizes, and how large it may get.
    size: u64,
    max_size: u64,
    parts: Vec<Label>,
    bytes: Vec<u8>,
}

impl Flat {
    pub(super) fn new(keys: Keys, vocabulary: Vocabulary) -> Flat {
        Flat { keys, vocabulary: Arc::new(vocabulary), ..Flat::default() }
    }

    pub(super) fn load(&mut self, graph: &Graph) {
        self.read_all(graph);
        self.close_gaps(graph);
    }

    pub(super) fn set_base(&mut self, graph: &Graph) {
        self.read_all(graph);
        std::mem::swap(&mut self.base.0, &mut self.node_marks);
        std::mem::swap(&mut self.base.1, &mut self.edges);
        self.has_base = true;
    }

    pub(super) fn load_changed(&mut self, graph: &Graph, changed: impl Iterator<Item = Item>) {
        if !self.has_base || self.size >= self.max_size {
            return self.load(graph);
        }
        self.node_marks.clone_from(&self.base.0);
        self.edges.clone_from(&self.base.1);
        self.read(graph, changed);
        self.close_gaps(graph);
    }

    fn read_all(&mut self, graph: &Graph) {
        let starts_afresh = self.size >= self.max_size;
        if starts_afresh {
            self.marks.clear();
            self.table.clear();
            self.guesses.resize(1 << 8, UNMARKED);
            (self.size, self.has_base) = (0, false);
            self.find_or_add(&[Label::None]);
        }
        self.node_marks.clear();
        self.edges.clear();
        for sort in Sort::BOTH {
            self.read(graph, (0..graph.bound(sort) as u32).map(|id| sort.item(id)));
        }
        if starts_afresh {
            self.max_size = self.size.saturating_mul(2).saturating_add(SPARE_SIZE);
        }
    }

    #[inline(always)]
    fn read(&mut self, graph: &Graph, items: impl Iterator<Item = Item>) {
        self.node_marks.resize(graph.node_bound(), ABSENT);
        self.edges.resize(graph.edge_bound(), NO_EDGE);
        let has_attributes = self.keys.bear_on(graph);
        for item in items {
            let mark = match (graph.has(item), has_attributes) {
                (false, _) => ABSENT,
                (true, false) => self.mark_without_attributes(graph.label(item)),
                (true, true) => self.mark_with_attributes(graph, item),
            };
            match item.sort {
                Sort::Node => self.node_marks[item.id as usize] = mark,
                Sort::Edge if mark == ABSENT => self.edges[item.id as usize] = NO_EDGE,
                Sort::Edge => {
                    let ends = graph.ends(EdgeId(item.id)).map(|end| end.0);
                    let hash = self.marks[mark as usize].hash ^ u64::from(ends[0] == ends[1]);
                    self.edges[item.id as usize] = FlatEdge { ends, mark, hash };
                }
            }
        }
    }

    fn close_gaps(&mut self, graph: &Graph) {
        self.has_gaps = graph.node_count() < graph.node_bound();
        // Gaps are few and mostly near the end, and the order of the edges does not matter.
        let mut index = self.edges.len();
        while self.edges.len() > graph.edge_count() {
            index -= 1;
            if self.edges[index].mark == ABSENT {
                self.edges.swap_remove(index);
            }
        }
    }

    /// A search spends much of its time here, so a short symbol is first sought where it was last.
    #[inline(always)]
    fn mark_without_attributes(&mut self, label: &Label) -> MarkId {
        let parts = std::slice::from_ref(label);
        match label {
            Label::None => UNMARKED,
            Label::Symbol(symbol) => {
                let slot =
                    (symbol.fingerprint().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as usize;
                let guess = self.marks.get(self.guesses[slot] as usize);
                if !matches!(guess, Some(Marked { mark: Label::Symbol(known), .. }) if known == symbol)
                {
                    self.guesses[slot] = self.find_or_add(parts);
                }
                self.guesses[slot]
            }
            _ => self.find_or_add(parts),
        }
    }

    fn mark_with_attributes(&mut self, graph: &Graph, item: Item) -> MarkId {
        let mut parts = std::mem::take(&mut self.parts);
        self.keys.gather(graph.label(item), graph.attributes(item), &mut parts);
        let mark = self.find_or_add(&parts);
        self.parts = parts;
        mark
    }

    #[inline(never)]
    fn find_or_add(&mut self, parts: &[Label]) -> MarkId {
        let Flat { vocabulary, marks, table, size, bytes, .. } = self;
        let place = fingerprint(parts);
        if let Some(&id) = table.find(place, |&id| parts_of(&marks[id as usize].mark) == parts) {
            return id;
        }
        let (id, mark) = (marks.len() as MarkId, mark_of(parts));
        let hash = if mark.is_none() { 0 } else { mix(FxBuildHasher.hash_one(&mark)) };
        bytes.clear();
        vocabulary.write(&mark, bytes);
        let length = if bytes.len() <= 8 { bytes.len() as u8 } else { 0 };
        let short = (std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0)), length);
        *size = size.saturating_add(mark.size());
        marks.push(Marked { mark, hash, short });
        table.insert_unique(place, id, |&id| fingerprint(parts_of(&marks[id as usize].mark)));
        id
    }
}

/// A hash that is quick for short symbols. Unlike [`Marked::hash`], it has no say in any order.
#[inline(always)]
fn fingerprint(parts: &[Label]) -> u64 {
    parts.iter().fold(0, |sum, part| match part {
        Label::Symbol(symbol) => mix(sum ^ symbol.fingerprint()),
        _ => mix(sum ^ FxBuildHasher.hash_one(part)),
    })
}
