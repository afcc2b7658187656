//! A script as it was written. Every part knows where it stands; comments lie in the gaps.

use crate::diagnostic::Loc;
use crate::graph::{Graph, Label, Symbol};
use crate::rule::{BinaryOp, Connective, Modality, Polarity, UnaryOp};

/// A word in composed form, or the contents of a string.
#[derive(Clone, Debug)]
pub struct Text {
    pub text: String,
    pub loc: Loc,
}

impl Text {
    pub fn symbol(&self) -> Symbol {
        Symbol::new(&self.text)
    }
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
    Program(Definition),
    Expect(Box<Expect>),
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
    /// `from "path"`, and perhaps `nodes "path"`
    File(Text, Option<Text>),
    /// A block that was read straight into a graph, with the keys that it spells.
    Built(Box<Graph>, Vec<Symbol>),
}

/// A rule, or an `each`, whose name is that word.
#[derive(Debug)]
pub struct Rule {
    /// Where `dpo` stands.
    pub dpo: Option<Loc>,
    pub name: Text,
    /// Each is located with its question mark, and spelled without.
    pub parameters: Vec<Text>,
    pub lhs: Pattern,
    pub unless: Vec<Pattern>,
    pub ranking: Option<Ranking>,
    pub weight: Option<Expr>,
    pub middle: Middle,
    pub rhs: Block,
    pub each: Vec<Rule>,
    pub loc: Loc,
}

/// `least` or `most`.
#[derive(Debug)]
pub struct Ranking {
    pub is_most: bool,
    pub keys: Vec<Expr>,
}

#[derive(Debug)]
pub struct Pattern {
    pub block: Block,
    pub condition: Option<Expr>,
    /// The block and its `where`.
    pub loc: Loc,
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

impl Block {
    /// Every mention of a node, in order.
    pub fn nodes(&self) -> impl Iterator<Item = &Node> + Clone {
        self.chains.iter().flat_map(|chain| &chain.nodes)
    }
}

/// Nodes with an arrow between each and the next, or a line such as `a ~ b`, which has no arrows.
#[derive(Debug)]
pub struct Chain {
    pub nodes: Vec<Node>,
    pub arrows: Vec<Arrow>,
    pub loc: Loc,
}

impl Chain {
    pub fn is_overlap(&self) -> bool {
        self.nodes.len() > 1 && self.arrows.is_empty()
    }
}

/// One mention of a node: `a`, `a+: red`, `x = y: 3`.
#[derive(Debug)]
pub struct Node {
    pub members: Vec<Member>,
    pub label: Option<Expr>,
    pub attributes: Option<Attributes>,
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
    pub attributes: Option<Attributes>,
    /// `<->`
    pub is_undirected: bool,
    pub walk: Option<Walk>,
    pub loc: Loc,
}

/// What makes an arrow a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Walk {
    /// `->+`
    OneOrMore,
    /// `->*`
    NoneOrMore,
}

/// `{..e, km: 3}`, braces included.
#[derive(Debug)]
pub struct Attributes {
    pub entries: Vec<(Text, Expr)>,
    pub spreads: Vec<Name>,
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
    Term(Text, Vec<Expr>),
    /// The name has its `@`.
    Call(Text, Vec<Expr>),
    Query(Box<Query>),
    /// `( … )`
    Group(Box<Expr>),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<[Expr; 2]>),
    /// `always F` and its kin, which only a formula has.
    Modal(Modality, Box<Expr>),
    /// `F until G` or `F implies G`, likewise.
    Connected(Connective, Box<[Expr; 2]>),
}

/// `@count({ … })` or `@sum(E for { … })`.
#[derive(Debug)]
pub struct Query {
    /// With its `@`.
    pub name: Text,
    pub term: Option<Expr>,
    pub pattern: Pattern,
}

impl Expr {
    /// The expressions directly inside it that have the same scope, which a query's have not.
    pub fn operands(&self) -> &[Expr] {
        match &self.kind {
            ExprKind::Term(_, args) | ExprKind::Call(_, args) => args,
            ExprKind::Group(inner) | ExprKind::Unary(_, inner) | ExprKind::Modal(_, inner) => {
                std::slice::from_ref(inner)
            }
            ExprKind::Binary(_, operands) | ExprKind::Connected(_, operands) => &operands[..],
            ExprKind::Atom(_) | ExprKind::Variable(_) | ExprKind::Wildcard | ExprKind::Query(_) => {
                &[]
            }
        }
    }

    /// A symbol or a term, read as a name with its arguments.
    pub fn as_call(&self) -> Option<(Text, &[Expr])> {
        if let ExprKind::Term(head, args) = &self.kind {
            return Some((head.clone(), args));
        }
        let ExprKind::Atom(Label::Symbol(name)) = &self.kind else { return None };
        Some((Text { text: name.as_str().to_owned(), loc: self.loc }, &[]))
    }

    /// It and all that is inside it and in its scope, from left to right.
    pub fn descendants(&self) -> impl Iterator<Item = &Expr> {
        let mut open = vec![self];
        std::iter::from_fn(move || {
            open.pop().inspect(|expr| open.extend(expr.operands().iter().rev()))
        })
    }

    /// The expression inside any parentheses.
    pub fn ungrouped(&self) -> &Expr {
        let mut expr = self;
        while let ExprKind::Group(inner) = &expr.kind {
            expr = inner;
        }
        expr
    }
}

/// A named program.
#[derive(Debug)]
pub struct Definition {
    pub is_atomic: bool,
    pub name: Text,
    /// As [`Rule::parameters`].
    pub parameters: Vec<Text>,
    pub body: Program,
}

/// `r` or `r(3)`.
#[derive(Debug)]
pub struct Call {
    pub name: Text,
    pub arguments: Vec<Expr>,
    pub loc: Loc,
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
    /// Also `break`, which is a name if the script declares it.
    Call(Call),
    /// `all r` or `all (r | s)`.
    All {
        calls: Vec<Call>,
        /// It is written as `all(r)`, and so is a call if the script declares `all`.
        may_be_call: bool,
    },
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
    pub claim: Claim,
}

#[derive(Debug)]
pub enum Claim {
    Gives(GraphRef),
    Fails,
    Satisfies(Expr),
    Violates(Expr),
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
