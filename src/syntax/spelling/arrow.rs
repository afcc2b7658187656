//! Arrows and attributes, of hosts and of rules.

use std::fmt::{self, Display};

use crate::graph::{EdgeId, Graph, ItemAttributes, Label, Symbol};
use crate::syntax::tree::Walk;

/// Any arrow, from its parts.
#[derive(Default)]
pub(super) struct ArrowText<'a> {
    pub name: Option<&'a str>,
    pub label: Option<&'a dyn Display>,
    /// Whether the label starts with a minus, which an arrow has only in parentheses.
    pub is_negative: bool,
    /// With their braces.
    pub attributes: Option<&'a dyn Display>,
    pub is_undirected: bool,
    pub walk: Option<Walk>,
}

impl Display for ArrowText<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_undirected { "<" } else { "" })?;
        match (self.name, self.label) {
            (Some(name), Some(label)) => write!(f, "-[{name}: {label}")?,
            (Some(name), None) => write!(f, "-[{name}")?,
            (None, Some(label)) if self.is_negative => write!(f, "-({label})")?,
            (None, Some(label)) => write!(f, "-{label}")?,
            (None, None) if self.attributes.is_some() => f.write_str("-")?,
            (None, None) => {}
        }
        if let Some(attributes) = self.attributes {
            write!(f, "{}{attributes}", if self.name.is_some() { " " } else { "" })?;
        }
        f.write_str(if self.name.is_some() { "]->" } else { "->" })?;
        f.write_str(match self.walk {
            Some(Walk::OneOrMore) => "+",
            Some(Walk::NoneOrMore) => "*",
            None => "",
        })
    }
}

pub(super) fn is_negative(label: &Label) -> bool {
    match label {
        Label::Int(number) => *number < 0,
        Label::Decimal(number) => number.value() < 0.0,
        Label::None | Label::Symbol(_) | Label::Term(_) => false,
    }
}

fn labelled(label: &Label) -> ArrowText<'_> {
    let written = (!label.is_none()).then_some(label as &dyn Display);
    ArrowText { label: written, is_negative: is_negative(label), ..ArrowText::default() }
}

/// The arrow of a host edge with this label: `->`, `-next->` or `-(-3)->`.
pub struct Arrow<'a>(pub &'a Label);

impl Display for Arrow<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        labelled(self.0).fmt(f)
    }
}

/// The arrow of a host edge with its attributes: `-road{km: 3}->`.
pub struct EdgeArrow<'a>(pub &'a Graph, pub EdgeId);

impl Display for EdgeArrow<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = HostAttributes(self.0.attributes(self.1));
        let attributes = (!list.is_empty()).then_some(&list as &dyn Display);
        ArrowText { attributes, ..labelled(self.0.edge_label(self.1)) }.fmt(f)
    }
}

/// The attributes that rules see on a host item: `{km: 3, lit: true}`, or nothing at all.
pub struct HostAttributes<'a>(pub ItemAttributes<'a>);

impl HostAttributes<'_> {
    pub fn is_empty(&self) -> bool {
        self.0.labels().next().is_none()
    }
}

impl Display for HostAttributes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (key, value)) in self.0.labels().enumerate() {
            write!(f, "{}{}: {value}", if index == 0 { "{" } else { ", " }, Symbol::new(key))?;
        }
        f.write_str(if self.is_empty() { "" } else { "}" })
    }
}
