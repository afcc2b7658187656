//! From a written formula to a property of runs.

use std::sync::Arc;

use super::program::Resolver;
use super::report::Report;
use super::scope::Totals;
use super::script::Script;
use crate::diagnostic::{Code, Loc, Problem, Source, closest};
use crate::limits::deeper;
use crate::rule::{BinaryOp, Clause, Connective, Formula, Modality, UnaryOp};
use crate::syntax::keywords::Group;
use crate::syntax::parse_formula;
use crate::syntax::tree::{self, ExprKind};

/// Checks the text of a formula, such as that of `--check`, against a script. `None` if it has errors.
pub fn check_formula(
    source: &Arc<Source>,
    script: &Script,
    problems: &mut Vec<Problem>,
) -> Option<Formula> {
    let written = parse_formula(source).map_err(|problem| problems.push(problem)).ok()?;
    let (report, totals) = (&mut Report::new(source, problems), &mut Totals::default());
    let formula = Resolver::new(script, &|_| false, totals, written.loc, &[], report)
        .formula(&written, report);
    (report.error_count() == 0).then_some(formula)
}

impl Resolver<'_> {
    pub fn formula(&mut self, written: &tree::Expr, report: &mut Report) -> Formula {
        let mut infix = |connective, operands: &[tree::Expr; 2]| {
            Formula::Infix(
                connective,
                Box::new(operands.each_ref().map(|it| deeper(|| self.formula(it, report)))),
            )
        };
        match &written.kind {
            ExprKind::Binary(BinaryOp::And, operands) => infix(Connective::And, operands),
            ExprKind::Binary(BinaryOp::Or, operands) => infix(Connective::Or, operands),
            ExprKind::Connected(connective, operands) => infix(*connective, operands),
            ExprKind::Group(inner) => deeper(|| self.formula(inner, report)),
            ExprKind::Unary(UnaryOp::Not, operand) => {
                Formula::prefix(Modality::Not, deeper(|| self.formula(operand, report)))
            }
            ExprKind::Modal(modality, operand) => {
                Formula::prefix(*modality, deeper(|| self.formula(operand, report)))
            }
            ExprKind::Call(name, args) if name.text == "@enabled" => {
                self.enabled(args, written.loc, report)
            }
            ExprKind::Call(name, args) if name.text == "@final" => {
                if !args.is_empty() {
                    report.misplaced(
                        "`@final` takes no arguments",
                        written.loc,
                        "write `@final` alone; `not @enabled(r)` asks about one rule",
                    );
                }
                Formula::Final
            }
            ExprKind::Atom(_)
            | ExprKind::Variable(_)
            | ExprKind::Wildcard
            | ExprKind::Term(..)
            | ExprKind::Call(..)
            | ExprKind::Query(_)
            | ExprKind::Unary(UnaryOp::Negate, _)
            | ExprKind::Binary(..) => self.test(written, report),
        }
    }

    fn test(&mut self, written: &tree::Expr, report: &mut Report) -> Formula {
        if let Some(problem) = self.mistaken_atom(written, report) {
            report.add(problem);
            return Formula::Final;
        }
        self.scope.restart(written.loc);
        Formula::Test(Clause {
            expr: self.scope.condition(written, report),
            origin: report.origin(written.loc),
        })
    }

    /// A rule's name by itself, or a built-in of formulas that is misspelled or lacks its `@`.
    fn mistaken_atom(&self, written: &tree::Expr, report: &Report) -> Option<Problem> {
        let replace = |code, message: String, loc: Loc, text: String| {
            let problem = report.error(code, message, loc, "not allowed here");
            Some(
                problem
                    .with_help(format!("write `{text}`"))
                    .fix(format!("Change to `{text}`"), vec![(loc, text)]),
            )
        };
        if let ExprKind::Call(name, _) = &written.kind {
            let meant = closest(&name.text, Group::State.words())?;
            let message = format!("there is no built-in called `{}`", name.text);
            return replace(Code::UnknownName, message, name.loc, meant.to_owned());
        }
        let (name, text) = (written.as_call()?.0.text, &report.source.text[written.loc.range()]);
        let message = "this is a label, but a condition is needed".to_owned();
        if self.script.rule_named(&name).is_ok() && !matches!(&*name, "true" | "false") {
            return replace(Code::Syntax, message, written.loc, format!("@enabled({text})"));
        }
        Group::State.find(&format!("@{name}"))?;
        replace(Code::Syntax, message, written.loc, format!("@{text}"))
    }

    fn enabled(&mut self, args: &[tree::Expr], loc: Loc, report: &mut Report) -> Formula {
        let Some((name, arguments)) =
            args.first().filter(|_| args.len() == 1).and_then(tree::Expr::as_call)
        else {
            let help = "write `@enabled(r)` or `@enabled(r(3))`; for one of two rules, `@enabled(r) or @enabled(s)`";
            report.misplaced("`@enabled` takes one rule", loc, help);
            return Formula::Final;
        };
        let call = self.rule_call(&name, arguments, args[0].loc, "`@enabled`", report);
        call.map_or(Formula::Final, Formula::Enabled)
    }
}
