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
    /// Decimals of like magnitude, which is nearly always all of them: `window` × 2^`exponent`.
    window: i128,
    exponent: i32,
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
                let (biased, fraction) =
                    ((term.bits >> 52 & 0x7ff) as i32, term.bits & ((1 << 52) - 1));
                let magnitude = fraction | i64::from(biased > 0) << 52;
                let signed = if term.bits < 0 { -magnitude } else { magnitude };
                self.decimal_count += sign;
                self.add_scaled(signed * sign, biased.max(1) - 1 + LEAST_EXPONENT);
            }
            Kind::Other | Kind::Faulty => return Err(term.fault()),
        }
        Ok(())
    }

    #[inline(always)]
    fn add_scaled(&mut self, term: i64, exponent: i32) {
        // The window starts with room for smaller terms, so that it seldom has to move.
        if self.window == 0 {
            self.exponent = (exponent - 30).max(LEAST_EXPONENT);
        }
        if let shift @ 0..63 = exponent - self.exponent
            && let Some(sum) = self.window.checked_add(i128::from(term) * i128::from(1i64 << shift))
        {
            self.window = sum;
        } else {
            self.add_distant(term.into(), exponent);
        }
    }

    #[inline(never)]
    fn add_distant(&mut self, term: i128, exponent: i32) {
        let least = self.exponent.min(exponent);
        let aligned = |value: i128, exponent: i32| {
            let shift = (exponent - least) as u32;
            (shift + 2 < value.unsigned_abs().leading_zeros()).then(|| value << shift)
        };
        match (aligned(self.window, self.exponent), aligned(term, exponent)) {
            (Some(window), Some(term)) => (self.window, self.exponent) = (window + term, least),
            _ if term == 0 => {}
            _ => **self.rest.get_or_insert_default() += in_least_units(term, exponent),
        }
    }

    /// An integer, or if any term is a decimal, the nearest decimal.
    #[inline]
    pub fn total(&self) -> Result<Label, Fault> {
        if self.decimal_count == 0 {
            return self.integers.try_into().map(Label::Int).map_err(|_| Fault::Overflow);
        }
        let (value, exponent) = match &self.rest {
            None if self.integers == 0 => (self.window, self.exponent),
            _ => self.leading_bits(),
        };
        // Converting rounds, once; scaling is exact, and takes two steps to stay in range.
        let power = |exponent: i32| f64::from_bits(((exponent + 1023) as u64) << 52);
        Label::decimal(value as f64 * power(exponent / 2) * power(exponent - exponent / 2))
            .ok_or(Fault::Overflow)
    }

    /// The whole sum cut to 100 bits, of which the last is set if any that was cut off is.
    fn leading_bits(&self) -> (i128, i32) {
        let mut all = in_least_units(self.window, self.exponent) + in_least_units(self.integers, 0);
        self.rest.iter().for_each(|rest| all += &**rest);
        let cut = all.bits().saturating_sub(100);
        let is_inexact = all.trailing_zeros().is_some_and(|zeros| zeros < cut);
        let leading = i128::try_from(all >> cut).expect("it was cut to fit");
        (leading | i128::from(is_inexact), cut as i32 + LEAST_EXPONENT)
    }
}

fn in_least_units(value: i128, exponent: i32) -> BigInt {
    BigInt::from(value) << (exponent - LEAST_EXPONENT)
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
