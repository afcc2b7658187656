//! Asking for memory before a graph is copied.

use crate::engine::StopReason;
use crate::graph::Graph;
use crate::limits::has_room;

/// Whether so many copies of a graph would fit.
pub fn room_for_copies(graph: &Graph, copies: usize) -> Result<(), StopReason> {
    let per_item = if graph.has_attributes() { 80 } else { 48 };
    let bytes = (graph.node_bound() + graph.edge_bound()).saturating_mul(copies * per_item);
    if has_room(bytes) { Ok(()) } else { Err(StopReason::OutOfMemory) }
}
