//! The ways in which a value or a step can be missing.

use crate::graph::Label;

/// Why an expression has no value, or a step no result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StepError {
    WrongType,
    Overflow,
    DivisionByZero,
    /// The root of a negative number, or the number in a symbol that spells none.
    NoSuchValue,
    /// A computed label is past the limit on size or nesting.
    LabelTooLarge,
    /// An item of H would have both labels. No rule that the checker accepts comes to this.
    LabelConflict(Label, Label),
    /// Two parts of a step cannot be glued.
    Conflict,
    /// The caller asked for it. Unlike the others, it passes through every `where`.
    Stopped,
}

/// Asked now and then whether a search should end.
pub type Stop<'a> = &'a dyn Fn() -> bool;

pub const NEVER: Stop<'static> = &|| false;

pub(super) fn heed(stop: Stop) -> Result<(), StepError> {
    if stop() { Err(StepError::Stopped) } else { Ok(()) }
}

/// The value, if there is one.
pub(super) fn optional<T>(value: Result<T, StepError>) -> Result<Option<T>, StepError> {
    match value {
        Err(StepError::Stopped) => Err(StepError::Stopped),
        value => Ok(value.ok()),
    }
}
