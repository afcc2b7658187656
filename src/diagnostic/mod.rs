//! Errors and warnings as data, and the one place that turns them into reports.

mod code;
mod problem;
mod render;
mod source;
mod suggest;

pub use code::Code;
pub use problem::{Fix, Problem};
pub use render::{printable, render};
pub use source::{Loc, Place, Source};
pub use suggest::{clip, closest, did_you_mean, plural};
