//! Following the tokens of a script.

use super::frame::{Class, Frame, Inside, Lexeme, Slot, first_slot};
use super::here::{Here, Reading};
use crate::diagnostic::Loc;
use crate::syntax::keywords::keyword;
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
    pub(super) previous: Class,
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

    pub(super) fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("the script's frame stays")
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
}
