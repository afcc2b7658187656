//! Finding an item's label among its entries, and giving values their types.

use std::sync::Arc;

use super::input::shortened;
use super::label_text::{self, BadLiteral, LITERAL, SYMBOL, TYPE_KEY};
use super::loader::{Entries, Loader};
use super::marks::SPELLING;
use super::value_text::Type;
use crate::diagnostic::Problem;
use crate::graph::{AttributeValue, Item, Label, NodeId};

impl Loader<'_> {
    /// Empties `entries` into an item's label and attributes.
    pub fn fill(
        &mut self,
        item: impl Into<Item>,
        entries: &mut Entries,
        at: &str,
    ) -> Result<(), Problem> {
        let item = item.into();
        let label = self.take_label(self.label_key(item.sort.into()), entries, at)?;
        self.set(item, label.unwrap_or_default(), entries, at)
    }

    /// Adds an edge whose label is among its `entries`, and empties those.
    pub fn edge_with(
        &mut self,
        ends: [NodeId; 2],
        entries: &mut Entries,
        at: &str,
    ) -> Result<(), Problem> {
        let edge = self.edge(ends, Label::None, at)?;
        self.fill(edge, entries, at)
    }

    /// Takes the entry `key` out, with its [`TYPE_KEY`], as a label.
    pub fn take_label(
        &mut self,
        key: &str,
        entries: &mut Entries,
        at: &str,
    ) -> Result<Option<Label>, Problem> {
        let mut take = |name: &str| {
            let is_it = |(key, value): &mut (Arc<str>, AttributeValue)| {
                &**key == name && !matches!(value, AttributeValue::Xml(_))
            };
            entries.extract_if(.., is_it).last().map(|(_, value)| value)
        };
        Ok(match (take(key), take(TYPE_KEY)) {
            (None, _) => None,
            (Some(value), None) => Some(self.label_of(value, entries)),
            (Some(value), Some(kind)) => {
                Some(self.typed_label(&value.as_text(), &kind.as_text(), at)?)
            }
        })
    }

    /// The label that a value makes. If a number has a spelling of its own, `entries` get that.
    pub fn label_of(&mut self, value: AttributeValue, entries: &mut Entries) -> Label {
        match value {
            AttributeValue::Spelled(ref spelled) if Type::of(&value).is_number() => {
                entries.push((self.key(SPELLING), AttributeValue::SpelledLabel(spelled.clone())));
                spelled.value.clone()
            }
            AttributeValue::Spelled(spelled) => Label::Symbol(spelled.text.clone()),
            AttributeValue::Float(number) if number.is_nan() => Label::symbol("NaN"),
            value => value.label(),
        }
    }

    /// The value of text whose type the file declares; `None` for a blank that is not text.
    pub fn typed_value(&mut self, kind: Type, text: &str, at: &str) -> Option<AttributeValue> {
        kind.parse(text).or_else(|| {
            (!text.trim().is_empty()).then(|| {
                self.warn("a value does not have its declared type", at, "it is kept as text");
                AttributeValue::text(text)
            })
        })
    }

    /// The label of an item that has [`TYPE_KEY`], whose value is `kind`.
    pub fn typed_label(&self, text: &str, kind: &str, at: &str) -> Result<Label, Problem> {
        let message = match kind {
            SYMBOL => return Ok(Label::symbol(text)),
            LITERAL => match label_text::literal(text) {
                Ok(label) => return Ok(label),
                Err(BadLiteral::TooDeep) => return Err(self.input.too_deep(at, "terms")),
                Err(BadLiteral::Malformed) => {
                    format!("`{}` is not a label as a script spells it", shortened(text))
                }
            },
            _ => format!("`{TYPE_KEY}` is `{SYMBOL}` or `{LITERAL}`, not `{}`", shortened(kind)),
        };
        let help = format!("without `{TYPE_KEY}`, the label is read as plain text");
        Err(self.input.error(at, message, "in this label").with_help(help))
    }
}
