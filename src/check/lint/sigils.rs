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
    let ExprKind::Atom(Label::Symbol(word)) = &expr.ungrouped().kind else { return None };
    (!is_quoted(expr.ungrouped(), report)).then_some(word)
}

fn is_quoted(expr: &Expr, report: &Report) -> bool {
    report.source.text[expr.loc.start..].starts_with('"')
}

fn with_sigil(problem: Problem, sigil: char, loc: Loc) -> Problem {
    problem.fix(format!("Add the `{sigil}`"), vec![(Loc::point(loc.start), sigil.to_string())])
}

/// For an operand that a symbol makes no sense as: it has the name of a variable, a node or a key in scope.
pub fn word_without_sigil(written: &Expr, scope: &Scope, report: &mut Report) {
    let (Some(word), loc) = (bare_word(written, report), written.ungrouped().loc) else { return };
    let name = word.as_str();
    let node = scope.nodes.find(name).map(|node| &scope.nodes.list[node]);
    let (meant, other, label) = if let Some(&bound) = scope.variables.get(word) {
        (format!("?{name}"), bound, "the variable")
    } else if let Some((variable, bound)) = scope.held.get(name) {
        (format!("?{}", variable.as_str()), *bound, "this has its value")
    } else if let Some(node) = node {
        (format!("@name({name})"), node.loc, "the node")
    } else {
        return;
    };
    let unlabelled = node.filter(|_| meant.starts_with('@'));
    let help = match unlabelled {
        Some(_) => format!(
            "for its label, match it as `{name}: {}`; for its name, write `{meant}`",
            scope.fresh
        ),
        None => format!("write `{meant}`"),
    };
    let problem = Problem::warning(
        Code::MissingSigil,
        format!("`{name}` is just a symbol here, with no value but itself"),
    )
    .at(report.at(loc), "this has no `?`")
    .at(report.at(other), label)
    .with_help(format!("{help}; if the symbol is what you mean, write `\"{name}\"`"));
    report.add(problem.fix(format!("Change to `{meant}`"), vec![(loc, meant)]));
}

/// For a label, which may well be a symbol or a term: it is spelled like a variable in scope or like
/// a call of a built-in, and no graph or pattern of the script has that word as a label.
pub fn label_without_sigil(written: &Expr, scope: &Scope, report: &mut Report) {
    if let Some(word) =
        bare_word(written, report).filter(|word| scope.variables.contains_key(*word))
    {
        if !report.is_label_elsewhere(word.as_str(), written.ungrouped().loc) {
            word_without_sigil(written, scope, report);
        }
    } else if let Some(builtin) = meant_builtin(written, scope, report)
        && !report.is_label_elsewhere(&builtin[1..], written.loc)
    {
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
}

/// Looks at an expression, and at the words that its operator or built-in computes with.
pub fn operands_without_sigil(written: &Expr, scope: &Scope, report: &mut Report) {
    let operands = match &written.kind {
        ExprKind::Binary(op @ (BinaryOp::Equal | BinaryOp::NotEqual), operands) => {
            if let Some(problem) = nodes_compared(written, *op, scope, report) {
                return report.add(problem);
            }
            // Comparing two constants is pointless, but a symbol may be compared with anything else.
            if operands.iter().all(|it| matches!(it.ungrouped().kind, ExprKind::Atom(_))) {
                &operands[..]
            } else {
                &[]
            }
        }
        ExprKind::Binary(BinaryOp::And | BinaryOp::Or | BinaryOp::Join, _)
        | ExprKind::Unary(UnaryOp::Not, _) => &[],
        ExprKind::Binary(..) | ExprKind::Unary(..) => written.operands(),
        ExprKind::Call(name, _)
            if name.text == "@if" || Builtin::ALL.iter().all(|it| it.to_string() != name.text) =>
        {
            &[]
        }
        ExprKind::Call(name, args) if matches!(&*name.text, "@contains" | "@matches") => {
            args.get(..1).unwrap_or_default()
        }
        ExprKind::Call(_, args) => &args[..],
        ExprKind::Atom(_) | ExprKind::Term(..) => {
            return label_without_sigil(written, scope, report);
        }
        ExprKind::Variable(_)
        | ExprKind::Wildcard
        | ExprKind::Query(_)
        | ExprKind::Group(_)
        | ExprKind::Modal(..)
        | ExprKind::Connected(..) => &[],
    };
    operands.iter().for_each(|operand| word_without_sigil(operand, scope, report));
}

/// `a != b`, of two nodes.
fn nodes_compared(written: &Expr, op: BinaryOp, scope: &Scope, report: &Report) -> Option<Problem> {
    let is_node = |word: &&Symbol| {
        scope.nodes.find(word.as_str()).is_some() && !scope.variables.contains_key(*word)
    };
    let [a, b] = [0, 1].map(|side| bare_word(&written.operands()[side], report).filter(is_node));
    let meant = format!("{}@same({}, {})", if op == BinaryOp::Equal { "" } else { "not " }, a?, b?);
    let problem = Problem::warning(Code::MissingSigil, "this compares two symbols, not two nodes")
        .at(report.at(written.loc), format!("always {}", (a == b) == (op == BinaryOp::Equal)))
        .with_help(format!("write `{meant}`; to compare their labels, bind those to variables"));
    Some(problem.fix(format!("Change to `{meant}`"), vec![(written.loc, meant)]))
}

/// The built-in that a term would be a good call of, if it had an `@`.
fn meant_builtin(written: &Expr, scope: &Scope, report: &Report) -> Option<String> {
    let ExprKind::Term(head, args) = &written.kind else { return None };
    let name = format!("@{}", head.text);
    let is_node = |arg: &Expr| matches!(&arg.kind, ExprKind::Atom(Label::Symbol(word)) if scope.nodes.find(word.as_str()).is_some());
    let fits = match Builtin::ALL.into_iter().find(|builtin| builtin.to_string() == name) {
        Some(builtin) if builtin.arity() != args.len() => false,
        Some(Builtin::If) => looks_like_condition(&args[0]),
        Some(Builtin::Matches) => {
            matches!(&args[1].kind, ExprKind::Atom(Label::Symbol(regex)) if regex::Regex::new(regex.as_str()).is_ok())
        }
        // Of constants alone, such as `text("a")`, nobody needs the value computed.
        Some(_) => written
            .descendants()
            .skip(1)
            .any(|it| !matches!(it.kind, ExprKind::Atom(_) | ExprKind::Term(..))),
        None => {
            let count = 1 + usize::from(NodeBuiltin::named(&name)? == NodeBuiltin::Same);
            args.len() == count && args.iter().all(is_node)
        }
    };
    (fits && !is_quoted(written, report)).then_some(name)
}

pub fn looks_like_condition(written: &Expr) -> bool {
    let kind = &written.ungrouped().kind;
    matches!(kind, ExprKind::Binary(op, _) if op.is_comparison() || matches!(op, BinaryOp::And | BinaryOp::Or))
        || matches!(kind, ExprKind::Unary(UnaryOp::Not, _))
        || matches!(kind, ExprKind::Query(query) if query.name.text == "@exists")
        || matches!(kind, ExprKind::Call(name, _) if is_test(&name.text))
}

fn is_test(name: &str) -> bool {
    name == NodeBuiltin::Same.word()
        || Builtin::ALL.iter().any(|builtin| builtin.is_test() && builtin.to_string() == name)
}

/// The error for a symbol or a term that would be a condition with its sigil.
pub fn condition_without_sigil(written: &Expr, scope: &Scope, report: &Report) -> Option<Problem> {
    let is_variable = |word: &&Symbol| {
        scope.variables.contains_key(*word) && !matches!(word.as_str(), "true" | "false")
    };
    let is_call = matches!(&written.kind, ExprKind::Term(head, _) if is_test(&format!("@{}", head.text)) && !is_quoted(written, report));
    let sigil =
        bare_word(written, report).filter(is_variable).map(|_| '?').or(is_call.then_some('@'))?;
    let help = format!("write `{sigil}{}`", report.text(written.loc));
    Some(with_sigil(
        report.refusal("this is a label, but a condition is needed", written.loc, help),
        sigil,
        written.loc,
    ))
}
