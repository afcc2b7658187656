//! Any rule as script text that reads back as the same rule, up to the names of its items.

mod forms;
mod layout;
mod writer;

pub use forms::{clone_form, span_form};
