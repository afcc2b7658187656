//! Whether a rule that has matched once is sure to match again.

use rustc_hash::FxHashSet;

use super::embed::Embedding;
use crate::graph::Label;
use crate::rule::{
    Attribute, Diagram, Edge, Element, Expr, Kept, Labelling, Node, Pattern, Polarity, Rule, Span,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Endless {
    ChangesNothing,
    /// Its `rhs` holds a match of its `lhs`.
    MatchesAgain,
}

pub fn endless(rule: &Rule) -> Option<Endless> {
    let span = &rule.span;
    let is_same_size = span.lhs.nodes.len() == span.rhs.nodes.len()
        && span.lhs.edges.len() == span.rhs.edges.len();
    match () {
        // A rule with errors has no name.
        () if rule.name.is_empty() => None,
        () if only_adds(rule) && is_same_size => Some(Endless::ChangesNothing),
        () => matches_again(rule).then_some(Endless::MatchesAgain),
    }
}

/// Whether every item stays as it is, so that no plain match of any rule is lost.
pub fn only_adds(rule: &Rule) -> bool {
    let span = &rule.span;
    let Span { lhs, rhs, .. } = span;
    let is_one_to_one =
        [span.node_copies(), span.edge_copies()].iter().flatten().all(|copies| copies.len() == 1)
            && [span.node_members(), span.edge_members()]
                .iter()
                .flatten()
                .all(|members| members.len() <= 1);
    let (nodes, edges) = (span.node_labellings(), span.edge_labellings());
    let stays = |labelling: Labelling, old: &Option<Expr>, new: &Option<Expr>| {
        matches!(labelling, Labelling::Carried(_)) || old == new
    };
    rule.each.is_empty()
        && is_one_to_one
        && span.kept_nodes.iter().all(|node| {
            let (old, new) = (&lhs.nodes[node.kept.original], &rhs.nodes[node.kept.image]);
            node.polarity == Polarity::BOTH
                && stays(nodes[node.kept.image], &old.label, &new.label)
                && new.spreads.is_empty()
                && new.attributes.iter().all(|written| old.attributes.contains(written))
        })
        && span.kept_edges.iter().all(|edge| {
            let (old, new) = (&lhs.edges[edge.kept.original], &rhs.edges[edge.kept.image]);
            stays(edges[edge.kept.image], &old.label, &new.label)
                && new.spreads.is_empty()
                && new.attributes.iter().all(|written| old.attributes.contains(written))
        })
}

fn matches_again(rule: &Rule) -> bool {
    let span = &rule.span;
    let dangles = rule.dpo && span.node_copies().iter().any(Vec::is_empty);
    if dangles || rule.is_compound() || !span.lhs.unless.is_empty() {
        return false;
    }
    // A condition holds again if it looks only at variables, and those get the same values.
    let (mut bound, mut reads_graph) = (FxHashSet::from_iter(0..rule.parameters.len()), false);
    let keys = rule.ranking.iter().flat_map(|ranking| &ranking.keys);
    for clause in span.lhs.conditions.iter().chain(keys).chain(&rule.weight) {
        clause.expr.walk(&mut |expr| {
            reads_graph |=
                matches!(expr, Expr::Degree(..) | Expr::Name(_) | Expr::Same(_) | Expr::Query(_));
            if let Expr::Variable(variable) = expr {
                bound.insert(variable.slot);
            }
        });
    }
    let is_bound = &|slot| bound.contains(&slot);
    !reads_graph
        && Embedding { pattern: &span.lhs, known: &result(span), is_bound, may_coincide: false }
            .exists()
}

/// What is known of the image of R after a step.
fn result(span: &Span) -> Pattern {
    let Span { lhs, rhs, .. } = span;
    let only = |members: &[usize], kept: &dyn Fn(usize) -> Kept| {
        if let [only] = members { Some(kept(*only).original) } else { None }
    };
    let nodes = rhs.nodes.iter().zip(span.node_labellings()).zip(span.node_members()).map(
        |((node, labelling), members)| {
            let old = only(&members, &|member| span.kept_nodes[member].kept)
                .map(|old| &lhs.nodes[old].attributes[..]);
            let label = known_label(labelling, |original| &lhs.nodes[original].label);
            Node {
                label,
                attributes: known_attributes(old, &node.attributes, &node.spreads),
                ..Node::default()
            }
        },
    );
    let edges = rhs.edges.iter().zip(span.edge_labellings()).zip(span.edge_members()).map(
        |((edge, labelling), members)| {
            let old = only(&members, &|member| span.kept_edges[member].kept)
                .map(|old| &lhs.edges[old].attributes[..]);
            let label = known_label(labelling, |original| &lhs.edges[original].label);
            let attributes = known_attributes(old, &edge.attributes, &edge.spreads);
            Edge {
                label,
                attributes,
                ends: edge.ends,
                is_undirected: edge.is_undirected,
                ..Edge::default()
            }
        },
    );
    Diagram { nodes: nodes.collect(), edges: edges.collect() }.into()
}

fn known_label<'a>(
    labelling: Labelling,
    matched: impl Fn(usize) -> &'a Option<Expr>,
) -> Option<Expr> {
    match labelling {
        Labelling::Carried(original) => matched(original).clone(),
        Labelling::Computed(label) => Some(label.clone()),
        Labelling::Blank => Some(Expr::Const(Label::None)),
    }
}

fn known_attributes(
    old: Option<&[Attribute]>,
    written: &[Attribute],
    spreads: &[Element],
) -> Vec<Attribute> {
    let old = old.filter(|_| spreads.is_empty()).unwrap_or_default();
    let stays = old.iter().filter(|old| written.iter().all(|new| new.key != old.key));
    // Any other value may be `()`, which removes the key.
    let is_sure =
        |new: &&Attribute| matches!(new.value, Expr::Const(_) | Expr::Term(..) | Expr::Binary(..));
    stays.chain(written.iter().filter(is_sure)).cloned().collect()
}
