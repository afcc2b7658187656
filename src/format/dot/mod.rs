//! Graphviz's DOT.

mod escape;

pub use escape::quoted;
