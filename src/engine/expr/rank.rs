//! Labels compared by value, for what keeps them in order or looks them up.

use std::cmp::Ordering;

use super::arithmetic::order;
use crate::graph::Label;

/// A number or a symbol, ordered as by `<`, with numbers before symbols.
#[derive(Clone, Debug)]
pub struct Rank(Label);

impl Rank {
    #[inline]
    pub fn of(label: &Label) -> Option<Rank> {
        matches!(label, Label::Int(_) | Label::Decimal(_) | Label::Symbol(_))
            .then(|| Rank(label.clone()))
    }

    pub fn label(&self) -> &Label {
        &self.0
    }
}

impl Ord for Rank {
    #[inline]
    fn cmp(&self, other: &Rank) -> Ordering {
        let is_symbol = |rank: &Rank| matches!(rank.0, Label::Symbol(_));
        order(&self.0, &other.0).unwrap_or_else(|_| is_symbol(self).cmp(&is_symbol(other)))
    }
}

impl PartialOrd for Rank {
    #[inline]
    fn partial_cmp(&self, other: &Rank) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Rank {
    fn eq(&self, other: &Rank) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Rank {}

/// Equal for labels that are equal by `==`, which does not tell `1` from `1.0`.
#[inline(always)]
pub fn hash_by_value(label: &Label) -> u64 {
    match label {
        Label::None => 0x9e37_79b9_7f4a_7c15,
        Label::Int(number) => *number as u64,
        Label::Decimal(number) if number.value().fract() == 0.0 => number.value() as i64 as u64,
        Label::Decimal(number) => number.value().to_bits(),
        Label::Symbol(symbol) => symbol.fingerprint(),
        Label::Term(term) => term.fingerprint(),
    }
}
