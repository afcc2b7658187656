//! The classifier's state and its answers.

use crate::diagnostic::Loc;
use crate::syntax::operators::NodeBuiltin;

/// What a stretch of script text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// A word of the language, where it is one.
    Keyword,
    /// `@count`
    Builtin,
    /// `?x`
    Variable,
    /// The name of a graph.
    Graph,
    /// The name of a rule or a program.
    Program,
    /// The name of a node.
    Node,
    /// The name of an edge.
    Edge,
    /// The key of an attribute.
    Key,
    /// A word that is a label, or the head of a term.
    Symbol,
    /// A label or a path in quotes.
    String,
    /// An integer or a decimal.
    Number,
    /// The `+` or `-` of a copy.
    Mark,
    /// An arrow, or either end of one that has a label.
    Arrow,
    /// An operator of expressions or programs, or `=`, `~` or `=>`.
    Operator,
    /// A comment.
    Comment,
    /// A bracket or a separator, or text that fits nowhere.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub class: Class,
    pub loc: Loc,
}

/// What a bracket holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inside {
    /// The text itself, outside all brackets.
    Script,
    Parameters,
    /// The sections of a rule or of an `each`.
    Rule {
        is_each: bool,
    },
    /// Nodes and edges, after this keyword; `graph` stands for any host, and `for` for any query.
    Block(&'static str),
    Attributes,
    /// `[e: label]`
    EdgeNames,
    /// An expression or several, with the built-in that they are for.
    Arguments(Option<&'static str>),
    Formula,
    Program,
    /// The parentheses after `all`.
    All,
}

/// What may come next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Item,
    /// This keyword, as after `dpo`.
    Word(&'static str),
    /// The name that an item declares.
    NewName,
    /// What follows that name.
    Body,
    Path,
    /// The graph after `on`.
    Host,
    /// `gives`, `fails`, `satisfies` or `violates`.
    Claim,
    /// The graph after `gives`.
    Result,
    Section,
    /// The brace after a section's keyword.
    Brace,
    Node,
    Edge,
    Key,
    /// The name after `..`.
    Spread,
    /// A label, or the start of an expression.
    Operand,
    /// Whatever may follow a name or an operand.
    Operator,
    /// A rule or a program.
    Step,
}

#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub inside: Inside,
    pub slot: Slot,
    /// The bracket that opened it, and where that stands.
    pub bracket: char,
    pub start: usize,
    /// The keyword of the current item in a script, and of the current section in a rule.
    pub keyword: &'static str,
}

/// What comes first in a bracket, and after a comma in it.
pub fn first_slot(inside: Inside) -> Slot {
    match inside {
        Inside::Rule { .. } => Slot::Section,
        Inside::Block(_) => Slot::Node,
        Inside::Attributes => Slot::Key,
        Inside::EdgeNames => Slot::Edge,
        Inside::Arguments(Some("@enabled")) | Inside::Program | Inside::All => Slot::Step,
        Inside::Arguments(Some(word)) if NodeBuiltin::named(word).is_some() => Slot::Node,
        Inside::Script | Inside::Parameters | Inside::Arguments(_) | Inside::Formula => {
            Slot::Operand
        }
    }
}
