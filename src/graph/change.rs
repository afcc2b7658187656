//! Elementary changes to a graph, as those who follow it hear of them.

use std::ops::{BitOr, BitOrAssign};

use super::id::{EdgeId, Item, NodeId};

/// An edge that is moved leaves and comes again.
#[derive(Clone, Copy, Debug)]
pub enum Change {
    /// A node came or went, or a node or an edge changed where it is.
    Item(Item, Aspects),
    EdgeCame(EdgeId, [NodeId; 2]),
    EdgeLeft(EdgeId, [NodeId; 2]),
}

impl Change {
    /// Visits each item that it bears on, which for an edge that came or left includes the ends.
    #[inline(always)]
    pub fn for_each_item(self, mut visit: impl FnMut(Item, Aspects)) {
        match self {
            Change::Item(item, aspects) => visit(item, aspects),
            Change::EdgeCame(edge, ends) | Change::EdgeLeft(edge, ends) => {
                ends.into_iter().for_each(|end| visit(end.into(), Aspects::DEGREE));
                visit(edge.into(), Aspects::ALL);
            }
        }
    }
}

/// A set of the things about one item that can be read, and can change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Aspects(u32);

impl Aspects {
    pub const NONE: Aspects = Aspects(0);
    pub const EXISTENCE: Aspects = Aspects(1);
    pub const LABEL: Aspects = Aspects(2);
    pub const NAME: Aspects = Aspects(4);
    pub const DEGREE: Aspects = Aspects(8);
    pub const ATTRIBUTES: Aspects = Aspects(!15);
    pub const ALL: Aspects = Aspects(!0);

    /// One attribute, by any numbering of keys. Keys that share a bit only cause needless work.
    pub fn attribute(key: usize) -> Aspects {
        Aspects(16 << (key % 28))
    }

    #[inline]
    pub fn meets(self, other: Aspects) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Aspects {
    type Output = Aspects;

    #[inline]
    fn bitor(self, other: Aspects) -> Aspects {
        Aspects(self.0 | other.0)
    }
}

impl BitOrAssign for Aspects {
    fn bitor_assign(&mut self, other: Aspects) {
        self.0 |= other.0;
    }
}
