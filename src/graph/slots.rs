//! Which ids are in use.

use super::Bits;

/// Hands out ids, reusing freed ones first so that a graph of constant size stays in constant memory.
#[derive(Clone, Debug, Default)]
pub(super) struct Slots {
    pub(super) live: Bits,
    pub(super) count: u32,
    bound: u32,
    /// May also hold ids that an undo revived; `take` skips those.
    free: Vec<u32>,
    listed: Bits,
}

impl Slots {
    #[inline]
    pub(super) fn take(&mut self) -> u32 {
        self.count += 1;
        while let Some(id) = self.free.pop() {
            self.listed.remove(id);
            if self.live.insert(id) {
                return id;
            }
        }
        self.live.insert(self.bound);
        self.bound += 1;
        self.bound - 1
    }

    #[inline]
    pub(super) fn release(&mut self, id: u32) {
        debug_assert!(self.live.contains(id));
        self.live.remove(id);
        self.count -= 1;
        if self.listed.insert(id) {
            self.free.push(id);
        }
    }

    /// Makes a freed id live again.
    pub(super) fn revive(&mut self, id: u32) {
        self.count += u32::from(self.live.insert(id));
    }
}
