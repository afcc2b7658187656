//! Where one graph lies in another.

use super::{EdgeId, NodeId};

/// A morphism into a host graph that is injective on nodes and on edges: the host item for each
/// item of L (the match m) or of R (the comatch h).
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Matching {
    pub nodes: Vec<NodeId>,
    pub edges: Vec<EdgeId>,
}

/// A morphism between host graphs, as tables indexed by id.
#[derive(Clone, Debug, Default)]
pub struct Morphism {
    pub nodes: Vec<NodeId>,
    pub edges: Vec<EdgeId>,
}
