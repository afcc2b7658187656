//! One version of a script's text, parsed when that is first needed.

use std::cell::OnceCell;
use std::sync::Arc;

use super::mentions::{self, Mention};
use crate::diagnostic::{Loc, Source};
use crate::limits::DEFAULT_MAX_SIZE;
use crate::syntax::tree::Item;
use crate::syntax::{Graphs, parse};

/// In a longer text the nodes of host graphs are not indexed, as a tree of them takes too long.
const MAX_INDEXED_BYTES: usize = 256 << 10;

pub struct Document {
    pub source: Arc<Source>,
    items: OnceCell<Vec<Item>>,
    mentions: OnceCell<Vec<Mention>>,
}

impl Document {
    pub fn new(source: Arc<Source>) -> Document {
        Document { source, items: OnceCell::new(), mentions: OnceCell::new() }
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
}

/// Whether a cursor at this offset is on the location or at its end.
pub fn touches(loc: Loc, offset: usize) -> bool {
    (loc.start..=loc.end).contains(&offset)
}
