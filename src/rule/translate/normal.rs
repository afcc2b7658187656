//! The normal form N, and what it does to labels.

use std::cell::RefCell;
use std::collections::HashSet;

use crate::graph::{Label, Side, Symbol};
use crate::limits::deeper;
use crate::rule::{BinaryOp, Expr, Kept, KeptNode, Labelling, Polarity, Rule, Span};

/// N(ρ): K loses its edges, its neutral nodes and its labels, and each ± node is split in two.
///
/// The matches stay the same, and so do the labels but for the [`lost_labels`]: R now writes what K
/// held, for which a `_` inside a term becomes a variable. A split node is a clone, which `dpo`
/// forbids, so the dangling condition becomes a `where`.
pub fn normal(rule: &Rule) -> Rule {
    let mut rule = rule.clone();
    name_anonymous_parts(&mut rule);
    if std::mem::take(&mut rule.dpo) {
        let demands: Vec<_> = dangling_condition(&rule.span).map(Into::into).collect();
        rule.span.lhs.conditions.extend(demands);
    }
    let span = &mut rule.span;
    let mut copies = vec![0; span.lhs.nodes.len()];
    span.kept_edges.clear();
    for node in std::mem::take(&mut span.kept_nodes) {
        for side in Side::BOTH.into_iter().filter(|&side| node.polarity.inherits(side)) {
            let original = node.kept.original;
            copies[original] += 1;
            span.kept_nodes.push(KeptNode {
                name: format!("{}.{}", span.lhs.nodes[original].name, copies[original]),
                polarity: Polarity::of(side),
                kept: Kept { holds_label: false, ..node.kept },
            });
        }
    }
    rule
}

/// An item of K that carries a host label into H, which neither A(ρ) nor N(ρ) does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LostLabel {
    /// This node of K is a neutral copy of a wildcard.
    Node(usize),
    /// This edge of K is a copy of a wildcard.
    Edge(usize),
}

/// Empty exactly when ρ, A(ρ) and N(ρ) give the same labels on every host.
pub fn lost_labels(span: &Span) -> Vec<LostLabel> {
    let carries = |node: &KeptNode| span.lhs.nodes[node.kept.original].label.is_none();
    let marked = span.kept_nodes.iter().filter(|node| node.polarity != Polarity::NEUTRAL);
    let still_carried: HashSet<usize> =
        marked.filter(|node| carries(node)).map(|node| node.kept.image).collect();
    let nodes = (span.kept_nodes.iter().enumerate())
        .filter(|(_, node)| carries(node) && !still_carried.contains(&node.kept.image))
        .map(|(index, _)| LostLabel::Node(index));
    let edges = (span.kept_edges.iter().enumerate())
        .filter(|(_, edge)| span.lhs.edges[edge.kept.original].label.is_none())
        .map(|(index, _)| LostLabel::Edge(index));
    nodes.chain(edges).collect()
}

fn binary(op: BinaryOp, left: Expr, right: Expr) -> Expr {
    Expr::Binary(op, Box::new([left, right]))
}

/// Each deleted node has just the edges that L gives it.
fn dangling_condition(span: &Span) -> impl Iterator<Item = Expr> {
    let deleted =
        span.node_copies().into_iter().enumerate().filter(|(_, copies)| copies.is_empty());
    deleted.flat_map(|(node, _)| {
        Side::BOTH.map(|side| {
            let degree =
                span.lhs.edges.iter().filter(|edge| edge.ends[side as usize] == node).count();
            binary(
                BinaryOp::Equal,
                Expr::Degree(node, side),
                Expr::Const(Label::Int(degree as i64)),
            )
        })
    })
}

/// Replaces each `_` in a label that K holds by a new variable, in L and in R.
fn name_anonymous_parts(rule: &mut Rule) {
    let taken = variables(rule);
    let names = (1..).map(|number| Symbol::new(&format!("part{number}")));
    let mut unused = names
        .filter(|name| !taken.contains(name))
        .zip(taken.len()..)
        .map(|(name, slot)| crate::rule::Variable { slot, name });
    let span = &mut rule.span;
    let sources = |labellings: Vec<Labelling>| -> Vec<(usize, usize)> {
        let carried = |(image, labelling)| match labelling {
            Labelling::Carried(original) => Some((original, image)),
            _ => None,
        };
        labellings.into_iter().enumerate().filter_map(carried).collect()
    };
    let mut carry = |pattern: &mut Option<Expr>, written: &mut Option<Expr>| {
        if let Some(pattern) = pattern {
            name_parts(pattern, &mut unused);
            *written = Some(pattern.clone());
        }
    };
    for (original, image) in sources(span.node_labellings()) {
        carry(&mut span.lhs.nodes[original].label, &mut span.rhs.nodes[image].label);
    }
    for (original, image) in sources(span.edge_labellings()) {
        carry(&mut span.lhs.edges[original].label, &mut span.rhs.edges[image].label);
    }
}

fn name_parts(pattern: &mut Expr, unused: &mut impl Iterator<Item = crate::rule::Variable>) {
    match pattern {
        Expr::Any => *pattern = Expr::Variable(unused.next().expect("the numbers do not run out")),
        Expr::Term(_, args) => deeper(|| args.iter_mut().for_each(|arg| name_parts(arg, unused))),
        _ => {}
    }
}

/// Every variable that a pattern of the rule binds.
fn variables(rule: &Rule) -> HashSet<Symbol> {
    let found = RefCell::new(HashSet::new());
    let note = |expr: &Expr| {
        if let Expr::Variable(name) = expr {
            found.borrow_mut().insert(name.name.clone());
        }
        false
    };
    for pattern in rule.span.lhs.unless.iter().chain([&rule.span.lhs]) {
        let nodes = pattern.nodes.iter().map(|node| &node.label);
        for label in nodes.chain(pattern.edges.iter().map(|edge| &edge.label)).flatten() {
            label.contains(&note);
        }
    }
    found.into_inner()
}
