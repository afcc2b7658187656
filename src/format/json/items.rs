//! The nodes and edges of a JSON file, whichever form it has.

use std::borrow::Cow;
use std::sync::Arc;

use super::shallow::{self, Members, member};
use super::{label, values};
use crate::diagnostic::Problem;
use crate::format::label_text::BadLiteral;
use crate::format::loader::{Entries, Loader};
use crate::graph::{AttributeValue, Bits, Item, Label, Name, NodeId};

pub(super) const SHAPE: &str =
    r#"a graph looks like {"nodes": [{"id": "a"}], "edges": [{"source": "a", "target": "a"}]}"#;

pub(super) struct Items<'l, 'a> {
    pub loader: &'l mut Loader<'a>,
    /// Attributes for the next item.
    pub entries: Entries,
    /// How many nodes the list of nodes has, if there is one.
    pub listed: Option<u32>,
    has_numeric_names: bool,
    /// The nodes whose ids are strings that spell numbers or lists.
    string_ids: Bits,
}

impl<'l, 'a> Items<'l, 'a> {
    pub fn new(loader: &'l mut Loader<'a>) -> Self {
        let (entries, string_ids) = Default::default();
        Items { loader, entries, listed: None, has_numeric_names: false, string_ids }
    }

    pub fn finish(self) {
        let graph = self.loader.graph();
        if graph.header.typed_ids && self.string_ids.iter().next().is_some() {
            let names = self.string_ids.iter().map(|id| graph.name(NodeId(id)));
            graph.header.string_ids = Some(Arc::new(names.collect()));
        }
    }

    /// Takes in a member of the file's outermost object that is no list of items.
    pub fn graph_member(&mut self, key: &str, value: &'a str) -> Result<(), Problem> {
        let (input, header) = (self.loader.input, &mut self.loader.graph().header);
        match (key, value) {
            ("directed", "true" | "false") => header.undirected = value == "false",
            ("directed", _) => return Err(input.expected("`true` or `false`", value)),
            ("multigraph", _) => header.multigraph = Some(value != "false"),
            _ => self.push(key, value)?,
        }
        Ok(())
    }

    /// Makes the entries so far the graph's.
    pub fn finish_header(&mut self) {
        self.loader.graph().header.attributes = self.entries.drain(..).collect();
    }

    /// Adds a node of the list of nodes. One without an id is named by its position.
    pub fn declare(&mut self, id: Option<&'a str>, at: &str) -> Result<NodeId, Problem> {
        let position = self.listed.unwrap_or(0);
        self.listed = Some(position + 1);
        let name = match id {
            Some(id) => self.name(id)?,
            None => {
                self.loader.graph().header.typed_ids = true;
                position.to_string().into()
            }
        };
        let node = self.loader.declare(&name, at)?;
        self.note_id(node, &name, id.unwrap_or_default());
        self.has_numeric_names |= self.string_ids.contains(node.0)
            || id.is_none_or(|id| !id.starts_with(['"', 't', 'f']));
        Ok(node)
    }

    fn note_id(&mut self, node: NodeId, name: &str, json: &str) {
        if json.starts_with('"') && values::spells_typed_id(name) {
            self.string_ids.insert(node.0);
        }
    }

    /// The keys of an edge's ends, and the nodes that they name.
    pub fn ends(
        &mut self,
        members: &Members<'a>,
        at: &str,
    ) -> Result<([&'static str; 2], [NodeId; 2]), Problem> {
        let has = |key| member(members, key).is_some();
        let keys = if has("source") { ["source", "target"] } else { ["from", "to"] };
        let [Some(source), Some(target)] = keys.map(|key| member(members, key)) else {
            let message = "an edge needs a `source` and a `target`";
            return Err(self.loader.input.error(at, message, "in this edge").with_help(SHAPE));
        };
        Ok((keys, [self.end(source)?, self.end(target)?]))
    }

    pub fn end(&mut self, mut json: &'a str) -> Result<NodeId, Problem> {
        // A D3 simulation puts the node itself in place of its id.
        if json.starts_with('{') {
            let node = shallow::members(self.loader.input, json)?;
            json = member(&node, "id").or(member(&node, "index")).unwrap_or(json);
        }
        // D3 and early NetworkX give an end as its position in the list of nodes.
        if !self.has_numeric_names
            && let Ok(position) = json.parse()
            && Some(position) < self.listed
        {
            return Ok(NodeId(position));
        }
        let name = self.name(json)?;
        if let Some(node) = self.loader.builder.find(&Name::new(&name)) {
            return Ok(node);
        }
        if self.listed.is_some() {
            let message = "an edge ends at a node that `nodes` does not list";
            self.loader.warn(message, json, "the node is added, without a label");
        }
        let node = self.loader.node(&name, json)?;
        self.note_id(node, &name, json);
        Ok(node)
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

    /// Gives an item its label, and as attributes the members that are not `structural`.
    pub fn fill(
        &mut self,
        item: impl Into<Item>,
        members: &Members<'a>,
        structural: &[&str],
        at: &str,
    ) -> Result<(), Problem> {
        let item = item.into();
        let (label_key, mut label) = (self.loader.label_key(item.sort.into()), Label::None);
        for (key, value) in members {
            if key == label_key {
                label = self.label(value)?;
            } else if !structural.contains(&&**key) {
                self.push(key, value)?;
            }
        }
        self.loader.set(item, label, &mut self.entries, at)
    }

    fn label(&mut self, json: &'a str) -> Result<Label, Problem> {
        match values::read(self.loader.input, json)? {
            AttributeValue::Json(_) if label::read(json) == Err(BadLiteral::TooDeep) => {
                Err(self.loader.input.too_deep(json, "terms"))
            }
            AttributeValue::Json(text) if json != "null" => {
                let help = r#"a label is a string, a 64-bit number or {"term": "f", "args": [1]}"#;
                self.loader.warn("a value that is no label is read as a symbol", json, help);
                Ok(Label::Symbol(text))
            }
            value => Ok(self.loader.label_of(value, &mut self.entries)),
        }
    }

    pub fn push(&mut self, key: &str, json: &str) -> Result<(), Problem> {
        self.entries.push((self.loader.key(key), values::read(self.loader.input, json)?));
        Ok(())
    }

    /// Makes each member of an object an entry.
    pub fn push_all(&mut self, object: &str) -> Result<(), Problem> {
        let members = shallow::members(self.loader.input, object)?;
        members.iter().try_for_each(|(key, value)| self.push(key, value))
    }
}
