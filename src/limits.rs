//! The fixed limits, each set well above real use, and the guard that lets recursion reach them.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

/// How deep labels, expressions, programs and subgraphs may nest.
pub const MAX_NESTING: usize = 10_000;

/// The largest computed label, in bytes of text plus one for each part.
pub const MAX_LABEL_SIZE: u64 = 1 << 22;

/// The largest `N` in `P^N`.
pub const MAX_REPEAT: u64 = 1_000_000_000_000;

/// The largest `N` in `a+ => c * N`.
pub const MAX_MULTIPLICITY: u64 = 100_000;

/// The most copies that the `clone` blocks of one script may stand for.
pub const MAX_COPIES: u64 = 1_000_000;

/// The most nodes plus edges in the patterns of one rule.
pub const MAX_PATTERN_SIZE: usize = 2_000;

/// The most nodes that the queries and `each`s of one script may hold again from the patterns around them.
pub const MAX_REPEATED_NODES: usize = 1_000_000;

/// The largest file that is read, which also ends a read from an endless device.
pub const MAX_FILE_SIZE: u64 = 8 << 30;

/// The default for the most nodes plus edges in a host graph.
pub const DEFAULT_MAX_SIZE: u64 = 50_000_000;

/// The most nodes plus edges that 32-bit ids can address.
pub const MAX_GRAPH_SIZE: u64 = 4_000_000_000;

/// Whether so many bytes could be had: the question to ask ahead of work that cannot take a refusal.
pub fn has_room(bytes: usize) -> bool {
    // Unless it is hidden, the compiler drops a block that is never used, and takes it as granted.
    bytes < 1 << 20 || std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).is_ok()
}

static IS_MEMORY_SHORT: AtomicBool = AtomicBool::new(false);

/// Whether the command's guard on memory asks the readers of graphs, which have no monitor, to give up.
#[inline]
pub fn is_memory_short() -> bool {
    IS_MEMORY_SHORT.load(Relaxed)
}

pub fn set_memory_short(is_short: bool) {
    IS_MEMORY_SHORT.store(is_short, Relaxed);
}

/// Runs one level of a recursion whose depth the input decides, growing the stack if need be.
#[inline]
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 4 << 20, level)
}

/// Runs work with stack enough to copy and drop the deepest input, which recurse unguarded.
pub fn with_room<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(32 << 20, 64 << 20, work)
}
