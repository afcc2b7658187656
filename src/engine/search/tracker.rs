//! Remembering, between steps, where a rule can still match.

use std::collections::BTreeSet;
use std::ops::ControlFlow::{Break, Continue};

use fastrand::Rng;

use super::cast::Cast;
use super::memory::{Memory, Mode};
use super::pending::Pending;
use super::query::Query;
use super::seeds::{Seed, Seeds, rarest};
use super::walk::{Flow, Halt, Walk};
use crate::engine::Monitor;
use crate::engine::value::RoleId;
use crate::graph::{Bits, Change, EdgeId, Graph, NodeId};

/// The incremental matcher of one rule in one graph.
///
/// It keeps this true: every match holds one of the pending seeds. At first those are all candidates
/// for the rarest role. A seed is dropped when a search from it fails, and whatever could undo that
/// failure brings a seed back: a new edge, a node that comes to fit a role or whose label or degree
/// is compared with others, a witness of an `unless` that is disturbed. So the work between two
/// steps depends on what changed, and a rule that cannot match is not searched at all.
pub struct Tracker {
    pub memory: Memory,
    pending: Pending,
    cast: Cast,
    /// For each node role, the nodes that fitted it when last heard of.
    fitting: Vec<Bits>,
    /// Pairs of an item of a witness, and a seed of the match that it forbids.
    parked: BTreeSet<(Seed, Seed)>,
    /// For each role, the items that are first in some pair of `parked`.
    watched: Vec<Bits>,
    listeners: Listeners,
}

/// The roles that each kind of change concerns.
struct Listeners {
    node: Vec<RoleId>,
    degree: Vec<RoleId>,
    edge: Vec<RoleId>,
    bridges: Vec<RoleId>,
    witness_nodes: Vec<RoleId>,
    witness_degrees: Vec<RoleId>,
    witness_edges: Vec<RoleId>,
}

impl Tracker {
    #[inline(never)]
    pub fn new(query: &Query, graph: &Graph, is_random: bool) -> Tracker {
        let mut memory = Memory::new(query, Mode::Tracking);
        for part in &query.parts {
            let mut seeds = Seeds::new(query);
            rarest(&part.goal.roles, query, graph)
                .into_iter()
                .for_each(|role| seeds.push_all(role, query, graph));
            memory.live.push(seeds);
        }
        let by_role = vec![Bits::default(); query.roles.len()];
        Tracker {
            memory,
            pending: Pending::new(query, graph, is_random),
            cast: Cast::new(query, graph),
            fitting: by_role.clone(),
            parked: BTreeSet::new(),
            watched: by_role,
            listeners: Listeners::new(query),
        }
    }

    #[inline(never)]
    pub fn follow(&mut self, changes: &[Change], query: &Query, graph: &Graph) {
        for &change in changes {
            self.memory.indexes.follow(change, query, graph);
            match change {
                Change::Node(node) => {
                    for index in 0..self.listeners.node.len() {
                        let role = self.listeners.node[index];
                        self.reconsider(role, node, query.roles[role].shares_label, query, graph);
                    }
                    self.disturb(|listeners| &listeners.witness_nodes, node.0);
                }
                Change::EdgeCame(edge, ends) => {
                    self.edge_came(edge, query, graph);
                    self.degrees_changed(ends, query, graph);
                }
                Change::EdgeLeft(edge, ends) => {
                    self.edge_left(edge, ends, query, graph);
                    self.degrees_changed(ends, query, graph);
                }
            }
        }
    }

    #[inline]
    fn reconsider(
        &mut self,
        role: RoleId,
        node: NodeId,
        is_compared: bool,
        query: &Query,
        graph: &Graph,
    ) {
        let fits = query.roles[role].fits_node(graph, node) && graph.has_node(node);
        let has_turned = self.fitting[role].set(node.0, fits) & !self.cast.note(role, node, fits);
        // A node that lacks edges for the role will be heard of through them when they come.
        if (has_turned || is_compared)
            && self.may_play(role, node, fits)
            && query.roles[role].has_room(graph, node)
        {
            self.wake(Seed::new(role, node.0), query);
        }
    }

    #[inline]
    fn degrees_changed(&mut self, ends: [NodeId; 2], query: &Query, graph: &Graph) {
        for index in 0..self.listeners.degree.len() {
            let role = self.listeners.degree[index];
            ends.into_iter().for_each(|end| {
                self.reconsider(role, end, query.roles[role].shares_degree, query, graph)
            });
        }
        ends.into_iter()
            .for_each(|end| self.disturb(|listeners| &listeners.witness_degrees, end.0));
    }

    #[inline]
    fn edge_came(&mut self, edge: EdgeId, query: &Query, graph: &Graph) {
        if !graph.has_edge(edge) {
            return;
        }
        for index in 0..self.listeners.edge.len() {
            let role = self.listeners.edge[index];
            let wanted = &query.roles[role];
            if wanted.fits_edge(graph, edge)
                && self.ends_suit(wanted.ends.unwrap_or_default(), graph.ends(edge), query, graph)
            {
                self.wake(Seed::new(role, edge.0), query);
            }
        }
    }

    #[inline]
    fn edge_left(&mut self, edge: EdgeId, ends: [NodeId; 2], query: &Query, graph: &Graph) {
        for &bridge in &self.listeners.bridges {
            let roles = query.roles[bridge].ends.unwrap_or_default();
            if ends.iter().all(|&end| graph.has_node(end))
                && self.ends_suit(roles, ends, query, graph)
            {
                self.pending.push_pair(bridge, roles, ends, graph);
            }
        }
        self.disturb(|listeners| &listeners.witness_edges, edge.0);
    }

    /// Whether a node fits a role, or is its only player and so may come back unannounced.
    #[inline]
    fn may_play(&self, role: RoleId, node: NodeId, fits: bool) -> bool {
        fits || self.cast.is_only(role, node)
    }

    #[inline]
    fn ends_suit(
        &self,
        roles: [RoleId; 2],
        ends: [NodeId; 2],
        query: &Query,
        graph: &Graph,
    ) -> bool {
        let suits = |end: usize| {
            let (role, node) = (&query.roles[roles[end]], ends[end]);
            role.has_room(graph, node)
                && self.may_play(roles[end], node, role.fits_node(graph, node))
        };
        (roles[0] == roles[1]) == (ends[0] == ends[1]) && suits(0) && suits(1)
    }

    #[inline]
    fn wake(&mut self, seed: Seed, query: &Query) {
        if seed.role() < query.lhs.roles.len() {
            self.pending.push(seed);
        }
        if let Some(part) = query.roles[seed.role()].part {
            self.memory.live[part].push(seed);
        }
    }

    /// Brings back the seeds of the matches that an item helped to forbid.
    #[inline]
    fn disturb(&mut self, roles: impl Fn(&Listeners) -> &Vec<RoleId>, id: u32) {
        for &role in roles(&self.listeners) {
            if self.watched[role].remove(id) {
                let item = Seed::new(role, id);
                let all = (item, Seed::new(0, 0))..=(item, Seed { role: u32::MAX, id: u32::MAX });
                self.parked.extract_if(all, |_| true).for_each(|(_, seed)| self.pending.push(seed));
            }
        }
    }

    #[inline]
    pub fn find(
        &mut self,
        query: &Query,
        graph: &Graph,
        monitor: &Monitor,
        rng: Option<&mut Rng>,
    ) -> Flow {
        if self.cast.has_vacancy() || (self.pending.is_empty() && !query.lhs.roles.is_empty()) {
            return Continue(());
        }
        let flow = self.search(query, graph, monitor, rng);
        // Even if the seed stays: a blocked match is best found again from a seed of its own.
        park(&mut self.memory, &mut self.parked, &mut self.watched);
        flow
    }

    #[inline(never)]
    fn search(
        &mut self,
        query: &Query,
        graph: &Graph,
        monitor: &Monitor,
        rng: Option<&mut Rng>,
    ) -> Flow {
        let Tracker { memory, pending, parked, watched, .. } = self;

        if query
            .parts
            .iter()
            .zip(&memory.live)
            .any(|(part, seeds)| part.is_in_lhs && seeds.queue.is_empty())
        {
            return Break(Halt::Starved);
        }
        let mut walk = Walk { query, graph, monitor, memory, rng, visitor: None };
        if query.lhs.roles.is_empty() {
            return walk.reach(&query.lhs);
        }
        if let Some(flow) = search_past_gates(&mut walk) {
            return flow;
        }
        loop {
            let tries = walk.memory.tries;
            if let Some(seed) = pending.next(query, graph, walk.rng.as_deref_mut()) {
                let flow = walk.grow(&query.lhs, seed);
                if flow.is_break() {
                    pending.keep(seed, walk.memory.tries - tries, walk.rng.is_some());
                    return flow;
                }
                pending.seeds.forget(seed);
            } else if let Some(&(bridge, ends)) = pending.pairs.last() {
                walk.grow_pair(query.roles[bridge].ends.unwrap_or_default(), ends)?;
                pending.pairs.pop();
            } else {
                return Continue(());
            }
            park(walk.memory, parked, watched);
        }
    }
}

#[inline]
fn park(memory: &mut Memory, parked: &mut BTreeSet<(Seed, Seed)>, watched: &mut [Bits]) {
    while let Some((item, seed)) = memory.blocked.pop() {
        watched[item.role()].insert(item.id);
        parked.insert((item, seed));
    }
}

/// An `unless` that has nothing to do with L forbids every match that shares no node with a witness.
/// So while there is one, only its nodes are searched from, and the pending seeds are left as they are.
fn search_past_gates(walk: &mut Walk) -> Option<Flow> {
    let query = walk.query;
    for gate in query.forbidden.iter().filter(|forbidden| forbidden.anchors.is_empty()) {
        // L is not matched yet, so its last match must not keep any item from being a witness.
        walk.memory.bound[gate.goal.given.clone()].fill(u32::MAX);
        match walk.reach(&gate.goal) {
            Continue(()) => continue,
            Break(Halt::Found) => {}
            stopped => return Some(stopped),
        }
        let nodes = gate.goal.roles.iter().filter(|&&role| !query.roles[role].is_edge());
        let seeds = nodes.flat_map(|&node| (0..query.node_count).map(move |role| (role, node)));
        let mut seeds: Vec<Seed> =
            seeds.map(|(role, node)| Seed::new(role, walk.memory.bound[node])).collect();
        walk.rng.iter_mut().for_each(|rng| rng.shuffle(&mut seeds));
        return Some(seeds.into_iter().try_for_each(|seed| walk.grow(&query.lhs, seed)));
    }
    None
}

impl Listeners {
    fn new(query: &Query) -> Listeners {
        let seeded = || {
            (0..query.roles.len())
                .filter(|&role| role < query.lhs.roles.len() || query.roles[role].part.is_some())
        };
        let watched =
            || query.forbidden.iter().flat_map(|forbidden| forbidden.watched.iter().copied());
        let is_edge = |role: &RoleId| query.roles[*role].is_edge();
        let reads_degree =
            |role: &RoleId| query.roles[*role].fit_reads_degree || query.roles[*role].shares_degree;
        // Any other node role is played by any node that has the edges, and those are heard of.
        let minds_nodes = |role: &RoleId| {
            let role = &query.roles[*role];
            !role.is_edge() && (role.is_choosy() || role.shares_label || role.degree == [0, 0])
        };
        Listeners {
            node: seeded().filter(minds_nodes).collect(),
            degree: seeded().filter(reads_degree).collect(),
            edge: seeded().filter(is_edge).collect(),
            bridges: query
                .forbidden
                .iter()
                .flat_map(|forbidden| forbidden.bridges.iter().copied())
                .collect(),
            witness_nodes: watched().filter(|role| !is_edge(role)).collect(),
            witness_degrees: watched().filter(reads_degree).collect(),
            witness_edges: watched().filter(is_edge).collect(),
        }
    }
}
