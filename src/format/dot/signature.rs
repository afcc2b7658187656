//! Telling DOT from a script, which can start with `graph g {` too.

use super::lexer::{Keyword, Kind, Lexer};
use crate::format::input::Input;

pub fn is_dot(input: Input) -> bool {
    let mut lexer = Lexer::new(input);
    let mut tokens =
        std::iter::from_fn(|| lexer.next().ok().filter(|it| it.kind != Kind::End)).peekable();
    let is_strict = tokens.next_if(|token| token.kind == Kind::Keyword(Keyword::Strict)).is_some();
    let Some(Kind::Keyword(kind @ (Keyword::Graph | Keyword::Digraph))) =
        tokens.next().map(|it| it.kind)
    else {
        return false;
    };
    let name = tokens.next_if(|token| token.is_id());
    if tokens.next().is_none_or(|token| token.kind != Kind::Mark('{')) {
        return false;
    }
    if is_strict || kind == Keyword::Digraph || name.is_none() {
        return true;
    }
    // A script's graph has `->`, no `=`, and `--` only before a negative label.
    let body: Vec<_> = tokens.take_while(|token| token.source != "}").map(|it| it.source).collect();
    !body.contains(&"->") && (body.contains(&"--") || body.contains(&"="))
}
