//! A token, with the text around it that decides what it is.

use super::frame::Class;
use crate::syntax::keywords::RESERVED;
use crate::syntax::literal::continues_word;
use crate::syntax::scan::{self, Kind};

/// The token that is being read.
pub struct Here<'a> {
    pub kind: Kind,
    pub token: &'a str,
    /// The text from its start on.
    pub rest: &'a str,
    /// Whether no space comes before it.
    pub touches: bool,
}

/// What a token turned out to be, and how long.
pub type Reading = (Class, usize);

impl Here<'_> {
    pub fn after(&self) -> &str {
        &self.rest[self.token.len()..]
    }
}

/// The length of the marks that a text starts with.
pub fn marks_length(text: &str) -> usize {
    let begins_arrow = |c: char| ">[{(?@\"".contains(c) || continues_word(c);
    let is_minus =
        |text: &str| text.strip_prefix('-').is_some_and(|rest| !rest.starts_with(begins_arrow));
    match text.chars().next() {
        Some('±') => '±'.len_utf8(),
        Some('+') => 1 + usize::from(is_minus(&text[1..])),
        _ if is_minus(text) => 1 + usize::from(text[1..].starts_with('+')),
        _ => 0,
    }
}

/// Whether a `not` before this text negates it.
pub fn negates(after: &str) -> bool {
    let starts_operand =
        |kind| matches!(kind, Kind::Word | Kind::String | Kind::Mark('?' | '@' | '(' | '-'));
    after.starts_with('(')
        || scan::solid_tokens(after, 0).next().is_some_and(|token| starts_operand(token.kind))
}

/// Whether an `all` before this text is the keyword.
pub fn names_rules(after: &str) -> bool {
    let next = scan::tokens(after, 0).find(|token| token.kind != Kind::Comment);
    next.is_some_and(|next| match next.kind {
        Kind::Word => !RESERVED.contains(&&after[next.loc.range()]),
        kind => kind == Kind::Mark('('),
    })
}
