//! Sorting a few items without a branch.

/// Up to so many items, comparing every two is faster than sorting.
pub(super) const FEW: usize = 64;

/// So many comparisons are made at once.
const GROUP: usize = 32;

/// Copies at most [`FEW`] items in the order of their keys, and counts the distinct keys.
#[inline(always)]
pub(super) fn sort_few<T: Copy>(items: &[T], sorted: &mut [T], key: impl Fn(&T) -> u16) -> usize {
    let mut keys = [0; FEW];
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

/// For each of the first `count` keys, how many of those are smaller. They are signed since that is
/// what every processor can compare in groups.
fn ranks(keys: &[i16; FEW], count: usize) -> [u16; FEW] {
    let mut ranks = [0; FEW];
    let groups = keys.as_chunks::<GROUP>().0.iter().zip(ranks.as_chunks_mut::<GROUP>().0);
    for (group, ranks) in groups.take(count.div_ceil(GROUP)) {
        for other in &keys[..count] {
            ranks.iter_mut().zip(group).for_each(|(rank, key)| *rank += u16::from(other < key));
        }
    }
    ranks
}
