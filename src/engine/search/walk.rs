//! Backtracking search along a plan.

use std::ops::ControlFlow::{self, Break, Continue};

use fastrand::Rng;
use smallvec::SmallVec;

use super::FEW;
use super::index::{Kind, pair_key};
use super::memory::{Memory, Mode};
use super::plan::{Move, Slot, Source, Step};
use super::query::{Forbidden, Goal, Query};
use super::rings::Ring;
use super::role::all_pass;
use super::seeds::Seed;
use crate::engine::Monitor;
use crate::engine::value::{Env, RoleId};
use crate::graph::{EdgeId, Graph, Matching, NodeId, Side};
use crate::limits::deeper;

/// Why a search ended before it had tried everything.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Halt {
    Found,
    /// Some part of L has no match anywhere, so nothing else can help.
    Starved,
    Stopped,
}

pub type Flow = ControlFlow<Halt>;

type Visitor<'a> = &'a mut dyn FnMut(&Matching) -> ControlFlow<()>;

pub fn for_each_match(
    query: &Query,
    graph: &Graph,
    monitor: &Monitor,
    visit: Visitor,
) -> ControlFlow<()> {
    let memory = &mut Memory::new(query, Mode::Once);
    let visitor = Some((&mut *visit as Visitor, Matching::default()));
    Walk { query, graph, monitor, memory, rng: None, visitor }.reach(&query.lhs).map_break(drop)
}

pub struct Walk<'a> {
    pub query: &'a Query,
    pub graph: &'a Graph,
    pub monitor: &'a Monitor,
    pub memory: &'a mut Memory,
    /// Tries candidates in random order.
    pub rng: Option<&'a mut Rng>,
    /// With a visitor every match is reported; without, the search halts with the first one bound.
    pub visitor: Option<(Visitor<'a>, Matching)>,
}

/// The candidates of a move.
pub enum Candidates {
    Incident(NodeId, Side),
    /// A ring of the index at this position.
    Listed(usize, Ring),
    /// Part of the ladder of the index at this position.
    Ranked(usize),
    Live(usize),
    All,
    None,
}

impl<'a> Walk<'a> {
    /// Searches for a goal from nothing.
    #[inline]
    pub fn reach(&mut self, goal: &'a Goal) -> Flow {
        let start = goal.start(self.query);
        if self.passes(start) { self.go_on(goal, start) } else { Continue(()) }
    }

    /// Searches for a goal from a seed.
    #[inline]
    pub fn grow(&mut self, goal: &'a Goal, seed: Seed) -> Flow {
        let start = goal.start(self.query);
        if !self.query.roles[seed.role()].is_live(self.graph, seed.id) || !self.passes(start) {
            return Continue(());
        }
        self.offer(goal, start.binding(self.query, goal, seed.role()), seed.id)
    }

    /// Searches for L from two of its nodes.
    pub fn grow_pair(&mut self, roles: [RoleId; 2], nodes: [NodeId; 2]) -> Flow {
        let (query, goal) = (self.query, &self.query.lhs);
        let start = goal.start(query);
        let first = start.binding(query, goal, roles[0]);
        if nodes.iter().all(|&node| self.graph.has_node(node))
            && self.passes(start)
            && self.bind(first, nodes[0].0)
        {
            self.offer(goal, first.binding(query, goal, roles[1]), nodes[1].0)?;
        }
        Continue(())
    }

    /// Puts a live item in the step's role, and says whether it passes every test so far.
    #[inline(always)]
    fn bind(&mut self, step: &Step, id: u32) -> bool {
        let is_bound = match &step.ends {
            None => self.bind_node(&step.slot, NodeId(id)),
            Some([source, target]) => {
                let ends = self.graph.ends(EdgeId(id));
                self.query.roles[step.slot.role].fits_edge(self.graph, EdgeId(id))
                    && self.bind_node(source, ends[0])
                    && self.bind_node(target, ends[1])
                    && self.occupy(&step.slot, id)
            }
        };
        is_bound && self.passes(step)
    }

    #[inline(always)]
    fn bind_node(&mut self, slot: &Slot, node: NodeId) -> bool {
        if !slot.is_new {
            return self.memory.bound[slot.role] == node.0;
        }
        self.query.roles[slot.role].suits_node(self.graph, node) && self.occupy(slot, node.0)
    }

    #[inline(always)]
    fn occupy(&mut self, slot: &Slot, id: u32) -> bool {
        let bound = &mut self.memory.bound;
        bound[slot.role] = id;
        slot.rivals.iter().all(|&rival| bound[usize::from(rival)] != id)
    }

    #[inline(always)]
    fn passes(&self, step: &Step) -> bool {
        step.tests.is_empty() || all_pass(&step.tests, Env::new(self.graph, &self.memory.bound))
    }

    /// Tries one live item in the step's role, and everything that follows from it.
    #[inline(always)]
    pub(super) fn offer(&mut self, goal: &'a Goal, step: &'a Step, id: u32) -> Flow {
        self.memory.tries += 1;
        if self.bind(step, id) { self.go_on(goal, step) } else { Continue(()) }
    }

    #[inline(always)]
    fn go_on(&mut self, goal: &'a Goal, step: &'a Step) -> Flow {
        match step.moves.first() {
            None => self.arrive(goal),
            Some(first) => self.take(goal, step, first),
        }
    }

    /// Takes the first move if it is along a few edges, which is by far the commonest case.
    fn take(&mut self, goal: &'a Goal, step: &'a Step, first: &'a Move) -> Flow {
        if self.monitor.should_stop() {
            return Break(Halt::Stopped);
        }
        let Some((node, side)) =
            self.few_edges(first).filter(|_| self.rng.is_none() && !step.needs_stack)
        else {
            return self.take_with_care(goal, step, first);
        };
        let next = step.after(self.query, goal, first);
        for edge in self.graph.incident(node, side) {
            self.offer(goal, next, edge.0)?;
        }
        Continue(())
    }

    /// The side of a node whose edges are a move's candidates, unless that is a hub's.
    #[inline(always)]
    fn few_edges(&self, way: &Move) -> Option<(NodeId, Side)> {
        let end = |side: Side| NodeId(self.memory.bound[way.ends[side as usize]]);
        let degree = |side: Side| self.graph.degree(end(side), side);
        let side = match way.source {
            Source::Around(side) => side,
            Source::Between if degree(Side::In) < degree(Side::Out) => Side::In,
            Source::Between => Side::Out,
            Source::Lookup(_) | Source::Anywhere => return None,
        };
        (degree(side) <= FEW).then(|| (end(side), side))
    }

    #[inline(never)]
    fn take_with_care(&mut self, goal: &'a Goal, step: &'a Step, first: &'a Move) -> Flow {
        if step.needs_stack {
            deeper(|| self.take_best(goal, step, first))
        } else {
            self.take_best(goal, step, first)
        }
    }

    /// Takes the move with the fewest candidates, or the first that has few.
    fn take_best(&mut self, goal: &'a Goal, step: &'a Step, first: &'a Move) -> Flow {
        let (mut way, (mut candidates, mut count)) = (first, self.candidates(first));
        for other in &step.moves[1..] {
            if count <= FEW as usize {
                break;
            }
            let (other_candidates, other_count) = match other.source {
                Source::Lookup(lookup) => {
                    self.look_up(lookup, count, goal, step.after(self.query, goal, other))
                }
                _ => self.candidates(other),
            };
            // A lookup leaves the edge to the hub still to be found, so it has to win clearly.
            let handicap = if matches!(other.source, Source::Lookup(_)) { 2 } else { 1 };
            if other_count.saturating_mul(handicap) < count {
                (way, candidates, count) = (other, other_candidates, other_count);
            }
        }
        match candidates {
            Candidates::None => Continue(()),
            Candidates::Live(part) if self.memory.mode == Mode::Rooted => {
                (0..count).try_for_each(|index| {
                    let seed = self.memory.live[part].queue[index];
                    self.offer(goal, step.binding(self.query, goal, seed.role()), seed.id)
                })
            }
            Candidates::Live(part) => self.try_live(goal, step, part),
            Candidates::Ranked(index) => {
                self.try_ladder(goal, step.after(self.query, goal, way), way, index)
            }
            Candidates::Listed(index, ring) => {
                self.try_ring(goal, step.after(self.query, goal, way), index, ring)
            }
            Candidates::Incident(node, side) => {
                self.try_incident(goal, step.after(self.query, goal, way), node, side)
            }
            Candidates::All => {
                let next = step.after(self.query, goal, way);
                self.query.roles[way.role]
                    .items(self.graph)
                    .try_for_each(|id| self.offer(goal, next, id))
            }
        }
    }

    /// The candidates of a move, and their number.
    #[inline(always)]
    fn candidates(&mut self, way: &Move) -> (Candidates, usize) {
        let (query, graph) = (self.query, self.graph);
        if let Some((node, side)) = self.few_edges(way) {
            return (Candidates::Incident(node, side), graph.degree(node, side) as usize);
        }
        let ends = way.ends.map(|end| NodeId(self.memory.bound[end]));
        let (kind, hub, key) = match way.source {
            Source::Between => (Kind::Between(way.role), ends[0], pair_key(ends)),
            Source::Around(side) => {
                (Kind::Around(way.role, side), ends[side as usize], ends[side as usize].0.into())
            }
            Source::Lookup(_) => unreachable!("a lookup is only ever an alternative"),
            Source::Anywhere => {
                return match query.roles[way.role]
                    .part
                    .and_then(|part| Some((part, self.memory.live.get(part)?)))
                {
                    Some((part, seeds)) => (Candidates::Live(part), seeds.queue.len()),
                    None => (Candidates::All, graph.node_count()),
                };
            }
        };
        let index = self.memory.indexes.of_hub(kind, hub, query, graph);
        self.listed(index, key)
    }

    #[inline]
    pub(super) fn listed(&self, index: usize, key: u64) -> (Candidates, usize) {
        let ring = self.memory.indexes.0[index].rings.ring(key);
        (Candidates::Listed(index, ring), ring.count as usize)
    }

    fn try_incident(&mut self, goal: &'a Goal, step: &'a Step, node: NodeId, side: Side) -> Flow {
        let mut edges: SmallVec<[EdgeId; FEW as usize]> = self.graph.incident(node, side).collect();
        self.rng.iter_mut().for_each(|rng| rng.shuffle(&mut edges));
        edges.into_iter().try_for_each(|edge| self.offer(goal, step, edge.0))
    }

    fn try_ring(&mut self, goal: &'a Goal, step: &'a Step, index: usize, ring: Ring) -> Flow {
        let mut member = ring.first;
        if let Some(rng) = self.rng.as_mut().filter(|_| ring.count > 0) {
            // Any member can come first, yet the expected distance walked is logarithmic.
            let distance = (f64::from(FEW) / rng.f64()).min(ring.count.into()) as u32;
            for _ in 0..rng.u32(..distance) {
                member = self.memory.indexes.0[index].rings.next(member);
            }
        }
        for _ in 0..ring.count {
            let flow = self.offer(goal, step, member);
            let rings = &mut self.memory.indexes.0[index].rings;
            if flow.is_break() {
                if member != ring.first {
                    rings.turn_to(member);
                }
                return flow;
            }
            member = rings.next(member);
        }
        Continue(())
    }

    /// Tries the live seeds of a part, and drops those from which the part has no match at all.
    fn try_live(&mut self, goal: &'a Goal, step: &'a Step, part: usize) -> Flow {
        for untried in (1..=self.memory.live[part].queue.len()).rev() {
            let queue = &mut self.memory.live[part].queue;
            if let Some(rng) = &mut self.rng {
                queue.swap(0, rng.u64(..untried as u64) as usize);
            }
            let seed = queue[0];
            if self.query.roles[seed.role()].is_live(self.graph, seed.id) {
                self.offer(goal, step.binding(self.query, goal, seed.role()), seed.id)?;
            }

            let alone = self.grow(&self.query.parts[part].goal, seed);

            let seeds = &mut self.memory.live[part];
            match alone {
                Break(Halt::Stopped) => return alone,
                Break(_) => seeds.queue.rotate_left(1),
                Continue(()) => {
                    seeds.queue.pop_front();
                    seeds.forget(seed);
                }
            }
        }
        let is_starved =
            self.query.parts[part].is_in_lhs && self.memory.live[part].queue.is_empty();
        if is_starved { Break(Halt::Starved) } else { Continue(()) }
    }

    /// Every role of the goal is bound.
    #[inline(always)]
    fn arrive(&mut self, goal: &Goal) -> Flow {
        let is_final = self.query.forbidden.is_empty() && self.visitor.is_none();
        if is_final || !std::ptr::eq(goal, &self.query.lhs) {
            Break(Halt::Found)
        } else {
            self.accept()
        }
    }

    /// L is matched; the match counts unless it is forbidden.
    #[inline(never)]
    fn accept(&mut self) -> Flow {
        for forbidden in &self.query.forbidden {
            let flow = if forbidden.is_edge_test {
                self.test_edge(&forbidden.goal)
            } else {
                self.reach(&forbidden.goal)
            };
            match flow {
                Continue(()) => {}
                Break(Halt::Found) => {
                    self.note_witness(forbidden);
                    return Continue(());
                }
                stopped => return stopped,
            }
        }
        let Some((visit, matching)) = &mut self.visitor else { return Break(Halt::Found) };
        self.memory.write_matching(self.query, matching);
        visit(matching).map_break(|()| Halt::Stopped)
    }

    /// As [`Walk::reach`], but between hubs the index's word is enough, and no edge is looked at.
    fn test_edge(&mut self, goal: &'a Goal) -> Flow {
        let start = goal.start(self.query);
        match self.candidates(&start.moves[0]) {
            (Candidates::Listed(..), 0) => Continue(()),
            (Candidates::Listed(..), _) => Break(Halt::Found),
            _ => self.go_on(goal, start),
        }
    }

    #[inline]
    fn note_witness(&mut self, forbidden: &Forbidden) {
        if self.memory.mode != Mode::Tracking || forbidden.watched.is_empty() {
            return;
        }
        let Memory { bound, blocked, .. } = &mut *self.memory;
        let seed = |role: RoleId| Seed::new(role, bound[role]);
        let degree = |&&role: &&RoleId| {
            Side::BOTH.map(|side| self.graph.degree(NodeId(bound[role]), side)).into_iter().max()
        };
        if let Some(&cheapest) = forbidden.anchors.iter().min_by_key(degree) {
            blocked.extend(forbidden.watched.iter().map(|&role| (seed(role), seed(cheapest))));
        }
    }
}
