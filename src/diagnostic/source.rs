//! Texts, and places in them.

use std::ops::Range;
use std::sync::Arc;

/// A text that problems can point into, under the name that reports show.
#[derive(Debug, PartialEq, Eq)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// How many lines of the file come before `text`, when that is only an excerpt.
    pub lines_before: usize,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<Source> {
        Arc::new(Source { name: name.into(), text: text.into(), lines_before: 0 })
    }

    pub fn at(self: &Arc<Self>, loc: Loc) -> Place {
        Place { source: self.clone(), loc }
    }
}

/// A range of bytes in a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Loc {
    pub start: usize,
    pub end: usize,
}

impl Loc {
    pub fn new(start: usize, end: usize) -> Loc {
        Loc { start, end }
    }

    /// The empty range at an offset.
    pub fn point(at: usize) -> Loc {
        Loc::new(at, at)
    }

    /// The smallest range that holds both.
    pub fn to(self, other: Loc) -> Loc {
        Loc::new(self.start.min(other.start), self.end.max(other.end))
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// A range in a particular text.
#[derive(Clone, Debug)]
pub struct Place {
    pub source: Arc<Source>,
    pub loc: Loc,
}

impl Place {
    pub fn text(&self) -> &str {
        &self.source.text[self.loc.range()]
    }

    /// Where it starts, both counted from 1; the column is in characters.
    pub fn line_and_column(&self) -> (usize, usize) {
        let before = &self.source.text[..self.loc.start];
        let line_start = before.rfind(['\n', '\r']).map_or(0, |end| end + 1);
        let column = before[line_start..].chars().count();
        (self.source.lines_before + line_ends(before) + 1, column + 1)
    }
}

/// Counts line ends of all three kinds.
pub(super) fn line_ends(text: &str) -> usize {
    text.bytes().filter(|byte| matches!(byte, b'\n' | b'\r')).count() - text.matches("\r\n").count()
}
