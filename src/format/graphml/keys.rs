//! The `<key>`s of a file that is being read.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::xml::{Content, Element};
use crate::format::loader::{Entries, Loader};
use crate::format::options::DEFAULT_LABEL;
use crate::format::output::Owner;
use crate::graph::{AttributeValue, Symbol, XmlKey};

#[derive(Clone, Copy)]
enum Type {
    Text,
    Int,
    Float,
    Bool,
}

#[derive(Clone)]
pub(super) struct Key {
    pub name: Arc<str>,
    kind: Type,
}

#[derive(Default)]
pub(super) struct Keys {
    by_id: FxHashMap<String, Key>,
    /// Indexed by [`Owner`].
    defaults: [Entries; 3],
}

impl Keys {
    pub fn get(&self, id: &str) -> Option<&Key> {
        self.by_id.get(id)
    }

    pub fn defaults(&self, owner: Owner) -> &Entries {
        &self.defaults[owner as usize]
    }

    /// The name under which a node's or an edge's label is found. Where no key has the very name
    /// that was asked for, Gephi's `Label` and `Edge Label` will do, or a key with that id.
    pub fn label_name(
        &self,
        wanted: &str,
        owner: Owner,
        declared: &[(Arc<str>, String)],
    ) -> Arc<str> {
        let domain = if owner == Owner::Node { "node" } else { "edge" };
        let names = declared.iter().filter(|(_, it)| it == domain || it == "all").map(|it| &it.0);
        let is_alike = |name: &&Arc<str>| {
            name.eq_ignore_ascii_case(wanted)
                || (wanted == DEFAULT_LABEL && &***name == "Edge Label")
        };
        let is_ours = self.by_id.contains_key(OURS);
        let exact = names.clone().find(|name| &***name == wanted);
        let alike = || names.clone().find(is_alike).or(self.get(wanted).map(|key| &key.name));
        exact.or_else(|| alike().filter(|_| !is_ours)).cloned().unwrap_or_else(|| wanted.into())
    }

    /// Declares a key, and returns its name and its domain.
    pub fn declare(
        &mut self,
        id: &str,
        element: &Element,
        default: Option<Content>,
        loader: &mut Loader,
    ) -> (Arc<str>, String) {
        let name = element.get("attr.name").or(element.get("yfiles.type")).map_or(id, |it| it);
        let kind = match element.get("attr.type").map(|it| &**it) {
            Some("int" | "integer" | "long") => Type::Int,
            Some("float" | "double") => Type::Float,
            Some("boolean") => Type::Bool,
            _ => Type::Text,
        };
        let key = Key { name: loader.key(name), kind };
        let domain = element.get("for").map_or("all", |it| it);
        if let Some(value) = default.and_then(|it| key.value(it, element.source, loader)) {
            for (index, owner) in ["graph", "node", "edge"].into_iter().enumerate() {
                if domain == owner || domain == "all" {
                    self.defaults[index].push((key.name.clone(), value.clone()));
                }
            }
        }
        let declaration = element.attributes.iter().filter(|(it, _)| !["id", "for"].contains(it));
        if declaration.clone().any(|(it, _)| !["attr.name", "attr.type"].contains(it)) {
            loader.graph().header.xml_keys.push(XmlKey {
                name: key.name.clone(),
                domain: domain.to_owned(),
                declaration: declaration.map(|(k, v)| (k.to_string(), v.to_string())).collect(),
            });
        }
        self.by_id.insert(id.to_owned(), key.clone());
        (key.name, domain.to_owned())
    }
}

/// The id of the first key that psq writes. In its own files, names are exact.
pub(super) const OURS: &str = "psq0";

impl Key {
    /// For a `<data>` whose key is not declared.
    pub fn untyped(name: Arc<str>) -> Key {
        Key { name, kind: Type::Text }
    }

    /// `None` for a number or a truth value that is left blank.
    pub fn value(&self, content: Content, at: &str, loader: &mut Loader) -> Option<AttributeValue> {
        let text = match content {
            Content::Text(text) => text,
            Content::Markup(markup) => {
                return Some(AttributeValue::Xml(Symbol::new(&markup.replace("\r\n", "\n"))));
            }
        };
        let typed = match (self.kind, text.trim()) {
            (Type::Text, _) => return Some(AttributeValue::text(&text)),
            (_, "") => return None,
            (Type::Int, number) => number.parse().ok().map(AttributeValue::Int),
            (Type::Float, number) => number.parse().ok().map(AttributeValue::Float),
            (Type::Bool, word) => match &*word.to_ascii_lowercase() {
                "true" | "1" => Some(AttributeValue::Bool(true)),
                "false" | "0" => Some(AttributeValue::Bool(false)),
                _ => None,
            },
        };
        typed.or_else(|| {
            loader.warn("a value does not have the type of its `<key>`", at, "it is kept as text");
            Some(AttributeValue::text(&text))
        })
    }
}
