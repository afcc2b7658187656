//! The values of words, strings and numbers.

use std::borrow::Cow;

use pest::unicode::{XID_CONTINUE, XID_START};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::graph::Label;

#[inline]
pub fn starts_word(c: char) -> bool {
    c.is_ascii_alphabetic() || c == '_' || (!c.is_ascii() && XID_START(c))
}

#[inline]
pub fn continues_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || (!c.is_ascii() && XID_CONTINUE(c))
}

/// A word in composed form, so that it does not matter how an editor stored its accents.
#[inline]
pub fn word(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(text) {
        text.into()
    } else {
        text.nfc().collect::<String>().into()
    }
}

/// The text that the inside of a string stands for, or the offset of a bad escape.
pub fn unescape(inside: &str) -> Result<Cow<'_, str>, usize> {
    if !inside.contains('\\') {
        return Ok(inside.into());
    }
    let mut text = String::with_capacity(inside.len());
    let mut rest = inside;
    while let Some((before, after)) = rest.split_once('\\') {
        let (c, length) = escape(after).ok_or(inside.len() - after.len() - 1)?;
        text.push_str(before);
        text.push(c);
        rest = &after[length..];
    }
    text.push_str(rest);
    Ok(text.into())
}

/// The character that the text after a backslash stands for, and that text's length.
fn escape(text: &str) -> Option<(char, usize)> {
    match text.as_bytes().first()? {
        b'"' => Some(('"', 1)),
        b'\\' => Some(('\\', 1)),
        b'n' => Some(('\n', 1)),
        b't' => Some(('\t', 1)),
        _ => {
            let (hex, _) = text.strip_prefix("u{")?.split_once('}')?;
            let is_hex = hex.len() <= 6 && hex.bytes().all(|byte| byte.is_ascii_hexdigit());
            let code = u32::from_str_radix(hex, 16).ok().filter(|_| is_hex)?;
            Some((char::from_u32(code)?, hex.len() + 3))
        }
    }
}

/// The length of the number that a text starts with, or 0.
#[inline]
pub fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let digits = |from: usize| {
        let count = bytes.iter().skip(from).take_while(|byte| byte.is_ascii_digit()).count();
        (count > 0).then_some(from + count)
    };
    let Some(mut end) = digits(usize::from(text.starts_with('-'))) else { return 0 };
    if bytes.get(end) == Some(&b'.') {
        end = digits(end + 1).unwrap_or(end);
    }
    if matches!(bytes.get(end), Some(b'e' | b'E')) {
        let sign = usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-')));
        end = digits(end + 1 + sign).unwrap_or(end);
    }
    end
}

/// The label for a number's text, unless it is out of range.
pub fn number(text: &str) -> Option<Label> {
    match text.parse() {
        Ok(integer) => Some(Label::Int(integer)),
        Err(_) if text.contains(['.', 'e', 'E']) => Label::decimal(text.parse().ok()?),
        Err(_) => None,
    }
}
