//! Every match, found by trying every assignment.

use super::evaluate::Scope;
use super::pattern::{Bindings, bind};
use crate::graph::{EdgeId, Graph, Matching, NodeId, Side};
use crate::rule::{Diagram, Expr, Rule};

/// The matches at which the rule applies, in increasing order.
pub fn matches(rule: &Rule, host: &Graph) -> Vec<Matching> {
    let mut found = placements(&rule.span.lhs, host, &Matching::default());
    found.retain(|matching| {
        let Some(bindings) =
            satisfy(&rule.span.lhs, &rule.span.lhs.condition(), host, matching, Bindings::new())
        else {
            return false;
        };
        let forbidden = rule.span.lhs.unless.iter().any(|unless| {
            placements(&unless.diagram, host, matching).iter().any(|wider| {
                satisfy(&unless.diagram, &unless.condition(), host, wider, bindings.clone())
                    .is_some()
            })
        });
        !(forbidden || (rule.dpo && leaves_an_edge_dangling(rule, host, matching)))
    });
    found
}

/// The injective morphisms that begin with the nodes of `taken` and avoid its edges.
fn placements(pattern: &Diagram, host: &Graph, taken: &Matching) -> Vec<Matching> {
    let mut all = vec![Matching { nodes: taken.nodes.clone(), edges: Vec::new() }];
    for _ in taken.nodes.len()..pattern.nodes.len() {
        let extend = |partial: &Matching| -> Vec<Matching> {
            let free = host.nodes().filter(|node| !partial.nodes.contains(node));
            let with = |node: NodeId| [&partial.nodes[..], &[node]].concat();
            free.map(|node| Matching { nodes: with(node), edges: Vec::new() }).collect()
        };
        all = all.iter().flat_map(extend).collect();
    }
    for wanted in &pattern.edges {
        let extend = |partial: &Matching| -> Vec<Matching> {
            let fitting = host.edges().filter(|edge| {
                host.ends(*edge) == wanted.ends.map(|end| partial.nodes[end])
                    && !partial.edges.contains(edge)
                    && !taken.edges.contains(edge)
            });
            let with = |edge: EdgeId| [&partial.edges[..], &[edge]].concat();
            fitting
                .map(|edge| Matching { nodes: partial.nodes.clone(), edges: with(edge) })
                .collect()
        };
        all = all.iter().flat_map(extend).collect();
    }
    all
}

fn satisfy(
    pattern: &Diagram,
    condition: &Option<Expr>,
    host: &Graph,
    matching: &Matching,
    bindings: Bindings,
) -> Option<Bindings> {
    let bindings = bind(pattern, host, matching, bindings)?;
    let scope = Scope { host, nodes: &matching.nodes, bindings: &bindings, in_where: true };
    let holds = condition.as_ref().is_none_or(|condition| scope.truth(condition) == Ok(true));
    holds.then_some(bindings)
}

fn leaves_an_edge_dangling(rule: &Rule, host: &Graph, matching: &Matching) -> bool {
    let copies = rule.span.node_copies();
    let deleted = matching.nodes.iter().zip(copies).filter(|(_, copies)| copies.is_empty());
    deleted
        .flat_map(|(&node, _)| Side::BOTH.map(|side| host.incident(node, side)))
        .flatten()
        .any(|edge| !matching.edges.contains(&edge))
}
