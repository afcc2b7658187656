//! Reports on what cut some work short.

use super::conflict::conflict_problem;
use super::narrate::{describe_part_match, short};
use crate::check::Script;
use crate::diagnostic::{Code, Problem, plural};
use crate::engine::{Fault, LabelError, Operation, Purpose, Settings, StopReason};
use crate::graph::{Graph, Label};
use crate::limits::{MAX_LABEL_SIZE, MAX_NESTING};
use crate::rule::{Aggregate, BinaryOp, Builtin, RuleSet, UnaryOp};

/// What to tell the user of a stop that is a limit or an error. `rule` is the one that was being applied.
pub fn stop_problem(
    stop: &StopReason,
    script: &Script,
    rule: usize,
    graph: &Graph,
    settings: Settings,
) -> Problem {
    match stop {
        StopReason::Succeeded | StopReason::Failed | StopReason::Interrupted => {
            Problem::error(Code::Interrupted, "the work was stopped before its end")
        }
        StopReason::StepLimit => {
            let steps = plural(settings.max_steps.unwrap_or_default(), "step");
            Problem::error(Code::Limit, format!("the program has not ended after {steps}"))
                .with_help("raise `--max-steps`")
        }
        StopReason::SizeLimit { needed } => {
            let rule = &script.rule_set.rules[rule];
            let message = format!(
                "the next step of `{}` would make {needed} nodes plus edges, and the limit is {}",
                rule.name, settings.max_size
            );
            Problem::error(Code::Limit, message)
                .at_origin(&rule.origin.0, "this rule")
                .with_help("if the graph is meant to grow so far, raise `--max-size`")
        }
        StopReason::OutOfMemory => {
            let message = format!("memory is running out, at {} nodes plus edges", graph.size());
            Problem::error(Code::Limit, message)
                .with_help("`--max-size` and `--max-steps` stop a run sooner")
        }
        StopReason::BadLabel(error) => value_problem(error, &script.rule_set, graph),
        StopReason::Conflict(conflict) => conflict_problem(conflict, &script.rule_set, graph),
    }
}

fn value_problem(error: &LabelError, rules: &RuleSet, graph: &Graph) -> Problem {
    let (cause, guard) = match error.fault {
        Fault::WrongType => wanted(error),
        Fault::Overflow => ("the result does not fit in 64 bits", "bound the value with `where`"),
        Fault::DivisionByZero => {
            ("division by zero", "keep the rule from matching here with `where … != 0`")
        }
        Fault::OutOfDomain if error.operation == Operation::Call(Builtin::Sqrt) => (
            "a negative number has no square root",
            "keep the rule from matching here with `where … >= 0`",
        ),
        Fault::OutOfDomain => (
            "the symbol spells no number",
            "keep the rule from matching here with `where @is_number(@number(…))`",
        ),
        Fault::TooLarge => ("the label is too large", ""),
    };
    let what = match &error.purpose {
        Purpose::Label => "a label".to_owned(),
        Purpose::Attribute(key) => format!("the attribute `{key}`"),
        Purpose::Argument => "an argument".to_owned(),
    };
    let message = match &error.at {
        Some(at) => format!("`{}` cannot compute {what}: {cause}", rules.rules[at.rule].name),
        None => format!("{what} cannot be computed: {cause}"),
    };
    let problem = if error.fault == Fault::TooLarge {
        let help = format!(
            "a label may have {MAX_LABEL_SIZE} bytes and parts, nested {MAX_NESTING} deep; a large \
             structure can be nodes and edges instead"
        );
        let problem = Problem::error(Code::Limit, message).with_help(help);
        problem.at_origin(&error.origin.0, "this passes the limit")
    } else {
        let help = match error.purpose {
            Purpose::Argument => "`@if(CONDITION, A, B)` can give it another value here",
            Purpose::Label | Purpose::Attribute(_) => guard,
        };
        let problem = Problem::error(Code::Evaluation, message).with_help(help);
        problem.at_origin(&error.origin.0, failed_operation(&error.operation, &error.operands))
    };
    let at = error.at.iter().map(|at| describe_part_match(rules, graph, at));
    at.fold(problem, |problem, at| problem.note(format!("the match is {at}")))
}

/// What an operation needs of its operands, and the guard that gives it that.
fn wanted(error: &LabelError) -> (&'static str, &'static str) {
    const NUMBER: &str = "keep the rule from matching here with `where`, e.g. `@is_number(?x)`";
    const SYMBOL: &str =
        "`@text(?x)` makes a symbol of a number; `where @is_symbol(?x)` leaves out the rest";
    const ORDERED: &str = "only two numbers or two symbols can be ordered";
    const TERMS: &str =
        "leave such matches out with a `where` inside the query, e.g. `@is_number(?x)`";
    let has = |test: fn(&Label) -> bool| error.operands.iter().any(test);
    match &error.operation {
        Operation::Binary(BinaryOp::Join) if has(|it| matches!(it, Label::Decimal(_))) => {
            ("`++` joins symbols and integers", "`@text(…)` makes a symbol of a decimal")
        }
        Operation::Binary(BinaryOp::Join) => (
            "`++` joins symbols and integers",
            "keep the rule from matching here with `where`, e.g. `@is_symbol(?x) or @is_int(?x)`",
        ),
        Operation::Binary(BinaryOp::And | BinaryOp::Or) | Operation::Unary(UnaryOp::Not) => {
            ("logic needs `true` or `false`", "compare the value, as in `?x == true` or `?x != 0`")
        }
        Operation::Binary(op) if op.is_comparison() => (ORDERED, NUMBER),
        Operation::Call(Builtin::Min | Builtin::Max) => (ORDERED, NUMBER),
        Operation::Call(Builtin::Sqrt) => {
            ("`@sqrt` needs a number that is not negative", "guard it with `where ?x >= 0`")
        }
        Operation::Call(Builtin::Number) => (
            "`@number` needs a number, or a symbol that spells one",
            "keep the rule from matching here with `where @is_number(@number(?x))`",
        ),
        Operation::Call(Builtin::Text) => (
            "`@text` needs a symbol or a number",
            "keep the rule from matching here with `where @is_symbol(?x) or @is_number(?x)`",
        ),
        Operation::Call(Builtin::Len | Builtin::Contains | Builtin::Matches) => {
            ("this needs a symbol", SYMBOL)
        }
        Operation::Aggregate(Aggregate::Min | Aggregate::Max) => {
            ("the terms must be all numbers or all symbols", TERMS)
        }
        Operation::Aggregate(_) => ("`@sum` adds numbers", TERMS),
        _ if has(Label::is_none) => (
            "arithmetic needs numbers",
            "`()` is no label, or `@min` or `@max` over nothing; keep the rule from matching here \
             with `where @is_number(…)`",
        ),
        _ => ("arithmetic needs numbers", NUMBER),
    }
}

fn failed_operation(operation: &Operation, operands: &[Label]) -> String {
    let operands: Vec<String> = operands.iter().map(short).collect();
    let spelled = match operation {
        Operation::Unary(UnaryOp::Not) => format!("not {}", operands.concat()),
        Operation::Unary(UnaryOp::Negate) => format!("-({})", operands.concat()),
        Operation::Binary(op) => operands.join(&format!(" {op} ")),
        Operation::Call(builtin) => format!("{builtin}({})", operands.join(", ")),
        Operation::Term(head) => format!("{head}({})", operands.join(", ")),
        Operation::Aggregate(_) if operands.is_empty() => {
            return "the query here has no value".into();
        }
        Operation::Aggregate(_) => {
            return format!("the query here meets `{}`", operands.join("` and `"));
        }
    };
    format!("this comes to `{spelled}`")
}
