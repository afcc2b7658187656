//! A sorted set of which only the front is kept in order.
//!
//! One tree of a million entries waits for memory at every level. Here most entries are just added to a
//! pile, which is halved as in quicksort when the front comes to it.

use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Unbounded};

/// What to do with an entry.
#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Drop,
    Pass,
    /// Keep it, and look no further.
    Stop,
}

pub struct Queue<T> {
    front: BTreeSet<T>,
    /// The nearest last, each with its least entry as of its making. They may hold repeats.
    piles: Vec<(T, Vec<T>)>,
    /// How many entries are sorted at a time.
    batch: usize,
    /// How large the front may grow before its end becomes a pile.
    room: usize,
}

impl<T: Ord + Clone> Queue<T> {
    pub fn new(batch: usize) -> Self {
        Queue { front: BTreeSet::new(), piles: Vec::new(), batch, room: 2 * batch }
    }

    #[inline]
    pub fn insert(&mut self, entry: T) {
        let at = self.piles.partition_point(|(least, _)| entry < *least);
        if let Some((_, pile)) = self.piles.get_mut(at) {
            pile.push(entry);
        } else if self.front.insert(entry) && self.front.len() > self.room {
            let least = self.front.iter().nth(self.batch).expect("it has twice as many").clone();
            let pile = self.front.split_off(&least).into_iter().collect();
            self.piles.push((least, pile));
            self.room = 2 * self.batch;
        }
    }

    /// Goes through the entries in order, each once, and says whether it was stopped.
    pub fn review(&mut self, mut judge: impl FnMut(&T) -> Verdict) -> bool {
        // Mostly a few go from the very front, which takes no search of the tree.
        let mut passed = loop {
            let Some(first) = self.front.first() else {
                if self.advance() { continue } else { return false }
            };
            match judge(first) {
                Verdict::Drop => drop(self.front.pop_first()),
                Verdict::Pass => break first.clone(),
                Verdict::Stop => return true,
            }
        };
        loop {
            let (mut dropped, mut verdict) = (Vec::new(), Verdict::Pass);
            for entry in self.front.range((Excluded(&passed), Unbounded)) {
                verdict = judge(entry);
                match verdict {
                    Verdict::Drop => dropped.push(entry.clone()),
                    Verdict::Pass => {}
                    Verdict::Stop => break,
                }
            }
            dropped.iter().for_each(|entry| _ = self.front.remove(entry));
            passed = self.front.last().expect("one was passed").clone();
            if verdict == Verdict::Stop || !self.advance() {
                return verdict == Verdict::Stop;
            }
        }
    }

    /// Moves the next few entries to the front, if there are any.
    fn advance(&mut self) -> bool {
        let Some((_, mut pile)) = self.piles.pop() else { return false };
        while pile.len() > 2 * self.batch {
            let middle = pile.len() / 2;
            let least = pile.select_nth_unstable_by(middle, |a, b| b.cmp(a)).1.clone();
            let nearer = pile.split_off(middle + 1);
            self.piles.push((least, std::mem::replace(&mut pile, nearer)));
        }
        match self.front.is_empty() {
            true => self.front = pile.into_iter().collect(),
            false => self.front.extend(pile),
        }
        self.room = 2 * self.front.len().max(self.batch);
        true
    }
}

#[cfg(test)]
#[test]
fn it_behaves_as_a_sorted_set() {
    let mut rng = fastrand::Rng::with_seed(1);
    for batch in [1, 2, 7] {
        let (mut queue, mut model) = (Queue::new(batch), BTreeSet::new());
        for _ in 0..400 {
            for entry in (0..rng.usize(..40)).map(|_| rng.u32(..300)).collect::<Vec<_>>() {
                queue.insert(entry);
                model.insert(entry);
            }
            // An entry that is dropped may come again from a repeat, and is then as dead as before.
            let (dead, last) = (rng.u32(..4), rng.u32(..400));
            let is_alive = |entry: u32| entry % 4 != dead;
            model.retain(|&entry| entry > last || is_alive(entry));
            let mut met = Vec::new();
            let is_stopped = queue.review(|&entry| match entry {
                _ if entry > last => Verdict::Stop,
                _ if !is_alive(entry) => Verdict::Drop,
                _ => {
                    met.push(entry);
                    Verdict::Pass
                }
            });
            assert_eq!(met, model.range(..=last).copied().collect::<Vec<_>>());
            assert_eq!(is_stopped, model.last().is_some_and(|&entry| entry > last));
        }
    }
}
