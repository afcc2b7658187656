//! Matches, graphs and the ends of runs, in words.

use std::time::Duration;

use indexmap::IndexMap;

use crate::diagnostic::{clip, plural};
use crate::engine::{Outcome, Part, PartMatch, StopReason};
use crate::graph::{Graph, Matching, NodeId, Side};
use crate::rule::{Rule, RuleSet};
use crate::syntax::spelling::Arrow;

/// `m=x, n=y`: the host node for each node of L, as `--at` takes them.
pub fn describe_match(rule: &Rule, graph: &Graph, matching: &Matching) -> String {
    let nodes = rule.span.lhs.nodes.iter().zip(&matching.nodes);
    let pairs: Vec<String> =
        nodes.map(|(node, &host)| format!("{}={}", node.name, graph.name(host))).collect();
    if pairs.is_empty() { "(the empty match)".into() } else { pairs.join(", ") }
}

/// A step of `all` is told with so many of its matches.
const MOST_MATCHES_TOLD: usize = 4;

/// `grow`, or `grow(3)`.
pub fn describe_call(rules: &RuleSet, part: &Part) -> String {
    let name = &rules.rules[part.rule].name;
    let arguments: Vec<String> = part.arguments.iter().map(short).collect();
    if arguments.is_empty() { name.clone() } else { format!("{name}({})", arguments.join(", ")) }
}

/// `grow(3) at a=x, b=y`, or `all grow at 2 matches: a=x; a=y`.
pub fn describe_step(rules: &RuleSet, graph: &Graph, parts: &[Part]) -> String {
    let call = |part: &Part| describe_call(rules, part);
    let at = |part: &Part| describe_match(&rules.rules[part.rule], graph, &part.matching);
    if let [only] = parts {
        return format!("{} at {}", call(only), at(only));
    }
    let mut by_call: IndexMap<_, Vec<&Part>> = IndexMap::new();
    parts
        .iter()
        .for_each(|part| by_call.entry((part.rule, &part.arguments)).or_default().push(part));
    let tell = |parts: &Vec<&Part>| {
        let mut told: Vec<String> = parts.iter().take(MOST_MATCHES_TOLD).map(|it| at(it)).collect();
        told.extend((parts.len() > MOST_MATCHES_TOLD).then(|| "…".into()));
        format!("{} at {} ({})", call(parts[0]), plural(parts.len(), "match"), told.join("; "))
    };
    format!("all {}", by_call.values().map(tell).collect::<Vec<_>>().join(" and "))
}

/// The rule, or the `each`, that this is a match of.
pub(super) fn rule_of<'a>(rules: &'a RuleSet, part: &PartMatch) -> &'a Rule {
    part.each.iter().fold(&rules.rules[part.rule], |rule, &index| &rule.each[index])
}

pub(super) fn describe_part_match(rules: &RuleSet, graph: &Graph, part: &PartMatch) -> String {
    describe_match(rule_of(rules, part), graph, &part.matching)
}

/// A label cut to fit in a message.
pub(super) fn short(label: impl ToString) -> String {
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
