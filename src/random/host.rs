//! Random hosts, over the few labels and keys that random rules use.

use std::sync::Arc;

use super::dice::Dice;
use super::features::Features;
use crate::graph::{
    AttributeValue, Graph, Label, Matching, Name, NodeId, SharedAttributes, Symbol,
};
use crate::rule::{Diagram, Expr};

pub(super) const KEYS: [&str; 2] = ["k", "w"];

pub fn label(dice: &mut Dice) -> Label {
    match dice.below(13) {
        0..3 => Label::None,
        3..6 => Label::symbol("a"),
        6 => Label::symbol("b"),
        7 | 8 => Label::Int(1),
        9 | 10 => Label::Int(dice.pick(&[0, 0, 2, -1])),
        11 => Label::decimal(dice.pick(&[1.0, 1.0, 0.1, 1e16])).unwrap(),
        _ => Label::term(Symbol::new("f"), vec![Label::Int(dice.pick(&[1, 1, 0]))]),
    }
}

fn label_if(features: Features, dice: &mut Dice) -> Label {
    if features.labels { label(dice) } else { Label::None }
}

fn values(features: Features, dice: &mut Dice) -> Vec<(&'static str, Label)> {
    let value = |key| {
        let mut dice = dice.maybe(features.attributes, 1)?;
        Some((
            key,
            if dice.one_in(2) { Label::Int(dice.pick(&[1, 0, 2])) } else { label(&mut dice) },
        ))
    };
    KEYS.into_iter().filter_map(value).collect()
}

/// `()` becomes a value that rules take for absent.
fn stored(value: &Label) -> AttributeValue {
    if value.is_none() { AttributeValue::Opaque(0) } else { AttributeValue::of(value) }
}

/// Attributes as a file gives them.
fn row(features: Features, dice: &mut Dice) -> SharedAttributes {
    let is_kept = dice.one_in(3);
    let values = values(features, dice).into_iter().filter(|(_, it)| is_kept || !it.is_none());
    let entries: Vec<_> = values.map(|(key, it)| (key.into(), stored(&it))).collect();
    (!entries.is_empty()).then(|| Arc::new(entries.into_iter().collect()))
}

fn add_node(host: &mut Graph, features: Features, dice: &mut Dice) -> NodeId {
    let node = host.add_node(Name::Number(host.node_bound() as u64), label_if(features, dice));
    host.set_attributes(node, row(features, dice));
    node
}

fn add_edge(host: &mut Graph, [from, to]: [NodeId; 2], features: Features, dice: &mut Dice) {
    let edge = host.add_edge(from, to, label_if(features, dice));
    host.set_attributes(edge, row(features, dice));
}

/// Adds so many nodes and edges, with loops, parallel edges and many edges at the first node.
fn add(host: &mut Graph, nodes: usize, edges: usize, features: Features, dice: &mut Dice) {
    for dice in &mut dice.branch().pieces(nodes) {
        add_node(host, features, dice);
    }
    let nodes: Vec<NodeId> = host.nodes().collect();
    for dice in dice.branch().pieces(edges).iter_mut().filter(|_| !nodes.is_empty()) {
        let ends = [(); 2].map(|()| if dice.one_in(5) { nodes[0] } else { dice.pick(&nodes) });
        add_edge(host, ends, features, dice);
    }
}

/// Adds up to so many nodes and edges.
pub fn grow(host: &mut Graph, nodes: usize, edges: usize, features: Features, dice: &mut Dice) {
    add(host, dice.up_to(nodes), dice.up_to(edges), features, dice);
}

pub fn host(dice: &mut Dice, nodes: usize, features: Features) -> Graph {
    let (mut host, dice) = (Graph::default(), &mut dice.branch());
    add(&mut host, nodes, nodes / 2 + dice.up_to(2 * nodes), features, dice);
    host
}

/// Gives one node so many more edges on one side.
pub fn hub(host: &mut Graph, degree: usize, features: Features, dice: &mut Dice) {
    let (nodes, dice) = (host.nodes().collect::<Vec<_>>(), &mut dice.branch());
    let (Some(hub), is_source) = (dice.pick_any(&nodes), dice.one_in(2)) else { return };
    for dice in &mut dice.pieces(degree) {
        let other = dice.pick(&nodes);
        add_edge(host, if is_source { [hub, other] } else { [other, hub] }, features, dice);
    }
}

/// L itself as a host, with labels and attributes that fit, and the matching that places it there.
/// Paths and conditions may not hold.
pub fn instance(lhs: &Diagram, mut for_wildcard: impl FnMut() -> Label) -> (Graph, Matching) {
    fn fitting(pattern: &Expr) -> Label {
        if let Expr::Term(head, args) = pattern {
            return Label::term(head.clone(), args.iter().map(fitting).collect());
        }
        if let Expr::Const(label) = pattern { label.clone() } else { Label::Int(1) }
    }
    let mut label =
        |pattern: &Option<Expr>| pattern.as_ref().map_or_else(&mut for_wildcard, fitting);
    let (mut host, mut matching) = (Graph::default(), Matching::default());
    for (number, node) in (0..).zip(&lhs.nodes) {
        let id = host.add_node(Name::Number(number), label(&node.label));
        for it in &node.attributes {
            host.set_attribute(id, it.key.as_str(), fitting(&it.value));
        }
        matching.nodes.push(id);
    }
    for edge in &lhs.edges {
        let [source, target] = edge.ends.map(|end| matching.nodes[end]);
        let id = host.add_edge(source, target, label(&edge.label));
        for it in &edge.attributes {
            host.set_attribute(id, it.key.as_str(), fitting(&it.value));
        }
        matching.edges.push(id);
    }
    (host, matching)
}

/// A host in which L lies, and where.
pub fn host_for(dice: &mut Dice, lhs: &Diagram, features: Features) -> (Graph, Matching) {
    let dice = &mut dice.branch();
    let (mut host, matching) = instance(lhs, || label_if(features, dice));
    for (node, &id) in lhs.nodes.iter().zip(&matching.nodes) {
        let free =
            |(key, _): &(&str, Label)| node.attributes.iter().all(|it| it.key.as_str() != *key);
        for (key, value) in values(features, dice).into_iter().filter(free) {
            host.set_attribute(id, key, value);
        }
    }
    grow(&mut host, 2, 4, features, dice);
    (host, matching)
}
