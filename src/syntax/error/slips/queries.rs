//! Slips in queries.

use super::slip::{Slip, mend, say};
use crate::diagnostic::Loc;
use crate::rule::Aggregate;
use crate::syntax::classify::Class;
use crate::syntax::error::stop::Stop;
use crate::syntax::grammar::Rule as G;
use crate::syntax::literal::continues_word;
use crate::syntax::scan::{self, Kind};

impl Stop<'_> {
    /// `count({ … })`
    pub(super) fn query_without_sigil(&self, found: Kind, loc: Loc) -> Option<Slip> {
        let open = self.frame().start;
        let start = self.text[..open].trim_end_matches(continues_word).len();
        let builtin =
            Aggregate::ALL.into_iter().find(|it| it.to_string()[1..] == self.text[start..open])?;
        let is_pattern = found == Kind::Mark('{') || self.spelling(loc) == "for";
        is_pattern.then(|| {
            mend(
                format!("a query starts with `@`: `{builtin}(…)`"),
                "Add the `@`",
                &[(Loc::point(start), "@")],
            )
        })?
    }

    pub(super) fn in_query(&self, builtin: &str, found: Kind, loc: Loc) -> Option<Slip> {
        let first = scan::solid_tokens(self.text, self.frame().start + 1).next()?;
        let after_for =
            self.spelling(self.previous.loc) == "for" && self.previous.class == Class::Keyword;
        let is_plain = matches!(builtin, "@count" | "@exists");
        let has_term = matches!(builtin, "@sum" | "@min" | "@max");
        let start = match found {
            _ if after_for => loc.start,
            _ if is_plain && first.kind == Kind::Word => first.loc.start,
            Kind::Mark('{') if has_term && self.wants(G::kw_for) => {
                return mend(
                    format!("write `{builtin}(?w for {{ … }})`"),
                    "Add `for`",
                    &[(Loc::point(loc.start), "for ")],
                );
            }
            Kind::Mark('{') if has_term && self.spelling(self.previous.loc) == "," => {
                return mend(
                    format!("write `{builtin}(?w for {{ … }})`"),
                    "Change to `for`",
                    &[(self.previous.loc, " for")],
                );
            }
            Kind::Mark(',') if self.wants(G::kw_where) && is_plain => {
                return mend(
                    "a condition follows `where`",
                    "Change to `where`",
                    &[(loc, " where")],
                );
            }
            _ if has_term
                && self.wants(G::kw_for)
                && (self.text[loc.start..].starts_with("->")
                    || !matches!(found, Kind::Mark(_))) =>
            {
                return say(format!(
                    "write the value, `for` and the pattern: `{builtin}(?w for {{ n -?w-> m }})`"
                ));
            }
            _ if has_term && first.kind == Kind::Mark('{') => {
                return say(format!("the value comes first: `{builtin}(?w for {{ n -?w-> m }})`"));
            }
            _ => return None,
        };
        let help = format!(
            "a query's pattern goes in braces: `{builtin}({}{{ n -> m }})`",
            if after_for { "?x for " } else { "" }
        );
        match self.extent(start, |word| word == "where") {
            Some(pattern) => mend(
                help,
                "Add the braces",
                &[(Loc::point(start), "{ "), (Loc::point(pattern.end), " }")],
            ),
            None => say(help),
        }
    }

    /// The lexemes from an offset up to the first that ends the innermost bracket, or passes the test inside it.
    fn extent(&self, from: usize, ends: impl Fn(&str) -> bool) -> Option<Loc> {
        let (mut depth, mut end) = (0, None);
        for token in scan::solid_tokens(self.item_text(), from.min(self.item_text().len())) {
            match token.kind {
                Kind::Mark('(' | '{' | '[') => depth += 1,
                Kind::Mark(')' | '}' | ']') if depth > 0 => depth -= 1,
                Kind::Mark(')' | '}' | ']') => return Some(Loc::new(from, end?)),
                _ if depth == 0 && ends(self.spelling(token.loc)) => {
                    return Some(Loc::new(from, end?));
                }
                _ => {}
            }
            end = Some(token.loc.end);
        }
        None
    }
}
