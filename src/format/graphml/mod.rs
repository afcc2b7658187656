//! GraphML, with yEd's extensions.

mod keys;
mod read;
mod tree;
mod write;
mod yed;

pub(super) use read::read;
pub(super) use write::write;
