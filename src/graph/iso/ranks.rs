//! Sorting and counting a few items, with next to no branches.

/// Up to so many items, comparing every two is faster than sorting.
pub(super) const FEW: usize = 64;

/// So many comparisons are made at once.
const GROUP: usize = 16;

/// Copies at most [`FEW`] items in the order of their keys, and counts the distinct keys.
#[inline(always)]
pub(super) fn sort_few<T: Copy>(items: &[T], sorted: &mut [T], key: impl Fn(&T) -> u16) -> usize {
    // The padding is smaller than no key.
    let mut keys = [i16::MAX; FEW];
    keys.iter_mut().zip(items).for_each(|(to, item)| *to = key(item).cast_signed() ^ i16::MIN);
    let (mut taken, mut distinct) = ([0u8; FEW], 0);
    for (item, rank) in items.iter().zip(ranks(&keys, items.len())) {
        let taken = &mut taken[rank as usize % FEW];
        sorted[rank as usize + *taken as usize] = *item;
        distinct += usize::from(*taken == 0);
        *taken += 1;
    }
    distinct
}

/// How many distinct hashes at most [`FEW`] items have.
#[inline(always)]
pub(super) fn count_few<T>(items: &[T], hash: impl Fn(&T) -> u64) -> usize {
    // Each slot holds the index of an item. So few of them are taken that a second try is rare.
    let (mut slots, mut distinct) = ([u8::MAX; 256], 0);
    for (index, item) in (0..).zip(items) {
        let mut at = hash(item) as u8;
        while items.get(slots[at as usize] as usize).is_some_and(|it| hash(it) != hash(item)) {
            at = at.wrapping_add(1);
        }
        distinct += usize::from(std::mem::replace(&mut slots[at as usize], index) == u8::MAX);
    }
    distinct
}

/// For each of the first `count` keys, how many of those are smaller. They are signed since that is
/// what every processor can compare in groups.
fn ranks(keys: &[i16; FEW], count: usize) -> [u16; FEW] {
    let mut ranks = [0; FEW];
    // The inner loop's length is not constant, or the compiler would unroll it and not vectorise it.
    let padded = count.next_multiple_of(GROUP).min(FEW);
    for others in keys[..padded].as_chunks::<4>().0.iter().take(count.div_ceil(4)) {
        for (rank, key) in ranks[..padded].iter_mut().zip(&keys[..padded]) {
            *rank += others.iter().map(|other| u16::from(other < key)).sum::<u16>();
        }
    }
    ranks
}

#[cfg(test)]
#[test]
fn it_is_a_stable_sort_at_every_length() {
    let mut rng = fastrand::Rng::with_seed(1);
    for length in 0..=FEW {
        let key = |index| ([0, 0x7fff, 0x8000, u16::MAX, rng.u16(..)][rng.usize(..5)], index);
        let mut items: Vec<_> = (0..length).map(key).collect();
        let mut sorted = vec![(0, 0); length];
        let distinct = sort_few(&items, &mut sorted, |item| item.0);
        assert_eq!(count_few(&items, |item| item.0.into()), distinct);
        items.sort_unstable();
        assert_eq!((&sorted, distinct), (&items, items.chunk_by(|a, b| a.0 == b.0).count()));
    }
}
