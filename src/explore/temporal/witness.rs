//! The run that shows a claim, as far as one run can.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::automaton::Debts;
use super::logic::{Claim, DemandId, Fact};
use super::product::{ACCEPTS, Checker, LEADS_ON, Mark, Point, REJECTS};
use crate::explore::options::Limit;
use crate::explore::space::Id;
use crate::limits::deeper;

/// How a run goes on after its last move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sequel {
    /// It does not matter.
    Any,
    /// It stays in its last state for ever.
    Ends,
    /// So many of the last come again and again.
    Cycle(usize),
}

pub(in crate::explore) struct Run {
    /// From the first.
    pub(in crate::explore) states: Vec<Id>,
    /// A cycle is counted in transitions.
    pub(in crate::explore) sequel: Sequel,
    /// After how many transitions it no longer matters how the run goes on.
    pub(in crate::explore) settled_after: Option<usize>,
}

impl Run {
    pub(in crate::explore) fn settled(states: Vec<Id>) -> Run {
        Run { settled_after: Some(states.len() - 1), states, sequel: Sequel::Any }
    }

    fn last(&self) -> Id {
        self.states[self.states.len() - 1]
    }
}

impl Checker<'_> {
    /// Makes the run go on so that it shows a claim that is true of its last state. Returns the
    /// outermost demand that it meets, unless the claim is about no run or about all.
    pub(super) fn show(&mut self, claim: Claim, run: &mut Run) -> Result<Option<DemandId>, Limit> {
        match (self.parts.facts[claim.fact], claim.is_denied) {
            (Fact::And(a, b), false) => deeper(|| self.show_any(&[a, b], run)),
            (Fact::And(a, b), true) => deeper(|| self.show_any(&[!a, !b], run)),
            (Fact::Some(demand), false) => deeper(|| self.meet(demand, run)).map(|()| Some(demand)),
            (Fact::True | Fact::Atom(_), _) | (Fact::Some(_), true) => Ok(None),
        }
    }

    fn show_any(&mut self, claims: &[Claim], run: &mut Run) -> Result<Option<DemandId>, Limit> {
        for &claim in claims {
            if self.holds(claim, run.last())?
                && let Some(demand) = self.show(claim, run)?
            {
                return Ok(Some(demand));
            }
        }
        Ok(None)
    }

    /// Makes the run go on so that, from its last state, it meets a demand that some run does.
    pub(super) fn meet(&mut self, demand: DemandId, run: &mut Run) -> Result<(), Limit> {
        let mut point = (run.last(), 0);
        let mut mark = self.decide(demand, run.last())?;
        if mark == LEADS_ON {
            (point, _) =
                self.go(demand, point, run, |mark| mark != REJECTS, |_, mark, _| mark != LEADS_ON)?;
            mark = self.marks[demand].get(point);
        }
        if mark != ACCEPTS {
            return self.go_round(demand, point, mark, run);
        }
        let automata = self.automata;
        for passage in automata[demand].stages[point.1 as usize]
            .passages
            .iter()
            .filter(|passage| passage.next.is_none())
        {
            if self.all_hold(&passage.claims, point.0)? {
                run.settled_after = Some(run.states.len() - 1);
                return self.show_any(&passage.claims, run).map(drop);
            }
        }
        (run.sequel, run.settled_after) = (Sequel::Ends, None);
        Ok(())
    }

    /// Adds a cycle through a point of an accepting component, on which every debt is paid.
    fn go_round(
        &mut self,
        demand: DemandId,
        start: Point,
        component: Mark,
        run: &mut Run,
    ) -> Result<(), Limit> {
        let (length, mut point, mut owed) = (run.states.len(), start, Debts::MAX);
        let is_within = |mark| mark == component;
        while owed != 0 || point != start {
            // The last bit is paid by any move, so it is no reason to stop short of the start.
            let unpaid = owed << 1 >> 1;
            let is_wanted = |next, _, debts: Debts| {
                if unpaid == 0 { next == start } else { unpaid & !debts != 0 }
            };
            let debts;
            (point, debts) = self.go(demand, point, run, is_within, is_wanted)?;
            owed &= debts;
        }
        (run.sequel, run.settled_after) = (Sequel::Cycle(run.states.len() - length), None);
        Ok(())
    }

    /// Adds a shortest way through points with an allowed mark, up to a move that is wanted.
    /// Returns where that leads, and the debts that every move of the way has.
    fn go(
        &mut self,
        demand: DemandId,
        start: Point,
        run: &mut Run,
        is_allowed: impl Fn(Mark) -> bool,
        is_wanted: impl Fn(Point, Mark, Debts) -> bool,
    ) -> Result<(Point, Debts), Limit> {
        let (automata, space) = (self.automata, self.space);
        // Each point with the index of its parent, and the debts of the way to it.
        let mut reached = IndexMap::with_hasher(FxBuildHasher);
        reached.insert(start, (0, Debts::MAX));
        let mut index = 0;
        loop {
            Limit::heed(self.monitor)?;
            let (&(state, stage), &(_, owed)) =
                reached.get_index(index).expect("the marks promise a way");
            for passage in &automata[demand].stages[stage as usize].passages {
                let (Some(debts), Some(stage)) = (self.debts(passage, state)?, passage.next) else {
                    continue;
                };
                for next in space.successors(state).iter().map(|&state| (state, stage)) {
                    let mark = self.marks[demand].get(next);
                    if is_allowed(mark) && is_wanted(next, mark, debts) {
                        let before =
                            std::iter::successors(Some(index), |&index| Some(reached[index].0));
                        let mut way = vec![next.0];
                        way.extend(
                            before
                                .take_while(|&index| index != 0)
                                .filter_map(|index| Some(reached.get_index(index)?.0.0)),
                        );
                        run.states.extend(way.into_iter().rev());
                        return Ok((next, owed & debts));
                    }
                    if is_allowed(mark) {
                        reached.try_reserve(1).map_err(|_| Limit::Memory)?;
                        reached.entry(next).or_insert((index, owed & debts));
                    }
                }
            }
            index += 1;
        }
    }
}
