//! How the graph's arrays grow.

use std::collections::TryReserveError;

/// Grows by a quarter rather than doubling, so that a memory cap is met only when nearly full.
///
/// WebAssembly has to copy an array to grow it, and pays only for the pages that it touches. So there all
/// but the largest grow eightfold.
#[inline]
pub(super) fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<(), TryReserveError> {
    if items.capacity() - items.len() >= more {
        return Ok(());
    }
    let leaps = cfg!(target_family = "wasm") && items.len() < 1 << 20;
    let share = if leaps { 7 * items.len() } else { items.len() / 4 };
    items.try_reserve_exact(more.max(share).max(16))
}
