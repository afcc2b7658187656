//! The public library: thin wrappers, so that everything behind them is free to change.

mod error;
mod graph;
mod label;
mod script;
mod theory;

pub use error::{Diagnostic, Error};
pub use graph::{Edge, Graph, GraphBuilder, Node};
pub use label::Label;
pub use script::{Options, Outcome, Script, Stop};
pub use theory::{Exploration, Form, Match};
