//! One version of one script.

use std::ops::Deref;
use std::path::PathBuf;
use std::sync::Arc;

use lsp_types::{Location, TextEdit, Url};

use super::lines::Lines;
use crate::assist::Document;
use crate::diagnostic::{Loc, Source};
use crate::syntax::formatter;

pub struct File {
    pub url: Url,
    /// What is the same for any two names of the file.
    pub identity: PathBuf,
    pub lines: Lines,
    /// Its source is named by its path, which is what `use` starts from.
    document: Document,
}

impl Deref for File {
    type Target = Document;

    fn deref(&self) -> &Document {
        &self.document
    }
}

impl File {
    pub fn new(url: Url, identity: PathBuf, source: Arc<Source>) -> File {
        File { url, identity, lines: Lines::new(&source), document: Document::new(source) }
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
