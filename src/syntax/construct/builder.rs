//! What building any part of the tree needs.

use std::iter::Peekable;
use std::sync::Arc;

use pest::iterators::Pairs;

use crate::diagnostic::{Code, Loc, Problem, Source};
use crate::syntax::grammar::Rule as G;
use crate::syntax::literal;
use crate::syntax::tree::Text;

pub type Pair<'a> = pest::iterators::Pair<'a, G>;
pub type Built<T> = Result<T, Problem>;

/// The children of a pair, taken in the order that the grammar promises.
pub struct Children<'a>(pub Peekable<Pairs<'a, G>>);

impl<'a> Children<'a> {
    pub fn of(pair: Pair<'a>) -> Self {
        Children(pair.into_inner().peekable())
    }

    pub fn next(&mut self) -> Pair<'a> {
        self.0.next().expect("the grammar has a child here")
    }

    /// The child after the next, which is a keyword or punctuation.
    pub fn after_next(&mut self) -> Pair<'a> {
        self.next();
        self.next()
    }

    pub fn take(&mut self, rule: G) -> Option<Pair<'a>> {
        self.0.next_if(|pair| pair.as_rule() == rule)
    }

    /// The child after this keyword, if the keyword is next.
    pub fn after(&mut self, keyword: G) -> Option<Pair<'a>> {
        self.take(keyword).map(|_| self.next())
    }

    /// All remaining children of one kind.
    pub fn all(self, rule: G) -> impl Iterator<Item = Pair<'a>> {
        self.0.filter(move |pair| pair.as_rule() == rule)
    }
}

/// Where its methods take a `depth`, that is how many operators and brackets stand around the pair.
pub struct Builder<'a> {
    pub source: &'a Arc<Source>,
    /// Where in the source the parsed text starts.
    pub offset: usize,
}

impl Builder<'_> {
    pub(super) fn loc(&self, pair: &Pair) -> Loc {
        Loc::new(self.offset + pair.as_span().start(), self.offset + pair.as_span().end())
    }

    pub(super) fn text(&self, pair: Pair) -> Built<Text> {
        let (loc, written) = (self.loc(&pair), pair.as_str());
        let text = match pair.as_rule() {
            G::string => literal::unescape(&written[1..written.len() - 1]).map_err(|at| {
                let escape = Loc::new(loc.start + at + 1, loc.start + at + 3);
                Problem::error(Code::Syntax, "this escape is not a Unicode character")
                    .at(self.source.at(escape), "out of range")
                    .with_help("`\\u{…}` takes a code point up to 10FFFF, outside D800 to DFFF")
            })?,
            G::parameter => literal::word(&written[1..]),
            _ => literal::word(written),
        };
        Ok(Text { text: text.into_owned(), loc })
    }
}

/// Saturated if the digits are too many.
pub fn count(digits: &Pair) -> u64 {
    digits.as_str().parse().unwrap_or(u64::MAX)
}
