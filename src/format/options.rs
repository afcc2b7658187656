//! What the user can say about a file that the file does not say itself.

use std::path::Path;

use encoding_rs::Encoding;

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
}

impl Options {
    /// The options for writing this file: a `.tsv` has tabs unless the user says otherwise.
    pub fn for_file(&self, path: Option<&Path>) -> Options {
        let is_tsv =
            path.and_then(Path::extension).is_some_and(|it| it.eq_ignore_ascii_case("tsv"));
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
        }
    }
}
