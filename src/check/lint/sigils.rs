//! A forgotten `?` or `@`, which leaves a symbol or a term where a value was meant.

use crate::check::report::Report;
use crate::check::scope::Scope;
use crate::diagnostic::{Code, Loc, Problem};
use crate::graph::{Label, Symbol};
use crate::rule::{BinaryOp, Builtin, UnaryOp};
use crate::syntax::operators::NodeBuiltin;
use crate::syntax::tree::{Expr, ExprKind};

/// The symbol, if the expression is one that is written without quotes.
fn bare_word<'a>(expr: &'a Expr, report: &Report) -> Option<&'a Symbol> {
    let ExprKind::Atom(Label::Symbol(word)) = &expr.kind else { return None };
    (!is_quoted(expr, report)).then_some(word)
}

fn is_quoted(expr: &Expr, report: &Report) -> bool {
    report.source.text[expr.loc.start..].starts_with('"')
}

fn with_sigil(problem: Problem, sigil: char, loc: Loc) -> Problem {
    problem.fix(format!("Add the `{sigil}`"), vec![(Loc::point(loc.start), sigil.to_string())])
}

/// For a word that stands where a value is computed with: it has the name of a variable in scope.
pub fn word_without_sigil(written: &Expr, scope: &Scope, report: &mut Report) {
    let written = written.ungrouped();
    let Some(word) = bare_word(written, report) else { return };
    let Some(&bound) = scope.variables.get(word) else { return };
    let problem = Problem::warning(
        Code::MissingSigil,
        format!("`{word}` is a symbol here, not the variable `?{word}`"),
    )
    .at(report.at(written.loc), "this has no `?`")
    .at(report.at(bound), "the variable")
    .with_help(format!("write `?{word}`; if the symbol is what you mean, write `\"{word}\"`"));
    report.add(with_sigil(problem, '?', written.loc));
}

/// Looks at the operands that an operator or a built-in computes with.
pub fn operands_without_sigil(written: &Expr, scope: &Scope, report: &mut Report) {
    let operands = match &written.kind {
        ExprKind::Binary(BinaryOp::And | BinaryOp::Or, _) | ExprKind::Unary(UnaryOp::Not, _) => &[],
        // `?x == x` asks whether the label is that symbol, as `?state == state` well may.
        ExprKind::Binary(BinaryOp::Equal | BinaryOp::NotEqual | BinaryOp::Join, operands)
            if operands.iter().any(|it| is_its_variable(it, operands, report)) =>
        {
            &[]
        }
        ExprKind::Binary(..) | ExprKind::Unary(..) => written.operands(),
        ExprKind::Call(name, _)
            if name.text == "@if" || NodeBuiltin::named(&name.text).is_some() =>
        {
            &[]
        }
        ExprKind::Call(_, args) => &args[..],
        ExprKind::Atom(_)
        | ExprKind::Variable(_)
        | ExprKind::Wildcard
        | ExprKind::Term(..)
        | ExprKind::Query(_)
        | ExprKind::Group(_)
        | ExprKind::Modal(..)
        | ExprKind::Connected(..) => &[],
    };
    operands.iter().for_each(|operand| word_without_sigil(operand, scope, report));
}

/// Whether this is a word, and the variable of that name is among the operands.
fn is_its_variable(word: &Expr, operands: &[Expr; 2], report: &Report) -> bool {
    let word = bare_word(word.ungrouped(), report);
    operands.iter().any(
        |other| matches!(&other.ungrouped().kind, ExprKind::Variable(name) if Some(name) == word),
    )
}

/// The built-in that a term would be a good call of, if it had an `@`.
fn meant_builtin(written: &Expr, scope: &Scope, report: &Report) -> Option<String> {
    let ExprKind::Term(head, args) = &written.kind else { return None };
    let name = format!("@{}", head.text);
    let is_node =
        |arg| bare_word(arg, report).is_some_and(|word| scope.nodes.find(word.as_str()).is_some());
    let fits = match NodeBuiltin::named(&name) {
        Some(builtin) => {
            args.len() == 1 + usize::from(builtin == NodeBuiltin::Same) && args.iter().all(is_node)
        }
        None => Builtin::ALL
            .iter()
            .any(|builtin| builtin.arity() == args.len() && builtin.to_string() == name),
    };
    (fits && !is_quoted(written, report)).then_some(name)
}

/// For a term that is computed: it is spelled like a call of a built-in, and nothing takes such terms apart.
pub fn term_without_sigil(written: &Expr, scope: &Scope, report: &mut Report) {
    let Some(builtin) = meant_builtin(written, scope, report) else { return };
    let head = &builtin[1..];
    let problem = Problem::warning(
        Code::MissingSigil,
        format!("`{head}(…)` is a term here, not a call of `{builtin}`"),
    )
    .at(report.at(written.loc), "this has no `@`, so it computes nothing")
    .with_help(format!(
        "write `{builtin}(…)`; if the term is what you mean, write `\"{head}\"(…)`"
    ));
    report.add(with_sigil(problem, '@', written.loc));
}

/// The error for a symbol or a term that would be a condition with its sigil.
pub fn condition_without_sigil(written: &Expr, scope: &Scope, report: &Report) -> Option<Problem> {
    let is_variable = |word: &&Symbol| {
        scope.variables.contains_key(*word) && !matches!(word.as_str(), "true" | "false")
    };
    let is_test = |name: &String| {
        name == "@same" || Builtin::ALL.iter().any(|it| it.is_test() && it.to_string() == *name)
    };
    let variable = bare_word(written, report).filter(is_variable).map(|_| '?');
    let sigil = variable.or(meant_builtin(written, scope, report).filter(is_test).map(|_| '@'))?;
    let help = format!("write `{sigil}{}`", report.text(written.loc));
    Some(with_sigil(
        report.refusal("this is a label, but a condition is needed", written.loc, help),
        sigil,
        written.loc,
    ))
}
