//! The names of host nodes.

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::Symbol;

/// A node's name. Each text has exactly one form, so names are equal when their texts are.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Name {
    /// `17`: big graphs are mostly numbered, and numbers need no hashing.
    Number(u64),
    /// `n17`: the shape of the names that a run gives to new nodes.
    Fresh(u64),
    Text(Symbol),
}

impl Name {
    /// The name with this text; composed and decomposed accents give the same name.
    #[inline]
    pub fn new(text: &str) -> Self {
        canonical_number(text.as_bytes()).map_or_else(|| Name::of_other(text), Name::Number)
    }

    fn of_other(text: &str) -> Self {
        if let Some(number) = text.as_bytes().strip_prefix(b"n").and_then(canonical_number) {
            Name::Fresh(number)
        } else if text.is_ascii() || is_nfc(text) {
            Name::Text(Symbol::new(text))
        } else {
            Name::Text(Symbol::new(&text.nfc().collect::<String>()))
        }
    }

    /// The name's text, unquoted. `Display` spells it as a script would.
    pub fn text(&self) -> String {
        match self {
            Name::Number(number) => number.to_string(),
            Name::Fresh(number) => format!("n{number}"),
            Name::Text(text) => text.as_str().to_owned(),
        }
    }
}

/// The number that prints as exactly these bytes.
#[inline]
fn canonical_number(digits: &[u8]) -> Option<u64> {
    if digits.is_empty() || digits.len() > 19 || (digits[0] == b'0' && digits.len() > 1) {
        return None;
    }
    digits.iter().try_fold(0u64, |number, byte| {
        byte.is_ascii_digit().then(|| number * 10 + u64::from(byte - b'0'))
    })
}

/// Hands out names that no node has.
#[derive(Clone, Debug, Default)]
pub(super) struct FreshNames {
    pub(super) last: u64,
    /// Names in use that are too high to count on from.
    high: rustc_hash::FxHashSet<u64>,
}

impl FreshNames {
    const HIGH: u64 = 1 << 50;

    #[inline]
    pub(super) fn avoid(&mut self, name: &Name) {
        match *name {
            Name::Fresh(number) if number < Self::HIGH => self.last = self.last.max(number),
            Name::Fresh(number) => drop(self.high.insert(number)),
            _ => {}
        }
    }

    #[inline]
    pub(super) fn next(&mut self) -> Name {
        self.last += 1;
        while self.last >= Self::HIGH && self.high.contains(&self.last) {
            self.last += 1;
        }
        Name::Fresh(self.last)
    }
}
