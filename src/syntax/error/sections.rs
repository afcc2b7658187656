//! The sections of a rule in the wrong order, or in the wrong place.

use super::stop::Stop;
use crate::diagnostic::{Loc, Problem};
use crate::syntax::classify::{Class, Classifier, Inside};
use crate::syntax::keywords::Group;

/// Where a section stands in a rule. Those that exclude each other share a place.
fn position(keyword: &str) -> usize {
    let first = match keyword {
        "most" => "least",
        "clone" => "keep",
        other => other,
    };
    Group::Section.words().position(|word| word == first).unwrap_or(0)
}

impl Stop<'_> {
    pub fn misplaced_section(&self) -> Option<Problem> {
        let loc = self.found?.loc;
        let word = Group::Section.find(self.spelling(loc))?;
        let Inside::Rule { is_each } = self.frame().inside else {
            return self.stray_section(word, loc);
        };
        let sections = self.sections();
        let (earlier, later) =
            sections.split_at(sections.iter().position(|(_, it)| it.start == loc.start)?);
        let error = |message: String, help: &str| {
            Some(self.error(message, loc, "not allowed here").with_help(help))
        };
        let rival = earlier.iter().find(|(other, _)| {
            position(other) == position(word) && !matches!(word, "unless" | "each" | "where")
        });
        match (word, rival, earlier.last().map(|(keyword, _)| *keyword)) {
            ("keep" | "clone", ..) if is_each => error(
                format!("an `each` cannot have a `{word}`"),
                "its K is always inferred: it keeps what its `rhs` names, and `m.1`, `m.2` are copies",
            ),
            ("weight", ..) if is_each => error(
                "an `each` cannot have a `weight`".to_owned(),
                "it applies at all its matches; narrow them with `where` or `least`",
            ),
            (_, Some((other, first)), _) => {
                let help = match word {
                    "least" | "most" => {
                        "list the keys in one, and turn one round with a minus: `least ?a, -?b`"
                    }
                    "keep" | "clone" => "K is given once, by `keep` or by `clone`",
                    _ => "join the two",
                };
                let problem = error(format!("a rule cannot have `{word}` after `{other}`"), help)?;
                Some(problem.at(
                    self.source.at(Loc::new(first.start, first.start + other.len())),
                    "it has this already",
                ))
            }
            ("where", ..)
                if self.text[..self.previous.loc.end]
                    .strip_suffix(')')
                    .is_some_and(|it| it.trim_end().ends_with('}')) =>
            {
                error(
                    "this `where` is outside the query".to_owned(),
                    "put it inside the parentheses: `@count({ n: ?x } where ?x > 0)`",
                )
            }
            ("where", _, Some("where")) => {
                error("a pattern has only one `where`".to_owned(), "join the conditions with `and`")
                    .map(|problem| {
                        match earlier.iter().chain(later).any(|(word, it)| {
                            *word == "where" && self.spelling(*it).contains(" or ")
                        }) {
                            true => problem,
                            false => problem.fix("Change to `and`", vec![(loc, "and".to_owned())]),
                        }
                    })
            }
            ("where", _, Some("lhs" | "unless")) => error(
                "`where` follows its pattern directly".to_owned(),
                "remove the separator before it",
            )
            .map(|problem| {
                problem.fix("Remove the separator", vec![(self.previous.loc, String::new())])
            }),
            _ => self.out_of_order(word, loc, &sections),
        }
    }

    /// The sections of the innermost rule or `each`.
    fn sections(&self) -> Vec<(&'static str, Loc)> {
        let (text, depth) = (self.item_text(), self.state.frames().len());
        let (mut state, mut sections) = (Classifier::default(), Vec::<(&str, Loc)>::new());
        let mut end = self.start;
        while let Some(lexeme) = { state.solid_lexemes(text, end).next() } {
            end = lexeme.loc.end;
            let (level, spelling) = (state.frames().len(), self.spelling(lexeme.loc));
            match Group::Section
                .find(spelling)
                .filter(|_| level == depth && lexeme.class == Class::Keyword)
            {
                _ if lexeme.loc.start <= self.frame().start => {}
                _ if level < depth => break,
                Some(keyword) => sections.push((keyword, lexeme.loc)),
                None if matches!(spelling, ";" | ",") => {}
                None => sections.last_mut().into_iter().for_each(|(_, loc)| loc.end = end),
            }
        }
        sections
    }

    fn out_of_order(
        &self,
        word: &str,
        loc: Loc,
        sections: &[(&'static str, Loc)],
    ) -> Option<Problem> {
        // The `where` of an `unless` moves with it, and any other belongs to `lhs`.
        let mut ranked: Vec<(usize, &str, Loc)> = Vec::new();
        for &(keyword, loc) in sections {
            match ranked.last_mut() {
                Some((_, "unless", unless)) if keyword == "where" => unless.end = loc.end,
                _ => ranked.push((position(keyword), keyword, loc)),
            }
        }
        let here = ranked.iter().position(|(.., it)| it.start == loc.start)?;
        let before = ranked[..here].iter().find(|(other, ..)| *other > position(word));
        let after = ranked[here..].iter().find(|(other, ..)| *other < position(word));
        let (message, &(_, other, other_loc)) = match before {
            Some(before) => (format!("`{word}` must come before `{}`", before.1), before),
            None => {
                after.map(|after| (format!("`{word}` must come after `{}`", after.1), after))?
            }
        };
        let places: Vec<Loc> = ranked.iter().map(|&(.., loc)| loc).collect();
        ranked.sort_by_key(|&(position, ..)| position);
        let moves = places.into_iter().zip(&ranked).filter(|(place, (.., loc))| place != loc);
        let edits =
            moves.map(|(place, &(.., loc))| (place, self.spelling(loc).to_owned())).collect();
        let problem = self
            .error(message, loc, "out of order")
            .at(self.source.at(Loc::new(other_loc.start, other_loc.start + other.len())), "this one")
            .with_help("the order is `lhs`, `where`, `unless`, `least` or `most`, `weight`, `keep` or `clone`, `rhs`, `each`");
        let has_twins = ranked
            .windows(2)
            .any(|two| two[0].0 == two[1].0 && !matches!(two[0].1, "unless" | "each"));
        Some(if has_twins { problem } else { problem.fix("Put the sections in order", edits) })
    }

    /// A section's keyword outside the braces of a rule.
    fn stray_section(&self, word: &str, loc: Loc) -> Option<Problem> {
        let help = match (word, self.frame().inside) {
            (_, Inside::Script) if self.is_at_top() => {
                "it goes inside the braces of a rule; is there a `}` too many before it?"
            }
            ("unless", Inside::Arguments(_)) => {
                "a query has only a `where`; write `where not @exists({ … })`"
            }
            ("where", Inside::Block(_)) => {
                "it follows the closing brace of its pattern: `{ n: ?x } where ?x > 0`"
            }
            _ => return None,
        };
        Some(
            self.error(format!("`{word}` cannot stand here"), loc, "not allowed here")
                .with_help(help),
        )
    }
}
