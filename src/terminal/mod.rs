//! What the command and the REPL share: streams, exit codes, options, output files, Ctrl-C and the
//! guard on memory.

pub mod console;
mod format_options;
mod memory;
pub mod options;
pub mod output;
pub mod watch;
