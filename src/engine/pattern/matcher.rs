//! All the patterns of one rule, as registers and joins.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::domain::Domain;
use super::stage::Stage;
use super::test::Test;
use crate::engine::expr::{Code, Faults, Host, Leaf, Reg};
use crate::engine::settings::Tuning;
use crate::graph::{Aspects, Bits, EdgeId, NodeId, Side};
use crate::rule::{Aggregate, BinaryOp};

/// An index into [`Matcher::joins`].
pub type JoinId = usize;

pub const LHS: JoinId = 0;

/// It holds nothing about any graph, so one serves any number of graphs and threads.
pub struct Matcher {
    /// By register.
    pub domains: Vec<Domain>,
    pub joins: Vec<Join>,
    pub components: Vec<Component>,
    pub lookups: Vec<Lookup>,
    pub paths: Vec<Path>,
    pub queries: Vec<Subquery>,
    /// The pairs of registers under `~`, the lesser first.
    pub(super) overlaps: FxHashSet<[Reg; 2]>,
    pub tuning: Tuning,
}

/// A set of registers to find items for: one pattern.
#[derive(Default)]
pub struct Join {
    pub id: JoinId,
    pub kind: Kind,
    /// The join that it is nested in.
    pub parent: JoinId,
    /// In order.
    pub regs: Vec<Reg>,
    /// The registers of L that a join of only a piece of it leaves out.
    pub left_out: Vec<Reg>,
    /// Whether it leaves out the joint tests too.
    pub is_loose: bool,
    /// The registers that are bound before its search starts.
    pub given: Bits,
    /// The registers of the pattern's nodes, the enclosing ones first, and of its edges.
    pub nodes: Vec<Reg>,
    pub edges: Vec<Reg>,
    /// The tests that are not of one register's domain.
    pub tests: Vec<JointTest>,
    pub negations: Vec<Negation>,
    pub paths: Vec<usize>,
    /// Sets of registers, each in order, whose items can be permuted in any match.
    pub twins: Vec<Vec<Reg>>,
    /// The keys of `least` or `most`.
    pub keys: Vec<Code>,
    pub is_most: bool,
    pub weight: Option<Code>,
    /// The registers that the keys read, and those that the weight reads.
    pub key_regs: Vec<Reg>,
    pub weight_regs: Vec<Reg>,
    pub(super) plan: OnceLock<Stage>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Kind {
    #[default]
    Lhs,
    Negation,
    Each,
    /// The pattern of this one of [`Matcher::queries`].
    Query(usize),
    /// A component alone.
    Component,
}

#[derive(Clone)]
pub struct JointTest {
    pub test: Test,
    pub regs: Vec<Reg>,
    /// Whether it also depends on an argument, a query or a path.
    pub is_remote: bool,
}

/// An `unless` that has items of its own.
pub struct Negation {
    pub join: JoinId,
    /// The registers around it that it touches or reads. With none, it is detached.
    pub anchors: Vec<Reg>,
    /// The registers whose items must stay as they are for a witness to stay one, but for `chords`.
    pub watched: Vec<Reg>,
    /// Its edges between two nodes from around it.
    pub chords: Vec<Reg>,
    /// Whether it is just one chord, for which any edge that fits will do.
    pub is_edge_test: bool,
}

/// A connected piece of a pattern that no edge ties to the patterns around it.
pub struct Component {
    pub regs: Vec<Reg>,
    /// Whether it is of L or of one of L's negations, and so decides where the rule matches.
    pub is_decisive: bool,
    /// The join of it alone, if it is decisive and is not all of L.
    pub alone: Option<JoinId>,
    pub is_in_lhs: bool,
}

/// All items of a domain, or those of them that pass a comparison with other things.
pub struct Lookup {
    pub reg: Reg,
    pub key: Option<Key>,
    /// The registers that the key's other side reads.
    pub needs: Vec<Reg>,
    /// What decides an item's place in the index.
    pub aspects: Aspects,
    pub is_remote: bool,
}

/// The comparison `own OP other`, of which `own` reads one register and nothing else.
pub struct Key {
    pub own: Code,
    pub op: BinaryOp,
    pub other: Code,
}

/// The demand for a walk. Its register is never bound; the domain has its ends and says which edges do.
pub struct Path {
    pub reg: Reg,
    pub may_be_empty: bool,
}

pub struct Subquery {
    pub aggregate: Aggregate,
    pub join: JoinId,
    pub term: Option<Code>,
    pub faults: Faults,
    /// All that it reads from around it.
    pub inputs: Vec<Leaf>,
    /// Its register by whose items its value is added up, and the node around it which that edge is on.
    pub first: Option<Reg>,
    pub anchor: Option<Reg>,
    /// The query that it is in, and so on outwards, or itself.
    pub outermost: usize,
    /// Whether a change of its value can make a match of the rule out of what was none.
    pub wakes: bool,
    /// Whether it is written more than once.
    pub is_repeated: bool,
    pub star: Option<Star>,
}

/// The registers of a query that looks one edge far from one node. Its value depends on which node that
/// is, and not on the rest of the match around.
#[derive(Clone, Copy)]
pub struct Star {
    pub anchor: Reg,
    pub edge: Reg,
    pub far: Reg,
    /// The side of the anchor that the edge is on.
    pub side: Side,
    pub takes_any_edge: bool,
    /// Whether it has no joint tests, and its term reads the far node alone.
    pub reads_only_far: bool,
}

impl Matcher {
    #[inline]
    pub fn lhs(&self) -> &Join {
        &self.joins[LHS]
    }

    /// Whether an item could be in a register, going by itself and, for an edge, by its ends.
    #[inline(always)]
    pub fn admits(&self, reg: Reg, host: &Host, id: u32) -> bool {
        let domain = &self.domains[reg];
        if !domain.is_edge() {
            return domain.admits_node(host, NodeId(id));
        }
        domain.fits_edge(host, EdgeId(id))
            && domain.could_join(
                host.graph.ends(EdgeId(id)),
                #[inline(always)]
                |end, node| self.domains[end].admits_node(host, node),
            )
    }

    /// Whether the rule's matches can be found by a value that does not come from L.
    pub fn has_keyed_start(&self) -> bool {
        let is_in_lhs = |reg: Reg| self.domains[reg].owner == LHS;
        self.lookups
            .iter()
            .any(|lookup| lookup.is_remote && lookup.needs.is_empty() && is_in_lhs(lookup.reg))
    }

    fn is_in_query(&self, reg: Reg) -> bool {
        matches!(self.joins[self.domains[reg].owner].kind, Kind::Query(_))
    }

    /// Whether two nodes must lie on different host nodes.
    pub(super) fn must_differ(&self, a: Reg, b: Reg) -> bool {
        a != b
            && !self.is_in_query(a)
            && !self.is_in_query(b)
            && !self.overlaps.contains(&[a.min(b), a.max(b)])
    }

    /// Whether one item could be in both registers, though it must not.
    pub(super) fn are_rivals(&self, a: Reg, b: Reg) -> bool {
        let (one, other) = (&self.domains[a], &self.domains[b]);
        one.shape.overlaps(&other.shape)
            && match (one.ends, other.ends) {
                (None, None) => self.must_differ(a, b),
                (Some([source, target]), Some([from, to])) => {
                    let along = |x, y| !self.must_differ(source, x) && !self.must_differ(target, y);
                    let may_turn = one.is_undirected || other.is_undirected;
                    (one.owner == other.owner || !(self.is_in_query(a) || self.is_in_query(b)))
                        && (along(from, to) || (may_turn && along(to, from)))
                }
                _ => false,
            }
    }
}
