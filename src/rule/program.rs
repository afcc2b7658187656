//! The control language.

use super::Rule;

/// A program. Rules and named programs are indices into a [`RuleSet`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Program {
    Skip,
    Fail,
    /// One step of a rule.
    Rule(usize),
    /// A named program. Calls never form a cycle.
    Call(usize),
    /// `P!`
    Loop(Box<Program>),
    /// `P^N`
    Repeat(Box<Program>, u64),
    /// `P | Q`
    Choice(Vec<Program>),
    /// `P; Q`
    Sequence(Vec<Program>),
    /// `if` and `try`, which differ in whether a condition that succeeded stands.
    Branch {
        keeps_condition: bool,
        condition: Box<Program>,
        then: Box<Program>,
        otherwise: Box<Program>,
    },
}

impl Program {
    /// The programs directly inside this one.
    pub fn parts(&self) -> Vec<&Program> {
        match self {
            Program::Loop(body) | Program::Repeat(body, _) => vec![body],
            Program::Choice(parts) | Program::Sequence(parts) => parts.iter().collect(),
            Program::Branch { condition, then, otherwise, .. } => vec![condition, then, otherwise],
            _ => Vec::new(),
        }
    }

    pub fn parts_mut(&mut self) -> Vec<&mut Program> {
        match self {
            Program::Loop(body) | Program::Repeat(body, _) => vec![body],
            Program::Choice(parts) | Program::Sequence(parts) => parts.iter_mut().collect(),
            Program::Branch { condition, then, otherwise, .. } => vec![condition, then, otherwise],
            _ => Vec::new(),
        }
    }

    /// `(r1 | r2 | …)!`: until none of these rules matches.
    pub fn exhaust(rules: impl IntoIterator<Item = usize>) -> Program {
        Program::Loop(Box::new(Program::Choice(rules.into_iter().map(Program::Rule).collect())))
    }
}

/// A named program.
#[derive(Clone, Debug)]
pub struct Definition {
    pub name: String,
    pub body: Program,
}

/// The rules and named programs that a [`Program`] refers to.
#[derive(Clone, Debug, Default)]
pub struct RuleSet {
    pub rules: Vec<Rule>,
    pub programs: Vec<Definition>,
}
