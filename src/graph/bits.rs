//! A growing set of small integers.

/// One bit for each id; ids never inserted take no room.
#[derive(Clone, Debug, Default)]
pub struct Bits(Vec<u64>);

impl Bits {
    #[inline(always)]
    pub fn contains(&self, id: u32) -> bool {
        self.0.get(id as usize / 64).is_some_and(|word| word >> (id % 64) & 1 == 1)
    }

    /// Adds the id, and says whether it was new.
    #[inline(always)]
    pub fn insert(&mut self, id: u32) -> bool {
        let index = id as usize / 64;
        let word = if index < self.0.len() { &mut self.0[index] } else { self.grow(index) };
        let before = *word;
        *word |= 1 << (id % 64);
        *word != before
    }

    #[cold]
    fn grow(&mut self, index: usize) -> &mut u64 {
        self.0.resize(index + 1, 0);
        &mut self.0[index]
    }

    /// Takes the id out, and says whether it was there.
    #[inline(always)]
    pub fn remove(&mut self, id: u32) -> bool {
        let Some(word) = self.0.get_mut(id as usize / 64) else {
            return false;
        };
        let before = *word;
        *word &= !(1 << (id % 64));
        *word != before
    }

    /// Puts the id in or out, and says whether that changed anything.
    #[inline(always)]
    pub fn set(&mut self, id: u32, present: bool) -> bool {
        if present { self.insert(id) } else { self.remove(id) }
    }

    /// The least member that is at least `from`.
    #[inline(always)]
    pub fn next_from(&self, from: u32) -> Option<u32> {
        let mut index = from as usize / 64;
        let mut word = self.0.get(index)? & (u64::MAX << (from % 64));
        while word == 0 {
            index += 1;
            word = *self.0.get(index)?;
        }
        Some(index as u32 * 64 + word.trailing_zeros())
    }

    pub fn iter(&self) -> impl Iterator<Item = u32> + Clone + '_ {
        self.iter_from(0)
    }

    pub fn iter_from(&self, mut from: u32) -> impl Iterator<Item = u32> + Clone + '_ {
        std::iter::from_fn(
            #[inline(always)]
            move || {
                let id = self.next_from(from)?;
                from = id + 1;
                Some(id)
            },
        )
    }
}
