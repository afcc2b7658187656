//! What the command and the REPL share: streams, exit codes, options, output files, Ctrl-C and the
//! guard on memory.

pub mod console;
pub mod extension;
mod format_options;
mod inputs;
pub mod memory;
pub mod options;
pub mod output;
mod screenful;
pub mod watch;
