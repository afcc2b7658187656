//! The operators and built-ins: how each is spelled, and how tightly it binds.

use std::fmt::{self, Display};

use crate::graph::Side;
use crate::rule::{Aggregate, BinaryOp, Builtin, Connective, Modality};

/// Also that of the modalities.
pub const NOT_LEVEL: u8 = 5;
pub const NEGATE_LEVEL: u8 = 9;
pub const ATOM_LEVEL: u8 = 10;

/// In the order of [`BinaryOp`].
pub const OPERATORS: [(BinaryOp, &str, u8); 14] = [
    (BinaryOp::Or, "or", 2),
    (BinaryOp::And, "and", 3),
    (BinaryOp::Equal, "==", 6),
    (BinaryOp::NotEqual, "!=", 6),
    (BinaryOp::Less, "<", 6),
    (BinaryOp::LessOrEqual, "<=", 6),
    (BinaryOp::Greater, ">", 6),
    (BinaryOp::GreaterOrEqual, ">=", 6),
    (BinaryOp::Add, "+", 7),
    (BinaryOp::Subtract, "-", 7),
    (BinaryOp::Join, "++", 7),
    (BinaryOp::Multiply, "*", 8),
    (BinaryOp::Divide, "/", 8),
    (BinaryOp::Remainder, "%", 8),
];

/// The infix operators that only a formula has.
pub const CONNECTIVES: [(Connective, &str, u8); 2] =
    [(Connective::Implies, "implies", 1), (Connective::Until, "until", 4)];

/// The prefix operators that only a formula has.
pub const MODALITIES: [(Modality, &str); 6] = [
    (Modality::Next, "next"),
    (Modality::Always, "always"),
    (Modality::Eventually, "eventually"),
    (Modality::Some, "some"),
    (Modality::Every, "every"),
    (Modality::Possibly, "possibly"),
];

/// The built-ins whose arguments are the names of nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeBuiltin {
    Degree(Side),
    Name,
    Same,
}

impl NodeBuiltin {
    pub fn named(word: &str) -> Option<NodeBuiltin> {
        let all = [Self::Degree(Side::Out), Self::Degree(Side::In), Self::Name, Self::Same];
        all.into_iter().find(|builtin| builtin.word() == word)
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Degree(Side::Out) => "@outdeg",
            Self::Degree(Side::In) => "@indeg",
            Self::Name => "@name",
            Self::Same => "@same",
        }
    }
}

impl Display for BinaryOp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(OPERATORS[*self as usize].1)
    }
}

impl Display for Builtin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Builtin::Min => "@min",
            Builtin::Max => "@max",
            Builtin::Abs => "@abs",
            Builtin::IsInt => "@is_int",
            Builtin::IsNumber => "@is_number",
            Builtin::IsSymbol => "@is_symbol",
            Builtin::If => "@if",
            Builtin::Floor => "@floor",
            Builtin::Sqrt => "@sqrt",
            Builtin::Number => "@number",
            Builtin::Text => "@text",
            Builtin::Len => "@len",
            Builtin::Contains => "@contains",
            Builtin::Matches => "@matches",
        })
    }
}

impl Display for Aggregate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Aggregate::Count => "@count",
            Aggregate::Exists => "@exists",
            Aggregate::Sum => "@sum",
            Aggregate::Min => "@min",
            Aggregate::Max => "@max",
        })
    }
}
