//! Tests of the `psq` command and of the library, as a user meets them.

mod common;
mod draw;
mod editor;
mod formats;
mod repl;
mod theory;
