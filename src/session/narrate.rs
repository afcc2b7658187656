//! Matches, graphs and the ends of runs, in words.

use std::time::Duration;

use crate::check::Script;
use crate::diagnostic::{Code, Problem, clip, plural};
use crate::engine::{Fault, LabelError, Operation, Outcome, Settings, StopReason};
use crate::explore::BadLabel;
use crate::graph::{Graph, Label, Matching, NodeId, Side};
use crate::limits::{MAX_LABEL_SIZE, MAX_NESTING};
use crate::rule::{BinaryOp, Builtin, Rule, UnaryOp};
use crate::syntax::spelling::Arrow;

/// `m=x, n=y`: the host node for each node of L, as `--at` takes them.
pub fn describe_match(rule: &Rule, graph: &Graph, matching: &Matching) -> String {
    let nodes = rule.span.lhs.nodes.iter().zip(&matching.nodes);
    let pairs: Vec<String> =
        nodes.map(|(node, &host)| format!("{}={}", node.name, graph.name(host))).collect();
    if pairs.is_empty() { "(the empty match)".into() } else { pairs.join(", ") }
}

/// A label cut to fit in a message.
fn short(label: impl ToString) -> String {
    clip(label, 120)
}

/// `3 nodes, 2 edges`.
pub fn size(graph: &Graph) -> String {
    format!("{}, {}", plural(graph.node_count(), "node"), plural(graph.edge_count(), "edge"))
}

/// A graph as a block, each node labelled where it first appears. Past `most` statements it is cut.
pub fn abridged(graph: &Graph, most: usize) -> String {
    let mut shown = crate::graph::Bits::default();
    let mut mention = |node: NodeId| match graph.node_label(node) {
        label if shown.insert(node.0) && !label.is_none() => {
            format!("{}: {}", graph.name(node), short(label))
        }
        _ => graph.name(node).to_string(),
    };
    let mut statements = Vec::new();
    for edge in graph.edges().take(most) {
        let [source, target] = graph.ends(edge).map(&mut mention);
        statements.push(format!("{source} {} {target}", short(Arrow(graph.edge_label(edge)))));
    }
    let lone =
        graph.nodes().filter(|&node| Side::BOTH.iter().all(|&side| graph.degree(node, side) == 0));
    let is_cut = graph.edge_count() + lone.clone().take(most + 1).count() > most;
    statements.extend(lone.take(most - statements.len()).map(mention));
    if is_cut {
        statements.push(format!(
            "… {} and {} in all",
            plural(graph.node_count(), "node"),
            plural(graph.edge_count(), "edge")
        ));
    }
    match statements.iter().map(|statement| statement.len() + 3).sum() {
        0 => "{ }".into(),
        1..=72 => format!("{{ {} }}", statements.join(";  ")),
        _ => format!("{{\n  {}\n}}", statements.join("\n  ")),
    }
}

/// One line on a run: steps, nodes, edges, time, and why it stopped.
pub fn summary(outcome: &Outcome, graph: &Graph, time: Option<Duration>) -> String {
    let undone =
        if outcome.undone > 0 { format!(" ({} undone)", outcome.undone) } else { String::new() };
    let time = time.map_or(String::new(), |time| format!(", {:.3} s", time.as_secs_f64()));
    let reason = match &outcome.stop {
        StopReason::Succeeded => "finished",
        StopReason::Failed => "the program failed",
        StopReason::StepLimit => "stopped at the step limit (--max-steps)",
        StopReason::SizeLimit { .. } => "stopped at the size limit (--max-size)",
        StopReason::OutOfMemory => "stopped for lack of memory",
        StopReason::Interrupted => "interrupted",
        StopReason::Conflict(_) => "stopped at a conflict",
        StopReason::BadLabel(_) => "stopped at a label that cannot be computed",
    };
    let size = size(graph);
    format!("{}{undone}, {size}{time}: {reason}", plural(outcome.steps, "step"))
}

/// What to tell the user of a stop that is a limit or an error. `rule` is the one that was being applied.
pub fn stop_problem(
    stop: &StopReason,
    script: &Script,
    rule: usize,
    graph: &Graph,
    settings: Settings,
) -> Option<Problem> {
    Some(match stop {
        StopReason::Succeeded | StopReason::Failed | StopReason::Interrupted => return None,
        StopReason::Conflict(_) => todo!(),
        StopReason::StepLimit => {
            let steps = plural(settings.max_steps.unwrap_or_default(), "step");
            Problem::error(Code::Limit, format!("the program has not ended after {steps}"))
                .with_help("raise `--max-steps`")
        }
        StopReason::SizeLimit { needed } => {
            let name = &script.rule_set.rules[rule].name;
            let message = format!(
                "the next step of `{name}` would make {needed} nodes plus edges, and the limit is {}",
                settings.max_size
            );
            let problem = Problem::error(Code::Limit, message)
                .with_help("if the graph is meant to grow so far, raise `--max-size`");
            script
                .programs
                .get(name)
                .into_iter()
                .fold(problem, |problem, rule| problem.at(rule.name_place.clone(), "this rule"))
        }
        StopReason::OutOfMemory => {
            let message = format!("memory is running out, at {} nodes plus edges", graph.size());
            Problem::error(Code::Limit, message)
                .with_help("`--max-size` and `--max-steps` stop a run sooner")
        }
        StopReason::BadLabel(error) => label_problem(error, script, rule, graph),
    })
}

/// An error that an exploration met, with the way to it.
pub fn bad_label_problem(bad: &BadLabel, script: &Script) -> Option<Problem> {
    let stop = StopReason::BadLabel(bad.error.clone());
    let problem = stop_problem(&stop, script, bad.rule, &bad.trace.end, Settings::default())?;
    Some(match bad.trace.lines(&script.rule_set).join("\n") {
        lines if lines.is_empty() => problem,
        lines => problem.note(format!("a shortest trace to it:\n{lines}")),
    })
}

fn label_problem(error: &LabelError, script: &Script, rule: usize, graph: &Graph) -> Problem {
    let (code, cause, help) = match error.fault {
        Fault::WrongType => (
            Code::Evaluation,
            wanted(&error.operation),
            "keep the rule from matching here with `where`, e.g. `@is_number(?x)`".into(),
        ),
        Fault::Overflow => (
            Code::Evaluation,
            "the result does not fit in 64 bits",
            "bound the value with `where`".into(),
        ),
        Fault::DivisionByZero => (
            Code::Evaluation,
            "division by zero",
            "keep the rule from matching here with `where … != 0`".into(),
        ),
        Fault::TooLarge => {
            let help = format!(
                "a label may have {MAX_LABEL_SIZE} bytes and parts, nested {MAX_NESTING} deep; a large structure can be nodes and edges instead"
            );
            (Code::Limit, "the label is too large", help)
        }
    };
    let rule = &script.rule_set.rules[rule];
    let label = match error.fault {
        Fault::TooLarge => "this passes the limit".to_owned(),
        _ => format!("this comes to `{}`", spell(&error.operation, &error.operands)),
    };
    Problem::error(code, format!("`{}` cannot compute a label: {cause}", rule.name))
        .at_origin(&error.origin.0, label)
        .note(format!(
            "the match is {}",
            describe_match(rule, graph, &error.at.as_ref().unwrap().matching)
        ))
        .with_help(help)
}

fn wanted(operation: &Operation) -> &'static str {
    match operation {
        Operation::Binary(BinaryOp::Join) => "`++` joins symbols and integers",
        Operation::Binary(BinaryOp::And | BinaryOp::Or) | Operation::Unary(UnaryOp::Not) => {
            "logic needs `true` or `false`"
        }
        Operation::Binary(op) if op.is_comparison() => {
            "only two numbers or two symbols can be ordered"
        }
        Operation::Call(Builtin::Min | Builtin::Max) => {
            "only two numbers or two symbols can be ordered"
        }
        _ => "arithmetic needs numbers",
    }
}

fn spell(operation: &Operation, operands: &[Label]) -> String {
    let operands: Vec<String> = operands.iter().map(short).collect();
    match operation {
        Operation::Unary(UnaryOp::Not) => format!("not {}", operands.concat()),
        Operation::Unary(UnaryOp::Negate) => format!("-({})", operands.concat()),
        Operation::Binary(op) => operands.join(&format!(" {op} ")),
        Operation::Call(builtin) => format!("{builtin}({})", operands.join(", ")),
        Operation::Aggregate(_) => todo!(),
        Operation::Term(head) => format!("{head}({})", operands.join(", ")),
    }
}
