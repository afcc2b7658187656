//! At most one fact for each target.

use std::collections::TryReserveError;

use super::edits::Target;

/// Where a part's words start in the ledger.
pub type PartId = usize;

pub struct Fact<T> {
    pub target: Target,
    /// The first part that stated it.
    pub part: PartId,
    pub value: T,
}

/// Emptying it costs what it holds, so a small step in a large graph stays small.
pub struct Track<T> {
    pub facts: Vec<Fact<T>>,
    /// For host targets and for made ones, by id: one more than the index of its fact, or 0.
    slots: [Vec<u32>; 2],
}

impl<T> Default for Track<T> {
    fn default() -> Self {
        Track { facts: Vec::new(), slots: Default::default() }
    }
}

#[inline(always)]
fn place(target: Target) -> (usize, usize) {
    match target {
        Target::Host(id) => (0, id as usize),
        Target::Made(id) => (1, id as usize),
    }
}

impl<T> Track<T> {
    #[inline(always)]
    pub fn index(&self, target: Target) -> Option<usize> {
        let (kind, id) = place(target);
        (*self.slots[kind].get(id)? as usize).checked_sub(1)
    }

    #[inline(always)]
    pub fn get(&self, target: Target) -> Option<&Fact<T>> {
        self.index(target).map(|index| &self.facts[index])
    }

    #[inline]
    pub fn get_mut(&mut self, target: Target) -> Option<&mut Fact<T>> {
        self.index(target).map(|index| &mut self.facts[index])
    }

    #[inline]
    pub fn has(&self, target: Target) -> bool {
        self.index(target).is_some()
    }

    /// Adds the fact for a target that has none.
    #[inline(always)]
    pub fn push(&mut self, target: Target, part: PartId, value: T) -> Result<(), TryReserveError> {
        let (kind, id) = place(target);
        let slots = &mut self.slots[kind];
        if id >= slots.len() {
            slots.try_reserve(id + 64 - slots.len())?;
            slots.resize(id + 64, 0);
        }
        self.facts.try_reserve(1)?;
        self.facts.push(Fact { target, part, value });
        slots[id] = self.facts.len() as u32;
        Ok(())
    }

    /// Empties it, one fact after another.
    #[inline]
    pub fn drain(&mut self, mut take: impl FnMut(Fact<T>)) {
        if !self.facts.is_empty() {
            for fact in self.facts.drain(..) {
                let (kind, id) = place(fact.target);
                self.slots[kind][id] = 0;
                take(fact);
            }
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.drain(drop);
    }
}
