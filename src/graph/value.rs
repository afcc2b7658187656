//! The value of an attribute: what a rule sees of it, and what its file needs to have it back.

use std::borrow::Cow;
use std::sync::Arc;

use super::label::Label;
use super::symbol::Symbol;

/// The value of an attribute, with the type and the spelling that its file gave it.
#[derive(Clone, Debug, PartialEq)]
pub enum AttributeValue {
    Text(Symbol),
    Int(i64),
    Float(f64),
    Bool(bool),
    Term(Label),
    /// A value that psq itself would spell otherwise, such as `1.10` or a spreadsheet's `TRUE`.
    Spelled(Arc<Spelled>),
    /// Any other JSON value, as its source: an array, an object, `null` or a huge number.
    Json(Symbol),
    /// What stood between the angle brackets of an HTML string in DOT.
    Html(Symbol),
    /// XML elements, such as yEd's graphics.
    Xml(Symbol),
    /// How a file spelled the number that is the item's label, for as long as that stays the same.
    SpelledLabel(Arc<Spelled>),
    /// The same for the escapes or the HTML of a label in DOT.
    DotLabel {
        source: Symbol,
        is_html: bool,
    },
    /// The DOT subgraphs that mention a node, as indices into the header's.
    Subgraphs(Arc<[u32]>),
    /// A library caller's handle to a value that psq cannot read.
    Opaque(u64),
}

/// A file's text for a value.
#[derive(Clone, Debug, PartialEq)]
pub struct Spelled {
    pub text: Symbol,
    pub value: Label,
}

impl AttributeValue {
    pub fn text(text: &str) -> Self {
        AttributeValue::Text(Symbol::new(text))
    }

    /// What a label that a rule wrote becomes, so that [`Self::label`] gives it back.
    pub fn of(label: &Label) -> Self {
        match label {
            Label::None => Self::Json(Symbol::new("null")),
            Label::Int(number) => Self::Int(*number),
            Label::Decimal(number) => Self::Float(number.value()),
            Label::Symbol(word) if word.as_bytes() == b"true" => Self::Bool(true),
            Label::Symbol(word) if word.as_bytes() == b"false" => Self::Bool(false),
            Label::Symbol(text) => Self::Text(text.clone()),
            Label::Term(_) => Self::Term(label.clone()),
        }
    }

    /// What a rule sees. `()` is as good as absent, as `null` and NaN are to those who write them.
    pub fn label(&self) -> Label {
        match self {
            Self::Json(text) if text.as_bytes() == b"null" => Label::None,
            Self::Text(text) | Self::Json(text) | Self::Html(text) => Label::Symbol(text.clone()),
            Self::Int(number) => Label::Int(*number),
            Self::Float(number) if number.is_infinite() => Label::symbol(&self.as_text()),
            Self::Float(number) => Label::decimal(*number).unwrap_or_default(),
            Self::Bool(truth) => Label::symbol(if *truth { "true" } else { "false" }),
            Self::Term(term) => term.clone(),
            Self::Spelled(spelled) => spelled.value.clone(),
            Self::Xml(_)
            | Self::SpelledLabel(_)
            | Self::DotLabel { .. }
            | Self::Subgraphs(_)
            | Self::Opaque(_) => Label::None,
        }
    }

    /// The value for a format that has only text.
    pub fn as_text(&self) -> Cow<'_, str> {
        match self {
            Self::Text(text) | Self::Json(text) | Self::Html(text) | Self::Xml(text) => {
                text.as_str().into()
            }
            Self::Spelled(spelled) | Self::SpelledLabel(spelled) => spelled.text.as_str().into(),
            Self::DotLabel { source, .. } => source.as_str().into(),
            Self::Int(number) => number.to_string().into(),
            Self::Float(number) => format!("{number:?}").into(),
            Self::Bool(truth) => truth.to_string().into(),
            Self::Term(term) => term.to_string().into(),
            Self::Subgraphs(indices) => format!("{indices:?}").into(),
            Self::Opaque(handle) => handle.to_string().into(),
        }
    }
}
