//! GP 2's host graphs.
//!
//! A list is the term `list(…)`, and a mark is a term around the label: `1:"a" # red` is
//! `red(list(1, a))`. Roots and positions are attributes, since they are no part of a label.

mod read;
mod words;
mod write;

pub(super) use read::read;
pub(super) use write::write;
