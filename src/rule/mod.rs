//! Rules and programs as plain data. Nothing here reads text or the host store.

mod flow;
mod formula;
mod operator;
mod origin;
mod pattern;
mod program;
mod span;
pub mod translate;

pub use flow::{Flow, Op, OpId};
pub use formula::{Connective, Formula, Modality};
pub use operator::{Aggregate, BinaryOp, Builtin, UnaryOp};
pub use origin::Origin;
pub use pattern::{
    Attribute, Clause, Diagram, Edge, Element, Expr, Node, Path, Pattern, Query, Variable,
};
pub use program::{Call, Definition, Program, RuleSet};
pub use span::{Kept, KeptEdge, KeptNode, Labelling, Polarity, Ranking, Rule, Span};
