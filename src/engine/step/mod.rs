//! The step, in place. Its result is the pushout of `theory/`, but it touches only what changes.
//!
//! A step at one injective match has its `effect` worked out beforehand. A step of several parts is
//! `glued` as it is taken.

mod apply;
mod compiled;
mod edit;
mod effect;
mod glued;
mod inherit;
mod output;
mod recipe;
mod stepping;

pub use compiled::CompiledRule;
pub use edit::Editor;
pub use stepping::Stepping;
