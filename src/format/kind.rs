//! The formats, and how they are named.

use std::path::Path;

/// A kind of file that holds or shows a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    /// A script.
    Psq,
    /// NetworkX's node-link JSON.
    Json,
    /// Graphviz's DOT.
    Dot,
    /// GraphML, as NetworkX, Gephi and yEd use it.
    Graphml,
    /// A table with a row for each edge.
    Csv,
    /// A line for each edge, with white space between its ends.
    Edges,
    /// A GP 2 host graph.
    Gp2,
    /// A picture; it cannot be read.
    Svg,
    /// A page with pictures; it cannot be read.
    Html,
}

impl Format {
    /// Every format.
    pub const ALL: [Format; 9] = [
        Format::Psq,
        Format::Json,
        Format::Dot,
        Format::Graphml,
        Format::Csv,
        Format::Edges,
        Format::Gp2,
        Format::Svg,
        Format::Html,
    ];

    /// The name that `--from` and `--to` take.
    pub fn name(self) -> &'static str {
        self.extensions()[0]
    }

    /// The format with this name or extension, in any case.
    pub fn from_name(name: &str) -> Option<Format> {
        let is_named = |format: &Format| {
            format.extensions().iter().any(|extension| extension.eq_ignore_ascii_case(name))
        };
        Format::ALL.into_iter().find(is_named)
    }

    /// The format that a file's extension stands for.
    pub fn of_path(path: &Path) -> Option<Format> {
        Format::from_name(path.extension()?.to_str()?)
    }

    fn extensions(self) -> &'static [&'static str] {
        match self {
            Format::Psq => &["psq"],
            Format::Json => &["json"],
            Format::Dot => &["dot", "gv"],
            Format::Graphml => &["graphml", "xml"],
            Format::Csv => &["csv", "tsv"],
            Format::Edges => &["edges", "edgelist", "el"],
            Format::Gp2 => &["gp2", "host"],
            Format::Svg => &["svg"],
            Format::Html => &["html", "htm"],
        }
    }

    /// What a sentence calls it.
    pub(super) fn title(self) -> &'static str {
        match self {
            Format::Psq => "a psq script",
            Format::Json => "JSON",
            Format::Dot => "DOT",
            Format::Graphml => "GraphML",
            Format::Csv => "CSV",
            Format::Edges => "an edge list",
            Format::Gp2 => "a GP 2 host graph",
            Format::Svg => "SVG",
            Format::Html => "HTML",
        }
    }
}
