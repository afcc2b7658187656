//! Reading GraphML. Nested graphs are flattened, and each of their nodes names its parent.

use std::borrow::Cow;
use std::sync::Arc;

use indexmap::IndexMap;

use super::keys::{Key, Keys};
use super::xml::{Content, Element, Piece, Xml};
use super::{DIRECTED, PARENT, yed};
use crate::diagnostic::Problem;
use crate::format::input::shortened;
use crate::format::label_text::{self, TYPE_KEY};
use crate::format::loader::{Entries, Loader};
use crate::format::options::DEFAULT_LABEL;
use crate::format::output::Owner;
use crate::graph::{AttributeValue, Label, NodeId, SharedAttributes, Symbol};
use crate::limits::{MAX_NESTING, deeper};

pub fn read(loader: &mut Loader) -> Result<(), Problem> {
    let mut reader = Reader {
        xml: Xml::new(loader.input),
        label_names: [DEFAULT_LABEL.into(), DEFAULT_LABEL.into()],
        loader,
        keys: Keys::default(),
        namespaces: IndexMap::new(),
        forward: Vec::new(),
    };
    reader.document()?;
    let Reader { loader, namespaces, forward, .. } = reader;
    if let Some((_, at)) = forward.into_iter().find(|&(node, _)| !loader.is_declared(node)) {
        let message = "an edge ends at a node that the file does not declare";
        loader.warn(message, at, "the node is added, without a label");
    }
    loader.graph().header.xml_namespaces = namespaces.into_iter().collect();
    Ok(())
}

struct Reader<'l, 'a> {
    loader: &'l mut Loader<'a>,
    xml: Xml<'a>,
    keys: Keys,
    /// For nodes, and for edges.
    label_names: [Arc<str>; 2],
    namespaces: IndexMap<String, String>,
    /// The nodes that an edge mentioned before their own elements, and where.
    forward: Vec<(NodeId, &'a str)>,
}

/// Where in the tree of graphs an element stands.
#[derive(Clone, Default)]
struct Nesting {
    parent: Option<Symbol>,
    depth: usize,
    undirected: bool,
}

impl<'a> Reader<'_, 'a> {
    fn document(&mut self) -> Result<(), Problem> {
        let root = self.root()?;
        self.note_namespaces(&root);
        let (mut declared, mut resources, mut has_graph) = (Vec::new(), Vec::new(), false);
        while let Some(element) = self.child(&root)? {
            match element.name {
                "key" => {
                    if has_graph {
                        let help = "move it above the graph, or its name and type do not count";
                        self.loader.warn("a `<key>` follows the graph", element.source, help);
                    }
                    declared.push(self.key(&element)?);
                }
                "graph" if has_graph => {
                    self.loader.warn_of_second_graph(element.source);
                    self.xml.content(&element)?;
                }
                "graph" => {
                    has_graph = true;
                    self.label_names = [Owner::Node, Owner::Edge].map(|owner| {
                        self.keys.label_name(self.loader.label_key(owner), owner, &declared)
                    });
                    self.graph(&element, Nesting::default())?;
                }
                _ => self.data(&element, &mut resources)?,
            }
        }
        if !has_graph {
            return Err(self.loader.input.error(
                root.source,
                "the file has no `<graph>`",
                "in here",
            ));
        }
        self.loader.graph().header.xml_resources = resources.into_iter().collect();
        loop {
            match self.xml.next()? {
                Piece::Open(element) => self.loader.warn_of_second_graph(element.source),
                Piece::End => return Ok(()),
                Piece::Text(_) | Piece::Close => {}
            }
        }
    }

    fn root(&mut self) -> Result<Element<'a>, Problem> {
        let input = self.loader.input;
        loop {
            let rest =
                input.text[input.range(input.point(self.xml.position())).start..].trim_start();
            match self.xml.next()? {
                Piece::Open(element) if element.name == "graphml" => return Ok(element),
                Piece::Open(element) => return Err(input.expected("`<graphml>`", element.source)),
                Piece::Text(text) if text.trim().is_empty() => {}
                _ => return Err(input.expected("`<graphml>`", rest)),
            }
        }
    }

    fn child(&mut self, parent: &Element) -> Result<Option<Element<'a>>, Problem> {
        let child = self.xml.child(parent)?;
        child.iter().for_each(|child| self.note_namespaces(child));
        Ok(child)
    }

    fn note_namespaces(&mut self, element: &Element) {
        for (name, value) in element.attributes.iter().filter(|it| it.0.starts_with("xmlns:")) {
            self.namespaces.entry((*name).to_owned()).or_insert_with(|| value.to_string());
        }
    }

    fn required<'e>(
        &self,
        element: &'e Element<'a>,
        name: &str,
    ) -> Result<&'e Cow<'a, str>, Problem> {
        element.get(name).ok_or_else(|| {
            let message = format!("this `<{}>` has no `{name}`", shortened(element.name));
            self.loader.input.error(element.source, message, "here")
        })
    }

    fn key(&mut self, element: &Element<'a>) -> Result<(Arc<str>, String), Problem> {
        let mut default = None;
        while let Some(child) = self.child(element)? {
            let content = self.xml.content(&child)?;
            if child.name == "default" && !matches!(&content, Content::Text(it) if it.is_empty()) {
                default = Some(content);
            }
        }
        Ok(self.keys.declare(self.required(element, "id")?, element, default, self.loader))
    }

    fn graph(&mut self, element: &Element<'a>, mut nesting: Nesting) -> Result<(), Problem> {
        if nesting.depth > MAX_NESTING {
            return Err(self.loader.input.too_deep(element.source, "graphs"));
        }
        if let Some(default) = element.get("edgedefault") {
            nesting.undirected = default.trim().eq_ignore_ascii_case("undirected");
        }
        let mut entries = Vec::new();
        if nesting.depth == 0 {
            entries.clone_from(self.keys.defaults(Owner::Graph));
            let header = &mut self.loader.graph().header;
            header.undirected = nesting.undirected;
            header.name = element.get("id").map(|id| Symbol::new(id));
        }
        while let Some(child) = self.child(element)? {
            match child.name {
                "node" => self.node(&child, &nesting)?,
                "edge" => self.edge(&child, &nesting)?,
                "hyperedge" => {
                    let problem =
                        self.loader.input.error(child.source, "psq has no hyperedges", "here");
                    return Err(problem.with_help("make it a node, with an edge to each endpoint"));
                }
                _ => self.data(&child, &mut entries)?,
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
        let id = self.required(element, "id")?;
        let node = self.loader.declare(id, element.source)?;
        let mut entries = Vec::new();
        if let Some(parent) = &nesting.parent {
            entries.push((self.loader.key(PARENT), AttributeValue::Text(parent.clone())));
        }
        let (label, attributes) = self.item(Owner::Node, element, entries, nesting)?;
        self.loader.graph().set_node_label(node, label);
        self.loader.graph().set_node_attributes(node, attributes);
        Ok(())
    }

    fn edge(&mut self, element: &Element<'a>, nesting: &Nesting) -> Result<(), Problem> {
        let ends = [self.end(element, "source")?, self.end(element, "target")?];
        let edge = self.loader.edge(ends, Label::None, element.source)?;
        let mut entries = Vec::new();
        for (name, value) in &element.attributes {
            if matches!(*name, "id" | "sourceport" | "targetport") {
                entries.push((self.loader.key(name), AttributeValue::text(value)));
            }
        }
        let is_true = |word: &Cow<str>| matches!(word.trim(), "true" | "True" | "1");
        let directed = element.get("directed").map_or(!nesting.undirected, is_true);
        if directed == self.loader.graph().header.undirected {
            entries.push((self.loader.key(DIRECTED), AttributeValue::Bool(directed)));
        }
        let (label, attributes) = self.item(Owner::Edge, element, entries, nesting)?;
        self.loader.graph().set_edge_label(edge, label);
        self.loader.graph().set_edge_attributes(edge, attributes);
        Ok(())
    }

    fn end(&mut self, edge: &Element<'a>, which: &str) -> Result<NodeId, Problem> {
        let count = self.loader.graph().node_count();
        let node = self.loader.node(self.required(edge, which)?, edge.source)?;
        if node.index() == count {
            self.forward.push((node, edge.source));
        }
        Ok(node)
    }

    /// Reads the inside of a node or an edge, which already has the attributes `own`.
    fn item(
        &mut self,
        owner: Owner,
        element: &Element<'a>,
        mut own: Entries,
        nesting: &Nesting,
    ) -> Result<(Label, SharedAttributes), Problem> {
        let at = element.source;
        // Some tools write a label or a weight in the tag itself.
        for (name, value) in &element.attributes {
            let standard = ["id", "source", "target", "sourceport", "targetport", "directed"];
            if !standard.contains(name) && !name.contains(['.', ':']) && *name != "xmlns" {
                own.push((self.loader.key(name), AttributeValue::text(value)));
            }
        }
        while let Some(child) = self.child(element)? {
            if child.name == "graph" {
                let id = element.get("id").filter(|_| owner == Owner::Node);
                let parent = id.map(|id| Symbol::new(id));
                let inner = Nesting { parent, depth: nesting.depth + 1, ..*nesting };
                deeper(|| self.graph(&child, inner))?;
            } else {
                self.data(&child, &mut own)?;
            }
        }
        let drawn = own.iter().find_map(|(_, value)| match value {
            AttributeValue::Xml(markup) => yed::drawn_label(markup.as_str()),
            _ => None,
        });
        let drawn = drawn.map(|label| label.text).filter(|text| !text.is_empty());
        let mut entries = self.keys.defaults(owner).clone();
        self.loader.spend(entries.len(), at)?;
        entries.append(&mut own);
        let label = self.take_label(owner, &mut entries, drawn, at)?;
        Ok((label, self.loader.share(&mut entries, at)?))
    }

    fn take_label(
        &mut self,
        owner: Owner,
        entries: &mut Entries,
        mut drawn: Option<String>,
        at: &str,
    ) -> Result<Label, Problem> {
        let mut take = |name: &str| {
            let is_it = |(key, value): &mut (Arc<str>, AttributeValue)| {
                &**key == name && !matches!(value, AttributeValue::Xml(_))
            };
            entries.extract_if(.., is_it).last().map(|(_, value)| value)
        };
        let (written, kind) =
            (take(&self.label_names[usize::from(owner == Owner::Edge)]), take(TYPE_KEY));
        if self.loader.label_key(owner) != DEFAULT_LABEL
            && let Some(text) = drawn.take()
        {
            entries.insert(0, (self.loader.key(DEFAULT_LABEL), AttributeValue::text(&text)));
        }
        let Some(written) = written else {
            return Ok(label_text::guess(&drawn.unwrap_or_default()));
        };
        if drawn.is_some_and(|drawn| drawn != written.as_text().trim()) {
            let message = "an item's `label` differs from the text that yEd draws on it";
            self.loader.warn(message, at, "`label` counts; delete that property to use the text");
        }
        Ok(match (written, kind) {
            (value, Some(kind)) => {
                self.loader.typed_label(&value.as_text(), &kind.as_text(), at)?
            }
            (AttributeValue::Text(text), _) => Label::Symbol(text),
            (AttributeValue::Int(number), _) => Label::Int(number),
            (value, _) => label_text::guess(&value.as_text()),
        })
    }

    /// Reads a `<data>` or a `<desc>` into `entries`, and skips any other element.
    fn data(&mut self, element: &Element<'a>, entries: &mut Entries) -> Result<(), Problem> {
        let (content, at) = (self.xml.content(element)?, element.source);
        let key = match element.name {
            "desc" => Key::untyped(self.loader.key("desc")),
            "data" => {
                let id = self.required(element, "key")?;
                self.keys.get(id).cloned().unwrap_or_else(|| {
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
        entries.extend(key.value(content, at, self.loader).map(|value| (key.name, value)));
        Ok(())
    }
}
