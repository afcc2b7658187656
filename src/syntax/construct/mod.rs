//! From the grammar's pairs to the tree.

mod block;
mod builder;
mod item;
mod program;

pub use builder::Builder;
