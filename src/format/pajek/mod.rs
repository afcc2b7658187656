//! Pajek's networks, and the partitions and vectors that follow one in a project file.

mod read;
mod words;

pub(super) use read::read;
