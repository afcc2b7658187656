//! Telling which form a JSON file has, and reading those that are node-link.

use super::cytoscape;
use super::items::{Items, SHAPE};
use super::shallow::{self, Members, member};
use crate::diagnostic::Problem;
use crate::format::input::{Input, listed};
use crate::format::loader::Loader;
use crate::graph::Label;

/// Python writes `NaN` and `Infinity`, which JSON lacks. They become `null`, with a warning.
pub fn repair(name: &str, text: String, warnings: &mut Vec<Problem>) -> String {
    const WORDS: [&str; 3] = ["NaN", "Infinity", "-Infinity"];
    if !text.contains(WORDS[0]) && !text.contains(WORDS[1]) {
        return text;
    }
    let (mut repaired, mut copied) = (String::new(), 0);
    for (at, _, outside) in shallow::outside_strings(&text) {
        let found = WORDS.iter().find(|word| outside && text[at..].starts_with(**word));
        let Some(word) = found.filter(|_| at >= copied) else { continue };
        if copied == 0 {
            let message = format!("`{word}` is not JSON, and is read as `null`");
            let problem =
                Input { name, text: &text }.error(&text[at..][..word.len()], message, "first here");
            warnings.push(Problem { is_warning: true, ..problem });
        }
        repaired.extend([&text[copied..at], "null"]);
        copied = at + word.len();
    }
    if copied == 0 { text } else { repaired + &text[copied..] }
}

pub fn read(loader: &mut Loader) -> Result<(), Problem> {
    let mut items = Items::new(loader);
    document(&mut items)?;
    items.finish();
    Ok(())
}

fn document(items: &mut Items) -> Result<(), Problem> {
    let input = items.loader.input;
    let top = top(input)?;
    if let Some(elements) = member(&top, "elements").filter(|_| member(&top, "nodes").is_none()) {
        if !elements.starts_with('{') {
            return cytoscape::read(items, &top, [elements; 2]);
        }
        let groups = shallow::members(input, elements)?;
        let lists = ["nodes", "edges"].map(|group| member(&groups, group).unwrap_or("[]"));
        return cytoscape::read(items, &top, lists);
    }
    let [nodes, edges] = lists(input, &top)?;
    let (node, edge) = (first_object(input, nodes), first_object(input, edges));
    let wraps_id = |it: &Members| member(it, "id").is_none() && is_object(it, "data");
    if wraps_id(&node) && member(&edge, "source").is_none() {
        return cytoscape::read(items, &top, [nodes, edges].map(|list| list.unwrap_or("[]")));
    }
    let is_graphology = member(&node, "id").is_none()
        && (member(&node, "key").is_some() || is_object(&top, "options"));
    for (key, value) in &top {
        match (&**key, *value) {
            ("nodes" | "edges" | "links", _) | ("graph", "[]" | "null") => {}
            ("graph", _) if value.starts_with('{') => items.push_all(value)?,
            ("attributes", _) if is_graphology && value.starts_with('{') => {
                items.push_all(value)?
            }
            ("options", _) if is_graphology && value.starts_with('{') => {
                let options = shallow::members(input, value)?;
                let header = &mut items.loader.graph().header;
                header.undirected = member(&options, "type") == Some("\"undirected\"");
                header.multigraph = member(&options, "multi").map(|multi| multi == "true");
            }
            _ => items.graph_member(key, value)?,
        }
    }
    items.finish_header();
    let mut reader = Reader { items, is_graphology, flat: Vec::new() };
    if let Some(list) = nodes {
        reader.nodes(list, naming_key(input, list, &node, &edge)?)?;
    }
    edges.map_or(Ok(()), |list| reader.edges(list))
}

/// The members of the object that holds the graph.
fn top(input: Input<'_>) -> Result<Members<'_>, Problem> {
    let first = first_object(input, Some(input.text));
    if !first.is_empty() {
        let key = if is_object(&first, "data") { "elements" } else { "edges" };
        return Ok(vec![(key.into(), shallow::whole(input)?)]);
    }
    let top = shallow::members(input, input.text)?;
    // The JSON Graph Format has it all inside `graph`.
    if ["nodes", "edges", "links", "elements"].iter().all(|key| member(&top, key).is_none())
        && let Some(inner) = member(&top, "graph").filter(|it| it.starts_with('{'))
    {
        let inner = shallow::members(input, inner)?;
        if member(&inner, "nodes").is_some() {
            return Ok(inner);
        }
    }
    Ok(top)
}

/// The list of nodes and that of edges.
fn lists<'a>(input: Input, top: &Members<'a>) -> Result<[Option<&'a str>; 2], Problem> {
    let mut lists = [None; 2];
    for (key, value) in top.iter().filter(|it| matches!(&*it.0, "nodes" | "edges" | "links")) {
        if lists[usize::from(key != "nodes")].replace(*value).is_some() {
            let message = format!("`{key}` is a second list of the same items");
            return Err(input.error(value, message, "the second list").with_help("keep one"));
        }
    }
    // Without this, the other JSON forms of a graph would read as a graph without edges.
    let others = top.iter().filter(|(key, value)| key != "graph" && value.starts_with('['));
    if lists[1].is_none() && (lists[0].is_none() || others.count() > 1) {
        let mut problem =
            input.error(input.point(0), "this JSON has no `edges` or `links`", "here");
        if !top.is_empty() {
            problem = problem.note(format!("it has {}", listed(top.iter().map(|(key, _)| &**key))));
        }
        return Err(problem.with_help(SHAPE));
    }
    Ok(lists)
}

fn first_object<'a>(input: Input, list: Option<&'a str>) -> Members<'a> {
    let first = list.and_then(shallow::first).filter(|first| first.starts_with('{'));
    first.and_then(|first| shallow::members(input, first).ok()).unwrap_or_default()
}

fn is_object(members: &Members, key: &str) -> bool {
    member(members, key).is_some_and(|value| value.starts_with('{'))
}

/// The member that names a node: `id`, `key`, or else the one that the first edge refers to.
fn naming_key(input: Input, list: &str, node: &Members, edge: &Members) -> Result<String, Problem> {
    if let Some(key) = ["id", "key"].into_iter().find(|key| member(node, key).is_some()) {
        return Ok(key.into());
    }
    let source = member(edge, "source").or(member(edge, "from")).filter(|it| it.starts_with('"'));
    let mut found: Option<String> = None;
    if let Some(source) = source.filter(|_| !node.is_empty()) {
        shallow::for_each_object(input, list, |members| {
            for (key, _) in members.iter().filter(|(_, value)| *value == source) {
                if found.is_none() || key == "name" {
                    found = Some(key.to_string());
                }
            }
            Ok(())
        })?;
    }
    Ok(found.unwrap_or_else(|| "id".into()))
}

struct Reader<'i, 'l, 'a> {
    items: &'i mut Items<'l, 'a>,
    /// Whether an item's attributes are under `attributes`.
    is_graphology: bool,
    flat: Members<'a>,
}

impl<'a> Reader<'_, '_, 'a> {
    fn nodes(&mut self, list: &'a str, naming_key: String) -> Result<(), Problem> {
        let input = self.items.loader.input;
        self.items.listed = Some(0);
        if list.starts_with('{') {
            return shallow::members(input, list)?.into_iter().try_for_each(|(name, object)| {
                let node = self.items.loader.declare(&name, object)?;
                self.items.fill(node, &shallow::members(input, object)?, &[], object)
            });
        }
        if shallow::first(list).is_some_and(|first| !first.starts_with('{')) {
            let declare = |id| self.items.declare(Some(id), id).map(drop);
            return shallow::elements(input, list)?.into_iter().try_for_each(declare);
        }
        // A name stays an attribute as well, since the file's own tools look for it there.
        let structural = if naming_key == "key" { "key" } else { "id" };
        shallow::for_each_object(input, list, |members| {
            let at = members.first().map_or(list, |(_, value)| value);
            let node = self.items.declare(member(members, &naming_key), at)?;
            if !self.is_graphology {
                return self.items.fill(node, members, &[structural], at);
            }
            self.flatten(members, &[structural])?;
            self.items.fill(node, &self.flat, &[], at)
        })
    }

    fn edges(&mut self, list: &'a str) -> Result<(), Problem> {
        let input = self.items.loader.input;
        if shallow::first(list).is_some_and(|first| first.starts_with('[')) {
            return shallow::elements(input, list)?.into_iter().try_for_each(|it| self.pair(it));
        }
        let is_undirected = self.items.loader.graph().header.undirected;
        shallow::for_each_object(input, list, |members| {
            let at = members.first().map_or(list, |(_, value)| value);
            let ([source, target], ends) = self.items.ends(members, at)?;
            if !self.is_graphology {
                let edge = self.items.loader.edge(ends, Label::None, at)?;
                return self.items.fill(edge, members, &[source, target], at);
            }
            let is_directed = !is_undirected && member(members, "undirected") != Some("true");
            self.items.loader.direct_by_first(is_directed, &mut self.items.entries);
            let edge = self.items.loader.edge(ends, Label::None, at)?;
            self.flatten(members, &[source, target, "undirected"])?;
            self.items.fill(edge, &self.flat, &[], at)
        })
    }

    /// `[source, target]`, perhaps with a label or an object of attributes after them.
    fn pair(&mut self, json: &'a str) -> Result<(), Problem> {
        let input = self.items.loader.input;
        let (source, target, members) = match shallow::elements(input, json)?[..] {
            [source, target] => (source, target, Vec::new()),
            [source, target, object] if object.starts_with('{') => {
                (source, target, shallow::members(input, object)?)
            }
            [source, target, label] => (
                source,
                target,
                vec![(self.items.loader.options.edge_label.as_str().into(), label)],
            ),
            _ => return Err(input.expected("a source and a target", json).with_help(SHAPE)),
        };
        let ends = [self.items.end(source)?, self.items.end(target)?];
        let edge = self.items.loader.edge(ends, Label::None, json)?;
        self.items.fill(edge, &members, &[], json)
    }

    /// Gathers the members of an item that are not `structural`, and those of its `attributes`.
    fn flatten(&mut self, members: &Members<'a>, structural: &[&str]) -> Result<(), Problem> {
        let inner = member(members, "attributes").filter(|it| it.starts_with('{'));
        self.flat.clear();
        if let Some(inner) = inner {
            shallow::read_members(self.items.loader.input, inner, &mut self.flat)?;
        }
        let is_plain =
            |key: &str| !structural.contains(&key) && (key != "attributes" || inner.is_none());
        self.flat.splice(..0, members.iter().filter(|(key, _)| is_plain(key)).cloned());
        Ok(())
    }
}
