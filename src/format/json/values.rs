//! Attribute values as JSON.

use std::io::{self, Write};

use super::{label, shallow};
use crate::diagnostic::Problem;
use crate::format::fields::{Dialect, Field};
use crate::format::input::Input;
use crate::format::output::Output;
use crate::format::value_text::{self, Type};
use crate::graph::{AttributeValue, Label, Symbol};

pub(super) const DIALECT: Dialect =
    Dialect { holds_json: |_| true, has_terms: true, ..Dialect::PLAIN };

pub(super) fn read(input: Input, json: &str) -> Result<AttributeValue, Problem> {
    let value = match json.as_bytes()[0] {
        b'"' => Some(AttributeValue::text(&shallow::string(input, json)?)),
        b't' | b'f' => Some(AttributeValue::Bool(json == "true")),
        b'{' if json.contains("\"term\"") => label::read(json).ok().map(AttributeValue::Term),
        b'{' | b'[' | b'n' => None,
        _ if json.contains(['.', 'e', 'E']) => {
            json.parse().ok().and_then(Label::decimal).map(|it| value_text::spelled(json, it))
        }
        _ => Type::Int.parse(json),
    };
    Ok(value.unwrap_or_else(|| AttributeValue::Json(Symbol::new(&shallow::compact(json)))))
}

/// Whether a name is the JSON of a number, or of a list as NetworkX writes a tuple.
pub(super) fn spells_typed_id(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '[')
        && !name.ends_with(char::is_whitespace)
        && serde_json::from_str::<serde::de::IgnoredAny>(name).is_ok()
}

/// Whether JSON reads the text as this number.
pub fn is_number(text: &str, number: &Label) -> bool {
    spells_typed_id(text)
        && text.contains(['.', 'e', 'E']) == matches!(number, Label::Decimal(_))
        && value_text::reads_typed(text, number)
}

pub fn write_string(text: &str, out: &mut impl Write) -> io::Result<()> {
    Ok(serde_json::to_writer(out, text)?)
}

/// Writes members of an object, with `separator` before the first.
pub(super) fn write_members(
    output: &mut Output,
    mut separator: &str,
    fields: &[Field],
) -> io::Result<()> {
    for Field { key, value } in fields {
        let out = &mut output.out;
        out.write_all(std::mem::replace(&mut separator, ", ").as_bytes())?;
        write_string(key, out)?;
        out.write_all(b": ")?;
        match &**value {
            AttributeValue::Term(term) => label::write(term, out)?,
            AttributeValue::Json(json) => out.write_all(json.as_bytes())?,
            AttributeValue::Float(number) if !number.is_finite() => {
                output.losses.add_named("infinities and NaN, which become `null` in", key);
                out.write_all(b"null")?;
            }
            value if Type::of(value) == Type::Text => write_string(&value.as_text(), out)?,
            value => out.write_all(value_text::text(value, is_number).as_bytes())?,
        }
    }
    Ok(())
}
