//! A pattern laid on a host, flaws and all.

use std::cell::Cell;

use crate::engine::Monitor;
use crate::graph::{EdgeId, Graph, Label, NodeId};
use crate::rule::{Attribute, Diagram, Element, Expr, Origin, Pattern};
use crate::theory::Bindings;

/// What each flaw costs. The order is that of how likely each is to be the whole story: a placement
/// that only breaks injectivity is more telling than one with an edge missing.
pub mod cost {
    /// Besides the node's label and edges, which count as differing and as missing.
    pub const NO_NODE: u32 = 1;
    pub const SHARED: u32 = 3;
    pub const VALUE: u32 = 4;
    pub const NO_KEY: u32 = 5;
    pub const NO_WALK: u32 = 5;
    pub const REVERSED: u32 = 5;
    pub const LABEL: u32 = 6;
    pub const NO_EDGE: u32 = 7;
}

/// What a pattern is looked for in.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub pattern: &'a Pattern,
    pub arguments: &'a [Label],
    pub host: &'a Graph,
}

impl<'a> Setting<'a> {
    /// The one label that fits, if an expression is a constant or a parameter.
    pub fn constant(&self, expr: &'a Expr) -> Option<&'a Label> {
        if let Expr::Variable(variable) = expr {
            return self.arguments.get(variable.slot);
        }
        if let Expr::Const(label) = expr { Some(label) } else { None }
    }
}

/// What a pattern writes on one of its items.
pub struct Written<'a> {
    pub label: Option<&'a Expr>,
    pub attributes: &'a [Attribute],
    pub origin: &'a Origin,
}

pub fn written(pattern: &Diagram, element: Element) -> Written<'_> {
    let (label, attributes, origin) = match element {
        Element::Node(node) => {
            let node = &pattern.nodes[node];
            (&node.label, &node.attributes, &node.origin)
        }
        Element::Edge(edge) => {
            let edge = &pattern.edges[edge];
            (&edge.label, &edge.attributes, &edge.origin)
        }
    };
    Written { label: label.as_ref(), attributes, origin }
}

/// Why a pattern does not lie where it was put.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// Nothing in the host stands for it.
    Missing(Element),
    /// An earlier item lies there.
    Shared(Element),
    Label(Element),
    /// This one of its attributes does not fit.
    Attribute(Element, usize),
    /// The host has this edge the other way round.
    Reversed(usize),
    /// No walk meets this path.
    NoWalk(usize),
}

#[derive(Clone, Debug, Default)]
pub struct Placement {
    pub nodes: Vec<Option<NodeId>>,
    pub edges: Vec<Option<EdgeId>>,
    pub bindings: Bindings,
    pub flaws: Vec<Flaw>,
    pub cost: u32,
}

impl Placement {
    /// The nodes of a placement that lacks none.
    pub fn all_nodes(&self) -> Vec<NodeId> {
        self.nodes.iter().flatten().copied().collect()
    }

    pub fn all_edges(&self) -> Vec<EdgeId> {
        self.edges.iter().flatten().copied().collect()
    }
}

/// A bound on the host items looked at. It counts and does not time, so that answers are reproducible.
pub struct Work<'a> {
    left: Cell<usize>,
    ran_out: Cell<bool>,
    monitor: &'a Monitor,
}

impl<'a> Work<'a> {
    pub fn new(allowance: usize, monitor: &'a Monitor) -> Self {
        Work { left: Cell::new(allowance), ran_out: Cell::new(false), monitor }
    }

    pub fn spend(&self, amount: usize) -> bool {
        let left = self.left.get();
        self.ran_out.set(self.ran_out() || amount > left || self.monitor.should_stop());
        self.left.set(left.saturating_sub(amount));
        !self.ran_out()
    }

    pub fn ran_out(&self) -> bool {
        self.ran_out.get()
    }

    /// For the searches of `theory`.
    pub fn stop(&self) -> impl Fn() -> bool {
        || !self.spend(1)
    }
}
