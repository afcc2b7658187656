//! What `least`, `most` and `weight` make of a match, and every match of a rule or an `each` after them.

use std::cmp::Ordering;
use std::ops::ControlFlow::Continue;

use smallvec::SmallVec;

use super::backtrack::{Flow, Goal, Search};
use crate::engine::expr::{Faults, Rank};
use crate::engine::pattern::Join;
use crate::graph::Label;

/// The keys of a match. The least is the best, also for `most`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SortKeys {
    ranks: SmallVec<[Rank; 1]>,
    is_reversed: bool,
}

impl SortKeys {
    pub fn ends_in_decimal_beyond(&self, size: f64) -> bool {
        let last = self.ranks.last().map(Rank::label);
        matches!(last, Some(Label::Decimal(number)) if number.value().abs() > size)
    }
}

impl Ord for SortKeys {
    #[inline]
    fn cmp(&self, other: &SortKeys) -> Ordering {
        let order = match (&self.ranks[..], &other.ranks[..]) {
            ([one], [other]) => one.cmp(other),
            (all, others) => all.cmp(others),
        };
        if self.is_reversed { order.reverse() } else { order }
    }
}

impl PartialOrd for SortKeys {
    #[inline]
    fn partial_cmp(&self, other: &SortKeys) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Weights are scaled down, so that no sum of them overflows.
const WEIGHT_SCALE: f64 = 1.0 / (1u128 << 100) as f64;

impl<'a> Search<'a> {
    /// The keys of the match in the registers, unless they make it no match.
    #[inline]
    pub fn sort_keys(&mut self, join: &'a Join) -> Option<SortKeys> {
        let mut ranks = SmallVec::new();
        for key in &join.keys {
            ranks.push(Rank::of(&*key.eval(self, Faults::AreErrors).ok()?)?);
        }
        Some(SortKeys { ranks, is_reversed: join.is_most })
    }

    /// Its weight, on a scale that is the same for all rules that have one; 1 for the others.
    #[inline]
    pub fn weight(&mut self, join: &'a Join) -> f64 {
        let Some(code) = &join.weight else { return 1.0 };
        let weight = match code.eval(self, Faults::AreErrors).as_deref() {
            Ok(Label::Int(number)) => *number as f64,
            Ok(Label::Decimal(number)) => number.value(),
            _ => 0.0,
        };
        (weight * WEIGHT_SCALE).max(f64::MIN_POSITIVE)
    }

    /// Visits each match that `least` or `most` leaves.
    pub fn for_each_best(
        &mut self,
        join: &'a Join,
        visit: &mut dyn FnMut(&mut Search<'a>) -> Flow,
    ) -> Flow {
        if join.keys.is_empty() {
            return self.reach(&mut Goal::each(join, visit));
        }
        // Two passes, since the ties may be too many to hold.
        let mut best: Option<SortKeys> = None;
        self.reach(&mut Goal::each(join, &mut |search| {
            best = best.take().into_iter().chain(search.sort_keys(join)).min();
            Continue(())
        }))?;
        if best.is_none() {
            return Continue(());
        }
        self.reach(&mut Goal::each(join, &mut |search| {
            if search.sort_keys(join) == best { visit(search) } else { Continue(()) }
        }))
    }
}
