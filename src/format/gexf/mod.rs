//! GEXF, Gephi's format.

mod read;
mod viz;
mod write;

pub(super) use read::read;
pub(super) use write::write;
