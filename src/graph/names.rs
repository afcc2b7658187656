//! The names of a graph's nodes, by id.

use std::collections::TryReserveError;

use super::growth::reserve;
use super::name::Name;

const FRESH: u32 = 1 << 31;

/// Large graphs are mostly numbered, and then a name takes a quarter of the room.
#[derive(Clone, Debug)]
pub(super) enum Names {
    /// All are of the forms `17` and `n17`, with numbers below [`FRESH`], which marks the second.
    Packed(Vec<u32>),
    Any(Vec<Name>),
}

impl Default for Names {
    fn default() -> Self {
        Names::Packed(Vec::new())
    }
}

impl Names {
    #[inline]
    pub(super) fn get(&self, index: usize) -> Name {
        match self {
            Names::Packed(words) => unpack(words[index]),
            Names::Any(names) => names[index].clone(),
        }
    }

    #[inline]
    pub(super) fn is(&self, index: usize, name: &Name) -> bool {
        match self {
            Names::Packed(words) => pack(name) == Some(words[index]),
            Names::Any(names) => names[index] == *name,
        }
    }

    /// The index may be one past the last.
    #[inline(always)]
    pub(super) fn set(&mut self, index: usize, name: Name) {
        match self {
            Names::Packed(words) if let Some(word) = pack(&name) => put(words, index, word),
            _ => self.set_unpacked(index, name),
        }
    }

    fn set_unpacked(&mut self, index: usize, name: Name) {
        match self {
            Names::Any(names) => put(names, index, name),
            Names::Packed(words) => {
                let mut names = Vec::with_capacity(words.capacity());
                names.extend(words.iter().copied().map(unpack));
                put(&mut names, index, name);
                *self = Names::Any(names);
            }
        }
    }

    pub(super) fn reserve(&mut self, more: usize) -> Result<(), TryReserveError> {
        match self {
            Names::Packed(words) => reserve(words, more),
            Names::Any(names) => reserve(names, more),
        }
    }
}

#[inline(always)]
fn put<T>(list: &mut Vec<T>, index: usize, value: T) {
    match list.get_mut(index) {
        Some(slot) => *slot = value,
        None => list.push(value),
    }
}

#[inline]
fn pack(name: &Name) -> Option<u32> {
    let (number, mark) = match *name {
        Name::Number(number) => (number, 0),
        Name::Fresh(number) => (number, FRESH),
        Name::Text(_) => return None,
    };
    (number < FRESH.into()).then_some(number as u32 | mark)
}

#[inline]
fn unpack(word: u32) -> Name {
    let number = (word & !FRESH).into();
    if word & FRESH == 0 { Name::Number(number) } else { Name::Fresh(number) }
}

#[cfg(test)]
#[test]
fn names_survive_the_first_that_cannot_be_packed() {
    for odd in ["2147483648", "n2147483648", "a"] {
        let all = ["0", "n0", "2147483647", "n2147483647", odd, "7"].map(Name::new);
        let mut names = Names::default();
        for (index, name) in all.iter().enumerate() {
            names.set(index, name.clone());
            assert!((0..=index).all(|at| names.get(at) == all[at] && names.is(at, &all[at])));
            assert!(!names.is(0, &all[1]));
        }
    }
}
