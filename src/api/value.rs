//! Attributes.

use std::fmt;
use std::sync::Arc;

use super::label::Label;
use crate::graph::{self, AttributeValue, SharedAttributes, Symbol};

/// The name of an attribute. Its clones share their text, so make one for all items of a big graph.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Key(Arc<str>);

impl From<&str> for Key {
    fn from(name: &str) -> Key {
        Key(name.into())
    }
}

/// The value of an attribute, with the type that its file or its maker gave it. It keeps that type
/// until a rule writes it. It displays as a table's cell would hold it.
#[derive(Clone, Debug, PartialEq)]
pub struct Value(AttributeValue);

impl Value {
    /// A list, an object or `null`, unless the text is not JSON.
    pub fn json(text: &str) -> Option<Value> {
        let checked: &serde_json::value::RawValue = serde_json::from_str(text).ok()?;
        Some(Value(AttributeValue::Json(Symbol::new(checked.get()))))
    }

    /// A handle to a value of the caller's own. Rules do not see it, and no file holds it.
    pub fn opaque(handle: u64) -> Value {
        Value(AttributeValue::Opaque(handle))
    }

    /// What a rule sees of it; no label if rules cannot read it.
    pub fn label(&self) -> Label {
        Label(self.0.label())
    }

    /// Its value, if it is an integer.
    pub fn as_int(&self) -> Option<i64> {
        if let graph::Label::Int(number) = self.0.label() { Some(number) } else { None }
    }

    /// Its value, if it is a floating-point number.
    pub fn as_float(&self) -> Option<f64> {
        match (&self.0, self.0.label()) {
            (AttributeValue::Float(number), _) => Some(*number),
            (_, graph::Label::Decimal(number)) => Some(number.value()),
            _ => None,
        }
    }

    /// Its value, if it is a truth value.
    pub fn as_bool(&self) -> Option<bool> {
        match &self.0 {
            AttributeValue::Bool(truth) => Some(*truth),
            AttributeValue::Spelled(spelled) => Value(AttributeValue::of(&spelled.value)).as_bool(),
            _ => None,
        }
    }

    /// Its text, if it is a string.
    pub fn as_text(&self) -> Option<&str> {
        if let AttributeValue::Text(text) = &self.0 { Some(text.as_str()) } else { None }
    }

    /// Its source, if it is JSON of no simpler type.
    pub fn as_json(&self) -> Option<&str> {
        if let AttributeValue::Json(text) = &self.0 { Some(text.as_str()) } else { None }
    }

    /// Its handle, if [`Value::opaque`] made it.
    pub fn as_opaque(&self) -> Option<u64> {
        if let AttributeValue::Opaque(handle) = self.0 { Some(handle) } else { None }
    }

    /// `None` for what a format only notes in order to write its file back alike.
    pub(super) fn shown(value: AttributeValue) -> Option<Value> {
        let is_note = matches!(
            value,
            AttributeValue::SpelledLabel(_)
                | AttributeValue::DotLabel { .. }
                | AttributeValue::Subgraphs(_)
        );
        (!is_note).then_some(Value(value))
    }
}

impl From<i64> for Value {
    fn from(number: i64) -> Value {
        Value(AttributeValue::Int(number))
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Value {
        Value(AttributeValue::Float(number))
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Value {
        Value(AttributeValue::Bool(truth))
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Value {
        Value(AttributeValue::text(text))
    }
}

/// The value that a rule would write.
impl From<Label> for Value {
    fn from(label: Label) -> Value {
        Value(AttributeValue::of(&label.0))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.as_text())
    }
}

/// The attributes for an item, collected from keys and values. A repeated key takes its last value.
/// Clones share their memory.
#[derive(Clone, Debug, Default)]
pub struct Attributes(pub(super) SharedAttributes);

impl<K: Into<Key>, V: Into<Value>> FromIterator<(K, V)> for Attributes {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Attributes {
        let mut entries =
            entries.into_iter().map(|(key, value)| (key.into().0, value.into().0)).peekable();
        Attributes(
            entries.peek().is_some().then(|| Arc::new(graph::Attributes::from_iter(entries))),
        )
    }
}

impl<K: Into<Key>, V: Into<Value>, const N: usize> From<[(K, V); N]> for Attributes {
    fn from(entries: [(K, V); N]) -> Attributes {
        entries.into_iter().collect()
    }
}
