//! Ids in the order of a label each, for conditions such as `?y < ?x`.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Included, Unbounded};

use rustc_hash::FxHashMap;

use crate::engine::arithmetic::{compare, order};
use crate::graph::Label;
use crate::rule::BinaryOp;

/// A number or a symbol, ordered as by `<`, with numbers before symbols.
#[derive(Clone)]
pub struct Rank(Label);

impl Rank {
    pub fn of(label: &Label) -> Option<Rank> {
        order(label, label).ok().map(|_| Rank(label.clone()))
    }
}

impl Ord for Rank {
    fn cmp(&self, other: &Rank) -> Ordering {
        let is_symbol = |rank: &Rank| matches!(rank.0, Label::Symbol(_));
        order(&self.0, &other.0).unwrap_or_else(|_| is_symbol(self).cmp(&is_symbol(other)))
    }
}

impl PartialOrd for Rank {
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

pub type Rung = (Rank, u32);

#[derive(Default)]
pub struct Ladder {
    rungs: BTreeSet<Rung>,
    ranks: FxHashMap<u32, Rank>,
}

impl Ladder {
    pub fn len(&self) -> usize {
        self.rungs.len()
    }

    /// Gives an id a rank, or takes it off.
    pub fn place(&mut self, id: u32, rank: Option<Rank>) {
        if self.ranks.get(&id) == rank.as_ref() {
            return;
        }
        if let Some(old) = self.ranks.remove(&id) {
            self.rungs.remove(&(old, id));
        }
        if let Some(rank) = rank {
            self.ranks.insert(id, rank.clone());
            self.rungs.insert((rank, id));
        }
    }

    /// The rungs for which `rung OP limit` holds, nearest to the limit first, from after `last` on.
    ///
    /// Nearest first makes each item of a "least of all" rule wait on its predecessor, so that taking
    /// the least away disturbs only the next.
    pub fn within<'a>(
        &'a self,
        op: BinaryOp,
        limit: &'a Rank,
        last: Option<&Rung>,
    ) -> impl Iterator<Item = &'a Rung> + use<'a> {
        let is_downward = matches!(op, BinaryOp::Less | BinaryOp::LessOrEqual);
        // No id is the greatest, and none is less than 0, so this takes all ties or none.
        let edge = (
            limit.clone(),
            if matches!(op, BinaryOp::Less | BinaryOp::GreaterOrEqual) { 0 } else { u32::MAX },
        );
        let start =
            last.map_or(if is_downward { Excluded(&edge) } else { Included(&edge) }, Excluded);
        let mut rungs =
            self.rungs.range(if is_downward { (Unbounded, start) } else { (start, Unbounded) });
        std::iter::from_fn(move || if is_downward { rungs.next_back() } else { rungs.next() })
            .take_while(move |(rank, _)| compare(op, &rank.0, &limit.0) == Ok(true))
    }
}
