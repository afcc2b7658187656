//! Search plans: a tree of the ways to go on from each set of bound registers, grown as it is walked.

use std::sync::OnceLock;

use super::sieve::Sieve;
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
    /// Pairs of interchangeable registers, whose ids may as well be in order if one match will do:
    /// without the registers of seeds, and with them.
    pub twins: [Box<[[Reg; 2]]>; 2],
    pub has_twins: bool,
    /// The ways to go on, the likely best first; none when all is bound.
    pub accesses: Vec<Access>,
    /// Whether it ends the search, and turns no candidate down.
    pub accepts_all: bool,
    /// Whether the search is so deep here that it must see to its stack.
    pub needs_stack: bool,
    pub(super) bound: Bits,
    /// The registers whose items were given rather than found, and so cannot be swapped for others.
    pub(super) fixed: Bits,
    /// For searches from a seed: the stages that bind each register next, from the join's first on.
    pub(super) by_reg: OnceLock<(Reg, Box<[Planned]>)>,
}

impl Stage {
    #[inline]
    pub fn has_bound(&self, reg: Reg) -> bool {
        self.bound.contains(reg as u32)
    }
}

type Planned = OnceLock<Box<Stage>>;

#[derive(Default)]
pub struct Slot {
    pub reg: Reg,
    /// Whether the stage binds it, rather than comparing with it.
    pub is_new: bool,
    /// Whether any item that the stage can come to will do, so that it need not be looked at.
    pub is_free: bool,
    /// That of its domain, close at hand.
    pub sieve: Sieve,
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
    /// Whether it is neither undirected nor so deep in the search that the stack needs care.
    pub is_plain: bool,
    pub(super) next: Planned,
}

#[derive(Clone, Copy, Debug)]
#[repr(u8)]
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
