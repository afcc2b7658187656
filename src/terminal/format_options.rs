//! The options for reading and writing other formats.

use std::path::PathBuf;

use crate::api::FileOptions;
use crate::format::DEFAULT_LABEL;

const HEADING: &str = "Graph files";

#[derive(clap::Args)]
pub struct FormatOptions {
    /// The attribute that is a node's label; `id` for its name
    #[arg(long, help_heading = HEADING, value_name = "KEY", default_value = DEFAULT_LABEL, value_parser = checked("node-label"))]
    node_label: String,
    /// The attribute or column that is an edge's label
    #[arg(long, help_heading = HEADING, value_name = "KEY", default_value = DEFAULT_LABEL, value_parser = checked("edge-label"))]
    edge_label: String,
    /// The encoding of files that are not Unicode, such as windows-1250 or shift_jis
    #[arg(long, help_heading = HEADING, value_name = "NAME", value_parser = checked("encoding"))]
    encoding: Option<String>,
    /// What separates a table's cells: one character, `tab` or `space` [default: detected]
    #[arg(long, help_heading = HEADING, value_name = "CHAR", value_parser = checked("delimiter"))]
    delimiter: Option<String>,
    /// Whether a table's first row names its columns [default: detected]
    #[arg(long, help_heading = HEADING, value_name = "yes|no", value_parser = checked("header"))]
    header: Option<String>,
    /// A table's column of sources, by name or by number from 1 [default: detected]
    #[arg(long, help_heading = HEADING, value_name = "COLUMN")]
    source_column: Option<String>,
    /// A table's column of targets, by name or by number from 1 [default: detected]
    #[arg(long, help_heading = HEADING, value_name = "COLUMN")]
    target_column: Option<String>,
    /// The decimal mark of a table's numbers: `.` or `,` [default: detected]
    #[arg(long, help_heading = HEADING, value_name = "MARK", value_parser = checked("decimal-mark"))]
    decimal_mark: Option<String>,
    /// What a table's rows are: `edges`, `triples`, `matrix` or `adjacency` [default: detected]
    #[arg(long, help_heading = HEADING, value_name = "LAYOUT", value_parser = checked("layout"))]
    layout: Option<String>,
    /// A table of nodes, whose columns become their labels and attributes
    #[arg(long, help_heading = HEADING, value_name = "FILE")]
    nodes: Option<PathBuf>,
    /// The column of that table that names the nodes, by name or by number from 1 [default: detected]
    #[arg(long, help_heading = HEADING, value_name = "COLUMN")]
    id_column: Option<String>,
    /// Whether a CSV cell that a spreadsheet would run as a formula has an apostrophe before it [default: yes]
    #[arg(long, help_heading = HEADING, value_name = "yes|no", value_parser = checked("formula-guard"))]
    formula_guard: Option<String>,
    /// Whether an edge list is written with attributes, as NetworkX does [default: if it was read so]
    #[arg(long, help_heading = HEADING, value_name = "yes|no", value_parser = checked("dictionaries"))]
    dictionaries: Option<String>,
}

impl FormatOptions {
    pub fn resolve(&self) -> FileOptions {
        let given = [
            ("node-label", Some(&self.node_label)),
            ("edge-label", Some(&self.edge_label)),
            ("encoding", self.encoding.as_ref()),
            ("delimiter", self.delimiter.as_ref()),
            ("header", self.header.as_ref()),
            ("source-column", self.source_column.as_ref()),
            ("target-column", self.target_column.as_ref()),
            ("decimal-mark", self.decimal_mark.as_ref()),
            ("layout", self.layout.as_ref()),
            ("id-column", self.id_column.as_ref()),
            ("formula-guard", self.formula_guard.as_ref()),
            ("dictionaries", self.dictionaries.as_ref()),
        ];
        let mut options = FileOptions::default();
        for (name, value) in given.into_iter().filter_map(|(name, value)| Some((name, value?))) {
            options.set(name, value).expect("the value was checked as it was parsed");
        }
        options.0.node_table.clone_from(&self.nodes);
        options
    }
}

/// Lets through the values that the library takes for an option.
fn checked(name: &'static str) -> impl Fn(&str) -> Result<String, String> + Clone {
    move |value| match FileOptions::default().set(name, value) {
        Ok(_) => Ok(value.to_owned()),
        Err(error) => Err(error.diagnostics()[0].advice().unwrap_or_default().to_owned()),
    }
}
