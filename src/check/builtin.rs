//! Which built-in a call means, and whether its arguments have the right shape.

use super::report::{Report, suggest};
use crate::diagnostic::{Code, Loc, Problem, clip, plural};
use crate::graph::Label;
use crate::rule::{Aggregate, Builtin, Expr};
use crate::syntax::keywords::Group;
use crate::syntax::operators::NodeBuiltin;
use crate::syntax::tree::{self, ExprKind, Text};

/// A built-in that takes labels, if these are as many as it takes.
pub fn of_labels(
    name: &Text,
    args: &[tree::Expr],
    loc: Loc,
    report: &mut Report,
) -> Option<Builtin> {
    let Some(builtin) = Builtin::ALL.into_iter().find(|builtin| builtin.to_string() == name.text)
    else {
        match aggregate_named(name) {
            Some(aggregate) => report.misplaced(
                format!("`{aggregate}` takes a pattern"),
                loc,
                write_query(aggregate),
            ),
            None => report.add(unknown(name, report)),
        }
        return None;
    };
    if args.len() != builtin.arity() {
        let message = format!(
            "`{builtin}` takes {}, not {}",
            plural(builtin.arity(), "argument"),
            args.len()
        );
        let example = match builtin {
            Builtin::If => "?x > 0, ?x, 0".to_owned(),
            Builtin::Matches => "?x, \"regex\"".to_owned(),
            _ => ["?x", "?y"][..builtin.arity()].join(", "),
        };
        let query = aggregate_named(name).map(|_| format!(", or `{builtin}(?x for {{ n: ?x }})`"));
        report.misplaced(
            message,
            loc,
            format!("write `{builtin}({example})`{}", query.unwrap_or_default()),
        );
        return None;
    }
    if builtin == Builtin::Matches {
        check_regex(&args[1], report);
    }
    Some(builtin)
}

fn check_regex(written: &tree::Expr, report: &mut Report) {
    let ExprKind::Atom(Label::Symbol(regex)) = &written.ungrouped().kind else {
        let help = "write it in double quotes, after the text: `@matches(?x, \"^a.*\")`; `@contains` takes any two symbols";
        return report.misplaced(
            "the regular expression of `@matches` must be a literal",
            written.loc,
            help,
        );
    };
    let Err(error) = regex::Regex::new(regex.as_str()) else { return };
    let error = error.to_string();
    let cause = error.lines().next_back().unwrap_or_default().trim_start_matches("error: ");
    let help = match regex.as_str().starts_with('*') {
        true => "this is no file pattern: any text is `.*`, and a dot is `\\\\.`",
        false => {
            "the syntax is that of Rust's `regex` crate; in a string a backslash is doubled, so a plain `(` is `\\\\(`"
        }
    };
    let problem = report.error(
        Code::Syntax,
        "this is not a regular expression",
        written.loc,
        clip(cause, 200),
    );
    report.add(problem.with_help(help));
}

/// The names that are the arguments of a built-in of nodes.
pub fn node_names<'a>(
    builtin: NodeBuiltin,
    args: &'a [tree::Expr],
    loc: Loc,
    report: &mut Report,
) -> Option<Vec<(&'a str, Loc)>> {
    let name = |arg: &'a tree::Expr| {
        if let ExprKind::Atom(Label::Symbol(name)) = &arg.kind {
            Some((name.as_str(), arg.loc))
        } else {
            None
        }
    };
    let (count, what, example) = match builtin {
        NodeBuiltin::Same => (
            2,
            "the names of two nodes",
            "(a, b)`, where a and b are nodes of `lhs`; labels are compared with `==`",
        ),
        NodeBuiltin::Degree(_) | NodeBuiltin::Name => {
            (1, "the name of one node", "(n)`, where n is a node of `lhs`")
        }
    };
    let names =
        args.iter().map(name).collect::<Option<Vec<_>>>().filter(|names| names.len() == count);
    if names.is_none() {
        let word = builtin.word();
        report.misplaced(format!("`{word}` takes {what}"), loc, format!("write `{word}{example}"));
    }
    names
}

/// What a query makes of its matches, if it is written as that demands.
pub fn aggregate(query: &tree::Query, loc: Loc, report: &mut Report) -> Option<Aggregate> {
    let name = &query.name;
    let problem = match (aggregate_named(name), &query.term) {
        (Some(aggregate), term) if aggregate.has_term() == term.is_some() => {
            return Some(aggregate);
        }
        (Some(aggregate), Some(term)) => report
            .refusal(
                format!("`{aggregate}` takes only a pattern"),
                term.loc,
                write_query(aggregate),
            )
            .fix(
                "Remove the term",
                vec![(Loc::new(term.loc.start, query.pattern.loc.start), String::new())],
            ),
        (Some(aggregate), None) => report.refusal(
            format!("`{aggregate}` needs a value for each match"),
            loc,
            write_query(aggregate),
        ),
        (None, _) if Group::Builtin.find(&name.text).is_some() => {
            let help = "the queries are `@count`, `@exists`, `@sum`, `@min` and `@max`";
            report.refusal(format!("`{}` takes no pattern", name.text), loc, help)
        }
        (None, _) => unknown(name, report),
    };
    report.add(problem);
    None
}

fn aggregate_named(name: &Text) -> Option<Aggregate> {
    Aggregate::ALL.into_iter().find(|aggregate| aggregate.to_string() == name.text)
}

fn write_query(aggregate: Aggregate) -> String {
    match aggregate.has_term() {
        true => format!("write `{aggregate}(?w for {{ n -?w-> m }})`"),
        false => format!("write `{aggregate}({{ n -> m }})`; a `where` may follow the braces"),
    }
}

fn unknown(name: &Text, report: &Report) -> Problem {
    if Group::State.find(&name.text).is_some() {
        let help = "it is true or false of a state, after `satisfies` or `violates`; a rule can ask `@exists({ … })`";
        return report.refusal(
            format!("`{}` stands only in a formula, by itself", name.text),
            name.loc,
            help,
        );
    }
    let message = format!("there is no built-in called `{}`", name.text);
    let problem = report.error(Code::UnknownName, message, name.loc, "unknown");
    let help = match &name.text[1..] {
        "all" | "forall" | "every" => {
            "to say that all matches pass, write `not @exists({ … } where not C)`".to_owned()
        }
        "any" | "some" => "write `@exists({ … } where C)`".to_owned(),
        "avg" | "mean" | "average" => "divide `@sum(?x for { … })` by `@count({ … })`".to_owned(),
        "deg" | "degree" => {
            "write `@indeg(n)`, `@outdeg(n)`, or `@count({ n <-> m })` for both".to_owned()
        }
        "label" => "bind the label in the pattern, `n: ?x`, and use `?x`".to_owned(),
        "attr" | "attribute" | "get" => {
            "bind the attribute in the pattern, `n {km: ?d}`, and use `?d`".to_owned()
        }
        _ => {
            let all: Vec<String> = Group::Builtin.words().map(|word| format!("`{word}`")).collect();
            let help = format!("the built-ins are {}", all.join(", "));
            return suggest(problem, &name.text, name.loc, Group::Builtin.words(), help);
        }
    };
    problem.with_help(help)
}

pub fn not_a_condition(written: &tree::Expr, lowered: &Expr, report: &Report) -> Problem {
    let (message, text) = ("this is a label, but a condition is needed", report.text(written.loc));
    if matches!(lowered, Expr::Query(query) if query.aggregate == Aggregate::Count) {
        let help = "compare the count with a number, or ask `@exists` instead";
        let edit = (Loc::point(written.loc.end), " > 0".to_owned());
        return report.refusal(message, written.loc, help).fix("Compare it with 0", vec![edit]);
    }
    report.refusal(message, written.loc, format!("compare it with something, as in `{text} == …`"))
}
