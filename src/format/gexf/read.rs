//! Reading GEXF, versions 1.0 to 1.3.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::viz::{self, Viz};
use super::write::{MADE_UP_ID, META};
use crate::diagnostic::Problem;
use crate::format::loader::{Entries, Loader};
use crate::format::marks::PARENT;
use crate::format::value_text::{self, Type};
use crate::format::xml::{Content, Element, Xml};
use crate::graph::{AttributeValue, Item, Label, Sort, Symbol};
use crate::limits::{MAX_NESTING, deeper};

pub fn read(loader: &mut Loader) -> Result<(), Problem> {
    let (columns, defaults) = Default::default();
    let mut reader = Reader { xml: Xml::new(loader.input), loader, columns, defaults };
    let root = reader.xml.root("gexf")?;
    let mut has_graph = false;
    while let Some(element) = reader.xml.child(&root)? {
        match element.name {
            "meta" => reader.meta(&element)?,
            "graph" if !std::mem::replace(&mut has_graph, true) => reader.graph(&element)?,
            "graph" => {
                reader.loader.warn_of_second_graph(element.source);
                reader.xml.content(&element)?;
            }
            _ => reader.skip(&element)?,
        }
    }
    reader.loader.check_ends();
    if has_graph { Ok(()) } else { Err(reader.xml.no_graph(&root)) }
}

struct Reader<'l, 'a> {
    loader: &'l mut Loader<'a>,
    xml: Xml<'a>,
    /// By [`Sort`], the title and the type of each attribute's id.
    columns: [FxHashMap<String, (Arc<str>, Type)>; 2],
    defaults: [Entries; 2],
}

impl<'a> Reader<'_, 'a> {
    fn meta(&mut self, meta: &Element<'a>) -> Result<(), Problem> {
        let mut entries = Vec::new();
        while let Some(child) = self.xml.child(meta)? {
            if let Content::Text(text) = self.xml.content(&child)?
                && META.contains(&child.name)
                && !text.is_empty()
            {
                entries.push((self.loader.key(child.name), AttributeValue::text(&text)));
            }
        }
        self.loader.graph().header.attributes = entries.into_iter().collect();
        Ok(())
    }

    fn graph(&mut self, graph: &Element<'a>) -> Result<(), Problem> {
        let is_directed = graph.says("defaultedgetype", &["directed"]) == Some(true);
        self.loader.graph().header.undirected = !is_directed;
        let default = graph.get("defaultedgetype").map(|_| is_directed);
        while let Some(child) = self.xml.child(graph)? {
            match child.name {
                "attributes" => self.attributes(&child)?,
                "nodes" | "edges" => {
                    self.list(&child, &Nesting { default, parent: None, depth: 0 })?
                }
                _ => self.skip(&child)?,
            }
        }
        Ok(())
    }

    fn attributes(&mut self, list: &Element<'a>) -> Result<(), Problem> {
        let sort = usize::from(list.says("class", &["edge"]) == Some(true));
        while let Some(attribute) = self.xml.child(list)? {
            let id = self.xml.required(&attribute, "id")?;
            let title = self.loader.key(attribute.get("title").unwrap_or(id));
            let kind = attribute.get("type").map_or(Type::Text, |name| Type::named(name));
            while let Some(child) = self.xml.child(&attribute)? {
                if let (Content::Text(text), "default") = (self.xml.content(&child)?, child.name) {
                    let value = self.loader.typed_value(kind, &text, child.source);
                    self.defaults[sort].extend(value.map(|value| (title.clone(), value)));
                }
            }
            self.columns[sort].insert(id.to_string(), (title, kind));
        }
        Ok(())
    }

    fn list(&mut self, list: &Element<'a>, nesting: &Nesting) -> Result<(), Problem> {
        if nesting.depth > MAX_NESTING {
            return Err(self.loader.input.too_deep(list.source, "nodes"));
        }
        while let Some(element) = self.xml.child(list)? {
            match element.name {
                "node" => self.node(&element, nesting)?,
                "edge" => self.edge(&element, nesting)?,
                _ => self.skip(&element)?,
            }
        }
        Ok(())
    }

    fn node(&mut self, element: &Element<'a>, nesting: &Nesting) -> Result<(), Problem> {
        let id = self.xml.required(element, "id")?;
        let node = self.loader.declare(id, element.source)?;
        let mut entries = self.defaults[0].clone();
        if let Some(parent) =
            element.get("pid").map(|pid| Symbol::new(pid)).or(nesting.parent.cloned())
        {
            entries.push((self.loader.key(PARENT), AttributeValue::Text(parent)));
        }
        let name = Symbol::new(id);
        let inner = Nesting { parent: Some(&name), depth: nesting.depth + 1, ..*nesting };
        self.item(node.into(), element, entries, &inner)
    }

    fn edge(&mut self, element: &Element<'a>, nesting: &Nesting) -> Result<(), Problem> {
        let at = element.source;
        let mut end = |which| self.loader.end(self.xml.required(element, which)?, at);
        let ends = [end("source")?, end("target")?];
        let mut entries = self.defaults[1].clone();
        if let Some(id) = element.get("id").filter(|id| !id.starts_with(MADE_UP_ID)) {
            entries.push((self.loader.key("id"), AttributeValue::text(id)));
        }
        let is_directed = element.says("type", &["directed"]).or(nesting.default) == Some(true);
        match nesting.default {
            Some(_) => self.loader.direct(is_directed, &mut entries),
            None => self.loader.direct_by_first(is_directed, &mut entries),
        }
        let edge = self.loader.edge(ends, Label::None, at)?;
        let inner = Nesting { depth: nesting.depth + 1, ..*nesting };
        self.item(edge.into(), element, entries, &inner)
    }

    fn item(
        &mut self,
        item: Item,
        element: &Element<'a>,
        mut entries: Entries,
        inner: &Nesting,
    ) -> Result<(), Problem> {
        for (name, text) in element.attributes.iter().filter(|(_, text)| !text.is_empty()) {
            let is_structure = ["id", "pid", "source", "target", "type", "xmlns"].contains(name);
            if !is_structure && !name.contains(':') {
                entries.push((self.loader.key(name), value_text::untyped(text)));
            }
        }
        let mut viz = Viz::default();
        while let Some(child) = self.xml.child(element)? {
            match child.name {
                "attvalues" => self.values(item.sort, &child, &mut entries)?,
                "nodes" | "edges" => deeper(|| self.list(&child, inner))?,
                name if viz::ELEMENTS.contains(&name) => {
                    viz.add(&child);
                    self.xml.content(&child)?;
                }
                _ => self.skip(&child)?,
            }
        }
        entries.extend(viz.finish().map(|value| (self.loader.key(viz::KEY), value)));
        self.loader.fill(item, &mut entries, element.source)
    }

    fn values(
        &mut self,
        sort: Sort,
        list: &Element<'a>,
        entries: &mut Entries,
    ) -> Result<(), Problem> {
        while let Some(value) = self.xml.child(list)? {
            self.xml.content(&value)?;
            let at = value.source;
            // Version 1.0 has `id` for `for`.
            let id = value.get("id").map_or_else(|| self.xml.required(&value, "for"), Ok)?;
            let (title, kind) =
                self.columns[sort as usize].get(&**id).cloned().unwrap_or_else(|| {
                    if id != "weight" {
                        let help = "it is kept under the id that it gives";
                        self.loader.warn("an `<attvalue>` has no `<attribute>`", at, help);
                    }
                    (self.loader.key(id), if id == "weight" { Type::Float } else { Type::Text })
                });
            if ["start", "end", "timestamp"].iter().any(|time| value.get(time).is_some()) {
                let help = "psq has no time line, and keeps the last value of each attribute";
                self.loader.warn("a value holds only for a time", at, help);
            }
            let (kind, text) =
                (value.own_type().unwrap_or(kind), self.xml.required(&value, "value")?);
            entries.extend(self.loader.typed_value(kind, text, at).map(|value| (title, value)));
        }
        Ok(())
    }

    fn skip(&mut self, element: &Element<'a>) -> Result<(), Problem> {
        let help =
            "psq reads nodes, edges, their attributes and looks, but no spells or `<parents>`";
        self.loader.warn("an element is skipped", element.source, help);
        self.xml.content(element).map(drop)
    }
}

/// Where in the hierarchy of nodes an element stands.
#[derive(Clone, Copy)]
struct Nesting<'p> {
    /// Whether edges are directed, if the graph says.
    default: Option<bool>,
    parent: Option<&'p Symbol>,
    depth: usize,
}
