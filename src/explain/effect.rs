//! What every step of a rule does, read off its span.

use crate::diagnostic::plural;
use crate::rule::{Labelling, Polarity, Span};

/// `deletes 1 node and 2 edges, merges 2 nodes`. Edges outside the match are not counted.
pub fn effect(span: &Span) -> String {
    let nodes = tally(&span.node_copies(), &span.node_members(), &span.node_labellings());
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
    match span.node_copies().iter().filter(loses_edges).count() {
        0 => {}
        count => phrases.push(format!("drops edges of {}", plural(count, "node"))),
    }
    if phrases.is_empty() { "changes nothing".into() } else { phrases.join(", ") }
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
