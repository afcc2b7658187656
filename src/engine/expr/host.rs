//! The places in a host that compiled rules read.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::graph::{Aspects, EdgeId, Graph, Label, NodeId, Sort, Symbol, cell};

/// A register, which holds the id of the host item that one node or edge of a pattern lies on.
/// Those of L come first: its nodes, then its edges.
pub type Reg = usize;

/// An index into [`Keys`].
pub type KeyId = usize;

/// The attributes that some rules read or write.
#[derive(Clone, Debug, Default)]
pub struct Keys(IndexSet<(Sort, Symbol), FxBuildHasher>);

impl Keys {
    pub fn id(&mut self, sort: Sort, key: &Symbol) -> KeyId {
        self.0.insert_full((sort, key.clone())).0
    }

    /// Where their values are in a graph that is only read.
    pub fn locate(&self, graph: &Graph) -> Vec<Cells> {
        let locate = |(sort, key): &(Sort, Symbol)| match graph.column(*sort, key.as_str()) {
            Some(column) => Cells::Column(*sort, column),
            None => Cells::Copied(graph.unopened_cells(*sort, key.as_str())),
        };
        self.0.iter().map(locate).collect()
    }

    /// The same in a graph that is to change, in which each gets a column.
    pub fn open(&self, graph: &mut Graph) -> Vec<Cells> {
        let open = |(sort, key): &(Sort, Symbol)| {
            Cells::Column(*sort, graph.open_column(*sort, key.as_str()))
        };
        self.0.iter().map(open).collect()
    }
}

/// The values of one key, by id.
#[derive(Debug)]
#[repr(u8)]
pub enum Cells {
    Column(Sort, usize),
    Copied(Vec<Label>),
}

impl Cells {
    /// The column of a key that was opened.
    #[inline]
    pub fn column(&self) -> usize {
        match self {
            Cells::Column(_, column) => *column,
            Cells::Copied(_) => unreachable!("a graph that is written to has its keys opened"),
        }
    }
}

/// One of the values that an item carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    NodeLabel,
    EdgeLabel,
    Attribute(KeyId),
}

impl Source {
    pub fn label_of(sort: Sort) -> Source {
        [Source::NodeLabel, Source::EdgeLabel][sort as usize]
    }

    #[inline]
    pub fn aspects(self) -> Aspects {
        match self {
            Source::NodeLabel | Source::EdgeLabel => Aspects::LABEL,
            Source::Attribute(key) => Aspects::attribute(key),
        }
    }
}

/// A value of the item in a register, or a part of that value.
///
/// A variable is never bound to anything: it is compiled to the field where it first occurs, so a
/// search has nothing to copy or to undo.
#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub reg: Reg,
    pub source: Source,
    /// Which argument to take at each level.
    pub path: Box<[u32]>,
}

impl Field {
    pub fn whole(reg: Reg, source: Source) -> Field {
        Field { reg, source, path: Box::default() }
    }
}

/// All that an expression can read but the registers.
#[derive(Clone, Copy)]
pub struct Host<'a> {
    pub graph: &'a Graph,
    /// By [`KeyId`].
    pub cells: &'a [Cells],
    pub arguments: &'a [Label],
}

impl<'a> Host<'a> {
    /// A part of a value of an item; `()` if it has no such part.
    #[inline(always)]
    pub fn read(&self, source: Source, path: &[u32], id: u32) -> &'a Label {
        let whole = match source {
            Source::NodeLabel => self.graph.node_label(NodeId(id)),
            Source::EdgeLabel => self.graph.edge_label(EdgeId(id)),
            Source::Attribute(key) => cell(self.column(key), id),
        };
        if path.is_empty() { whole } else { part(whole, path) }
    }

    /// The values of a key, by id.
    #[inline(always)]
    pub fn column(&self, key: KeyId) -> &'a [Label] {
        match &self.cells[key] {
            Cells::Column(sort, column) => self.graph.cells(*sort, *column),
            Cells::Copied(cells) => cells,
        }
    }
}

#[inline(never)]
fn part<'a>(whole: &'a Label, path: &[u32]) -> &'a Label {
    path.iter().fold(whole, |label, &index| {
        cell(if let Label::Term(term) = label { term.args() } else { &[] }, index)
    })
}
