//! A program lowered for running or exploring: numbered operations, each with whether it can fail.

use super::program::{Call, Program, RuleSet};
use crate::limits::deeper;

/// An index into a [`Flow`].
pub type OpId = usize;

#[derive(Clone, Debug)]
pub enum Op {
    Skip,
    Fail,
    Break,
    Rule(Call),
    All(Vec<Call>),
    /// A named program that has parameters or is atomic. Any other call is replaced by its body.
    Call {
        call: Call,
        is_atomic: bool,
        body: OpId,
    },
    Loop(OpId),
    Repeat(OpId, u64),
    /// Of two alternatives or more.
    Choice(Vec<OpId>),
    /// Of two parts or more.
    Sequence(Vec<OpId>),
    Branch {
        keeps_condition: bool,
        condition: OpId,
        then: OpId,
        otherwise: OpId,
    },
}

impl Op {
    /// The calls that it makes itself.
    pub fn calls(&self) -> &[Call] {
        match self {
            Op::Rule(call) | Op::Call { call, .. } => std::slice::from_ref(call),
            Op::All(calls) => calls,
            Op::Skip
            | Op::Fail
            | Op::Break
            | Op::Loop(_)
            | Op::Repeat(..)
            | Op::Choice(_)
            | Op::Sequence(_)
            | Op::Branch { .. } => &[],
        }
    }
}

/// Each named program is there once, however often it is used. Parts come before their wholes.
#[derive(Debug, Default)]
pub struct Flow {
    pub ops: Vec<Op>,
    /// False only for an operation that never fails.
    pub can_fail: Vec<bool>,
    /// How many parameters are in scope at each operation.
    pub parameters: Vec<usize>,
    pub root: OpId,
}

impl Flow {
    pub fn new(rules: &RuleSet, program: &Program) -> Flow {
        let mut flow = Flow::default();
        flow.root = flow.add(program, 0, rules, &mut vec![None; rules.programs.len()]);
        flow
    }

    /// Every use of a rule.
    pub fn rule_calls(&self) -> impl Iterator<Item = &Call> {
        self.ops.iter().filter(|op| !matches!(op, Op::Call { .. })).flat_map(Op::calls)
    }

    fn add(
        &mut self,
        program: &Program,
        parameters: usize,
        rules: &RuleSet,
        named: &mut [Option<OpId>],
    ) -> OpId {
        let mut add = |part: &Program| deeper(|| self.add(part, parameters, rules, named));
        let op = match program {
            Program::Skip => Op::Skip,
            Program::Fail => Op::Fail,
            Program::Break => Op::Break,
            Program::Rule(call) => Op::Rule(call.clone()),
            Program::All(calls) => Op::All(calls.clone()),
            Program::Call(call) => {
                let definition = &rules.programs[call.callee];
                let known = named[call.callee];
                let body = known.unwrap_or_else(|| {
                    deeper(|| self.add(&definition.body, definition.parameters.len(), rules, named))
                });
                named[call.callee] = Some(body);
                if call.arguments.is_empty() && !definition.is_atomic {
                    return body;
                }
                Op::Call { call: call.clone(), is_atomic: definition.is_atomic, body }
            }
            Program::Loop(body) => Op::Loop(add(body)),
            Program::Repeat(body, times) => Op::Repeat(add(body), *times),
            Program::Choice(parts) | Program::Sequence(parts) if parts.len() == 1 => {
                return add(&parts[0]);
            }
            Program::Choice(parts) if parts.is_empty() => Op::Fail,
            Program::Sequence(parts) if parts.is_empty() => Op::Skip,
            Program::Choice(parts) => Op::Choice(parts.iter().map(add).collect()),
            Program::Sequence(parts) => Op::Sequence(parts.iter().map(add).collect()),
            Program::Branch { keeps_condition, condition, then, otherwise } => Op::Branch {
                keeps_condition: *keeps_condition,
                condition: add(condition),
                then: add(then),
                otherwise: add(otherwise),
            },
        };
        self.parameters.push(parameters);
        self.push(op)
    }

    fn push(&mut self, op: Op) -> OpId {
        let can_fail = |op: &OpId| self.can_fail[*op];
        self.can_fail.push(match &op {
            Op::Skip | Op::Break | Op::Loop(_) | Op::Repeat(_, 0) => false,
            Op::Fail | Op::Rule(_) | Op::All(_) => true,
            Op::Repeat(body, _) | Op::Call { body, .. } => can_fail(body),
            Op::Choice(alternatives) => alternatives.iter().all(can_fail),
            Op::Sequence(parts) => parts.iter().any(can_fail),
            Op::Branch { then, otherwise, .. } => can_fail(then) || can_fail(otherwise),
        });
        self.ops.push(op);
        self.ops.len() - 1
    }
}
