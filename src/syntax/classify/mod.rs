//! What each token is, and what may come next, in text that need not parse.
//!
//! Text that is being typed seldom parses, so highlighting, completion, the REPL's line reader, the
//! advice on syntax errors and the nesting guard all follow the tokens with one small machine: a
//! stack of the open brackets, each with what it awaits. On text that parses it agrees with the grammar.

mod classifier;
mod frame;
mod here;
mod tokens;

#[cfg(test)]
mod tests;

pub use classifier::{Classifier, lexemes};
pub use frame::{Class, Frame, Inside, Lexeme, Slot};
