//! What a node or an edge can carry.

use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use super::Symbol;
use crate::limits::deeper;

/// A label, or the lack of one. Equality is identity: `1`, `1.0` and `"1"` all differ.
/// The order is total but arbitrary; it is not the `<` of expressions.
#[derive(Clone, Debug, Default, Eq, PartialOrd, Ord)]
pub enum Label {
    #[default]
    None,
    Int(i64),
    Decimal(Decimal),
    Symbol(Symbol),
    Term(Arc<Term>),
}

/// Written out so that it is inlined, since matching does little else.
impl PartialEq for Label {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        match self {
            Label::None => matches!(other, Label::None),
            Label::Int(a) => matches!(other, Label::Int(b) if a == b),
            Label::Decimal(a) => matches!(other, Label::Decimal(b) if a == b),
            Label::Symbol(a) => matches!(other, Label::Symbol(b) if a == b),
            Label::Term(a) => matches!(other, Label::Term(b) if a == b),
        }
    }
}

impl Hash for Label {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::mem::discriminant(self).hash(state);
        match self {
            Label::None => {}
            Label::Int(number) => number.hash(state),
            Label::Decimal(number) => number.hash(state),
            Label::Symbol(symbol) => symbol.hash(state),
            Label::Term(term) => term.hash(state),
        }
    }
}

impl Label {
    pub fn symbol(text: &str) -> Self {
        Label::Symbol(Symbol::new(text))
    }

    /// `None` unless the number is finite.
    #[inline]
    pub fn decimal(value: f64) -> Option<Self> {
        // Adding zero turns -0.0 into 0.0, so that equal decimals have equal bits.
        value.is_finite().then_some(Label::Decimal(Decimal(value + 0.0)))
    }

    /// A term; whoever builds one from input holds its [`Label::depth`] to the nesting limit.
    pub fn term(head: Symbol, args: Vec<Label>) -> Self {
        debug_assert!(!args.is_empty());
        let depth = 1 + args.iter().map(Label::depth).max().unwrap_or(0);
        let own_size = 1 + head.as_bytes().len() as u64;
        let size = args.iter().map(Label::size).fold(own_size, u64::saturating_add);
        let hash = FxBuildHasher.hash_one((&head, &args));
        Label::Term(Arc::new(Term { head, args: args.into(), hash, size, depth }))
    }

    /// A clone that is sure to be inlined. One that is returned in memory is written in pieces and read
    /// whole, which stalls the processor.
    #[inline(always)]
    pub fn copied(&self) -> Label {
        match self {
            Label::None => Label::None,
            Label::Int(number) => Label::Int(*number),
            Label::Decimal(number) => Label::Decimal(*number),
            Label::Symbol(symbol) => Label::Symbol(symbol.clone()),
            Label::Term(term) => Label::Term(term.clone()),
        }
    }

    #[inline]
    pub fn is_none(&self) -> bool {
        matches!(self, Label::None)
    }

    /// How many terms deep the label is.
    pub fn depth(&self) -> usize {
        match self {
            Label::Term(term) => term.depth,
            _ => 0,
        }
    }

    /// Bytes of text plus one for each part, counting shared parts as often as they occur.
    pub fn size(&self) -> u64 {
        match self {
            Label::Term(term) => term.size,
            Label::Symbol(symbol) => 1 + symbol.as_bytes().len() as u64,
            _ => 1,
        }
    }
}

/// A finite 64-bit float.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Decimal(f64);

impl Decimal {
    pub fn value(self) -> f64 {
        self.0
    }
}

impl Eq for Decimal {}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Decimal {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.to_bits());
    }
}

/// A symbol applied to labels. Hash, size and depth are cached, so building one is O(arity).
#[derive(Debug)]
pub struct Term {
    head: Symbol,
    args: Box<[Label]>,
    hash: u64,
    size: u64,
    depth: usize,
}

/// Terms up to this depth recurse without checking the stack.
const SHALLOW: usize = 16;

impl Term {
    #[inline]
    pub fn head(&self) -> &Symbol {
        &self.head
    }

    #[inline]
    pub fn args(&self) -> &[Label] {
        &self.args
    }

    /// Its hash.
    #[inline]
    pub fn fingerprint(&self) -> u64 {
        self.hash
    }
}

impl PartialEq for Term {
    #[inline(never)]
    fn eq(&self, other: &Self) -> bool {
        self.hash == other.hash && self.head == other.head && deeper(|| self.args == other.args)
    }
}

impl Eq for Term {}

impl Ord for Term {
    fn cmp(&self, other: &Self) -> Ordering {
        if std::ptr::eq(self, other) {
            return Ordering::Equal;
        }
        self.head.cmp(&other.head).then_with(|| deeper(|| self.args.cmp(&other.args)))
    }
}

impl PartialOrd for Term {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.hash);
    }
}

impl Drop for Term {
    fn drop(&mut self) {
        if self.depth > SHALLOW {
            let args = std::mem::take(&mut self.args);
            deeper(|| drop(args));
        }
    }
}
