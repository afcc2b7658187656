//! Text: from `grammar/psq.pest` to a tree with locations, and back. Nothing here knows of meaning.

mod ahead;
mod assemble;
mod batch;
pub mod classify;
mod construct;
mod error;
pub mod formatter;
mod grammar;
pub mod keywords;
mod literal;
mod nesting;
pub mod operators;
mod parse;
mod plain;
pub mod rule_text;
pub mod scan;
pub mod spelling;
mod stream;
pub mod tree;

#[cfg(test)]
mod tests;

pub use parse::{Graphs, parse, parse_formula, parse_program};
pub use stream::{PIECE, stream_graph};
