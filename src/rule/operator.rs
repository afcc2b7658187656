//! The operators and built-ins of expressions.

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
    /// What says the same with the operands swapped, if it is `==` or compares by order.
    pub fn mirrored(self) -> Option<BinaryOp> {
        Some(match self {
            BinaryOp::Equal => self,
            BinaryOp::Less => BinaryOp::Greater,
            BinaryOp::LessOrEqual => BinaryOp::GreaterOrEqual,
            BinaryOp::Greater => BinaryOp::Less,
            BinaryOp::GreaterOrEqual => BinaryOp::LessOrEqual,
            _ => return None,
        })
    }

    #[inline]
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
    /// Its first argument is read like a `where`, and only one of the others is computed.
    If,
    Floor,
    Sqrt,
    Number,
    Text,
    Len,
    Contains,
    /// Its second argument is a constant symbol that is a valid regular expression.
    Matches,
}

impl Builtin {
    pub const ALL: [Builtin; 14] = {
        use Builtin::*;
        [
            Min, Max, Abs, IsInt, IsNumber, IsSymbol, If, Floor, Sqrt, Number, Text, Len, Contains,
            Matches,
        ]
    };

    pub fn arity(self) -> usize {
        use Builtin::*;
        match self {
            Abs | IsInt | IsNumber | IsSymbol | Floor | Sqrt | Number | Text | Len => 1,
            Min | Max | Contains | Matches => 2,
            If => 3,
        }
    }

    /// Whether it gives `true` or `false`, and so is false in a `where` if it has no value.
    pub fn is_test(self) -> bool {
        use Builtin::*;
        match self {
            IsInt | IsNumber | IsSymbol | Contains | Matches => true,
            Min | Max | Abs | If | Floor | Sqrt | Number | Text | Len => false,
        }
    }
}

/// What a query makes of its matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Aggregate {
    Count,
    Exists,
    Sum,
    Min,
    Max,
}

impl Aggregate {
    pub const ALL: [Aggregate; 5] = [Self::Count, Self::Exists, Self::Sum, Self::Min, Self::Max];

    /// Whether it is written with `E for`.
    pub fn has_term(self) -> bool {
        matches!(self, Self::Sum | Self::Min | Self::Max)
    }
}
