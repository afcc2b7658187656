//! Arithmetic, on values that are cheaper to pass about than labels.

use super::arithmetic::Fault;
use crate::graph::Label;
use crate::rule::BinaryOp;

/// What an operand of arithmetic comes to. As a pair, unlike an enum, it is returned in registers.
#[derive(Clone, Copy)]
pub struct Number {
    pub(super) kind: Kind,
    pub(super) bits: i64,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Int,
    /// It is finite.
    Decimal,
    /// A label that is no number.
    Other,
    /// The bits are the fault's place in [`FAULTS`].
    Faulty,
}

const FAULTS: [Fault; 5] =
    [Fault::WrongType, Fault::Overflow, Fault::DivisionByZero, Fault::OutOfDomain, Fault::TooLarge];

impl Number {
    #[inline(always)]
    pub fn int(bits: i64) -> Number {
        Number { kind: Kind::Int, bits }
    }

    #[inline(always)]
    fn decimal(value: f64) -> Number {
        Number { kind: Kind::Decimal, bits: value.to_bits() as i64 }
    }

    #[inline(always)]
    pub fn faulty(fault: Fault) -> Number {
        let place = FAULTS.iter().position(|&other| other == fault).expect("all are listed");
        Number { kind: Kind::Faulty, bits: place as i64 }
    }

    #[inline(always)]
    pub fn of(label: &Label) -> Number {
        if let Label::Int(number) = label {
            Number::int(*number)
        } else if let Label::Decimal(number) = label {
            Number::decimal(number.value())
        } else {
            Number { kind: Kind::Other, bits: 0 }
        }
    }

    #[inline(always)]
    pub fn label(self) -> Result<Label, Fault> {
        match self.kind {
            Kind::Int => Ok(Label::Int(self.bits)),
            Kind::Decimal => Label::decimal(self.value()).ok_or(Fault::Overflow),
            Kind::Other | Kind::Faulty => Err(self.fault()),
        }
    }

    /// Why it is no number.
    #[inline(always)]
    pub(super) fn fault(self) -> Fault {
        if self.kind == Kind::Faulty { FAULTS[self.bits as usize] } else { Fault::WrongType }
    }

    #[inline(always)]
    fn value(self) -> f64 {
        match self.kind {
            Kind::Int => self.bits as f64,
            _ => f64::from_bits(self.bits as u64),
        }
    }

    /// `+ - * / %`
    #[inline(always)]
    pub fn combine(self, op: BinaryOp, other: Number) -> Number {
        match (self.kind, other.kind) {
            (Kind::Int, Kind::Int) => integers(op, self.bits, other.bits),
            (Kind::Int | Kind::Decimal, Kind::Int | Kind::Decimal) => {
                decimals(op, self.value(), other.value())
            }
            (Kind::Faulty, _) => self,
            (_, Kind::Faulty) => other,
            (Kind::Other, _) | (_, Kind::Other) => Number::faulty(Fault::WrongType),
        }
    }
}

#[inline(always)]
fn integers(op: BinaryOp, a: i64, b: i64) -> Number {
    let result = match op {
        BinaryOp::Add => a.checked_add(b),
        BinaryOp::Subtract => a.checked_sub(b),
        BinaryOp::Multiply => a.checked_mul(b),
        _ if b == 0 => return Number::faulty(Fault::DivisionByZero),
        BinaryOp::Divide => a.checked_div(b),
        _ => Some(a.wrapping_rem(b)),
    };
    result.map_or(Number::faulty(Fault::Overflow), Number::int)
}

#[inline(always)]
fn decimals(op: BinaryOp, a: f64, b: f64) -> Number {
    let result = match op {
        BinaryOp::Add => a + b,
        BinaryOp::Subtract => a - b,
        BinaryOp::Multiply => a * b,
        _ if b == 0.0 => return Number::faulty(Fault::DivisionByZero),
        BinaryOp::Divide => a / b,
        _ => a % b,
    };
    if result.is_finite() { Number::decimal(result) } else { Number::faulty(Fault::Overflow) }
}
