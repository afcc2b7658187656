//! The order in which to place a pattern, and what is known of the host beforehand.

use std::cmp::Reverse;

use super::search::{Work, cost};
use crate::graph::{Graph, Label, NodeId};
use crate::rule::{Diagram, Expr};
use crate::theory::{Bindings, fits};

/// An item of a pattern, by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Node(usize),
    Edge(usize),
}

impl Item {
    pub fn label(self, pattern: &Diagram) -> Option<&Expr> {
        match self {
            Item::Node(node) => pattern.nodes[node].label.as_ref(),
            Item::Edge(edge) => pattern.edges[edge].label.as_ref(),
        }
    }
}

pub struct Plan<'a> {
    pub pattern: &'a Diagram,
    /// So many of the first nodes have their places already.
    pub fixed: usize,
    /// Each node is followed by the edges that it completes.
    pub order: Vec<Item>,
    /// For each node, the host nodes whose labels could fit it; `None` if any might.
    pub fitting: Vec<Option<Vec<NodeId>>>,
    /// The items whose label fits nothing in the host.
    pub hopeless: Vec<Item>,
    /// For each position in the order, and for its end, the least that the rest must cost.
    pub floors: Vec<u32>,
}

impl<'a> Plan<'a> {
    pub fn new(pattern: &'a Diagram, fixed: usize, host: &Graph, work: &mut Work) -> Self {
        let mut bindings = Bindings::new();
        let mut could_fit = |wanted: &Expr, label: &Label| {
            bindings.truncate(0);
            fits(wanted, label, &mut bindings)
        };
        let is_choosy = |label: &&Expr| !matches!(label, Expr::Variable(_));
        let mut hopeless = Vec::new();
        let mut fitting = vec![None; pattern.nodes.len()];
        for (index, node) in pattern.nodes.iter().enumerate().skip(fixed) {
            if let Some(wanted) = node.label.as_ref().filter(is_choosy)
                && work.spend(host.node_count())
            {
                let nodes = host.nodes().filter(|&node| could_fit(wanted, host.node_label(node)));
                if fitting[index].insert(nodes.collect::<Vec<_>>()).is_empty() {
                    hopeless.push(Item::Node(index));
                }
            }
        }
        for (index, edge) in pattern.edges.iter().enumerate() {
            if let Some(wanted) = edge.label.as_ref().filter(is_choosy)
                && host
                    .edges()
                    .all(|edge| work.spend(1) && !could_fit(wanted, host.edge_label(edge)))
            {
                hopeless.push(Item::Edge(index));
            }
        }
        let order = order(pattern, fixed, &fitting);
        let mut floors = vec![0; order.len() + 1];
        for (position, item) in order.iter().enumerate().rev() {
            floors[position] =
                floors[position + 1] + cost::LABEL * u32::from(hopeless.contains(item));
        }
        Plan { pattern, fixed, order, fitting, hopeless, floors }
    }
}

/// Next is always the node with most edges to those placed, and of those the one with fewest candidates.
fn order(pattern: &Diagram, fixed: usize, fitting: &[Option<Vec<NodeId>>]) -> Vec<Item> {
    let count = pattern.nodes.len();
    let (mut order, mut is_placed, mut links) = (Vec::new(), vec![false; count], vec![0; count]);
    for turn in 0..count {
        let candidates = |node: usize| match &fitting[node] {
            Some(nodes) if !nodes.is_empty() => nodes.len(),
            _ => usize::MAX,
        };
        let free = (0..count).filter(|&node| !is_placed[node]);
        let best = free.min_by_key(|&node| (node >= fixed, Reverse(links[node]), candidates(node)));
        let node = best.unwrap_or(turn);
        is_placed[node] = true;
        order.push(Item::Node(node));
        for (index, edge) in
            pattern.edges.iter().enumerate().filter(|(_, e)| e.ends.contains(&node))
        {
            edge.ends.iter().for_each(|&end| links[end] += 1);
            if edge.ends.iter().all(|&end| is_placed[end]) {
                order.push(Item::Edge(index));
            }
        }
    }
    order
}
