//! What the user can say about a file that the file does not say itself.

use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use super::kind::extension;
use crate::limits::DEFAULT_MAX_SIZE;

/// The attribute that is the label unless the user names another.
pub const DEFAULT_LABEL: &str = "label";

/// How graph files are read and written. A `None` is worked out from the file.
#[derive(Clone, Debug)]
pub struct Options {
    /// The attribute that is a node's label.
    pub node_label: String,
    /// The attribute or column that is an edge's label.
    pub edge_label: String,
    /// The most nodes plus edges that a file may hold.
    pub max_size: u64,
    /// The encoding of files that are not Unicode.
    pub encoding: Option<&'static Encoding>,
    /// What separates the cells of a table.
    pub delimiter: Option<u8>,
    /// Whether a table's first row names its columns.
    pub header: Option<bool>,
    /// The column, by name or by number from 1, that holds the sources of the edges.
    pub source_column: Option<String>,
    /// The column that holds their targets.
    pub target_column: Option<String>,
    /// The decimal mark of a table's numbers: `.` or `,`.
    pub decimal_mark: Option<char>,
    /// What the rows of a table stand for.
    pub layout: Option<Layout>,
    /// A table of nodes that goes with every graph file but a script.
    pub node_table: Option<PathBuf>,
    /// The column of a table of nodes that holds their names.
    pub id_column: Option<String>,
    /// Whether a cell that a spreadsheet would run has an apostrophe before it.
    pub guards_formulas: bool,
    /// Whether an edge list is written with attributes; by default, if it was read with them.
    pub writes_dictionaries: Option<bool>,
    /// Whether a table of nodes is written too, so that a table of edges loses nothing of them.
    pub writes_node_table: bool,
}

/// What the rows of a table stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// A source, a target, and what else there is to say of the edge.
    Edges,
    /// A source, a label and a target.
    Triples,
    /// A node, and a cell for each node that it could have an edge to.
    Matrix,
    /// A node, and the nodes that it has edges to.
    Adjacency,
}

impl Layout {
    /// The layout with a name that `--layout` takes.
    pub fn from_name(name: &str) -> Option<Layout> {
        match &*name.to_ascii_lowercase() {
            "edges" => Some(Layout::Edges),
            "triples" => Some(Layout::Triples),
            "matrix" => Some(Layout::Matrix),
            "adjacency" => Some(Layout::Adjacency),
            _ => None,
        }
    }
}

impl Options {
    /// The options for writing this file: a `.tsv` has tabs unless the user says otherwise.
    pub fn for_file(&self, path: Option<&Path>) -> Options {
        let is_tsv = path.and_then(extension).is_some_and(|it| it.eq_ignore_ascii_case("tsv"));
        Options { delimiter: self.delimiter.or(is_tsv.then_some(b'\t')), ..self.clone() }
    }
}

impl Default for Options {
    fn default() -> Self {
        Options {
            node_label: DEFAULT_LABEL.into(),
            edge_label: DEFAULT_LABEL.into(),
            max_size: DEFAULT_MAX_SIZE,
            encoding: None,
            delimiter: None,
            header: None,
            source_column: None,
            target_column: None,
            decimal_mark: None,
            layout: None,
            node_table: None,
            id_column: None,
            guards_formulas: true,
            writes_dictionaries: None,
            writes_node_table: false,
        }
    }
}
