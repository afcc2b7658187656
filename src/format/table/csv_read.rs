//! Reading a CSV table of edges.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::cell::{self, Notation, unguarded};
use super::layout::{self, Layout, texts};
use super::rows::Cell;
use super::{TYPE_COLUMN, UNDIRECTED, columns};
use crate::diagnostic::{Problem, plural};
use crate::format::loader::{Entries, Loader};
use crate::format::options::DEFAULT_LABEL;
use crate::graph::{Label, Name, NodeId};

pub fn read(loader: &mut Loader) -> Result<(), Problem> {
    let Some(Layout { mut rows, header, ends }) = layout::detect(loader)? else {
        warn_if_blank(loader);
        return Ok(());
    };
    let notation =
        Notation { decimal_mark: loader.options.decimal_mark, delimiter: rows.delimiter };
    let mut table = Table::new(loader, header.as_deref(), ends, notation);
    let mut row = Vec::new();
    while rows.next(&mut row)? {
        // Files that were joined repeat their header.
        let is_header =
            |header: &Vec<Cell>| header.iter().map(|it| &it.text).eq(row.iter().map(|it| &it.text));
        if header.as_ref().is_some_and(is_header) {
            let help = "pass `--header no` if every row is an edge";
            table.loader.warn("a row that repeats the header is skipped", row[0].at, help);
            continue;
        }
        if let Some((header, extra)) = header.as_ref().and_then(|it| Some((it, row.get(it.len())?)))
        {
            let (cells, columns) = (plural(row.len(), "cell"), plural(header.len(), "column"));
            let message = format!("this row has {cells}, but the header names {columns}");
            let help = "put a cell in quotes if the delimiter is part of it, or name the column";
            return Err(table.loader.input.error(extra.at, message, "no column").with_help(help));
        }
        table.row(&row)?;
    }
    table.finish();
    Ok(())
}

pub(super) fn warn_if_blank(loader: &mut Loader) {
    if loader.input.text.trim().is_empty() {
        loader.warn(
            "the file is empty",
            loader.input.point(0),
            "it is read as a graph with no nodes",
        );
    }
}

/// Turns rows into edges.
pub(super) struct Table<'l, 'a> {
    pub loader: &'l mut Loader<'a>,
    /// Attributes for the next edge.
    pub entries: Entries,
    names: Vec<Arc<str>>,
    ends: [usize; 2],
    label: Option<usize>,
    direction: Option<usize>,
    notation: Notation,
    /// Names such as `7.0`, each where it was first met.
    with_point: Vec<&'a str>,
}

impl<'l, 'a> Table<'l, 'a> {
    pub fn new(
        loader: &'l mut Loader<'a>,
        header: Option<&[Cell]>,
        ends: [usize; 2],
        notation: Notation,
    ) -> Self {
        let written: Vec<&str> =
            texts(header.unwrap_or_default()).into_iter().map(unguarded).collect();
        let wanted = &loader.options.edge_label;
        let label = match (header, columns::find(&written, wanted).or(columns::numbered(wanted))) {
            (None, None) => (0..).find(|column| !ends.contains(column)),
            (Some(_), None) if wanted == DEFAULT_LABEL => columns::find(&written, "edge label"),
            (_, found) => found,
        };
        let mut seen = FxHashSet::default();
        let mut name = |(column, name): (usize, &&str)| match !name.is_empty()
            && seen.insert(name.to_string())
        {
            true => loader.key(name),
            false => unnamed(column),
        };
        let names = written.iter().enumerate().map(&mut name).collect();
        let direction = columns::find(&written, TYPE_COLUMN).filter(|&it| Some(it) != label);
        Table {
            loader,
            entries: Vec::new(),
            names,
            ends,
            label,
            direction,
            notation,
            with_point: Vec::new(),
        }
    }

    pub fn row(&mut self, row: &[Cell<'a>]) -> Result<(), Problem> {
        self.labelled_row(row, Label::None)
    }

    /// `label` is the edge's unless the row has a cell for that.
    pub fn labelled_row(&mut self, row: &[Cell<'a>], mut label: Label) -> Result<(), Problem> {
        let at = row[0].at;
        let ends = self.ends.map(|column| row.get(column).filter(|cell| !cell.at.is_empty()));
        let mut node = |cell: &Cell<'a>| self.node(cell);
        let ends = match ends {
            [Some(source), Some(target)] if !source.text.is_empty() && !target.text.is_empty() => {
                [node(source)?, node(target)?]
            }
            [Some(source), _] if row.iter().filter(|cell| !cell.text.is_empty()).count() == 1 => {
                node(source)?;
                let help = "if it is a title or a total, delete it";
                self.loader.warn("a row with no target is read as a node without edges", at, help);
                return Ok(());
            }
            [source, _] => {
                let end =
                    if source.is_some_and(|it| !it.text.is_empty()) { "target" } else { "source" };
                let problem = self.loader.input.error(at, format!("this row has no {end}"), "here");
                let help = format!("fill it in, or name the right column with `--{end}-column`");
                return Err(problem.with_help(help));
            }
        };
        for (column, cell) in row.iter().enumerate() {
            if Some(column) == self.label {
                label = self.value(cell);
            } else if !self.ends.contains(&column) && !self.says_undirected(column, cell) {
                self.names.extend((self.names.len()..=column).map(unnamed));
                let value = cell::attribute(self.value(cell));
                self.entries.extend(value.map(|value| (self.names[column].clone(), value)));
            }
        }
        let edge = self.loader.edge(ends, label, at)?;
        let attributes = self.loader.share(&mut self.entries, at)?;
        self.loader.graph().set_edge_attributes(edge, attributes);
        Ok(())
    }

    fn node(&mut self, cell: &Cell<'a>) -> Result<NodeId, Problem> {
        let count = self.loader.graph().node_count();
        let node = self.loader.node(unguarded(&cell.text), cell.at)?;
        if node.index() == count && cell.at.ends_with(".0") {
            self.with_point.push(cell.at);
        }
        Ok(node)
    }

    /// pandas turns a column of ids into decimals as soon as one is missing.
    pub fn finish(self) {
        let has_twin = |name: &&str| {
            let whole = Name::new(&name[..name.len() - 2]);
            matches!(whole, Name::Number(_)) && self.loader.builder.find(&whole).is_some()
        };
        if let Some(at) = self.with_point.iter().copied().find(has_twin) {
            let message = "a number names one node with its `.0`, and another without";
            self.loader.warn(message, at, "if they are one node, save the column as integers");
        }
    }

    /// The first edge's type is the graph's; an edge of another type keeps that as an attribute.
    fn says_undirected(&mut self, column: usize, cell: &Cell) -> bool {
        let graph = self.loader.graph();
        let says_so = Some(column) == self.direction && cell.text.eq_ignore_ascii_case(UNDIRECTED);
        graph.header.undirected |= says_so && graph.edge_count() == 0;
        says_so && graph.header.undirected
    }

    fn value(&mut self, cell: &Cell) -> Label {
        // Only an edge list says something by its quotes.
        if self.notation.delimiter == b' ' && cell.at.starts_with('"') {
            return Label::symbol(&cell.text);
        }
        let (label, is_doubtful) = self.notation.read(unguarded(&cell.text));
        if is_doubtful {
            let message = match label {
                Label::Symbol(_) => "a number with a comma could mean two things, and stays text",
                _ => "a point is read as the decimal mark, but could separate thousands",
            };
            self.loader.warn(message, cell.at, "pass `--decimal-mark ,` or `--decimal-mark .`");
        }
        label
    }
}

fn unnamed(column: usize) -> Arc<str> {
    format!("column{}", column + 1).into()
}
