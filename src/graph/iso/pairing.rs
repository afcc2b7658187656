//! Whether two graphs are isomorphic, and by which pairing of their nodes.

use super::marks::Keys;
use super::search::{Effort, Root};
use crate::graph::{Graph, Label, NodeId};

/// Whether some renaming of the nodes turns one graph into the other, labels included.
pub fn isomorphic(a: &Graph, b: &Graph) -> bool {
    isomorphism(a, b, &Keys::None).is_some()
}

/// Each node of `a` with its counterpart in `b`, if the graphs are isomorphic.
pub fn isomorphism(a: &Graph, b: &Graph, keys: &Keys) -> Option<Vec<(NodeId, NodeId)>> {
    if a.node_count() != b.node_count() || a.edge_count() != b.edge_count() {
        return None;
    }
    let is_large = a.size() > LARGE;
    let folded = on_both(is_large && keys.bear_on(a), a, b, |graph| keys.fold(graph));
    let (a, b) = (&*folded.0, &*folded.1);
    let (mut left, mut right) = on_both(is_large, a, b, Root::new);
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

pub(super) fn edges_in_order<'a>(graph: &'a Graph, order: &[NodeId]) -> Vec<([u32; 2], &'a Label)> {
    let mut place = vec![0; graph.node_bound()];
    for (index, node) in order.iter().enumerate() {
        place[node.index()] = index as u32;
    }
    let placed = |edge| (graph.ends(edge).map(|end| place[end.index()]), graph.edge_label(edge));
    let mut edges: Vec<_> = graph.edges().map(placed).collect();
    edges.sort_unstable();
    edges
}
