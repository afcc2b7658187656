//! The operators, built-ins and aggregates, on labels.

use std::cell::RefCell;
use std::cmp::Ordering;

use num_bigint::BigInt;
use regex::Regex;

use super::error::StepError::{
    self, DivisionByZero, LabelTooLarge, NoSuchValue, Overflow, WrongType,
};
use crate::graph::Label;
use crate::limits::{MAX_LABEL_SIZE, MAX_NESTING};
use crate::rule::{Aggregate, BinaryOp, Builtin};

type Value = Result<Label, StepError>;

pub(super) fn boolean(truth: bool) -> Label {
    Label::symbol(if truth { "true" } else { "false" })
}

pub(super) fn within_limits(label: Label) -> Value {
    let fits = label.size() <= MAX_LABEL_SIZE && label.depth() <= MAX_NESTING;
    if fits { Ok(label) } else { Err(LabelTooLarge) }
}

pub(super) fn binary(op: BinaryOp, a: &Label, b: &Label) -> Value {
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

pub(super) fn negate(number: &Label) -> Value {
    arithmetic(BinaryOp::Subtract, &Label::Int(0), number)
}

pub(super) fn real(label: &Label) -> Result<f64, StepError> {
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

pub(super) fn compare(a: &Label, b: &Label) -> Result<Ordering, StepError> {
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

fn symbol(label: &Label) -> Result<&str, StepError> {
    if let Label::Symbol(symbol) = label { Ok(symbol.as_str()) } else { Err(WrongType) }
}

pub(super) fn call(builtin: Builtin, args: &[Label]) -> Value {
    let first = &args[0];
    Ok(match builtin {
        Builtin::Min => args[usize::from(compare(first, &args[1])?.is_gt())].clone(),
        Builtin::Max => args[usize::from(compare(first, &args[1])?.is_lt())].clone(),
        Builtin::Abs if real(first)? < 0.0 => negate(first)?,
        Builtin::Abs => first.clone(),
        Builtin::IsInt => boolean(matches!(first, Label::Int(_))),
        Builtin::IsNumber => boolean(real(first).is_ok()),
        Builtin::IsSymbol => boolean(symbol(first).is_ok()),
        Builtin::If => args[if *first == boolean(true) { 1 } else { 2 }].clone(),
        Builtin::Floor if matches!(first, Label::Int(_)) => first.clone(),
        Builtin::Floor => Label::Int((real(first)?.floor() as i128).try_into().or(Err(Overflow))?),
        Builtin::Sqrt => Label::decimal(real(first)?.sqrt()).ok_or(NoSuchValue)?,
        Builtin::Number if real(first).is_ok() => first.clone(),
        Builtin::Number => spelled_number(symbol(first)?)?,
        Builtin::Text => match first {
            Label::Decimal(number) => Label::symbol(&format!("{:?}", number.value())),
            _ => Label::symbol(&text(first)?),
        },
        Builtin::Len => Label::Int(symbol(first)?.chars().count() as i64),
        Builtin::Contains => boolean(symbol(first)?.contains(symbol(&args[1])?)),
        Builtin::Matches => boolean(holds_match(symbol(first)?, symbol(&args[1])?)?),
    })
}

/// A number as a script spells it.
fn spelled_number(text: &str) -> Value {
    if holds_match(text, r"\A-?[0-9]+\z")? {
        text.parse().map(Label::Int).or(Err(Overflow))
    } else if holds_match(text, r"\A-?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?\z")? {
        text.parse().ok().and_then(Label::decimal).ok_or(Overflow)
    } else {
        Err(NoSuchValue)
    }
}

fn holds_match(text: &str, pattern: &str) -> Result<bool, StepError> {
    thread_local! {
        /// Those used last, since compiling takes far longer than matching.
        static COMPILED: RefCell<Vec<Regex>> = const { RefCell::new(Vec::new()) };
    }
    COMPILED.with_borrow_mut(|compiled| {
        if let Some(regex) = compiled.iter().find(|regex| regex.as_str() == pattern) {
            return Ok(regex.is_match(text));
        }
        compiled.truncate(15);
        compiled.insert(0, Regex::new(pattern).or(Err(WrongType))?);
        Ok(compiled[0].is_match(text))
    })
}

/// What a query makes of so many matches, and of the value of its term at each.
pub(super) fn aggregate(aggregate: Aggregate, count: i64, terms: Vec<Label>) -> Value {
    match aggregate {
        Aggregate::Count => Ok(Label::Int(count)),
        Aggregate::Exists => Ok(boolean(count > 0)),
        Aggregate::Sum => exact_sum(&terms),
        Aggregate::Min => extreme(&terms, Ordering::Less),
        Aggregate::Max => extreme(&terms, Ordering::Greater),
    }
}

/// Of an integer and a decimal that are equal, the integer.
fn extreme(terms: &[Label], better: Ordering) -> Value {
    let mut best = terms.first().unwrap_or(&Label::None);
    for term in terms {
        let order = compare(term, best)?;
        if order == better || (order.is_eq() && matches!(term, Label::Int(_))) {
            best = term;
        }
    }
    Ok(best.clone())
}

/// Every decimal is a whole multiple of 2⁻¹⁰⁷⁴. So the sum is one too, and is rounded once by writing
/// out all its digits and reading them back.
fn exact_sum(terms: &[Label]) -> Value {
    const PLACES: u32 = 1074;
    let (mut integers, mut multiples) = (0i128, None);
    for term in terms {
        if let Label::Int(number) = term {
            integers += i128::from(*number);
            continue;
        }
        let bits = real(term)?.to_bits();
        let (exponent, fraction) = (bits >> 52 & 0x7ff, bits & ((1 << 52) - 1));
        let size = match exponent {
            0 => BigInt::from(fraction),
            _ => BigInt::from(fraction | 1 << 52) << (exponent - 1),
        };
        *multiples.get_or_insert(BigInt::ZERO) += if bits >> 63 == 1 { -size } else { size };
    }
    let Some(multiples) = multiples else {
        return integers.try_into().map(Label::Int).or(Err(Overflow));
    };
    let digits = (multiples + (BigInt::from(integers) << PLACES)) * BigInt::from(5).pow(PLACES);
    format!("{digits}e-{PLACES}").parse().ok().and_then(Label::decimal).ok_or(Overflow)
}
