//! Rules and programs as plain data. Nothing here knows of text or of the host store.

mod expr;
mod program;
mod span;
pub mod translate;

pub use expr::{BinaryOp, Builtin, Expr, UnaryOp};
pub use program::{Definition, Program, RuleSet};
pub use span::{
    Diagram, Edge, Kept, KeptEdge, KeptNode, Labelling, Node, Polarity, Rule, Span, Unless,
};
