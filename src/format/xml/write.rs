//! What the writers of XML share: escapes, and attributes that are declared with one type.

use std::borrow::Cow;
use std::io::{self, Write};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::format::fields::{Dialect, Field};
use crate::format::label_text::TYPE_KEY;
use crate::format::output::{Names, Sink};
use crate::format::value_text::{self, Type};
use crate::graph::{AttributeValue, NodeId};

pub const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

pub const DIALECT: Dialect = Dialect { is_banned, ..Dialect::PLAIN };

/// The attributes of one sort of item. Other tools demand one type for each.
#[derive(Default)]
pub struct Columns(pub IndexMap<String, Type, FxBuildHasher>);

impl Columns {
    pub fn add(&mut self, fields: &[Field]) {
        for Field { key, value } in fields {
            match self.0.get_mut(&**key) {
                Some(kind) => *kind = kind.joined(Type::of(value)),
                None => drop(self.0.insert(key.to_string(), Type::of(value))),
            }
        }
    }

    pub fn index(&self, field: &Field) -> usize {
        self.0.get_index_of(&*field.key).expect("added from the same fields")
    }

    /// Writes a value's own type into its tag, if that is not its column's.
    pub fn write_own_type(&self, index: usize, field: &Field, out: &mut Sink) -> io::Result<()> {
        let own = Type::of(&field.value);
        if own == self.0[index] { Ok(()) } else { write_attribute(TYPE_KEY, own.name(), out) }
    }
}

/// The text of a value whose type is declared.
pub fn typed_text(value: &AttributeValue) -> Cow<'_, str> {
    value_text::text(value, value_text::reads_typed)
}

/// Writes `before` and a node's name in quotes.
pub fn write_name(before: &str, node: NodeId, names: &Names, out: &mut Sink) -> io::Result<()> {
    out.write_all(before.as_bytes())?;
    out.write_all(b"\"")?;
    names.write(node, out, |name, out| write_escaped(name, out))?;
    out.write_all(b"\"")
}

/// The characters that XML 1.0 has no way to write.
pub fn is_banned(c: char) -> bool {
    (c < ' ' && !matches!(c, '\t' | '\n' | '\r')) || matches!(c, '\u{fffe}' | '\u{ffff}')
}

/// Writes text for use between tags or between double quotes.
pub fn write_escaped(text: &str, out: &mut impl Write) -> io::Result<()> {
    let mut copied = 0;
    for (at, c) in text.char_indices() {
        let escape = match c {
            '<' => "&lt;",
            '>' => "&gt;",
            '&' => "&amp;",
            '"' => "&quot;",
            '\t' => "&#9;",
            '\n' => "&#10;",
            '\r' => "&#13;",
            c if is_banned(c) => "\u{fffd}",
            _ => continue,
        };
        out.write_all(&text.as_bytes()[copied..at])?;
        out.write_all(escape.as_bytes())?;
        copied = at + c.len_utf8();
    }
    out.write_all(&text.as_bytes()[copied..])
}

/// Writes ` name="value"`.
pub fn write_attribute(name: &str, value: &str, out: &mut impl Write) -> io::Result<()> {
    write!(out, " {name}=\"")?;
    write_escaped(value, out)?;
    out.write_all(b"\"")
}
