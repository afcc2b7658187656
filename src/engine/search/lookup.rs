//! The moves that take their candidates from an index of the whole host.

use std::ops::ControlFlow::Continue;

use super::FEW;
use super::index::{Kind, label_key};
use super::ladder::Rank;
use super::plan::{Move, Source, Step};
use super::query::{Goal, Key};
use super::walk::{Candidates, Flow, Walk};
use crate::engine::value::{Env, Faults};
use crate::graph::Label;
use crate::rule::BinaryOp;

const UNAVAILABLE: (Candidates, usize) = (Candidates::None, usize::MAX);

impl<'a> Walk<'a> {
    /// The candidates of a lookup that leads to `step`, where the best other move has `to_beat`.
    pub(super) fn look_up(
        &mut self,
        which: usize,
        to_beat: usize,
        goal: &Goal,
        step: &Step,
    ) -> (Candidates, usize) {
        let lookup = &self.query.lookups[which];
        let is_ranked = lookup.key.as_ref().is_some_and(|key| key.op != BinaryOp::Equal);
        let is_for_match = std::ptr::eq(goal, &self.query.lhs);
        if is_ranked && is_for_match && self.rng.is_some() {
            return UNAVAILABLE;
        }
        let Some(index) = self.lookup_index(which, is_ranked.then_some(to_beat)) else {
            return UNAVAILABLE;
        };
        let Some(key) = &lookup.key else { return self.listed(index, 0) };
        let Some(limit) = self.other_side(key) else { return (Candidates::None, 0) };
        if !is_ranked {
            return self.listed(index, label_key(&limit));
        }
        let Some(limit) = Rank::of(&limit) else { return (Candidates::None, 0) };
        let ladder = &self.memory.indexes.0[index].ladder;
        // A ladder cannot be turned past what fails, so a long stretch of one serves only where
        // next to any rung will do: as the last piece of a witness.
        let has_free_ends = step
            .ends
            .iter()
            .flatten()
            .all(|end| end.is_new && !self.query.roles[end.role].is_choosy());
        match ladder.within(key.op, &limit, None).take(FEW as usize + 1).count() {
            count if count <= FEW as usize => (Candidates::Ranked(index), count),
            _ if !is_for_match && step.moves.is_empty() && has_free_ends => {
                (Candidates::Ranked(index), ladder.len() / 8)
            }
            _ => UNAVAILABLE,
        }
    }

    /// An index is built once searching has cost as much as building it will. A ladder is dearer to
    /// keep, so it also waits until the moves that it could have replaced add up to the same.
    fn lookup_index(&mut self, which: usize, replaceable: Option<usize>) -> Option<usize> {
        self.memory.indexes.find(Kind::Lookup(which)).or_else(|| {
            let cost =
                self.query.roles[self.query.lookups[which].role].population(self.graph).0 as u64;
            self.memory.unranked += replaceable.unwrap_or(0) as u64;
            let is_due = self.memory.tries > cost
                && (replaceable.is_none() || self.memory.unranked > cost * u64::from(FEW));
            is_due.then(|| self.memory.indexes.add_lookup(which, self.query, self.graph))
        })
    }

    fn other_side(&self, key: &Key) -> Option<Label> {
        key.other
            .eval(Env::new(self.graph, &self.memory.bound), Faults::AreFalse)
            .ok()
            .map(|label| label.into_owned())
    }

    pub(super) fn try_ladder(
        &mut self,
        goal: &'a Goal,
        step: &'a Step,
        way: &Move,
        index: usize,
    ) -> Flow {
        let Source::Lookup(which) = way.source else { unreachable!("only lookups have ladders") };
        let key = self.query.lookups[which].key.as_ref().expect("a ladder has a key");
        let limit = self
            .other_side(key)
            .as_ref()
            .and_then(Rank::of)
            .expect("it had one when the move was chosen");
        let mut last = None;
        loop {
            last = self.memory.indexes.0[index]
                .ladder
                .within(key.op, &limit, last.as_ref())
                .next()
                .cloned();
            let Some(&(_, id)) = last.as_ref() else { return Continue(()) };
            self.offer(goal, step, id)?;
        }
    }
}
