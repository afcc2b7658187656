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
    /// Comes before `free`. A step that removes one item and adds one goes no further.
    last_freed: Option<u32>,
}

impl Slots {
    #[inline]
    pub(super) fn take(&mut self) -> u32 {
        self.count += 1;
        if let Some(id) = self.last_freed.take().filter(|&id| self.live.insert(id)) {
            return id;
        }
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
        if let Some(earlier) =
            self.last_freed.replace(id).filter(|&earlier| self.listed.insert(earlier))
        {
            self.free.push(earlier);
        }
    }

    /// Makes a freed id live again.
    pub(super) fn revive(&mut self, id: u32) {
        self.count += u32::from(self.live.insert(id));
    }
}
