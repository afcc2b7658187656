//! Patterns and expressions, each of which can hold the other.
//!
//! **Scope.** Everything in a rule refers to nodes and variables by number, and both are numbered as
//! on a stack. A pattern inside another starts with all the nodes in scope around it, in order, and
//! goes on with its own; its edges are its own only. Likewise the parameters have the first slots, and
//! a pattern's own variables have the slots after those in scope around it.

use std::ops::{Deref, DerefMut};

use super::operator::{Aggregate, BinaryOp, Builtin, UnaryOp};
use super::origin::Origin;
use crate::graph::{Label, Side, Symbol};
use crate::limits::deeper;

/// What to look for in a host: an `lhs`, an `unless`, the `lhs` of an `each`, or the inside of a query.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Pattern {
    /// An item without a label is a wildcard.
    pub diagram: Diagram,
    /// How many of its nodes are those around it. A label or an attribute on one is one more demand.
    pub outer: usize,
    pub paths: Vec<Path>,
    /// The pairs of nodes that `~` lets coincide. In a query any two may, and this is empty.
    pub overlaps: Vec<[usize; 2]>,
    /// Its `where`, split at each `and`.
    pub conditions: Vec<Clause>,
    /// The forbidden extensions of a match.
    pub unless: Vec<Pattern>,
    /// Its block.
    pub origin: Origin,
}

impl Deref for Pattern {
    type Target = Diagram;

    fn deref(&self) -> &Diagram {
        &self.diagram
    }
}

impl DerefMut for Pattern {
    fn deref_mut(&mut self) -> &mut Diagram {
        &mut self.diagram
    }
}

impl From<Diagram> for Pattern {
    fn from(diagram: Diagram) -> Pattern {
        Pattern { diagram, ..Pattern::default() }
    }
}

impl Pattern {
    pub fn may_coincide(&self, a: usize, b: usize) -> bool {
        self.overlaps.contains(&[a, b]) || self.overlaps.contains(&[b, a])
    }

    /// Its whole `where`, if it has one.
    pub fn condition(&self) -> Option<Expr> {
        let conjuncts = self.conditions.iter().map(|clause| clause.expr.clone());
        conjuncts.reduce(|all, next| Expr::Binary(BinaryOp::And, Box::new([all, next])))
    }

    /// The labels, attribute values and conditions that it writes, and those of each `unless`.
    pub fn expressions(&self) -> Vec<&Expr> {
        let mut all = self.diagram.expressions();
        all.extend(self.paths.iter().flat_map(|path| path.edge.expressions()));
        all.extend(self.conditions.iter().map(|clause| &clause.expr));
        all.extend(self.unless.iter().flat_map(Pattern::expressions));
        all
    }
}

/// One of the plain graphs of a rule.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Diagram {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
}

impl Diagram {
    /// The labels and attribute values that it writes.
    pub fn expressions(&self) -> Vec<&Expr> {
        let nodes = self.nodes.iter().flat_map(Node::expressions);
        nodes.chain(self.edges.iter().flat_map(Edge::expressions)).collect()
    }
}

/// A node or an edge of a diagram, by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Element {
    Node(usize),
    Edge(usize),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Node {
    /// In R, the first of a merged node's names.
    pub name: String,
    pub label: Option<Expr>,
    pub attributes: Vec<Attribute>,
    /// In R, the items of L that `{..e}` copies from; a later one wins. In an `each`, edges are
    /// numbered through the enclosing `lhs`s, outermost first, and then its own.
    pub spreads: Vec<Element>,
    /// The mention that has its label, else the first.
    pub origin: Origin,
    /// Its label, if one is written.
    pub label_origin: Origin,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Edge {
    pub name: Option<String>,
    /// Source and target, indexed by [`Side`].
    pub ends: [usize; 2],
    /// `<->`. Its copy in K and its image in R have their ends in the same order as in L, however
    /// they were written.
    pub is_undirected: bool,
    pub label: Option<Expr>,
    pub attributes: Vec<Attribute>,
    /// As [`Node::spreads`].
    pub spreads: Vec<Element>,
    /// Its arrow.
    pub origin: Origin,
    pub label_origin: Origin,
}

impl Node {
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        self.label.iter().chain(self.attributes.iter().map(|attribute| &attribute.value))
    }
}

impl Edge {
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        self.label.iter().chain(self.attributes.iter().map(|attribute| &attribute.value))
    }
}

/// `key: value`. The constant `()` demands, or brings about, that the key is absent.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Attribute {
    pub key: Symbol,
    pub value: Expr,
    pub origin: Origin,
}

/// The demand for a walk: `->+` or `->*`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Path {
    /// Its ends, and what each edge of the walk must be like. It has no variables.
    pub edge: Edge,
    /// `->*`
    pub may_be_empty: bool,
}

/// An expression that stands by itself: a conjunct, a key, a weight or an argument.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Clause {
    pub expr: Expr,
    pub origin: Origin,
}

impl From<Expr> for Clause {
    fn from(expr: Expr) -> Clause {
        Clause { expr, origin: Origin::default() }
    }
}

/// `?x`. It is bound where it first occurs in a pattern, unless it is in scope already.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    pub slot: usize,
    /// Without the question mark.
    pub name: Symbol,
}

/// `@count({ … })` and its kin.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Query {
    pub aggregate: Aggregate,
    /// What stands before `for`, in the scope of the pattern.
    pub term: Option<Expr>,
    pub pattern: Pattern,
}

/// A label as a rule writes it. A pattern's labels use only the first four forms.
/// Equality is the "compared as written" of the side conditions.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// Any ground label, ground terms included.
    Const(Label),
    Variable(Variable),
    /// `_` inside a term, or as the value of an attribute.
    Any,
    Term(Symbol, Vec<Expr>),
    /// `@outdeg` or `@indeg` of a node in scope.
    Degree(usize, Side),
    /// `@name`
    Name(usize),
    /// `@same`
    Same([usize; 2]),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<[Expr; 2]>),
    Call(Builtin, Vec<Expr>),
    Query(Box<Query>),
}

impl Expr {
    /// A term, folded into a constant when it is ground.
    pub fn term(head: Symbol, args: Vec<Expr>) -> Expr {
        let ground = args
            .iter()
            .map(|arg| if let Expr::Const(label) = arg { Some(label.clone()) } else { None });
        match ground.collect() {
            Some(labels) => Expr::Const(Label::term(head, labels)),
            None => Expr::Term(head, args),
        }
    }

    /// The expressions directly inside it that have the same scope, which a query's have not.
    pub fn operands(&self) -> &[Expr] {
        match self {
            Expr::Term(_, args) | Expr::Call(_, args) => args,
            Expr::Unary(_, operand) => std::slice::from_ref(operand),
            Expr::Binary(_, operands) => &operands[..],
            Expr::Const(_)
            | Expr::Variable(_)
            | Expr::Any
            | Expr::Degree(..)
            | Expr::Name(_)
            | Expr::Same(_)
            | Expr::Query(_) => &[],
        }
    }

    /// Visits it and every part of it, the insides of queries included.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        let mut open = vec![self];
        while let Some(expr) = open.pop() {
            visit(expr);
            open.extend(expr.operands().iter().rev());
            if let Expr::Query(query) = expr {
                open.extend(query.term.iter().chain(query.pattern.expressions().into_iter().rev()));
            }
        }
    }

    /// Whether it or any part of it passes the test, the insides of queries included.
    pub fn contains(&self, test: &impl Fn(&Expr) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |part| found |= test(part));
        found
    }

    /// Whether it is a label pattern with a `_` in it.
    pub fn has_blank(&self) -> bool {
        *self == Expr::Any || deeper(|| self.operands().iter().any(Expr::has_blank))
    }
}
