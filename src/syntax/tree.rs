//! A script as it was written. Every part knows where it stands; comments lie in the gaps.

use crate::diagnostic::Loc;
use crate::graph::{Graph, Label, Symbol};
use crate::rule::{BinaryOp, Polarity, UnaryOp};

/// A word in composed form, or the contents of a string.
#[derive(Clone, Debug)]
pub struct Text {
    pub text: String,
    pub loc: Loc,
}

#[derive(Debug)]
pub struct Item {
    pub kind: ItemKind,
    pub loc: Loc,
}

#[derive(Debug)]
pub enum ItemKind {
    Use(Text),
    Graph(Text, GraphBody),
    Rule(Box<Rule>),
    Program(Text, Program),
    Expect(Expect),
    /// Text that did not parse, with the name that it set out to declare.
    Broken(Option<(Namespace, Text)>),
}

/// Graphs have one namespace; rules and programs share the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Namespace {
    Graphs,
    Programs,
}

#[derive(Debug)]
pub enum GraphBody {
    Block(Block),
    /// `from "path"`
    File(Text),
    /// A block that was read straight into a graph; see [`super::Graphs`].
    Built(Box<Graph>),
}

#[derive(Debug)]
pub struct Rule {
    /// Where `dpo` stands.
    pub dpo: Option<Loc>,
    pub name: Text,
    pub lhs: Pattern,
    pub unless: Vec<Pattern>,
    pub middle: Middle,
    pub rhs: Block,
}

#[derive(Debug)]
pub struct Pattern {
    pub block: Block,
    pub condition: Option<Expr>,
}

/// How a rule gives its K.
#[derive(Debug)]
pub enum Middle {
    Inferred,
    Keep(Block),
    Clone(Vec<CloneLine>),
}

/// `a+ => c * 2`
#[derive(Debug)]
pub struct CloneLine {
    pub from: Member,
    pub to: Name,
    /// Saturated if the digits are too many.
    pub count: Option<(u64, Loc)>,
    pub loc: Loc,
}

/// `{ … }`, braces included.
#[derive(Debug)]
pub struct Block {
    pub chains: Vec<Chain>,
    pub loc: Loc,
}

/// Nodes with an arrow between each and the next.
#[derive(Debug)]
pub struct Chain {
    pub nodes: Vec<Node>,
    pub arrows: Vec<Arrow>,
}

/// One mention of a node: `a`, `a+: red`, `x = y: 3`.
#[derive(Debug)]
pub struct Node {
    pub members: Vec<Member>,
    pub label: Option<Expr>,
    pub loc: Loc,
}

#[derive(Debug)]
pub struct Member {
    pub name: Name,
    pub marks: Option<(Polarity, Loc)>,
}

/// `a`, `a.1`, `7` or `"a b"`.
#[derive(Debug)]
pub struct Name {
    pub base: Text,
    /// Whether the base is a word, rather than digits or a string.
    pub is_word: bool,
    pub copy: Option<Text>,
    pub loc: Loc,
}

impl Name {
    /// Base and copy suffix together.
    pub fn full(&self) -> String {
        match &self.copy {
            Some(copy) => format!("{}.{}", self.base.text, copy.text),
            None => self.base.text.clone(),
        }
    }
}

#[derive(Debug)]
pub struct Arrow {
    pub names: Vec<Name>,
    pub label: Option<Expr>,
    pub loc: Loc,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub loc: Loc,
}

#[derive(Debug)]
pub enum ExprKind {
    /// A number, a symbol or `()`.
    Atom(Label),
    /// Without the question mark.
    Variable(Symbol),
    Wildcard,
    Term(Symbol, Vec<Expr>),
    /// The name has its `@`.
    Call(Text, Vec<Expr>),
    /// `( … )`
    Group(Box<Expr>),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<[Expr; 2]>),
}

impl Expr {
    /// The expression inside any parentheses.
    pub fn ungrouped(&self) -> &Expr {
        let mut expr = self;
        while let ExprKind::Group(inner) = &expr.kind {
            expr = inner;
        }
        expr
    }
}

#[derive(Debug)]
pub struct Program {
    pub kind: ProgramKind,
    pub loc: Loc,
}

#[derive(Debug)]
pub enum ProgramKind {
    Skip,
    Fail,
    Call(String),
    /// `( … )`
    Group(Box<Program>),
    Loop(Box<Program>),
    /// The count is saturated if the digits are too many.
    Repeat(Box<Program>, u64),
    Choice(Vec<Program>),
    /// Empty for `program p { }`.
    Sequence(Vec<Program>),
    Branch {
        is_try: bool,
        condition: Box<Program>,
        then: Option<Box<Program>>,
        otherwise: Option<Box<Program>>,
    },
}

#[derive(Debug)]
pub struct Expect {
    pub program: Program,
    pub host: GraphRef,
    /// `None` for `fails`.
    pub result: Option<GraphRef>,
}

#[derive(Debug)]
pub enum GraphRef {
    Name(Text),
    Block(Block),
}

impl GraphRef {
    pub fn loc(&self) -> Loc {
        match self {
            GraphRef::Name(name) => name.loc,
            GraphRef::Block(block) => block.loc,
        }
    }
}
