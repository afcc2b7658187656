//! The value of a query in a form that can be kept up to date, a part at a time.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::engine::expr::arithmetic::boolean;
use crate::engine::expr::{ExactSum, Fault, Number, Rank};
use crate::graph::Label;
use crate::rule::Aggregate;

/// What the matches with one item in the query's first register contribute.
#[derive(Default)]
pub struct Share {
    pub matches: u64,
    /// If the query has a term; `()` stands for one that has no value.
    pub terms: SmallVec<[Label; 1]>,
}

#[derive(Default)]
pub struct Tally {
    shares: FxHashMap<u32, Share>,
    matches: u64,
    sum: ExactSum,
    /// For `@min` and `@max`, how often each value occurs as a decimal, and otherwise.
    values: BTreeMap<Rank, [i64; 2]>,
    /// How many terms the aggregate cannot take.
    unfit: i64,
}

impl Tally {
    /// How many items have a share.
    pub fn len(&self) -> usize {
        self.shares.len()
    }

    /// Replaces an item's share.
    pub fn set(&mut self, aggregate: Aggregate, item: u32, share: Share) {
        if let Some(old) = self.shares.remove(&item) {
            self.matches -= old.matches;
            old.terms.iter().for_each(|term| self.count(aggregate, term, -1));
        }
        self.matches += share.matches;
        share.terms.iter().for_each(|term| self.count(aggregate, term, 1));
        if share.matches > 0 {
            self.shares.insert(item, share);
        }
    }

    fn count(&mut self, aggregate: Aggregate, term: &Label, sign: i64) {
        if aggregate == Aggregate::Sum {
            self.unfit += if self.sum.add(Number::of(term), sign).is_ok() { 0 } else { sign };
        } else if let Some(rank) = Rank::of(term) {
            let is_decimal = matches!(term, Label::Decimal(_));
            let mut counts = self.values.remove(&rank).unwrap_or_default();
            counts[usize::from(!is_decimal)] += sign;
            if counts != [0, 0] {
                self.values.insert(rank, counts);
            }
        } else {
            self.unfit += sign;
        }
    }

    pub fn value(&self, aggregate: Aggregate) -> Result<Label, Fault> {
        let (least, greatest) = (self.values.first_key_value(), self.values.last_key_value());
        let is_symbol = |entry: Option<(&Rank, _)>| {
            entry.is_some_and(|(rank, _)| matches!(rank.label(), Label::Symbol(_)))
        };
        if self.unfit > 0 || is_symbol(least) != is_symbol(greatest) {
            return Err(Fault::WrongType);
        }
        // Of two equal numbers the integer counts, whichever of them is the key.
        let spelled = |(rank, counts): (&Rank, &[i64; 2])| match (rank.label(), counts[1] > 0) {
            (Label::Decimal(number), true) => Label::Int(number.value() as i64),
            (Label::Int(number), false) => Label::decimal(*number as f64).unwrap_or_default(),
            (label, _) => label.clone(),
        };
        match aggregate {
            Aggregate::Count => Ok(Label::Int(self.matches as i64)),
            Aggregate::Exists => Ok(boolean(self.matches > 0)),
            Aggregate::Sum => self.sum.total(),
            Aggregate::Min => Ok(least.map(spelled).unwrap_or_default()),
            Aggregate::Max => Ok(greatest.map(spelled).unwrap_or_default()),
        }
    }
}
