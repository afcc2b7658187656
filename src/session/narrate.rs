//! Matches, graphs and the ends of runs, in words.

use std::time::Duration;

use crate::diagnostic::{clip, plural};
use crate::engine::{Outcome, PartMatch, StopReason};
use crate::explain::describe_match;
use crate::graph::{EdgeId, Graph, NodeId, Side};
use crate::rule::{Rule, RuleSet};
use crate::syntax::spelling::{Arrow, EdgeArrow, HostAttributes};

/// The rule, or the `each`, that this is a match of.
pub(super) fn rule_of<'a>(rules: &'a RuleSet, part: &PartMatch) -> &'a Rule {
    part.each.iter().fold(&rules.rules[part.rule], |rule, &index| &rule.each[index])
}

pub(super) fn describe_part_match(rules: &RuleSet, graph: &Graph, part: &PartMatch) -> String {
    describe_match(rule_of(rules, part), graph, &part.matching)
}

/// `x -next-> y`.
pub(super) fn edge_text(graph: &Graph, edge: EdgeId) -> String {
    let [source, target] = graph.ends(edge).map(|end| graph.name(end));
    format!("{source} {} {target}", short(Arrow(graph.edge_label(edge))))
}

/// What follows a node's name in a script: `: person {age: 30}`.
pub(super) fn details(graph: &Graph, node: NodeId) -> String {
    let (label, attributes) = (graph.node_label(node), HostAttributes(graph.attributes(node)));
    let label = if label.is_none() { String::new() } else { format!(": {label}") };
    if attributes.is_empty() { label } else { format!("{label} {attributes}") }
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
    let mut mention = |node: NodeId| match shown.insert(node.0) {
        true => format!("{}{}", graph.name(node), short(details(graph, node))),
        false => graph.name(node).to_string(),
    };
    let mut statements = Vec::new();
    for edge in graph.edges().take(most) {
        let [source, target] = graph.ends(edge).map(&mut mention);
        statements.push(format!("{source} {} {target}", short(EdgeArrow(graph, edge))));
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
        StopReason::BadLabel(_) => "stopped at a value that cannot be computed",
    };
    let size = size(graph);
    format!("{}{undone}, {size}{time}: {reason}", plural(outcome.steps, "step"))
}
