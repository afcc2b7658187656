//! Tests of the `psq` command and of the library, as a user meets them.

mod command;
mod common;
mod diagnostics;
mod draw;
mod editor;
mod failure;
mod film;
mod formats;
mod library;
mod limits;
mod manual;
#[cfg(target_os = "linux")]
mod memory;
mod output;
mod repl;
mod scaling;
mod steps;
mod theory;
