//! Exact isomorphism of labelled multigraphs with loops.
//!
//! Everything rests on a *canonical order*: an order of a graph's nodes such that two graphs are
//! isomorphic exactly when they read the same in that order. Hashes only ever decide which node comes
//! first; graphs are compared item by item, so a collision costs time and never gives a wrong answer.

mod code;
mod difference;
mod partition;
mod piece;
mod quick;
mod search;
#[cfg(test)]
mod tests;

pub use code::{Canoniser, decode};
pub use difference::{Difference, difference};

use super::{Graph, Label, NodeId};
use search::Effort;

/// Whether some renaming of the nodes turns one graph into the other, labels included.
pub fn isomorphic(a: &Graph, b: &Graph) -> bool {
    isomorphism(a, b).is_some()
}

/// Each node of `a` with its counterpart in `b`, if the graphs are isomorphic.
pub fn isomorphism(a: &Graph, b: &Graph) -> Option<Vec<(NodeId, NodeId)>> {
    if a.node_count() != b.node_count() || a.edge_count() != b.edge_count() {
        return None;
    }
    let is_large = a.size() > LARGE;
    let (mut left, mut right) = on_both(is_large, a, b, search::Root::new);
    if left.invariant() != right.invariant() {
        return None;
    }
    // Where every tie is a symmetry, as it nearly always is, any way of breaking ties will do.
    [Effort::FirstPath, Effort::Exhaustive].into_iter().find_map(|effort| {
        let (left, right) = on_both(is_large, (a, &mut left), (b, &mut right), |(graph, root)| {
            let order = root.order(effort);
            let labels: Vec<&Label> = order.iter().map(|&node| graph.node_label(node)).collect();
            ((labels, edges_in_order(graph, &order)), order)
        });
        (left.0 == right.0).then(|| left.1.into_iter().zip(right.1).collect())
    })
}

/// Above this size, each of the two graphs is worth a thread.
const LARGE: u64 = 10_000;

fn on_both<T: Send, R: Send>(
    in_parallel: bool,
    a: T,
    b: T,
    work: impl Fn(T) -> R + Sync,
) -> (R, R) {
    if in_parallel { rayon::join(|| work(a), || work(b)) } else { (work(a), work(b)) }
}

fn edges_in_order<'a>(graph: &'a Graph, order: &[NodeId]) -> Vec<([u32; 2], &'a Label)> {
    let mut place = vec![0; graph.node_bound()];
    for (index, node) in order.iter().enumerate() {
        place[node.index()] = index as u32;
    }
    let placed = |edge| (graph.ends(edge).map(|end| place[end.index()]), graph.edge_label(edge));
    let mut edges: Vec<_> = graph.edges().map(placed).collect();
    edges.sort_unstable();
    edges
}

/// Scrambles a number, so that sums of scrambled numbers tell multisets apart.
#[inline]
fn mix(value: u64) -> u64 {
    let product = u128::from(value ^ 0x2d35_8dcc_aa6c_78a5) * 0x9e37_79b9_7f4a_7c15;
    let folded = (product >> 64) as u64 ^ product as u64;
    folded.wrapping_mul(0xd6e8_feb8_6659_fd93).rotate_left(29)
}
