//! Asking for memory ahead of work that cannot take a refusal.

use crate::engine::StopReason;
use crate::graph::Graph;

/// Whether so many copies of a graph would fit.
pub fn room_for_copies(graph: &Graph, copies: usize) -> Result<(), StopReason> {
    let per_item = if graph.has_attributes() { 80 } else { 48 };
    let bytes = (graph.node_bound() + graph.edge_bound()).saturating_mul(copies * per_item);
    let fits = || std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).is_ok();
    if bytes < 1 << 20 || fits() { Ok(()) } else { Err(StopReason::OutOfMemory) }
}
