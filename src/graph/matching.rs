//! Where a small graph lies in a host.

use super::{EdgeId, NodeId};

/// A morphism into a host graph that is injective on nodes and on edges: the host item for each
/// item of L (the match m) or of R (the comatch h).
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Matching {
    pub nodes: Vec<NodeId>,
    pub edges: Vec<EdgeId>,
}
