//! The algorithmic form (AlgoPC), and the translations A and C.

use indexmap::IndexMap;

use crate::graph::Side;
use crate::rule::{Diagram, Kept, KeptNode, Pattern, Polarity, Span};

/// (L, R, C+, C−): how many copies of each outgoing and incoming edge go to which node of R.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Algorithmic {
    pub lhs: Pattern,
    pub rhs: Diagram,
    /// C+ and C−, indexed by [`Side`], for each node of L and node of R where not both are zero.
    pub counts: IndexMap<(usize, usize), [usize; 2]>,
}

impl Algorithmic {
    /// A(ρ): counts the + nodes and the − nodes of K by their original and their image.
    pub fn of(span: &Span) -> Algorithmic {
        // In the order of K, which decides what takes the host node's name.
        let marked = span.kept_nodes.iter().filter(|node| node.polarity != Polarity::NEUTRAL);
        let mut counts: IndexMap<_, _> =
            marked.map(|node| ((node.kept.original, node.kept.image), [0; 2])).collect();
        for (original, sides) in span.heirs().into_iter().enumerate() {
            for (side, heirs) in sides.into_iter().enumerate() {
                for (image, count) in heirs {
                    counts[&(original, image)][side] = count as usize;
                }
            }
        }
        Algorithmic { lhs: span.lhs.clone(), rhs: span.rhs.clone(), counts }
    }

    /// C(μ): a K without edges or labels, in which each node has one mark.
    pub fn span(&self) -> Span {
        let mut copies = vec![0; self.lhs.nodes.len()];
        let mut kept_nodes = Vec::new();
        for (&(original, image), counts) in &self.counts {
            for side in Side::BOTH {
                for _ in 0..counts[side as usize] {
                    copies[original] += 1;
                    kept_nodes.push(KeptNode {
                        name: format!("{}.{}", self.lhs.nodes[original].name, copies[original]),
                        polarity: Polarity::of(side),
                        kept: Kept { original, image, holds_label: false, rank: 0 },
                    });
                }
            }
        }
        Span { lhs: self.lhs.clone(), kept_nodes, kept_edges: Vec::new(), rhs: self.rhs.clone() }
    }
}
