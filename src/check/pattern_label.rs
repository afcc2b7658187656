//! The labels of patterns, which bind variables and compute nothing.

use super::lint;
use super::report::Report;
use super::scope::Scope;
use crate::graph::Label;
use crate::limits::deeper;
use crate::rule::{BinaryOp, Expr};
use crate::syntax::spelling::Quoted;
use crate::syntax::tree::{self, ExprKind};

impl Scope<'_> {
    pub fn pattern_label(&mut self, written: &tree::Expr, report: &mut Report) -> Expr {
        deeper(|| match &written.kind {
            ExprKind::Atom(label) => {
                lint::label_without_sigil(written, self, report);
                Expr::Const(label.clone())
            }
            ExprKind::Wildcard => Expr::Any,
            ExprKind::Variable(name) => Expr::Variable(self.bind(name, written.loc)),
            ExprKind::Group(inner) => self.pattern_label(inner, report),
            ExprKind::Term(head, args) => Expr::term(
                head.symbol(),
                args.iter().map(|arg| self.pattern_label(arg, report)).collect(),
            ),
            ExprKind::Call(..)
            | ExprKind::Query(_)
            | ExprKind::Unary(..)
            | ExprKind::Binary(..)
            | ExprKind::Modal(..)
            | ExprKind::Connected(..) => {
                let help = self.instead_of_computing(written, report);
                report.misplaced("a pattern cannot compute", written.loc, help);
                // Later uses of its variables are no further errors.
                for part in written.descendants() {
                    if let ExprKind::Variable(name) = &part.kind {
                        self.bind(name, part.loc);
                    }
                }
                Expr::Const(Label::None)
            }
        })
    }

    fn instead_of_computing(&self, written: &tree::Expr, report: &Report) -> String {
        let (fresh, text) = (&self.fresh, report.text(written.loc));
        let is_unbound = |part: &&tree::Expr| match &part.kind {
            ExprKind::Variable(name) => !self.variables.contains_key(name),
            kind => matches!(kind, ExprKind::Wildcard),
        };
        let Some(unbound) = written.descendants().find(is_unbound) else {
            let is_loose = matches!(written.kind, ExprKind::Binary(op, _) if is_condition(op));
            let value =
                if is_loose || text.starts_with("not") { format!("({text})") } else { text };
            return format!(
                "bind a variable and test it: `{fresh}` here, and `where {fresh} == {value}`"
            );
        };
        let unbound = report.text(unbound.loc);
        let op = if let ExprKind::Binary(op, _) = written.kind { Some(op) } else { None };
        match op {
            Some(BinaryOp::Join) => format!(
                "a pattern cannot take text apart; write `{fresh}` here, and `where @matches({fresh}, {})`",
                Quoted(&format!("^{}$", as_regex(written)))
            ),
            Some(op) if is_condition(op) && unbound != "_" => {
                format!("write `{unbound}` here, and `where {text}` after the block")
            }
            _ => format!(
                "a pattern cannot solve for `{unbound}`; write `{fresh}` here, and work from `{fresh}` in `where` or `rhs`"
            ),
        }
    }
}

fn is_condition(op: BinaryOp) -> bool {
    op.is_comparison() || matches!(op, BinaryOp::And | BinaryOp::Or)
}

/// What a join of constants and unknown texts looks like.
fn as_regex(join: &tree::Expr) -> String {
    deeper(|| match &join.ungrouped().kind {
        ExprKind::Binary(BinaryOp::Join, operands) => operands.iter().map(as_regex).collect(),
        ExprKind::Atom(Label::Symbol(text)) => regex::escape(text.as_str()),
        ExprKind::Atom(Label::Int(number)) => number.to_string(),
        ExprKind::Atom(_)
        | ExprKind::Variable(_)
        | ExprKind::Wildcard
        | ExprKind::Term(..)
        | ExprKind::Call(..)
        | ExprKind::Query(_)
        | ExprKind::Group(_)
        | ExprKind::Unary(..)
        | ExprKind::Binary(..)
        | ExprKind::Modal(..)
        | ExprKind::Connected(..) => ".*".to_owned(),
    })
}
