//! Host items as messages spell them.

use std::fmt::Display;

use crate::diagnostic::clip;
use crate::graph::{EdgeId, Graph, Item, NodeId, Sort};
use crate::syntax::spelling::{EdgeArrow, HostAttributes};

/// The most bytes of one label or expression in a message.
const LONGEST: usize = 80;

pub fn clipped(text: impl Display) -> String {
    clip(text, LONGEST)
}

/// `x`, `x: red` or `x: red {age: 3}`.
pub fn node(graph: &Graph, node: NodeId) -> String {
    let label = graph.node_label(node);
    let label = if label.is_none() { String::new() } else { format!(": {}", clipped(label)) };
    let attributes = clipped(HostAttributes(graph.attributes(node)));
    format!("{}{label} {attributes}", graph.name(node)).trim_end().to_owned()
}

/// `x -next-> y` or `x -road{km: 3}-> y`.
pub fn edge(graph: &Graph, edge: EdgeId) -> String {
    let [source, target] = graph.ends(edge).map(|end| graph.name(end));
    format!("{source} {} {target}", arrow(graph, edge))
}

pub fn arrow(graph: &Graph, edge: EdgeId) -> String {
    clipped(EdgeArrow(graph, edge))
}

/// `x` or `the edge x -> y`, for a sentence about its label or attributes.
pub fn subject(graph: &Graph, item: Item) -> String {
    match item.sort {
        Sort::Node => graph.name(NodeId(item.id)).to_string(),
        Sort::Edge => {
            let [source, target] = graph.ends(EdgeId(item.id)).map(|end| graph.name(end));
            format!("the edge {source} -> {target}")
        }
    }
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
