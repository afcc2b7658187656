//! Where one graph lies in another.

use super::{EdgeId, NodeId};

/// A morphism into a host graph that is injective on nodes and on edges: the host item for each
/// item of L (the match m) or of R (the comatch h).
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Matching {
    pub nodes: Vec<NodeId>,
    pub edges: Vec<EdgeId>,
}

impl Matching {
    /// Turns round a step's tables of origins, whose entries index this match: for each of its nodes,
    /// and for each of its edges, the items of the comatch that come from it.
    pub fn images(&self, nodes: &[Vec<usize>], edges: &[Vec<usize>]) -> [Vec<Vec<usize>>; 2] {
        [(nodes, self.nodes.len()), (edges, self.edges.len())].map(|(origins, count)| {
            let mut images = vec![Vec::new(); count];
            for (image, origins) in origins.iter().enumerate() {
                origins.iter().for_each(|&origin| images[origin].push(image));
            }
            images
        })
    }
}

/// A morphism between host graphs, as tables indexed by id.
#[derive(Clone, Debug, Default)]
pub struct Morphism {
    pub nodes: Vec<NodeId>,
    pub edges: Vec<EdgeId>,
}
