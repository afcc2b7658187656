//! The quick look at a candidate, which settles most of them from their own record.

use std::ops::RangeInclusive;

use super::shape::Shape;
use super::test::Test;
use crate::engine::expr::{Code, Leaf, Operation, Source};
use crate::graph::{Label, NodeRecord};
use crate::rule::{BinaryOp, Builtin};

/// The demands of a domain that are about the label and the degrees, in a form that is quick to test.
#[derive(Clone, Debug, Default)]
pub struct Sieve {
    glance: Glance,
    /// Whether what passes the glance needs no closer look.
    is_enough: bool,
    degree: [u32; 2],
    /// The fewest ends of edges in all, and how many more there may be.
    incidences: [u64; 2],
}

#[derive(Clone, Debug, Default)]
#[repr(u8)]
enum Glance {
    #[default]
    Any,
    Blank,
    /// A short symbol.
    Word((u64, u64)),
    /// The least and the greatest. A decimal gets a closer look.
    Integers(i64, i64),
}

impl Sieve {
    pub fn new(
        shape: &Shape,
        tests: &[Test],
        has_attributes: bool,
        degree: [u32; 2],
        incidences: RangeInclusive<u64>,
    ) -> Sieve {
        let (mut glance, mut is_enough) = (Glance::Any, !has_attributes);
        match shape {
            Shape::Any => {}
            Shape::Exactly(Label::None) => glance = Glance::Blank,
            Shape::Exactly(Label::Symbol(word)) if let Some(word) = word.packed() => {
                glance = Glance::Word(word)
            }
            Shape::Exactly(Label::Int(number)) => glance = Glance::Integers(*number, *number),
            Shape::Typed(Builtin::IsInt | Builtin::IsNumber) => {
                glance = Glance::Integers(i64::MIN, i64::MAX)
            }
            Shape::Exactly(_) | Shape::Present | Shape::Typed(_) | Shape::Term(..) => {
                is_enough = false
            }
        }
        for test in tests {
            match (&glance, bounds_on_label(test)) {
                (Glance::Any, Some([least, most])) => glance = Glance::Integers(least, most),
                (&Glance::Integers(low, high), Some([least, most])) => {
                    glance = Glance::Integers(least.max(low), most.min(high))
                }
                _ => is_enough = false,
            }
        }
        let (fewest, most) = incidences.into_inner();
        Sieve { glance, is_enough, degree, incidences: [fewest, most - fewest] }
    }

    /// `is_right_closely` decides where the label does not.
    #[inline(always)]
    pub fn passes(&self, label: &Label, is_right_closely: impl FnOnce() -> bool) -> bool {
        let seems_right = if let Glance::Word(word) = self.glance {
            matches!(label, Label::Symbol(symbol) if symbol.packed() == Some(word))
        } else if let Glance::Integers(least, most) = self.glance {
            let Label::Int(number) = *label else {
                return matches!(label, Label::Decimal(_)) && is_right_closely();
            };
            least <= number && number <= most
        } else {
            matches!(self.glance, Glance::Any) || label.is_none()
        };
        seems_right && (self.is_enough || is_right_closely())
    }

    /// Whether a node has edges enough, and for the dangling condition no more.
    #[inline(always)]
    pub fn passes_degrees(&self, node: &NodeRecord) -> bool {
        node.degree[0] >= self.degree[0]
            && node.degree[1] >= self.degree[1]
            && node.incidences().wrapping_sub(self.incidences[0]) <= self.incidences[1]
    }
}

/// The integers that pass a test, if it compares the whole label with a constant one.
fn bounds_on_label(test: &Test) -> Option<[i64; 2]> {
    let Test::Holds(Code::Apply(Operation::Binary(op), sides)) = test else { return None };
    let (field, op, bound) = match &**sides {
        [Code::Leaf(Leaf::Field(field)), Code::Const(Label::Int(bound))] => (field, *op, *bound),
        [Code::Const(Label::Int(bound)), Code::Leaf(Leaf::Field(field))] => {
            (field, op.mirrored()?, *bound)
        }
        _ => return None,
    };
    if matches!(field.source, Source::Attribute(_)) || !field.path.is_empty() {
        return None;
    }
    Some(match op {
        BinaryOp::Equal => [bound, bound],
        BinaryOp::Less => [i64::MIN, bound.checked_sub(1)?],
        BinaryOp::LessOrEqual => [i64::MIN, bound],
        BinaryOp::Greater => [bound.checked_add(1)?, i64::MAX],
        BinaryOp::GreaterOrEqual => [bound, i64::MAX],
        _ => return None,
    })
}
