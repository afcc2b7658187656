//! The `<key>`s of a file that is being read.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::diagnostic::Problem;
use crate::format::loader::{Entries, Loader};
use crate::format::options::DEFAULT_LABEL;
use crate::format::output::Owner;
use crate::format::value_text::Type;
use crate::format::xml::{Content, Element, Xml};
use crate::graph::{AttributeValue, Symbol, XmlKey};

/// What `for` can say, by [`Owner`] and then for the file.
pub(super) const DOMAINS: [&str; 4] = ["graph", "node", "edge", "graphml"];

/// What the ids that psq makes up start with. In a file that has the first, names are exact.
pub(super) const OURS: &str = "psq";

#[derive(Clone)]
pub(super) struct Key {
    pub name: Arc<str>,
    pub kind: Type,
}

#[derive(Default)]
pub(super) struct Keys {
    /// By [`Owner`], and then all of them: some tools give nodes and edges the same ids.
    by_id: [IndexMap<String, Key, FxBuildHasher>; 4],
    /// By [`Owner`].
    defaults: [Entries; 3],
}

/// Whether a key of this name holds the labels where none has the very name that is `wanted`.
pub(super) fn is_alike(name: &str, wanted: &str) -> bool {
    name.eq_ignore_ascii_case(wanted) || (wanted == DEFAULT_LABEL && name == "Edge Label")
}

impl Keys {
    /// Keys belong above the graph, but are found inside it and below it too.
    pub fn of_file(loader: &mut Loader) -> Result<Keys, Problem> {
        let (text, mut keys) = (loader.input.text, Keys::default());
        let last = |tag: &str| text.contains(tag).then(|| text.rfind(tag)).flatten();
        let Some(end) = last("<key").max(last(":key")) else { return Ok(keys) };
        let mut xml = Xml::new(loader.input);
        xml.root("graphml")?;
        while xml.position() <= end
            && let Some(element) = xml.any_element()?
        {
            match element.name {
                "key" => keys.declare(&element, &mut xml, loader)?,
                "data" => drop(xml.content(&element)?),
                _ => {}
            }
        }
        Ok(keys)
    }

    pub fn get(&self, id: &str, owner: Owner) -> Option<&Key> {
        self.by_id[owner as usize].get(id).or_else(|| self.by_id[3].get(id))
    }

    pub fn defaults(&self, owner: Owner) -> &Entries {
        &self.defaults[owner as usize]
    }

    /// The name under which a node's or an edge's label is found. Where no key has the very name
    /// that was asked for, Gephi's `Label` and `Edge Label` will do, or a key with that id.
    pub fn label_name(&self, wanted: &str, owner: Owner) -> Arc<str> {
        let names = self.by_id[owner as usize].values().map(|key| &key.name);
        let is_ours = self.by_id[3].contains_key(&format!("{OURS}0"));
        let exact = names.clone().find(|name| &***name == wanted);
        let alike = names.clone().find(|name| is_alike(name, wanted));
        let other = alike.or(self.get(wanted, owner).map(|key| &key.name));
        exact.or(other.filter(|_| !is_ours)).cloned().unwrap_or_else(|| wanted.into())
    }

    fn declare<'a>(
        &mut self,
        element: &Element<'a>,
        xml: &mut Xml<'a>,
        loader: &mut Loader,
    ) -> Result<(), Problem> {
        let id = &**xml.required(element, "id")?;
        let name = element.get("attr.name").or(element.get("yfiles.type")).map_or(id, |it| it);
        let kind = element.get("attr.type").map_or(Type::Text, |it| Type::named(it));
        let (key, mut default) = (Key { name: loader.key(name), kind }, None);
        while let Some(child) = xml.child(element)? {
            let content = xml.content(&child)?;
            if child.name == "default" && !matches!(&content, Content::Text(it) if it.is_empty()) {
                default = key.value(content, element.source, loader);
            }
        }
        let domain = element.get("for").map_or("all", |it| it);
        for owner in (0..3).filter(|&owner| domain == DOMAINS[owner] || domain == "all") {
            self.defaults[owner].extend(default.clone().map(|value| (key.name.clone(), value)));
            self.by_id[owner].insert(id.to_owned(), key.clone());
        }
        let declaration = element.attributes.iter().filter(|(it, _)| !["id", "for"].contains(it));
        loader.graph().header.xml_keys.push(XmlKey {
            id: id.to_owned(),
            name: key.name.clone(),
            domain: domain.to_owned(),
            declaration: declaration.map(|(k, v)| (k.to_string(), v.to_string())).collect(),
        });
        self.by_id[3].insert(id.to_owned(), key);
        Ok(())
    }
}

impl Key {
    /// For a `<data>` whose key is not declared.
    pub fn untyped(name: Arc<str>) -> Key {
        Key { name, kind: Type::Text }
    }

    /// `None` for a number or a truth value that is left blank.
    pub fn value(&self, content: Content, at: &str, loader: &mut Loader) -> Option<AttributeValue> {
        match content {
            Content::Text(text) => loader.typed_value(self.kind, &text, at),
            Content::Markup(markup) => {
                Some(AttributeValue::Xml(Symbol::new(&markup.replace("\r\n", "\n"))))
            }
        }
    }
}
