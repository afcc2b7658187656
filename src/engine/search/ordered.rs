//! Ids in the order of a label each, for conditions such as `?y < ?x`.

use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Included, Unbounded};

use rustc_hash::FxHashMap;

use crate::engine::expr::Rank;
use crate::engine::expr::arithmetic::compare;
use crate::rule::BinaryOp;

pub type Entry = (Rank, u32);

#[derive(Default)]
pub struct Ordered {
    entries: BTreeSet<Entry>,
    ranks: FxHashMap<u32, Rank>,
}

impl Ordered {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Gives an id a rank, or takes it out.
    pub fn place(&mut self, id: u32, rank: Option<Rank>) {
        if self.ranks.get(&id) == rank.as_ref() {
            return;
        }
        if let Some(old) = self.ranks.remove(&id) {
            self.entries.remove(&(old, id));
        }
        if let Some(rank) = rank {
            self.ranks.insert(id, rank.clone());
            self.entries.insert((rank, id));
        }
    }

    /// The entries for which `entry OP limit` holds, nearest to the limit first, from after `last` on.
    ///
    /// Nearest first makes each item of a "least of all" rule wait on its predecessor, so that taking
    /// the least away disturbs only the next.
    pub fn within<'a>(
        &'a self,
        op: BinaryOp,
        limit: &'a Rank,
        last: Option<&Entry>,
    ) -> impl Iterator<Item = &'a Entry> + use<'a> {
        let is_downward = matches!(op, BinaryOp::Less | BinaryOp::LessOrEqual);
        // No id is the greatest, and none is less than 0, so this takes all ties or none.
        let tie =
            if matches!(op, BinaryOp::Less | BinaryOp::GreaterOrEqual) { 0 } else { u32::MAX };
        let edge = (limit.clone(), tie);
        let start =
            last.map_or(if is_downward { Excluded(&edge) } else { Included(&edge) }, Excluded);
        let mut entries =
            self.entries.range(if is_downward { (Unbounded, start) } else { (start, Unbounded) });
        std::iter::from_fn(move || if is_downward { entries.next_back() } else { entries.next() })
            .take_while(move |(rank, _)| compare(op, rank.label(), limit.label()) == Ok(true))
    }
}
