//! Graph rewriting with polarized cloning.
//!
//! A rule can delete, add, merge and clone nodes, and its marks say which edges each clone inherits:
//! `+` the outgoing ones and `-` the incoming ones. Rules and programs are written in psq's own
//! language and loaded as a [`Script`], which rewrites a [`Graph`] in place.
//!
//! ```
//! use psq::{GraphBuilder, Label, Options, Script, Stop};
//!
//! let script = Script::parse(
//!     "rule split {
//!        lhs  { n: hub }
//!        keep { n.i-: _;  n.o+: _ }
//!        rhs  { n.i: in -> n.o: out }
//!      }",
//! )?;
//!
//! let mut builder = GraphBuilder::new();
//! builder.node("b", "hub").edge("a", Label::none(), "b").edge("b", 5, "c");
//! let mut graph = builder.build();
//!
//! let outcome = script.run("main", &mut graph, &Options::default())?;
//! assert_eq!((outcome.stop, outcome.steps), (Stop::Succeeded, 1));
//!
//! let heavy = graph.edges().find(|edge| edge.label().as_int() == Some(5)).unwrap();
//! assert_eq!(heavy.source().label().as_symbol(), Some("out"));
//! assert_eq!(heavy.target().name(), "c");
//! assert!(!script.step("split", &mut graph)?);
//! # Ok::<(), psq::Error>(())
//! ```
//!
//! The `psq` command is built on this API, so whatever it does can be done from here.
//!
//! | To | Use |
//! |---|---|
//! | load a script, from a text, a file or a [`Resolver`] | [`Script::parse`], [`Script::load`], [`Loader`] |
//! | show errors and warnings, with their places and fixes | [`Error`], [`Diagnostic`] |
//! | make a graph, with [`Attributes`] | [`GraphBuilder`] |
//! | read and write any [`Format`] | [`Loader::read_graph`], [`Loader::parse_graph`], [`Graph::write_as`], [`Graph::to_text`] |
//! | run a program, and follow its steps | [`Script::program`], [`Program::run`], [`Observer`] |
//! | watch or stop any long work | [`Monitor`], [`MemoryGuard`] |
//! | list matches, and open up a step | [`Script::rule`], [`Rule::matches`], [`Step`] |
//! | ask why a rule has no match, or a program failed | [`Rule::why`], [`Outcome::failure`] |
//! | check `expect`s | [`Script::expectations`] |
//! | follow every choice, or check a formula | [`Program::explore`], [`Program::search`] |
//! | compare graphs | [`Graph::isomorphism`] |
//! | draw | [`Graph::draw`], [`Rule::draw`], [`Step::draw`], [`Outcome::page`] |
//! | help an editor | [`format_script`], [`highlight`] |
//!
//! Scripts, graphs, rules and programs are handles: they borrow nothing, are cheap to clone, and can be
//! sent to other threads.
//!
//! # Without the command
//!
//! The default feature `cli` is the command, with its REPL and its language server. With
//! `default-features = false` psq needs none of their crates, and also runs on `wasm32-unknown-unknown`.
//! There it uses one thread, files come from a [`Resolver`], and [`Monitor::polling`] stops a run.
//! Nesting that is too deep for the WebAssembly engine's own stack traps.

#![warn(missing_docs)]
#![forbid(unsafe_code)]
// Some helpers serve only the command. What nothing uses is still found by the default build.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod api;
mod assist;
mod caps;
mod check;
#[cfg(feature = "cli")]
mod cli;
mod confluence;
mod diagnostic;
mod draw;
mod engine;
mod explain;
mod explore;
mod format;
mod graph;
mod limits;
#[cfg(feature = "cli")]
mod lsp;
#[cfg(test)]
mod random;
#[cfg(feature = "cli")]
mod repl;
mod rule;
mod session;
mod syntax;
#[cfg(feature = "cli")]
mod terminal;
mod theory;

pub use api::*;
/// The `psq` binary's `main`; not for other use.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as command_line;
/// What the `psq` binary's allocator reports to; not for other use.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod memory_hooks {
    pub use crate::terminal::memory::{LARGE, aborting, address_space, allocated, freed, refused};
}
