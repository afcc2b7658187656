//! Label patterns without their variables.

use crate::engine::expr::arithmetic::has_type;
use crate::graph::{Label, Symbol};
use crate::limits::deeper;
use crate::rule::Builtin;

#[derive(Clone, Debug, Default, PartialEq)]
#[repr(u8)]
pub enum Shape {
    #[default]
    Any,
    /// Anything but `()`.
    Present,
    /// What passes `@is_int` or the like.
    Typed(Builtin),
    Exactly(Label),
    Term(Symbol, Box<[Shape]>),
}

impl Shape {
    #[inline(always)]
    pub fn fits(&self, label: &Label) -> bool {
        match self {
            Shape::Any => true,
            Shape::Present => !label.is_none(),
            Shape::Exactly(wanted) => wanted == label,
            Shape::Typed(test) => has_type(*test, label),
            Shape::Term(head, shapes) => Shape::term_fits(head, shapes, label),
        }
    }

    /// Whether some label could fit both; it may say so wrongly.
    pub fn overlaps(&self, other: &Shape) -> bool {
        match (self, other) {
            (Shape::Exactly(label), shape) | (shape, Shape::Exactly(label)) => shape.fits(label),
            (Shape::Term(head, _), Shape::Term(other, _)) => head == other,
            _ => true,
        }
    }

    #[inline(never)]
    fn term_fits(head: &Symbol, shapes: &[Shape], label: &Label) -> bool {
        let Label::Term(term) = label else { return false };
        term.head() == head
            && term.args().len() == shapes.len()
            && shapes.iter().zip(term.args()).all(|(shape, arg)| match shape {
                Shape::Term(head, shapes) => deeper(|| Shape::term_fits(head, shapes, arg)),
                _ => shape.fits(arg),
            })
    }
}
