//! The expressions and patterns of rules, each of which can hold the other.

use std::fmt::{self, Display, Write};

use super::arrow::{ArrowText, is_negative};
use super::chains::{Mention, chains};
use super::names::Names;
use super::words::{Quoted, write_call};
use crate::graph::Label;
use crate::limits::deeper;
use crate::rule::{
    Attribute, Clause, Diagram, Edge, Element, Expr, Node, Path, Pattern, Query, UnaryOp,
};
use crate::syntax::operators::{ATOM_LEVEL, NEGATE_LEVEL, NOT_LEVEL, NodeBuiltin, OPERATORS};
use crate::syntax::tree::Walk;

/// An expression ready to print. `scope` names the nodes that it refers to.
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

    fn operand(self, expr: &'a Expr, level: u8) -> Self {
        Spelled { expr, level, ..self }
    }

    fn write_bare(self, f: &mut fmt::Formatter<'_>, level: u8) -> fmt::Result {
        let arguments = |args: &'a [Expr]| args.iter().map(move |arg| self.operand(arg, 0));
        let name = |node: &usize| &self.scope.nodes[*node].name;
        match self.expr {
            // Beside an operator, the bare word would read as the operator `not`.
            Expr::Const(Label::Symbol(word))
                if word.as_str() == "not" && self.level < ATOM_LEVEL =>
            {
                Quoted("not").fmt(f)
            }
            Expr::Const(label) => label.fmt(f),
            Expr::Variable(variable) => write!(f, "?{}", variable.name.as_str()),
            Expr::Any => f.write_char('_'),
            Expr::Term(head, args) => write_call(f, head, arguments(args)),
            Expr::Call(builtin, args) => write_call(f, builtin, arguments(args)),
            Expr::Degree(node, side) => {
                write_call(f, NodeBuiltin::Degree(*side).word(), [name(node)])
            }
            Expr::Name(node) => write_call(f, NodeBuiltin::Name.word(), [name(node)]),
            Expr::Same(nodes) => write_call(f, NodeBuiltin::Same.word(), nodes.iter().map(name)),
            Expr::Query(query) => self.write_query(f, query),
            Expr::Unary(UnaryOp::Not, operand) => write!(f, "not {}", self.operand(operand, level)),
            Expr::Unary(UnaryOp::Negate, operand) => {
                // `-3` would read back as one number.
                let is_constant = matches!(**operand, Expr::Const(_));
                write!(f, "-{}", self.operand(operand, ATOM_LEVEL + u8::from(is_constant)))
            }
            Expr::Binary(op, operands) => {
                let left = self.operand(&operands[0], level + u8::from(op.is_comparison()));
                write!(f, "{left} {op} {}", self.operand(&operands[1], level + 1))
            }
        }
    }

    fn write_query(self, f: &mut fmt::Formatter<'_>, query: &Query) -> fmt::Result {
        let scope = &Speller(self.scope).extended(&query.pattern);
        write!(f, "{}(", query.aggregate)?;
        if let Some(term) = &query.term {
            write!(f, "{} for ", Spelled::condition(term, scope))?;
        }
        let statements = Speller(scope).statements(&query.pattern).join(";  ");
        let space = if statements.is_empty() { "" } else { " " };
        write!(f, "{{ {statements}{space}}}{})", Speller(scope).conditions(&query.pattern))
    }
}

impl Display for Spelled<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = match self.expr {
            Expr::Unary(UnaryOp::Not, _) => NOT_LEVEL,
            Expr::Unary(UnaryOp::Negate, _) => NEGATE_LEVEL,
            Expr::Binary(op, _) => OPERATORS[*op as usize].2,
            Expr::Const(_)
            | Expr::Variable(_)
            | Expr::Any
            | Expr::Term(..)
            | Expr::Degree(..)
            | Expr::Name(_)
            | Expr::Same(_)
            | Expr::Call(..)
            | Expr::Query(_) => ATOM_LEVEL,
        };
        let (open, close) = if level < self.level { ("(", ")") } else { ("", "") };
        f.write_str(open)?;
        deeper(|| self.write_bare(f, level))?;
        f.write_str(close)
    }
}

/// Spells the items of a rule. Its diagram names the nodes in scope, and the edges that `{..e}` means.
#[derive(Clone, Copy)]
pub struct Speller<'a>(pub &'a Diagram);

impl Speller<'_> {
    /// What follows the name of a node: `: red {k: 1}`.
    pub fn details(self, node: &Node) -> String {
        let label = node.label.as_ref().map(|label| format!(": {}", Spelled::label(label, self.0)));
        let attributes =
            self.attributes(&node.attributes, &node.spreads).map(|list| format!(" {list}"));
        label.into_iter().chain(attributes).collect()
    }

    /// `{..e, k: 1}`, unless there is nothing to put in it.
    pub fn attributes(self, attributes: &[Attribute], spreads: &[Element]) -> Option<String> {
        let spreads = spreads.iter().map(|element| match *element {
            Element::Node(node) => format!("..{}", self.0.nodes[node].name),
            Element::Edge(edge) => {
                format!(
                    "..{}",
                    self.0.edges.get(edge).and_then(|edge| edge.name.as_deref()).unwrap_or("e")
                )
            }
        });
        let entries = attributes
            .iter()
            .map(|it| format!("{}: {}", it.key, Spelled::label(&it.value, self.0)));
        let all: Vec<String> = spreads.chain(entries).collect();
        (!all.is_empty()).then(|| format!("{{{}}}", all.join(", ")))
    }

    pub fn arrow(self, edge: &Edge) -> String {
        self.any_arrow(edge, edge.name.as_deref(), None)
    }

    pub fn path(self, path: &Path) -> String {
        let walk = if path.may_be_empty { Walk::NoneOrMore } else { Walk::OneOrMore };
        self.any_arrow(&path.edge, None, Some(walk))
    }

    fn any_arrow(self, edge: &Edge, name: Option<&str>, walk: Option<Walk>) -> String {
        let label = edge.label.as_ref().map(|label| Spelled::label(label, self.0));
        let attributes = self.attributes(&edge.attributes, &edge.spreads);
        let text = ArrowText {
            name,
            label: label.as_ref().map(|label| label as &dyn Display),
            is_negative: matches!(&edge.label, Some(Expr::Const(label)) if is_negative(label)),
            attributes: attributes.as_ref().map(|list| list as &dyn Display),
            is_undirected: edge.is_undirected,
            walk,
        };
        text.to_string()
    }

    /// The scope inside an `unless` or a query: its own nodes get names that are free, and its edges none.
    pub fn extended(self, pattern: &Pattern) -> Diagram {
        let outer = || self.0.nodes.iter().take(pattern.outer).map(|node| node.name.clone());
        let mut names = Names::default();
        for name in outer() {
            names.claim(&name);
        }
        let own = names.words(pattern.nodes[pattern.outer..].iter().map(|node| node.name.as_str()));
        let nodes = outer().chain(own).map(|name| Node { name, ..Node::default() });
        Diagram { nodes: nodes.collect(), edges: Vec::new() }
    }

    /// The statements of a pattern whose nodes are those in scope, and whose edges are the last in scope, if any.
    pub fn statements(self, pattern: &Pattern) -> Vec<String> {
        let name = |node: usize| &self.0.nodes[node].name;
        let mention =
            |(index, node)| Mention { name: name(index).clone(), details: self.details(node) };
        let named = &self.0.edges[self.0.edges.len().saturating_sub(pattern.edges.len())..];
        let edges = pattern.edges.iter().enumerate().map(|(index, edge)| {
            (
                edge.ends,
                self.any_arrow(edge, named.get(index).and_then(|it| it.name.as_deref()), None),
            )
        });
        let arrows =
            edges.chain(pattern.paths.iter().map(|path| (path.edge.ends, self.path(path))));
        let mentions: Vec<Mention> = pattern.nodes.iter().enumerate().map(mention).collect();
        let mut statements = chains(&mentions, pattern.outer, &arrows.collect::<Vec<_>>());
        statements
            .extend(pattern.overlaps.iter().map(|&[a, b]| format!("{} ~ {}", name(a), name(b))));
        statements
    }

    /// ` where …`, or nothing.
    pub fn conditions(self, pattern: &Pattern) -> String {
        // Among several, one that is an `or` needs its parentheses.
        let level = if pattern.conditions.len() > 1 { NOT_LEVEL } else { 0 };
        let clause = |(index, clause): (usize, &Clause)| {
            let word = if index == 0 { "where" } else { "and" };
            format!(" {word} {}", Spelled { expr: &clause.expr, scope: self.0, level })
        };
        pattern.conditions.iter().enumerate().map(clause).collect()
    }
}
