//! Which seeds each change brings back.

use super::Tracker;
use crate::engine::expr::{Host, Reg};
use crate::engine::incremental::pending::Pending;
use crate::engine::incremental::ripple::Wakes;
use crate::engine::pattern::{LHS, Matcher};
use crate::engine::search::{Memory, Seed, Seeds};
use crate::graph::{Aspects, Change, EdgeId, Item, NodeId, Sort};

/// The registers that changes concern, each with what it reads.
pub struct Listeners {
    /// By [`Sort`], those that seeds are for.
    seeded: [Vec<(Reg, Aspects)>; 2],
    /// By [`Sort`], those of witnesses.
    watched: [Vec<(Reg, Aspects)>; 2],
    chords: Vec<Reg>,
    hears_degrees: bool,
}

impl Listeners {
    pub fn new(matcher: &Matcher) -> Listeners {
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

impl Tracker {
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
        for change in changes {
            let ends = match *change {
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
                    // Its id may come back at the end of the list.
                    self.pending.bookmark.take_if(|bookmark| bookmark.edge == edge);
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
    #[inline(always)]
    pub fn wake(&mut self, wakes: &mut Wakes, matcher: &Matcher, host: &Host) {
        if wakes.is_everywhere || !wakes.seeds.is_empty() {
            self.wake_some(wakes, matcher, host);
        }
    }

    fn wake_some(&mut self, wakes: &mut Wakes, matcher: &Matcher, host: &Host) {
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
