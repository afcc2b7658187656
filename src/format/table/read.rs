//! From a file's text to the reader of its layout.

use super::cell::Notation;
use super::edges::{self, Sides};
use super::plan::{Known, Plan, Shape};
use super::rows::Rows;
use super::sample::Sample;
use super::{adjacency, layout, matrix};
use crate::diagnostic::Problem;
use crate::format::input::is_padding;
use crate::format::loader::Loader;
use crate::format::options::Layout;

/// The comment with which psq says that every line of an edge list is an edge.
pub(super) const ALL_EDGES: &str = "each line is an edge";
pub(super) const UNDIRECTED: &str = "undirected";

pub fn read_csv(loader: &mut Loader) -> Result<(), Problem> {
    read(Sample::of_csv(loader), Known::of(loader), None, loader)
}

pub fn read_edge_list(loader: &mut Loader) -> Result<(), Problem> {
    read_list(Known::of(loader), loader)
}

pub fn read_adjacency_list(loader: &mut Loader) -> Result<(), Problem> {
    let header = loader.options.header;
    read_list(Known { layout: Some(Layout::Adjacency), header }, loader)
}

fn read_list(mut known: Known, loader: &mut Loader) -> Result<(), Problem> {
    let (input, mut sides) = (loader.input, None);
    for line in input.lines().take_while(|line| line.starts_with(['#', '%'])) {
        let comment = line.trim_start_matches(|c| matches!(c, '#' | '%') || is_padding(c));
        let comment = comment.to_ascii_lowercase();
        let konect = comment.split_whitespace().next().filter(|_| line.starts_with('%'));
        // SNAP's files say so in the same words.
        let is_undirected =
            comment.starts_with(UNDIRECTED) || matches!(konect, Some("sym" | "bip"));
        loader.graph().header.undirected |= is_undirected;
        if konect == Some("bip") {
            sides = Some(Sides { prefixes: [String::new(), "right:".into()], is_bipartite: true });
        }
        if comment == ALL_EDGES || matches!(konect, Some("sym" | "asym" | "bip")) {
            known = Known {
                layout: known.layout.or(Some(Layout::Edges)),
                header: known.header.or(Some(false)),
            };
        }
    }
    read(vec![Sample::new(Rows::list(input, loader.options.delimiter))], known, sides, loader)
}

fn read<'a>(
    samples: Vec<Sample<'a>>,
    known: Known,
    sides: Option<Sides>,
    loader: &mut Loader<'a>,
) -> Result<(), Problem> {
    if samples.iter().any(Sample::is_blank) {
        loader.warn_if_blank();
        return Ok(());
    }
    let Plan { mut rows, header, shape } = layout::detect(samples, known, loader)?;
    let (header, notation) = (header.as_deref(), Notation::new(loader.options, &rows));
    match shape {
        Shape::Edges(ends) => edges::read(&mut rows, header, ends, sides, loader)?,
        Shape::Matrix(titles) => matrix::read(&mut rows, header, titles, notation, loader)?,
        Shape::Adjacency => adjacency::read(&mut rows, header.is_some(), notation, loader)?,
    }
    rows.warn_of_doubts(loader);
    Ok(())
}
