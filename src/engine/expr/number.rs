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
    pub(super) fn value(self) -> f64 {
        match self.kind {
            Kind::Int => self.bits as f64,
            _ => f64::from_bits(self.bits as u64),
        }
    }

    /// `+ - * / %`
    #[inline(always)]
    pub fn combine(self, op: BinaryOp, other: Number) -> Number {
        let is_number = |it: Number| it.kind == Kind::Int || it.kind == Kind::Decimal;
        if self.kind == Kind::Int && other.kind == Kind::Int {
            integers(op, self.bits, other.bits)
        } else if is_number(self) && is_number(other) {
            decimals(op, self.value(), other.value())
        } else {
            Number::faulty(if self.kind == Kind::Faulty { self } else { other }.fault())
        }
    }

    /// The same for many pairs, in the place of the left ones.
    pub fn combine_all(left: &mut [Number], op: BinaryOp, right: &[Number]) {
        let pairs = left.iter_mut().zip(right);
        // Each arm is compiled for its own operator.
        match op {
            BinaryOp::Add => pairs.for_each(|(a, &b)| *a = a.combine(BinaryOp::Add, b)),
            BinaryOp::Multiply => pairs.for_each(|(a, &b)| *a = a.combine(BinaryOp::Multiply, b)),
            BinaryOp::Divide => pairs.for_each(|(a, &b)| *a = a.combine(BinaryOp::Divide, b)),
            _ => pairs.for_each(|(a, &b)| *a = a.combine(op, b)),
        }
    }
}

/// A number in one word, for arrays that are read at random. Whatever is no decimal is spelled as a NaN:
/// an integer of up to 51 bits as itself, and anything else as no number. The default is the integer 0.
#[derive(Clone, Copy)]
pub struct PackedNumber(u64);

const PAYLOAD: u32 = 51;
const PACKED_INT: u64 = 0x7ff8 << 48;
const PACKED_OTHER: u64 = u64::MAX;

impl Default for PackedNumber {
    fn default() -> Self {
        PackedNumber(PACKED_INT)
    }
}

/// The integer that the lowest bits of a word spell.
#[inline(always)]
fn payload(word: i64) -> i64 {
    word << (64 - PAYLOAD) >> (64 - PAYLOAD)
}

impl From<Number> for PackedNumber {
    #[inline(always)]
    fn from(Number { kind, bits }: Number) -> Self {
        PackedNumber(match kind {
            Kind::Decimal => bits as u64,
            Kind::Int if payload(bits) == bits => PACKED_INT | bits as u64 & ((1 << PAYLOAD) - 1),
            Kind::Int | Kind::Other | Kind::Faulty => PACKED_OTHER,
        })
    }
}

impl PackedNumber {
    #[inline(always)]
    pub fn unpacked(self) -> Number {
        match self.0 {
            word if !f64::from_bits(word).is_nan() => Number::decimal(f64::from_bits(word)),
            PACKED_OTHER => Number { kind: Kind::Other, bits: 0 },
            word => Number::int(payload(word as i64)),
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

#[cfg(test)]
#[test]
fn packing_keeps_a_number_or_makes_it_none() {
    let repacked = |label: &Label| PackedNumber::from(Number::of(label)).unpacked().label().ok();
    let decimals = [0.0, 5e-324, -1.5, f64::MAX, f64::MIN].map(|it| Label::decimal(it).unwrap());
    for label in [0, 1, -1, (1 << 50) - 1, -(1 << 50)].map(Label::Int).iter().chain(&decimals) {
        assert_eq!(repacked(label).as_ref(), Some(label));
    }
    for label in [Label::Int(1 << 50), Label::Int(i64::MIN), Label::None, Label::symbol("1")] {
        assert_eq!(repacked(&label), None, "{label}");
    }
    assert_eq!(PackedNumber::default().unpacked().label(), Ok(Label::Int(0)));
}
