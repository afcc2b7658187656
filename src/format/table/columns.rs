//! A table's columns, and what their names say.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use super::cell::Notation;
use super::rows::Cell;
use crate::diagnostic::{Problem, plural};
use crate::format::loader::Loader;
use crate::format::options::Options;
use crate::format::value_text::Type;
use crate::graph::AttributeValue;

/// The usual names of an edge's ends, the likeliest first.
const END_NAMES: [[&str; 2]; 17] = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["src", "dest"],
    ["src", "tgt"],
    ["source", "destination"],
    ["source", "dest"],
    ["origin", "destination"],
    ["sourceid", "targetid"],
    ["sourcenode", "targetnode"],
    ["fromid", "toid"],
    ["fromnode", "tonode"],
    ["fromnodeid", "tonodeid"],
    ["startid", "endid"],
    ["node1", "node2"],
    ["vertex1", "vertex2"],
    ["tail", "head"],
];

/// Names of ends that nodes could have too. They also count before or after one word, as in `parent_id`.
const HINTS: [[&str; 2]; 18] = [
    ["subject", "object"],
    ["subj", "obj"],
    ["parent", "child"],
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["src", "dest"],
    ["origin", "dest"],
    ["origin", "destination"],
    ["start", "end"],
    ["sender", "receiver"],
    ["sender", "recipient"],
    ["caller", "callee"],
    ["citing", "cited"],
    ["follower", "followee"],
    ["predecessor", "successor"],
    ["regulator", "target"],
    ["ancestor", "descendant"],
];

/// The names of the column between a triple's ends.
const RELATIONS: [&str; 12] = [
    "relation",
    "predicate",
    "relationship",
    "rel",
    "pred",
    "property",
    "interaction",
    "verb",
    "relationtype",
    "relationid",
    "edgetype",
    "edge",
];

/// The columns of an edge's source and target, and in a table of triples that of its label.
#[derive(Clone, Copy)]
pub(super) struct Ends {
    pub columns: [usize; 2],
    pub relation: Option<usize>,
}

impl Ends {
    pub const TRIPLE: Ends = Ends { columns: [0, 2], relation: Some(1) };
}

/// A name without its case, spaces and punctuation.
pub(super) fn folded(name: &str) -> String {
    name.nfc().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The column with this very name, or else with one like it.
pub(super) fn find(names: &[&str], wanted: &str) -> Option<usize> {
    let like = folded(wanted);
    let exact = names.iter().position(|name| *name == wanted);
    exact.or_else(|| names.iter().position(|name| !like.is_empty() && folded(name) == like))
}

/// The column that `--source-column 2` stands for.
pub(super) fn numbered(choice: &str) -> Option<usize> {
    choice.parse::<usize>().ok()?.checked_sub(1)
}

/// Neo4j's column `:FIELD`, which may have a name before it and an id space after it.
pub(super) fn neo4j(names: &[&str], field: &str) -> Option<usize> {
    names.iter().position(|name| {
        let bare = name.split('(').next().unwrap_or_default();
        bare.rsplit_once(':').is_some_and(|(_, it)| it.eq_ignore_ascii_case(field))
    })
}

/// The `Person` of `:START_ID(Person)`.
pub(super) fn id_space(name: &str) -> Option<&str> {
    let (field, space) = name.strip_suffix(')')?.split_once('(')?;
    ["ID", "START_ID", "END_ID"]
        .iter()
        .any(|it| neo4j(&[field], it).is_some())
        .then_some(space)
        .filter(|it| it.len() < 100)
}

/// The ends, if this row is a header that plainly names them.
pub(super) fn named_ends(names: &[&str], options: &Options) -> Option<Ends> {
    let chosen = [&options.source_column, &options.target_column].map(Option::as_deref);
    let names_like: Vec<String> = names.iter().map(|name| folded(name)).collect();
    let usual = |wanted: &str| {
        names.iter().position(|it| *it == wanted).or(names_like.iter().position(|it| it == wanted))
    };
    let ends = |found: [Option<usize>; 2], relation| {
        let named = [0, 1].map(|end| match chosen[end].filter(|it| numbered(it).is_none()) {
            Some(choice) => find(names, choice),
            None => found[end],
        });
        let [source, target] = [0, 1].map(|end| chosen[end].and_then(numbered).or(named[end]));
        named[0].and(named[1]).and(Some(Ends { columns: [source?, target?], relation }))
    };
    let has_source = usual("source").and(usual("target")).is_some();
    let neo4j_ends = ["START_ID", "END_ID"].map(|field| neo4j(names, field));
    // In a knowledge graph the head is the source; of an arrow it is the target.
    let relation = RELATIONS.iter().chain(&["r"]).find_map(|name| usual(name));
    let special = match (neo4j_ends, ["head", "tail"].map(usual)) {
        _ if has_source => None,
        ([Some(_), Some(_)], _) => ends(neo4j_ends, neo4j(names, "TYPE")),
        (_, found @ [Some(_), Some(_)]) if relation.is_some() => ends(found, relation),
        _ => None,
    };
    special.or_else(|| END_NAMES.iter().find_map(|pair| ends(pair.map(usual), None)))
}

/// The ends that this row names if it is a header.
pub(super) fn hinted_ends(names: &[&str]) -> Option<Ends> {
    let names: Vec<String> = names.iter().take(100).map(|name| folded(name)).collect();
    let at = |wanted: &str| names.iter().position(|name| name == wanted);
    let relation = RELATIONS.iter().find_map(|name| at(name));
    let pair = |[source, target]: [&str; 2], is_whole: bool| {
        names.iter().enumerate().find_map(|(column, name)| {
            let after = name.strip_prefix(source).map(|stem| format!("{target}{stem}"));
            let before = name.strip_suffix(source).map(|stem| format!("{stem}{target}"));
            let other = after.into_iter().chain(before).find_map(|name| at(&name))?;
            (is_whole == (name == source)).then_some([column, other])
        })
    };
    let hints = HINTS.into_iter().chain(relation.map(|_| ["head", "tail"]));
    let found = [true, false]
        .into_iter()
        .find_map(|is_whole| hints.clone().find_map(|it| pair(it, is_whole)));
    let is_triple = names.len() > 2 && relation == Some(1)
        || [["s", "p", "o"], ["h", "r", "t"]].iter().any(|letters| names == *letters);
    found.map(|columns| Ends { columns, relation }).or(is_triple.then_some(Ends::TRIPLE))
}

/// What two titles such as `gene_a` and `gene_b`, or `id1` and `id2`, start with.
pub(super) fn common_stem(first: &str, second: &str) -> Option<String> {
    let (first, second) = (folded(first), folded(second));
    let stem = [('a', 'b'), ('1', '2'), ('0', '1'), ('x', 'y'), ('i', 'j')].into_iter().find_map(
        |(a, b)| first.strip_suffix(a).filter(|stem| second.strip_suffix(b) == Some(stem)),
    )?;
    (stem.len() > 1).then(|| stem.to_owned())
}

pub(super) fn names_neighbours(names: &[&str]) -> bool {
    let words = ["neighbors", "neighbours", "adjacent", "adjacency", "successors", "targets"];
    matches!(names, [_, second] if words.contains(&&*folded(second)))
}

/// Whether a word is a likely title for a column of numbers.
pub(super) fn is_quantity(name: &str) -> bool {
    let (name, words) =
        (folded(name), "weight score cost value count distance length capacity time rating");
    ["w", "km", "dist"].contains(&&*name) || words.split(' ').any(|word| name.ends_with(word))
}

/// Whether a word is spelled as a relation is: `is_a`, `rdf:type`, `/film/genre`.
pub(super) fn is_predicate(word: &str) -> bool {
    word.starts_with(['_', '/'])
        || ["is_", "has_", "rdf:", "rdfs:"].iter().any(|it| word.starts_with(it))
}

/// Whether a row of a CSV file is to be read; `Err` if it has more cells than its header.
pub(super) fn is_under(
    header: Option<&[Cell]>,
    row: &[Cell],
    loader: &mut Loader,
) -> Result<bool, Problem> {
    let Some(header) = header else { return Ok(true) };
    // Files that were joined repeat their header.
    if header.len() > 1 && header.iter().map(|it| &it.text).eq(row.iter().map(|it| &it.text)) {
        // But this is also how psq writes an edge from a node `source` to a node `target`.
        let is_data = row.iter().all(|it| ["source", "target", "id", "label"].contains(&&*it.text));
        let (message, help) = match is_data {
            true => {
                ("a row that repeats the header is read as data", "delete it if it is a header")
            }
            false => ("a row that repeats the header is skipped", "if it is data, rename a column"),
        };
        loader.warn(message, row[0].at, help);
        return Ok(is_data);
    }
    let Some(extra) = row.get(header.len()) else { return Ok(true) };
    let (cells, columns) = (plural(row.len(), "cell"), plural(header.len(), "column"));
    let message = format!("this row has {cells}, but the header names {columns}");
    let help = "put a cell in quotes if the delimiter is part of it, or name the column; \
        for a node and its neighbours, pass `--layout adjacency`";
    Err(loader.input.error(extra.at, message, "no column").with_help(help))
}

/// The attributes that a table's columns hold, with their types if the header declares any.
pub(super) struct Columns {
    all: Vec<(Arc<str>, Option<Type>)>,
    notation: Notation,
}

impl Columns {
    pub fn new(titles: &[&str], notation: Notation, loader: &mut Loader) -> Columns {
        let is_neo4j = titles.first().is_some_and(|first| !matches!(*first, "source" | "id"))
            && neo4j(titles, "START_ID").or(neo4j(titles, "ID")).is_some();
        let mut seen = FxHashSet::default();
        let mut column = |(index, title): (usize, &&str)| {
            let (name, kind) = match notation.unguarded(title).rsplit_once(':').filter(|_| is_neo4j)
            {
                Some(("", field)) => (field, None),
                Some((name, kind)) => (name, Some(Type::named(kind))),
                None => (notation.unguarded(title), None),
            };
            let is_new = !name.is_empty() && seen.insert(name.to_owned());
            (if is_new { loader.key(name) } else { unnamed(index) }, kind)
        };
        Columns { all: titles.iter().enumerate().map(&mut column).collect(), notation }
    }

    pub fn names(&self) -> Vec<&str> {
        self.all.iter().map(|(name, _)| &**name).collect()
    }

    pub fn is_parent(&self, column: usize) -> bool {
        self.all.get(column).is_some_and(|(name, _)| folded(name).starts_with("parent"))
    }

    pub fn value(&self, column: usize, cell: &Cell, loader: &mut Loader) -> Option<AttributeValue> {
        match self.all.get(column) {
            Some(&(_, Some(kind))) if !cell.text.is_empty() => {
                loader.typed_value(kind, &cell.text, cell.at)
            }
            _ => self.notation.value(cell, loader),
        }
    }

    pub fn entry(
        &mut self,
        column: usize,
        cell: &Cell,
        loader: &mut Loader,
    ) -> Option<(Arc<str>, AttributeValue)> {
        self.all.extend((self.all.len()..=column).map(|index| (unnamed(index), None)));
        Some((self.all[column].0.clone(), self.value(column, cell, loader)?))
    }
}

fn unnamed(column: usize) -> Arc<str> {
    format!("column{}", column + 1).into()
}
