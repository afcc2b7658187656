//! Compiled expressions, and their values.

use std::borrow::Cow;

use regex::Regex;

use super::arithmetic::{self, Fault, Operation};
use super::host::{Field, Host, Reg};
use super::number::Number;
use crate::graph::{Aspects, Label, NodeId, Side};
use crate::limits::deeper;
use crate::rule::{BinaryOp, Builtin, UnaryOp};

#[derive(Clone, Debug)]
#[repr(u8)]
pub enum Code {
    Const(Label),
    Leaf(Leaf),
    /// One of the matcher's queries.
    Query(usize),
    Apply(Operation, Box<[Code]>),
    /// `+ - * / %`
    Arithmetic(BinaryOp, Box<[Code; 2]>),
    Matches(Box<Code>, Box<Regex>),
    /// Stands at intervals in a deep expression, to give the levels below it more stack.
    Deep(Box<Code>),
}

/// One thing that an expression depends on.
#[derive(Clone, Debug, PartialEq)]
#[repr(u8)]
pub enum Leaf {
    Field(Field),
    Argument(usize),
    Degree(Reg, Side),
    Name(Reg),
    /// Which node it is, as a number.
    Id(Reg),
}

impl Leaf {
    /// The register that it reads, and what of the item there.
    pub fn reads(&self) -> Option<(Reg, Aspects)> {
        match self {
            Leaf::Field(field) => Some((field.reg, field.source.aspects())),
            Leaf::Argument(_) => None,
            Leaf::Degree(reg, _) => Some((*reg, Aspects::DEGREE)),
            Leaf::Name(reg) => Some((*reg, Aspects::NAME)),
            Leaf::Id(reg) => Some((*reg, Aspects::NONE)),
        }
    }

    #[inline]
    pub fn value<'a>(&self, env: &impl Env<'a>) -> Label {
        let (host, node) = (env.host(), |reg: &Reg| NodeId(env.reg(*reg)));
        match self {
            Leaf::Field(field) => env.read(field).clone(),
            Leaf::Argument(slot) => host.arguments[*slot].clone(),
            Leaf::Degree(reg, side) => Label::Int(host.graph.degree(node(reg), *side).into()),
            Leaf::Name(reg) => Label::symbol(&host.graph.name(node(reg)).text()),
            Leaf::Id(reg) => Label::Int(env.reg(*reg).into()),
        }
    }
}

/// An operation that fails, with its operands.
pub type Culprit = (Operation, Vec<Label>);

/// Where code runs: a host, the registers, and someone to answer what takes a search.
pub trait Env<'a> {
    fn host(&self) -> &Host<'a>;
    fn reg(&self, reg: Reg) -> u32;
    /// The value of a query, if that is at hand.
    #[inline(always)]
    fn known(&self, _query: usize) -> Option<&Label> {
        None
    }
    /// Whether a query reads nothing from around it.
    fn is_closed(&self, _query: usize) -> bool {
        false
    }
    fn query(&mut self, query: usize) -> Result<Label, Fault>;
    /// Why a query has no value.
    fn query_culprit(&mut self, query: usize) -> Culprit;
    /// Whether there is the walk that one of the matcher's paths demands.
    fn has_walk(&mut self, path: usize) -> bool;

    #[inline(always)]
    fn read(&self, field: &Field) -> &'a Label {
        self.host().read(field.source, &field.path, self.reg(field.reg))
    }
}

/// For code that reads one item and nothing else.
pub struct Single<'a, 'h>(pub &'h Host<'a>, pub u32);

impl<'a> Env<'a> for Single<'a, '_> {
    #[inline(always)]
    fn host(&self) -> &Host<'a> {
        self.0
    }

    #[inline(always)]
    fn reg(&self, _: Reg) -> u32 {
        self.1
    }

    fn query(&mut self, _: usize) -> Result<Label, Fault> {
        unreachable!("a query reads more than one item")
    }

    fn query_culprit(&mut self, _: usize) -> Culprit {
        unreachable!("a query reads more than one item")
    }

    fn has_walk(&mut self, _: usize) -> bool {
        unreachable!("a path reads more than one item")
    }
}

/// Whether a fault makes the comparison round it false, as in a `where`, or is an error, as in `rhs`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Faults {
    AreFalse,
    AreErrors,
}

impl Code {
    /// The code directly inside it.
    pub fn operands(&self) -> &[Code] {
        match self {
            Code::Apply(_, operands) => operands,
            Code::Arithmetic(_, both) => &both[..],
            Code::Matches(inner, _) | Code::Deep(inner) => std::slice::from_ref(inner),
            Code::Const(_) | Code::Leaf(_) | Code::Query(_) => &[],
        }
    }

    /// The label, if there is nothing to compute.
    #[inline(always)]
    pub fn at_hand<'a>(&'a self, env: &impl Env<'a>) -> Option<&'a Label> {
        if let Code::Leaf(Leaf::Field(field)) = self {
            Some(env.read(field))
        } else if let Code::Const(label) = self {
            Some(label)
        } else {
            None
        }
    }

    #[inline(always)]
    pub fn eval<'a>(
        &'a self,
        env: &mut impl Env<'a>,
        faults: Faults,
    ) -> Result<Cow<'a, Label>, Fault> {
        match self.at_hand(env) {
            Some(label) => Ok(Cow::Borrowed(label)),
            None if let Code::Arithmetic(op, both) = self => {
                calculate(*op, both, env, faults).label().map(Cow::Owned)
            }
            None => self.compute(env, faults).map(Cow::Owned),
        }
    }

    /// Whether it holds as a `where`.
    #[inline(always)]
    pub fn holds<'a>(&'a self, env: &mut impl Env<'a>) -> bool {
        if let Code::Apply(Operation::Binary(op), operands) = self
            && op.is_comparison()
            && let (Some(left), Some(right)) = (operands[0].at_hand(env), operands[1].at_hand(env))
        {
            return arithmetic::compare(*op, left, right) == Ok(true);
        }
        self.truth(env, Faults::AreFalse) == Ok(true)
    }

    /// Its value as an operand of arithmetic.
    #[inline(always)]
    pub fn number<'a>(&'a self, env: &mut impl Env<'a>, faults: Faults) -> Number {
        if let Some(label) = self.at_hand(env) {
            Number::of(label)
        } else if let Code::Arithmetic(op, both) = self {
            calculate(*op, both, env, faults)
        } else if let Code::Leaf(Leaf::Degree(reg, side)) = self {
            Number::int(env.host().graph.degree(NodeId(env.reg(*reg)), *side).into())
        } else if let Code::Query(query) = self
            && let Some(label) = env.known(*query)
        {
            Number::of(label)
        } else {
            self.computed_number(env, faults)
        }
    }

    #[inline(never)]
    pub(super) fn computed_number<'a>(&'a self, env: &mut impl Env<'a>, faults: Faults) -> Number {
        let label = if let Code::Query(query) = self {
            env.query(*query)
        } else {
            self.compute(env, faults)
        };
        label.map_or_else(Number::faulty, |label| Number::of(&label))
    }

    fn compute<'a>(&'a self, env: &mut impl Env<'a>, faults: Faults) -> Result<Label, Fault> {
        let (operation, operands) = match self {
            Code::Apply(operation, operands) => (operation, operands),
            Code::Arithmetic(op, both) => return calculate(*op, both, env, faults).label(),
            Code::Const(label) => return Ok(label.clone()),
            Code::Leaf(leaf) => return Ok(leaf.value(env)),
            Code::Query(query) => return env.query(*query),
            Code::Matches(..) => return self.truth(env, faults).map(arithmetic::boolean),
            Code::Deep(inner) => return deeper(|| inner.compute(env, faults)),
        };
        match operation {
            _ if operation.is_condition() => self.truth(env, faults).map(arithmetic::boolean),
            Operation::Binary(_) => {
                let left = operands[0].eval(env, faults)?;
                arithmetic::join(&left, &*operands[1].eval(env, faults)?)
            }
            Operation::Call(Builtin::If) => {
                let chosen = if operands[0].holds(env) { &operands[1] } else { &operands[2] };
                chosen.eval(env, faults).map(Cow::into_owned)
            }
            Operation::Call(builtin @ (Builtin::Min | Builtin::Max)) => {
                let left = operands[0].eval(env, faults)?;
                arithmetic::extreme(*builtin, &left, &*operands[1].eval(env, faults)?)
            }
            Operation::Call(builtin) => {
                arithmetic::call(*builtin, &*operands[0].eval(env, faults)?)
            }
            Operation::Unary(_) => arithmetic::negate(&*operands[0].eval(env, faults)?),
            Operation::Term(head) => {
                let mut args = Vec::with_capacity(operands.len());
                for operand in operands {
                    args.push(operand.eval(env, faults)?.into_owned());
                }
                arithmetic::within_limits(Label::term(head.clone(), args))
            }
            Operation::Aggregate(_) => unreachable!("a query has code of its own"),
        }
    }

    fn truth<'a>(&'a self, env: &mut impl Env<'a>, faults: Faults) -> Result<bool, Fault> {
        let outcome = match self {
            Code::Apply(Operation::Binary(BinaryOp::And), both) => {
                return Ok(both[0].truth(env, faults)? && both[1].truth(env, faults)?);
            }
            Code::Apply(Operation::Binary(BinaryOp::Or), both) => {
                return Ok(both[0].truth(env, faults)? || both[1].truth(env, faults)?);
            }
            Code::Apply(Operation::Unary(UnaryOp::Not), only) => {
                return Ok(!only[0].truth(env, faults)?);
            }
            Code::Apply(Operation::Binary(op), both) if op.is_comparison() => both[0]
                .eval(env, faults)
                .and_then(|left| arithmetic::compare(*op, &left, &*both[1].eval(env, faults)?)),
            Code::Apply(Operation::Call(Builtin::Contains), both) => {
                both[0].eval(env, faults).and_then(|whole| {
                    let part = both[1].eval(env, faults)?;
                    Ok(arithmetic::text(&whole)?.contains(arithmetic::text(&part)?))
                })
            }
            Code::Apply(Operation::Call(builtin), only) if builtin.is_test() => {
                only[0].eval(env, faults).map(|label| arithmetic::has_type(*builtin, &label))
            }
            Code::Matches(subject, regex) => subject
                .eval(env, faults)
                .and_then(|label| Ok(regex.is_match(arithmetic::text(&label)?))),
            Code::Const(_)
            | Code::Leaf(_)
            | Code::Query(_)
            | Code::Apply(..)
            | Code::Arithmetic(..)
            | Code::Deep(_) => {
                return arithmetic::truth(&*self.eval(env, faults)?);
            }
        };
        if faults == Faults::AreFalse { Ok(outcome == Ok(true)) } else { outcome }
    }

    /// For code that has a fault: the innermost operation that fails.
    pub fn culprit<'a>(&'a self, env: &mut impl Env<'a>) -> Culprit {
        let mut code = self;
        'descend: loop {
            let (operation, extra) = match code {
                Code::Query(query) => return env.query_culprit(*query),
                Code::Deep(inner) => {
                    code = inner;
                    continue;
                }
                Code::Apply(Operation::Call(Builtin::If), operands) => {
                    code = if operands[0].holds(env) { &operands[1] } else { &operands[2] };
                    continue;
                }
                Code::Apply(operation, _) => (operation.clone(), None),
                Code::Arithmetic(op, _) => (Operation::Binary(*op), None),
                Code::Matches(_, regex) => {
                    (Operation::Call(Builtin::Matches), Some(Label::symbol(regex.as_str())))
                }
                // Only a search that was interrupted answers differently the second time.
                Code::Const(_) | Code::Leaf(_) => (Operation::Call(Builtin::If), None),
            };
            let mut labels = Vec::new();
            for operand in code.operands() {
                let Ok(label) = operand.eval(env, Faults::AreErrors) else {
                    code = operand;
                    continue 'descend;
                };
                labels.push(label.into_owned());
            }
            labels.extend(extra);
            return (operation, labels);
        }
    }
}

fn calculate<'a>(
    op: BinaryOp,
    [left, right]: &'a [Code; 2],
    env: &mut impl Env<'a>,
    faults: Faults,
) -> Number {
    let left = left.number(env, faults);
    left.combine(op, right.number(env, faults))
}
