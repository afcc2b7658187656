//! The state of a search, and what it leaves for the next.

use super::cache::Cache;
use super::closure::Closures;
use super::index::Indexes;
use super::seeds::{Seed, Seeds};
use crate::engine::expr::{Host, Reg};
use crate::engine::pattern::{Join, Matcher};
use crate::graph::{Bits, Change, EdgeId, Matching, NodeId};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Mode {
    /// An index is built once searching has cost as much as building it will.
    #[default]
    Afresh,
    /// An index is built at once, so that the order of matches does not depend on which searches
    /// came before. A sweep can then be divided among any number of threads.
    Sweep,
    /// For a tracker, which has live seeds and wants to hear what blocked a match.
    Tracking,
}

/// What the searches of one matcher in one graph keep from one to the next.
#[derive(Default)]
pub struct Memory {
    pub mode: Mode,
    /// The item in each register.
    pub regs: Vec<u32>,
    /// How many candidates have been tried.
    pub tries: u64,
    /// When tracking: for each component, seeds such that every match of it alone holds one.
    pub live: Vec<Seeds>,
    /// When tracking: for each match that a negation forbade, the witness's items with a seed of the match.
    pub blocked: Vec<(Seed, Seed)>,
    /// By query.
    pub caches: Vec<Cache>,
    pub(super) indexes: Indexes,
    pub(super) closures: Closures,
    /// For each register, the hubs whose edges have been gone through for it.
    visited: Vec<Bits>,
    /// By join: whether a negation had a witness early on that may yet turn out to be in the match.
    pub(super) is_unsettled: Vec<bool>,
    /// How many candidates there have been where an ordered index might have had fewer.
    pub(super) unordered: u64,
}

impl Memory {
    pub fn new(matcher: &Matcher, mode: Mode) -> Memory {
        let mut memory = Memory { mode, ..Memory::default() };
        memory.reset(matcher);
        memory
    }

    /// Makes it as good as new, for any matcher and graph.
    pub fn reset(&mut self, matcher: &Matcher) {
        self.regs.resize(matcher.domains.len(), 0);
        self.is_unsettled.resize(matcher.joins.len(), false);
        self.caches.clear();
        self.caches.resize_with(matcher.queries.len(), Cache::default);
        self.indexes.0.clear();
        self.closures.all.clear();
        self.visited.clear();
        (self.tries, self.unordered) = (0, 0);
    }

    pub(super) fn is_first_visit(&mut self, reg: Reg, hub: NodeId) -> bool {
        self.visited.resize_with(self.regs.len(), Bits::default);
        self.visited[reg].insert(hub.0)
    }

    /// Whether it holds anything that a change to the graph could outdate.
    #[inline]
    pub fn is_perishable(&self) -> bool {
        !(self.indexes.0.is_empty() && self.closures.all.is_empty() && self.caches.is_empty())
    }

    /// Brings the indexes and closures up to date. The caches need more than the changes themselves.
    #[inline(always)]
    pub fn follow(&mut self, changes: &[Change], matcher: &Matcher, host: &Host) {
        if self.is_perishable() {
            self.indexes.follow(changes, matcher, host);
            self.closures.follow(changes, matcher, host);
            self.caches.iter_mut().for_each(|cache| cache.last = None);
        }
    }

    pub fn write_matching(&self, join: &Join, matching: &mut Matching) {
        matching.nodes.clear();
        matching.nodes.extend(join.nodes.iter().map(|&reg| NodeId(self.regs[reg])));
        matching.edges.clear();
        matching.edges.extend(join.edges.iter().map(|&reg| EdgeId(self.regs[reg])));
    }

    /// Puts a match of L in the registers.
    pub fn read_matching(&mut self, matching: &Matching) {
        let ids = matching
            .nodes
            .iter()
            .map(|node| node.0)
            .chain(matching.edges.iter().map(|edge| edge.0));
        self.regs.iter_mut().zip(ids).for_each(|(reg, id)| *reg = id);
    }
}
