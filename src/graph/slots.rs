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
    #[inline(always)]
    pub(super) fn take(&mut self) -> u32 {
        self.count += 1;
        if self.count <= self.bound {
            return self.reuse();
        }
        self.live.insert(self.bound);
        self.bound += 1;
        self.bound - 1
    }

    fn reuse(&mut self) -> u32 {
        if let Some(id) = self.last_freed.take().filter(|&id| self.live.insert(id)) {
            return id;
        }
        loop {
            let id = self.free.pop().expect("every id that is not live is listed");
            self.listed.remove(id);
            if self.live.insert(id) {
                return id;
            }
        }
    }

    #[inline(always)]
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
