//! Reading GraphML. Nested graphs are flattened, and each of their nodes names its parent.

use std::sync::Arc;

use super::keys::{Key, Keys};
use super::yed;
use crate::diagnostic::Problem;
use crate::format::loader::{Entries, Loader};
use crate::format::marks::PARENT;
use crate::format::options::DEFAULT_LABEL;
use crate::format::output::Owner;
use crate::format::value_text;
use crate::format::xml::{Element, Xml};
use crate::graph::{AttributeValue, Item, Label, Sort, Symbol};
use crate::limits::{MAX_NESTING, deeper};

pub fn read(loader: &mut Loader) -> Result<(), Problem> {
    let keys = Keys::of_file(loader)?;
    let label_names =
        [Owner::Node, Owner::Edge].map(|it| keys.label_name(loader.label_key(it), it));
    let mut reader = Reader { xml: Xml::new(loader.input), loader, keys, label_names };
    reader.document()?;
    reader.loader.check_ends();
    reader.loader.graph().header.xml_namespaces = reader.xml.namespaces.into_iter().collect();
    Ok(())
}

struct Reader<'l, 'a> {
    loader: &'l mut Loader<'a>,
    xml: Xml<'a>,
    keys: Keys,
    /// For nodes, and for edges.
    label_names: [Arc<str>; 2],
}

/// Where in the tree of graphs an element stands.
#[derive(Clone, Default)]
struct Nesting {
    parent: Option<Symbol>,
    depth: usize,
    /// The `edgedefault`, if there is one.
    directed: Option<bool>,
}

impl<'a> Reader<'_, 'a> {
    fn document(&mut self) -> Result<(), Problem> {
        let root = self.xml.root("graphml")?;
        let (mut resources, mut has_graph) = (Vec::new(), false);
        while let Some(element) = self.xml.child(&root)? {
            match element.name {
                "graph" if has_graph => {
                    self.loader.warn_of_second_graph(element.source);
                    self.xml.content(&element)?;
                }
                "graph" => {
                    has_graph = true;
                    self.graph(&element, Nesting::default())?;
                }
                _ => self.data(Owner::Graph, &element, &mut resources)?,
            }
        }
        if !has_graph {
            return Err(self.xml.no_graph(&root));
        }
        self.loader.graph().header.xml_resources = resources.into_iter().collect();
        while let Some(element) = self.xml.any_element()? {
            self.loader.warn_of_second_graph(element.source);
        }
        Ok(())
    }

    fn graph(&mut self, element: &Element<'a>, mut nesting: Nesting) -> Result<(), Problem> {
        if nesting.depth > MAX_NESTING {
            return Err(self.loader.input.too_deep(element.source, "graphs"));
        }
        let undirected = element.says("edgedefault", &["undirected"]);
        nesting.directed = undirected.map(|it| !it).or(nesting.directed);
        let mut entries = Vec::new();
        if nesting.depth == 0 {
            entries.clone_from(self.keys.defaults(Owner::Graph));
            let header = &mut self.loader.graph().header;
            header.undirected = nesting.directed != Some(true);
            header.name = element.get("id").map(|id| Symbol::new(id));
        }
        while let Some(child) = self.xml.child(element)? {
            match child.name {
                "node" => self.node(&child, &nesting)?,
                "edge" => self.edge(&child, &nesting)?,
                "hyperedge" => return Err(self.xml.no_hyperedges(&child)),
                _ => self.data(Owner::Graph, &child, &mut entries)?,
            }
        }
        if nesting.depth == 0 {
            self.loader.graph().header.attributes = entries.into_iter().collect();
        } else if !entries.is_empty() {
            let help = "move it to the node that holds the graph";
            self.loader.warn("the data of a nested graph is not kept", element.source, help);
        }
        Ok(())
    }

    fn node(&mut self, element: &Element<'a>, nesting: &Nesting) -> Result<(), Problem> {
        let node = self.loader.declare(self.xml.required(element, "id")?, element.source)?;
        let mut entries = Vec::new();
        if let Some(parent) = &nesting.parent {
            entries.push((self.loader.key(PARENT), AttributeValue::Text(parent.clone())));
        }
        self.item(node.into(), element, entries, nesting)
    }

    fn edge(&mut self, element: &Element<'a>, nesting: &Nesting) -> Result<(), Problem> {
        let at = element.source;
        let mut end = |which| self.loader.end(self.xml.required(element, which)?, at);
        let ends = [end("source")?, end("target")?];
        let mut entries = Vec::new();
        for (name, value) in &element.attributes {
            if matches!(*name, "id" | "sourceport" | "targetport") {
                entries.push((self.loader.key(name), AttributeValue::text(value)));
            }
        }
        let directed = element.says("directed", &["true", "1"]).or(nesting.directed);
        if directed.is_none() {
            let message = "the graph has no `edgedefault`, so its edges are undirected";
            self.loader.warn(
                message,
                at,
                r#"if they are not, write `<graph edgedefault="directed">`"#,
            );
        }
        match nesting.directed {
            Some(_) => self.loader.direct(directed == Some(true), &mut entries),
            None => self.loader.direct_by_first(directed == Some(true), &mut entries),
        }
        let edge = self.loader.edge(ends, Label::None, at)?;
        self.item(edge.into(), element, entries, nesting)
    }

    /// Reads the inside of a node or an edge, which already has the attributes `own`.
    fn item(
        &mut self,
        item: Item,
        element: &Element<'a>,
        mut own: Entries,
        nesting: &Nesting,
    ) -> Result<(), Problem> {
        let (at, owner) = (element.source, item.sort.into());
        // Some tools write a label or a weight in the tag itself.
        for (name, value) in &element.attributes {
            let standard = ["id", "source", "target", "sourceport", "targetport", "directed"];
            if !standard.contains(name) && !name.contains(['.', ':']) && *name != "xmlns" {
                let is_label = *name == self.loader.label_key(owner);
                let value =
                    if is_label { AttributeValue::text(value) } else { value_text::untyped(value) };
                own.push((self.loader.key(name), value));
            }
        }
        while let Some(child) = self.xml.child(element)? {
            if child.name == "graph" {
                let id = element.get("id").filter(|_| item.sort == Sort::Node);
                let parent = id.map(|id| Symbol::new(id));
                let inner = Nesting { parent, depth: nesting.depth + 1, ..*nesting };
                deeper(|| self.graph(&child, inner))?;
            } else {
                self.data(owner, &child, &mut own)?;
            }
        }
        let drawn = own.iter().find_map(|(_, value)| match value {
            AttributeValue::Xml(markup) => yed::drawn_label(markup.as_str()),
            _ => None,
        });
        let drawn = drawn.map(|label| label.text).filter(|text| !text.is_empty());
        let defaults = self.keys.defaults(owner);
        self.loader.spend(defaults.len(), at)?;
        own.splice(..0, defaults.iter().cloned());
        let label = self.take_label(item.sort, &mut own, drawn, at)?;
        self.loader.set(item, label, &mut own, at)
    }

    fn take_label(
        &mut self,
        sort: Sort,
        entries: &mut Entries,
        mut drawn: Option<String>,
        at: &str,
    ) -> Result<Label, Problem> {
        let name = &self.label_names[sort as usize];
        if self.loader.label_key(sort.into()) != DEFAULT_LABEL
            && let Some(text) = drawn.take()
        {
            entries.insert(0, (self.loader.key(DEFAULT_LABEL), AttributeValue::text(&text)));
        }
        let written = entries.iter().rfind(|(key, _)| key == name).map(|(_, value)| value);
        if written.zip(drawn.as_ref()).is_some_and(|(written, drawn)| {
            !matches!(written, AttributeValue::Xml(_)) && written.as_text().trim() != drawn
        }) {
            let message = "an item's `label` differs from the text that yEd draws on it";
            self.loader.warn(message, at, "`label` counts; delete that property to use the text");
        }
        let label = self.loader.take_label(name, entries, at)?;
        let drawn = || Some(self.loader.label_of(value_text::untyped(&drawn?), entries));
        Ok(label.or_else(drawn).unwrap_or_default())
    }

    /// Reads a `<data>` or a `<desc>` into `entries`, and skips any other element.
    fn data(
        &mut self,
        owner: Owner,
        element: &Element<'a>,
        entries: &mut Entries,
    ) -> Result<(), Problem> {
        let (content, at) = (self.xml.content(element)?, element.source);
        let mut key = match element.name {
            "key" => return Ok(()),
            "desc" => Key::untyped(self.loader.key("desc")),
            "data" => {
                let id = self.xml.required(element, "key")?;
                self.keys.get(id, owner).cloned().unwrap_or_else(|| {
                    let help = "it is kept as text, under the id that it gives";
                    self.loader.warn("a `<data>` has no `<key>`", at, help);
                    Key::untyped(self.loader.key(id))
                })
            }
            "port" => {
                let help = "an edge joins the nodes, and names their ports in its attributes";
                self.loader.warn("`<port>` elements are not kept", at, help);
                return Ok(());
            }
            _ => {
                let help = "psq reads nodes, edges, nested graphs and data, and follows no links";
                self.loader.warn("an element that does not belong here is skipped", at, help);
                return Ok(());
            }
        };
        key.kind = element.own_type().unwrap_or(key.kind);
        entries.extend(key.value(content, at, self.loader).map(|value| (key.name, value)));
        Ok(())
    }
}
