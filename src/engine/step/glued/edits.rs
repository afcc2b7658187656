//! What one part of a step does, in terms of host items.

use std::sync::Arc;

use crate::engine::step::recipe::CopyKind;
use crate::graph::{Aspects, Attributes, EdgeId, Item, Label, NodeId, Side, Sort};

/// An item of the glued R.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// The one that a host item becomes, if it has just one copy and that is `+-`.
    Host(u32),
    /// One that is new or has only clones for members, numbered within its sort.
    Made(u32),
}

/// The order of the members of a merge: the depth of the `each`, then the place in its `=` chain.
pub type Precedence = (u32, u32);

pub enum Edit {
    /// What follows is of another part, of which the recorder has noted so many words.
    Part(u32),
    Match(Item),
    Delete(Item),
    /// Clones the item, or keeps it with fewer marks than `+-`.
    Split(Item),
    /// A target gets so many copies of the edges on one side of a node that is split.
    Inherit {
        node: NodeId,
        side: Side,
        heir: Target,
        count: u64,
    },
    MakeNode(Label),
    MakeEdge([Target; 2], Label),
    /// A copy of a host item is a member of a target.
    Join {
        original: Item,
        target: Target,
        precedence: Precedence,
        kind: CopyKind,
    },
    /// A kept edge has these ends, where its own are split.
    Place(EdgeId, [Option<Target>; 2]),
    Label(Item, Label),
    Write {
        sort: Sort,
        target: Target,
        column: u32,
        aspects: Aspects,
        value: Label,
    },
    Spread(Sort, Target, Arc<Attributes>),
}
