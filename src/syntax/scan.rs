//! A rough division of any text into tokens, for the jobs that must work where the grammar fails:
//! bounding recursion, finding the next item after an error, highlighting.

use super::spelling::continues_word;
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
        c if continues_word(c) => {
            let rest = text.trim_start_matches(continues_word).trim_start_matches('\'');
            (Kind::Word, text.len() - rest.len())
        }
        c => (Kind::Mark(c), c.len_utf8()),
    })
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

/// How deep the grammar can recurse on the text from an offset on, or where it first passes `limit`.
pub(super) fn nesting(text: &str, at: usize, limit: usize) -> Result<usize, Loc> {
    // For each open parenthesis, the depth just inside it; `if` and `try` nest without parentheses.
    let mut floors = vec![0];
    let mut before_parens = Vec::new();
    let (mut depth, mut deepest, mut continues_branch) = (0, 0, false);
    for token in solid_tokens(text, at) {
        let spelling = &text[token.loc.range()];
        match spelling {
            "(" => {
                before_parens.push(depth);
                depth += 1;
                floors.push(depth);
            }
            ")" if floors.len() > 1 => {
                floors.pop();
                depth = before_parens.pop().unwrap_or(0);
            }
            "if" | "try" if continues_branch => depth += 1,
            "if" | "try" => depth = floors[floors.len() - 1],
            _ => {}
        }
        if depth > limit {
            return Err(token.loc);
        }
        deepest = deepest.max(depth);
        continues_branch = matches!(spelling, "if" | "try" | "then" | "else" | "|");
    }
    Ok(deepest)
}

/// Where the next item plainly starts after the one at `start`: first on its line, and shaped like an
/// item rather than like a chain that begins with a node called `rule`.
pub(super) fn next_item(text: &str, start: usize) -> usize {
    let mut starts_line = false;
    for token in tokens(text, start) {
        if starts_line && token.kind == Kind::Word && starts_item(text, token.loc) {
            return token.loc.start;
        }
        starts_line = token.kind == Kind::LineEnd;
    }
    text.len()
}

pub(super) fn starts_item(text: &str, word: Loc) -> bool {
    let next = || tokens(text, word.end).next().map(|token| token.kind);
    match &text[word.range()] {
        "use" => next() == Some(Kind::String),
        "graph" | "rule" | "dpo" | "program" => next() == Some(Kind::Word),
        "expect" => matches!(next(), Some(Kind::Word | Kind::Mark('('))),
        _ => false,
    }
}

/// The innermost bracket opened from `start` on that is still open at `end`.
pub fn open_bracket(text: &str, start: usize, end: usize) -> Option<Token> {
    let mut open = Vec::new();
    for token in tokens(&text[..end], start) {
        match token.kind {
            Kind::Mark('{' | '(' | '[') => open.push(token),
            Kind::Mark('}' | ')' | ']') => drop(open.pop()),
            _ => {}
        }
    }
    open.pop()
}
