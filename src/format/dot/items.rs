//! From attribute lists to labels and attributes.

use std::borrow::Cow;

use super::lexer::Kind;
use crate::diagnostic::Problem;
use crate::format::dot_text::{label_of, label_source, label_text};
use crate::format::label_text::{self, TYPE_KEY};
use crate::format::loader::{Entries, Loader};
use crate::format::marks::SPELLING;
use crate::format::output::Owner;
use crate::format::value_text;
use crate::graph::{AttributeValue, Graph, Item, Label, SharedAttributes, Symbol};

/// The type of a label that only makes Graphviz draw the node's name as plain text.
pub(super) const NAME: &str = "name";

/// A name or a value, with the place where it starts.
#[derive(Clone, Debug)]
pub(super) struct Id<'a> {
    pub text: Cow<'a, str>,
    pub kind: Kind,
    pub at: &'a str,
}

impl Id<'_> {
    /// Graphviz has only strings. Here a bare number is a number, and a quoted one is text.
    pub fn value(&self) -> AttributeValue {
        let text = &*self.text;
        match (self.kind, text) {
            (Kind::Html, _) => AttributeValue::Html(Symbol::new(text)),
            (Kind::Bare, "true" | "false") => AttributeValue::Bool(text == "true"),
            (Kind::Bare, _) => match label_text::number(text) {
                Some(Label::Decimal(number)) if label_text::positional(number.value()) == text => {
                    AttributeValue::Float(number.value())
                }
                _ => value_text::untyped(text),
            },
            _ => AttributeValue::text(text),
        }
    }
}

/// `key = value`.
pub(super) type Setting<'a> = (Cow<'a, str>, Id<'a>);

/// All that a node or an edge carries, or that the defaults would give to a new one.
#[derive(Clone, Debug, Default)]
pub(super) struct Look {
    pub label: Label,
    pub attributes: SharedAttributes,
}

impl Look {
    pub fn of(item: impl Into<Item>, graph: &Graph) -> Look {
        let item = item.into();
        Look { label: graph.label(item).clone(), attributes: graph.attributes(item).shared() }
    }

    pub fn give(self, item: impl Into<Item>, graph: &mut Graph) {
        let item = item.into();
        graph.set_label(item, self.label);
        graph.set_attributes(item, self.attributes);
    }

    /// This look with settings on top.
    pub fn with(
        &self,
        settings: &[Setting],
        owner: Owner,
        loader: &mut Loader,
    ) -> Result<Look, Problem> {
        let Some((_, Id { at, .. })) = settings.first() else { return Ok(self.clone()) };
        loader.spend(settings.iter().map(|(_, id)| id.text.len() / 32).sum(), at)?;
        let label_key = loader.label_key(owner);
        let find = |wanted: &str| settings.iter().rfind(|(key, _)| key == wanted).map(|it| &it.1);
        let written = find(label_key);
        let mut all: Entries = self
            .attributes
            .iter()
            .flat_map(|it| it.iter())
            .filter(|(key, _)| written.is_none() || &***key != SPELLING)
            .map(|(key, value)| (key.clone(), value.clone()))
            .collect();
        for (key, id) in settings.iter().filter(|(key, _)| key != label_key && key != TYPE_KEY) {
            all.push((loader.key(key), id.value()));
        }
        let label = match (written, find(TYPE_KEY).filter(|kind| !kind.text.is_empty())) {
            (None, _) => self.label.clone(),
            (Some(_), Some(kind)) if kind.text == NAME => {
                loader.graph().header.names_have_escapes = false;
                Label::None
            }
            (Some(id), Some(kind)) => {
                loader.typed_label(&label_text(&id.text), &kind.text, id.at)?
            }
            // This is Graphviz's own default, which `dot` writes into every file.
            (Some(id), None) if owner == Owner::Node && id.text == "\\N" => Label::None,
            (Some(id), None) => {
                let is_html = id.kind == Kind::Html;
                let label = label_of(&id.text, is_html);
                let hides_name = owner == Owner::Node && label.is_none();
                if !is_html && label_text::number(&id.text).is_some() {
                    loader.label_of(value_text::untyped(&id.text), &mut all);
                } else if is_html
                    || hides_name
                    || label_source(&label_text::plain(&label)) != id.text
                {
                    let source = Symbol::new(&id.text);
                    all.push((loader.key(SPELLING), AttributeValue::DotLabel { source, is_html }));
                }
                label
            }
        };
        Ok(Look { label, attributes: loader.share(&mut all, at)? })
    }
}
