//! Everything that a front can do. The command and the REPL use these operations, as the Python package
//! and the playground do. The types are opaque, so that all behind them is free to change.

mod compare;
mod error;
mod expect;
mod explore;
mod files;
mod format;
mod formatter;
mod graph;
mod graph_builder;
mod label;
mod loader;
mod matches;
mod observer;
mod options;
mod outcome;
mod picture;
mod place;
mod program;
mod rule;
mod script;
mod shorthands;
mod step;
mod value;

pub use compare::Difference;
pub(crate) use error::attempt;
pub use error::{Diagnostic, Error, Stop};
pub use expect::Expectation;
pub use explore::{Exploration, Move, Search, StateSpace, Trace};
pub use format::{FileOptions, Format};
pub use formatter::{format_script, format_script_file};
pub use graph::{Edge, Graph, Node};
pub use graph_builder::GraphBuilder;
pub use label::Label;
pub use loader::{Loader, Resolver};
pub use matches::{Match, Matches};
pub use observer::{Account, NextStep, Observer};
pub use options::{Monitor, Options, Progress};
pub use outcome::{Outcome, RuleStats};
pub use picture::Picture;
pub use place::{Fix, Place};
pub use program::Program;
pub use rule::{Explanation, Form, Rule};
pub use script::Script;
pub use step::Step;
pub use value::{Attributes, Key, Value};
