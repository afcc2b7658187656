//! What every step of a rule does, read off its span.

use indexmap::IndexSet;

use super::words::joined;
use crate::diagnostic::plural;
use crate::rule::{Labelling, Polarity, Rule, Span};

/// `deletes 1 node and 2 edges, merges 2 nodes`. Edges outside the match are not counted.
pub fn effect(rule: &Rule) -> String {
    let own = phrases(&rule.span, 0);
    let each = rule.with_each().into_iter().flat_map(|outer| {
        let inner = outer.each.iter().map(|each| phrases(&each.span, outer.span.rhs.nodes.len()));
        inner
            .filter(|phrases| !phrases.is_empty())
            .map(|all| format!("an `each` {}", all.join(", ")))
    });
    let all: Vec<String> =
        (!own.is_empty()).then(|| own.join(", ")).into_iter().chain(each).collect();
    if all.is_empty() { "changes nothing".into() } else { all.join("; ") }
}

/// What a span does to its own items. The first `outer` nodes of its R are the enclosing rule's.
fn phrases(span: &Span, outer: usize) -> Vec<String> {
    let (copies, mut members) = (&span.node_copies()[span.lhs.outer..], span.node_members());
    let is_own = |member: &&usize| span.kept_nodes[**member].kept.original >= span.lhs.outer;
    let absorbed = members.drain(..outer).map(|all| all.iter().filter(is_own).count());
    let merged: usize = absorbed.filter(|&count| count > 0).map(|count| count + 1).sum();
    let mut nodes = tally(copies, &members, &span.node_labellings()[outer..]);
    nodes[2] += merged;
    let edges = tally(&span.edge_copies(), &span.edge_members(), &span.edge_labellings());
    let mut phrases = Vec::new();
    for (index, verb) in ["deletes", "clones", "merges", "adds", "relabels"].iter().enumerate() {
        let counts = [(nodes[index], "node"), (edges[index], "edge")].into_iter();
        let counts: Vec<String> =
            counts.filter(|&(count, _)| count > 0).map(|(n, noun)| plural(n, noun)).collect();
        if !counts.is_empty() {
            phrases.push(format!("{verb} {}", counts.join(" and ")));
        }
    }
    let loses_edges = |copies: &&Vec<usize>| {
        let marks = copies.iter().map(|&copy| span.kept_nodes[copy].polarity);
        !copies.is_empty() && marks.fold(Polarity::NEUTRAL, Polarity::union) != Polarity::BOTH
    };
    match copies.iter().filter(loses_edges).count() {
        0 => {}
        count => phrases.push(format!("drops edges of {}", plural(count, "node"))),
    }
    let nodes = span.rhs.nodes.iter().map(|node| (&node.attributes, &node.spreads));
    let items = nodes.chain(span.rhs.edges.iter().map(|edge| (&edge.attributes, &edge.spreads)));
    let keys = items.clone().flat_map(|(written, _)| written).map(|it| it.key.to_string());
    let keys: IndexSet<String> = keys.collect();
    if !keys.is_empty() {
        phrases.push(format!("writes {}", joined(keys.into_iter().collect())));
    }
    match items.filter(|(_, spreads)| !spreads.is_empty()).count() {
        0 => {}
        count => phrases.push(format!("copies attributes to {}", plural(count, "item"))),
    }
    phrases
}

fn tally(copies: &[Vec<usize>], members: &[Vec<usize>], labellings: &[Labelling]) -> [usize; 5] {
    let is_relabelled = |(members, labelling): &(&Vec<usize>, &Labelling)| {
        !members.is_empty() && !matches!(labelling, Labelling::Carried(_))
    };
    [
        copies.iter().filter(|copies| copies.is_empty()).count(),
        copies.iter().filter(|copies| copies.len() > 1).count(),
        members.iter().map(Vec::len).filter(|&count| count > 1).sum(),
        members.iter().filter(|members| members.is_empty()).count(),
        members.iter().zip(labellings).filter(is_relabelled).count(),
    ]
}
