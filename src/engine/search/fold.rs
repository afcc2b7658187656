//! The aggregates, for terms that are at hand.

use std::cmp::Ordering;

use crate::engine::expr::arithmetic::{boolean, order};
use crate::engine::expr::{Code, Env, ExactSum, Fault, Faults, Number};
use crate::graph::Label;

pub(super) trait Fold: Sync {
    /// What one match contributes. A fault becomes a term that has no total.
    type Term: Clone + Send + Sync;

    fn term<'a>(&'a self, env: &mut impl Env<'a>) -> Self::Term;
    fn total(&self, terms: impl Iterator<Item = Self::Term>) -> Option<Label>;
}

pub(super) struct Count {
    /// Whether it only asks if there is a match.
    pub is_test: bool,
}

pub(super) struct Sum<'c>(pub &'c Code, pub Faults);

/// With the order in which a better term stands to a worse.
pub(super) struct Extreme<'c>(pub &'c Code, pub Faults, pub Ordering);

impl Fold for Count {
    type Term = ();

    #[inline(always)]
    fn term<'a>(&'a self, _: &mut impl Env<'a>) {}

    #[inline(always)]
    fn total(&self, terms: impl Iterator<Item = ()>) -> Option<Label> {
        let count = terms.count();
        Some(if self.is_test { boolean(count > 0) } else { Label::Int(count as i64) })
    }
}

impl Fold for Sum<'_> {
    type Term = Number;

    #[inline(always)]
    fn term<'a>(&'a self, env: &mut impl Env<'a>) -> Number {
        self.0.number(env, self.1)
    }

    #[inline(always)]
    fn total(&self, terms: impl Iterator<Item = Number>) -> Option<Label> {
        let (mut sum, mut is_sound) = (ExactSum::default(), true);
        terms.for_each(
            #[inline(always)]
            |term| is_sound &= sum.add(term, 1).is_ok(),
        );
        sum.total().ok().filter(|_| is_sound)
    }
}

impl Fold for Extreme<'_> {
    type Term = Label;

    #[inline(always)]
    fn term<'a>(&'a self, env: &mut impl Env<'a>) -> Label {
        self.0.eval(env, self.1).unwrap_or_default().into_owned()
    }

    #[inline(always)]
    fn total(&self, mut terms: impl Iterator<Item = Label>) -> Option<Label> {
        terms.try_fold(Label::None, |best, term| {
            Some(if beats(&term, &best, self.2).ok()? { term } else { best })
        })
    }
}

/// Whether a value takes the place of the best so far, which at first is `()`. An integer wins a tie.
#[inline]
pub(super) fn beats(value: &Label, best: &Label, better: Ordering) -> Result<bool, Fault> {
    let order = order(value, if best.is_none() { value } else { best })?;
    Ok(order == better || (order.is_eq() && (best.is_none() || matches!(value, Label::Int(_)))))
}
