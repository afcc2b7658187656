//! Graphviz's DOT.

mod escape;
mod items;
mod lexer;
mod read;
mod subgraphs;
mod write;

pub use escape::quoted;
pub(super) use read::{declared_encoding, read};
pub(super) use write::write;
