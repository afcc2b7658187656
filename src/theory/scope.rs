//! The value of an expression, straight from its tree, and the matches of a pattern. They share a file
//! because each is defined by the other: a pattern has conditions, and an expression has queries.

use std::ops::ControlFlow;

use super::error::{StepError, Stop, optional};
use super::operators::{aggregate, binary, boolean, call, negate, within_limits};
use super::pattern::Bindings;
use super::placement::{Distinct, Flow, placements};
use crate::graph::{EdgeId, Graph, Label, Matching, NodeId};
use crate::limits::deeper;
use crate::rule::{Aggregate, BinaryOp, Builtin, Expr, Pattern, Query, UnaryOp};

type Value = Result<Label, StepError>;

/// What an expression or a pattern can refer to.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub host: &'a Graph,
    /// The host node for each node in scope.
    pub nodes: &'a [NodeId],
    pub bindings: &'a Bindings,
    /// In a `where`, an error only makes the comparison or test around it false.
    pub in_where: bool,
    pub stop: Stop<'a>,
}

/// Expressions.
impl<'a> Scope<'a> {
    /// The scope of a rule's `lhs`, or of an argument: no nodes.
    pub fn outermost(host: &'a Graph, bindings: &'a Bindings, stop: Stop<'a>) -> Scope<'a> {
        Scope { host, nodes: &[], bindings, in_where: false, stop }
    }

    pub fn value(&self, expr: &Expr) -> Value {
        let is_test = matches!(expr, Expr::Binary(op, _) if op.is_comparison())
            || matches!(expr, Expr::Call(builtin, _) if builtin.is_test());
        let value = deeper(|| self.compute(expr));
        if is_test && self.in_where {
            Ok(optional(value)?.unwrap_or(boolean(false)))
        } else {
            value
        }
    }

    pub fn truth(&self, expr: &Expr) -> Result<bool, StepError> {
        let value = self.value(expr)?;
        [true, false].into_iter().find(|&truth| value == boolean(truth)).ok_or(StepError::WrongType)
    }

    /// Whether it is true, read as a `where`.
    pub fn holds(&self, expr: &Expr) -> Result<bool, StepError> {
        Ok(optional(Scope { in_where: true, ..*self }.truth(expr))? == Some(true))
    }

    fn values(&self, exprs: &[Expr]) -> Result<Vec<Label>, StepError> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    fn compute(&self, expr: &Expr) -> Value {
        match expr {
            Expr::Const(label) => Ok(label.clone()),
            Expr::Variable(variable) => {
                self.bindings.get(variable.slot).cloned().ok_or(StepError::WrongType)
            }
            Expr::Any => Err(StepError::WrongType),
            Expr::Term(head, args) => within_limits(Label::term(head.clone(), self.values(args)?)),
            Expr::Degree(node, side) => {
                Ok(Label::Int(self.host.degree(self.nodes[*node], *side).into()))
            }
            Expr::Name(node) => Ok(Label::symbol(&self.host.name(self.nodes[*node]).text())),
            Expr::Same([a, b]) => Ok(boolean(self.nodes[*a] == self.nodes[*b])),
            Expr::Unary(UnaryOp::Not, operand) => Ok(boolean(!self.truth(operand)?)),
            Expr::Unary(UnaryOp::Negate, operand) => negate(&self.value(operand)?),
            Expr::Binary(BinaryOp::And, both) => {
                Ok(boolean(self.truth(&both[0])? && self.truth(&both[1])?))
            }
            Expr::Binary(BinaryOp::Or, both) => {
                Ok(boolean(self.truth(&both[0])? || self.truth(&both[1])?))
            }
            Expr::Binary(op, both) => binary(*op, &self.value(&both[0])?, &self.value(&both[1])?),
            Expr::Call(Builtin::If, args) => {
                self.value(&args[if self.holds(&args[0])? { 1 } else { 2 }])
            }
            Expr::Call(builtin, args) => call(*builtin, &self.values(args)?),
            Expr::Query(query) => self.answer(query),
        }
    }

    fn answer(&self, query: &Query) -> Value {
        let (mut count, mut terms) = (0, Vec::new());
        let _ = self.search(&query.pattern, Distinct::OwnEdges, &mut |matching, bindings| {
            count += 1;
            if let Some(term) = &query.term {
                terms.push(Scope { nodes: &matching.nodes, bindings, ..*self }.value(term)?);
            }
            let is_settled = query.aggregate == Aggregate::Exists;
            Ok(if is_settled { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })?;
        aggregate(query.aggregate, count, terms)
    }
}

/// Patterns.
impl Scope<'_> {
    /// Visits the matches of a pattern that extend the nodes in scope and avoid the taken edges.
    pub fn extensions(
        &self,
        pattern: &Pattern,
        taken: &[EdgeId],
        visit: &mut dyn FnMut(&Matching, &Bindings) -> Flow,
    ) -> Flow {
        self.search(pattern, Distinct::AllBut(taken), &mut |matching, bindings| {
            let inside = Scope { nodes: &matching.nodes, bindings, ..*self };
            for unless in &pattern.unless {
                if inside.first_extension(unless, &[taken, &matching.edges].concat())?.is_some() {
                    return Ok(ControlFlow::Continue(()));
                }
            }
            visit(matching, bindings)
        })
    }

    pub fn first_extension(
        &self,
        pattern: &Pattern,
        taken: &[EdgeId],
    ) -> Result<Option<Matching>, StepError> {
        let mut first = None;
        let _ = self.extensions(pattern, taken, &mut |matching, _| {
            first = Some(matching.clone());
            Ok(ControlFlow::Break(()))
        })?;
        Ok(first)
    }

    /// The placements that pass the pattern's `where`.
    fn search(
        &self,
        pattern: &Pattern,
        distinct: Distinct,
        visit: &mut dyn FnMut(&Matching, &Bindings) -> Flow,
    ) -> Flow {
        let Scope { host, nodes, bindings, stop, .. } = *self;
        placements(pattern, host, nodes, bindings, distinct, stop, &mut |matching, bindings| {
            let inside = Scope { nodes: &matching.nodes, bindings, ..*self };
            for condition in &pattern.conditions {
                if !inside.holds(&condition.expr)? {
                    return Ok(ControlFlow::Continue(()));
                }
            }
            visit(matching, bindings)
        })
    }
}
