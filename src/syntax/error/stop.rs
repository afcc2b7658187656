//! Where the grammar stopped, what it wanted there, and what came before.

use std::sync::Arc;

use crate::diagnostic::{Code, Loc, Problem, Source};
use crate::syntax::classify::{Class, Classifier, Frame, Inside, Lexeme, Slot};
use crate::syntax::grammar::{Rule as G, keyword};
use crate::syntax::keywords::Group;
use crate::syntax::scan::{self, Token};

/// What the parts of the grammar are called for a user, in the order that messages list them.
const PHRASES: &[(&[G], &str)] = &[
    (&[G::chain, G::node, G::member, G::clone_line], "a node"),
    (&[G::name, G::word], "a name"),
    (&[G::attribute, G::key], "a key"),
    (&[G::parameter], "a variable"),
    (&[G::string], "text in double quotes"),
    (&[G::digits], "a count"),
    (&[G::label], "a label"),
    (&[G::expr], "a label or an expression"),
    (&[G::formula, G::modality], "a formula"),
    (&[G::sequence, G::choice, G::repeated, G::branch], "a rule or a program"),
    (&[G::callee], "a rule"),
    (&[G::arrow], "an arrow"),
    (&[G::arrow_head], "`->`"),
    (&[G::clone_arrow], "`=>`"),
    (&[G::infix], "an operator"),
    (&[G::bang], "`;`, `|`, `!`"),
    (&[G::colon], "`:`"),
    (&[G::comma], "`,`"),
    (&[G::separator], "`;` or a new line"),
    (&[G::open_brace, G::block, G::pattern, G::clone_block], "`{`"),
    (&[G::close_paren], "`)`"),
    (&[G::close_bracket], "`]`"),
    (&[G::close_brace], "`}`"),
    (&[G::EOI], "the end"),
];

pub struct Stop<'a> {
    pub source: &'a Arc<Source>,
    pub text: &'a str,
    /// Where the item, program or formula starts, and which of them it is.
    pub start: usize,
    pub slot: Slot,
    pub at: usize,
    pub expected: &'a [G],
    pub found: Option<Token>,
    /// The state just before the stop.
    pub state: Classifier,
    /// The last lexeme before the stop, but for comments and line ends.
    pub previous: Lexeme,
}

impl<'a> Stop<'a> {
    pub fn new(
        source: &'a Arc<Source>,
        start: usize,
        slot: Slot,
        at: usize,
        expected: &'a [G],
    ) -> Self {
        let text = source.text.as_str();
        let mut state = Classifier::starting_at(slot);
        let previous = state.solid_lexemes(&text[..at], start).last();
        let previous = previous.unwrap_or(Lexeme { class: Class::Other, loc: Loc::point(at) });
        Stop {
            source,
            text,
            start,
            slot,
            at,
            expected,
            found: scan::tokens(text, at).next(),
            state,
            previous,
        }
    }

    pub fn error(&self, message: impl Into<String>, loc: Loc, label: impl Into<String>) -> Problem {
        Problem::error(Code::Syntax, message).at(self.source.at(loc), label)
    }

    pub fn wants(&self, rule: G) -> bool {
        self.expected.contains(&rule)
    }

    pub fn spelling(&self, loc: Loc) -> &'a str {
        &self.text[loc.range()]
    }

    /// Whether no space comes between the previous lexeme and this.
    pub fn touches(&self, loc: Loc) -> bool {
        self.previous.loc.end == loc.start
    }

    /// The innermost open bracket.
    pub fn frame(&self) -> Frame {
        self.state.top()
    }

    /// Whether the stop is where an item should start.
    pub fn is_at_top(&self) -> bool {
        self.wants(G::kw_use) || self.wants(G::use_item)
    }

    /// Whether the stop is directly inside the braces of a graph or a pattern.
    pub fn is_in_block(&self) -> bool {
        matches!(self.frame().inside, Inside::Block(keyword) if keyword != "clone")
    }

    /// The text up to where the next item plainly starts.
    pub fn item_text(&self) -> &'a str {
        &self.text[..scan::next_item(self.text, self.start)]
    }

    pub fn keywords(&self) -> Vec<String> {
        if self.is_at_top() {
            return ["use", "graph"]
                .into_iter()
                .chain(Group::Item.words().filter(|word| !matches!(*word, "use" | "graph")))
                .map(String::from)
                .collect();
        }
        // Where `if` or `skip` fits, so does any rule, and a phrase says that.
        let is_told =
            |rule: &G| !matches!(rule, G::kw_if | G::kw_try | G::kw_skip | G::kw_fail | G::kw_all);
        self.expected.iter().copied().filter(is_told).filter_map(keyword).collect()
    }

    /// What the grammar would have taken, as a list in a sentence.
    pub fn wanted(&self) -> String {
        let phrases =
            PHRASES.iter().filter(|(rules, _)| rules.iter().any(|&rule| self.wants(rule)));
        let mut phrases: Vec<String> = phrases.map(|(_, phrase)| phrase.to_string()).collect();
        if self.wants(G::formula) || self.wants(G::modality) {
            phrases.retain(|phrase| phrase != "a label");
        }
        let keywords =
            self.keywords().into_iter().filter(|word| !matches!(&**word, "dpo" | "atomic"));
        phrases.extend(keywords.map(|word| format!("`{word}`")));
        match phrases.pop() {
            None => "something else".to_owned(),
            Some(only) if phrases.is_empty() => only,
            Some(last) => format!(
                "{}{} or {last}",
                phrases.join(", "),
                if self.wants(G::separator) { "," } else { "" }
            ),
        }
    }
}
