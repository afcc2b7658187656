//! Rows that are edges.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::cell::Notation;
use super::columns::{self, Columns, Ends};
use super::python_dict;
use super::rows::{Cell, Rows};
use super::sample::texts;
use crate::diagnostic::Problem;
use crate::format::loader::{Entries, Loader};
use crate::format::options::DEFAULT_LABEL;
use crate::graph::{EdgeId, Label, Name, NodeId};

/// Gephi's column for whether an edge is directed, and psq's where an attribute has that name.
pub(super) const DIRECTION_COLUMNS: [&str; 2] = ["type", "psq_direction"];

/// For a table in which one name can be a source and another node as a target.
pub(super) struct Sides {
    /// What goes before the names of the sources, and of the targets.
    pub prefixes: [String; 2],
    pub is_bipartite: bool,
}

/// Whether a cell of the column of directions says `directed` or `undirected`.
pub(super) fn says_directed(text: &str) -> Option<bool> {
    ["undirected", "directed"].iter().position(|it| it.eq_ignore_ascii_case(text)).map(|it| it == 1)
}

pub(super) fn read<'a>(
    rows: &mut Rows<'a>,
    header: Option<&[Cell]>,
    ends: Ends,
    sides: Option<Sides>,
    loader: &mut Loader<'a>,
) -> Result<(), Problem> {
    let notation = Notation::new(loader.options, rows);
    let sides = sides.or_else(|| id_spaces(header?, ends.columns, rows.clone()));
    let mut table = Table::new(loader, header, ends, sides, notation);
    let mut row = Vec::new();
    while rows.next(&mut row)? {
        if rows.is_list {
            table.line(&row, header.map_or(3, <[_]>::len))?;
        } else if columns::is_under(header, &row, table.loader)? {
            table.row(&row, Label::None)?;
        }
    }
    table.warn_of_twins();
    Ok(())
}

/// Neo4j's `:START_ID(Person)` and `:END_ID(Film)`, if one id is in both spaces.
fn id_spaces(header: &[Cell], ends: [usize; 2], mut rows: Rows) -> Option<Sides> {
    let [source, target] = ends.map(|end| columns::id_space(&header.get(end)?.text));
    if source == target {
        return None;
    }
    let (mut row, mut names) = (Vec::new(), [FxHashSet::default(), FxHashSet::default()]);
    while rows.next(&mut row).ok()? {
        for (side, end) in ends.into_iter().enumerate() {
            names[side].extend(row.get(end).map(|cell| cell.text.clone()));
        }
    }
    let prefixes =
        [source, target].map(|space| space.map(|it| format!("{it}:")).unwrap_or_default());
    (!names[0].is_disjoint(&names[1])).then_some(Sides { prefixes, is_bipartite: false })
}

struct Table<'l, 'a> {
    loader: &'l mut Loader<'a>,
    /// Attributes for the next edge.
    entries: Entries,
    columns: Columns,
    ends: [usize; 2],
    label: Option<usize>,
    /// The column of directions, and whether it is known to be no attribute.
    direction: Option<(usize, bool)>,
    sides: Option<Sides>,
    notation: Notation,
    /// Names such as `7.0`, each where it was first met.
    with_point: Vec<&'a str>,
}

impl<'l, 'a> Table<'l, 'a> {
    fn new(
        loader: &'l mut Loader<'a>,
        header: Option<&[Cell]>,
        Ends { columns: ends, relation }: Ends,
        sides: Option<Sides>,
        notation: Notation,
    ) -> Self {
        let columns = Columns::new(&texts(header.unwrap_or_default()), notation, loader);
        let (names, wanted) = (columns.names(), &loader.options.edge_label);
        let label = match (header, columns::find(&names, wanted).or(columns::numbered(wanted))) {
            (None, None) => (0..).find(|column| !ends.contains(column)),
            (Some(_), None) if wanted == DEFAULT_LABEL => {
                columns::find(&names, "edge label").or(relation)
            }
            (_, found) => found,
        };
        let [gephis, ours] = DIRECTION_COLUMNS;
        let own = names.iter().position(|name| *name == ours);
        let direction = own.or(columns::find(&names, gephis)).filter(|&it| Some(it) != label);
        let direction = direction.map(|column| (column, own.is_some()));
        let (entries, with_point) = Default::default();
        Table { loader, entries, columns, ends, label, direction, sides, notation, with_point }
    }

    /// A line of an edge list, whose fields past `width` have no names.
    fn line(&mut self, row: &[Cell<'a>], width: usize) -> Result<(), Problem> {
        let input = self.loader.input;
        match row {
            [only] if only.at.contains([',', ';']) && !only.at.starts_with('"') => {
                let problem = input.error(only.at, "this line has no target", "this is one name");
                Err(problem
                    .with_help("pass `--from csv` if commas or semicolons separate the names"))
            }
            [_, _, dictionary] if dictionary.at.starts_with('{') => {
                let entries = python_dict::read(dictionary.at).ok_or_else(|| {
                    let problem =
                        input.error(dictionary.at, "these attributes cannot be read", "here");
                    problem.with_help(
                        "they look like {'weight': 3}; a label that starts with `{` needs quotes",
                    )
                })?;
                self.loader.graph().header.has_dictionaries |= !entries.is_empty();
                self.entries
                    .extend(entries.into_iter().map(|(key, it)| (self.loader.key(&key), it)));
                let key = &self.loader.options.edge_label;
                let label = self.loader.take_label(key, &mut self.entries, dictionary.at)?;
                self.row(&row[..2], label.unwrap_or_default())
            }
            _ => {
                if let Some(extra) = row.get(width) {
                    let help = "if names have spaces in them, quote them or pass `--delimiter tab`";
                    self.loader.warn(
                        "fields after the label are kept as attributes",
                        extra.at,
                        help,
                    );
                }
                self.row(row, Label::None)
            }
        }
    }

    /// `label` is the edge's unless the row has a cell for that.
    fn row(&mut self, row: &[Cell<'a>], mut label: Label) -> Result<(), Problem> {
        let at = row[0].at;
        let ends = match self.ends.map(|column| row.get(column).filter(|cell| !cell.at.is_empty()))
        {
            [Some(source), Some(target)] if !source.text.is_empty() && !target.text.is_empty() => {
                [self.node(source, 0)?, self.node(target, 1)?]
            }
            [Some(source), _] if row.iter().filter(|cell| !cell.text.is_empty()).count() == 1 => {
                self.node(source, 0)?;
                let help = "if it is a title or a total, delete it";
                self.loader.warn("a row with no target is read as a node without edges", at, help);
                return Ok(());
            }
            // The root of a hierarchy has no parent.
            [None, Some(target)] if self.columns.is_parent(self.ends[0]) => {
                return self.node(target, 1).map(drop);
            }
            [source, _] => {
                let end =
                    if source.is_some_and(|it| !it.text.is_empty()) { "target" } else { "source" };
                let problem = self.loader.input.error(at, format!("this row has no {end}"), "here");
                return Err(problem.with_help(format!(
                    "fill it in, or name the right column with `--{end}-column`; for a matrix, pass `--layout matrix`"
                )));
            }
        };
        for (column, cell) in row.iter().enumerate() {
            if Some(column) == self.label {
                let value = self.columns.value(column, cell, self.loader);
                label =
                    value.map(|it| self.loader.label_of(it, &mut self.entries)).unwrap_or_default();
            } else if !self.ends.contains(&column) && !self.takes_direction(column, cell) {
                self.entries.extend(self.columns.entry(column, cell, self.loader));
            }
        }
        let edge = self.loader.edge(ends, Label::None, at)?;
        self.loader.set(edge, label, &mut self.entries, at)
    }

    fn node(&mut self, cell: &Cell<'a>, side: usize) -> Result<NodeId, Problem> {
        let (name, count) = (self.notation.unguarded(&cell.text), self.loader.graph().node_count());
        let node = match &self.sides {
            None => self.loader.node(name, cell.at)?,
            Some(Sides { prefixes, is_bipartite }) => {
                let name = [&prefixes[side], name].concat();
                match is_bipartite {
                    true => self.loader.node_on_side(&name, side, cell.at)?,
                    false => self.loader.node(&name, cell.at)?,
                }
            }
        };
        if node.index() == count && cell.at.ends_with(".0") {
            self.with_point.push(cell.at);
        }
        Ok(node)
    }

    /// pandas turns a column of ids into decimals as soon as one is missing.
    fn warn_of_twins(self) {
        let has_twin = |name: &&str| {
            let whole = Name::new(&name[..name.len() - 2]);
            matches!(whole, Name::Number(_)) && self.loader.builder.find(&whole).is_some()
        };
        if let Some(at) = self.with_point.iter().copied().find(has_twin) {
            let message = "a number names one node with its `.0`, and another without";
            self.loader.warn(message, at, "if they are one node, save the column as integers");
        }
    }

    /// Whether the cell gives the edge's direction, and is no attribute besides. The first edge's is
    /// the graph's. A column that never says `Undirected` says nothing new, and stays an attribute.
    fn takes_direction(&mut self, column: usize, cell: &Cell) -> bool {
        let Some((_, is_taken)) = self.direction.filter(|it| it.0 == column) else { return false };
        let Some(is_directed) = says_directed(&cell.text) else { return false };
        self.loader.direct_by_first(is_directed, &mut self.entries);
        if !is_directed && !is_taken {
            self.direction = Some((column, true));
            self.forget_directed(column);
        }
        is_taken || !is_directed
    }

    /// Takes back the attribute that `Directed` has been so far.
    fn forget_directed(&mut self, column: usize) {
        let (title, graph) = (self.columns.names()[column], self.loader.graph());
        for edge in (0..graph.edge_bound() as u32).map(EdgeId) {
            let kept: Vec<_> = (graph.attributes(edge).iter())
                .filter(|(key, it)| &***key != title || says_directed(&it.as_text()).is_none())
                .map(|(key, value)| (key.clone(), value.into_owned()))
                .collect();
            let kept = (!kept.is_empty()).then(|| Arc::new(kept.into_iter().collect()));
            graph.set_attributes(edge, kept);
        }
    }
}
