//! GML, the Graph Modelling Language.

mod lists;
mod read;
mod syntax;
mod write;

pub(super) use read::read;
pub(super) use write::write;
