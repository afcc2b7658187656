//! Short strings that are cheap to copy and compare.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

const INLINE: usize = 14;

/// The text of a label or a name.
///
/// There is no global table: a symbol that a run computes is freed with its last use.
#[derive(Clone, PartialEq, Eq)]
pub struct Symbol(Repr);

#[derive(Clone, Eq)]
enum Repr {
    /// Zero-padded text, with its length in the last byte.
    Inline([u8; INLINE + 1]),
    Shared(Arc<Box<str>>),
}

/// Written out so that it is inlined, since matching does little else.
impl PartialEq for Repr {
    #[inline(always)]
    fn eq(&self, other: &Repr) -> bool {
        match (self, other) {
            (Repr::Inline(a), Repr::Inline(b)) => words(a) == words(b),
            (Repr::Shared(a), Repr::Shared(b)) => are_equal(a, b),
            _ => false,
        }
    }
}

/// The bytes as two words that overlap, which are quicker to load than fifteen bytes are.
#[inline(always)]
fn words(bytes: &[u8; INLINE + 1]) -> (u64, u64) {
    let word = |chunk: Option<&[u8; 8]>| chunk.map_or(0, |bytes| u64::from_le_bytes(*bytes));
    (word(bytes.first_chunk()), word(bytes.last_chunk()))
}

#[inline(never)]
fn are_equal(a: &str, b: &str) -> bool {
    a == b
}

impl Symbol {
    #[inline]
    pub fn new(text: &str) -> Self {
        if text.len() > INLINE {
            return Symbol(Repr::Shared(Arc::new(text.into())));
        }
        let mut bytes = [0; INLINE + 1];
        bytes[..text.len()].copy_from_slice(text.as_bytes());
        bytes[INLINE] = text.len() as u8;
        Symbol(Repr::Inline(bytes))
    }

    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        match &self.0 {
            Repr::Inline(bytes) => &bytes[..bytes[INLINE] as usize],
            Repr::Shared(text) => text.as_bytes(),
        }
    }

    /// All of a short symbol, as numbers. The first is its first eight bytes, little-endian.
    #[inline(always)]
    pub fn packed(&self) -> Option<(u64, u64)> {
        if let Repr::Inline(bytes) = &self.0 { Some(words(bytes)) } else { None }
    }

    /// A hash that takes next to no time for a short symbol.
    #[inline]
    pub fn fingerprint(&self) -> u64 {
        match &self.0 {
            Repr::Inline(bytes) => {
                let (first, last) = words(bytes);
                first ^ last.wrapping_mul(0x9e37_79b9_7f4a_7c15)
            }
            Repr::Shared(text) => FxBuildHasher.hash_one(text.as_bytes()),
        }
    }

    pub fn as_str(&self) -> &str {
        match &self.0 {
            Repr::Inline(_) => str::from_utf8(self.as_bytes()).expect("copied whole from a str"),
            Repr::Shared(text) => text,
        }
    }
}

impl Hash for Symbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write(self.as_bytes());
    }
}

/// By code point, which UTF-8's byte order preserves.
impl Ord for Symbol {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_bytes().cmp(other.as_bytes())
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}
