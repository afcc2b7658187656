//! Search plans: a tree of the ways to go on from each set of bound registers, grown as it is walked.

use std::sync::OnceLock;

use super::test::Test;
use crate::engine::expr::Reg;
use crate::graph::{Bits, Side};

/// Binding one register, or for an edge up to three, and the point that this reaches.
#[derive(Default)]
pub struct Stage {
    pub slot: Slot,
    /// For an edge, its source and its target.
    pub ends: Option<[Slot; 2]>,
    /// Whether it has any `tests` or `negations`.
    pub has_checks: bool,
    /// The join's tests that can be decided now and could not before.
    pub tests: Vec<Test>,
    /// Likewise its negations, each with the unbound registers that a witness might yet be needed for.
    pub negations: Vec<(usize, Vec<Reg>)>,
    /// Pairs of interchangeable registers. If one match will do, their ids may as well be in order.
    pub twins: Vec<[Reg; 2]>,
    /// The ways to go on, the likely best first; none when all is bound.
    pub accesses: Vec<Access>,
    /// Whether it ends the search, and turns no candidate down.
    pub accepts_all: bool,
    /// Whether the search is so deep here that it must see to its stack.
    pub needs_stack: bool,
    pub(super) bound: Bits,
    /// The registers whose items were given rather than found, and so cannot be swapped for others.
    pub(super) fixed: Bits,
    /// The stages that bind a given register next, for searches that start from a seed.
    pub(super) by_reg: OnceLock<Box<[OnceLock<Box<Stage>>]>>,
}

#[derive(Default)]
pub struct Slot {
    pub reg: Reg,
    /// Whether the stage binds it, rather than comparing with it.
    pub is_new: bool,
    /// Whether any item that the stage can come to will do, so that it need not be looked at.
    pub is_free: bool,
    /// The registers bound before it that could hold the same item, and must not.
    pub rivals: Box<[u32]>,
}

/// A way to get candidates for a register.
pub struct Access {
    pub reg: Reg,
    pub via: Via,
    /// For an edge, the registers of its source and its target.
    pub ends: [Reg; 2],
    pub is_undirected: bool,
    pub(super) next: OnceLock<Box<Stage>>,
}

#[derive(Clone, Copy, Debug)]
pub enum Via {
    /// The edges between the two bound ends.
    Between,
    /// The edges on this side of the one bound end.
    Around(Side),
    /// One of the matcher's lookups.
    Lookup(usize),
    /// The nodes that one of the matcher's paths leads to from its end on this side.
    Walk(usize, Side),
    /// Anywhere in the host: the register starts a component.
    Scan,
}
