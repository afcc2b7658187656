//! The words of a line.

use crate::format::value_text;
use crate::graph::AttributeValue;

/// A word, or what stands between quotes.
#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub text: &'a str,
    is_quoted: bool,
}

pub(super) fn words(mut rest: &str) -> impl Iterator<Item = Word<'_>> {
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let (text, is_quoted) = (rest, rest.starts_with('"'));
        let word;
        (word, rest) = match is_quoted {
            true => text[1..].split_once('"').unwrap_or((&text[1..], &text[text.len()..])),
            false => text.split_at(text.find(char::is_whitespace).unwrap_or(text.len())),
        };
        (!text.is_empty()).then_some(Word { text: word, is_quoted })
    })
}

impl Word<'_> {
    pub fn number(self) -> Option<AttributeValue> {
        let is_numeral = !self.is_quoted && !self.text.starts_with(char::is_alphabetic);
        is_numeral.then(|| value_text::number(self.text))?
    }

    /// Pajek has no way to write a quote, and igraph writes it as HTML does.
    pub fn value(self) -> AttributeValue {
        match self.text.contains("&#34;") {
            true => AttributeValue::text(&self.text.replace("&#34;", "\"")),
            false => value_text::untyped(self.text),
        }
    }
}
