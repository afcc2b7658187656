//! Making a graph from the parts of plain chains, in the order that they are written.

use crate::graph::{Bits, Graph, GraphBuilder, Label, Name, NodeId};

pub enum Part {
    /// The first node of a chain.
    Start(Name),
    /// An arrow with this label comes next.
    ArrowLabel(Label),
    /// An arrow to this node.
    Next(Name),
    /// The label of the last node.
    NodeLabel(Label),
}

/// Takes the parts that the plain reader finds.
pub trait Sink {
    /// `None` if the part contradicts an earlier one.
    fn take(&mut self, part: Part) -> Option<()>;
}

impl Sink for Vec<Part> {
    #[inline]
    fn take(&mut self, part: Part) -> Option<()> {
        self.push(part);
        Some(())
    }
}

#[derive(Default)]
pub struct Assembler {
    builder: GraphBuilder,
    last: NodeId,
    arrow_label: Label,
    /// The nodes that were given the label `()`, which is as binding as any other.
    bare: Bits,
}

impl Assembler {
    /// Whether the graph is within the size limit, and there is memory for it to grow a little.
    #[inline]
    pub fn has_room(&mut self, max_size: u64) -> bool {
        self.builder.graph.size() <= max_size && self.builder.graph.try_reserve(2, 2).is_ok()
    }

    pub fn finish(self) -> Graph {
        self.builder.finish()
    }
}

impl Sink for Assembler {
    #[inline(always)]
    fn take(&mut self, part: Part) -> Option<()> {
        match part {
            Part::Start(name) => self.last = self.builder.node(name),
            Part::ArrowLabel(label) => self.arrow_label = label,
            Part::Next(name) => {
                let target = self.builder.node(name);
                self.builder.graph.add_edge(
                    self.last,
                    target,
                    std::mem::take(&mut self.arrow_label),
                );
                self.last = target;
            }
            Part::NodeLabel(label) => {
                let earlier = self.builder.graph.node_label(self.last);
                if *earlier != label && (!earlier.is_none() || self.bare.contains(self.last.0)) {
                    return None;
                }
                self.bare.set(self.last.0, label.is_none());
                self.builder.graph.set_node_label(self.last, label);
            }
        }
        Some(())
    }
}
