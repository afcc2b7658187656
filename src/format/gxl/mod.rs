//! GXL, in which GROOVE and GrGen keep their graphs.

mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;
