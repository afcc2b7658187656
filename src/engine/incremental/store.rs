//! Matches in the order of their keys. Those that have stopped being matches go when they are next met.

use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Unbounded};

use super::bag::{Bag, Tuple};
use super::queue::{Queue, Verdict};
use crate::engine::search::SortKeys;
use crate::engine::settings::Tuning;

pub enum Store {
    Sorted(Queue<(SortKeys, Tuple)>),
    /// For a random run: the ties, to draw from.
    Bags(BTreeMap<SortKeys, Bag>),
    /// The same without keys, where all are ties.
    Bag(Bag),
}

impl Store {
    pub fn new(is_random: bool, has_keys: bool, tuning: Tuning) -> Store {
        match (is_random, has_keys) {
            (false, _) => Store::Sorted(Queue::new(tuning.batch / 4)),
            (true, true) => Store::Bags(BTreeMap::new()),
            (true, false) => Store::Bag(Bag::default()),
        }
    }

    #[inline]
    pub fn insert(&mut self, keys: SortKeys, tuple: Tuple, weight: f64) {
        match self {
            Store::Sorted(entries) => entries.insert((keys, tuple)),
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
            Store::Sorted(entries) => entries.review(|(keys, tuple)| judge(keys, tuple)),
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
