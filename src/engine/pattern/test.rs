//! The demands that a match must meet beyond its shape.

use super::shape::Shape;
use crate::engine::expr::{Code, Env, Faults, Field};
use crate::graph::Label;

#[derive(Clone, Debug)]
#[repr(u8)]
pub enum Test {
    /// One conjunct of a `where`.
    Holds(Code),
    /// An attribute, or a label on a node from around the pattern.
    Fits(Field, Shape),
    /// Two occurrences of a variable.
    Same([Code; 2]),
    /// A `weight` is a number above 0.
    Positive(Code),
    /// One of the matcher's paths.
    Walk(usize),
    /// An `unless` that has no items of its own.
    NotAll(Vec<Test>),
}

#[inline(never)]
pub fn all_pass<'a>(tests: &'a [Test], env: &mut impl Env<'a>) -> bool {
    tests.iter().all(|test| test.passes(env))
}

impl Test {
    #[inline(always)]
    fn passes<'a>(&'a self, env: &mut impl Env<'a>) -> bool {
        match self {
            Test::Holds(code) => code.holds(env),
            Test::Fits(field, shape) => shape.fits(env.read(field)),
            Test::Same([first, second]) => match (first.at_hand(env), second.at_hand(env)) {
                (Some(first), Some(second)) => first == second,
                _ => first.eval(env, Faults::AreFalse) == second.eval(env, Faults::AreFalse),
            },
            Test::Positive(code) => match code.eval(env, Faults::AreErrors).as_deref() {
                Ok(Label::Int(number)) => *number > 0,
                Ok(Label::Decimal(number)) => number.value() > 0.0,
                _ => false,
            },
            Test::Walk(path) => env.has_walk(*path),
            Test::NotAll(tests) => !all_pass(tests, env),
        }
    }
}
