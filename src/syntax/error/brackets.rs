//! Brackets that are never closed.

use super::stop::Stop;
use crate::diagnostic::{Loc, Problem};
use crate::syntax::classify::{Class, Classifier, Inside, Slot};
use crate::syntax::keywords::Group;
use crate::syntax::scan::{self, Kind};

impl Stop<'_> {
    /// A block of a rule that is still open where a later section starts. The grammar may stop much
    /// further on, since `rhs { a: x }` also reads as a node with an attribute.
    pub fn unclosed_section(&self) -> Option<Problem> {
        let text = self.item_text();
        let balance =
            scan::tokens(text, self.start).fold(0, |open: isize, token| match token.kind {
                Kind::Mark('{') => open + 1,
                Kind::Mark('}') => open - 1,
                _ => open,
            });
        if self.slot != Slot::Item || self.state.item() != "rule" {
            return None;
        }
        let (mut state, mut end) = (Classifier::default(), self.start);
        loop {
            let frame = state.top();
            let lexeme =
                state.solid_lexemes(text, end).next().filter(|it| it.loc.start <= self.at)?;
            let word = self.spelling(lexeme.loc);
            let next = scan::tokens(text, lexeme.loc.end).next().map(|token| token.kind);
            let starts_section = Group::Section.find(word).is_some()
                && match word {
                    "where" | "least" | "most" | "weight" => {
                        matches!(next, Some(Kind::Word | Kind::Mark('?' | '@' | '(')))
                    }
                    _ => next == Some(Kind::Mark('{')),
                };
            let is_open = matches!(frame.inside, Inside::Block(keyword) if keyword != "graph");
            let is_misplaced = is_open && starts_section && lexeme.class == Class::Node;
            let starts_rule = || {
                scan::solid_tokens(text, lexeme.loc.end)
                    .nth(1)
                    .is_some_and(|it| self.spelling(it.loc) == "lhs")
            };
            if is_misplaced && balance <= 0 && word == "each" && starts_rule() {
                let problem = self.error(
                    "an `each` cannot stand inside a block",
                    lexeme.loc,
                    "not allowed here",
                );
                return Some(problem.with_help(
                    "close the `rhs` first: `rhs { … }  each { lhs { … }  rhs { … } }`",
                ));
            } else if is_misplaced && balance > 0 {
                let problem = self.error(
                    format!("a `}}` is missing before `{word}`"),
                    lexeme.loc,
                    "this starts another part of the rule",
                );
                let problem = problem.at(
                    self.source.at(Loc::new(frame.start, frame.start + 1)),
                    "but this is still open",
                );
                return Some(
                    problem
                        .with_help("close the block with `}`")
                        .fix("Add the `}`", vec![(Loc::point(end), " }".to_owned())]),
                );
            }
            end = lexeme.loc.end;
        }
    }

    /// A bracket that is still open where the text ends or the next item starts.
    pub fn unclosed(&self) -> Option<Problem> {
        let text = self.item_text();
        if scan::solid_tokens(self.text, self.at).next().is_some() && self.at < text.len() {
            return None;
        }
        let mut state = Classifier::starting_at(self.slot);
        let last = state.solid_lexemes(&text[..text.len().min(self.at)], self.start).last()?.loc;
        let frame = Some(state.top()).filter(|frame| frame.inside != Inside::Script)?;
        let (open, opener) = (Loc::new(frame.start, frame.start + 1), frame.bracket);
        let closer = match opener {
            '{' => '}',
            '(' => ')',
            _ => ']',
        };
        let problem = self.error(format!("this `{opener}` is never closed"), open, "opened here");
        let problem = if last == open {
            problem
        } else {
            problem.at(self.source.at(last), "still open after this")
        };
        Some(problem.with_help(format!("add the closing `{closer}`")))
    }
}
