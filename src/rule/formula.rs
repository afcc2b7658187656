//! Properties of runs, in CTL*.

use super::pattern::Clause;
use super::program::Call;

/// Something that is true or false of a run. A run that ends stays in its last state for ever.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    /// A `where` with nothing in scope is true of the run's first graph.
    Test(Clause),
    /// `@enabled(r)`: the rule has a match in that graph.
    Enabled(Call),
    /// `@final`: the first state has no transition.
    Final,
    Prefix(Modality, Box<Formula>),
    Infix(Connective, Box<[Formula; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Modality {
    Not,
    Next,
    Always,
    Eventually,
    /// Some run from the first state satisfies it.
    Some,
    Every,
    /// `some eventually`
    Possibly,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Connective {
    Implies,
    Or,
    And,
    Until,
}

impl Formula {
    pub fn prefix(modality: Modality, operand: Formula) -> Formula {
        Formula::Prefix(modality, Box::new(operand))
    }

    #[cfg(test)]
    pub fn infix(connective: Connective, left: Formula, right: Formula) -> Formula {
        Formula::Infix(connective, Box::new([left, right]))
    }

    /// The formulas directly inside it.
    pub fn parts(&self) -> &[Formula] {
        match self {
            Formula::Test(_) | Formula::Enabled(_) | Formula::Final => &[],
            Formula::Prefix(_, operand) => std::slice::from_ref(operand),
            Formula::Infix(_, operands) => &operands[..],
        }
    }

    /// The parts that have none of their own, from left to right.
    pub fn atoms(&self) -> Vec<&Formula> {
        let (mut atoms, mut open) = (Vec::new(), vec![self]);
        while let Some(formula) = open.pop() {
            atoms.extend(formula.parts().is_empty().then_some(formula));
            open.extend(formula.parts().iter().rev());
        }
        atoms
    }
}
