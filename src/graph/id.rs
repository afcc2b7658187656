//! How the items of a host graph are referred to.

/// A node of a graph. Ids are dense, and those of deleted nodes are used again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);

/// An edge of a graph. Ids are dense, and those of deleted edges are used again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EdgeId(pub u32);

impl NodeId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl EdgeId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Nodes or edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sort {
    Node = 0,
    Edge = 1,
}

impl Sort {
    pub const BOTH: [Sort; 2] = [Sort::Node, Sort::Edge];

    #[inline]
    pub fn item(self, id: u32) -> Item {
        Item { sort: self, id }
    }
}

/// A node or an edge, for what treats the two alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    pub sort: Sort,
    pub id: u32,
}

impl From<NodeId> for Item {
    #[inline]
    fn from(node: NodeId) -> Item {
        Sort::Node.item(node.0)
    }
}

impl From<EdgeId> for Item {
    #[inline]
    fn from(edge: EdgeId) -> Item {
        Sort::Edge.item(edge.0)
    }
}

/// One side of a node: its outgoing edges (the paper's +) or its incoming ones (−).
/// An edge is on the `Out` side of its source and the `In` side of its target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Out = 0,
    In = 1,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Out, Side::In];

    #[inline]
    pub fn opposite(self) -> Side {
        match self {
            Side::Out => Side::In,
            Side::In => Side::Out,
        }
    }
}
