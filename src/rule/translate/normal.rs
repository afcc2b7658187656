//! The normal form N, and what it does to labels.

use std::collections::HashSet;

use crate::graph::{Label, Side, Symbol};
use crate::limits::deeper;
use crate::rule::{
    BinaryOp, Element, Expr, Kept, KeptNode, Labelling, Pattern, Polarity, Rule, Span, Variable,
};

/// N(ρ): K loses its edges, its neutral nodes and its labels, and each ± node is split in two.
///
/// The matches stay the same, and so do the labels but for the [`lost_labels`]: R now writes what K
/// held, for which a `_` inside a term becomes a variable. A split node is a clone, which `dpo`
/// forbids, so the dangling condition becomes a `where`. A rule that mentions attributes copies in
/// those that K would have carried. The rule must have no [`obstacle`](super::obstacle).
pub fn normal(rule: &Rule) -> Rule {
    let mut rule = rule.clone();
    name_anonymous_parts(&mut rule);
    if mentions_attributes(&rule) {
        spread_members(&mut rule.span);
    }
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

/// Replaces each `_` in a label that K holds by a new variable, in L and in R. Its slot follows all
/// others, so the result is for printing and for `theory`; the engine needs it checked anew.
fn name_anonymous_parts(rule: &mut Rule) {
    let taken = variables(rule);
    let names = (1..).map(|number| Symbol::new(&format!("part{number}")));
    let mut unused = names
        .filter(|name| !taken.contains(name))
        .zip(taken.len()..)
        .map(|(name, slot)| Variable { slot, name });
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

fn name_parts(pattern: &mut Expr, unused: &mut impl Iterator<Item = Variable>) {
    if let Expr::Term(_, args) = pattern {
        deeper(|| args.iter_mut().for_each(|arg| name_parts(arg, unused)));
    } else if *pattern == Expr::Any {
        *pattern = Expr::Variable(unused.next().expect("the numbers do not run out"));
    }
}

/// The name of every variable of the rule.
fn variables(rule: &Rule) -> HashSet<Symbol> {
    let mut found: HashSet<Symbol> = rule.parameters.iter().cloned().collect();
    for expr in rule.expressions() {
        expr.walk(&mut |part| {
            if let Expr::Variable(variable) = part {
                found.insert(variable.name.clone());
            }
        });
    }
    found
}

fn mentions_attributes(rule: &Rule) -> bool {
    fn demands(pattern: &Pattern) -> bool {
        let mut edges = pattern.edges.iter().chain(pattern.paths.iter().map(|path| &path.edge));
        pattern.nodes.iter().any(|node| !node.attributes.is_empty())
            || edges.any(|edge| !edge.attributes.is_empty())
            || pattern.unless.iter().any(demands)
    }
    let asks = |expr: &Expr| matches!(expr, Expr::Query(query) if demands(&query.pattern));
    let rhs = &rule.span.rhs;
    demands(&rule.span.lhs)
        || rule.expressions().into_iter().any(|expr| expr.contains(&asks))
        || rhs.nodes.iter().any(|node| node.attributes.len() + node.spreads.len() > 0)
        || rhs.edges.iter().any(|edge| edge.attributes.len() + edge.spreads.len() > 0)
}

/// Makes R copy the attributes of its members, the first winning, wherever the new K would lose a
/// member or their order.
fn spread_members(span: &mut Span) {
    let before = |spreads: &mut Vec<Element>, mut originals: Vec<Element>| {
        originals.dedup();
        spreads.splice(..0, originals.into_iter().rev());
    };
    for (image, members) in span.node_members().into_iter().enumerate() {
        let members = || members.iter().map(|&member| &span.kept_nodes[member]);
        let originals: Vec<_> = members().map(|node| Element::Node(node.kept.original)).collect();
        let is_merge = originals.iter().any(|original| *original != originals[0]);
        if is_merge || members().all(|node| node.polarity == Polarity::NEUTRAL) {
            before(&mut span.rhs.nodes[image].spreads, originals);
        }
    }
    for (image, members) in span.edge_members().into_iter().enumerate() {
        let originals = members.iter().map(|&member| span.kept_edges[member].kept.original);
        before(&mut span.rhs.edges[image].spreads, originals.map(Element::Edge).collect());
    }
}
