//! Labels.

use std::fmt;

use crate::graph::{self, Symbol};
use crate::limits::MAX_NESTING;

/// What a node or an edge carries: a symbol, an integer, a decimal, a term, or nothing.
/// It is cheap to clone, and displays as a script would write it.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Label(pub(crate) graph::Label);

impl Label {
    /// No label: `()`.
    pub fn none() -> Label {
        Label::default()
    }

    /// A decimal, unless the number is infinite or NaN.
    pub fn decimal(value: f64) -> Option<Label> {
        graph::Label::decimal(value).map(Label)
    }

    /// A term, unless it has no arguments or is nested past the limit.
    pub fn term(head: &str, args: impl IntoIterator<Item = Label>) -> Option<Label> {
        let args: Vec<graph::Label> = args.into_iter().map(|arg| arg.0).collect();
        let is_sound = !args.is_empty() && args.iter().all(|arg| arg.depth() < MAX_NESTING);
        is_sound.then(|| Label(graph::Label::term(Symbol::new(head), args)))
    }

    /// Its value, if it is an integer.
    pub fn as_int(&self) -> Option<i64> {
        if let graph::Label::Int(number) = self.0 { Some(number) } else { None }
    }

    /// Its value, if it is a decimal.
    pub fn as_decimal(&self) -> Option<f64> {
        if let graph::Label::Decimal(number) = self.0 { Some(number.value()) } else { None }
    }

    /// Its text, if it is a symbol.
    pub fn as_symbol(&self) -> Option<&str> {
        if let graph::Label::Symbol(symbol) = &self.0 { Some(symbol.as_str()) } else { None }
    }

    /// Its head and arguments, if it is a term.
    pub fn as_term(&self) -> Option<(&str, Vec<Label>)> {
        let graph::Label::Term(term) = &self.0 else { return None };
        Some((term.head().as_str(), term.args().iter().cloned().map(Label).collect()))
    }
}

impl From<i64> for Label {
    fn from(number: i64) -> Label {
        Label(graph::Label::Int(number))
    }
}

/// The symbol with this text, whatever it looks like.
impl From<&str> for Label {
    fn from(text: &str) -> Label {
        Label(graph::Label::symbol(text))
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0)
    }
}

impl fmt::Debug for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0)
    }
}
