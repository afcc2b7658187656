//! The matches that a negation forbids, each waiting for a change to its witness.

use std::collections::BTreeSet;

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
}

impl Witnesses {
    pub fn new(registers: usize, room: usize) -> Witnesses {
        Witnesses {
            sorted: BTreeSet::new(),
            unsorted: Vec::new(),
            items: vec![Bits::default(); registers],
            room,
        }
    }

    /// Takes the pairs that a search has noted.
    #[inline]
    pub fn take(&mut self, blocked: &mut Vec<(Seed, Seed)>) {
        if !blocked.is_empty() {
            self.take_some(blocked);
        }
    }

    fn take_some(&mut self, blocked: &mut Vec<(Seed, Seed)>) {
        blocked.iter().for_each(|(item, _)| _ = self.items[item.reg()].insert(item.id));
        self.unsorted.append(blocked);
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
        self.sorted.extract_if(all, |_| true).for_each(|(_, seed)| wake(seed));
    }
}
