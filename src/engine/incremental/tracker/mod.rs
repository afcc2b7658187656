//! Remembering, between steps, where a rule can still match.

mod attention;
mod hearing;

use std::ops::ControlFlow::{Break, Continue};

use self::attention::Attention;
use self::hearing::Listeners;
use super::pending::Pending;
use super::singletons::Singletons;
use super::witnesses::Witnesses;
use crate::engine::expr::Host;
use crate::engine::pattern::{Component, Matcher};
use crate::engine::search::{Flow, Goal, Halt, Memory, Mode, Search, Seed, Seeds, rarest};
use crate::graph::Bits;

/// The incremental matcher of one rule in one graph.
///
/// It keeps this true: every match holds one of the pending seeds, or is a twin of one that does. At
/// first those are all candidates for the rarest register. A seed is dropped when a search from it fails,
/// and whatever could undo that failure brings a seed back: a new edge, a node that comes to fit a
/// register or whose values are compared with others, a witness that is disturbed, a query that is
/// touched. So the work between two steps depends on what changed, and a rule that cannot match is not
/// searched at all.
///
/// Only a failure rests on that. So while seeds are plenty and most steps change more than they search, it
/// stops listening, and starts afresh when the seeds run out.
pub struct Tracker {
    pending: Pending,
    singletons: Singletons,
    /// For each node register, the nodes that fitted it when last heard of.
    fitting: Vec<Bits>,
    witnesses: Witnesses,
    listeners: Listeners,
    /// What searches by key have cost since all seeds were last brought back.
    spent_on_keys: Option<u64>,
    attention: Attention,
}

impl Tracker {
    /// From now on, the memory is the tracker's.
    #[inline(never)]
    pub fn new(matcher: &Matcher, host: &Host, memory: &mut Memory) -> Tracker {
        let live = |component: &Component| {
            let Some(reg) = component.alone.and_then(|_| rarest(&component.regs, matcher, host))
            else {
                return Seeds::default();
            };
            let mut seeds = Seeds::new(matcher);
            let ids = host.graph.ids(matcher.domains[reg].sort(), 0);
            ids.filter(|&id| matcher.admits(reg, host, id))
                .for_each(|id| seeds.push(Seed::new(reg, id)));
            seeds
        };
        (memory.mode, memory.live) =
            (Mode::Tracking, matcher.components.iter().map(live).collect());
        memory.blocked.clear();
        let (singletons, mut fitting) =
            (Singletons::new(matcher, host), vec![Bits::default(); matcher.domains.len()]);
        singletons.all().for_each(|(reg, node)| _ = fitting[reg].insert(node.0));
        Tracker {
            pending: Pending::new(matcher, host),
            singletons,
            fitting,
            witnesses: Witnesses::new(
                matcher.domains.len(),
                host.graph.size() as usize + matcher.tuning.batch,
            ),
            listeners: Listeners::new(matcher),
            spent_on_keys: matcher.has_keyed_start().then_some(0),
            attention: Attention::new(matcher, host, memory),
        }
    }

    /// Whether the rule has no match for a reason that needs no search. It then drops no seed, and whoever
    /// holds its matches must drop none.
    #[inline(always)]
    pub fn is_barred(&self, search: &mut Search) -> bool {
        let mut components = search.matcher.components.iter().zip(&search.memory.live);
        self.singletons.has_empty_domain()
            || components.any(|(component, seeds)| {
                component.is_in_lhs && component.alone.is_some() && seeds.queue.is_empty()
            })
            || search.begin(search.matcher.lhs()).is_none()
    }

    /// Searches L from the pending seeds, and drops each that it gets to the end of.
    #[inline(never)]
    pub fn search<'a>(&mut self, search: &mut Search<'a>, goal: &mut Goal<'a, '_>) -> Flow {
        loop {
            self.search_pending(search, goal)?;
            if !self.attention.has_lapsed() {
                return Continue(());
            }
            *self = Tracker::new(search.matcher, &search.host, search.memory);
        }
    }

    #[inline(always)]
    fn search_pending<'a>(&mut self, search: &mut Search<'a>, goal: &mut Goal<'a, '_>) -> Flow {
        if goal.join.regs.is_empty() {
            return search.reach(goal);
        }
        if self.pending.is_empty() || self.is_barred(search) {
            return Continue(());
        }
        if !goal.join.negations.is_empty()
            && let Some(seeds) = past_detached_negations(search)
        {
            return seeds.into_iter().try_for_each(|seed| search.grow(goal, seed));
        }
        self.search_seeds(search, goal)
    }

    #[inline(always)]
    fn search_seeds<'a>(&mut self, search: &mut Search<'a>, goal: &mut Goal<'a, '_>) -> Flow {
        let (matcher, start) = (search.matcher, search.matcher.start(goal.join));
        loop {
            self.witnesses.take(&mut search.memory.blocked);
            let tries = search.memory.tries;
            let seed = match self.pending.next(matcher, &search.host) {
                Some(seed) => seed,
                None if let Some((regs, ids)) = self.pending.pairs.last() => {
                    search.extend(goal, regs, ids)?;
                    self.pending.pairs.pop();
                    continue;
                }
                None if !self.pending.must_resweep() => return Continue(()),
                // Where the value that changed says which items to look at, an index beats a sweep.
                None if let Some(spent) = self
                    .spent_on_keys
                    .as_mut()
                    .filter(|spent| **spent <= search.host.graph.size()) =>
                {
                    let flow = search.reach(goal);
                    *spent += search.memory.tries - tries;
                    flow?;
                    self.pending.cancel_resweep();
                    continue;
                }
                None => match self.pending.next_of_resweep(matcher, &search.host) {
                    Some(seed) => seed,
                    None => return Continue(()),
                },
            };
            let flow = match self.pending.bookmark.take() {
                Some(bookmark) if bookmark.seed == seed => search.resume(goal, bookmark),
                _ => search.plant(goal, start, seed),
            };
            if flow.is_break() {
                let cost = search.memory.tries - tries;
                self.pending.keep(seed, cost > 2 * matcher.tuning.cheap());
                if cost > matcher.tuning.few.into() && flow == Break(Halt::Found) {
                    self.pending.bookmark = search.bookmark(goal, seed);
                }
                return flow;
            }
            self.pending.seeds.forget(seed);
            if search.monitor.should_stop() {
                return Break(Halt::Stopped);
            }
        }
    }
}

/// A negation that has nothing to do with L forbids every match that shares no item with a witness. So
/// while there is one, these seeds cover all matches, and the pending ones are left as they are.
pub fn past_detached_negations(search: &mut Search) -> Option<Vec<Seed>> {
    let (matcher, lhs) = (search.matcher, search.matcher.lhs());
    let negation =
        lhs.negations.iter().filter(|negation| negation.anchors.is_empty()).find(|negation| {
            // L is not matched yet, so its last match must not keep any item from being a witness.
            lhs.regs.iter().for_each(|&reg| search.memory.regs[reg] = u32::MAX);
            search.has_witness(negation)
        })?;
    let own = matcher.joins[negation.join].nodes[lhs.nodes.len()..]
        .iter()
        .map(|&reg| search.memory.regs[reg]);
    Some(own.flat_map(|node| lhs.nodes.iter().map(move |&reg| Seed::new(reg, node))).collect())
}
