//! From written expressions and patterns, each of which can hold the other, to those of rules.

use super::block::Block;
use super::builtin;
use super::gather::Gatherer;
use super::lint;
use super::report::Report;
use super::scope::Scope;
use super::section::Section;
use crate::diagnostic::Loc;
use crate::graph::Label;
use crate::limits::deeper;
use crate::rule::{Aggregate, BinaryOp, Builtin, Clause, Expr, Pattern, Query, UnaryOp};
use crate::syntax::operators::NodeBuiltin;
use crate::syntax::tree::{self, ExprKind, Text};

/// What stands for an expression that has an error.
const FAULTY: Expr = Expr::Const(Label::None);

impl Scope<'_> {
    /// Gathers a pattern, whose nodes and variables then are in scope. `None` if it is too large.
    pub fn open_pattern(
        &mut self,
        written: &tree::Block,
        section: Section,
        report: &mut Report,
    ) -> Option<Block> {
        let gatherer = Gatherer {
            section,
            scope: self,
            label: Scope::pattern_label,
            value: Scope::pattern_label,
        };
        let mut block = gatherer.gather(written, report);
        self.enter(&mut block, section, report).map(|()| block)
    }

    /// An `unless` or the inside of a query, with what `inside` makes in its scope.
    pub fn nested<T>(
        &mut self,
        written: &tree::Pattern,
        section: Section,
        report: &mut Report,
        inside: impl FnOnce(&mut Self, &Block, &mut Report) -> T,
    ) -> Option<(Pattern, T)> {
        let mark = self.mark();
        let result = self.open_pattern(&written.block, section, report).map(|block| {
            let conditions = self.conditions(&written.condition, report);
            (Pattern { conditions, ..block.pattern(report) }, inside(self, &block, report))
        });
        self.leave(mark);
        result
    }

    /// A `where`, split at each `and`.
    pub fn conditions(&mut self, written: &Option<tree::Expr>, report: &mut Report) -> Vec<Clause> {
        let (mut clauses, mut open) = (Vec::new(), Vec::from_iter(written));
        while let Some(expr) = open.pop() {
            if let ExprKind::Binary(BinaryOp::And, both) = &expr.ungrouped().kind {
                open.extend(both.iter().rev());
            } else {
                clauses.push(Clause {
                    expr: self.condition(expr, report),
                    origin: report.origin(expr.loc),
                });
            }
        }
        clauses
    }

    /// A key, a weight or an argument.
    pub fn clause(&mut self, written: &tree::Expr, report: &mut Report) -> Clause {
        Clause { expr: self.value(written, report), origin: report.origin(written.loc) }
    }

    pub fn rhs(&mut self, written: &tree::Block, report: &mut Report) -> Block {
        Gatherer { section: Section::Rhs, scope: self, label: Scope::label, value: Scope::value }
            .gather(written, report)
    }

    /// A label of `rhs`. A `_` inside a term is let through, since it may repeat a held label.
    fn label(&mut self, written: &tree::Expr, report: &mut Report) -> Expr {
        let bare = written.ungrouped();
        if let ExprKind::Term(head, args) = &bare.kind {
            lint::label_without_sigil(bare, self, report);
            return Expr::term(
                head.symbol(),
                args.iter().map(|arg| deeper(|| self.label(arg, report))).collect(),
            );
        }
        if matches!(bare.kind, ExprKind::Wildcard) {
            Expr::Any
        } else {
            self.value(written, report)
        }
    }

    /// What follows `where`, or an operand of `and`, `or` or `not`.
    pub fn condition(&mut self, written: &tree::Expr, report: &mut Report) -> Expr {
        if let ExprKind::Term(head, args) = &written.ungrouped().kind
            && let ("not", [operand]) = (&head.text[..], &args[..])
        {
            return Expr::Unary(UnaryOp::Not, Box::new(deeper(|| self.condition(operand, report))));
        }
        if let Some(problem) = lint::condition_without_sigil(written.ungrouped(), self, report) {
            report.add(problem);
            return FAULTY;
        }
        let errors = report.error_count();
        let expr = self.value(written, report);
        if report.error_count() == errors && !can_be_true_or_false(&expr) {
            report.add(builtin::not_a_condition(written, &expr, report));
        }
        expr
    }

    fn value(&mut self, written: &tree::Expr, report: &mut Report) -> Expr {
        lint::operands_without_sigil(written, self, report);
        deeper(|| match &written.kind {
            ExprKind::Group(inner) => self.value(inner, report),
            ExprKind::Atom(label) => Expr::Const(label.clone()),
            ExprKind::Variable(name) => Expr::Variable(self.variable(name, written.loc, report)),
            ExprKind::Wildcard => {
                report.misplaced(
                    "`_` has no value",
                    written.loc,
                    "bind a variable in the pattern, and use it here; no value is written `()`",
                );
                FAULTY
            }
            ExprKind::Term(head, args) => {
                Expr::term(head.symbol(), args.iter().map(|arg| self.value(arg, report)).collect())
            }
            ExprKind::Call(name, args) => {
                self.call(name, args, written.loc, report).unwrap_or(FAULTY)
            }
            ExprKind::Query(query) => self.query(query, written.loc, report).unwrap_or(FAULTY),
            ExprKind::Unary(UnaryOp::Not, operand) => {
                Expr::Unary(UnaryOp::Not, Box::new(self.condition(operand, report)))
            }
            ExprKind::Unary(op, operand) => Expr::Unary(*op, Box::new(self.value(operand, report))),
            ExprKind::Binary(op @ (BinaryOp::And | BinaryOp::Or), operands) => Expr::Binary(
                *op,
                Box::new(operands.each_ref().map(|operand| self.condition(operand, report))),
            ),
            ExprKind::Binary(op, operands) => {
                if op.is_comparison()
                    && matches!(operands[0].kind, ExprKind::Binary(inner, _) if inner.is_comparison())
                {
                    report.misplaced(
                        "comparisons cannot be chained",
                        written.loc,
                        "join them with `and`: `a < b and b < c`",
                    );
                }
                Expr::Binary(
                    *op,
                    Box::new(operands.each_ref().map(|operand| self.value(operand, report))),
                )
            }
            ExprKind::Modal(..) | ExprKind::Connected(..) => {
                let help = "join formulas with `and`, `or`, `implies` and `until`; a symbol that is spelled like one of their words goes in quotes";
                report.misplaced(
                    "a formula cannot be compared or computed with",
                    written.loc,
                    help,
                );
                FAULTY
            }
        })
    }

    fn call(
        &mut self,
        name: &Text,
        args: &[tree::Expr],
        loc: Loc,
        report: &mut Report,
    ) -> Option<Expr> {
        if let Some(builtin) = NodeBuiltin::named(&name.text) {
            let names = builtin::node_names(builtin, args, loc, report)?;
            let nodes: Vec<usize> =
                names.into_iter().map(|(name, loc)| self.node(name, loc, report)).collect();
            return Some(match builtin {
                NodeBuiltin::Degree(side) => Expr::Degree(nodes[0], side),
                NodeBuiltin::Name => Expr::Name(nodes[0]),
                NodeBuiltin::Same => Expr::Same([nodes[0], nodes[1]]),
            });
        }
        let builtin = builtin::of_labels(name, args, loc, report)?;
        let lower = |(index, arg)| match (builtin, index) {
            (Builtin::If, 0) => self.condition(arg, report),
            _ => self.value(arg, report),
        };
        Some(Expr::Call(builtin, args.iter().enumerate().map(lower).collect()))
    }

    fn query(&mut self, written: &tree::Query, loc: Loc, report: &mut Report) -> Option<Expr> {
        let aggregate = builtin::aggregate(written, loc, report)?;
        let (pattern, term) =
            self.nested(&written.pattern, Section::Query, report, |scope, _, report| {
                written.term.as_ref().map(|term| {
                    lint::word_without_sigil(term, scope, report);
                    scope.value(term, report)
                })
            })?;
        Some(Expr::Query(Box::new(Query { aggregate, term, pattern })))
    }
}

fn can_be_true_or_false(expr: &Expr) -> bool {
    match expr {
        Expr::Const(label) => {
            matches!(label, Label::Symbol(word) if matches!(word.as_str(), "true" | "false"))
        }
        Expr::Variable(_) | Expr::Same(_) => true,
        Expr::Unary(op, _) => *op == UnaryOp::Not,
        Expr::Binary(op, _) => op.is_comparison() || matches!(op, BinaryOp::And | BinaryOp::Or),
        Expr::Call(Builtin::If, args) => deeper(|| args[1..].iter().any(can_be_true_or_false)),
        Expr::Call(builtin, _) => builtin.is_test(),
        Expr::Query(query) => match query.aggregate {
            Aggregate::Exists => true,
            Aggregate::Count | Aggregate::Sum => false,
            // Of truth values, these are "all" and "any"; but a bare variable more likely lacks its comparison.
            Aggregate::Min | Aggregate::Max => query.term.iter().any(|term| {
                !matches!(term, Expr::Variable(_)) && deeper(|| can_be_true_or_false(term))
            }),
        },
        Expr::Any | Expr::Term(..) | Expr::Degree(..) | Expr::Name(_) => false,
    }
}
