//! The formats, and how they are named.

use std::path::Path;

/// A kind of file that holds or shows a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    /// A script.
    Psq,
    /// NetworkX's node-link JSON, or one of its kin.
    Json,
    /// Graphviz's DOT.
    Dot,
    /// GraphML, as NetworkX, Gephi and yEd use it.
    Graphml,
    /// The Graph Modelling Language.
    Gml,
    /// Gephi's GEXF.
    Gexf,
    /// The Graph eXchange Language, as GROOVE and GrGen use it.
    Gxl,
    /// Cytoscape's JSON.
    Cytoscape,
    /// A table with a row for each edge.
    Csv,
    /// A table with a row for each node.
    Nodes,
    /// A line for each edge, with white space between its ends.
    Edges,
    /// A line for each node, with its neighbours; it cannot be written.
    Adjlist,
    /// A Pajek network; it cannot be written.
    Pajek,
    /// A Matrix Market matrix; it cannot be written.
    Mtx,
    /// Cytoscape's Simple Interaction Format; it cannot be written.
    Sif,
    /// A GP 2 host graph.
    Gp2,
    /// A picture; it cannot be read.
    Svg,
    /// A page with pictures; it cannot be read.
    Html,
}

impl Format {
    /// Every format.
    pub const ALL: [Format; 18] = [
        Format::Psq,
        Format::Json,
        Format::Dot,
        Format::Graphml,
        Format::Gml,
        Format::Gexf,
        Format::Gxl,
        Format::Cytoscape,
        Format::Csv,
        Format::Nodes,
        Format::Edges,
        Format::Adjlist,
        Format::Pajek,
        Format::Mtx,
        Format::Sif,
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

    /// The format that a file's extension stands for, or the one before `.gz`.
    pub fn of_path(path: &Path) -> Option<Format> {
        Format::from_name(extension(path)?)
    }

    /// Whether a graph can be read from it.
    pub fn is_readable(self) -> bool {
        !matches!(self, Format::Svg | Format::Html)
    }

    /// Whether psq writes it.
    pub fn is_writable(self) -> bool {
        !matches!(self, Format::Adjlist | Format::Pajek | Format::Mtx | Format::Sif)
    }

    pub(super) fn has_node_attributes(self) -> bool {
        use Format::{Adjlist, Csv, Edges, Gp2, Mtx, Sif};
        !matches!(self, Csv | Edges | Adjlist | Mtx | Sif | Gp2)
    }

    /// Whether nothing but a label's text says that it is a number.
    pub(super) fn has_untyped_labels(self) -> bool {
        use Format::{Csv, Dot, Edges, Gexf, Nodes, Pajek, Sif};
        matches!(self, Csv | Nodes | Edges | Sif | Dot | Gexf | Pajek)
    }

    fn extensions(self) -> &'static [&'static str] {
        match self {
            Format::Psq => &["psq"],
            Format::Json => &["json"],
            Format::Dot => &["dot", "gv"],
            Format::Graphml => &["graphml", "xml"],
            Format::Gml => &["gml"],
            Format::Gexf => &["gexf"],
            Format::Gxl => &["gxl", "gst"],
            Format::Cytoscape => &["cyjs", "cytoscape"],
            Format::Csv => &["csv", "tsv"],
            Format::Nodes => &["nodes"],
            Format::Edges => &["edges", "edgelist", "el", "ncol"],
            Format::Adjlist => &["adjlist"],
            Format::Pajek => &["pajek", "net", "paj"],
            Format::Mtx => &["mtx", "mm"],
            Format::Sif => &["sif"],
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
            Format::Gml => "GML",
            Format::Gexf => "GEXF",
            Format::Gxl => "GXL",
            Format::Cytoscape => "Cytoscape's JSON",
            Format::Csv => "CSV",
            Format::Nodes => "a table of nodes",
            Format::Edges => "an edge list",
            Format::Adjlist => "an adjacency list",
            Format::Pajek => "a Pajek network",
            Format::Mtx => "a Matrix Market file",
            Format::Sif => "SIF",
            Format::Gp2 => "a GP 2 host graph",
            Format::Svg => "SVG",
            Format::Html => "HTML",
        }
    }
}

/// Whether a file's name asks for gzip.
pub fn is_gzip(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

/// A file's extension, or the one before `.gz`.
pub(super) fn extension(path: &Path) -> Option<&str> {
    if is_gzip(path) { Path::new(path.file_stem()?) } else { path }.extension()?.to_str()
}
