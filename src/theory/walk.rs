//! Following edges and paths from a node.

use indexmap::IndexSet;

use super::error::{StepError, Stop, heed};
use super::pattern::{Bindings, edge_fits};
use crate::graph::{EdgeId, Graph, NodeId, Side};
use crate::rule::{Edge, Path};

/// The host edges that an arrow can lie on if its end on this side lies on the node, each with where
/// its other end then lies. A loop is there once.
pub(super) fn neighbours<'a>(
    arrow: &Edge,
    host: &'a Graph,
    node: NodeId,
    side: Side,
) -> impl Iterator<Item = (EdgeId, NodeId)> + 'a {
    let on = move |side: Side| {
        host.incident(node, side).map(move |edge| (edge, host.ends(edge)[side.opposite() as usize]))
    };
    let backwards = arrow.is_undirected.then(|| on(side.opposite())).into_iter().flatten();
    on(side).chain(backwards.filter(move |&(_, other)| other != node))
}

/// The far ends of the walks that meet a path whose end on this side lies on `from`.
pub fn reachable(
    path: &Path,
    host: &Graph,
    from: NodeId,
    side: Side,
    stop: Stop,
) -> Result<IndexSet<NodeId>, StepError> {
    let mut reached: IndexSet<NodeId> = path.may_be_empty.then_some(from).into_iter().collect();
    let mut open = vec![from];
    while let Some(node) = open.pop() {
        heed(stop)?;
        for (edge, next) in neighbours(&path.edge, host, node, side) {
            if edge_fits(&path.edge, host, edge, &mut Bindings::new()) && reached.insert(next) {
                open.push(next);
            }
        }
    }
    Ok(reached)
}
