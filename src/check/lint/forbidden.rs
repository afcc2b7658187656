//! A rule that forbids what it matches.

use super::embed::Embedding;
use super::sigils::looks_like_condition;
use crate::check::report::Report;
use crate::diagnostic::{Code, Loc, Problem};
use crate::rule::{Aggregate, Expr, Pattern, UnaryOp};
use crate::syntax::scan;
use crate::syntax::tree::{self, ExprKind};

/// `slots` is how many variables are in scope after `lhs`.
pub fn never_matches(written: &tree::Rule, lhs: &Pattern, slots: usize, report: &mut Report) {
    let is_implied = |pattern: &Pattern| {
        pattern.conditions.is_empty()
            && Embedding { pattern, known: lhs, is_bound: &|slot| slot < slots, may_coincide: true }
                .exists()
    };
    let warning = |loc: Loc, report: &Report| {
        let what = if written.loc.start == written.name.loc.start {
            "this `each`".to_owned()
        } else {
            format!("`{}`", written.name.text)
        };
        Problem::warning(Code::NeverMatches, format!("{what} can never match"))
            .at(report.at(loc), "this is found at every match, and forbids it")
            .at(report.at(written.lhs.block.loc), "because of this")
    };
    if let Some(weight) = written.weight.as_ref().filter(|weight| looks_like_condition(weight)) {
        let problem = Problem::warning(
            Code::NeverMatches,
            format!("`{}` can never match", written.name.text),
        )
        .at(report.at(weight.loc), "this is `true` or `false`, and a match needs a weight above 0")
        .with_help("test it in a `where`, or make a number of it with `@if(…, 1, 0)`");
        let edits = vec![
            (Loc::point(weight.loc.start), "@if(".to_owned()),
            (Loc::point(weight.loc.end), ", 1, 0)".to_owned()),
        ];
        report.add(problem.fix("Make it 1 or 0", edits));
    }
    let mut previous = written.lhs.loc.end;
    for (unless, written) in lhs.unless.iter().zip(&written.unless) {
        if unless.nodes.len() == unless.outer && unless.edges.is_empty() && is_implied(unless) {
            let help = match unless.paths.is_empty() {
                true => {
                    "an `unless` says what must not be there beyond the match; add that to it, or remove it"
                }
                false => {
                    "a walk may use the matched edges; to forbid another, start it with an edge of its own: `a -> m ->* b`"
                }
            };
            let removal = (Loc::new(previous, written.loc.end), String::new());
            report.add(
                warning(written.block.loc, report)
                    .with_help(help)
                    .fix("Remove the `unless`", vec![removal]),
            );
        }
        previous = written.loc.end;
    }
    let Some(condition) = &written.lhs.condition else { return };
    for clause in &lhs.conditions {
        if let Expr::Unary(UnaryOp::Not, operand) = &clause.expr
            && let Expr::Query(query) = &**operand
            && query.aggregate == Aggregate::Exists
            && is_implied(&query.pattern)
            && let Some((conjunct, block)) =
                clause.origin.0.as_ref().zip(query.pattern.origin.0.as_ref())
        {
            let mut edits =
                vec![removal_of(conjunct.loc, condition, written.lhs.block.loc.end, report)];
            edits.push((Loc::point(condition.loc.end), format!("  unless {}", block.text())));
            let help = "a query's nodes and edges may be the matched ones, and those of an `unless` are others";
            report
                .add(warning(block.loc, report).with_help(help).fix("Make it an `unless`", edits));
        }
    }
}

/// The edit that takes a conjunct out of a `where`, which starts after `start`.
fn removal_of(
    conjunct: Loc,
    condition: &tree::Expr,
    start: usize,
    report: &Report,
) -> (Loc, String) {
    let sibling = condition.descendants().find_map(|expr| {
        let ExprKind::Binary(_, both) = &expr.kind else { return None };
        both.iter().position(|operand| operand.loc == conjunct).map(|side| both[1 - side].loc)
    });
    let loc = match sibling {
        Some(other) if other.start < conjunct.start => Loc::new(other.end, conjunct.end),
        Some(other) => Loc::new(conjunct.start, other.start),
        None => {
            let keyword = scan::solid_tokens(&report.source.text, start)
                .next()
                .map_or(start, |token| token.loc.start);
            report.removal(Loc::new(keyword, condition.loc.end)).0
        }
    };
    (loc, String::new())
}
