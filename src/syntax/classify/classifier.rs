//! Following the tokens of a script.

use super::frame::{Class, Frame, Inside, Lexeme, Slot};
use crate::diagnostic::Loc;
use crate::syntax::keywords::{Group, RESERVED, keyword};
use crate::syntax::literal::{continues_word, number_length};
use crate::syntax::operators::{CONNECTIVES, NodeBuiltin};
use crate::syntax::scan::{self, Kind};

/// All of a text but its space. A broken item spoils nothing after the next that starts a line.
pub fn lexemes(text: &str) -> impl Iterator<Item = Lexeme> + '_ {
    let (mut classifier, mut at) = (Classifier::default(), 0);
    let all = std::iter::from_fn(move || {
        classifier.recover(text, at);
        classifier.read(text, at).inspect(|lexeme| at = lexeme.loc.end)
    });
    all.filter(|lexeme| !text[lexeme.loc.range()].starts_with(['\n', '\r']))
}

#[derive(Clone, Debug)]
pub struct Classifier {
    /// The script's own frame comes first, and stays.
    frames: Vec<Frame>,
    /// The last lexeme but for comments.
    previous: Class,
    /// Its spelling, if it is in the keyword table.
    previous_word: Option<&'static str>,
}

impl Default for Classifier {
    fn default() -> Self {
        let script =
            Frame { inside: Inside::Script, slot: Slot::Item, bracket: ' ', start: 0, keyword: "" };
        Classifier { frames: vec![script], previous: Class::Other, previous_word: None }
    }
}

/// The token that is being read.
struct Here<'a> {
    kind: Kind,
    token: &'a str,
    /// The text from its start on.
    rest: &'a str,
    /// Whether no space comes before it.
    touches: bool,
}

/// What a token turned out to be, and how long.
type Reading = (Class, usize);

impl Classifier {
    /// For a text that is a program (`Slot::Step`) or a formula (`Slot::Operand`) and no more.
    pub fn starting_at(slot: Slot) -> Self {
        let mut classifier = Classifier::default();
        classifier.frames[0].slot = slot;
        classifier
    }

    /// The open brackets, outermost first, after the frame of the script itself.
    pub fn frames(&self) -> &[Frame] {
        &self.frames
    }

    pub fn top(&self) -> Frame {
        self.frames[self.frames.len() - 1]
    }

    /// The keyword of the latest item.
    pub fn item(&self) -> &'static str {
        self.frames[0].keyword
    }

    /// Whether the text could end here.
    pub fn is_at_rest(&self) -> bool {
        self.frames.len() == 1 && matches!(self.top().slot, Slot::Item | Slot::Operator)
    }

    /// Whether the operators of formulas are keywords here.
    pub fn is_in_formula(&self) -> bool {
        let Frame { inside, slot, .. } = self.top();
        matches!(inside, Inside::Script | Inside::Formula)
            && matches!(slot, Slot::Operand | Slot::Operator)
    }

    /// Gives up on the current item if another plainly starts at this offset, in the first column.
    pub fn recover(&mut self, text: &str, at: usize) {
        let is_stuck = !self.is_at_rest() && !matches!(self.top().slot, Slot::Word(_));
        if is_stuck && text[..at].ends_with(['\n', '\r']) && scan::starts_item(text, at) {
            *self = Classifier::default();
        }
    }

    /// The next lexeme from an offset on; a line end is one.
    pub fn read(&mut self, text: &str, at: usize) -> Option<Lexeme> {
        let token = scan::tokens(text, at).next()?;
        let start = token.loc.start;
        if matches!(token.kind, Kind::Comment | Kind::OpenComment) {
            return Some(Lexeme { class: Class::Comment, loc: token.loc });
        }
        let here = Here {
            kind: token.kind,
            token: &text[token.loc.range()],
            rest: &text[start..],
            touches: start == at,
        };
        let (class, length) = match token.kind {
            Kind::Mark(bracket @ ('{' | '(' | '[')) => self.open(bracket, start, here.touches),
            Kind::Mark(bracket @ ('}' | ')' | ']')) => self.close(bracket),
            _ => match self.top().inside {
                Inside::Script => self.in_script(&here),
                Inside::Rule { .. } => self.in_rule(&here),
                Inside::Block(_) | Inside::EdgeNames | Inside::Attributes => self.in_block(&here),
                Inside::Parameters | Inside::Arguments(_) | Inside::Formula => {
                    self.in_expression(&here)
                }
                Inside::Program | Inside::All => self.in_program(&here),
            },
        };
        let is_known = matches!(class, Class::Keyword | Class::Builtin);
        self.previous = class;
        self.previous_word =
            is_known.then(|| keyword(&here.rest[..length])).flatten().map(|it| it.word);
        Some(Lexeme { class, loc: Loc::new(start, start + length) })
    }

    /// Reads on from an offset, and gives the lexemes that are neither comments nor line ends.
    pub fn solid_lexemes<'a>(
        &'a mut self,
        text: &'a str,
        mut at: usize,
    ) -> impl Iterator<Item = Lexeme> + 'a {
        let all =
            std::iter::from_fn(move || self.read(text, at).inspect(|lexeme| at = lexeme.loc.end));
        all.filter(|it| {
            it.class != Class::Comment && !text[it.loc.range()].starts_with(['\n', '\r'])
        })
    }

    fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("the script's frame stays")
    }

    /// Takes the token as it is, and awaits `slot` after it.
    fn take(&mut self, here: &Here, class: Class, slot: Slot) -> Reading {
        self.frame().slot = slot;
        (class, here.token.len())
    }

    fn open(&mut self, bracket: char, start: usize, touches: bool) -> Reading {
        let Frame { inside, slot, keyword, .. } = self.top();
        let is_call = touches
            && matches!(
                self.previous,
                Class::Builtin | Class::Program | Class::Symbol | Class::String
            );
        let (new, after) = match (bracket, inside, slot) {
            ('{', Inside::Script, Slot::Host | Slot::Step) => (Inside::Block("graph"), Slot::Claim),
            ('{', Inside::Script, _) if keyword == "rule" => {
                (Inside::Rule { is_each: false }, Slot::Item)
            }
            ('{', Inside::Script, _) if keyword == "program" => (Inside::Program, Slot::Item),
            ('{', Inside::Script, _) => (Inside::Block("graph"), Slot::Item),
            ('{', Inside::Rule { .. }, _) if keyword == "each" => {
                (Inside::Rule { is_each: true }, Slot::Section)
            }
            ('{', Inside::Rule { .. }, _) => (Inside::Block(keyword), Slot::Section),
            ('{', Inside::Program | Inside::All, _) => (Inside::Program, slot),
            ('{', Inside::Arguments(_) | Inside::Formula, _) => {
                (Inside::Block("for"), Slot::Operator)
            }
            ('{', ..) => (Inside::Attributes, Slot::Operator),
            ('[', Inside::Block(_), _) => (Inside::EdgeNames, Slot::Operator),
            ('(', Inside::Script, Slot::Body) => (Inside::Parameters, slot),
            ('(', _, Slot::Step) if is_call => (Inside::Arguments(None), slot),
            ('(', _, Slot::Step) if inside == Inside::All || self.previous_word == Some("all") => {
                (Inside::All, slot)
            }
            ('(', _, Slot::Step) => (Inside::Program, slot),
            ('(', ..) if is_call => (Inside::Arguments(self.previous_word), Slot::Operator),
            ('(', ..) if self.is_in_formula() => (Inside::Formula, Slot::Operator),
            ('[', ..) | (_, Inside::Script, _) => return (Class::Other, 1),
            _ => (Inside::Arguments(None), Slot::Operator),
        };
        self.frame().slot = after;
        self.frames.push(Frame { inside: new, slot: first_slot(new), bracket, start, keyword: "" });
        (Class::Other, 1)
    }

    /// A brace also closes whatever was left open inside it.
    fn close(&mut self, bracket: char) -> Reading {
        while bracket == '}' && matches!(self.top().bracket, '(' | '[') {
            self.frames.pop();
        }
        if matches!((self.top().bracket, bracket), ('{', '}') | ('(', ')') | ('[', ']')) {
            self.frames.pop();
        }
        (Class::Other, 1)
    }

    fn in_script(&mut self, here: &Here) -> Reading {
        let Frame { slot, keyword, .. } = self.top();
        let is_word = here.kind == Kind::Word;
        if let Some(word) = Group::Item.find(here.token)
            && matches!(slot, Slot::Item | Slot::Word(_) | Slot::Operator)
        {
            self.frame().keyword = word;
            let next = match word {
                "dpo" => Slot::Word("rule"),
                "atomic" => Slot::Word("program"),
                "use" => Slot::Path,
                "expect" => Slot::Step,
                _ => Slot::NewName,
            };
            return self.take(here, Class::Keyword, next);
        }
        let (class, next) = match (slot, here.token) {
            _ if here.kind == Kind::LineEnd => (Class::Other, slot),
            (Slot::Step, "on") => (Class::Keyword, Slot::Host),
            (Slot::Claim, "gives") => (Class::Keyword, Slot::Result),
            (Slot::Claim, "fails") => (Class::Keyword, Slot::Item),
            (Slot::Claim, "satisfies" | "violates") => (Class::Keyword, Slot::Operand),
            (Slot::Step, _) => return self.in_program(here),
            (Slot::Operator, ";" | ",") => (Class::Other, Slot::Item),
            (Slot::Operand | Slot::Operator, _) => return self.in_expression(here),
            (Slot::NewName, _) if is_word && keyword == "graph" => (Class::Graph, Slot::Body),
            (Slot::NewName, _) if is_word => (Class::Program, Slot::Body),
            (Slot::Body, "from") => (Class::Keyword, Slot::Path),
            (Slot::Host, _) if is_word => (Class::Graph, Slot::Claim),
            (Slot::Result, _) if is_word => (Class::Graph, Slot::Item),
            _ if matches!(here.kind, Kind::String | Kind::OpenString) => {
                (Class::String, Slot::Item)
            }
            _ => (Class::Other, Slot::Item),
        };
        self.take(here, class, next)
    }

    fn in_rule(&mut self, here: &Here) -> Reading {
        let Frame { slot, keyword, .. } = self.top();
        let has_keys = matches!(keyword, "least" | "most");
        // Where an operand is due the word is a symbol, unless a comma ended the keys before it.
        let is_keyword = |word: &&str| {
            slot != Slot::Operand
                || here.after().trim_start().starts_with('{')
                || (*word == "weight" && has_keys && self.previous == Class::Other)
        };
        match Group::Section.find(here.token).filter(is_keyword) {
            Some(word) => {
                self.frame().keyword = word;
                let takes_block = !matches!(word, "where" | "least" | "most" | "weight");
                self.take(
                    here,
                    Class::Keyword,
                    if takes_block { Slot::Brace } else { Slot::Operand },
                )
            }
            None if here.token == "," && has_keys => self.take(here, Class::Other, Slot::Operand),
            None if matches!(here.token, ";" | ",") => self.take(here, Class::Other, Slot::Section),
            None if matches!(slot, Slot::Operand | Slot::Operator) => self.in_expression(here),
            None => self.take(here, Class::Other, slot),
        }
    }

    fn in_block(&mut self, here: &Here) -> Reading {
        let Frame { inside, slot, .. } = self.top();
        let (first, is_block) = (first_slot(inside), matches!(inside, Inside::Block(_)));
        let dash = here.rest.strip_prefix('<').unwrap_or(here.rest);
        let (class, length, next) = match here.kind {
            Kind::LineEnd => (Class::Other, 1, if is_block { first } else { slot }),
            Kind::Mark(';' | ',') => (Class::Other, 1, first),
            Kind::Mark(':') => (Class::Other, 1, Slot::Operand),
            Kind::Mark('*') => (Class::Operator, 1, Slot::Operand),
            Kind::Mark('=' | '~') => {
                (Class::Operator, 1 + usize::from(here.rest.starts_with("=>")), first)
            }
            Kind::Mark('.') if here.rest.starts_with("..") => (Class::Operator, 2, Slot::Spread),
            _ if here.touches && self.previous == Class::Node && marks_length(here.rest) > 0 => {
                (Class::Mark, marks_length(here.rest), slot)
            }
            _ if slot == Slot::Operand && number_length(here.rest) > 0 => {
                return self.operand(here);
            }
            _ if dash.starts_with("->") => {
                let walk = usize::from(dash[2..].starts_with(['+', '*']));
                (Class::Arrow, here.rest.len() - dash.len() + 2 + walk, first)
            }
            _ if dash.starts_with('-') => {
                (Class::Arrow, here.rest.len() - dash.len() + 1, Slot::Operand)
            }
            _ if slot == Slot::Operand => return self.operand(here),
            Kind::Word | Kind::String | Kind::OpenString => {
                let class = match first {
                    Slot::Key if slot != Slot::Spread => Class::Key,
                    Slot::Edge => Class::Edge,
                    _ => Class::Node,
                };
                let copy = here.after().strip_prefix('.').map_or(0, scan::word_length);
                (class, here.token.len() + copy + usize::from(copy > 0), Slot::Operator)
            }
            _ => return self.operand(here),
        };
        self.frame().slot = next;
        (class, length)
    }

    fn in_expression(&mut self, here: &Here) -> Reading {
        let Frame { inside, slot, .. } = self.top();
        let is_connective = CONNECTIVES.iter().any(|it| it.1 == here.token);
        let is_temporal = self.is_in_formula() && Group::Temporal.find(here.token).is_some();
        let (class, next) = match (slot, here.token) {
            _ if here.kind == Kind::LineEnd => (Class::Other, slot),
            (_, ",") => (Class::Other, first_slot(inside)),
            (Slot::Node, _) if here.kind == Kind::Word => (Class::Node, Slot::Operator),
            (Slot::Step, _) => return self.in_program(here),
            (Slot::Operator, "and" | "or" | "for" | "where") => (Class::Keyword, Slot::Operand),
            (Slot::Operand, "not") if self.is_in_formula() || negates(here.after()) => {
                (Class::Keyword, slot)
            }
            _ if is_temporal && is_connective == (slot == Slot::Operator) => {
                (Class::Keyword, Slot::Operand)
            }
            (Slot::Operand, _) if number_length(here.rest) > 0 => return self.operand(here),
            (_, "+" | "-" | "*" | "/" | "%" | "<" | ">" | "=" | "!") => {
                let is_double =
                    ["++", "==", "!=", "<=", ">="].iter().any(|it| here.rest.starts_with(it));
                self.frame().slot = Slot::Operand;
                return (Class::Operator, 1 + usize::from(is_double));
            }
            _ => return self.operand(here),
        };
        self.take(here, class, next)
    }

    fn operand(&mut self, here: &Here) -> Reading {
        self.frame().slot = Slot::Operator;
        match (here.kind, number_length(here.rest)) {
            (Kind::Mark('?'), _) => (Class::Variable, 1 + scan::word_length(here.after())),
            (Kind::Mark('@'), _) => (Class::Builtin, 1 + scan::word_length(here.after())),
            (_, length @ 1..) => (Class::Number, length.max(here.token.len())),
            (Kind::String | Kind::OpenString, _) => (Class::String, here.token.len()),
            (Kind::Word, _) => (Class::Symbol, here.token.len()),
            _ => (Class::Other, here.token.len()),
        }
    }

    fn in_program(&mut self, here: &Here) -> Reading {
        let class = match here.kind {
            Kind::Word if number_length(here.rest) > 0 => Class::Number,
            Kind::Word if here.token == "all" && !names_rules(here.after()) => Class::Program,
            Kind::Word if here.token == "break" && here.after().starts_with('(') => Class::Program,
            Kind::Word if Group::Step.find(here.token).is_some() => Class::Keyword,
            Kind::Word => Class::Program,
            Kind::String | Kind::OpenString => Class::String,
            Kind::Mark('|' | '!' | '^') => Class::Operator,
            _ => Class::Other,
        };
        (class, here.token.len())
    }
}

impl Here<'_> {
    fn after(&self) -> &str {
        &self.rest[self.token.len()..]
    }
}

fn first_slot(inside: Inside) -> Slot {
    match inside {
        Inside::Rule { .. } => Slot::Section,
        Inside::Block(_) => Slot::Node,
        Inside::Attributes => Slot::Key,
        Inside::EdgeNames => Slot::Edge,
        Inside::Arguments(Some("@enabled")) | Inside::Program | Inside::All => Slot::Step,
        Inside::Arguments(Some(word)) if NodeBuiltin::named(word).is_some() => Slot::Node,
        Inside::Script | Inside::Parameters | Inside::Arguments(_) | Inside::Formula => {
            Slot::Operand
        }
    }
}

/// The length of the marks that a text starts with.
fn marks_length(text: &str) -> usize {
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
fn negates(after: &str) -> bool {
    let starts_operand =
        |kind| matches!(kind, Kind::Word | Kind::String | Kind::Mark('?' | '@' | '(' | '-'));
    after.starts_with('(')
        || scan::solid_tokens(after, 0).next().is_some_and(|token| starts_operand(token.kind))
}

/// Whether an `all` before this text is the keyword.
fn names_rules(after: &str) -> bool {
    let next = scan::tokens(after, 0).find(|token| token.kind != Kind::Comment);
    next.is_some_and(|next| match next.kind {
        Kind::Word => !RESERVED.contains(&&after[next.loc.range()]),
        kind => kind == Kind::Mark('('),
    })
}
