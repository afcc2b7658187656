//! Answering queries: afresh if that is cheap, and else from the cache.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::ControlFlow::{Break, Continue};

use rustc_hash::FxHashMap;

use super::backtrack::{Goal, Halt, Search};
use super::cache::{Entry, Inputs};
use super::fold::beats;
use super::seeds::Seed;
use super::tally::{Share, Tally};
use crate::engine::expr::arithmetic::boolean;
use crate::engine::expr::{Code, Culprit, ExactSum, Fault, Operation};
use crate::engine::pattern::Subquery;
use crate::graph::Label;
use crate::limits::deeper;
use crate::rule::Aggregate;

type Answer = Result<Label, Fault>;

/// With a fault come the labels that the aggregate could not take. There are none if the term had no
/// value, and then the registers hold the match where it had none.
type Computed = Result<Label, (Fault, Vec<Label>)>;

impl<'a> Search<'a> {
    /// The value of a query, if that takes no more than a look.
    #[inline(always)]
    pub(super) fn known_answer(&self, index: usize) -> Option<&Label> {
        let (query, cache) = (&self.matcher.queries[index], &self.memory.caches[index]);
        match (&cache.answers, &cache.last, query.anchor) {
            (Some(answers), _, Some(anchor)) => answers[self.memory.regs[anchor] as usize].as_ref(),
            (_, Some((_, Ok(value))), _) if query.inputs.is_empty() => Some(value),
            _ => None,
        }
    }

    #[inline(never)]
    pub(super) fn answer(&mut self, index: usize) -> Answer {
        if let Some(value) = self.known_answer(index) {
            return Ok(value.clone());
        }
        let query = &self.matcher.queries[index];
        if query.outermost != index {
            return deeper(|| self.answer_once(index, query));
        }
        if !(query.is_repeated || query.inputs.is_empty()) {
            return self.answer_once(index, query);
        }
        let inputs = self.inputs(query);
        if let Some((_, value)) =
            self.memory.caches[index].last.as_ref().filter(|(last, _)| *last == inputs)
        {
            return value.clone();
        }
        let value = self.answer_once(index, query);
        self.memory.caches[index].last = Some((inputs, value.clone()));
        value
    }

    #[inline]
    fn inputs(&self, query: &Subquery) -> Inputs {
        let mut inputs = Inputs::new();
        query.inputs.iter().for_each(|leaf| inputs.push(leaf.value(self)));
        inputs
    }

    fn answer_once(&mut self, index: usize, query: &'a Subquery) -> Answer {
        let anchor = query.anchor.map_or(0, |reg| self.memory.regs[reg]);
        if self.memory.caches[index].has(anchor) {
            let inputs = self.inputs(query);
            let group = self.memory.caches[index].group(anchor);
            if let Some(entry) = group.entries.get(&inputs) {
                return if entry.heard == group.touched.len() {
                    entry.value.clone()
                } else {
                    self.catch_up(index, anchor, inputs)
                };
            }
        }
        let tries = self.memory.tries;
        let value = self.compute(query).map_err(|(fault, _)| fault);
        let cost = self.memory.tries - tries;
        if cost > self.matcher.tuning.cheap() {
            self.remember(
                index,
                anchor,
                Entry { value: value.clone(), cost, heard: 0, tally: None },
            );
        }
        value
    }

    #[inline(never)]
    fn remember(&mut self, index: usize, anchor: u32, entry: Entry) {
        let query = &self.matcher.queries[index];
        let inputs = self.inputs(query);
        self.memory.caches[query.outermost].is_in_use = true;
        let cache = &mut self.memory.caches[index];
        // Inputs that never come again would otherwise pile up.
        if cache.weight > 2 * self.host.graph.size() + self.matcher.tuning.batch as u64 {
            cache.clear();
        }
        cache.weight += 1;
        let group = cache.group(anchor);
        group.cost += entry.cost;
        group.entries.insert(inputs, Entry { heard: group.touched.len(), ..entry });
    }

    #[inline(never)]
    fn catch_up(&mut self, index: usize, anchor: u32, inputs: Inputs) -> Answer {
        let query = &self.matcher.queries[index];
        let group = self.memory.caches[index].group(anchor);
        let mut entry = group.entries.remove(&inputs).expect("it was just found");
        let (backlog, tries) = (&group.touched[entry.heard..], self.memory.tries);
        let is_worth_tracking = backlog.len() as u64 <= entry.cost / 4;
        entry.tally = match (query.first.filter(|_| is_worth_tracking), entry.tally.take()) {
            (None, _) => None,
            (Some(first), Some(mut tally)) => {
                let mut backlog = backlog.to_vec();
                backlog.sort_unstable();
                backlog.dedup();
                for item in backlog {
                    let share = self.shares(query, Some(Seed::new(first, item))).remove(&item);
                    tally.set(query.aggregate, item, share.unwrap_or_default());
                }
                Some(tally)
            }
            (Some(_), None) => {
                let mut tally = Box::<Tally>::default();
                self.shares(query, None)
                    .into_iter()
                    .for_each(|(item, share)| tally.set(query.aggregate, item, share));
                self.memory.caches[index].weight += tally.len() as u64;
                Some(tally)
            }
        };
        entry.value = match &entry.tally {
            Some(tally) => tally.value(query.aggregate),
            None => self.compute(query).map_err(|(fault, _)| fault),
        };
        let (value, group) = (entry.value.clone(), self.memory.caches[index].group(anchor));
        let cost = entry.cost.max(self.memory.tries - tries);
        group.cost += cost - entry.cost;
        group.entries.insert(inputs, Entry { heard: group.touched.len(), cost, ..entry });
        value
    }

    /// What the matches contribute, all or those from a seed, by the item in the first register.
    fn shares(&mut self, query: &'a Subquery, seed: Option<Seed>) -> FxHashMap<u32, Share> {
        let mut shares: FxHashMap<u32, Share> = FxHashMap::default();
        let join = &self.matcher.joins[query.join];
        let first = query.first.expect("only such a query is tallied");
        let mut note = |search: &mut Search<'a>| {
            let term = query
                .term
                .as_ref()
                .map(|term| term.eval(search, query.faults).unwrap_or_default().into_owned());
            let share = shares.entry(search.memory.regs[first]).or_default();
            share.matches += 1;
            share.terms.extend(term);
            Continue(())
        };
        let goal = &mut Goal::each(join, &mut note);
        let _ = match seed {
            Some(seed) => self.grow(goal, seed),
            None => self.reach(goal),
        };
        shares
    }

    /// The value from scratch.
    #[inline]
    fn compute(&mut self, query: &'a Subquery) -> Computed {
        let join = &self.matcher.joins[query.join];
        match (&query.term, query.aggregate) {
            (_, Aggregate::Exists) => Ok(boolean(self.reach(&mut Goal::one(join)).is_break())),
            (None, _) | (_, Aggregate::Count) => Ok(Label::Int(self.count(join) as i64)),
            (Some(term), Aggregate::Sum) => self.sum(query, term),
            (Some(term), Aggregate::Min) => self.extreme(query, term, Ordering::Less),
            (Some(term), Aggregate::Max) => self.extreme(query, term, Ordering::Greater),
        }
    }

    fn sum(&mut self, query: &'a Subquery, term: &'a Code) -> Computed {
        let (mut sum, mut failure) = (ExactSum::default(), None);
        let mut take = |search: &mut Search<'a>| {
            failure = sum.add(term.number(search, query.faults), 1).err();
            if failure.is_some() { Break(Halt::Found) } else { Continue(()) }
        };
        let _ = self.reach(&mut Goal::each(&self.matcher.joins[query.join], &mut take));
        match failure {
            Some(fault) => {
                Err((fault, Vec::from_iter(term.eval(self, query.faults).map(Cow::into_owned))))
            }
            None => sum.total().map_err(|fault| (fault, vec![Label::symbol("…")])),
        }
    }

    fn extreme(&mut self, query: &'a Subquery, term: &'a Code, better: Ordering) -> Computed {
        let (mut best, mut failure) = (Label::None, None);
        let mut consider = |search: &mut Search<'a>| {
            let value = term.eval(search, query.faults).map_err(|fault| (fault, Vec::new()))?;
            let is_better = beats(&value, &best, better).map_err(|fault| {
                let earlier = (!best.is_none()).then(|| best.clone());
                (fault, earlier.into_iter().chain([Label::clone(&value)]).collect())
            })?;
            if is_better {
                best = value.into_owned();
            }
            Ok(())
        };
        let mut take = |search: &mut Search<'a>| {
            failure = consider(search).err();
            if failure.is_some() { Break(Halt::Found) } else { Continue(()) }
        };
        let _ = self.reach(&mut Goal::each(&self.matcher.joins[query.join], &mut take));
        failure.map_or(Ok(best), Err)
    }

    pub(super) fn blame_query(&mut self, index: usize) -> Culprit {
        let query = &self.matcher.queries[index];
        match (self.compute(query), &query.term) {
            (Err((_, operands)), Some(term)) if operands.is_empty() => {
                deeper(|| term.culprit(self))
            }
            (outcome, _) => (
                Operation::Aggregate(query.aggregate),
                outcome.err().map(|(_, operands)| operands).unwrap_or_default(),
            ),
        }
    }
}
