//! The operators and built-ins, on labels.

use std::cmp::Ordering;

use crate::graph::{Label, Symbol};
use crate::limits::{MAX_LABEL_SIZE, MAX_NESTING};
use crate::rule::{Aggregate, BinaryOp, Builtin, UnaryOp};

/// Why an expression has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    WrongType,
    Overflow,
    DivisionByZero,
    /// The square root of a negative number, or `@number` of a symbol that spells none.
    OutOfDomain,
    /// The result would pass the limit on a label's size or nesting.
    TooLarge,
}

/// What an expression does with its operands.
#[derive(Clone, Debug, PartialEq)]
pub enum Operation {
    Unary(UnaryOp),
    Binary(BinaryOp),
    Call(Builtin),
    Term(Symbol),
    /// Its operands are the term that does not fit, after the one that it cannot be compared with.
    Aggregate(Aggregate),
}

impl Operation {
    /// Whether it gives `true` or `false`.
    #[inline]
    pub(super) fn is_condition(&self) -> bool {
        match self {
            Operation::Unary(op) => *op == UnaryOp::Not,
            Operation::Binary(op) => {
                op.is_comparison() || matches!(op, BinaryOp::And | BinaryOp::Or)
            }
            Operation::Call(builtin) => builtin.is_test(),
            Operation::Term(_) | Operation::Aggregate(_) => false,
        }
    }
}

pub fn boolean(truth: bool) -> Label {
    Label::symbol(if truth { "true" } else { "false" })
}

pub fn truth(label: &Label) -> Result<bool, Fault> {
    match label {
        Label::Symbol(word) if word.as_bytes() == b"true" => Ok(true),
        Label::Symbol(word) if word.as_bytes() == b"false" => Ok(false),
        _ => Err(Fault::WrongType),
    }
}

/// Numbers by exact value, symbols by code point.
#[inline(always)]
pub fn order(a: &Label, b: &Label) -> Result<Ordering, Fault> {
    if let (Label::Int(a), Label::Int(b)) = (a, b) { Ok(a.cmp(b)) } else { order_any(a, b) }
}

fn order_any(a: &Label, b: &Label) -> Result<Ordering, Fault> {
    match (a, b) {
        (Label::Int(a), Label::Int(b)) => Ok(a.cmp(b)),
        (Label::Decimal(a), Label::Decimal(b)) => Ok(a.cmp(b)),
        (Label::Int(a), Label::Decimal(b)) => Ok(order_mixed(*a, b.value())),
        (Label::Decimal(a), Label::Int(b)) => Ok(order_mixed(*b, a.value()).reverse()),
        (Label::Symbol(a), Label::Symbol(b)) => Ok(a.cmp(b)),
        _ => Err(Fault::WrongType),
    }
}

/// Rounding the integer keeps any order but equality, which the wider type then settles.
fn order_mixed(integer: i64, decimal: f64) -> Ordering {
    (integer as f64).total_cmp(&decimal).then_with(|| i128::from(integer).cmp(&(decimal as i128)))
}

#[inline]
pub fn compare(op: BinaryOp, a: &Label, b: &Label) -> Result<bool, Fault> {
    let order = order(a, b);
    let is_equal = || order.map_or_else(|_| a == b, Ordering::is_eq);
    match op {
        BinaryOp::Equal => Ok(is_equal()),
        BinaryOp::NotEqual => Ok(!is_equal()),
        BinaryOp::Less => order.map(Ordering::is_lt),
        BinaryOp::LessOrEqual => order.map(Ordering::is_le),
        BinaryOp::Greater => order.map(Ordering::is_gt),
        _ => order.map(Ordering::is_ge),
    }
}

fn as_decimal(label: &Label) -> Result<f64, Fault> {
    match label {
        Label::Int(number) => Ok(*number as f64),
        Label::Decimal(number) => Ok(number.value()),
        _ => Err(Fault::WrongType),
    }
}

/// `++`
pub fn join(a: &Label, b: &Label) -> Result<Label, Fault> {
    let mut text = String::new();
    for part in [a, b] {
        match part {
            Label::Symbol(symbol) => text.push_str(symbol.as_str()),
            Label::Int(number) => text.push_str(itoa::Buffer::new().format(*number)),
            _ => return Err(Fault::WrongType),
        }
    }
    within_limits(Label::symbol(&text))
}

pub fn negate(label: &Label) -> Result<Label, Fault> {
    match label {
        Label::Int(number) => number.checked_neg().map(Label::Int),
        _ => Label::decimal(-as_decimal(label)?),
    }
    .ok_or(Fault::Overflow)
}

/// A built-in that takes one label and gives another.
pub fn call(builtin: Builtin, label: &Label) -> Result<Label, Fault> {
    match builtin {
        Builtin::Abs if as_decimal(label)? < 0.0 => negate(label),
        Builtin::Abs => Ok(label.clone()),
        Builtin::Floor if matches!(label, Label::Int(_)) => Ok(label.clone()),
        Builtin::Floor => {
            let whole = as_decimal(label)?.floor() as i128;
            whole.try_into().map(Label::Int).map_err(|_| Fault::Overflow)
        }
        Builtin::Sqrt => Label::decimal(as_decimal(label)?.sqrt()).ok_or(Fault::OutOfDomain),
        Builtin::Number if as_decimal(label).is_ok() => Ok(label.clone()),
        Builtin::Number => spelled_number(text(label)?),
        Builtin::Text => match label {
            Label::Decimal(number) => Ok(Label::symbol(&format!("{:?}", number.value()))),
            _ => join(label, &Label::symbol("")),
        },
        Builtin::Len => Ok(Label::Int(text(label)?.chars().count() as i64)),
        Builtin::Min
        | Builtin::Max
        | Builtin::If
        | Builtin::IsInt
        | Builtin::IsNumber
        | Builtin::IsSymbol
        | Builtin::Contains
        | Builtin::Matches => unreachable!("it is a test, or takes more than one label"),
    }
}

pub fn text(label: &Label) -> Result<&str, Fault> {
    if let Label::Symbol(symbol) = label { Ok(symbol.as_str()) } else { Err(Fault::WrongType) }
}

/// The number that a text spells, as a script would.
fn spelled_number(text: &str) -> Result<Label, Fault> {
    let are_digits =
        |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    if are_digits(unsigned) {
        return text.parse().map(Label::Int).map_err(|_| Fault::Overflow);
    }
    let mantissa = unsigned.split(['e', 'E']).next().unwrap_or_default();
    let value = text.parse().ok().filter(|_| mantissa.split('.').all(are_digits));
    Label::decimal(value.ok_or(Fault::OutOfDomain)?).ok_or(Fault::Overflow)
}

/// `@min` or `@max`; the first wins a tie.
pub fn extreme(builtin: Builtin, a: &Label, b: &Label) -> Result<Label, Fault> {
    let beaten = if builtin == Builtin::Min { Ordering::Greater } else { Ordering::Less };
    Ok(if order(a, b)? == beaten { b } else { a }.clone())
}

/// `@is_int`, `@is_number` or `@is_symbol`.
#[inline]
pub fn has_type(builtin: Builtin, label: &Label) -> bool {
    match label {
        Label::Int(_) => builtin != Builtin::IsSymbol,
        Label::Decimal(_) => builtin == Builtin::IsNumber,
        Label::Symbol(_) => builtin == Builtin::IsSymbol,
        _ => false,
    }
}

pub fn within_limits(label: Label) -> Result<Label, Fault> {
    let fits = label.size() <= MAX_LABEL_SIZE && label.depth() <= MAX_NESTING;
    if fits { Ok(label) } else { Err(Fault::TooLarge) }
}
