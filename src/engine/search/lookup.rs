//! The accesses that take their candidates from an index of the whole host.

use std::ops::ControlFlow::Continue;

use super::backtrack::{Flow, Goal, Search};
use super::buckets::Bucket;
use super::index::Subject;
use super::memory::Mode;
use crate::engine::expr::{Faults, Rank, hash_by_value};
use crate::engine::pattern::{LHS, Slot, Stage};
use crate::rule::BinaryOp;

/// What a lookup has, in the index at some position.
pub(super) enum Found {
    Nothing,
    Bucket(usize, Bucket),
    /// The entries for which `entry OP limit` holds.
    Range(usize, BinaryOp, Rank),
}

impl<'a> Search<'a> {
    /// The candidates of a lookup that leads to `next`, where the best other access has `to_beat`.
    pub(super) fn look_up(
        &mut self,
        which: usize,
        to_beat: usize,
        goal: &Goal,
        next: &Stage,
    ) -> Option<(Found, usize)> {
        let (lookup, few) = (&self.matcher.lookups[which], self.matcher.tuning.few as usize);
        let is_ordered = lookup.key.as_ref().is_some_and(|key| key.op != BinaryOp::Equal);
        let index = self.lookup_index(which, is_ordered.then_some(to_beat))?;
        let bucket = |search: &Search, key: u64| {
            let bucket = search.memory.indexes.0[index].buckets.bucket(key);
            Some((Found::Bucket(index, bucket), bucket.count as usize))
        };
        let Some(key) = &lookup.key else { return bucket(self, 0) };
        let Ok(limit) = key.other.eval(self, Faults::AreFalse) else {
            return Some((Found::Nothing, 0));
        };
        if !is_ordered {
            return bucket(self, hash_by_value(&limit));
        }
        let Some(limit) = Rank::of(&limit) else { return Some((Found::Nothing, 0)) };
        let ordered = &self.memory.indexes.0[index].ordered;
        // A range cannot be turned past what fails, so a long one serves only where next to any entry
        // will do: as the last piece of a witness.
        let is_free = |end: &Slot| end.is_new && !self.matcher.domains[end.reg].is_selective();
        let any_will_do = goal.join.id != LHS
            && next.accesses.is_empty()
            && next.ends.iter().flatten().all(is_free);
        let count = match ordered.within(key.op, &limit, None).take(few + 1).count() {
            count if count <= few => count,
            _ if any_will_do => ordered.len() / 8,
            _ => return None,
        };
        Some((Found::Range(index, key.op, limit), count))
    }

    /// An ordered index is dearer to keep than others, so it also waits until the accesses that it
    /// could have replaced add up to its cost.
    fn lookup_index(&mut self, which: usize, replaceable: Option<usize>) -> Option<usize> {
        let (matcher, memory) = (self.matcher, &mut *self.memory);
        memory.indexes.find(Subject::Lookup(which)).or_else(|| {
            let cost =
                self.host.graph.count(matcher.domains[matcher.lookups[which].reg].sort()) as u64;
            memory.unordered += replaceable.unwrap_or(0) as u64;
            let has_paid = memory.tries > cost
                && (replaceable.is_none()
                    || memory.unordered > cost * u64::from(matcher.tuning.few));
            (has_paid || memory.mode == Mode::Sweep)
                .then(|| memory.indexes.add_lookup(which, matcher, &self.host))
        })
    }

    pub(super) fn try_found(
        &mut self,
        goal: &mut Goal<'a, '_>,
        stage: &'a Stage,
        found: Found,
    ) -> Flow {
        match found {
            Found::Nothing => Continue(()),
            Found::Bucket(index, bucket) => {
                self.try_bucket(index, bucket, |search, id| search.offer(goal, stage, id))
            }
            Found::Range(index, op, limit) => {
                let mut last = None;
                loop {
                    last = self.memory.indexes.0[index]
                        .ordered
                        .within(op, &limit, last.as_ref())
                        .next()
                        .cloned();
                    let Some(&(_, id)) = last.as_ref() else { return Continue(()) };
                    self.offer(goal, stage, id)?;
                }
            }
        }
    }

    /// Tries the members of a bucket, and turns it so that the next search starts where this one ends.
    #[inline]
    pub(super) fn try_bucket(
        &mut self,
        index: usize,
        bucket: Bucket,
        mut offer: impl FnMut(&mut Self, u32) -> Flow,
    ) -> Flow {
        let mut member = bucket.first;
        for _ in 0..bucket.count {
            let flow = offer(self, member);
            let buckets = &mut self.memory.indexes.0[index].buckets;
            if flow.is_break() {
                if member != bucket.first {
                    buckets.turn_to(member);
                }
                return flow;
            }
            member = buckets.next(member);
        }
        Continue(())
    }
}
