//! Graph rewriting with polarized cloning.

mod check;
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
mod syntax;
mod theory;
