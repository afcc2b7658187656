//! The rules that have no algorithmic or normal form.

use std::fmt;

use crate::rule::{Origin, Rule};

/// What keeps a rule from having a K without edges in which each node has one mark.
#[derive(Clone, Debug, PartialEq)]
pub struct Obstacle {
    reason: &'static str,
    pub origin: Origin,
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.reason)
    }
}

pub fn obstacle(rule: &Rule) -> Option<Obstacle> {
    let lhs = &rule.span.lhs;
    let mut kept = rule.span.kept_edges.iter().map(|edge| &lhs.edges[edge.kept.original]);
    let (reason, origin) = if let Some(each) = rule.each.first() {
        ("with `each`, K depends on the host", &each.origin)
    } else if let Some(&[node, _]) = lhs.overlaps.first() {
        ("a node under `~` cannot be split into a `+` and a `-` copy", &lhs.nodes[node].origin)
    } else {
        let edge = kept.find(|edge| edge.is_undirected)?;
        ("a kept `<->` cannot be made anew, since only the host knows its direction", &edge.origin)
    };
    Some(Obstacle { reason, origin: origin.clone() })
}
