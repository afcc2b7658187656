//! Reading GXL 1.0. Nested graphs are flattened, and each of their nodes names its parent.

use super::write::{COMPOSITES, ROLE, TYPE};
use crate::diagnostic::Problem;
use crate::format::loader::{Entries, Loader};
use crate::format::marks::PARENT;
use crate::format::options::DEFAULT_LABEL;
use crate::format::value_text::{self, Type};
use crate::format::xml::{Content, Element, Xml};
use crate::graph::{AttributeValue, Item, Label, Symbol};
use crate::limits::{MAX_NESTING, deeper};

pub fn read(loader: &mut Loader) -> Result<(), Problem> {
    let mut reader = Reader { xml: Xml::new(loader.input), loader, has_own_labels: false };
    let root = reader.xml.root("gxl")?;
    let (mut has_graph, mut has_schema) = (false, false);
    while let Some(element) = reader.xml.child(&root)? {
        if element.name != "graph" {
            reader.skip(&element)?;
        } else if has_graph {
            reader.loader.warn_of_second_graph(element.source);
            reader.xml.content(&element)?;
        } else if !has_schema && reader.is_schema_before_graph(&element) {
            has_schema = true;
            reader.xml.content(&element)?;
        } else {
            has_graph = true;
            reader.graph(&element, None, 0)?;
        }
    }
    reader.loader.check_ends();
    let header = &mut reader.loader.graph().header;
    header.labels_are_types &= !reader.has_own_labels;
    header.xml_namespaces = std::mem::take(&mut reader.xml.namespaces).into_iter().collect();
    if has_graph { Ok(()) } else { Err(reader.xml.no_graph(&root)) }
}

struct Reader<'l, 'a> {
    loader: &'l mut Loader<'a>,
    xml: Xml<'a>,
    /// Whether any label came from an `<attr>`.
    has_own_labels: bool,
}

impl<'a> Reader<'_, 'a> {
    /// GrGen writes its model first, as a graph whose type is GXL's own schema of schemas.
    fn is_schema_before_graph(&self, graph: &Element<'a>) -> bool {
        let mut ahead = self.xml.clone();
        let Ok(Some(first)) = ahead.child(graph) else { return false };
        first.name == TYPE
            && link(&first).is_some_and(|link| link.ends_with("#gxl-1.0"))
            && ahead.content(&first).and_then(|_| ahead.content(graph)).is_ok()
            && ahead.any_element().is_ok_and(|next| next.is_some())
    }

    fn graph(
        &mut self,
        graph: &Element<'a>,
        parent: Option<&Symbol>,
        depth: usize,
    ) -> Result<(), Problem> {
        if depth > MAX_NESTING {
            return Err(self.loader.input.too_deep(graph.source, "graphs"));
        }
        let undirected = graph.says("edgemode", &["undirected", "defaultundirected"]) == Some(true);
        if depth == 0 {
            let header = &mut self.loader.graph().header;
            (header.undirected, header.name) =
                (undirected, graph.get("id").map(|id| Symbol::new(id)));
        }
        let mut entries = Vec::new();
        entries.extend(graph.get(ROLE).map(|it| (self.loader.key(ROLE), AttributeValue::text(it))));
        while let Some(child) = self.xml.child(graph)? {
            match child.name {
                "node" => self.node(&child, parent, depth)?,
                "edge" => self.edge(&child, !undirected, depth)?,
                "rel" => return Err(self.xml.no_hyperedges(&child)),
                "attr" => self.attribute(&child, &mut entries)?,
                TYPE => drop(self.xml.content(&child)?),
                _ => self.skip(&child)?,
            }
        }
        if depth == 0 {
            self.loader.graph().header.attributes = entries.into_iter().collect();
        } else if !entries.is_empty() {
            let help = "move them to the node that holds the graph";
            self.loader.warn("the attributes of a nested graph are not kept", graph.source, help);
        }
        Ok(())
    }

    fn node(
        &mut self,
        element: &Element<'a>,
        parent: Option<&Symbol>,
        depth: usize,
    ) -> Result<(), Problem> {
        let node = self.loader.declare(self.xml.required(element, "id")?, element.source)?;
        let parent =
            parent.map(|name| (self.loader.key(PARENT), AttributeValue::Text(name.clone())));
        self.item(node.into(), element, parent.into_iter().collect(), depth)
    }

    fn edge(&mut self, element: &Element<'a>, default: bool, depth: usize) -> Result<(), Problem> {
        let at = element.source;
        let mut end = |which| self.loader.end(self.xml.required(element, which)?, at);
        let ends = [end("from")?, end("to")?];
        let mut entries = Vec::new();
        for (name, text) in &element.attributes {
            match *name {
                "id" => entries.push((self.loader.key(name), AttributeValue::text(text))),
                "fromorder" | "toorder" => {
                    entries.push((self.loader.key(name), value_text::untyped(text)))
                }
                _ => {}
            }
        }
        self.loader.direct(element.says("isdirected", &["true"]).unwrap_or(default), &mut entries);
        let edge = self.loader.edge(ends, Label::None, at)?;
        self.item(edge.into(), element, entries, depth)
    }

    fn item(
        &mut self,
        item: Item,
        element: &Element<'a>,
        mut entries: Entries,
        depth: usize,
    ) -> Result<(), Problem> {
        let mut kind = None;
        while let Some(child) = self.xml.child(element)? {
            match child.name {
                "attr" => self.attribute(&child, &mut entries)?,
                "graph" => {
                    let parent = element.get("id").map(|id| Symbol::new(id));
                    deeper(|| self.graph(&child, parent.as_ref(), depth + 1))?;
                }
                TYPE => {
                    kind =
                        link(&child).and_then(|it| it.rsplit('#').next()).map(AttributeValue::text);
                    self.xml.content(&child)?;
                }
                _ => self.skip(&child)?,
            }
        }
        // An item's type is its label, unless it has another.
        let label_key = self.loader.label_key(item.sort.into());
        let has_label = entries.iter().any(|(key, _)| &**key == label_key);
        self.has_own_labels |= has_label;
        if let Some(kind) = kind {
            let is_label = !has_label && label_key == DEFAULT_LABEL;
            self.loader.graph().header.labels_are_types |= is_label;
            entries.insert(0, (self.loader.key(if is_label { DEFAULT_LABEL } else { TYPE }), kind));
        }
        self.loader.fill(item, &mut entries, element.source)
    }

    fn attribute(&mut self, attr: &Element<'a>, entries: &mut Entries) -> Result<(), Problem> {
        let key = self.loader.key(self.xml.required(attr, "name")?);
        let mut value = attr.get("value").map(|text| value_text::untyped(text));
        while let Some(child) = self.xml.child(attr)? {
            let content = self.xml.content(&child)?;
            value = match content {
                _ if matches!(child.name, "attr" | TYPE) => continue,
                Content::Text(text) if !COMPOSITES.contains(&child.name) => {
                    self.loader.typed_value(Type::named(child.name), &text, child.source)
                }
                _ => {
                    let input = self.loader.input;
                    let markup = &input.text[input.range(child.source).start..self.xml.position()];
                    Some(AttributeValue::Xml(Symbol::new(&markup.replace("\r\n", "\n"))))
                }
            };
        }
        entries.extend(value.map(|value| (key, value)));
        Ok(())
    }

    fn skip(&mut self, element: &Element<'a>) -> Result<(), Problem> {
        let help = "psq reads nodes, edges, nested graphs, types and attributes";
        self.loader.warn("an element that does not belong here is skipped", element.source, help);
        self.xml.content(element).map(drop)
    }
}

fn link<'e>(element: &'e Element) -> Option<&'e str> {
    element.attributes.iter().find(|(name, _)| name.ends_with("href")).map(|(_, link)| &**link)
}
