//! A rough division of any text into tokens, for the jobs that must work where the grammar fails.

use super::keywords::Group;
use super::literal::continues_word;
use crate::diagnostic::Loc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A run of letters and digits, with any primes.
    Word,
    String,
    /// A string that its line does not close.
    OpenString,
    Comment,
    /// A `/*` that nothing closes.
    OpenComment,
    LineEnd,
    /// Any other single character but a blank.
    Mark(char),
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub loc: Loc,
}

pub(super) fn is_blank(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\u{a0}')
}

/// The tokens of `text` from an offset on.
pub fn tokens(text: &str, mut at: usize) -> impl Iterator<Item = Token> + Clone + '_ {
    std::iter::from_fn(move || {
        let rest = text[at..].trim_start_matches(is_blank);
        let start = text.len() - rest.len();
        let (kind, length) = first_token(rest)?;
        at = start + length;
        Some(Token { kind, loc: Loc::new(start, at) })
    })
}

pub(super) fn first_token(text: &str) -> Option<(Kind, usize)> {
    Some(match text.chars().next()? {
        '\n' | '\r' => (Kind::LineEnd, 1),
        '/' if text.starts_with("//") => {
            (Kind::Comment, text.find(['\n', '\r']).unwrap_or(text.len()))
        }
        '/' if text.starts_with("/*") => match text[2..].find("*/") {
            Some(length) => (Kind::Comment, length + 4),
            None => (Kind::OpenComment, text.len()),
        },
        '"' => string(text.as_bytes()),
        c if continues_word(c) => (Kind::Word, word_length(text)),
        c => (Kind::Mark(c), c.len_utf8()),
    })
}

/// The length of the letters and digits that a text starts with, and of any primes after them.
pub(super) fn word_length(text: &str) -> usize {
    match text.trim_start_matches(continues_word) {
        rest if rest.len() == text.len() => 0,
        rest => text.len() - rest.trim_start_matches('\'').len(),
    }
}

fn string(bytes: &[u8]) -> (Kind, usize) {
    let mut at = 1;
    loop {
        match bytes.get(at) {
            Some(b'"') => return (Kind::String, at + 1),
            None | Some(b'\n' | b'\r') => return (Kind::OpenString, at),
            Some(b'\\') if matches!(bytes.get(at + 1), Some(b'"' | b'\\')) => at += 2,
            Some(_) => at += 1,
        }
    }
}

/// The tokens that are neither comments nor line ends.
pub fn solid_tokens(text: &str, at: usize) -> impl Iterator<Item = Token> + Clone + '_ {
    tokens(text, at).filter(|token| !matches!(token.kind, Kind::Comment | Kind::LineEnd))
}

/// Where the next item plainly starts after the one at `start`: first on its line, and shaped like an
/// item rather than like a chain that begins with a node called `rule`.
pub(super) fn next_item(text: &str, start: usize) -> usize {
    let mut starts_line = false;
    for token in tokens(text, start) {
        if starts_line && token.kind == Kind::Word && starts_item(text, token.loc.start) {
            return token.loc.start;
        }
        starts_line = token.kind == Kind::LineEnd;
    }
    text.len()
}

/// Whether the text at an offset is shaped like the start of an item.
pub(super) fn starts_item(text: &str, at: usize) -> bool {
    let end = at + word_length(&text[at..]);
    let next = || tokens(text, end).next().map(|token| token.kind);
    match Group::Item.find(&text[at..end]) {
        Some("use") => next() == Some(Kind::String),
        Some("expect") => matches!(next(), Some(Kind::Word | Kind::Mark('('))),
        Some(_) => next() == Some(Kind::Word),
        None => false,
    }
}
