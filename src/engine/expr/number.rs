//! Arithmetic, on values that are cheaper to pass about than labels.

use super::arithmetic::Fault;
use crate::graph::Label;
use crate::rule::BinaryOp;

/// What an operand of arithmetic comes to.
#[derive(Clone, Copy)]
pub enum Number {
    Int(i64),
    /// It is finite.
    Decimal(f64),
    /// A label that is no number.
    Other,
    Faulty(Fault),
}

impl Number {
    #[inline(always)]
    pub fn of(label: &Label) -> Number {
        match label {
            Label::Int(number) => Number::Int(*number),
            Label::Decimal(number) => Number::Decimal(number.value()),
            Label::None | Label::Symbol(_) | Label::Term(_) => Number::Other,
        }
    }

    #[inline(always)]
    pub fn label(self) -> Result<Label, Fault> {
        match self {
            Number::Int(number) => Ok(Label::Int(number)),
            Number::Decimal(number) => Label::decimal(number).ok_or(Fault::Overflow),
            Number::Other => Err(Fault::WrongType),
            Number::Faulty(fault) => Err(fault),
        }
    }

    /// `+ - * / %`
    #[inline(always)]
    pub fn combine(self, op: BinaryOp, other: Number) -> Number {
        match (self, other) {
            (Number::Int(a), Number::Int(b)) => integers(op, a, b),
            (Number::Int(a), Number::Decimal(b)) => decimals(op, a as f64, b),
            (Number::Decimal(a), Number::Int(b)) => decimals(op, a, b as f64),
            (Number::Decimal(a), Number::Decimal(b)) => decimals(op, a, b),
            (faulty @ Number::Faulty(_), _) | (_, faulty @ Number::Faulty(_)) => faulty,
            (Number::Other, _) | (_, Number::Other) => Number::Faulty(Fault::WrongType),
        }
    }
}

#[inline(always)]
fn integers(op: BinaryOp, a: i64, b: i64) -> Number {
    let result = match op {
        BinaryOp::Add => a.checked_add(b),
        BinaryOp::Subtract => a.checked_sub(b),
        BinaryOp::Multiply => a.checked_mul(b),
        _ if b == 0 => return Number::Faulty(Fault::DivisionByZero),
        BinaryOp::Divide => a.checked_div(b),
        _ => Some(a.wrapping_rem(b)),
    };
    result.map_or(Number::Faulty(Fault::Overflow), Number::Int)
}

#[inline(always)]
fn decimals(op: BinaryOp, a: f64, b: f64) -> Number {
    let result = match op {
        BinaryOp::Add => a + b,
        BinaryOp::Subtract => a - b,
        BinaryOp::Multiply => a * b,
        _ if b == 0.0 => return Number::Faulty(Fault::DivisionByZero),
        BinaryOp::Divide => a / b,
        _ => a % b,
    };
    if result.is_finite() { Number::Decimal(result) } else { Number::Faulty(Fault::Overflow) }
}
