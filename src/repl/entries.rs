//! Dividing lines of input into commands and whole script items.

use super::commands;
use crate::diagnostic::printable;
use crate::syntax::classify::{Class, Classifier};
use crate::syntax::scan::{Kind, solid_tokens, tokens};

#[derive(Debug, PartialEq)]
pub enum Entry {
    /// A line that starts with a colon.
    Command(String),
    Items {
        text: String,
        lines_before: usize,
    },
}

impl Entry {
    /// `:step grow`, or `rule grow`.
    pub fn title(&self) -> String {
        let text = match self {
            Entry::Command(line) => line,
            Entry::Items { text, .. } => {
                let start = solid_tokens(text, 0).next();
                let rest = &text[start.map_or(0, |token| token.loc.start)..];
                rest.split(['{', '\n']).next().unwrap_or_default()
            }
        };
        printable(text[..text.floor_char_boundary(60)].trim()).into_owned()
    }
}

/// Looks at each line once, so that a long item takes linear time.
#[derive(Default)]
pub struct Splitter {
    ready: Vec<Entry>,
    text: String,
    lines_read: usize,
    lines_before: usize,
    classifier: Classifier,
    is_in_comment: bool,
    has_code: bool,
}

impl Splitter {
    pub fn push(&mut self, line: &str) {
        self.lines_read += 1;
        let is_command = line.trim_start().starts_with(':') && !self.is_in_comment;
        // A command ends an item with a brace missing, which would otherwise swallow all that follows.
        if is_command && (!self.is_open() || commands::named_by(line).is_some()) {
            self.flush();
            self.ready.push(Entry::Command(line.trim().to_owned()));
            return;
        }
        if self.text.is_empty() {
            self.lines_before = self.lines_read - 1;
        }
        self.text.extend([line, "\n"]);
        self.scan(&format!("{line}\n"));
        if self.has_code && !self.is_open() {
            self.flush();
        }
    }

    /// Whether more lines are needed.
    pub fn is_open(&self) -> bool {
        self.is_in_comment || !self.classifier.is_at_rest()
    }

    pub fn take_ready(&mut self) -> Vec<Entry> {
        std::mem::take(&mut self.ready)
    }

    /// The entries that are left, whole or not.
    pub fn finish(mut self) -> Vec<Entry> {
        self.flush();
        self.ready
    }

    fn flush(&mut self) {
        let mut text = std::mem::take(&mut self.text);
        text.truncate(text.trim_end().len());
        if self.has_code || self.is_in_comment {
            self.ready.push(Entry::Items { text, lines_before: self.lines_before });
        }
        (self.classifier, self.has_code) = Default::default();
    }

    fn scan(&mut self, line: &str) {
        let start = match self.is_in_comment {
            true => line.find("*/").map(|end| end + 2),
            false => Some(0),
        };
        let Some(mut at) = start else { return };
        self.is_in_comment =
            tokens(line, at).last().is_some_and(|token| token.kind == Kind::OpenComment);
        while let Some(lexeme) = self.classifier.read(line, at) {
            self.has_code |= lexeme.class != Class::Comment
                && !line[lexeme.loc.range()].starts_with(['\n', '\r']);
            at = lexeme.loc.end;
        }
    }
}

/// The entries of what was typed or pasted at one prompt. Neighbouring items stay together, so that
/// they can refer to each other in any order.
pub fn at_one_prompt(input: &str) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    for entry in split(input).finish() {
        match (entries.last_mut(), entry) {
            (
                Some(Entry::Items { text, lines_before }),
                Entry::Items { text: more, lines_before: at },
            ) => {
                let gap = at + 1 - (*lines_before + text.lines().count());
                *text += &("\n".repeat(gap) + &more);
            }
            (_, entry) => entries.push(entry),
        }
    }
    entries
}

/// Whether Enter should begin a new line. Two empty lines hand in an item that is still open.
pub fn needs_more(input: &str) -> bool {
    split(input).is_open() && !input.ends_with("\n\n")
}

fn split(input: &str) -> Splitter {
    let mut splitter = Splitter::default();
    input.lines().for_each(|line| splitter.push(line));
    splitter
}
