//! The values of one query that were dear to compute, and what has happened since that bears on them.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::tally::Tally;
use crate::engine::expr::Fault;
use crate::graph::{Bits, Label};

/// The values of all that a query reads from around it.
pub type Inputs = SmallVec<[Label; 2]>;

/// The value of a query, by the node that it hangs on. Where it has none, a search finds out why.
pub type Answers = Arc<Vec<Option<Label>>>;

pub struct Entry {
    pub value: Result<Label, Fault>,
    /// How many candidates it takes to compute afresh.
    pub cost: u64,
    /// How much of its group's `touched` it has taken in.
    pub heard: usize,
    /// Built when it is first touched.
    pub tally: Option<Box<Tally>>,
}

/// The values at one anchor.
#[derive(Default)]
pub struct Group {
    pub entries: FxHashMap<Inputs, Entry>,
    /// The items of the query's first register whose shares may have changed.
    pub touched: Vec<u32>,
    /// Of all entries together. More items than that are not worth catching up on.
    pub cost: u64,
}

#[derive(Default)]
pub struct Cache {
    /// By the node that the query is anchored on, or 0.
    groups: FxHashMap<u32, Group>,
    anchors: Bits,
    /// How many entries and shares have been made since it was last emptied.
    pub weight: u64,
    /// For a query that is written twice or has no inputs, its last inputs and value, until the graph changes.
    pub last: Option<(Inputs, Result<Label, Fault>)>,
    /// Whether it or a query inside it has ever had an entry.
    pub is_in_use: bool,
    /// In a sweep, those that were worked out beforehand.
    pub answers: Option<Answers>,
}

impl Cache {
    #[inline]
    pub fn has(&self, anchor: u32) -> bool {
        self.anchors.contains(anchor)
    }

    #[inline]
    pub fn group(&mut self, anchor: u32) -> &mut Group {
        self.anchors.insert(anchor);
        self.groups.entry(anchor).or_default()
    }

    /// Notes that one item's share may have changed, or without an item, anything at the anchor.
    #[inline]
    pub fn touch(&mut self, anchor: u32, item: Option<u32>) {
        if !self.has(anchor) {
            return;
        }
        let group = self.group(anchor);
        match item {
            Some(item) if (group.touched.len() as u64) < group.cost => group.touched.push(item),
            _ => {
                self.groups.remove(&anchor);
                self.anchors.remove(anchor);
            }
        }
    }

    pub fn clear(&mut self) {
        if !self.groups.is_empty() {
            std::mem::take(&mut self.groups)
                .into_keys()
                .for_each(|anchor| _ = self.anchors.remove(anchor));
        }
        self.weight = 0;
    }
}
