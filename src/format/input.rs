//! The text of a graph file, and problems that point into it.

use std::ops::Range;
use std::sync::Arc;

use crate::diagnostic::{Code, Loc, Place, Problem, Source};
use crate::limits::MAX_NESTING;

/// A decoded file. Readers keep slices of the text, and a slice is all that a problem needs.
#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    pub name: &'a str,
    pub text: &'a str,
}

impl<'a> Input<'a> {
    /// The empty slice at an offset, or just before it if that is inside a character.
    pub fn point(self, offset: usize) -> &'a str {
        let offset = self.text.floor_char_boundary(offset);
        &self.text[offset..offset]
    }

    /// The lines that have something on them, without the blanks around that.
    pub fn lines(self) -> impl Iterator<Item = &'a str> + Clone {
        let mut rest = self.text;
        std::iter::from_fn(move || next_line(&mut rest))
    }

    /// Where a slice of the text lies in it.
    pub fn range(self, part: &str) -> Range<usize> {
        let start = (part.as_ptr() as usize).wrapping_sub(self.text.as_ptr() as usize);
        debug_assert!(start <= self.text.len(), "not a slice of the file");
        let start = start.min(self.text.len());
        start..(start + part.len()).min(self.text.len())
    }

    /// The place of a slice. Only its first line is copied, since the file can be huge.
    pub fn place(self, part: &str) -> Place {
        let Range { mut start, end } = self.range(part);
        if start == self.text.len() {
            start = self.text.trim_end().len();
        }
        let line_start = self.text[..start].rfind(['\n', '\r']).map_or(0, |end| end + 1);
        let line_end = self.text[start..].find(['\n', '\r']).map_or(self.text.len(), |n| start + n);
        let before = &self.text[..line_start];
        let lines_before = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let text = self.text[line_start..line_end].to_owned();
        let source = Arc::new(Source { name: self.name.into(), text, lines_before });
        source.at(Loc::new(start - line_start, end.min(line_end) - line_start))
    }

    pub fn error(self, part: &str, message: impl Into<String>, label: &str) -> Problem {
        Problem::error(Code::Format, message).at(self.place(part), label)
    }

    /// The error for a token, which is empty at the end of the file, where another should be.
    pub fn expected(self, wanted: &str, found: &str) -> Problem {
        let described = match found {
            "" => "the end of the file".to_owned(),
            found => format!("`{}`", shortened(found)),
        };
        self.error(found, format!("expected {wanted}, found {described}"), "here")
    }

    pub fn too_deep(self, part: &str, what: &str) -> Problem {
        Problem::error(Code::Limit, format!("{what} nest more than {MAX_NESTING} deep"))
            .at(self.place(part), "past the limit here")
    }
}

/// Takes the next line that has something on it, and trims it.
#[inline]
pub(super) fn next_line<'a>(rest: &mut &'a str) -> Option<&'a str> {
    *rest = rest.trim_start_matches(is_padding);
    let line;
    (line, *rest) =
        rest.split_at(rest.bytes().position(|it| it == b'\n' || it == b'\r').unwrap_or(rest.len()));
    Some(line.trim_end_matches(is_padding)).filter(|line| !line.is_empty())
}

/// What is trimmed from a line or a cell. Joined files have byte-order marks inside.
pub(super) fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')
}

/// As much of a user's text as fits in a message.
pub(super) fn shortened(text: &str) -> String {
    let kept: String = text.chars().take_while(|c| !matches!(c, '\n' | '\r')).take(40).collect();
    if kept.len() < text.len() { kept + "…" } else { kept }
}

/// `` `a`, `b`, `c` ``, cut short if there are very many.
pub(super) fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut names = names.into_iter();
    let mut shown: Vec<_> =
        names.by_ref().take(30).map(|name| format!("`{}`", shortened(name))).collect();
    shown.extend(names.next().map(|_| "…".to_owned()));
    shown.join(", ")
}
