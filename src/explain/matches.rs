//! A line for each match, and no two alike.

use std::cell::OnceCell;

use indexmap::IndexSet;

use super::words::{self, clipped};
use crate::engine::{Part, Step};
use crate::graph::{EdgeId, Graph, Label, Matching, NodeId, Side};
use crate::rule::{Edge, Rule};

/// The most parts of a step, or nodes of its `each`s, that its line lists.
const MOST_LISTED: usize = 4;

/// `m=x, n=y`: the host node for each node of L, as `--at` takes them.
pub fn describe_match(rule: &Rule, graph: &Graph, matching: &Matching) -> String {
    let nodes = rule.span.lhs.nodes.iter().zip(&matching.nodes);
    let pairs: Vec<String> =
        nodes.map(|(node, &host)| format!("{}={}", node.name, graph.name(host))).collect();
    if pairs.is_empty() { "(the empty match)".into() } else { pairs.join(", ") }
}

/// `grow` or `paint(red, 3)`.
pub fn describe_call(rule: &Rule, arguments: &[Label]) -> String {
    let arguments: Vec<String> = arguments.iter().map(clipped).collect();
    match arguments.is_empty() {
        true => rule.name.clone(),
        false => format!("{}({})", rule.name, arguments.join(", ")),
    }
}

/// `grow at a=x, b=y`, or `all live at 9 matches: c=a; c=b; …`, given the graph before the step.
pub fn describe_step(rules: &[Rule], graph: &Graph, step: &Step) -> String {
    let call = |part: &Part| describe_call(&rules[part.rule], &part.arguments);
    let at = |part: &Part| describe_match(&rules[part.rule], graph, &part.matching);
    let listed = |mut items: Vec<String>, count: usize, separator: &str| {
        items.extend((count > items.len()).then(|| "…".to_owned()));
        items.join(separator)
    };
    if let [part] = &step.parts[..] {
        let others = step.matching.nodes.iter().filter(|node| !part.matching.nodes.contains(node));
        let names = others.clone().take(MOST_LISTED).map(|&node| graph.name(node).to_string());
        return match others.count() {
            0 => format!("{} at {}", call(part), at(part)),
            count => {
                let names = listed(names.collect(), count, ", ");
                format!("{} at {}, and its `each` at {names}", call(part), at(part))
            }
        };
    }
    let runs = step.parts.chunk_by(|a, b| (a.rule, &a.arguments) == (b.rule, &b.arguments));
    let calls: IndexSet<String> = runs.map(|run| call(&run[0])).collect();
    let place =
        |part| if calls.len() == 1 { at(part) } else { format!("{} at {}", call(part), at(part)) };
    let count = step.parts.len();
    let places = listed(step.parts.iter().take(MOST_LISTED).map(place).collect(), count, "; ");
    let calls = Vec::from_iter(calls);
    let rules =
        if let [call] = &calls[..] { call.clone() } else { format!("({})", calls.join(" | ")) };
    format!("all {rules} at {count} matches: {places}")
}

/// Names the matches of one rule in one graph.
pub struct MatchNamer<'a> {
    rule: &'a Rule,
    graph: &'a Graph,
    /// The place of every edge, once one between two hubs is asked for.
    places: OnceCell<Vec<u32>>,
}

impl<'a> MatchNamer<'a> {
    pub fn new(rule: &'a Rule, graph: &'a Graph) -> Self {
        MatchNamer { rule, graph, places: OnceCell::new() }
    }

    /// `a=x, b=y`, and where the nodes leave a choice of edges, `  via x -> y #2`.
    pub fn name(&self, matching: &Matching) -> String {
        let nodes = describe_match(self.rule, self.graph, matching);
        let choice = |(wanted, &edge): (&Edge, &EdgeId)| match self.place(edge) {
            0 => (wanted.is_undirected && self.has_opposite(edge))
                .then(|| words::edge(self.graph, edge)),
            place => Some(format!("{} #{place}", words::edge(self.graph, edge))),
        };
        let edges = self.rule.span.lhs.edges.iter().zip(&matching.edges);
        let chosen: Vec<String> = edges.filter_map(choice).collect();
        if chosen.is_empty() { nodes } else { format!("{nodes}  via {}", chosen.join(", ")) }
    }

    /// An edge's place among those with the same ends, from 1; 0 if it is the only one.
    fn place(&self, edge: EdgeId) -> u32 {
        const HUB: u32 = 32;
        let (graph, [source, target]) = (self.graph, self.graph.ends(edge));
        if graph.degree(source, Side::Out).min(graph.degree(target, Side::In)) >= HUB {
            return self.places.get_or_init(|| places(graph))[edge.index()];
        }
        let parallel = self.between([source, target]);
        let place = parallel.clone().filter(|&other| other <= edge).count() as u32;
        if parallel.count() == 1 { 0 } else { place }
    }

    fn has_opposite(&self, edge: EdgeId) -> bool {
        let [source, target] = self.graph.ends(edge);
        source != target && self.between([target, source]).next().is_some()
    }

    fn between(&self, [source, target]: [NodeId; 2]) -> impl Iterator<Item = EdgeId> + Clone {
        let graph = self.graph;
        let is_narrower = graph.degree(source, Side::Out) <= graph.degree(target, Side::In);
        let (node, side) = if is_narrower { (source, Side::Out) } else { (target, Side::In) };
        graph.incident(node, side).filter(move |&edge| graph.ends(edge) == [source, target])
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
