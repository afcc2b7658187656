//! Host items as messages spell them.

use std::fmt::Display;

use crate::diagnostic::clip;
use crate::graph::{EdgeId, Graph, NodeId};
use crate::syntax::spelling::Arrow;

/// The most bytes of one label or expression in a message.
const LONGEST: usize = 80;

pub fn clipped(text: impl Display) -> String {
    clip(text, LONGEST)
}

/// `x` or `x: red`.
pub fn node(graph: &Graph, node: NodeId) -> String {
    match graph.node_label(node) {
        label if label.is_none() => graph.name(node).to_string(),
        label => format!("{}: {}", graph.name(node), clipped(label)),
    }
}

/// `x -next-> y`.
pub fn edge(graph: &Graph, edge: EdgeId) -> String {
    let [source, target] = graph.ends(edge).map(|end| graph.name(end));
    format!("{source} {} {target}", clipped(Arrow(graph.edge_label(edge))))
}

/// `a`, `a and b`, `a, b and c`; a long list is cut.
pub fn joined(mut items: Vec<String>) -> String {
    const MOST: usize = 8;
    if items.len() > MOST {
        let more = items.split_off(MOST - 1).len();
        items.push(format!("{more} more"));
    }
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}
