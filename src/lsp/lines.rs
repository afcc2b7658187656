//! Between byte offsets and the protocol's positions, whose columns count UTF-16 units.

use std::sync::Arc;

use lsp_types::{Position, Range};

use crate::diagnostic::{Loc, Source};

pub struct Lines {
    source: Arc<Source>,
    starts: Vec<usize>,
}

impl Lines {
    pub fn new(source: &Arc<Source>) -> Lines {
        let text = &source.text;
        let ends = text.match_indices(['\n', '\r']).map(|(at, _)| at);
        let starts = ends.filter(|&at| !text[at..].starts_with("\r\n")).map(|at| at + 1);
        Lines { source: source.clone(), starts: [0].into_iter().chain(starts).collect() }
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = self.source.text.floor_char_boundary(offset);
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let before = &self.source.text[self.starts[line]..offset];
        let column = if before.is_ascii() { before.len() } else { before.encode_utf16().count() };
        Position::new((self.source.lines_before + line) as u32, column as u32)
    }

    pub fn range(&self, loc: Loc) -> Range {
        Range::new(self.position(loc.start), self.position(loc.end))
    }

    /// A position past the end of its line, or of the text, stands for that end.
    pub fn offset(&self, position: Position) -> usize {
        let text = &self.source.text;
        let Some(&start) = self.starts.get(position.line as usize) else { return text.len() };
        let mut units = 0;
        let end = text[start..].find(|c: char| {
            units += c.len_utf16();
            matches!(c, '\n' | '\r') || units > position.character as usize
        });
        end.map_or(text.len(), |length| start + length)
    }
}
