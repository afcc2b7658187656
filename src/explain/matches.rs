//! A line for each match, and no two alike.

use super::words;
use crate::graph::{Graph, Matching, Side};
use crate::rule::Rule;
use crate::session::describe_match;

/// Names the matches of one rule in one graph.
pub struct MatchNamer<'a> {
    rule: &'a Rule,
    graph: &'a Graph,
    /// By id, each edge's place among those with the same ends, from 1; 0 if it is the only one.
    places: Vec<u32>,
}

impl<'a> MatchNamer<'a> {
    pub fn new(rule: &'a Rule, graph: &'a Graph) -> Self {
        let places = if rule.span.lhs.edges.is_empty() { Vec::new() } else { places(graph) };
        MatchNamer { rule, graph, places }
    }

    /// `a=x, b=y`, and where the nodes leave a choice of edges, `  via x -> y #2`.
    pub fn name(&self, matching: &Matching) -> String {
        let nodes = describe_match(self.rule, self.graph, matching);
        let chosen: Vec<String> = (matching.edges.iter())
            .filter(|edge| self.places[edge.index()] > 0)
            .map(|&edge| {
                format!("{} #{}", words::edge(self.graph, edge), self.places[edge.index()])
            })
            .collect();
        if chosen.is_empty() { nodes } else { format!("{nodes}  via {}", chosen.join(", ")) }
    }
}

fn places(graph: &Graph) -> Vec<u32> {
    let mut places = vec![0; graph.edge_bound()];
    let mut counts = vec![0; graph.node_bound()];
    let mut outgoing = Vec::new();
    for node in graph.nodes() {
        outgoing.extend(graph.incident(node, Side::Out).map(|edge| (edge, graph.ends(edge)[1])));
        // By id, which is the order in which a graph is printed.
        outgoing.sort_unstable();
        for (edge, target) in &outgoing {
            counts[target.index()] += 1;
            places[edge.index()] = counts[target.index()];
        }
        for (edge, target) in outgoing.drain(..) {
            if std::mem::take(&mut counts[target.index()]) == 1 {
                places[edge.index()] = 0;
            }
        }
    }
    places
}
