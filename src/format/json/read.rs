//! Reading node-link JSON.

use std::borrow::Cow;

use super::shallow::{self, Members};
use super::{label, spells_typed_id};
use crate::diagnostic::Problem;
use crate::format::input::{Input, listed};
use crate::format::label_text::BadLiteral;
use crate::format::loader::{Entries, Loader};
use crate::graph::{AttributeValue, Label, Name, NodeId, Symbol};

const SHAPE: &str =
    r#"a graph looks like {"nodes": [{"id": "a"}], "edges": [{"source": "a", "target": "a"}]}"#;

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
    let input = loader.input;
    let top = shallow::members(input, input.text)?;
    let (mut nodes, mut edges) = (None, None);
    let mut reader = Reader { loader, entries: Vec::new(), has_numeric_names: false, listed: 0 };
    for (key, value) in &top {
        match (&**key, *value) {
            ("nodes", _) if nodes.is_none() => nodes = Some(*value),
            ("edges" | "links", _) if edges.is_none() => edges = Some(*value),
            ("nodes" | "edges" | "links", _) => {
                let message = format!("`{key}` is a second list of the same items");
                return Err(input.error(value, message, "the second list").with_help("keep one"));
            }
            ("directed", "true" | "false") => {
                reader.loader.graph().header.undirected = *value == "false";
            }
            ("directed", _) => return Err(input.expected("`true` or `false`", value)),
            ("multigraph", _) | ("graph", "[]" | "null") => {}
            ("graph", _) if value.starts_with('{') => {
                for (key, value) in shallow::members(input, value)? {
                    reader.push_attribute(&key, value)?;
                }
            }
            _ => reader.push_attribute(key, value)?,
        }
    }
    // Without this, the other JSON forms of a graph would read as a graph without edges.
    let is_other_form = |(key, value): &(Cow<str>, &str)| key != "graph" && value.starts_with('[');
    if edges.is_none() && (nodes.is_none() || top.iter().filter(|it| is_other_form(it)).count() > 1)
    {
        let mut problem =
            input.error(input.point(0), "this JSON has no `edges` or `links`", "here");
        if !top.is_empty() {
            problem = problem.note(format!("it has {}", listed(top.iter().map(|(key, _)| &**key))));
        }
        return Err(problem.with_help(SHAPE));
    }
    reader.loader.graph().header.attributes = reader.entries.drain(..).collect();
    if let Some(list) = nodes {
        shallow::for_each_object(input, list, |members| reader.node(members, list))?;
    }
    if let Some(list) = edges {
        shallow::for_each_object(input, list, |members| reader.edge(members, list))?;
    }
    Ok(())
}

struct Reader<'l, 'a> {
    loader: &'l mut Loader<'a>,
    entries: Entries,
    has_numeric_names: bool,
    /// How many nodes the list of nodes has.
    listed: u32,
}

impl<'a> Reader<'_, 'a> {
    fn node(&mut self, members: &Members<'a>, list: &'a str) -> Result<(), Problem> {
        let at = members.first().map_or(list, |(_, value)| value);
        let name = match members.iter().rfind(|(key, _)| key == "id") {
            Some((_, id)) => self.name(id)?,
            None => {
                self.loader.graph().header.typed_ids = true;
                self.listed.to_string().into()
            }
        };
        self.has_numeric_names |= spells_typed_id(&name);
        self.listed += 1;
        let node = self.loader.declare(&name, at)?;
        let label = self.label_and_attributes(members, &self.loader.options.node_label, &["id"])?;
        let attributes = self.loader.share(&mut self.entries, at)?;
        self.loader.graph().set_node_label(node, label);
        self.loader.graph().set_node_attributes(node, attributes);
        Ok(())
    }

    fn edge(&mut self, members: &Members<'a>, list: &'a str) -> Result<(), Problem> {
        let at = members.first().map_or(list, |(_, value)| value);
        let find = |wanted: &str| members.iter().rfind(|(key, _)| key == wanted).map(|it| it.1);
        let keys = if find("source").is_some() { ["source", "target"] } else { ["from", "to"] };
        let [Some(source), Some(target)] = keys.map(find) else {
            let message = "an edge needs a `source` and a `target`";
            return Err(self.loader.input.error(at, message, "in this edge").with_help(SHAPE));
        };
        let ends = [self.end(source)?, self.end(target)?];
        let label = self.label_and_attributes(members, &self.loader.options.edge_label, &keys)?;
        let edge = self.loader.edge(ends, label, at)?;
        let attributes = self.loader.share(&mut self.entries, at)?;
        self.loader.graph().set_edge_attributes(edge, attributes);
        Ok(())
    }

    fn end(&mut self, json: &'a str) -> Result<NodeId, Problem> {
        // D3 and early NetworkX give an end as its position in the list of nodes.
        if !self.has_numeric_names
            && let Ok(position) = json.parse()
            && position < self.listed
        {
            return Ok(NodeId(position));
        }
        let name = self.name(json)?;
        if let Some(node) = self.loader.builder.find(&Name::new(&name)) {
            return Ok(node);
        }
        if self.listed > 0 {
            let message = "an edge ends at a node that `nodes` does not list";
            self.loader.warn(message, json, "the node is added, without a label");
        }
        self.loader.node(&name, json)
    }

    fn name(&mut self, json: &'a str) -> Result<Cow<'a, str>, Problem> {
        let name = match json.as_bytes()[0] {
            b'"' => return shallow::string(self.loader.input, json),
            b'{' | b'n' => return Err(self.loader.input.expected("a string or a number", json)),
            b'[' => shallow::compact(json).into(),
            _ => json.into(),
        };
        self.loader.graph().header.typed_ids = true;
        Ok(name)
    }

    fn label_and_attributes(
        &mut self,
        members: &Members<'a>,
        label_key: &str,
        structural: &[&str],
    ) -> Result<Label, Problem> {
        let mut label = Label::None;
        for (key, value) in members {
            if key == label_key {
                label = self.label(value)?;
            } else if !structural.contains(&&**key) {
                self.push_attribute(key, value)?;
            }
        }
        Ok(label)
    }

    fn label(&mut self, json: &'a str) -> Result<Label, Problem> {
        if json.starts_with('"') {
            return Ok(Label::symbol(&shallow::string(self.loader.input, json)?));
        }
        match label::read(json) {
            Ok(label) => Ok(label),
            Err(BadLiteral::TooDeep) => Err(self.loader.input.too_deep(json, "terms")),
            Err(BadLiteral::Malformed) => {
                let help = r#"a label is a string, a 64-bit number or {"term": "f", "args": [1]}"#;
                self.loader.warn("a value that is no label is read as a symbol", json, help);
                Ok(Label::symbol(&shallow::compact(json)))
            }
        }
    }

    fn push_attribute(&mut self, key: &str, json: &'a str) -> Result<(), Problem> {
        let value = match json.as_bytes()[0] {
            b'"' => AttributeValue::text(&shallow::string(self.loader.input, json)?),
            b't' | b'f' => AttributeValue::Bool(json == "true"),
            _ => match (json.parse(), json.parse::<f64>()) {
                (Ok(number), _) => AttributeValue::Int(number),
                (_, Ok(number)) if number.is_finite() && json.contains(['.', 'e', 'E']) => {
                    AttributeValue::Float(number)
                }
                _ => AttributeValue::Json(Symbol::new(&shallow::compact(json))),
            },
        };
        self.entries.push((self.loader.key(key), value));
        Ok(())
    }
}
