//! Graphviz's DOT.

mod charset;
mod items;
mod lexer;
mod read;
mod signature;
mod subgraphs;
mod write;

pub use super::dot_text::quoted;
pub(super) use charset::declared_encoding;
pub(super) use read::read;
pub(super) use signature::is_dot;
pub(super) use write::write;
