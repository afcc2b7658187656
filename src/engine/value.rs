//! Expressions compiled against a pattern.
//!
//! A variable is never bound to anything: it is compiled to the place in the host where its first
//! occurrence lies, so a search has nothing to copy or to undo.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::arithmetic::{self, Fault, Operation};
use crate::graph::{EdgeId, Graph, Label, NodeId, Side, Symbol};
use crate::limits::deeper;
use crate::rule::{BinaryOp, Builtin, Expr, UnaryOp};

/// A node or an edge of a rule's patterns. Those of L come first: its nodes, then its edges.
pub type RoleId = usize;

/// A part of the label of whatever host item plays a role.
#[derive(Clone, Debug, PartialEq)]
pub struct Site {
    pub role: RoleId,
    pub is_edge: bool,
    /// Which argument to take at each level.
    pub path: Box<[u32]>,
}

/// The host, and the id of the item that plays each role.
#[derive(Clone, Copy)]
pub struct Env<'a> {
    pub graph: &'a Graph,
    bound: &'a [u32],
    /// Zero when one item answers for every role.
    mask: usize,
}

impl<'a> Env<'a> {
    #[inline]
    pub fn new(graph: &'a Graph, bound: &'a [u32]) -> Self {
        Env { graph, bound, mask: usize::MAX }
    }

    /// For expressions that read just one role.
    #[inline]
    pub fn single(graph: &'a Graph, item: &'a u32) -> Self {
        Env { graph, bound: std::slice::from_ref(item), mask: 0 }
    }

    #[inline]
    pub fn node(self, role: RoleId) -> NodeId {
        NodeId(self.bound[role & self.mask])
    }

    /// The label at a site whose item is known to fit its pattern.
    #[inline(always)]
    pub fn at(self, site: &Site) -> &'a Label {
        let id = self.bound[site.role & self.mask];
        let whole = if site.is_edge {
            self.graph.edge_label(EdgeId(id))
        } else {
            self.graph.node_label(NodeId(id))
        };
        site.path.iter().fold(whole, |label, &index| match label {
            Label::Term(term) => &term.args()[index as usize],
            _ => unreachable!("the label was tested against its pattern"),
        })
    }
}

#[derive(Clone, Debug)]
pub enum Value {
    Const(Label),
    At(Site),
    Degree(RoleId, Side),
    Apply(Operation, Box<[Value]>),
    /// Stands at intervals in a deep expression, to give the levels below it more stack.
    Deep(Box<Value>),
}

/// What the names in an expression refer to.
#[derive(Clone, Default)]
pub struct Names {
    pub variables: FxHashMap<Symbol, Site>,
    /// The role of each node of the pattern in scope.
    pub nodes: Vec<RoleId>,
}

/// Whether a fault makes the comparison round it false, as in a `where`, or is an error, as in `rhs`.
#[derive(Clone, Copy, PartialEq)]
pub enum Faults {
    AreFalse,
    AreErrors,
}

impl Value {
    pub fn compile(expr: &Expr, names: &Names) -> Value {
        Value::compile_at(expr, names, 1)
    }

    fn compile_at(expr: &Expr, names: &Names, depth: usize) -> Value {
        let operation = match expr {
            Expr::Const(label) => return Value::Const(label.clone()),
            Expr::Variable(name) => return Value::At(names.variables[&name.name].clone()),
            Expr::Name(_) | Expr::Same(_) | Expr::Query(_) => todo!(),
            Expr::Degree(node, side) => return Value::Degree(names.nodes[*node], *side),
            Expr::Any => unreachable!("the checker keeps `_` out of expressions"),
            Expr::Term(head, _) => Operation::Term(head.clone()),
            Expr::Unary(op, _) => Operation::Unary(*op),
            Expr::Binary(op, _) => Operation::Binary(*op),
            Expr::Call(builtin, _) => Operation::Call(*builtin),
        };
        let operands = expr
            .operands()
            .iter()
            .map(|operand| deeper(|| Value::compile_at(operand, names, depth + 1)));
        let value = Value::Apply(operation, operands.collect());
        if depth.is_multiple_of(16) { Value::Deep(Box::new(value)) } else { value }
    }

    /// Reports each role that it reads, and whether it reads the degree rather than the label.
    pub fn reads(&self, report: &mut impl FnMut(RoleId, bool)) {
        match self {
            Value::Const(_) => {}
            Value::At(site) => report(site.role, false),
            Value::Degree(role, _) => report(*role, true),
            Value::Apply(_, operands) => operands.iter().for_each(|operand| operand.reads(report)),
            Value::Deep(inner) => deeper(|| inner.reads(report)),
        }
    }

    /// The label, if there is nothing to compute.
    #[inline(always)]
    fn at_hand<'a>(&'a self, env: Env<'a>) -> Option<&'a Label> {
        match self {
            Value::Const(label) => Some(label),
            Value::At(site) => Some(env.at(site)),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn eval<'a>(&'a self, env: Env<'a>, faults: Faults) -> Result<Cow<'a, Label>, Fault> {
        match self.at_hand(env) {
            Some(label) => Ok(Cow::Borrowed(label)),
            None => self.compute(env, faults).map(Cow::Owned),
        }
    }

    /// Whether it holds as a `where`. The two commonest forms take a short cut.
    #[inline(always)]
    pub fn holds(&self, env: Env) -> bool {
        if let Value::Apply(operation, operands) = self
            && let Some(first) = operands[0].at_hand(env)
        {
            match *operation {
                Operation::Call(builtin) if builtin.is_test() => {
                    return arithmetic::test(builtin, first);
                }
                Operation::Binary(op)
                    if op.is_comparison()
                        && let Some(second) = operands[1].at_hand(env) =>
                {
                    return arithmetic::compare(op, first, second) == Ok(true);
                }
                _ => {}
            }
        }
        self.truth(env, Faults::AreFalse) == Ok(true)
    }

    fn compute(&self, env: Env, faults: Faults) -> Result<Label, Fault> {
        let (operation, operands) = match self {
            Value::Apply(operation, operands) => (operation, operands),
            Value::Degree(role, side) => {
                return Ok(Label::Int(env.graph.degree(env.node(*role), *side).into()));
            }
            Value::Deep(inner) => return deeper(|| inner.compute(env, faults)),
            Value::Const(_) | Value::At(_) => return self.eval(env, faults).map(Cow::into_owned),
        };
        let operand = |index: usize| operands[index].eval(env, faults);
        match operation {
            Operation::Term(head) => {
                let mut args = Vec::with_capacity(operands.len());
                for index in 0..operands.len() {
                    args.push(operand(index)?.into_owned());
                }
                arithmetic::within_limits(Label::term(head.clone(), args))
            }
            Operation::Unary(UnaryOp::Negate) => arithmetic::negate(&*operand(0)?),
            Operation::Call(Builtin::Abs) => arithmetic::absolute(&*operand(0)?),
            Operation::Call(builtin) if !builtin.is_test() => {
                arithmetic::extreme(*builtin, &*operand(0)?, &*operand(1)?)
            }
            Operation::Binary(op)
                if !op.is_comparison() && !matches!(op, BinaryOp::And | BinaryOp::Or) =>
            {
                arithmetic::combine(*op, &*operand(0)?, &*operand(1)?)
            }
            _ => self.truth(env, faults).map(arithmetic::boolean),
        }
    }

    fn truth(&self, env: Env, faults: Faults) -> Result<bool, Fault> {
        let Value::Apply(operation, operands) = self else {
            return arithmetic::truth(&*self.eval(env, faults)?);
        };
        let operand = |index: usize| operands[index].eval(env, faults);
        let holds = |index: usize| operands[index].truth(env, faults);
        let outcome = match operation {
            Operation::Binary(BinaryOp::And) => return Ok(holds(0)? && holds(1)?),
            Operation::Binary(BinaryOp::Or) => return Ok(holds(0)? || holds(1)?),
            Operation::Unary(UnaryOp::Not) => return Ok(!holds(0)?),
            Operation::Binary(op) if op.is_comparison() => {
                operand(0).and_then(|a| arithmetic::compare(*op, &a, &*operand(1)?))
            }
            Operation::Call(builtin) if builtin.is_test() => {
                operand(0).map(|label| arithmetic::test(*builtin, &label))
            }
            _ => return arithmetic::truth(&self.compute(env, faults)?),
        };
        if faults == Faults::AreFalse { Ok(outcome == Ok(true)) } else { outcome }
    }

    /// For a value that has a fault: the innermost operation that fails, and its operands.
    pub fn culprit(&self, env: Env) -> (Operation, Vec<Label>) {
        let mut value = self;
        'descend: loop {
            match value {
                Value::Deep(inner) => value = inner,
                Value::Apply(operation, operands) => {
                    let mut labels = Vec::new();
                    for operand in operands {
                        let Ok(label) = operand.eval(env, Faults::AreErrors) else {
                            value = operand;
                            continue 'descend;
                        };
                        labels.push(label.into_owned());
                    }
                    return (operation.clone(), labels);
                }
                _ => unreachable!("only operations fail"),
            }
        }
    }
}
