//! The best match of a rule whose keys read several independent pieces, as `least ?x + ?y` does.
//!
//! Each piece holds its own matches, in the order of its share of the keys. A later one in any piece can
//! then only make the keys worse, so branch and bound goes no further than the best can still be beaten.

use super::bag::Tuple;
use super::pieces::{Piece, current_tuple};
use super::queue::Verdict;
use crate::engine::expr::Reg;
use crate::engine::search::{Goal, Search, SortKeys};

struct Combination {
    /// Those of all the pieces, in order.
    regs: Vec<Reg>,
    best: Option<(SortKeys, Tuple)>,
    /// The count of candidates at which it gives up.
    limit: u64,
}

/// Whether there is a match, and if so the best is in the registers. `None` past the limit on candidates.
pub fn find_best_combination(
    pieces: &mut [Piece],
    search: &mut Search,
    limit: u64,
) -> Option<bool> {
    let mut regs: Vec<Reg> = pieces.iter().flat_map(|piece| &piece.regs).copied().collect();
    regs.sort_unstable();
    let mut ids = Tuple::from_elem(0, regs.len());
    let mut combination = Combination { regs, best: None, limit };
    for piece in pieces.iter_mut() {
        let has_match = piece.review(search, |_, _, regs, tuple| {
            combination.put(&mut ids, regs, tuple);
            Verdict::Stop
        });
        if !has_match {
            return Some(false);
        }
    }
    combination.improve(pieces, &ids, search);
    if let Some((_, tuple)) = &combination.best {
        search.memory.regs[..tuple.len()].copy_from_slice(tuple);
    }
    (search.memory.tries <= limit).then_some(combination.best.is_some())
}

impl Combination {
    fn put(&self, ids: &mut [u32], regs: &[Reg], tuple: &[u32]) {
        for (reg, &id) in regs.iter().zip(tuple) {
            ids[self.regs.partition_point(|other| other < reg)] = id;
        }
    }

    /// Tries the matches of the open pieces. `ids` has what is chosen, and the first of each open one.
    fn improve(&mut self, open: &mut [Piece], ids: &Tuple, search: &mut Search) {
        let Some((piece, later)) = open.split_first_mut() else { return };
        let mut ids = ids.clone();
        piece.review(search, |search, _, regs, tuple| {
            let lhs = search.matcher.lhs();
            self.put(&mut ids, regs, tuple);
            self.regs.iter().zip(&ids).for_each(|(&reg, &id)| search.memory.regs[reg] = id);
            search.memory.tries += 1;
            if search.memory.tries > self.limit {
                return Verdict::Stop;
            }
            match search.sort_keys(lhs) {
                None => {}
                Some(bound) if self.best.as_ref().is_some_and(|(best, _)| bound >= *best) => {
                    return Verdict::Stop;
                }
                Some(_) if !later.is_empty() => self.improve(later, &ids, search),
                Some(keys) if search.extend(&mut Goal::one(lhs), &self.regs, &ids).is_break() => {
                    self.best = Some((keys, current_tuple(search)));
                    return Verdict::Stop;
                }
                Some(_) => {}
            }
            Verdict::Pass
        });
    }
}
