//! Parsing the rules of a long script on a second thread, from the end, until it meets the first.
//!
//! What looks like the start of a rule may be inside a comment. So a rule is only ever taken by a
//! reader that has come to its very offset, where it would have parsed the same.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use super::tree::Item;

/// A shorter text is parsed before a thread would have started.
const WORTH_A_THREAD: usize = 16 << 10;

#[derive(Default)]
pub struct Ahead {
    /// How far the reader has come.
    reached: AtomicUsize,
    /// The nearest last.
    parsed: Mutex<Vec<Item>>,
}

impl Ahead {
    /// Lets `read` go through a text, while another thread may `parse` at later offsets.
    pub fn beside(
        text: &str,
        parse: impl Fn(usize) -> Option<Item> + Sync,
        read: impl FnOnce(&Ahead),
    ) {
        let ahead = Ahead::default();
        let work_back = || {
            let starts = text.rmatch_indices("\nrule ").map(|(at, _)| at + 1);
            for start in starts.take_while(|&start| start > ahead.reached.load(Relaxed)) {
                let item = parse(start);
                ahead.parsed().extend(item);
            }
        };
        thread::scope(|scope| {
            if text.len() >= WORTH_A_THREAD {
                // Without a second thread, the reader does it all.
                let _ = thread::Builder::new().spawn_scoped(scope, work_back);
            }
            read(&ahead);
            ahead.reached.store(usize::MAX, Relaxed);
        });
    }

    /// The item at an offset, if it is ready. Offsets must be asked for in order.
    pub fn take(&self, at: usize) -> Option<Item> {
        self.reached.store(at, Relaxed);
        let mut parsed = self.parsed();
        while parsed.pop_if(|item| item.loc.start < at).is_some() {}
        parsed.pop_if(|item| item.loc.start == at)
    }

    fn parsed(&self) -> MutexGuard<'_, Vec<Item>> {
        self.parsed.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
