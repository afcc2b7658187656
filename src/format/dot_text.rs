//! DOT's two layers of escapes: those of a quoted string, and those of a label inside one.

use std::borrow::Cow;

use super::label_text::guess;
use crate::graph::Label;

/// Older Graphviz refuses a string of 16 KiB, so a longer one is written as a sum.
const LONGEST_PIECE: usize = 4000;

/// A DOT string, quotes included, that Graphviz draws as exactly this text when it is a label.
pub fn quoted(text: &str) -> String {
    in_quotes(&label_source(text))
}

/// The value of a label that is drawn as this text. Control characters are drawn as escapes.
pub(super) fn label_source(text: &str) -> Cow<'_, str> {
    if !text.contains(|c: char| c == '\\' || c == '&' || c.is_control()) {
        return text.into();
    }
    let mut source = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        match c {
            '\\' => source.push_str("\\\\"),
            '\n' => source.push_str("\\n"),
            '&' if entity(&text[at..]).is_some() => source.push_str("&amp;"),
            c if is_undrawable(c) => source.extend(std::iter::once('\\').chain(c.escape_unicode())),
            c => source.push(c),
        }
    }
    source.into()
}

pub(super) fn is_undrawable(c: char) -> bool {
    (c.is_control() && !matches!(c, '\n' | '\t')) || matches!(c, '\u{fffe}' | '\u{ffff}')
}

/// The text that a label's value is drawn as. `\N` and its kin stay as they are.
pub(super) fn label_text(source: &str) -> Cow<'_, str> {
    if !source.contains(['\\', '&']) {
        return source.into();
    }
    let mut text = String::with_capacity(source.len());
    let mut rest = source;
    while let Some(at) = rest.find(['\\', '&']) {
        text.push_str(&rest[..at]);
        rest = &rest[at..];
        let (c, length) = match rest.as_bytes() {
            [b'\\', b'n' | b'l' | b'r', ..] => ('\n', 2),
            [b'\\', c, ..] if c.is_ascii_punctuation() || *c == b' ' => (char::from(*c), 2),
            [b'\\', ..] => ('\\', 1),
            _ => entity(rest)
                .and_then(|name| Some((character(name)?, name.len() + 2)))
                .unwrap_or(('&', 1)),
        };
        text.push(c);
        rest = &rest[length..];
    }
    (text + rest).into()
}

/// The label that a value stands for when nothing gives its type.
pub(super) fn label_of(source: &str, is_html: bool) -> Label {
    if is_html { guess(source) } else { guess(&label_text(source)) }
}

/// The name of the entity that the text starts with.
fn entity(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('&')?;
    let length = rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '#')?;
    rest[length..].starts_with(';').then(|| &rest[..length])
}

fn character(entity: &str) -> Option<char> {
    let Some(number) = entity.strip_prefix('#') else {
        return quick_xml::escape::resolve_xml_entity(entity)?.chars().next();
    };
    let (digits, radix) = number.strip_prefix(['x', 'X']).map_or((number, 10), |hex| (hex, 16));
    char::from_u32(u32::from_str_radix(digits, radix).ok()?)
}

/// Whether [`in_quotes`] can hold the value: a quoted string has no escape for a lone backslash.
pub(super) fn is_quotable(value: &str) -> bool {
    let mut is_escaped = false;
    for byte in value.bytes() {
        if matches!(byte, 0 | b'\r') || (is_escaped && matches!(byte, b'"' | b'\n')) {
            return false;
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    !is_escaped
}

pub(super) fn in_quotes(value: &str) -> String {
    let mut string = String::with_capacity(value.len() + 2);
    let (mut piece_start, mut is_escaped) = (0, false);
    string.push('"');
    for c in value.chars() {
        if string.len() - piece_start > LONGEST_PIECE && !is_escaped {
            string.push_str("\" + \"");
            piece_start = string.len();
        }
        if c == '"' {
            string.push('\\');
        }
        string.push(c);
        is_escaped = c == '\\' && !is_escaped;
    }
    string + "\""
}
