//! A formula with its negations pushed inwards, and each distinct part stored once.

use std::ops::Not;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::limits::deeper;
use crate::rule::{Connective, Formula, Modality};

/// A fact, or its denial.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Claim {
    pub(super) fact: usize,
    pub(super) is_denied: bool,
}

impl Claim {
    pub(super) const TRUE: Claim = Claim { fact: 0, is_denied: false };
    pub(super) const FALSE: Claim = Claim { fact: 0, is_denied: true };
}

impl Not for Claim {
    type Output = Claim;

    fn not(self) -> Claim {
        Claim { is_denied: !self.is_denied, ..self }
    }
}

/// Something that is true or false of a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Fact {
    True,
    Atom(usize),
    And(Claim, Claim),
    /// Some run from the state meets this demand.
    Some(DemandId),
}

pub(super) type DemandId = usize;

/// Something that is true or false of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Demand {
    Now(Claim),
    And(DemandId, DemandId),
    Or(DemandId, DemandId),
    Next(DemandId),
    Until(DemandId, DemandId),
    /// The second holds up to and at the first point where the first does, or for ever.
    Release(DemandId, DemandId),
    /// `always eventually`. Fairness is said with many of these, and so they add no automaton states.
    Recurs(Claim),
}

/// The demands `Now(TRUE)` and `Now(FALSE)`.
pub(super) const ANYTHING: DemandId = 0;
const NOTHING: DemandId = 1;

pub(super) struct Logic<'a> {
    pub(super) atoms: Vec<&'a Formula>,
    pub(super) parts: Parts,
}

/// Parts come before their wholes.
#[derive(Debug)]
pub(super) struct Parts {
    pub(super) facts: IndexSet<Fact, FxBuildHasher>,
    pub(super) demands: IndexSet<Demand, FxBuildHasher>,
    /// For each demand, when a run that stays in one state for ever meets it.
    pub(super) at_rest: Vec<Claim>,
}

impl<'a> Logic<'a> {
    pub(super) fn new() -> Self {
        let mut parts = Parts {
            facts: [Fact::True].into_iter().collect(),
            demands: IndexSet::default(),
            at_rest: Vec::new(),
        };
        parts.add(Demand::Now(Claim::TRUE));
        parts.add(Demand::Now(Claim::FALSE));
        Logic { atoms: Vec::new(), parts }
    }

    /// The demand that a run satisfies the formula, or else that it does not.
    pub(super) fn demand(&mut self, formula: &'a Formula, satisfies: bool) -> DemandId {
        deeper(|| match formula {
            Formula::Test(_) | Formula::Enabled(_) | Formula::Final => {
                let known = self.atoms.iter().position(|&atom| atom == formula);
                let atom = known.unwrap_or_else(|| {
                    self.atoms.push(formula);
                    self.atoms.len() - 1
                });
                let claim = self.parts.claim(Fact::Atom(atom));
                self.parts.now(claim, satisfies)
            }
            Formula::Prefix(modality, operand) => self.prefix(*modality, operand, satisfies),
            Formula::Infix(connective, operands) => {
                let left =
                    self.demand(&operands[0], satisfies != (*connective == Connective::Implies));
                let right = self.demand(&operands[1], satisfies);
                self.parts.add(match (connective, satisfies) {
                    (Connective::And, true) | (Connective::Or | Connective::Implies, false) => {
                        Demand::And(left, right)
                    }
                    (Connective::And, false) | (Connective::Or | Connective::Implies, true) => {
                        Demand::Or(left, right)
                    }
                    (Connective::Until, true) => Demand::Until(left, right),
                    (Connective::Until, false) => Demand::Release(left, right),
                })
            }
        })
    }

    fn prefix(&mut self, modality: Modality, operand: &'a Formula, satisfies: bool) -> DemandId {
        let demand = match modality {
            Modality::Not => return self.demand(operand, !satisfies),
            Modality::Next => Demand::Next(self.demand(operand, satisfies)),
            Modality::Always | Modality::Eventually
                if (modality == Modality::Always) == satisfies =>
            {
                Demand::Release(NOTHING, self.demand(operand, satisfies))
            }
            Modality::Always | Modality::Eventually => {
                Demand::Until(ANYTHING, self.demand(operand, satisfies))
            }
            Modality::Some | Modality::Every | Modality::Possibly => {
                let is_every = modality == Modality::Every;
                let mut demand = self.demand(operand, !is_every);
                if modality == Modality::Possibly {
                    demand = self.parts.add(Demand::Until(ANYTHING, demand));
                }
                let claim = self.parts.some(demand);
                return self.parts.now(claim, satisfies != is_every);
            }
        };
        self.parts.add(demand)
    }
}

impl Parts {
    fn claim(&mut self, fact: Fact) -> Claim {
        Claim { fact: self.facts.insert_full(fact).0, is_denied: false }
    }

    fn now(&mut self, claim: Claim, is_true: bool) -> DemandId {
        self.add(Demand::Now(if is_true { claim } else { !claim }))
    }

    fn and(&mut self, a: Claim, b: Claim) -> Claim {
        match (a, b) {
            (Claim::TRUE, other) | (other, Claim::TRUE) => other,
            _ if a == b => a,
            _ if a == Claim::FALSE || b == Claim::FALSE || a == !b => Claim::FALSE,
            _ => self.claim(Fact::And(a, b)),
        }
    }

    pub(super) fn or(&mut self, a: Claim, b: Claim) -> Claim {
        !self.and(!a, !b)
    }

    /// The claim, if that is all that the demand is.
    pub(super) fn present(&self, demand: DemandId) -> Option<Claim> {
        if let Demand::Now(claim) = self.demands[demand] { Some(claim) } else { None }
    }

    /// The claim, if the demand is just that it is true at some point.
    pub(super) fn goal(&self, demand: DemandId) -> Option<Claim> {
        if let Demand::Until(ANYTHING, goal) = self.demands[demand] {
            self.present(goal)
        } else {
            None
        }
    }

    /// The claim that some run meets the demand. What needs no automaton is taken out of it.
    pub(super) fn some(&mut self, demand: DemandId) -> Claim {
        deeper(|| match self.demands[demand] {
            Demand::Now(claim) => claim,
            Demand::Or(a, b) => {
                let (a, b) = (self.some(a), self.some(b));
                self.or(a, b)
            }
            Demand::And(a, b) if self.present(a).or(self.present(b)).is_some() => {
                let (a, b) = (self.some(a), self.some(b));
                self.and(a, b)
            }
            Demand::And(..)
            | Demand::Next(_)
            | Demand::Until(..)
            | Demand::Release(..)
            | Demand::Recurs(_) => self.claim(Fact::Some(demand)),
        })
    }

    /// The id of the demand, or of a simpler one that means the same.
    pub(super) fn add(&mut self, demand: Demand) -> DemandId {
        let demand = match demand {
            Demand::And(a, b) if let (Some(a), Some(b)) = (self.present(a), self.present(b)) => {
                Demand::Now(self.and(a, b))
            }
            Demand::Or(a, b) if let (Some(a), Some(b)) = (self.present(a), self.present(b)) => {
                Demand::Now(self.or(a, b))
            }
            Demand::Release(NOTHING, b) if let Some(goal) = self.goal(b) => Demand::Recurs(goal),
            Demand::Next(b) | Demand::Until(_, b) | Demand::Release(_, b)
                if matches!(self.demands[b], Demand::Recurs(_)) =>
            {
                return b;
            }
            Demand::Until(a, b) if matches!(self.demands[b], Demand::Until(inner, _) if inner == a) =>
            {
                return b;
            }
            Demand::Release(a, b) if matches!(self.demands[b], Demand::Release(inner, _) if inner == a) =>
            {
                return b;
            }
            _ => demand,
        };
        let (id, is_new) = self.demands.insert_full(demand);
        if is_new {
            let at_rest = match demand {
                Demand::Now(claim) | Demand::Recurs(claim) => claim,
                Demand::And(a, b) => self.and(self.at_rest[a], self.at_rest[b]),
                Demand::Or(a, b) => self.or(self.at_rest[a], self.at_rest[b]),
                Demand::Next(last) | Demand::Until(_, last) | Demand::Release(_, last) => {
                    self.at_rest[last]
                }
            };
            self.at_rest.push(at_rest);
        }
        id
    }
}
