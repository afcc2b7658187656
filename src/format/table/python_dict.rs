//! The `{'weight': 3}` that NetworkX writes after the ends of an edge.

use crate::format::label_text;
use crate::graph::AttributeValue;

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
    let value = match text[..text.len() - rest.len()].trim() {
        "True" => AttributeValue::Bool(true),
        "False" => AttributeValue::Bool(false),
        source => super::cell::attribute(label_text::guess(source))?,
    };
    Some((value, rest))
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
