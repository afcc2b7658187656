//! Reading GML.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lists::{self, Pair, outermost};
use super::syntax::{Pairs, Value};
use super::write::{ALIAS, NAMES};
use crate::diagnostic::Problem;
use crate::format::loader::{Entries, Loader};
use crate::format::options::DEFAULT_LABEL;
use crate::graph::{AttributeValue, Name, NodeId};

pub fn read(loader: &mut Loader) -> Result<(), Problem> {
    let (input, mut has_graph) = (loader.input, false);
    let (entries, aliases, names) = Default::default();
    let mut reader =
        Reader { loader, pairs: Pairs::new(input), entries, aliases, naming_key: None, names };
    while let Some((key, value)) = reader.pairs.next(None)? {
        match value {
            Value::List(open) if is(key, "graph") && !has_graph => {
                has_graph = true;
                reader.graph(open)?;
            }
            _ => {
                if is(key, "graph") {
                    reader.loader.warn_of_second_graph(key);
                }
                lists::record(&mut reader.pairs, (key, value), &mut Vec::new(), 0)?;
            }
        }
    }
    if !has_graph {
        return Err(input.expected("`graph [`", &input.text[input.text.len()..]));
    }
    reader.loader.check_ends();
    reader.rename();
    Ok(())
}

fn is(key: &str, word: &str) -> bool {
    key.eq_ignore_ascii_case(word)
}

struct Reader<'l, 'a> {
    loader: &'l mut Loader<'a>,
    pairs: Pairs<'a>,
    entries: Entries,
    /// What the keys stand for that psq wrote in place of those that GML cannot spell.
    aliases: FxHashMap<&'a str, Arc<str>>,
    /// The key under which psq wrote the nodes' names, and those names.
    naming_key: Option<&'a str>,
    names: Vec<(NodeId, Name)>,
}

impl<'a> Reader<'_, 'a> {
    fn graph(&mut self, open: &str) -> Result<(), Problem> {
        self.loader.graph().header.undirected = true;
        let (mut own, mut tape) = (Vec::new(), Vec::new());
        while let Some((key, value)) = self.pairs.next(Some(open))? {
            let is_item = is(key, "node") || is(key, "edge");
            let is_true = !matches!(value.source(), "0" | "false" | "False");
            match value {
                Value::List(open) if is_item => {
                    tape.clear();
                    while let Some(pair) = self.pairs.next(Some(open))? {
                        lists::record(&mut self.pairs, pair, &mut tape, 0)?;
                    }
                    if is(key, "node") { self.node(&tape, key)? } else { self.edge(&tape, key)? }
                }
                Value::List(_) => lists::record(&mut self.pairs, (key, value), &mut own, 0)?,
                _ if is_item => return Err(self.loader.input.expected("`[`", value.source())),
                _ if is(key, "directed") => self.loader.graph().header.undirected = !is_true,
                _ if is(key, "multigraph") => self.loader.graph().header.multigraph = Some(is_true),
                _ if key == NAMES => self.naming_key = Some(value.source()),
                _ => match key.strip_prefix(ALIAS) {
                    Some(alias) => drop(self.aliases.insert(alias, self.loader.key(&value.text()))),
                    None => own.push(Pair { key, value, inside: 0 }),
                },
            }
        }
        self.gather(&own, &[]);
        self.loader.graph().header.attributes = self.entries.drain(..).collect();
        Ok(())
    }

    fn node(&mut self, tape: &[Pair<'a>], at: &'a str) -> Result<(), Problem> {
        // A node that no edge mentions needs no id.
        let id = match outermost(tape).any(|pair| is(pair[0].key, "id")) {
            true => self.id(tape, "id", at)?,
            false => format!("n{}", self.loader.graph().node_count() + 1).into(),
        };
        let node = self.loader.declare(&id, at)?;
        let name = outermost(tape).find(|pair| Some(pair[0].key) == self.naming_key);
        self.names.extend(name.map(|pair| (node, Name::new(&pair[0].value.text()))));
        self.gather(tape, &["id", self.naming_key.unwrap_or("id")]);
        self.loader.fill(node, &mut self.entries, at)
    }

    fn edge(&mut self, tape: &[Pair<'a>], at: &'a str) -> Result<(), Problem> {
        let (source, target) = (self.id(tape, "source", at)?, self.id(tape, "target", at)?);
        let ends = [self.loader.end(&source, at)?, self.loader.end(&target, at)?];
        self.gather(tape, &["source", "target"]);
        self.loader.edge_with(ends, &mut self.entries, at)
    }

    /// The id that an item has under `key`. As numbers, `07` and `7` are one.
    fn id(&self, tape: &[Pair<'a>], key: &str, at: &str) -> Result<Cow<'a, str>, Problem> {
        let (input, mut found) =
            (self.loader.input, outermost(tape).filter(|it| is(it[0].key, key)));
        match (found.next().map(|pair| pair[0].value), found.next()) {
            (None, _) => Err(input.error(at, format!("this {at} has no `{key}`"), "here")),
            (_, Some(again)) => {
                Err(input.error(again[0].key, format!("this {at} has a second `{key}`"), "here"))
            }
            (Some(Value::List(open)), _) => Err(input.expected("a number", open)),
            (Some(Value::Bare(word)), _) if word.len() > 1 && word.starts_with(['0', '+']) => {
                Ok(word.parse::<u64>().map_or(word.into(), |number| number.to_string().into()))
            }
            (Some(value), _) => Ok(value.text()),
        }
    }

    /// Makes entries of the pairs that are not `structural`.
    fn gather(&mut self, tape: &[Pair<'a>], structural: &[&str]) {
        let pairs =
            outermost(tape).filter(|pair| !structural.iter().any(|key| is(pair[0].key, key)));
        let is_new = |(index, pair): (usize, &[Pair])| {
            index < 8 && pairs.clone().take(index).all(|other| other[0].key != pair[0].key)
        };
        if pairs.clone().enumerate().all(is_new) {
            pairs.for_each(|pair| self.push(pair[0].key, lists::attribute(&[pair])));
        } else {
            lists::by_key(pairs)
                .into_iter()
                .for_each(|(key, all)| self.push(key, lists::attribute(&all)));
        }
    }

    fn push(&mut self, key: &str, value: AttributeValue) {
        let key = if is(key, DEFAULT_LABEL) { DEFAULT_LABEL } else { key };
        let key = self.aliases.get(key).cloned().unwrap_or_else(|| self.loader.key(key));
        self.entries.push((key, value));
    }

    /// Gives the nodes their names in place of their ids, if each has one of its own.
    fn rename(self) {
        let Some(at) = self.naming_key else { return };
        let distinct: FxHashSet<_> = self.names.iter().map(|(_, name)| name).collect();
        if distinct.len() < self.loader.graph().node_count() {
            let help = "give every node a name of its own under that key";
            return self.loader.warn(
                "nodes are named by their ids, since names are missing or repeated",
                at,
                help,
            );
        }
        self.names.into_iter().for_each(|(node, name)| self.loader.graph().set_name(node, name));
    }
}
