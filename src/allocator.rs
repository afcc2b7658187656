//! The system's allocator, with a word to the guard on memory about large blocks and refusals.
//!
//! Rust aborts when an allocation is refused, and one vector that doubles gets from half a cap to
//! past it at once. Only the allocator sees that coming. A small block costs it two comparisons.
//! This is all of psq's `unsafe` code, and the library has no part in it.

use std::alloc::{GlobalAlloc, Layout, System};

use psq::memory_hooks::{self as hooks, LARGE};

struct Reporting;

#[global_allocator]
static ALLOCATOR: Reporting = Reporting;

// SAFETY: every call goes to `System` as it came, and its answer comes back as it is. The hooks do not
// unwind, and never touch a block.
unsafe impl GlobalAlloc for Reporting {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        reported(None, layout.size(), || unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        reported(None, layout.size(), || unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // A refusal leaves the old block as it was, so it may be asked again.
        let old = Some((block.addr(), layout.size()));
        reported(old, size, || unsafe { System.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if layout.size() >= LARGE {
            hooks::freed((block.addr(), layout.size()));
        }
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline(always)]
fn reported(old: Option<(usize, usize)>, size: usize, ask: impl Fn() -> *mut u8) -> *mut u8 {
    let mut block = ask();
    if block.is_null() && hooks::refused(size) {
        block = ask();
    }
    if size >= LARGE && !block.is_null() {
        ask_for_huge_pages(block, size);
        hooks::allocated(old, (block.addr(), size));
    }
    block
}

/// Small pages cost a run on a large graph a tenth to a third of its time, in faults and in lookups.
#[cold]
fn ask_for_huge_pages(block: *mut u8, size: usize) {
    const WORTH_IT: usize = 4 << 20;
    if size >= WORTH_IT {
        // SAFETY: this reads a setting, and the advice changes no byte. It covers just the pages that the
        // block is on; if it left one out, the mapping would be split, and could no longer grow in place.
        unsafe {
            let before = block.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
            libc::madvise(block.wrapping_sub(before).cast(), before + size, libc::MADV_HUGEPAGE);
        }
    }
}

/// Call before any thread is started.
pub fn prepare() {
    extern "C" fn on_abort(_: libc::c_int) {
        hooks::aborting();
    }
    // SAFETY: the handler acts only on the abort that follows a refused allocation, which is raised
    // between calls of the allocator. Otherwise it returns, and the process aborts as it would have.
    unsafe { libc::signal(libc::SIGABRT, on_abort as *const () as libc::sighandler_t) };

    #[cfg(target_env = "gnu")]
    if let Some(cap) = hooks::address_space() {
        // glibc sets 64 MB of address space aside for each thread, used or not.
        let arenas = (cap >> 29).clamp(1, 64) as libc::c_int;
        // SAFETY: these only tune `malloc`.
        unsafe {
            libc::mallopt(libc::M_ARENA_MAX, arenas);
            if cap < 4 << 30 {
                // Large blocks then give their address space back when they are freed.
                libc::mallopt(libc::M_MMAP_THRESHOLD, LARGE as libc::c_int);
                libc::mallopt(libc::M_TRIM_THRESHOLD, 4 * LARGE as libc::c_int);
            }
        }
    }
}
