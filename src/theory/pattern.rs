//! What the labels of a pattern demand and bind.

use std::collections::HashMap;

use crate::graph::{Graph, Label, Matching, Symbol};
use crate::limits::deeper;
use crate::rule::{Diagram, Expr};

pub type Bindings = HashMap<Symbol, Label>;

/// The bindings with those that the pattern adds, if each of its labels fits where it lies.
pub(super) fn bind(
    pattern: &Diagram,
    host: &Graph,
    matching: &Matching,
    mut bindings: Bindings,
) -> Option<Bindings> {
    let nodes = pattern.nodes.iter().zip(&matching.nodes);
    let edges = pattern.edges.iter().zip(&matching.edges);
    let all_fit = (nodes.map(|(node, &id)| (&node.label, host.node_label(id))))
        .chain(edges.map(|(edge, &id)| (&edge.label, host.edge_label(id))))
        .all(|(wanted, label)| wanted.as_ref().is_none_or(|p| fits(p, label, &mut bindings)));
    all_fit.then_some(bindings)
}

pub fn fits(pattern: &Expr, label: &Label, bindings: &mut Bindings) -> bool {
    match (pattern, label) {
        (Expr::Any, _) => true,
        (Expr::Const(wanted), _) => wanted == label,
        (Expr::Variable(name), _) => {
            bindings.entry(name.name.clone()).or_insert_with(|| label.clone()) == label
        }
        (Expr::Term(head, args), Label::Term(term)) => {
            head == term.head()
                && args.len() == term.args().len()
                && deeper(|| args.iter().zip(term.args()).all(|(p, arg)| fits(p, arg, bindings)))
        }
        _ => false,
    }
}
