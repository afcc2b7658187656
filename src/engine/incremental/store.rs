//! Matches in the order of their keys. Those that have stopped being matches go when they are next met.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound::{Excluded, Unbounded};

use super::bag::{Bag, Tuple};
use crate::engine::search::SortKeys;

/// What to do with an entry.
#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Drop,
    Pass,
    /// Keep it, and look no further.
    Stop,
}

pub enum Store {
    Sorted(BTreeSet<(SortKeys, Tuple)>),
    /// For a random run: the ties, to draw from.
    Bags(BTreeMap<SortKeys, Bag>),
    /// The same without keys, where all are ties.
    Bag(Bag),
}

impl Store {
    pub fn new(is_random: bool, has_keys: bool) -> Store {
        match (is_random, has_keys) {
            (false, _) => Store::Sorted(BTreeSet::new()),
            (true, true) => Store::Bags(BTreeMap::new()),
            (true, false) => Store::Bag(Bag::default()),
        }
    }

    #[inline]
    pub fn insert(&mut self, keys: SortKeys, tuple: Tuple, weight: f64) {
        match self {
            Store::Sorted(entries) => drop(entries.insert((keys, tuple))),
            Store::Bags(bags) => bags.entry(keys).or_default().insert(tuple, weight),
            Store::Bag(bag) => bag.insert(tuple, weight),
        }
    }

    /// The best ties of a random run.
    pub fn bag(&mut self, keys: &SortKeys) -> Option<&mut Bag> {
        match self {
            Store::Sorted(_) => None,
            Store::Bags(bags) => bags.get_mut(keys).filter(|bag| !bag.members.is_empty()),
            Store::Bag(bag) => Some(bag).filter(|bag| !bag.members.is_empty()),
        }
    }

    /// Goes through the entries, the best first, and says whether it was stopped.
    pub fn review(&mut self, mut judge: impl FnMut(&SortKeys, &Tuple) -> Verdict) -> bool {
        match self {
            Store::Sorted(entries) => review_sorted(entries, judge),
            Store::Bag(bag) => review_bag(bag, &SortKeys::default(), judge),
            Store::Bags(bags) => {
                let mut passed: Option<SortKeys> = None;
                while let Some((keys, bag)) =
                    bags.range_mut((passed.as_ref().map_or(Unbounded, Excluded), Unbounded)).next()
                {
                    if review_bag(bag, keys, &mut judge) {
                        return true;
                    }
                    let (keys, is_empty) = (keys.clone(), bag.members.is_empty());
                    is_empty.then(|| bags.remove(&keys));
                    passed = Some(keys);
                }
                false
            }
        }
    }
}

fn review_bag(
    bag: &mut Bag,
    keys: &SortKeys,
    mut judge: impl FnMut(&SortKeys, &Tuple) -> Verdict,
) -> bool {
    for index in (0..bag.members.len()).rev() {
        match judge(keys, &bag.members[index]) {
            Verdict::Drop => bag.remove(index),
            Verdict::Pass => {}
            Verdict::Stop => return true,
        }
    }
    false
}

fn review_sorted(
    entries: &mut BTreeSet<(SortKeys, Tuple)>,
    mut judge: impl FnMut(&SortKeys, &Tuple) -> Verdict,
) -> bool {
    // Mostly a few go from the very front, which takes no search of the tree.
    let mut verdict = Verdict::Drop;
    while let Some((keys, tuple)) = entries.first() {
        verdict = judge(keys, tuple);
        if verdict != Verdict::Drop {
            break;
        }
        entries.pop_first();
    }
    let mut dropped = Vec::new();
    for entry in entries.iter().skip(1) {
        if verdict == Verdict::Stop {
            break;
        }
        verdict = judge(&entry.0, &entry.1);
        dropped.extend((verdict == Verdict::Drop).then(|| entry.clone()));
    }
    dropped.iter().for_each(|entry| _ = entries.remove(entry));
    verdict == Verdict::Stop
}
