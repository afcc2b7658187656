//! The value of an expression, straight from its tree.

use std::cmp::Ordering;

use super::StepError::{self, DivisionByZero, LabelTooLarge, Overflow, WrongType};
use super::pattern::Bindings;
use crate::graph::{Graph, Label, NodeId};
use crate::limits::{MAX_LABEL_SIZE, MAX_NESTING, deeper};
use crate::rule::{BinaryOp, Builtin, Expr, UnaryOp};

type Value = Result<Label, StepError>;

pub struct Scope<'a> {
    pub host: &'a Graph,
    /// The host node for each node of the pattern.
    pub nodes: &'a [NodeId],
    pub bindings: &'a Bindings,
    /// In a `where`, an error only makes the comparison or test around it false.
    pub in_where: bool,
}

impl Scope<'_> {
    pub fn value(&self, expr: &Expr) -> Value {
        let is_test = match expr {
            Expr::Binary(op, _) => op.is_comparison(),
            Expr::Call(builtin, _) => builtin.is_test(),
            _ => false,
        };
        match deeper(|| self.compute(expr)) {
            Err(_) if is_test && self.in_where => Ok(boolean(false)),
            value => value,
        }
    }

    pub fn truth(&self, expr: &Expr) -> Result<bool, StepError> {
        let value = self.value(expr)?;
        [true, false].into_iter().find(|&truth| value == boolean(truth)).ok_or(WrongType)
    }

    fn values(&self, exprs: &[Expr]) -> Result<Vec<Label>, StepError> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    fn compute(&self, expr: &Expr) -> Value {
        match expr {
            Expr::Const(label) => Ok(label.clone()),
            Expr::Variable(name) => self.bindings.get(&name.name).cloned().ok_or(WrongType),
            Expr::Name(_) | Expr::Same(_) | Expr::Query(_) => todo!(),
            Expr::Any => Err(WrongType),
            Expr::Term(head, args) => within_limits(Label::term(head.clone(), self.values(args)?)),
            Expr::Degree(node, side) => {
                Ok(Label::Int(self.host.degree(self.nodes[*node], *side).into()))
            }
            Expr::Unary(UnaryOp::Not, operand) => Ok(boolean(!self.truth(operand)?)),
            Expr::Unary(UnaryOp::Negate, operand) => negate(&self.value(operand)?),
            Expr::Binary(BinaryOp::And, both) => {
                Ok(boolean(self.truth(&both[0])? && self.truth(&both[1])?))
            }
            Expr::Binary(BinaryOp::Or, both) => {
                Ok(boolean(self.truth(&both[0])? || self.truth(&both[1])?))
            }
            Expr::Binary(op, both) => binary(*op, &self.value(&both[0])?, &self.value(&both[1])?),
            Expr::Call(builtin, args) => call(*builtin, &self.values(args)?),
        }
    }
}

fn boolean(truth: bool) -> Label {
    Label::symbol(if truth { "true" } else { "false" })
}

fn within_limits(label: Label) -> Value {
    let fits = label.size() <= MAX_LABEL_SIZE && label.depth() <= MAX_NESTING;
    if fits { Ok(label) } else { Err(LabelTooLarge) }
}

fn binary(op: BinaryOp, a: &Label, b: &Label) -> Value {
    let equal = || compare(a, b).map_or(a == b, Ordering::is_eq);
    Ok(match op {
        BinaryOp::Equal => boolean(equal()),
        BinaryOp::NotEqual => boolean(!equal()),
        BinaryOp::Less => boolean(compare(a, b)?.is_lt()),
        BinaryOp::LessOrEqual => boolean(compare(a, b)?.is_le()),
        BinaryOp::Greater => boolean(compare(a, b)?.is_gt()),
        BinaryOp::GreaterOrEqual => boolean(compare(a, b)?.is_ge()),
        BinaryOp::Join => within_limits(Label::symbol(&(text(a)? + &text(b)?)))?,
        _ => arithmetic(op, a, b)?,
    })
}

fn arithmetic(op: BinaryOp, a: &Label, b: &Label) -> Value {
    use std::ops::{Add, Div, Mul, Rem, Sub};
    fn apply<N>(op: BinaryOp, a: N, b: N) -> N
    where
        N: Add<Output = N> + Sub<Output = N> + Mul<Output = N> + Div<Output = N> + Rem<Output = N>,
    {
        match op {
            BinaryOp::Add => a + b,
            BinaryOp::Subtract => a - b,
            BinaryOp::Multiply => a * b,
            BinaryOp::Divide => a / b,
            _ => a % b,
        }
    }
    let (x, y) = (real(a)?, real(b)?);
    if matches!(op, BinaryOp::Divide | BinaryOp::Remainder) && y == 0.0 {
        return Err(DivisionByZero);
    }
    match (a, b) {
        (&Label::Int(a), &Label::Int(b)) => {
            i64::try_from(apply(op, i128::from(a), i128::from(b))).ok().map(Label::Int)
        }
        _ => Label::decimal(apply(op, x, y)),
    }
    .ok_or(Overflow)
}

fn negate(number: &Label) -> Value {
    arithmetic(BinaryOp::Subtract, &Label::Int(0), number)
}

fn real(label: &Label) -> Result<f64, StepError> {
    match label {
        Label::Int(number) => Ok(*number as f64),
        Label::Decimal(number) => Ok(number.value()),
        _ => Err(WrongType),
    }
}

fn text(label: &Label) -> Result<String, StepError> {
    match label {
        Label::Int(number) => Ok(number.to_string()),
        Label::Symbol(symbol) => Ok(symbol.as_str().to_owned()),
        _ => Err(WrongType),
    }
}

fn compare(a: &Label, b: &Label) -> Result<Ordering, StepError> {
    if let (Label::Symbol(a), Label::Symbol(b)) = (a, b) {
        return Ok(a.as_str().chars().cmp(b.as_str().chars()));
    }
    // Rounding keeps order, and numbers that round to the same decimal can only differ if whole.
    let whole = |label: &Label, real: f64| match label {
        Label::Int(number) => i128::from(*number),
        _ => real as i128,
    };
    let (x, y) = (real(a)?, real(b)?);
    Ok(x.total_cmp(&y).then(whole(a, x).cmp(&whole(b, y))))
}

fn call(builtin: Builtin, args: &[Label]) -> Value {
    let first = &args[0];
    Ok(match builtin {
        Builtin::Min => args[usize::from(compare(first, &args[1])?.is_gt())].clone(),
        Builtin::Max => args[usize::from(compare(first, &args[1])?.is_lt())].clone(),
        Builtin::Abs if real(first)? < 0.0 => negate(first)?,
        Builtin::Abs => first.clone(),
        Builtin::IsInt => boolean(matches!(first, Label::Int(_))),
        Builtin::IsNumber => boolean(real(first).is_ok()),
        Builtin::IsSymbol => boolean(matches!(first, Label::Symbol(_))),
        _ => todo!(),
    })
}
