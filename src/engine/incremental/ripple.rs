//! Tracing changes back through queries and paths: to the cached values that they outdate, and to the
//! places in L where a condition may now come out otherwise.
//!
//! Take a match of a query that a batch of changes made or destroyed, and the way along the spanning
//! tree from one of its changed items to the pattern around. The last changed item on that way is joined
//! to the outside by items that are as they were. So it is enough to climb from every changed item,
//! through the graph as it is now.

use rustc_hash::FxHashSet;

use crate::engine::expr::{Host, Reg};
use crate::engine::pattern::{JoinId, Kind, LHS, Link, Matcher};
use crate::engine::search::{Memory, Mode, Seed};
use crate::graph::{Aspects, Bits, Change, EdgeId, Item, NodeId, Side, Sort};

/// Where in L a match may have appeared.
#[derive(Default)]
pub struct Wakes {
    pub seeds: Vec<Seed>,
    pub is_everywhere: bool,
}

/// A register of a query or of a path.
struct Watch {
    reg: Reg,
    /// The outermost query that it is in.
    query: Option<usize>,
    /// The items that fitted when last heard of; unknown until the first batch.
    fitted: Option<Bits>,
}

#[derive(Default)]
pub struct Ripple {
    watches: Vec<Watch>,
    /// Changed items, and nodes that a climb has reached; with an edge, the ends that it has or had.
    open: Vec<(Seed, [NodeId; 2])>,
    climbed: FxHashSet<Seed>,
    pub wakes: Wakes,
}

/// How a change bears on a join.
#[derive(Clone, Copy)]
struct Impact {
    /// On the matches that have this node from around the join, or else on any.
    at: Option<Seed>,
    /// Only on those with this item in the join's first register.
    through: Option<Seed>,
}

impl Ripple {
    pub fn new(matcher: &Matcher) -> Ripple {
        let mut watches = Vec::new();
        for query in &matcher.queries {
            let is_heard = |reg: &&Reg| {
                matcher.domains[**reg].is_edge() || matcher.domains[**reg].read() != Aspects::NONE
            };
            let regs = matcher.joins[query.join].regs.iter().filter(is_heard);
            watches.extend(regs.map(|&reg| Watch {
                reg,
                query: Some(query.outermost),
                fitted: None,
            }));
        }
        for path in &matcher.paths {
            let query = match matcher.joins[matcher.domains[path.reg].owner].kind {
                Kind::Query(query) => Some(matcher.queries[query].outermost),
                Kind::Lhs | Kind::Negation | Kind::Each | Kind::Component => None,
            };
            watches.push(Watch { reg: path.reg, query, fitted: None });
        }
        Ripple { watches, ..Ripple::default() }
    }

    /// Outdates the caches, and if the memory is a tracker's, adds to `wakes`.
    #[inline]
    pub fn follow(
        &mut self,
        changes: &[Change],
        matcher: &Matcher,
        host: &Host,
        memory: &mut Memory,
    ) {
        if !self.watches.is_empty() {
            self.trace(changes, matcher, host, memory);
        }
    }

    #[inline(never)]
    fn trace(&mut self, changes: &[Change], matcher: &Matcher, host: &Host, memory: &mut Memory) {
        let is_tracking = memory.mode == Mode::Tracking;
        for watch in &mut self.watches {
            let matters = |query: usize| {
                memory.caches[query].is_in_use || (is_tracking && matcher.queries[query].wakes)
            };
            if watch.query.map_or(is_tracking, matters) {
                watch.detect(changes, matcher, host, &mut self.open);
            }
        }
        while let Some((item, ends)) = self.open.pop() {
            self.climb(item, ends, matcher, host, memory);
        }
        if self.climbed.capacity() > 256 {
            self.climbed = FxHashSet::default()
        } else {
            self.climbed.clear()
        }
    }

    fn climb(
        &mut self,
        item: Seed,
        ends: [NodeId; 2],
        matcher: &Matcher,
        host: &Host,
        memory: &mut Memory,
    ) {
        let domain = &matcher.domains[item.reg()];
        let both = |side: Side, is_undirected: bool| {
            [side, side.opposite()].into_iter().take(1 + usize::from(is_undirected))
        };
        match domain.link {
            Link::Nowhere => {
                self.strike(domain.owner, Impact { at: None, through: None }, matcher, host, memory)
            }
            Link::Root => self.strike(
                domain.owner,
                Impact { at: None, through: Some(item) },
                matcher,
                host,
                memory,
            ),
            Link::End(side) => {
                let end = domain.ends.unwrap_or_default()[side as usize];
                for side in both(side, domain.is_undirected) {
                    let at = Some(Seed::new(end, ends[side as usize].0));
                    self.reach(
                        domain.owner,
                        Impact { at, through: Some(item) },
                        matcher,
                        host,
                        memory,
                    );
                }
            }
            Link::Edge(reg, side)
                if host.graph.has_node(NodeId(item.id)) && self.climbed.insert(item) =>
            {
                let along = &matcher.domains[reg];
                for edge in both(side, along.is_undirected)
                    .flat_map(|side| host.graph.incident(NodeId(item.id), side))
                {
                    memory.tries += 1;
                    if along.fits_edge(host, edge) {
                        self.open.push((Seed::new(reg, edge.0), host.graph.ends(edge)));
                    }
                }
            }
            Link::Edge(..) => {}
        }
    }

    /// Goes on from a node that is in the join or around it.
    fn reach(
        &mut self,
        join: JoinId,
        impact: Impact,
        matcher: &Matcher,
        host: &Host,
        memory: &mut Memory,
    ) {
        match impact.at {
            Some(at) if matcher.domains[at.reg()].owner == join => {
                self.enter(join, at, matcher, host)
            }
            _ => self.strike(join, impact, matcher, host, memory),
        }
    }

    fn enter(&mut self, join: JoinId, node: Seed, matcher: &Matcher, host: &Host) {
        match matcher.joins[join].kind {
            Kind::Lhs => self.wakes.seeds.push(node),
            // A node that has stopped fitting is a changed item itself.
            Kind::Negation | Kind::Query(_) if matcher.domains[node.reg()].holds(host, node.id) => {
                self.open.push((node, Default::default()))
            }
            Kind::Negation | Kind::Query(_) | Kind::Each | Kind::Component => {}
        }
    }

    /// Passes an impact outwards, from a join to the one that has its node.
    fn strike(
        &mut self,
        mut join: JoinId,
        mut impact: Impact,
        matcher: &Matcher,
        host: &Host,
        memory: &mut Memory,
    ) {
        while join != LHS {
            match matcher.joins[join].kind {
                Kind::Query(index) => {
                    let (query, cache) = (&matcher.queries[index], &mut memory.caches[index]);
                    let item = impact
                        .through
                        .filter(|item| Some(item.reg()) == query.first)
                        .map(|item| item.id);
                    match (impact.at, query.anchor) {
                        (Some(at), Some(anchor)) if at.reg() == anchor => cache.touch(at.id, item),
                        (None, None) => cache.touch(0, item),
                        _ => cache.clear(),
                    }
                    if query.outermost == index && !(query.wakes && memory.mode == Mode::Tracking) {
                        return;
                    }
                }
                Kind::Each | Kind::Component => return,
                Kind::Lhs | Kind::Negation => {}
            }
            (join, impact.through) = (matcher.joins[join].parent, None);
            if let Some(at) = impact.at.filter(|at| matcher.domains[at.reg()].owner == join) {
                return self.enter(join, at, matcher, host);
            }
        }
        self.wakes.is_everywhere = true;
    }
}

impl Watch {
    /// Lists the changed items that matter to it.
    fn detect(
        &mut self,
        changes: &[Change],
        matcher: &Matcher,
        host: &Host,
        found: &mut Vec<(Seed, [NodeId; 2])>,
    ) {
        let domain = &matcher.domains[self.reg];
        let is_heard = |item: Item, aspects: Aspects| {
            item.sort == domain.sort() && aspects.meets(domain.read() | Aspects::EXISTENCE)
        };
        let is_plain_edge = domain.is_edge() && !domain.is_selective();
        let fitted = |id: u32| self.fitted.as_ref().map(|fitted| fitted.contains(id));
        let mut note = |id: u32, ends: [NodeId; 2]| found.push((Seed::new(self.reg, id), ends));
        for &change in changes {
            match change {
                Change::EdgeLeft(edge, ends) if domain.is_edge() => {
                    (fitted(edge.0) != Some(false)).then(|| note(edge.0, ends));
                }
                Change::EdgeCame(edge, _) if domain.is_edge() => {
                    domain.holds(host, edge.0).then(|| note(edge.0, host.graph.ends(edge)));
                }
                _ => change.for_each_item(|item, aspects| {
                    if is_heard(item, aspects) {
                        let fits = domain.holds(host, item.id);
                        let ends = if item.sort == Sort::Edge {
                            host.graph.ends(EdgeId(item.id))
                        } else {
                            Default::default()
                        };
                        (fitted(item.id) != Some(fits) || (fits && aspects.meets(domain.shared)))
                            .then(|| note(item.id, ends));
                    }
                }),
            }
        }
        match &mut self.fitted {
            _ if is_plain_edge => {}
            Some(fitted) => changes.iter().for_each(|change| {
                change.for_each_item(|item, aspects| {
                    is_heard(item, aspects)
                        .then(|| fitted.set(item.id, domain.holds(host, item.id)));
                })
            }),
            None => {
                let fitted = self.fitted.insert(Bits::default());
                host.graph
                    .ids(domain.sort(), 0)
                    .filter(|&id| domain.fits(host, id))
                    .for_each(|id| _ = fitted.insert(id));
            }
        }
    }
}
