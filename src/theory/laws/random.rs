//! Small random rules and hosts.

use fastrand::Rng;

use crate::graph::{Graph, Label, Matching, Name, NodeId, Side, Symbol};
use crate::rule::{Diagram, Edge, Expr, Kept, KeptEdge, KeptNode, Node, Polarity, Rule, Span};

#[derive(Clone, Copy, PartialEq)]
pub enum Labels {
    Without,
    /// Labels that meet the side conditions.
    Sound,
    /// Labels that may break the side conditions, though nothing else.
    Careless,
}

/// A rule with up to three nodes in L, which may clone, merge, delete and add nodes and edges.
pub fn rule(rng: &mut Rng, labels: Labels) -> Rule {
    let mut span = Span::default();
    add_items(&mut span.lhs, "a", rng.usize(1..=3), rng.usize(0..=2), rng);
    for original in 0..span.lhs.nodes.len() {
        for copy in 0..[0, 1, 1, 1, 2, 2][rng.usize(..6)] {
            let name = format!("a{original}{}", ["", ".1"][copy]);
            let polarity = Polarity { plus: rng.u8(..3) > 0, minus: rng.u8(..3) > 0 };
            let image = rng.usize(..=2 * span.rhs.nodes.len()).min(span.rhs.nodes.len());
            if image == span.rhs.nodes.len() {
                span.rhs.nodes.push(Node { name: name.clone(), ..Node::default() });
            }
            let kept = Kept { original, image, holds_label: false, rank: 0 };
            span.kept_nodes.push(KeptNode { name, polarity, kept });
        }
    }
    let copies = span.node_copies();
    for (original, edge) in span.lhs.edges.iter().enumerate() {
        for _ in 0..rng.usize(..3) {
            let [Some(&source), Some(&target)] = edge.ends.map(|end| rng.choice(&copies[end]))
            else {
                continue;
            };
            span.kept_nodes[source].polarity.plus = true;
            span.kept_nodes[target].polarity.minus = true;
            let ends = [source, target].map(|end| span.kept_nodes[end].kept.image);
            let parallel = span.rhs.edges.iter().position(|edge| edge.ends == ends);
            let image = parallel.filter(|_| rng.bool()).unwrap_or_else(|| {
                span.rhs.edges.push(Edge { name: None, ends, ..Edge::default() });
                span.rhs.edges.len() - 1
            });
            let kept = Kept { original, image, holds_label: false, rank: 0 };
            span.kept_edges.push(KeptEdge { name: None, ends: [source, target], kept });
        }
    }
    add_items(&mut span.rhs, "b", rng.usize(0..=1), rng.usize(0..=1), rng);
    if labels != Labels::Without {
        add_labels(&mut span, labels, rng);
    }
    Rule { name: "r".to_owned(), span, ..Rule::default() }
}

pub fn add_items(diagram: &mut Diagram, stem: &str, nodes: usize, edges: usize, rng: &mut Rng) {
    diagram
        .nodes
        .extend((0..nodes).map(|n| Node { name: format!("{stem}{n}"), ..Node::default() }));
    let count = diagram.nodes.len();
    for _ in 0..if count == 0 { 0 } else { edges } {
        diagram.edges.push(Edge {
            name: None,
            ends: [rng.usize(..count), rng.usize(..count)],
            ..Edge::default()
        });
    }
}

fn add_labels(span: &mut Span, labels: Labels, rng: &mut Rng) {
    let nodes = span.lhs.nodes.iter_mut().map(|node| &mut node.label).collect();
    let kept = span.kept_nodes.iter_mut().map(|node| &mut node.kept).collect();
    label_items(nodes, kept, span.rhs.nodes.iter_mut().map(|node| &mut node.label), labels, rng);
    let edges = span.lhs.edges.iter_mut().map(|edge| &mut edge.label).collect();
    let kept = span.kept_edges.iter_mut().map(|edge| &mut edge.kept).collect();
    label_items(edges, kept, span.rhs.edges.iter_mut().map(|edge| &mut edge.label), labels, rng);
}

fn label_items<'a>(
    mut lhs: Vec<&mut Option<Expr>>,
    mut kept: Vec<&mut Kept>,
    rhs: impl Iterator<Item = &'a mut Option<Expr>>,
    labels: Labels,
    rng: &mut Rng,
) {
    let merges_wildcards = |lhs: &[&mut Option<Expr>], kept: &[&mut Kept], original: usize| {
        let images = kept.iter().filter(|x| x.original == original).map(|x| x.image);
        let mut fellows = images.flat_map(|image| kept.iter().filter(move |y| y.image == image));
        fellows.any(|y| y.original < original && lhs[y.original].is_none())
    };
    for original in 0..lhs.len() {
        let must = labels == Labels::Sound && merges_wildcards(&lhs, &kept, original);
        *lhs[original] = (must || rng.bool()).then(|| match rng.u8(..5) {
            0 => Expr::Variable(crate::rule::Variable { slot: 0, name: Symbol::new("x") }),
            1 => Expr::Term(Symbol::new("f"), vec![Expr::Any]),
            _ => Expr::Const(label(rng)),
        });
    }
    for (image, written) in rhs.enumerate() {
        let mut members: Vec<_> = kept.iter_mut().filter(|x| x.image == image).collect();
        if labels == Labels::Sound && members.iter().any(|x| lhs[x.original].is_none()) {
            continue;
        }
        match rng.choice(&mut members).filter(|x| lhs[x.original].is_some() && rng.bool()) {
            Some(holder) => (holder.holds_label, *written) = (true, lhs[holder.original].clone()),
            None => *written = rng.bool().then(|| Expr::Const(label(rng))),
        }
    }
}

pub fn label(rng: &mut Rng) -> Label {
    match rng.u8(..5) {
        0 | 1 => Label::None,
        2 => Label::symbol("red"),
        3 => Label::Int(-1),
        _ => Label::term(Symbol::new("f"), vec![Label::Int(rng.i64(0..2))]),
    }
}

/// L itself as a host, with labels that fit, and the matching that places it there.
pub fn instance(lhs: &Diagram, mut for_wildcard: impl FnMut() -> Label) -> (Graph, Matching) {
    let variable = for_wildcard();
    let mut label = |pattern: &Option<Expr>| match pattern {
        None => for_wildcard(),
        Some(Expr::Const(label)) => label.clone(),
        Some(Expr::Term(head, _)) => Label::term(head.clone(), vec![Label::Int(0)]),
        Some(_) => variable.clone(),
    };
    let (mut host, mut matching) = (Graph::default(), Matching::default());
    for (number, node) in (0..).zip(&lhs.nodes) {
        matching.nodes.push(host.add_node(Name::Number(number), label(&node.label)));
    }
    for edge in &lhs.edges {
        let [source, target] = Side::BOTH.map(|side| matching.nodes[edge.ends[side as usize]]);
        matching.edges.push(host.add_edge(source, target, label(&edge.label)));
    }
    (host, matching)
}

fn label_unless_without(labels: Labels, rng: &mut Rng) -> Label {
    if labels == Labels::Without { Label::None } else { label(rng) }
}

/// Adds up to this many nodes and edges.
pub fn grow(host: &mut Graph, nodes: usize, edges: usize, labels: Labels, rng: &mut Rng) {
    for _ in 0..rng.usize(..=nodes) {
        let name = host.fresh_name();
        host.add_node(name, label_unless_without(labels, rng));
    }
    let count = host.node_count() as u32;
    for _ in 0..rng.usize(..=edges) {
        let [source, target] = [(); 2].map(|()| NodeId(rng.u32(..count)));
        host.add_edge(source, target, label_unless_without(labels, rng));
    }
}

/// A host in which L lies, and where.
pub fn host(lhs: &Diagram, labels: Labels, rng: &mut Rng) -> (Graph, Matching) {
    let (mut host, matching) = instance(lhs, || label_unless_without(labels, rng));
    grow(&mut host, 2, 4, labels, rng);
    (host, matching)
}
