//! How labels, names and expressions are written in a script, so that they read back the same.

use std::fmt::{self, Display, Write};

use pest::unicode::{XID_CONTINUE, XID_START};
use unicode_normalization::is_nfc;

use crate::graph::{Label, Name, Side, Symbol};
use crate::limits::deeper;
use crate::rule::{BinaryOp, Builtin, Diagram, Expr, Polarity, UnaryOp};

/// No rule or program may be called one of these.
pub const RESERVED: [&str; 7] = ["skip", "fail", "if", "try", "then", "else", "on"];

#[inline]
pub fn starts_word(c: char) -> bool {
    c.is_ascii_alphabetic() || c == '_' || (!c.is_ascii() && XID_START(c))
}

#[inline]
pub fn continues_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || (!c.is_ascii() && XID_CONTINUE(c))
}

/// Whether the text can stand without quotes. Words are read in composed form, and `_` is no word.
pub fn is_word(text: &str) -> bool {
    let mut chars = text.trim_end_matches('\'').chars();
    chars.next().is_some_and(starts_word)
        && chars.all(continues_word)
        && text != "_"
        && (text.is_ascii() || is_nfc(text))
}

/// Text in double quotes, with escapes.
pub struct Quoted<'a>(pub &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for c in self.0.chars() {
            match c {
                '"' => f.write_str("\\\"")?,
                '\\' => f.write_str("\\\\")?,
                '\n' => f.write_str("\\n")?,
                '\t' => f.write_str("\\t")?,
                c if is_invisible(c) => write!(f, "\\u{{{:x}}}", c as u32)?,
                c => f.write_char(c)?,
            }
        }
        f.write_char('"')
    }
}

/// Characters that a terminal or an editor would act on instead of showing.
pub fn is_invisible(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

impl Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.as_str();
        if is_word(text) { f.write_str(text) } else { Quoted(text).fmt(f) }
    }
}

impl Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Name::Number(number) => write!(f, "{number}"),
            Name::Fresh(number) => write!(f, "n{number}"),
            Name::Text(text) => text.fmt(f),
        }
    }
}

impl Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Label::None => f.write_str("()"),
            Label::Int(number) => write!(f, "{number}"),
            // `Debug` is the shortest form that reads back, and always has a point or an exponent.
            Label::Decimal(number) => write!(f, "{:?}", number.value()),
            Label::Symbol(symbol) => symbol.fmt(f),
            Label::Term(term) => write_call(f, term.head(), term.args()),
        }
    }
}

fn write_call(
    f: &mut fmt::Formatter<'_>,
    head: impl Display,
    args: impl IntoIterator<Item = impl Display>,
) -> fmt::Result {
    write!(f, "{head}(")?;
    for (index, arg) in args.into_iter().enumerate() {
        if index > 0 {
            f.write_str(", ")?;
        }
        deeper(|| arg.fmt(f))?;
    }
    f.write_char(')')
}

/// A host edge's arrow: `->`, `-next->` or `-(-3)->`.
pub struct Arrow<'a>(pub &'a Label);

impl Display for Arrow<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Label::None => f.write_str("->"),
            label if is_negative(label) => write!(f, "-({label})->"),
            label => write!(f, "-{label}->"),
        }
    }
}

fn is_negative(label: &Label) -> bool {
    match label {
        Label::Int(number) => *number < 0,
        Label::Decimal(number) => number.value() < 0.0,
        _ => false,
    }
}

impl Display for Polarity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.plus { "+" } else { "" })?;
        f.write_str(if self.minus { "-" } else { "" })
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

/// The built-in that counts the edges on this side of a node.
pub fn degree_builtin(side: Side) -> &'static str {
    match side {
        Side::Out => "@outdeg",
        Side::In => "@indeg",
    }
}

pub(super) const NOT_LEVEL: u8 = 3;
pub(super) const NEGATE_LEVEL: u8 = 7;
const ATOM_LEVEL: u8 = 8;

/// Every binary operator, with its spelling and how tightly it binds.
pub(super) const OPERATORS: [(BinaryOp, &str, u8); 14] = [
    (BinaryOp::Or, "or", 1),
    (BinaryOp::And, "and", 2),
    (BinaryOp::Equal, "==", 4),
    (BinaryOp::NotEqual, "!=", 4),
    (BinaryOp::Less, "<", 4),
    (BinaryOp::LessOrEqual, "<=", 4),
    (BinaryOp::Greater, ">", 4),
    (BinaryOp::GreaterOrEqual, ">=", 4),
    (BinaryOp::Add, "+", 5),
    (BinaryOp::Subtract, "-", 5),
    (BinaryOp::Join, "++", 5),
    (BinaryOp::Multiply, "*", 6),
    (BinaryOp::Divide, "/", 6),
    (BinaryOp::Remainder, "%", 6),
];

impl Display for BinaryOp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(OPERATORS[*self as usize].1)
    }
}

/// An expression ready to print. `scope` names the nodes that `@indeg` and `@outdeg` refer to.
#[derive(Clone, Copy)]
pub struct Spelled<'a> {
    expr: &'a Expr,
    scope: &'a Diagram,
    /// Anything that binds more loosely than this is put in parentheses.
    level: u8,
}

impl<'a> Spelled<'a> {
    /// As it stands after `where`.
    pub fn condition(expr: &'a Expr, scope: &'a Diagram) -> Self {
        Spelled { expr, scope, level: 0 }
    }

    /// As it stands after a colon.
    pub fn label(expr: &'a Expr, scope: &'a Diagram) -> Self {
        Spelled { expr, scope, level: ATOM_LEVEL }
    }

    /// As it stands between the `-` and the `->` of an arrow.
    pub fn on_arrow(expr: &'a Expr, scope: &'a Diagram) -> Self {
        let negative = matches!(expr, Expr::Const(label) if is_negative(label));
        Spelled { expr, scope, level: ATOM_LEVEL + u8::from(negative) }
    }

    fn part(self, expr: &'a Expr, level: u8) -> Self {
        Spelled { expr, level, ..self }
    }

    fn write_bare(self, f: &mut fmt::Formatter<'_>, level: u8) -> fmt::Result {
        match self.expr {
            // Beside an operator, the bare word would read as the operator `not`.
            Expr::Const(Label::Symbol(word))
                if word.as_str() == "not" && self.level < ATOM_LEVEL =>
            {
                Quoted("not").fmt(f)
            }
            Expr::Const(label) => label.fmt(f),
            Expr::Variable(variable) => write!(f, "?{}", variable.name.as_str()),
            Expr::Name(_) | Expr::Same(_) | Expr::Query(_) => todo!(),
            Expr::Any => f.write_char('_'),
            Expr::Term(head, args) => write_call(f, head, args.iter().map(|arg| self.part(arg, 0))),
            Expr::Call(builtin, args) => {
                write_call(f, builtin, args.iter().map(|arg| self.part(arg, 0)))
            }
            Expr::Degree(node, side) => {
                write!(f, "{}({})", degree_builtin(*side), self.scope.nodes[*node].name)
            }
            Expr::Unary(UnaryOp::Not, operand) => write!(f, "not {}", self.part(operand, level)),
            Expr::Unary(UnaryOp::Negate, operand) => {
                // `-3` would read back as one number.
                let is_constant = matches!(**operand, Expr::Const(_));
                write!(f, "-{}", self.part(operand, ATOM_LEVEL + u8::from(is_constant)))
            }
            Expr::Binary(op, operands) => {
                let left = self.part(&operands[0], level + u8::from(op.is_comparison()));
                write!(f, "{left} {op} {}", self.part(&operands[1], level + 1))
            }
        }
    }
}

impl Display for Spelled<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = match self.expr {
            Expr::Unary(UnaryOp::Not, _) => NOT_LEVEL,
            Expr::Unary(UnaryOp::Negate, _) => NEGATE_LEVEL,
            Expr::Binary(op, _) => OPERATORS[*op as usize].2,
            _ => ATOM_LEVEL,
        };
        let (open, close) = if level < self.level { ("(", ")") } else { ("", "") };
        f.write_str(open)?;
        deeper(|| self.write_bare(f, level))?;
        f.write_str(close)
    }
}
