//! How the graph's arrays grow.

use std::collections::TryReserveError;

/// Grows by a quarter rather than doubling, so that a memory cap is met only when nearly full.
#[inline]
pub(super) fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<(), TryReserveError> {
    if items.capacity() - items.len() >= more {
        return Ok(());
    }
    items.try_reserve_exact(more.max(items.len() / 4).max(16))
}
