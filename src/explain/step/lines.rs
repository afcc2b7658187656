//! The lines of an account.

use std::hash::Hash;

use indexmap::IndexMap;

/// The most lines for one kind of deed.
pub const MOST_LINES: usize = 8;

/// The first six are what the rule does to the items that it matched, and the others what then
/// becomes of their edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Deed {
    Deleted,
    Cloned,
    Merged,
    Added,
    Relabelled,
    /// An attribute got another value, or none.
    Set,
    Moved,
    Copied,
    Dropped,
}

impl Deed {
    pub fn verb(self) -> &'static str {
        ["deleted", "cloned", "merged", "added", "relabelled", "set", "moved", "copied", "dropped"]
            [self as usize]
    }
}

pub fn times(count: u64) -> String {
    if count > 1 { format!(" ×{count}") } else { String::new() }
}

pub fn counted<T: Hash + Eq>(items: impl Iterator<Item = T>) -> IndexMap<T, u64> {
    let mut counts = IndexMap::new();
    items.for_each(|item| *counts.entry(item).or_default() += 1);
    counts
}

/// The first few lines for each deed, and how many there are in all.
#[derive(Default)]
pub struct Lines {
    shown: Vec<(Deed, String)>,
    counts: IndexMap<Deed, usize>,
}

impl Lines {
    pub fn add(&mut self, deed: Deed, line: impl FnOnce() -> String) {
        let count = self.counts.entry(deed).or_default();
        *count += 1;
        if *count <= MOST_LINES {
            self.shown.push((deed, line()));
        }
    }

    pub fn sorted(mut self) -> Vec<(Deed, String)> {
        let cut = self.counts.into_iter().filter(|&(_, count)| count > MOST_LINES);
        self.shown.extend(cut.map(|(deed, n)| (deed, format!("… and {} more", n - MOST_LINES))));
        self.shown.sort_by_key(|&(deed, _)| deed);
        self.shown
    }
}
