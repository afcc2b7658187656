//! A formula made ready to check.

use super::automaton::Automaton;
use super::logic::{Claim, Demand, DemandId, Fact, Logic, Parts};
use super::product::{Checker, Marks, Truths};
use super::witness::{Run, Sequel};
use crate::engine::{Condition, Monitor};
use crate::explore::options::Limit;
use crate::explore::space::Space;
use crate::limits::deeper;
use crate::rule::{Call, Formula};

/// The most work on the automata of one formula, which is a fraction of a second's.
const MAX_WORK: usize = 5_000_000;

pub(in crate::explore) enum Atom {
    Test(Box<Condition>),
    Enabled(Call),
    Final,
}

pub(in crate::explore) struct Property {
    pub(in crate::explore) atoms: Vec<Atom>,
    parts: Parts,
    /// By demand. Only those that a fact asks of some run have stages.
    automata: Vec<Automaton>,
    /// That some run does not satisfy the formula.
    violation: Claim,
    /// Claims about atoms alone, each of which breaks the formula in whatever state it is true.
    breaches: Vec<Claim>,
    /// Every run meets it.
    any_run: DemandId,
}

impl Property {
    /// `None` if the formula is too large.
    pub(in crate::explore) fn new(formula: &Formula) -> Option<Property> {
        let mut logic = Logic::new();
        let denial = logic.demand(formula, false);
        let Logic { atoms, mut parts } = logic;
        let violation = parts.some(denial);
        let any_run = parts.add(Demand::Recurs(Claim::TRUE));
        parts.some(any_run);

        let mut automata: Vec<Automaton> =
            parts.demands.iter().map(|_| Automaton::default()).collect();
        let (mut work_left, mut is_about_atoms) = (MAX_WORK, Vec::<bool>::new());
        for fact in &parts.facts {
            is_about_atoms.push(match *fact {
                Fact::True | Fact::Atom(_) => true,
                Fact::And(a, b) => is_about_atoms[a.fact] && is_about_atoms[b.fact],
                Fact::Some(demand) => {
                    automata[demand] = Automaton::new(&parts, demand, &mut work_left)?;
                    false
                }
            });
        }
        let (mut breaches, mut alternatives) = (Vec::new(), vec![violation]);
        while let Some(claim) = alternatives.pop() {
            match (parts.facts[claim.fact], claim.is_denied) {
                (Fact::And(a, b), true) => alternatives.extend([!a, !b]),
                (Fact::Some(demand), false) => {
                    breaches.extend(parts.goal(demand).filter(|goal| is_about_atoms[goal.fact]))
                }
                (Fact::True | Fact::Atom(_) | Fact::And(..) | Fact::Some(_), _) => {}
            }
        }
        let atoms = atoms.into_iter().filter_map(|atom| match atom {
            Formula::Test(clause) => Some(Atom::Test(Box::new(Condition::new(&clause.expr)))),
            Formula::Enabled(call) => Some(Atom::Enabled(call.clone())),
            Formula::Final => Some(Atom::Final),
            Formula::Prefix(..) | Formula::Infix(..) => None,
        });
        Some(Property { atoms: atoms.collect(), parts, automata, violation, breaches, any_run })
    }

    pub(in crate::explore) fn asks_if_final(&self) -> bool {
        self.atoms.iter().any(|atom| matches!(atom, Atom::Final))
    }

    /// Whether one state can be enough to break the formula.
    pub(in crate::explore) fn has_invariant(&self) -> bool {
        !self.breaches.is_empty()
    }

    /// Whether any run through a state in which just these atoms are true breaks the formula.
    pub(in crate::explore) fn is_broken(&self, is_true: impl Fn(usize) -> bool) -> bool {
        self.breaches.iter().any(|&claim| self.holds_of_atoms(claim, &is_true))
    }

    fn holds_of_atoms(&self, claim: Claim, is_true: &impl Fn(usize) -> bool) -> bool {
        let holds = |part| self.holds_of_atoms(part, is_true);
        claim.is_denied
            != match self.parts.facts[claim.fact] {
                Fact::True => true,
                Fact::Atom(atom) => is_true(atom),
                Fact::And(a, b) => deeper(|| holds(a) && holds(b)),
                Fact::Some(_) => unreachable!("a breach is about atoms alone"),
            }
    }

    /// A run through a complete space that breaks the formula, if there is one.
    pub(in crate::explore) fn check(
        &self,
        space: &Space,
        truths: &Truths,
        max_bytes: u64,
        monitor: &Monitor,
    ) -> Result<Option<Run>, Limit> {
        let marks = self.automata.iter().map(|_| Marks::default()).collect();
        let room = (max_bytes / 4).min(i32::MAX as u64);
        let mut checker = Checker {
            parts: &self.parts,
            automata: &self.automata,
            marks,
            space,
            truths,
            room,
            monitor,
        };
        if !checker.holds(self.violation, 0)? {
            return Ok(None);
        }
        let mut run = Run::settled(vec![0]);
        let shown = checker.show(self.violation, &mut run)?;
        // The way to a state is the whole answer to `always`. Any other formula gets a whole run.
        if run.sequel == Sequel::Any
            && shown.is_some_and(|demand| self.parts.goal(demand).is_none())
        {
            let settled_after = run.settled_after;
            checker.meet(self.any_run, &mut run)?;
            run.settled_after = settled_after;
        }
        Ok(Some(run))
    }
}
