//! The step, in place. Its result is the pushout of `theory/`, but it touches only what changes.

mod apply;
mod edit;
mod effect;

pub use apply::Stepper;
pub use edit::Editor;
pub use effect::Effect;
