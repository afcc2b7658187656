//! The order in which to place a pattern, and what is known of the host beforehand.

use std::cmp::Reverse;

use super::lacks::likeliest_node;
use super::placement::{Setting, Work, cost};
use crate::graph::{Label, NodeId};
use crate::rule::{Element, Expr, Pattern};
use crate::theory::{Bindings, fits};

/// A part of a pattern, by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demand {
    Item(Element),
    Path(usize),
}

pub struct Plan<'a> {
    pub setting: Setting<'a>,
    /// Each node is followed by the edges, and then the paths, that it completes.
    pub order: Vec<Demand>,
    /// For each node, the host nodes whose labels could fit it; `None` if any might.
    pub fitting: Vec<Option<Vec<NodeId>>>,
    /// For each node that none fits, the one that was most likely meant.
    pub meant: Vec<Option<NodeId>>,
    /// The items whose label fits nothing in the host.
    pub hopeless: Vec<Element>,
    /// For each position in the order, and for its end, the least that the rest must cost.
    pub floors: Vec<u32>,
}

impl<'a> Plan<'a> {
    pub fn new(setting: Setting<'a>, work: &Work) -> Self {
        let Setting { pattern, arguments, host } = setting;
        let mut bindings = Bindings::of(arguments);
        let mut could_fit = |wanted: &Expr, label: &Label| {
            bindings.truncate(arguments.len());
            fits(wanted, label, &mut bindings)
        };
        let is_choosy =
            |label: &&Expr| !matches!(label, Expr::Variable(it) if it.slot >= arguments.len());
        let mut hopeless = Vec::new();
        let mut fitting = vec![None; pattern.nodes.len()];
        let mut meant = vec![None; pattern.nodes.len()];
        for (index, node) in pattern.nodes.iter().enumerate() {
            if let Some(wanted) = node.label.as_ref().filter(is_choosy)
                && work.spend(host.node_count())
            {
                let nodes = host.nodes().filter(|&node| could_fit(wanted, host.node_label(node)));
                if fitting[index].insert(nodes.collect::<Vec<_>>()).is_empty() {
                    hopeless.push(Element::Node(index));
                    meant[index] = setting.constant(wanted).and_then(|it| likeliest_node(host, it));
                }
            }
        }
        for (index, edge) in pattern.edges.iter().enumerate() {
            if let Some(wanted) = edge.label.as_ref().filter(is_choosy)
                && host
                    .edges()
                    .all(|edge| work.spend(1) && !could_fit(wanted, host.edge_label(edge)))
            {
                hopeless.push(Element::Edge(index));
            }
        }
        let order = order(pattern, &fitting);
        let mut floors = vec![0; order.len() + 1];
        for (position, demand) in order.iter().enumerate().rev() {
            let is_hopeless = matches!(demand, Demand::Item(item) if hopeless.contains(item));
            floors[position] = floors[position + 1] + cost::LABEL * u32::from(is_hopeless);
        }
        Plan { setting, order, fitting, meant, hopeless, floors }
    }
}

/// Next is always the node with most edges to those placed, and of those the one with fewest candidates.
fn order(pattern: &Pattern, fitting: &[Option<Vec<NodeId>>]) -> Vec<Demand> {
    let count = pattern.nodes.len();
    let (mut order, mut is_placed, mut links) = (Vec::new(), vec![false; count], vec![0; count]);
    for turn in 0..count {
        let candidates = |node: usize| match &fitting[node] {
            Some(nodes) if !nodes.is_empty() => nodes.len(),
            _ => usize::MAX,
        };
        let free = (0..count).filter(|&node| !is_placed[node]);
        let node =
            free.min_by_key(|&node| (Reverse(links[node]), candidates(node))).unwrap_or(turn);
        is_placed[node] = true;
        order.push(Demand::Item(Element::Node(node)));
        let completes =
            |ends: [usize; 2]| ends.contains(&node) && ends.iter().all(|&end| is_placed[end]);
        for (index, edge) in pattern.edges.iter().enumerate() {
            if edge.ends.contains(&node) {
                edge.ends.iter().for_each(|&end| links[end] += 1);
            }
            order.extend(completes(edge.ends).then_some(Demand::Item(Element::Edge(index))));
        }
        let paths =
            (0..pattern.paths.len()).filter(|&path| completes(pattern.paths[path].edge.ends));
        order.extend(paths.map(Demand::Path));
    }
    order
}
