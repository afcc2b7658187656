//! Sums in which the order of the terms never shows.

use num_bigint::BigInt;

use super::arithmetic::Fault;
use super::number::{Kind, Number};
use crate::graph::Label;

/// Every decimal is a whole multiple of two to this power.
const LEAST_EXPONENT: i32 = -1074;

/// The exact sum of integers and decimals. Terms can be taken out again.
#[derive(Clone, Debug, Default)]
pub struct ExactSum {
    integers: i128,
    decimal_count: i64,
    /// Decimals of like magnitude, which is nearly always all of them: their rounded sum, and all that
    /// rounding has lost.
    high: f64,
    low: f64,
    /// The others, in units of 2^[`LEAST_EXPONENT`].
    rest: Option<Box<BigInt>>,
}

impl ExactSum {
    /// Adds a term if `sign` is 1, and takes it out if it is -1.
    #[inline(always)]
    pub fn add(&mut self, term: Number, sign: i64) -> Result<(), Fault> {
        match term.kind {
            Kind::Int => self.integers += i128::from(term.bits) * i128::from(sign),
            Kind::Decimal => {
                let term = term.value() * sign as f64;
                let (high, error) = two_sum(self.high, term);
                let (low, lost) = two_sum(self.low, error);
                // After an overflow, `lost` is NaN.
                if lost == 0.0 {
                    (self.high, self.low) = (high, low);
                } else {
                    self.rest = with_distant(self.rest.take(), term);
                }
                self.decimal_count += sign;
            }
            Kind::Other | Kind::Faulty => return Err(term.fault()),
        }
        Ok(())
    }

    /// An integer, or if any term is a decimal, the nearest decimal.
    #[inline(always)]
    pub fn total(&self) -> Result<Label, Fault> {
        if self.decimal_count == 0 {
            return self.integers.try_into().map(Label::Int).map_err(|_| Fault::Overflow);
        }
        let value = match self.rest.as_deref() {
            None if self.integers == 0 => self.high + self.low,
            rest => nearest(self.integers, [self.high, self.low], rest),
        };
        Label::decimal(value).ok_or(Fault::Overflow)
    }
}

/// The rounded sum, and exactly what that is short of the true one (Knuth).
#[inline(always)]
fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let of_b = sum - a;
    (sum, (a - (sum - of_b)) + (b - of_b))
}

// These two take the parts of a sum and not the whole, which can then stay in registers.

#[cold]
fn with_distant(mut rest: Option<Box<BigInt>>, term: f64) -> Option<Box<BigInt>> {
    **rest.get_or_insert_default() += in_least_units(term);
    rest
}

#[inline(never)]
fn nearest(integers: i128, decimals: [f64; 2], rest: Option<&BigInt>) -> f64 {
    let mut all = BigInt::from(integers) << -LEAST_EXPONENT;
    decimals.into_iter().for_each(|decimal| all += in_least_units(decimal));
    rest.into_iter().for_each(|rest| all += rest);
    // It is cut to 100 bits, of which the last is set if any that was cut off is.
    let cut = all.bits().saturating_sub(100);
    let is_inexact = all.trailing_zeros().is_some_and(|zeros| zeros < cut);
    let leading = i128::try_from(all >> cut).expect("it was cut to fit") | i128::from(is_inexact);
    // Converting rounds, once; scaling is exact, and takes two steps to stay in range.
    let power = |exponent: i32| f64::from_bits(((exponent + 1023) as u64) << 52);
    let exponent = cut as i32 + LEAST_EXPONENT;
    leading as f64 * power(exponent / 2) * power(exponent - exponent / 2)
}

fn in_least_units(decimal: f64) -> BigInt {
    let bits = decimal.to_bits() as i64;
    let (biased, fraction) = (bits >> 52 & 0x7ff, bits & ((1 << 52) - 1));
    let magnitude = fraction | i64::from(biased > 0) << 52;
    BigInt::from(if bits < 0 { -magnitude } else { magnitude }) << (biased.max(1) - 1)
}

#[cfg(test)]
#[test]
fn sums_are_exact_in_any_order() {
    let decimal = |value: f64| Label::decimal(value).unwrap();
    let cases = [
        (vec![decimal(1e16), decimal(1.0), decimal(-1e16)], Ok(decimal(1.0))),
        (
            vec![decimal(1e308), decimal(1e308), decimal(-1e308), decimal(5e-324)],
            Ok(decimal(1e308)),
        ),
        (vec![decimal(1e300), decimal(5e-324), decimal(-1e300)], Ok(decimal(5e-324))),
        (vec![decimal(0.1), decimal(0.2), decimal(0.3)], Ok(decimal(0.6))),
        (
            vec![Label::Int(-(1 << 53)), Label::Int(-1), decimal(-1e-300)],
            Ok(decimal(-9007199254740994.0)),
        ),
        (vec![Label::Int(i64::MAX), Label::Int(1), Label::Int(-2)], Ok(Label::Int(i64::MAX - 1))),
        (vec![Label::Int(i64::MAX), Label::Int(1)], Err(Fault::Overflow)),
        (vec![decimal(1e308), decimal(1e308)], Err(Fault::Overflow)),
    ];
    for (mut terms, total) in cases {
        for _ in 0..terms.len() {
            terms.rotate_left(1);
            let mut sum = ExactSum::default();
            sum.add(Number::of(&decimal(0.7)), 1).unwrap();
            terms.iter().for_each(|term| sum.add(Number::of(term), 1).unwrap());
            sum.add(Number::of(&decimal(0.7)), -1).unwrap();
            assert_eq!(sum.total(), total, "{terms:?}");
        }
    }
}

#[cfg(test)]
#[test]
fn sums_of_any_spread_are_those_of_exact_arithmetic() {
    let mut rng = fastrand::Rng::with_seed(1);
    for spread in [1, 30, 60, 120, 2046].repeat(200) {
        let least = rng.u64(..=2047 - spread);
        let mut term =
            |_| f64::from_bits(rng.u64(..) & !(0x7ff << 52) | (least + rng.u64(..spread)) << 52);
        let terms: Vec<f64> = (0..12).map(&mut term).collect();
        let mut sum = ExactSum::default();
        terms
            .iter()
            .for_each(|&term| sum.add(Number::of(&Label::decimal(term).unwrap()), 1).unwrap());
        let exact: BigInt = terms.iter().copied().map(in_least_units).sum();
        assert_eq!(
            sum.total().ok(),
            Label::decimal(nearest(0, [0.0; 2], Some(&exact))),
            "{terms:?}"
        );
    }
}
