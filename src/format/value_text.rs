//! Attribute values as text, with a declared type or without one.

use std::borrow::Cow;
use std::sync::Arc;

use super::label_text;
use crate::graph::{AttributeValue, Label, Spelled, Symbol};

/// The types that files declare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Type {
    Text,
    Int,
    Float,
    Bool,
}

impl Type {
    /// The type with one of the names that GraphML, GEXF, GXL and Neo4j use, in any case.
    pub fn named(name: &str) -> Type {
        let is = |names: &[&str]| names.iter().any(|it| it.eq_ignore_ascii_case(name.trim()));
        if is(&["int", "long", "integer", "short", "byte", "biginteger"]) {
            Type::Int
        } else if is(&["double", "float", "bigdecimal"]) {
            Type::Float
        } else if is(&["boolean", "bool"]) {
            Type::Bool
        } else {
            Type::Text
        }
    }

    /// What GraphML and GEXF call it.
    pub fn name(self) -> &'static str {
        match self {
            Type::Text => "string",
            Type::Int => "long",
            Type::Float => "double",
            Type::Bool => "boolean",
        }
    }

    pub fn of(value: &AttributeValue) -> Type {
        match value {
            AttributeValue::Int(_) => Type::Int,
            AttributeValue::Float(_) => Type::Float,
            AttributeValue::Bool(_) => Type::Bool,
            AttributeValue::Spelled(spelled) => match spelled.value {
                Label::Int(_) => Type::Int,
                Label::Decimal(_) => Type::Float,
                _ => Type::Text,
            },
            _ => Type::Text,
        }
    }

    pub fn is_number(self) -> bool {
        matches!(self, Type::Int | Type::Float)
    }

    /// The narrowest type that holds the values of both.
    pub fn joined(self, other: Type) -> Type {
        match (self, other) {
            _ if self == other => self,
            _ if self.is_number() && other.is_number() => Type::Float,
            _ => Type::Text,
        }
    }

    /// The value of this type that the text spells.
    pub fn parse(self, text: &str) -> Option<AttributeValue> {
        let word = text.trim();
        match self {
            Type::Text => Some(AttributeValue::text(text)),
            Type::Int => Some(spelled(word, Label::Int(word.parse().ok()?))),
            Type::Float => {
                let number = word.parse().ok()?;
                let finite = Label::decimal(number).map(|label| spelled(word, label));
                Some(finite.unwrap_or(AttributeValue::Float(number)))
            }
            Type::Bool if word == "1" || word.eq_ignore_ascii_case("true") => {
                Some(AttributeValue::Bool(true))
            }
            Type::Bool if word == "0" || word.eq_ignore_ascii_case("false") => {
                Some(AttributeValue::Bool(false))
            }
            Type::Bool => None,
        }
    }
}

/// The value of text that has no type: a number if it spells one.
pub(super) fn untyped(text: &str) -> AttributeValue {
    label_text::number(text).map_or_else(|| AttributeValue::text(text), |it| spelled(text, it))
}

/// The value of text that stands where only a number can.
pub(super) fn number(text: &str) -> Option<AttributeValue> {
    Type::Int.parse(text).or_else(|| Type::Float.parse(text))
}

/// A value with its text, which takes no room if psq would spell the value so.
pub(super) fn spelled(text: &str, value: Label) -> AttributeValue {
    match value {
        Label::Int(number) if itoa::Buffer::new().format(number) == text => {
            AttributeValue::Int(number)
        }
        Label::Decimal(number) if is_shortest(text, number.value()) => {
            AttributeValue::Float(number.value())
        }
        value => AttributeValue::Spelled(Arc::new(Spelled { text: Symbol::new(text), value })),
    }
}

/// Whether a number prints as this text. Printing is slow, and up to 15 digits always come back.
fn is_shortest(text: &str, number: f64) -> bool {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|it| it.is_ascii_digit());
    match text.strip_prefix('-').unwrap_or(text).split_once('.') {
        Some((whole, fraction))
            if text.len() <= 16
                && is_digits(whole)
                && is_digits(fraction)
                && number.abs() >= 1e-4 =>
        {
            (whole == "0" || !whole.starts_with('0'))
                && (fraction == "0" || !fraction.ends_with('0'))
        }
        _ => format!("{number:?}") == text,
    }
}

/// A value's text. A number has its file's spelling if this format `reads` that as the same.
pub(super) fn text(value: &AttributeValue, reads: fn(&str, &Label) -> bool) -> Cow<'_, str> {
    match value {
        AttributeValue::Spelled(spelled)
            if Type::of(value).is_number() && !reads(spelled.text.as_str(), &spelled.value) =>
        {
            spelled.value.to_string().into()
        }
        AttributeValue::Float(number) if number.is_infinite() => {
            if *number > 0.0 { "INF" } else { "-INF" }.into()
        }
        value => value.as_text(),
    }
}

/// For [`text`], in a format that declares the type.
pub(super) fn reads_typed(text: &str, number: &Label) -> bool {
    match number {
        Label::Int(number) => text.parse() == Ok(*number),
        number => text.parse().ok().and_then(Label::decimal).as_ref() == Some(number),
    }
}

/// For [`text`], in a format that does not.
pub(super) fn reads_untyped(text: &str, number: &Label) -> bool {
    label_text::number(text).as_ref() == Some(number)
}
