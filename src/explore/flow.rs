//! A program in the few binary forms that exploration works on.

use crate::limits::deeper;
use crate::rule::{Program, RuleSet};

/// An index into a [`Flow`].
pub(super) type OpId = usize;

#[derive(Clone, Copy, Debug)]
pub(super) enum Op {
    Skip,
    Fail,
    Rule(usize),
    Loop(OpId),
    Repeat(OpId, u64),
    Either(OpId, OpId),
    Then(OpId, OpId),
    Branch { keeps_condition: bool, condition: OpId, then: OpId, otherwise: OpId },
}

/// A program whose calls are resolved: each named program is there once, however often it is used.
#[derive(Debug, Default)]
pub(super) struct Flow {
    pub(super) ops: Vec<Op>,
    /// False only for an op that never fails.
    pub(super) may_fail: Vec<bool>,
    pub(super) root: OpId,
}

impl Flow {
    pub(super) fn new(rules: &RuleSet, program: &Program) -> Flow {
        let mut flow = Flow::default();
        flow.root = flow.add(program, rules, &mut vec![None; rules.programs.len()]);
        flow
    }

    fn add(&mut self, program: &Program, rules: &RuleSet, named: &mut [Option<OpId>]) -> OpId {
        let mut add = |part: &Program| deeper(|| self.add(part, rules, named));
        let op = match program {
            Program::Break | Program::All(_) => todo!(),
            Program::Skip => Op::Skip,
            Program::Fail => Op::Fail,
            Program::Rule(crate::rule::Call { callee: rule, .. }) => Op::Rule(*rule),
            Program::Call(crate::rule::Call { callee: index, .. }) => {
                let body = &rules.programs[*index].body;
                let op = named[*index].unwrap_or_else(|| deeper(|| self.add(body, rules, named)));
                return *named[*index].insert(op);
            }
            Program::Loop(body) => Op::Loop(add(body)),
            Program::Repeat(body, times) => Op::Repeat(add(body), *times),
            Program::Choice(parts) => {
                let parts = parts.iter().map(add).collect();
                return self.nest(parts, Op::Either, Op::Fail);
            }
            Program::Sequence(parts) => {
                let parts = parts.iter().map(add).collect();
                return self.nest(parts, Op::Then, Op::Skip);
            }
            Program::Branch { keeps_condition, condition, then, otherwise } => Op::Branch {
                keeps_condition: *keeps_condition,
                condition: add(condition),
                then: add(then),
                otherwise: add(otherwise),
            },
        };
        self.push(op)
    }

    fn nest(&mut self, parts: Vec<OpId>, pair: fn(OpId, OpId) -> Op, empty: Op) -> OpId {
        let nested = parts.into_iter().rev().reduce(|rest, first| self.push(pair(first, rest)));
        nested.unwrap_or_else(|| self.push(empty))
    }

    fn push(&mut self, op: Op) -> OpId {
        let may_fail = |op: OpId| self.may_fail[op];
        self.may_fail.push(match op {
            Op::Skip | Op::Loop(_) => false,
            Op::Fail | Op::Rule(_) => true,
            Op::Repeat(body, _) => may_fail(body),
            Op::Either(first, second) => may_fail(first) && may_fail(second),
            Op::Then(first, second) => may_fail(first) || may_fail(second),
            Op::Branch { then, otherwise, .. } => may_fail(then) || may_fail(otherwise),
        });
        self.ops.push(op);
        self.ops.len() - 1
    }
}
