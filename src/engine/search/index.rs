//! Indexes that keep a search from scanning hubs or the whole host. Each is built when a search first
//! needs it, and from then on follows the changes to the graph.

use super::buckets::Buckets;
use super::ordered::Ordered;
use crate::engine::expr::{Faults, Host, Rank, Reg, Single, hash_by_value};
use crate::engine::pattern::Matcher;
use crate::graph::{Aspects, Bits, Change, EdgeId, Item, NodeId, Side, Sort};
use crate::rule::BinaryOp;

#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    /// For each hub, the edges on one side that suit a register, and whose other ends suit `far`.
    Around { edge: Reg, side: Side, far: Reg },
    /// For each pair of a hub and a target, the edges between them that fit a register.
    Between(Reg),
    /// The items for one of the matcher's lookups, by key.
    Lookup(usize),
}

pub struct Index {
    subject: Subject,
    pub buckets: Buckets,
    /// Takes the place of `buckets` for a lookup by `<` or the like.
    pub ordered: Ordered,
    /// The hubs whose edges are listed.
    hubs: Bits,
    /// The far ends whose edges are left out. Never hubs, whose every change would cost their degree.
    unsuited: Bits,
}

#[derive(Default)]
pub struct Indexes(pub Vec<Index>);

pub fn pair_key([source, target]: [NodeId; 2]) -> u64 {
    u64::from(source.0) << 32 | u64::from(target.0)
}

impl Indexes {
    #[inline]
    pub fn find(&self, subject: Subject) -> Option<usize> {
        self.0.iter().position(|index| index.subject == subject)
    }

    fn find_or_add(&mut self, subject: Subject) -> usize {
        self.find(subject).unwrap_or_else(|| {
            let (buckets, ordered, hubs, unsuited) = Default::default();
            self.0.push(Index { subject, buckets, ordered, hubs, unsuited });
            self.0.len() - 1
        })
    }

    /// The position of an `Around` or `Between` index that lists this hub's edges.
    #[inline(always)]
    pub fn of_hub(
        &mut self,
        subject: Subject,
        hub: NodeId,
        matcher: &Matcher,
        host: &Host,
    ) -> usize {
        self.find(subject)
            .filter(|&position| self.0[position].hubs.contains(hub.0))
            .unwrap_or_else(|| self.add_hub(subject, hub, matcher, host))
    }

    #[inline(never)]
    fn add_hub(&mut self, subject: Subject, hub: NodeId, matcher: &Matcher, host: &Host) -> usize {
        let position = self.find_or_add(subject);
        let index = &mut self.0[position];
        index.hubs.insert(hub.0);
        let side = if let Subject::Around { side, .. } = subject { side } else { Side::Out };
        for edge in host.graph.incident(hub, side) {
            index.review_far_end(host.graph.ends(edge)[side.opposite() as usize], matcher, host);
            index.place_edge(edge, matcher, host);
        }
        position
    }

    /// Builds the index for a lookup, and returns its position.
    pub fn add_lookup(&mut self, lookup: usize, matcher: &Matcher, host: &Host) -> usize {
        let position = self.find_or_add(Subject::Lookup(lookup));
        for id in host.graph.ids(matcher.domains[matcher.lookups[lookup].reg].sort(), 0) {
            self.0[position].place_item(lookup, id, matcher, host);
        }
        position
    }

    pub fn follow(&mut self, changes: &[Change], matcher: &Matcher, host: &Host) {
        for index in &mut self.0 {
            for change in changes {
                change.for_each_item(|item, aspects| index.review(item, aspects, matcher, host));
            }
        }
    }
}

impl Index {
    #[inline]
    fn review(&mut self, item: Item, aspects: Aspects, matcher: &Matcher, host: &Host) {
        match (self.subject, item.sort) {
            (Subject::Lookup(which), sort) => {
                let (lookup, domain) =
                    (&matcher.lookups[which], &matcher.domains[matcher.lookups[which].reg]);
                if sort == domain.sort()
                    && aspects.meets(lookup.aspects | domain.tested | Aspects::EXISTENCE)
                {
                    self.place_item(which, item.id, matcher, host);
                }
            }
            (_, Sort::Node) => self.review_far_end(NodeId(item.id), matcher, host),
            (_, Sort::Edge) => self.place_edge(EdgeId(item.id), matcher, host),
        }
    }

    fn review_far_end(&mut self, node: NodeId, matcher: &Matcher, host: &Host) {
        let Subject::Around { side, far, .. } = self.subject else { return };
        let far_side = side.opposite();
        let is_unsuited = host.graph.degree(node, far_side) <= matcher.tuning.few
            && !matcher.domains[far].admits_node(host, node);
        if self.unsuited.set(node.0, is_unsuited) {
            host.graph
                .incident(node, far_side)
                .for_each(|edge| self.place_edge(edge, matcher, host));
        }
    }

    fn place_edge(&mut self, edge: EdgeId, matcher: &Matcher, host: &Host) {
        let ends = host.graph.ends(edge);
        let (reg, hub, key) = match self.subject {
            Subject::Around { edge: reg, side, .. } => {
                let (hub, far) = (ends[side as usize], ends[side.opposite() as usize]);
                let suits = (far != hub || matcher.domains[reg].may_be_loop)
                    && !self.unsuited.contains(far.0);
                (reg, hub, suits.then_some(hub.0.into()))
            }
            Subject::Between(reg) => (reg, ends[0], Some(pair_key(ends))),
            Subject::Lookup(_) => return,
        };
        let is_listed =
            |_: &u64| self.hubs.contains(hub.0) && matcher.domains[reg].holds(host, edge.0);
        self.buckets.place(edge.0, key.filter(is_listed));
    }

    fn place_item(&mut self, lookup: usize, id: u32, matcher: &Matcher, host: &Host) {
        let lookup = &matcher.lookups[lookup];
        let fits = matcher.domains[lookup.reg].holds(host, id);
        let Some(key) = &lookup.key else { return self.buckets.place(id, fits.then_some(0)) };
        let value =
            fits.then(|| key.own.eval(&mut Single(host, id), Faults::AreFalse).ok()).flatten();
        match key.op {
            BinaryOp::Equal => self.buckets.place(id, value.map(|label| hash_by_value(&label))),
            _ => self.ordered.place(id, value.and_then(|label| Rank::of(&label))),
        }
    }
}
