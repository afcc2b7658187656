//! Remembering, between steps, where a rule can still match.

use std::ops::ControlFlow::{Break, Continue};

use super::attention::Attention;
use super::pending::Pending;
use super::ripple::Wakes;
use super::singletons::Singletons;
use super::witnesses::Witnesses;
use crate::engine::expr::{Host, Reg};
use crate::engine::pattern::{Component, LHS, Matcher};
use crate::engine::search::{Flow, Goal, Halt, Memory, Mode, Search, Seed, Seeds, rarest};
use crate::graph::{Aspects, Bits, Change, EdgeId, Item, NodeId, Sort};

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

/// The registers that changes concern, each with what it reads.
struct Listeners {
    /// By [`Sort`], those that seeds are for.
    seeded: [Vec<(Reg, Aspects)>; 2],
    /// By [`Sort`], those of witnesses.
    watched: [Vec<(Reg, Aspects)>; 2],
    chords: Vec<Reg>,
    hears_degrees: bool,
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

    /// Takes in changes, which are read against the graph as it is now.
    #[inline]
    pub fn follow(
        &mut self,
        changes: &[Change],
        matcher: &Matcher,
        host: &Host,
        memory: &mut Memory,
    ) {
        if !self.attention.listens_to(changes.len(), &self.pending, matcher, host, memory) {
            return;
        }
        self.witnesses.take(&mut memory.blocked);
        let live = &mut memory.live;
        // The last few nodes that were looked at for their degree, which once is enough.
        let mut recent = [NodeId(u32::MAX); 3];
        for &change in changes {
            let ends = match change {
                Change::Item(Item { sort: Sort::Node, id }, aspects) => {
                    self.node_changed(NodeId(id), aspects, matcher, host, live);
                    continue;
                }
                Change::Item(Item { sort: Sort::Edge, id }, aspects) => {
                    self.edge_arrived(EdgeId(id), aspects, matcher, host, live);
                    self.edge_departed(
                        EdgeId(id),
                        host.graph.ends(EdgeId(id)),
                        aspects,
                        matcher,
                        host,
                    );
                    continue;
                }
                Change::EdgeCame(edge, ends) => {
                    self.edge_arrived(edge, Aspects::ALL, matcher, host, live);
                    ends
                }
                Change::EdgeLeft(edge, ends) => {
                    self.edge_departed(edge, ends, Aspects::ALL, matcher, host);
                    ends
                }
            };
            if self.listeners.hears_degrees {
                for &end in &ends {
                    let is_recent = end == recent[0] || end == recent[1] || end == recent[2];
                    // One that is gone is heard of for that.
                    if !is_recent && host.graph.has_node(end) {
                        recent = [recent[1], recent[2], end];
                        self.node_changed(end, Aspects::DEGREE, matcher, host, live);
                    }
                }
            }
        }
    }

    /// Brings back the seeds that queries and paths have touched.
    #[inline]
    pub fn wake(&mut self, wakes: &mut Wakes, matcher: &Matcher, host: &Host) {
        while let Some(seed) = wakes.seeds.pop() {
            if !matcher.lhs().left_out.contains(&seed.reg()) {
                self.pending.push(seed);
            }
        }
        if std::mem::take(&mut wakes.is_everywhere) {
            self.pending.push_everything(matcher, host.graph);
            self.spent_on_keys = self.spent_on_keys.and(Some(0));
        }
    }

    #[inline(always)]
    fn node_changed(
        &mut self,
        node: NodeId,
        aspects: Aspects,
        matcher: &Matcher,
        host: &Host,
        live: &mut [Seeds],
    ) {
        let is_there = aspects == Aspects::DEGREE || host.graph.has_node(node);
        for &(reg, read) in &self.listeners.seeded[Sort::Node as usize] {
            if !aspects.meets(read) {
                continue;
            }
            let domain = &matcher.domains[reg];
            let fits = is_there && domain.fits_node(host, node);
            let has_turned = self.fitting[reg].contains(node.0) != fits;
            if !has_turned && !aspects.meets(domain.shared) {
                continue;
            }
            self.fitting[reg].set(node.0, fits);
            let was_only = self.singletons.note(reg, node, fits);
            // A node that lacks edges for the register will be heard of through them when they come.
            if ((has_turned && !was_only) || aspects.meets(domain.shared))
                && (fits || self.singletons.is_only(reg, node))
                && domain.has_room(host.graph, node)
            {
                revive(Seed::new(reg, node.0), matcher, &mut self.pending, live);
            }
        }
        self.disturb(node.into(), aspects);
    }

    /// The edge is new, or is new in some aspects.
    #[inline(never)]
    fn edge_arrived(
        &mut self,
        edge: EdgeId,
        aspects: Aspects,
        matcher: &Matcher,
        host: &Host,
        live: &mut [Seeds],
    ) {
        if !host.graph.has_edge(edge) {
            return;
        }
        let record = host.graph.edge(edge);
        for &(reg, read) in &self.listeners.seeded[Sort::Edge as usize] {
            let domain = &matcher.domains[reg];
            if aspects.meets(read)
                && domain
                    .sieve
                    .passes(&record.label, || domain.fits_closely(host, &record.label, edge.0))
                && domain.could_join(
                    record.ends,
                    #[inline(always)]
                    |reg, node| self.suits(reg, node, matcher, host),
                )
            {
                revive(Seed::new(reg, edge.0), matcher, &mut self.pending, live);
            }
        }
    }

    /// The edge is gone from between these ends, or is no longer what it was in some aspects.
    #[inline(always)]
    fn edge_departed(
        &mut self,
        edge: EdgeId,
        ends: [NodeId; 2],
        aspects: Aspects,
        matcher: &Matcher,
        host: &Host,
    ) {
        if !self.listeners.chords.is_empty() {
            self.chord_departed(ends, aspects, matcher, host);
        }
        self.disturb(edge.into(), aspects);
    }

    #[inline(never)]
    fn chord_departed(
        &mut self,
        ends: [NodeId; 2],
        aspects: Aspects,
        matcher: &Matcher,
        host: &Host,
    ) {
        for &chord in &self.listeners.chords {
            let domain = &matcher.domains[chord];
            if !aspects.meets(domain.read() | Aspects::EXISTENCE)
                || !ends.iter().all(|&end| host.graph.has_node(end))
            {
                continue;
            }
            let regs = domain.ends.unwrap_or_default();
            for ends in
                [ends, [ends[1], ends[0]]].into_iter().take(1 + usize::from(domain.is_undirected))
            {
                let fits_loop =
                    if ends[0] == ends[1] { domain.may_be_loop } else { regs[0] != regs[1] };
                if fits_loop && (0..2).all(|end| self.suits(regs[end], ends[end], matcher, host)) {
                    self.pending.push_pair(regs, ends, host.graph);
                }
            }
        }
    }

    /// Whether a node could be in a register now, or is the only one that ever could and so may come
    /// back unannounced.
    #[inline(always)]
    fn suits(&self, reg: Reg, node: NodeId, matcher: &Matcher, host: &Host) -> bool {
        let domain = &matcher.domains[reg];
        domain.admits_node(host, node)
            || (self.singletons.is_only(reg, node) && domain.has_room(host.graph, node))
    }

    #[inline(always)]
    fn disturb(&mut self, item: Item, aspects: Aspects) {
        for &(reg, _) in self.listeners.watched[item.sort as usize]
            .iter()
            .filter(|(_, read)| aspects.meets(*read))
        {
            self.witnesses.disturb(Seed::new(reg, item.id), |seed| self.pending.push(seed));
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
            let flow = search.plant(goal, start, seed);
            if flow.is_break() {
                self.pending.keep(seed, search.memory.tries - tries > 2 * matcher.tuning.cheap());
                return flow;
            }
            self.pending.seeds.forget(seed);
            if search.monitor.should_stop() {
                return Break(Halt::Stopped);
            }
        }
    }
}

#[inline(always)]
fn revive(seed: Seed, matcher: &Matcher, pending: &mut Pending, live: &mut [Seeds]) {
    let domain = &matcher.domains[seed.reg()];
    if domain.owner == LHS {
        pending.push(seed);
    }
    if let Some(component) =
        domain.component.filter(|&component| matcher.components[component].alone.is_some())
    {
        live[component].push(seed);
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

impl Listeners {
    fn new(matcher: &Matcher) -> Listeners {
        let lhs = matcher.lhs();
        let by_sort = |regs: Vec<Reg>| {
            Sort::BOTH.map(|sort| {
                // A node that reads nothing is heard of through its edges.
                let heard = if sort == Sort::Edge { Aspects::EXISTENCE } else { Aspects::NONE };
                let regs = regs.iter().filter(|&&reg| matcher.domains[reg].sort() == sort);
                let listeners = regs.map(|&reg| (reg, matcher.domains[reg].read() | heard));
                listeners.filter(|&(_, read)| read != Aspects::NONE).collect::<Vec<_>>()
            })
        };
        let in_negations = matcher
            .components
            .iter()
            .filter(|component| component.is_decisive && !component.is_in_lhs);
        let seeded = by_sort(
            lhs.regs
                .iter()
                .chain(in_negations.flat_map(|component| &component.regs))
                .copied()
                .collect(),
        );
        let watched =
            by_sort(lhs.negations.iter().flat_map(|negation| &negation.watched).copied().collect());
        Listeners {
            hears_degrees: seeded[0]
                .iter()
                .chain(&watched[0])
                .any(|(_, read)| read.meets(Aspects::DEGREE)),
            chords: lhs.negations.iter().flat_map(|negation| &negation.chords).copied().collect(),
            seeded,
            watched,
        }
    }
}
