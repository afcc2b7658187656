//! The `{'weight': 3}` that NetworkX writes after the ends of an edge.

use std::io::{self, Write};

use crate::format::fields::Field;
use crate::format::output::Sink;
use crate::format::value_text::{self, Type};
use crate::graph::{AttributeValue, Label};
use crate::syntax::spelling::is_invisible;

/// The entries of a dictionary that is the whole of the text, but for a comment.
pub(super) fn read(text: &str) -> Option<Vec<(String, AttributeValue)>> {
    let mut rest = text.strip_prefix('{')?.trim_start();
    let mut entries = Vec::new();
    while !rest.starts_with('}') {
        let (key, after) = value(rest)?;
        let (value, after) = value(after.trim_start().strip_prefix(':')?.trim_start())?;
        entries.push((key.as_text().into_owned(), value));
        let after = after.trim_start();
        rest = after.strip_prefix(',').or(after.starts_with('}').then_some(after))?.trim_start();
    }
    let after = rest[1..].trim_start();
    (after.is_empty() || after.starts_with('#')).then_some(entries)
}

/// A string, a number or a truth value; anything else is kept as its source.
fn value(text: &str) -> Option<(AttributeValue, &str)> {
    if let Some((string, rest)) = string(text) {
        return Some((AttributeValue::text(&string), rest));
    }
    let (mut rest, mut depth) = (text, 0_usize);
    loop {
        rest = &rest[rest.find(['(', '[', '{', ')', ']', '}', ',', ':', '\'', '"'])?..];
        match rest.as_bytes()[0] {
            b'\'' | b'"' => {
                rest = string(rest)?.1;
                continue;
            }
            b'(' | b'[' | b'{' => depth += 1,
            _ if depth == 0 => break,
            b')' | b']' | b'}' => depth -= 1,
            _ => {}
        }
        rest = &rest[1..];
    }
    let source = text[..text.len() - rest.len()].trim();
    // NumPy 2 prints its numbers as `np.float64(1.5)`.
    let call = source
        .strip_prefix("np.")
        .or(source.strip_prefix("numpy."))
        .map(|it| it.trim_end_matches('_'));
    let inner =
        call.map(|call| call.split_once('(').and_then(|it| it.1.strip_suffix(')')).unwrap_or(call));
    let inner = inner.filter(|_| !source.contains("array")).unwrap_or(source);
    let value = match (inner, string(inner)) {
        ("", _) => return None,
        (_, Some((string, ""))) => AttributeValue::text(&string),
        ("True" | "False", _) => AttributeValue::Bool(inner == "True"),
        ("None", _) => AttributeValue::of(&Label::None),
        ("inf" | "-inf" | "nan" | "1e999" | "-1e999", _) => Type::Float.parse(inner)?,
        _ => value_text::untyped(inner),
    };
    Some((value, rest))
}

pub(super) fn write(fields: &[Field], out: &mut Sink) -> io::Result<()> {
    out.write_all(b"{")?;
    for (index, Field { key, value }) in fields.iter().enumerate() {
        out.write_all(if index == 0 { b"" } else { b", " })?;
        write_string(key, out)?;
        out.write_all(b": ")?;
        match **value {
            AttributeValue::Bool(truth) => out.write_all(if truth { b"True" } else { b"False" })?,
            _ if value.label().is_none() => out.write_all(b"None")?,
            // Python reads no `inf` in a literal, but rounds this to it.
            AttributeValue::Float(number) if number.is_infinite() => {
                write!(out, "{}e999", number.signum())?
            }
            _ if Type::of(value) == Type::Text => write_string(&value.as_text(), out)?,
            _ => out.write_all(value_text::text(value, value_text::reads_untyped).as_bytes())?,
        }
    }
    out.write_all(b"}")
}

/// NetworkX cuts a line at `#` and splits it at white space before it reads the dictionary.
fn write_string(text: &str, out: &mut Sink) -> io::Result<()> {
    out.write_all(b"'")?;
    let mut previous = '\'';
    for c in text.chars() {
        let is_lone_space = c == ' ' && previous != ' ';
        if is_lone_space || !(c.is_whitespace() || is_invisible(c) || "#'\\".contains(c)) {
            write!(out, "{c}")?;
        } else if c.is_ascii() {
            write!(out, "\\x{:02x}", u32::from(c))?;
        } else {
            write!(out, "\\U{:08x}", u32::from(c))?;
        }
        previous = c;
    }
    out.write_all(b"'")
}

fn string(text: &str) -> Option<(String, &str)> {
    let mut chars = text.chars();
    let quote = chars.next().filter(|c| matches!(c, '\'' | '"'))?;
    let mut string = String::new();
    loop {
        string.push(match chars.next()? {
            c if c == quote => return Some((string, chars.as_str())),
            '\\' => match chars.next()? {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                kind @ ('x' | 'u' | 'U') => {
                    let length = 2 << "xuU".find(kind)?;
                    let (digits, rest) = chars.as_str().split_at_checked(length)?;
                    chars = rest.chars();
                    char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
                }
                c => c,
            },
            c => c,
        });
    }
}
