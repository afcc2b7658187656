//! Graphviz's DOT.

mod charset;
mod escape;
mod items;
mod lexer;
mod read;
mod signature;
mod subgraphs;
mod write;

pub(super) use charset::declared_encoding;
pub use escape::quoted;
pub(super) use read::read;
pub(super) use signature::is_dot;
pub(super) use write::write;
