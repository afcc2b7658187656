//! Whether an automaton accepts some run from a state.
//!
//! A *point* is a state together with a stage. A run is accepted if it reaches a point where nothing
//! more is demanded, or where it can end, or a strongly connected component in which every debt is
//! paid somewhere. One depth-first search finds the components (Gabow's, with Couvreur's sets on the
//! roots). What it decides is kept, so all questions together visit each point once.

use super::automaton::{Automaton, Debts, Passage};
use super::logic::{Claim, DemandId, Fact, Parts};
use crate::engine::Monitor;
use crate::explore::options::Limit;
use crate::explore::room::{filled, push};
use crate::explore::space::{Id, Space};
use crate::graph::Bits;
use crate::limits::deeper;

/// What the search has seen of each state.
#[derive(Debug, Default)]
pub(in crate::explore) struct Truths {
    /// For each atom, the states in which it is true.
    atoms: Vec<Bits>,
    /// The states in which a run can end.
    pub(in crate::explore) ends: Bits,
}

impl Truths {
    pub(in crate::explore) fn add(&mut self, atom: usize, state: Id) {
        if atom >= self.atoms.len() {
            self.atoms.resize(atom + 1, Bits::default());
        }
        self.atoms[atom].insert(state);
    }
}

/// A state and a stage.
pub(super) type Point = (Id, u32);

/// What is known of a point: one of the constants, or while its component is open its place on the
/// stack from 1, or the number of its accepting component, which count down from [`FIRST_CYCLE`].
pub(super) type Mark = u32;

const UNSEEN: Mark = 0;
pub(super) const REJECTS: Mark = Mark::MAX;
/// It leads to one of the two below.
pub(super) const LEADS_ON: Mark = Mark::MAX - 1;
/// A run that gets here is accepted without another move.
pub(super) const ACCEPTS: Mark = Mark::MAX - 2;
const FIRST_CYCLE: Mark = Mark::MAX - 3;

/// The marks of one automaton: for each stage that has been reached, those of all states.
#[derive(Default)]
pub(super) struct Marks {
    stages: Vec<Vec<Mark>>,
    cycles: u32,
}

impl Marks {
    #[inline]
    pub(super) fn get(&self, (state, stage): Point) -> Mark {
        let marks = self.stages.get(stage as usize);
        marks.and_then(|marks| marks.get(state as usize)).copied().unwrap_or(UNSEEN)
    }

    fn set(&mut self, (state, stage): Point, mark: Mark) {
        self.stages[stage as usize][state as usize] = mark;
    }
}

pub(super) struct Checker<'a> {
    pub(super) parts: &'a Parts,
    /// By demand, as are the marks.
    pub(super) automata: &'a [Automaton],
    pub(super) marks: Vec<Marks>,
    pub(super) space: &'a Space,
    pub(super) truths: &'a Truths,
    /// How many more points may have a mark. It is less than half of what a mark can count.
    pub(super) room: u64,
    pub(super) monitor: &'a Monitor,
}

/// The stacks of one search.
#[derive(Default)]
struct Stacks {
    /// The points of the components that are open.
    open: Vec<Point>,
    roots: Vec<Root>,
    path: Vec<Visit>,
    /// The stages that the points of the path can still go on to, with the debts of doing so.
    ways: Vec<(u32, Debts)>,
}

struct Root {
    mark: Mark,
    /// Of the way into the component.
    entry: Debts,
    /// Those that every way within it has.
    debts: Debts,
    leads_on: bool,
}

struct Visit {
    state: Id,
    mark: Mark,
    /// Where its ways start.
    ways: usize,
    /// How many successors the last of them has been tried with.
    tried: usize,
}

impl Checker<'_> {
    pub(super) fn holds(&mut self, claim: Claim, state: Id) -> Result<bool, Limit> {
        let is_true = match self.parts.facts[claim.fact] {
            Fact::True => true,
            Fact::Atom(atom) => {
                self.truths.atoms.get(atom).is_some_and(|states| states.contains(state))
            }
            Fact::And(a, b) => deeper(|| self.all_hold(&[a, b], state))?,
            Fact::Some(demand) => self.decide(demand, state)? != REJECTS,
        };
        Ok(is_true != claim.is_denied)
    }

    pub(super) fn all_hold(&mut self, claims: &[Claim], state: Id) -> Result<bool, Limit> {
        for &claim in claims {
            if !self.holds(claim, state)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The debts of a passage in this state, if it can be taken.
    pub(super) fn debts(&mut self, passage: &Passage, state: Id) -> Result<Option<Debts>, Limit> {
        if !self.all_hold(&passage.claims, state)? {
            return Ok(None);
        }
        let mut debts = passage.debts;
        for &(claim, debt) in &passage.recurring {
            debts |= if self.holds(claim, state)? { 0 } else { debt };
        }
        Ok(Some(debts))
    }

    pub(super) fn decide(&mut self, demand: DemandId, state: Id) -> Result<Mark, Limit> {
        if self.marks[demand].get((state, 0)) == UNSEEN {
            // The claims of its automaton are about smaller demands, so nothing else needs these.
            let mut marks = std::mem::take(&mut self.marks[demand]);
            let automata = self.automata;
            deeper(|| self.search(&automata[demand], &mut marks, (state, 0)))?;
            self.marks[demand] = marks;
        }
        Ok(self.marks[demand].get((state, 0)))
    }

    fn search(
        &mut self,
        automaton: &Automaton,
        marks: &mut Marks,
        start: Point,
    ) -> Result<(), Limit> {
        let mut stacks = Stacks::default();
        self.visit(automaton, marks, &mut stacks, start, 0)?;
        while let Some(visit) = stacks.path.last_mut() {
            let Some(&(stage, debts)) = stacks.ways[visit.ways..].last() else {
                stacks.leave(marks);
                continue;
            };
            let Some(&state) = self.space.successors(visit.state).get(visit.tried) else {
                visit.tried = 0;
                stacks.ways.pop();
                continue;
            };
            visit.tried += 1;
            match marks.get((state, stage)) {
                UNSEEN => self.visit(automaton, marks, &mut stacks, (state, stage), debts)?,
                REJECTS => {}
                mark if mark as usize <= stacks.open.len() => stacks.close_cycle(mark, debts),
                _ => stacks.lead_on(),
            }
        }
        Ok(())
    }

    fn visit(
        &mut self,
        automaton: &Automaton,
        marks: &mut Marks,
        stacks: &mut Stacks,
        point: Point,
        entry: Debts,
    ) -> Result<(), Limit> {
        Limit::heed(self.monitor)?;
        let (state, stage) = (point.0, &automaton.stages[point.1 as usize]);
        marks.stages.resize_with(automaton.stages.len(), Vec::new);
        if marks.stages[point.1 as usize].is_empty() {
            let states = self.space.states.len();
            self.room = self.room.checked_sub(states as u64).ok_or(Limit::Memory)?;
            marks.stages[point.1 as usize] = filled(UNSEEN, states)?;
        }
        let ways = stacks.ways.len();
        let mut accepts =
            self.truths.ends.contains(state) && self.all_hold(&stage.at_rest, state)?;
        for passage in stage.passages.iter() {
            match (self.debts(passage, state)?, passage.next) {
                (None, _) => {}
                (Some(_), None) => accepts = true,
                (Some(debts), Some(next)) => push(&mut stacks.ways, (next, debts))?,
            }
        }
        if accepts {
            stacks.ways.truncate(ways);
            stacks.lead_on();
            marks.set(point, ACCEPTS);
            return Ok(());
        }
        push(&mut stacks.open, point)?;
        let mark = stacks.open.len() as Mark;
        marks.set(point, mark);
        push(&mut stacks.roots, Root { mark, entry, debts: Debts::MAX, leads_on: false })?;
        push(&mut stacks.path, Visit { state, mark, ways, tried: 0 })
    }
}

impl Stacks {
    fn lead_on(&mut self) {
        if let Some(root) = self.roots.last_mut() {
            root.leads_on = true;
        }
    }

    /// Joins the components from that of an open point on, to which there is a way with these debts.
    fn close_cycle(&mut self, mark: Mark, mut debts: Debts) {
        let mut leads_on = false;
        while let Some(root) = self.roots.pop_if(|root| root.mark > mark) {
            debts &= root.entry & root.debts;
            leads_on |= root.leads_on;
        }
        if let Some(root) = self.roots.last_mut() {
            root.debts &= debts;
            root.leads_on |= leads_on;
        }
    }

    /// Backs out of a point, and decides its component if it is the root.
    fn leave(&mut self, marks: &mut Marks) {
        let left = self.path.pop().map(|visit| visit.mark);
        let Some(root) = self.roots.pop_if(|root| Some(root.mark) == left) else { return };
        let verdict = match root {
            Root { debts: 0, .. } => {
                marks.cycles += 1;
                FIRST_CYCLE - (marks.cycles - 1)
            }
            Root { leads_on: true, .. } => LEADS_ON,
            Root { .. } => REJECTS,
        };
        self.open.drain(root.mark as usize - 1..).for_each(|point| marks.set(point, verdict));
        if verdict != REJECTS {
            self.lead_on();
        }
    }
}
