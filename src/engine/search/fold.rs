//! The aggregates, for terms that are at hand.

use std::cmp::Ordering;

use crate::engine::expr::arithmetic::{boolean, order};
use crate::engine::expr::{Code, Env, ExactSum, Fault, Faults, MatchBatch, PackedNumber};
use crate::graph::Label;

pub(super) trait Fold: Sync {
    /// What one match contributes. The default adds nothing, and a fault becomes a term that has no total.
    type Term: Clone + Default + Send + Sync;

    fn terms<'a, E: Env<'a>>(
        &'a self,
        matches: MatchBatch<E, impl Fn(&mut E, u32)>,
    ) -> Vec<Self::Term>;

    /// `None` leaves it to a search.
    fn total(&self, terms: [&[Self::Term]; 2]) -> Option<Label>;
}

pub(super) struct Count {
    /// Whether it only asks if there is a match.
    pub is_test: bool,
}

pub(super) struct Sum<'c>(pub &'c Code, pub Faults);

/// With the order in which a better term stands to a worse.
pub(super) struct Extreme<'c>(pub &'c Code, pub Faults, pub Ordering);

impl Fold for Count {
    type Term = bool;

    fn terms<'a, E: Env<'a>>(&'a self, matches: MatchBatch<E, impl Fn(&mut E, u32)>) -> Vec<bool> {
        vec![true; matches.ids.len()]
    }

    #[inline(always)]
    fn total(&self, terms: [&[bool]; 2]) -> Option<Label> {
        let count = terms.into_iter().flatten().filter(|&&is_match| is_match).count();
        Some(if self.is_test { boolean(count > 0) } else { Label::Int(count as i64) })
    }
}

impl Fold for Sum<'_> {
    type Term = PackedNumber;

    fn terms<'a, E: Env<'a>>(
        &'a self,
        mut matches: MatchBatch<E, impl Fn(&mut E, u32)>,
    ) -> Vec<PackedNumber> {
        matches.numbers(self.0, self.1).iter().map(|&number| number.into()).collect()
    }

    #[inline(always)]
    fn total(&self, terms: [&[PackedNumber]; 2]) -> Option<Label> {
        let mut sum = ExactSum::default();
        for terms in terms {
            for term in terms {
                sum.add(term.unpacked(), 1).ok()?;
            }
        }
        sum.total().ok()
    }
}

impl Fold for Extreme<'_> {
    type Term = Option<Label>;

    fn terms<'a, E: Env<'a>>(
        &'a self,
        mut matches: MatchBatch<E, impl Fn(&mut E, u32)>,
    ) -> Vec<Option<Label>> {
        matches.map(|env| Some(self.0.eval(env, self.1).unwrap_or_default().into_owned()))
    }

    #[inline(always)]
    fn total(&self, terms: [&[Option<Label>]; 2]) -> Option<Label> {
        let mut terms = terms.into_iter().flatten().flatten();
        let better = |best, term| Some(if beats(term, best, self.2).ok()? { term } else { best });
        terms.try_fold(&Label::None, better).cloned()
    }
}

/// Whether a value takes the place of the best so far, which at first is `()`. An integer wins a tie.
#[inline]
pub(super) fn beats(value: &Label, best: &Label, better: Ordering) -> Result<bool, Fault> {
    let order = order(value, if best.is_none() { value } else { best })?;
    Ok(order == better || (order.is_eq() && (best.is_none() || matches!(value, Label::Int(_)))))
}
