//! The control language.

use super::origin::Origin;
use super::pattern::Clause;
use super::span::Rule;
use crate::graph::Symbol;

/// A use of a rule or of a named program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Call {
    /// An index into the rules, or the programs, of a [`RuleSet`].
    pub callee: usize,
    /// No nodes are in scope, and the variables are the parameters of the enclosing program.
    pub arguments: Vec<Clause>,
    pub origin: Origin,
}

impl From<usize> for Call {
    fn from(callee: usize) -> Call {
        Call { callee, ..Call::default() }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Program {
    #[default]
    Skip,
    Fail,
    /// Ends the innermost loop, which is in the same program and inside any test around it.
    Break,
    /// One step of a rule.
    Rule(Call),
    /// One step at all matches of these rules.
    All(Vec<Call>),
    /// A named program. Calls never form a cycle.
    Call(Call),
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
            Program::Skip
            | Program::Fail
            | Program::Break
            | Program::Rule(_)
            | Program::All(_)
            | Program::Call(_) => Vec::new(),
        }
    }

    pub fn parts_mut(&mut self) -> Vec<&mut Program> {
        match self {
            Program::Loop(body) | Program::Repeat(body, _) => vec![body],
            Program::Choice(parts) | Program::Sequence(parts) => parts.iter_mut().collect(),
            Program::Branch { condition, then, otherwise, .. } => vec![condition, then, otherwise],
            Program::Skip
            | Program::Fail
            | Program::Break
            | Program::Rule(_)
            | Program::All(_)
            | Program::Call(_) => Vec::new(),
        }
    }

    /// `(r1 | r2 | …)!`: until none of these rules matches.
    pub fn exhaust(rules: impl IntoIterator<Item = usize>) -> Program {
        Program::Loop(Box::new(Program::Choice(
            rules.into_iter().map(|rule| Program::Rule(rule.into())).collect(),
        )))
    }
}

/// A named program.
#[derive(Clone, Debug, Default)]
pub struct Definition {
    pub name: String,
    /// They have the first slots.
    pub parameters: Vec<Symbol>,
    /// Whether exploration takes it as one transition.
    pub is_atomic: bool,
    pub body: Program,
}

/// The rules and named programs that a [`Program`] refers to.
#[derive(Clone, Debug, Default)]
pub struct RuleSet {
    pub rules: Vec<Rule>,
    pub programs: Vec<Definition>,
}
