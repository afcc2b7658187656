//! The automaton that accepts the runs which meet a demand, by the tableau construction.
//!
//! Each of its *stages* is a set of demands on the rest of the run. A *passage* is one way to meet
//! them: claims about the present state, and the stage for the next. It may put an `until` off, but a
//! run is accepted only if it puts none off for ever. That is a generalized Büchi automaton.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::logic::{ANYTHING, Claim, Demand, DemandId, Parts};

/// A set of the demands that can be put off. The last bit stands for none, and is left to the search.
pub(super) type Debts = u64;

#[derive(Debug, Default)]
pub(super) struct Automaton {
    /// The first is the start.
    pub(super) stages: Vec<Stage>,
}

#[derive(Debug)]
pub(super) struct Stage {
    pub(super) passages: Vec<Passage>,
    /// All must be true of a state for a run that stays there to be accepted.
    pub(super) at_rest: Vec<Claim>,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Passage {
    pub(super) claims: Vec<Claim>,
    /// `None` if nothing more is demanded.
    pub(super) next: Option<u32>,
    pub(super) debts: Debts,
    /// Further debts, each unless its claim is true.
    pub(super) recurring: Vec<(Claim, Debts)>,
}

/// A passage in the making.
#[derive(Clone, Default)]
struct Draft {
    open: Vec<DemandId>,
    met: BTreeSet<DemandId>,
    claims: BTreeSet<Claim>,
    next: BTreeSet<DemandId>,
    debts: Debts,
    recurring: BTreeSet<(Claim, Debts)>,
}

struct Tableau<'a> {
    parts: &'a Parts,
    stages: IndexSet<Vec<DemandId>, FxBuildHasher>,
    debts: IndexSet<DemandId, FxBuildHasher>,
    work_left: &'a mut usize,
}

impl Automaton {
    /// `None` if it takes more work than is left.
    pub(super) fn new(parts: &Parts, demand: DemandId, work_left: &mut usize) -> Option<Automaton> {
        let stages = [vec![demand]].into_iter().collect();
        let mut tableau = Tableau { parts, stages, debts: IndexSet::default(), work_left };
        let mut stages = Vec::new();
        while let Some(demands) = tableau.stages.get_index(stages.len()).cloned() {
            let at_rest = demands.iter().map(|&demand| parts.at_rest[demand]).collect();
            stages.push(Stage { passages: tableau.passages(demands)?, at_rest });
        }
        Some(Automaton { stages })
    }
}

impl Tableau<'_> {
    fn passages(&mut self, demands: Vec<DemandId>) -> Option<Vec<Passage>> {
        let mut passages = IndexSet::with_hasher(FxBuildHasher);
        let mut drafts = vec![Draft { open: demands, ..Draft::default() }];
        while let Some(mut draft) = drafts.pop() {
            let mut is_possible = true;
            while is_possible && let Some(demand) = draft.open.pop() {
                self.spend(1)?;
                is_possible =
                    !draft.met.insert(demand) || self.meet(demand, &mut draft, &mut drafts)?;
            }
            if is_possible {
                passages.insert(self.finish(draft));
            }
        }
        Some(passages.into_iter().collect())
    }

    /// Meets a demand in one way, and sets aside a draft for the other. Says whether this way can be.
    fn meet(
        &mut self,
        demand: DemandId,
        draft: &mut Draft,
        others: &mut Vec<Draft>,
    ) -> Option<bool> {
        match self.parts.demands[demand] {
            Demand::Now(claim) => return Some(draft.claim(claim)),
            Demand::And(a, b) => draft.open.extend([b, a]),
            Demand::Next(next) => draft.next.extend([next]),
            Demand::Recurs(claim) => {
                draft.next.insert(demand);
                draft.recurring.insert((claim, self.debt(demand)?));
            }
            Demand::Or(a, b) => {
                let (a, b) = if self.parts.present(b).is_some() { (b, a) } else { (a, b) };
                self.fork(draft, a, others, |other| other.open.push(b))?;
            }
            Demand::Until(meanwhile, goal) => {
                let debt = self.debt(demand)?;
                self.fork(draft, goal, others, |other| {
                    other.open.push(meanwhile);
                    other.next.insert(demand);
                    other.debts |= debt;
                })?;
            }
            Demand::Release(release, kept) => {
                draft.open.push(kept);
                self.fork(draft, release, others, |other| other.next.extend([demand]))?;
            }
        }
        Some(true)
    }

    /// Makes the draft meet the demand, and a copy go the other way. If the demand is just a claim,
    /// the copy denies it, so that the search need never try both.
    fn fork(
        &mut self,
        draft: &mut Draft,
        demand: DemandId,
        others: &mut Vec<Draft>,
        otherwise: impl FnOnce(&mut Draft),
    ) -> Option<()> {
        if draft.met.contains(&demand) && self.parts.present(demand).is_some() {
            return Some(());
        }
        self.spend(8 + draft.open.len() + draft.met.len())?;
        let mut other = draft.clone();
        if self.parts.present(demand).is_none_or(|claim| other.claim(!claim)) {
            otherwise(&mut other);
            others.push(other);
        }
        draft.open.push(demand);
        Some(())
    }

    fn finish(&mut self, draft: Draft) -> Passage {
        let mut next = draft.next;
        let implied = |&demand: &DemandId| {
            if let Demand::Release(_, kept) = self.parts.demands[demand] {
                Some(kept)
            } else {
                None
            }
        };
        let implied: Vec<DemandId> = next.iter().filter_map(implied).chain([ANYTHING]).collect();
        for demand in implied {
            next.remove(&demand);
        }
        Passage {
            claims: draft.claims.into_iter().collect(),
            next: (!next.is_empty())
                .then(|| self.stages.insert_full(next.into_iter().collect()).0 as u32),
            debts: draft.debts,
            recurring: draft.recurring.into_iter().collect(),
        }
    }

    fn debt(&mut self, demand: DemandId) -> Option<Debts> {
        let index = self.debts.insert_full(demand).0;
        (index < Debts::BITS as usize - 1).then(|| 1 << index)
    }

    fn spend(&mut self, work: usize) -> Option<()> {
        self.work_left.checked_sub(work).map(|left| *self.work_left = left)
    }
}

impl Draft {
    /// Adds a claim, and says whether it agrees with the others.
    fn claim(&mut self, claim: Claim) -> bool {
        if claim != Claim::TRUE {
            self.claims.insert(claim);
        }
        claim != Claim::FALSE && !self.claims.contains(&!claim)
    }
}
