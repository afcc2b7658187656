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
//! The theory is here too: [`Script::matches`] opens up single steps, [`Script::translate`] gives a
//! rule's other forms, and [`Script::explore`] follows every choice.

#![warn(missing_docs)]
#![forbid(unsafe_code)]
// Some helpers serve only the command. What nothing uses is still found by the default build.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod api;
mod assist;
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
