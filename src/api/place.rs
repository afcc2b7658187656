//! Places in a text, and edits to it.

use std::fmt;
use std::ops::Range;

use crate::diagnostic::{self, Loc};

/// A range in a script or a graph file. It displays as `file:line:column`.
#[derive(Clone)]
pub struct Place(pub(crate) diagnostic::Place);

impl Place {
    /// The file's path, or the name that its text was given.
    pub fn file(&self) -> &str {
        &self.0.source.name
    }

    /// The line that it starts on, from 1.
    pub fn line(&self) -> usize {
        self.0.line_and_column().0
    }

    /// The character of that line that it starts at, from 1.
    pub fn column(&self) -> usize {
        self.0.line_and_column().1
    }

    /// The line and the column just after it.
    pub fn end(&self) -> (usize, usize) {
        self.0.source.at(Loc::point(self.0.loc.end)).line_and_column()
    }

    /// Its bytes in [`Place::source`].
    pub fn range(&self) -> Range<usize> {
        self.0.loc.range()
    }

    /// What stands there.
    pub fn text(&self) -> &str {
        self.0.text()
    }

    /// The text that it lies in: all of a script, but only one line of a graph file.
    pub fn source(&self) -> &str {
        &self.0.source.text
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file(), self.line(), self.column())
    }
}

impl fmt::Debug for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Edits that make a diagnostic go, to the text of its main place.
#[derive(Clone, Copy, Debug)]
pub struct Fix<'a> {
    pub(super) fix: &'a diagnostic::Fix,
    pub(super) source: &'a str,
}

impl<'a> Fix<'a> {
    /// What an editor would call it.
    pub fn title(self) -> &'a str {
        &self.fix.title
    }

    /// Each range of bytes with its new text. The ranges are all of the text as it is, and do not overlap.
    pub fn edits(self) -> impl Iterator<Item = (Range<usize>, &'a str)> {
        self.fix.edits.iter().map(|(loc, text)| (loc.range(), text.as_str()))
    }

    /// The whole text, once the edits are made.
    pub fn apply(self) -> String {
        let mut edits: Vec<_> = self.edits().collect();
        edits.sort_by_key(|(range, _)| (range.start, range.end));
        let mut text = self.source.to_owned();
        edits.into_iter().rev().for_each(|(range, new)| text.replace_range(range, new));
        text
    }
}
