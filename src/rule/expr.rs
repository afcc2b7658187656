//! Patterns, label expressions and conditions.

use crate::graph::{Label, Side, Symbol};
use crate::limits::deeper;

/// A label as a rule writes it. A pattern uses only the first four forms.
/// Equality is the "compared as written" of the side conditions.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// Any ground label, ground terms included.
    Const(Label),
    /// `?x`, without the question mark.
    Variable(Symbol),
    /// `_` inside a term.
    Any,
    Term(Symbol, Vec<Expr>),
    /// `@outdeg` or `@indeg` of a node of L, or of the [`super::Unless`] pattern that it stands in.
    Degree(usize, Side),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<[Expr; 2]>),
    Call(Builtin, Vec<Expr>),
}

impl Expr {
    /// A term, folded into a constant when it is ground.
    pub fn term(head: Symbol, args: Vec<Expr>) -> Expr {
        let ground = args.iter().map(|arg| match arg {
            Expr::Const(label) => Some(label.clone()),
            _ => None,
        });
        match ground.collect() {
            Some(labels) => Expr::Const(Label::term(head, labels)),
            None => Expr::Term(head, args),
        }
    }

    pub fn operands(&self) -> &[Expr] {
        match self {
            Expr::Term(_, args) | Expr::Call(_, args) => args,
            Expr::Unary(_, operand) => std::slice::from_ref(operand),
            Expr::Binary(_, operands) => &operands[..],
            _ => &[],
        }
    }

    /// Whether this expression or any part of it passes the test.
    pub fn contains(&self, test: &impl Fn(&Expr) -> bool) -> bool {
        test(self) || deeper(|| self.operands().iter().any(|operand| operand.contains(test)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Not,
    Negate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Join,
    Multiply,
    Divide,
    Remainder,
}

impl BinaryOp {
    pub fn is_comparison(self) -> bool {
        use BinaryOp::*;
        matches!(self, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual)
    }
}

/// The built-ins that take labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    Min,
    Max,
    Abs,
    IsInt,
    IsNumber,
    IsSymbol,
}

impl Builtin {
    pub const ALL: [Builtin; 6] =
        [Self::Min, Self::Max, Self::Abs, Self::IsInt, Self::IsNumber, Self::IsSymbol];

    pub fn arity(self) -> usize {
        match self {
            Builtin::Min | Builtin::Max => 2,
            _ => 1,
        }
    }

    pub fn is_test(self) -> bool {
        matches!(self, Builtin::IsInt | Builtin::IsNumber | Builtin::IsSymbol)
    }
}
