//! How labels, names, arrows and expressions are written in a script, so that they read back the same.

mod arrow;
mod chains;
mod names;
mod spelled;
mod words;

pub use arrow::{Arrow, EdgeArrow, HostAttributes};
pub(super) use chains::{Mention, chains};
pub(super) use names::Names;
pub use spelled::{Spelled, Speller};
pub use words::{Quoted, is_invisible, is_word};

pub use super::literal::continues_word;
