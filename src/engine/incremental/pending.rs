//! The seeds that a tracker has yet to search from.

use std::collections::VecDeque;
use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::engine::expr::{Host, Reg};
use crate::engine::pattern::Matcher;
use crate::engine::search::{Bookmark, Seed, Seeds, rarest};
use crate::graph::{Graph, NodeId};

/// The seeds, in the order that they are tried. First come, first served keeps runs such as
/// shortest paths polynomial.
pub struct Pending {
    /// The seed that gave the last match, and may give more.
    current: Option<Seed>,
    /// Where the last match was. What failed on the way to it fails for as long as no seed comes.
    pub bookmark: Option<Bookmark>,
    /// The register that sweeps go through the host for.
    swept: Reg,
    /// The ids that the first sweep has still to visit.
    sweep: Range<u32>,
    pub seeds: Seeds,
    /// Pairs of nodes that lost an edge which a negation forbids between them, with their registers.
    pub pairs: IndexSet<([Reg; 2], [u32; 2]), FxBuildHasher>,
    /// Seeds that were costly to search from. They wait, since a cheap one often finds the same match.
    costly: VecDeque<Seed>,
    /// The ids to visit again, after a change that may bear on any match. Such a sweep goes round from
    /// where the last one got to, so that it does not begin with the places that have just failed.
    resweep: [Range<u32>; 2],
}

impl Pending {
    /// Seeds that cover every match.
    pub fn new(matcher: &Matcher, host: &Host) -> Pending {
        let swept = rarest(&matcher.lhs().regs, matcher, host);
        let bound = swept.map_or(0, |reg| host.graph.bound(matcher.domains[reg].sort()) as u32);
        let (sweep, resweep) = if matcher.has_keyed_start() {
            (0..0, [0..bound, 0..0])
        } else {
            (0..bound, [0..0, 0..0])
        };
        let (pairs, costly) = Default::default();
        Pending {
            current: None,
            bookmark: None,
            swept: swept.unwrap_or(0),
            sweep,
            seeds: Seeds::new(matcher),
            pairs,
            costly,
            resweep,
        }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.current.is_none()
            && self.seeds.queue.is_empty()
            && self.sweep.is_empty()
            && self.pairs.is_empty()
            && self.costly.is_empty()
            && !self.must_resweep()
    }

    /// Whether so many seeds wait that a new sweep would not be many more.
    pub fn is_plenty(&self, matcher: &Matcher, graph: &Graph) -> bool {
        let all = graph.bound(matcher.domains[self.swept].sort());
        8 * (self.seeds.queue.len() + self.sweep.len()) > all
    }

    #[inline]
    pub fn push(&mut self, seed: Seed) {
        self.bookmark = None;
        if seed.reg() != self.swept || !self.sweep.contains(&seed.id) {
            self.seeds.push(seed);
        }
    }

    pub fn push_pair(&mut self, regs: [Reg; 2], ends: [NodeId; 2], graph: &Graph) {
        // Pairs of ids outnumber the graph, so past its size one end stands in for the pair.
        if regs[0] == regs[1] || self.pairs.len() as u64 > graph.size() {
            return self.push(Seed::new(regs[0], ends[0].0));
        }
        self.bookmark = None;
        self.pairs.insert((regs, ends.map(|end| end.0)));
    }

    /// Makes the seeds cover every match again.
    pub fn push_everything(&mut self, matcher: &Matcher, graph: &Graph) {
        self.bookmark = None;
        if matcher.lhs().regs.is_empty() {
            return;
        }
        let going = [&self.sweep, &self.resweep[0]].into_iter().find(|ids| !Range::is_empty(ids));
        let (from, bound) = (
            going.unwrap_or(&self.resweep[1]).start,
            graph.bound(matcher.domains[self.swept].sort()),
        );
        (self.sweep, self.resweep) = (0..0, [from..bound as u32, 0..from]);
    }

    #[inline]
    pub fn must_resweep(&self) -> bool {
        !(self.resweep[0].is_empty() && self.resweep[1].is_empty())
    }

    /// For when a search from nothing has done the work of the sweep.
    pub fn cancel_resweep(&mut self) {
        self.resweep = [0..0, 0..0];
    }

    /// Takes the next seed off its queue; it stays a member until it is forgotten.
    #[inline(always)]
    pub fn next(&mut self, matcher: &Matcher, host: &Host) -> Option<Seed> {
        if self.current.is_some() {
            return self.current.take();
        }
        // The sweep has no other way to a costly seed's matches, so that goes first, while it is in the cache.
        let is_only_sweep = self.seeds.queue.is_empty() && self.pairs.is_empty();
        if is_only_sweep && let Some(seed) = self.costly.pop_front() {
            return Some(seed);
        }
        if !Range::is_empty(&self.sweep)
            && let Some(seed) =
                sweep_on(self.swept, &mut self.sweep, &mut self.seeds, matcher, host)
        {
            return Some(seed);
        }
        self.seeds.queue.pop_front()
    }

    pub fn next_of_resweep(&mut self, matcher: &Matcher, host: &Host) -> Option<Seed> {
        self.resweep
            .iter_mut()
            .find_map(|ids| sweep_on(self.swept, ids, &mut self.seeds, matcher, host))
    }

    /// Puts back a seed that may have more matches.
    #[inline]
    pub fn keep(&mut self, seed: Seed, is_costly: bool) {
        if is_costly { self.costly.push_back(seed) } else { self.current = Some(seed) }
    }
}

#[inline(never)]
fn sweep_on(
    reg: Reg,
    ids: &mut Range<u32>,
    seeds: &mut Seeds,
    matcher: &Matcher,
    host: &Host,
) -> Option<Seed> {
    let sort = matcher.domains[reg].sort();
    while let Some(id) = host.graph.next_id(sort, ids.start).filter(|&id| id < ids.end) {
        ids.start = id + 1;
        let seed = Seed::new(reg, id);
        if matcher.admits(reg, host, id) && seeds.claim(seed) {
            return Some(seed);
        }
    }
    ids.start = ids.end;
    None
}
