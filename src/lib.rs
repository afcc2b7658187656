//! Graph rewriting with polarized cloning.

mod check;
mod cli;
mod diagnostic;
mod draw;
mod engine;
mod explain;
mod explore;
mod format;
mod graph;
mod limits;
mod lsp;
mod repl;
mod rule;
mod session;
mod syntax;
mod theory;

#[doc(hidden)]
pub use cli::main as command_line;
