//! One version of one script.

use std::cell::OnceCell;
use std::path::PathBuf;
use std::sync::Arc;

use lsp_types::{Location, TextEdit, Url};

use super::lines::Lines;
use super::mentions::{self, Mention};
use crate::diagnostic::{Loc, Source};
use crate::limits::DEFAULT_MAX_SIZE;
use crate::syntax::tree::Item;
use crate::syntax::{Graphs, formatter, parse};

/// In a longer text the nodes of host graphs are not indexed, as a tree of them takes too long.
const MAX_INDEXED_BYTES: usize = 256 << 10;

pub struct File {
    pub url: Url,
    /// What is the same for any two names of the file.
    pub identity: PathBuf,
    /// Named by its path, which is what `use` starts from.
    pub source: Arc<Source>,
    pub lines: Lines,
    items: OnceCell<Vec<Item>>,
    mentions: OnceCell<Vec<Mention>>,
}

impl File {
    pub fn new(url: Url, identity: PathBuf, source: Arc<Source>) -> File {
        let lines = Lines::new(&source);
        File { url, identity, source, lines, items: OnceCell::new(), mentions: OnceCell::new() }
    }

    pub fn text(&self) -> &str {
        &self.source.text
    }

    pub fn items(&self) -> &[Item] {
        let graphs = match self.text().len() {
            ..=MAX_INDEXED_BYTES => Graphs::AsWritten,
            _ => Graphs::Built { max_size: DEFAULT_MAX_SIZE },
        };
        self.items.get_or_init(|| parse(&self.source, graphs).0)
    }

    /// The last item that starts at or before an offset.
    pub fn item_from(&self, offset: usize) -> Option<&Item> {
        self.items().iter().rfind(|item| item.loc.start <= offset)
    }

    pub fn mentions(&self) -> &[Mention] {
        self.mentions.get_or_init(|| mentions::of(self.items()))
    }

    /// The name under the cursor, or else the one that ends there.
    pub fn mention_at(&self, offset: usize) -> Option<&Mention> {
        // The `?` of a variable is not part of its name.
        let offset = offset + usize::from(self.text()[offset..].starts_with('?'));
        self.mentions().iter().find(|mention| touches(mention.loc, offset))
    }

    pub fn location(&self, loc: Loc) -> Location {
        Location::new(self.url.clone(), self.lines.range(loc))
    }

    pub fn edit(&self, loc: Loc, text: impl Into<String>) -> TextEdit {
        TextEdit::new(self.lines.range(loc), text.into())
    }

    /// The edit that formats the file, if it parses. Lines at either end that stay are left out of it.
    pub fn formatting(&self) -> Option<Vec<TextEdit>> {
        let (old, new) = (self.text(), formatter::format(&self.source).ok()?);
        if old == new {
            return Some(Vec::new());
        }
        let lines = |text| str::split_inclusive(text, '\n');
        let length = |(old, new): (&str, &str)| (old == new).then_some(old.len());
        let start: usize = lines(old).zip(lines(&new)).map_while(length).sum();
        let from_end = lines(&old[start..]).rev().zip(lines(&new[start..]).rev());
        let end: usize = from_end.map_while(length).sum();
        Some(vec![self.edit(Loc::new(start, old.len() - end), &new[start..new.len() - end])])
    }
}

/// Whether a cursor at this offset is on the location or at its end.
pub fn touches(loc: Loc, offset: usize) -> bool {
    (loc.start..=loc.end).contains(&offset)
}
