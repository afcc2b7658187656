//! From written labels and conditions to expressions.

use indexmap::IndexSet;

use super::report::{Report, listing, suggest};
use crate::diagnostic::{Code, Loc, plural};
use crate::graph::{Label, Side, Symbol};
use crate::limits::deeper;
use crate::rule::{BinaryOp, Builtin, Clause, Expr, UnaryOp, Variable};
use crate::syntax::spelling::degree_builtin;
use crate::syntax::tree::{self, ExprKind, Text};

/// What an expression may refer to.
#[derive(Clone, Default)]
pub struct Scope {
    pub variables: IndexSet<Symbol>,
    /// The nodes whose degree it may ask for.
    pub nodes: IndexSet<String>,
    /// Variables that some `unless` binds for itself, to explain why they are out of reach.
    pub hidden: Vec<(Symbol, Loc)>,
}

impl Scope {
    /// A label of `lhs` or `unless`, which binds its variables; or one of `keep`, on a scope to discard.
    pub fn pattern(&mut self, written: &tree::Expr, report: &mut Report) -> Expr {
        let written = written.ungrouped();
        match &written.kind {
            ExprKind::Atom(label) => Expr::Const(label.clone()),
            ExprKind::Wildcard => Expr::Any,
            ExprKind::Variable(name) => {
                let (slot, is_new) = self.variables.insert_full(name.clone());
                if is_new {
                    self.hidden.push((name.clone(), written.loc));
                }
                Expr::Variable(Variable { slot, name: name.clone() })
            }
            ExprKind::Term(head, args) => Expr::term(
                head.clone(),
                args.iter().map(|arg| deeper(|| self.pattern(arg, report))).collect(),
            ),
            _ => {
                let fresh = self.unused_variable();
                let help = format!(
                    "bind a variable and test it: `?{fresh}` here, and `where ?{fresh} == {}`",
                    report.text(written.loc)
                );
                report.misplaced("a pattern cannot compute", written.loc, help);
                Expr::Const(Label::None)
            }
        }
    }

    pub fn unused_variable(&self) -> String {
        let names = ["x", "y", "z"]
            .map(String::from)
            .into_iter()
            .chain((1..).map(|number| format!("x{number}")));
        let is_taken = |name: &str| self.hidden.iter().any(|(taken, _)| taken.as_str() == name);
        names.into_iter().find(|name| !is_taken(name)).expect("there is no end of names")
    }

    /// A label of `rhs`. A `_` inside a term is let through, since it may repeat a held label.
    pub fn label(&self, written: &tree::Expr, report: &mut Report) -> Expr {
        match &written.ungrouped().kind {
            ExprKind::Wildcard => Expr::Any,
            ExprKind::Term(head, args) => Expr::term(
                head.clone(),
                args.iter().map(|arg| deeper(|| self.label(arg, report))).collect(),
            ),
            _ => self.value(written, report),
        }
    }

    /// A `where`, split at each `and`.
    pub fn clauses(&self, written: Option<&tree::Expr>, report: &mut Report) -> Vec<Clause> {
        let (mut open, mut clauses) = (Vec::from_iter(written), Vec::new());
        while let Some(next) = open.pop() {
            if let ExprKind::Binary(BinaryOp::And, both) = &next.ungrouped().kind {
                open.extend(both.iter().rev());
            } else {
                let origin = report.at(next.loc).into();
                clauses.push(Clause { expr: self.condition(next, report), origin });
            }
        }
        clauses
    }

    /// What follows `where`, or an operand of `and`, `or` or `not`.
    pub fn condition(&self, written: &tree::Expr, report: &mut Report) -> Expr {
        if let ExprKind::Term(head, args) = &written.ungrouped().kind
            && let ("not", [operand]) = (head.as_str(), &args[..])
        {
            return Expr::Unary(UnaryOp::Not, Box::new(deeper(|| self.condition(operand, report))));
        }
        let errors = report.error_count();
        let expr = self.value(written, report);
        if report.error_count() == errors && !can_be_true_or_false(&expr) {
            let help =
                format!("compare it with something, as in `{} == …`", report.text(written.loc));
            report.misplaced("this is a label, but a condition is needed", written.loc, help);
        }
        expr
    }

    fn value(&self, written: &tree::Expr, report: &mut Report) -> Expr {
        deeper(|| match &written.kind {
            ExprKind::Group(inner) => self.value(inner, report),
            ExprKind::Atom(label) => Expr::Const(label.clone()),
            ExprKind::Variable(name) => {
                if !self.variables.contains(name) {
                    self.unbound(name, written.loc, report);
                }
                let slot = self.variables.get_index_of(name).unwrap_or_default();
                Expr::Variable(Variable { slot, name: name.clone() })
            }
            ExprKind::Wildcard => {
                report.misplaced(
                    "`_` has no value",
                    written.loc,
                    "bind a variable in the pattern, and use it here",
                );
                Expr::Const(Label::None)
            }
            ExprKind::Term(head, args) => Expr::term(head.clone(), self.values(args, report)),
            ExprKind::Call(name, args) => self.call(name, args, written.loc, report),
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
        })
    }

    fn values(&self, written: &[tree::Expr], report: &mut Report) -> Vec<Expr> {
        written.iter().map(|arg| self.value(arg, report)).collect()
    }

    fn unbound(&self, name: &Symbol, loc: Loc, report: &mut Report) {
        let variable = format!("?{}", name.as_str());
        let problem = report.error(
            Code::UnboundVariable,
            format!("nothing binds `{variable}`"),
            loc,
            "used here",
        );
        let help = format!("bind it in `lhs`, as in `n: {variable}`");
        report.add(match self.hidden.iter().find(|(hidden, _)| hidden == name) {
            Some(&(_, bound)) => problem
                .at(report.at(bound), "bound only inside this `unless`")
                .note("a rule applies when its `unless` has no match, so the variable has no value outside it")
                .with_help(help),
            None => {
                let bound: Vec<String> = self.variables.iter().map(|name| format!("?{}", name.as_str())).collect();
                let bound = || bound.iter().map(String::as_str);
                suggest(problem, &variable, loc, bound(), help)
            }
        });
    }

    fn call(&self, name: &Text, args: &[tree::Expr], loc: Loc, report: &mut Report) -> Expr {
        if let Some(side) = Side::BOTH.into_iter().find(|&side| degree_builtin(side) == name.text) {
            return Expr::Degree(self.node(name, args, loc, report), side);
        }
        let args = self.values(args, report);
        let Some(builtin) =
            Builtin::ALL.into_iter().find(|builtin| builtin.to_string() == name.text)
        else {
            let all = Builtin::ALL.map(|builtin| builtin.to_string());
            let all =
                || Side::BOTH.map(degree_builtin).into_iter().chain(all.iter().map(String::as_str));
            let message = format!("there is no built-in called `{}`", name.text);
            let problem = report.error(Code::UnknownName, message, name.loc, "unknown");
            report.add(suggest(
                problem,
                &name.text,
                name.loc,
                all(),
                format!("the built-ins are {}", listing(all())),
            ));
            return Expr::Const(Label::None);
        };
        if args.len() != builtin.arity() {
            let message = format!(
                "`{builtin}` takes {}, not {}",
                plural(builtin.arity(), "argument"),
                args.len()
            );
            let example = ["?x", "?y"][..builtin.arity()].join(", ");
            report.misplaced(message, loc, format!("write `{builtin}({example})`"));
        }
        Expr::Call(builtin, args)
    }

    /// The node that is the one argument of `@indeg` or `@outdeg`.
    fn node(&self, builtin: &Text, args: &[tree::Expr], loc: Loc, report: &mut Report) -> usize {
        let [tree::Expr { kind: ExprKind::Atom(Label::Symbol(name)), loc }] = args else {
            let help = format!("write `{}(n)`, where n is a node of `lhs`", builtin.text);
            report.misplaced(format!("`{}` takes the name of one node", builtin.text), loc, help);
            return 0;
        };
        let name = name.as_str();
        self.nodes.get_index_of(name).unwrap_or_else(|| {
            let problem = report.error(
                Code::UnknownName,
                format!("the pattern has no node `{name}`"),
                *loc,
                "unknown",
            );
            let help = "degrees are those of matched nodes, in the host before the step";
            report.add(suggest(problem, name, *loc, self.nodes.iter().map(String::as_str), help));
            0
        })
    }
}

fn can_be_true_or_false(expr: &Expr) -> bool {
    match expr {
        Expr::Const(Label::Symbol(word)) => matches!(word.as_str(), "true" | "false"),
        Expr::Variable(_) | Expr::Unary(UnaryOp::Not, _) => true,
        Expr::Binary(op, _) => op.is_comparison() || matches!(op, BinaryOp::And | BinaryOp::Or),
        Expr::Call(builtin, _) => builtin.is_test(),
        _ => false,
    }
}
