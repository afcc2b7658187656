//! The matches that a negation forbids, each waiting for a change to its witness.

use std::collections::BTreeSet;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::engine::search::Seed;
use crate::graph::Bits;

/// Pairs of an item of a witness, and a seed of the match that it forbids.
pub struct Witnesses {
    sorted: BTreeSet<(Seed, Seed)>,
    /// Pairs are sorted only when they must be, and in many runs no witness ever changes.
    unsorted: Vec<(Seed, Seed)>,
    /// For each register, the items that are first in some pair.
    items: Vec<Bits>,
    /// How many unsorted pairs there may be before their repeats are dropped.
    room: usize,
    /// Some of the pairs, each in the place that its hash gives it. A search that is taken up again meets
    /// the same witnesses, and this keeps most of those repeats out.
    recent: Vec<Option<(Seed, Seed)>>,
}

const RECENT: usize = 256;

fn place(pair: &(Seed, Seed)) -> usize {
    FxBuildHasher.hash_one(pair) as usize % RECENT
}

impl Witnesses {
    pub fn new(registers: usize, room: usize) -> Witnesses {
        Witnesses {
            sorted: BTreeSet::new(),
            unsorted: Vec::new(),
            items: vec![Bits::default(); registers],
            room,
            recent: Vec::new(),
        }
    }

    /// Takes the pairs that a search has noted.
    #[inline(always)]
    pub fn take(&mut self, blocked: &mut Vec<(Seed, Seed)>) {
        if !blocked.is_empty() {
            self.take_some(blocked);
        }
    }

    fn take_some(&mut self, blocked: &mut Vec<(Seed, Seed)>) {
        self.recent.resize(RECENT, None);
        for pair in blocked.drain(..) {
            if self.recent[place(&pair)].replace(pair) != Some(pair) {
                self.items[pair.0.reg()].insert(pair.0.id);
                self.unsorted.push(pair);
            }
        }
        if self.unsorted.len() > self.room {
            self.unsorted.sort_unstable();
            self.unsorted.dedup();
            self.room = self.room.max(4 * self.unsorted.len());
        }
    }

    /// Gives back the seeds of the matches that an item helped to forbid.
    #[inline(always)]
    pub fn disturb(&mut self, item: Seed, wake: impl FnMut(Seed)) {
        if self.items[item.reg()].remove(item.id) {
            self.release(item, wake);
        }
    }

    #[inline(never)]
    fn release(&mut self, item: Seed, mut wake: impl FnMut(Seed)) {
        self.sorted.extend(self.unsorted.drain(..));
        let all = (item, Seed::new(0, 0))..=(item, Seed { reg: u32::MAX, id: u32::MAX });
        for pair in self.sorted.extract_if(all, |_| true) {
            self.recent[place(&pair)] = None;
            wake(pair.1);
        }
    }
}
