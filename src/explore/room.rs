//! Growing without running out of memory.

use super::options::Limit;

/// What a search leaves free, for its threads and for writing the answer.
const HEADROOM: usize = 32 << 20;

/// Makes room for more items. It grows by a quarter, so that a cap is met only when nearly full.
#[inline]
pub(super) fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<(), Limit> {
    if items.capacity() - items.len() >= more { Ok(()) } else { grow(items, more) }
}

#[cold]
fn grow<T>(items: &mut Vec<T>, more: usize) -> Result<(), Limit> {
    if size_of_val(&items[..]) + more * size_of::<T>() < HEADROOM / 64 {
        return items.try_reserve(more).map_err(|_| Limit::Memory);
    }
    keeping_headroom(|| items.try_reserve_exact(more.max(items.len() / 4)).is_ok())
}

/// Makes an allocation, which says whether it succeeded, while the headroom is held.
fn keeping_headroom(allocate: impl FnOnce() -> bool) -> Result<(), Limit> {
    let mut headroom = Vec::<u8>::new();
    let has_room = headroom.try_reserve_exact(HEADROOM).is_ok() && allocate();
    std::hint::black_box(&headroom);
    if has_room { Ok(()) } else { Err(Limit::Memory) }
}

#[inline]
pub(super) fn push<T>(items: &mut Vec<T>, item: T) -> Result<(), Limit> {
    reserve(items, 1)?;
    items.push(item);
    Ok(())
}

/// A list of so many copies.
pub(super) fn filled<T: Clone>(item: T, count: usize) -> Result<Vec<T>, Limit> {
    let mut items = Vec::new();
    reserve(&mut items, count)?;
    items.resize(count, item);
    Ok(items)
}
