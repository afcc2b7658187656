//! DOT's tokens.

use std::borrow::Cow;

use crate::diagnostic::Problem;
use crate::format::input::Input;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Keyword {
    Strict,
    Graph,
    Digraph,
    Subgraph,
    Node,
    Edge,
}

pub(super) fn keyword(word: &str) -> Option<Keyword> {
    const ALL: [(&str, Keyword); 6] = [
        ("strict", Keyword::Strict),
        ("graph", Keyword::Graph),
        ("digraph", Keyword::Digraph),
        ("subgraph", Keyword::Subgraph),
        ("node", Keyword::Node),
        ("edge", Keyword::Edge),
    ];
    ALL.iter().find(|(spelling, _)| spelling.eq_ignore_ascii_case(word)).map(|&(_, found)| found)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// A word or a numeral.
    Bare,
    Quoted,
    Html,
    Keyword(Keyword),
    /// `->` or `--`.
    Arrow,
    /// Any other character.
    Mark(char),
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub source: &'a str,
}

impl<'a> Token<'a> {
    pub fn is_id(self) -> bool {
        matches!(self.kind, Kind::Bare | Kind::Quoted | Kind::Html)
    }

    /// An id's value. In a quoted string only `\"` and a backslash at a line's end are escapes.
    pub fn value(self) -> Cow<'a, str> {
        if self.kind == Kind::Bare {
            return self.source.into();
        }
        let inside = &self.source[1..self.source.len() - 1];
        if !inside.contains(['\\', '\r']) {
            return inside.into();
        }
        let inside = inside.replace("\r\n", "\n").replace('\r', "\n");
        if self.kind == Kind::Html {
            return inside.into();
        }
        let mut value = String::with_capacity(inside.len());
        let mut chars = inside.chars();
        while let Some(c) = chars.next() {
            match (c, if c == '\\' { chars.next() } else { None }) {
                (_, Some('"')) => value.push('"'),
                (_, Some('\n')) => {}
                (c, escaped) => value.extend(std::iter::once(c).chain(escaped)),
            }
        }
        value.into()
    }
}

pub(super) struct Lexer<'a> {
    input: Input<'a>,
    rest: &'a str,
}

impl<'a> Lexer<'a> {
    pub fn new(input: Input<'a>) -> Self {
        Lexer { input, rest: input.text }
    }

    /// Whether the last token, a numeral, runs straight into a word or another numeral.
    pub fn is_glued(&self) -> bool {
        self.rest.bytes().next().is_some_and(|byte| is_word_byte(byte) || byte == b'.')
    }

    pub fn next(&mut self) -> Result<Token<'a>, Problem> {
        self.skip_blanks()?;
        let bytes = self.rest.as_bytes();
        let (kind, length) = match bytes {
            [] => (Kind::End, 0),
            [b'-', b'>' | b'-', ..] => (Kind::Arrow, 2),
            [b'"', ..] => (Kind::Quoted, self.closed(quoted_length(bytes), "string")?),
            [b'<', ..] => (Kind::Html, self.closed(html_length(bytes), "HTML string")?),
            [first, ..] => match numeral_length(bytes) {
                0 if is_word_byte(*first) => {
                    let length = bytes.iter().take_while(|&&byte| is_word_byte(byte)).count();
                    (keyword(&self.rest[..length]).map_or(Kind::Bare, Kind::Keyword), length)
                }
                0 => (Kind::Mark(char::from(*first)), 1),
                length => (Kind::Bare, length),
            },
        };
        let source;
        (source, self.rest) = self.rest.split_at(length);
        Ok(Token { kind, source })
    }

    fn skip_blanks(&mut self) -> Result<(), Problem> {
        loop {
            self.rest = self.rest.trim_ascii_start();
            let length = match self.rest.as_bytes() {
                [b'#', ..] | [b'/', b'/', ..] => {
                    self.rest.find(['\n', '\r']).unwrap_or(self.rest.len())
                }
                [b'/', b'*', ..] => self.closed(self.rest[2..].find("*/"), "comment")? + 4,
                _ => return Ok(()),
            };
            self.rest = &self.rest[length..];
        }
    }

    fn closed(&self, length: Option<usize>, what: &str) -> Result<usize, Problem> {
        let message = || format!("this {what} is never closed");
        length.ok_or_else(|| self.input.error(&self.rest[..1], message(), "it starts here"))
    }
}

pub(super) fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// Zero unless the bytes start with a numeral.
pub(super) fn numeral_length(bytes: &[u8]) -> usize {
    let digits = |from: usize| bytes[from..].iter().take_while(|it| it.is_ascii_digit()).count();
    let sign = usize::from(bytes.first() == Some(&b'-'));
    let whole = digits(sign);
    let point = usize::from(bytes.get(sign + whole) == Some(&b'.'));
    let fraction = digits(sign + whole + point);
    if whole + fraction == 0 { 0 } else { sign + whole + point + fraction }
}

fn quoted_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match bytes.get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

pub(super) fn html_length(bytes: &[u8]) -> Option<usize> {
    let mut depth = 0_usize;
    let closes = |&byte: &u8| {
        depth = depth + usize::from(byte == b'<') - usize::from(byte == b'>');
        depth == 0
    };
    bytes.iter().position(closes).map(|at| at + 1)
}
