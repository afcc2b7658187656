//! What the graph holds for each node and edge. Others may read these, and only the graph writes them.

use super::id::{EdgeId, NodeId};
use super::label::Label;

/// Its pairs are by [`super::Side`].
#[derive(Clone, Debug)]
pub struct NodeRecord {
    pub label: Label,
    /// The oldest edge, if the degree is not 0.
    pub first: [EdgeId; 2],
    pub degree: [u32; 2],
}

impl NodeRecord {
    /// How many ends of edges it has.
    #[inline(always)]
    pub fn incidences(&self) -> u64 {
        u64::from(self.degree[0]) + u64::from(self.degree[1])
    }
}

/// Its pairs are by [`super::Side`]: for its source, and for its target.
#[derive(Clone, Debug)]
pub struct EdgeRecord {
    pub label: Label,
    pub ends: [NodeId; 2],
    pub next: [EdgeId; 2],
    pub(super) previous: [EdgeId; 2],
}
