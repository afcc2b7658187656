//! Backtracking search along a plan.

use std::ops::ControlFlow::{self, Break, Continue};

use super::census::{Census, Enrolment};
use super::memory::Memory;
use super::seeds::Seed;
use crate::engine::expr::{Culprit, Env, Fault, Host, Reg};
use crate::engine::monitor::Monitor;
use crate::engine::pattern::{Access, Join, Matcher, Slot, Stage, Via, all_pass};
use crate::graph::{EdgeId, Label, NodeId, Side};

/// Why a search ended before it had tried everything.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Halt {
    /// The registers hold a match.
    Found,
    /// Some component of L has no match anywhere, so nothing else can help.
    Starved,
    Stopped,
}

pub type Flow = ControlFlow<Halt>;

pub struct Search<'a> {
    pub matcher: &'a Matcher,
    pub host: Host<'a>,
    pub census: Option<(&'a Census, &'a Enrolment)>,
    pub monitor: &'a Monitor,
    pub memory: &'a mut Memory,
}

/// A join, and what to do at its matches.
pub struct Goal<'a, 'v> {
    pub join: &'a Join,
    visit: Visit<'a, 'v>,
}

enum Visit<'a, 'v> {
    One,
    Count(u64),
    Each(&'v mut dyn FnMut(&mut Search<'a>) -> Flow),
}

impl<'a, 'v> Goal<'a, 'v> {
    /// Halts at any one match.
    #[inline]
    pub fn one(join: &'a Join) -> Self {
        Goal { join, visit: Visit::One }
    }

    #[inline]
    pub fn each(join: &'a Join, visit: &'v mut dyn FnMut(&mut Search<'a>) -> Flow) -> Self {
        Goal { join, visit: Visit::Each(visit) }
    }

    #[inline]
    pub fn wants_one(&self) -> bool {
        matches!(self.visit, Visit::One)
    }
}

impl<'a> Env<'a> for Search<'a> {
    #[inline(always)]
    fn host(&self) -> &Host<'a> {
        &self.host
    }

    #[inline(always)]
    fn reg(&self, reg: Reg) -> u32 {
        self.memory.regs[reg]
    }

    fn query(&mut self, query: usize) -> Result<Label, Fault> {
        self.answer(query)
    }

    fn query_culprit(&mut self, query: usize) -> Culprit {
        self.blame_query(query)
    }

    fn has_walk(&mut self, path: usize) -> bool {
        self.is_connected(path)
    }
}

impl<'a> Search<'a> {
    /// Searches from nothing.
    #[inline]
    pub fn reach(&mut self, goal: &mut Goal<'a, '_>) -> Flow {
        match self.begin(goal.join) {
            Some(start) => self.go_on(goal, start),
            None => Continue(()),
        }
    }

    /// Searches from a seed.
    #[inline]
    pub fn grow(&mut self, goal: &mut Goal<'a, '_>, seed: Seed) -> Flow {
        match self.begin(goal.join) {
            Some(start) => self.plant(goal, start, seed),
            None => Continue(()),
        }
    }

    /// The stage that binds nothing, if the tests that need nothing pass.
    #[inline(always)]
    pub fn begin(&mut self, join: &'a Join) -> Option<&'a Stage> {
        let start = self.matcher.start(join);
        self.passes(join, start).then_some(start)
    }

    /// Goes on from a stage with a seed, whose item may be gone.
    #[inline]
    pub fn plant(&mut self, goal: &mut Goal<'a, '_>, stage: &'a Stage, seed: Seed) -> Flow {
        let stage = self.matcher.seeding(goal.join, stage, seed.reg());
        let graph = self.host.graph;
        let is_there = if stage.ends.is_some() {
            graph.has_edge(EdgeId(seed.id))
        } else {
            graph.has_node(NodeId(seed.id))
        };
        if is_there { self.offer(goal, stage, seed.id) } else { Continue(()) }
    }

    /// Searches from several items, which may be gone. The ends of an edge must come before it.
    pub fn extend(&mut self, goal: &mut Goal<'a, '_>, regs: &[Reg], ids: &[u32]) -> Flow {
        let Some(mut stage) = self.begin(goal.join) else { return Continue(()) };
        for (&reg, &id) in regs.iter().zip(ids) {
            stage = self.matcher.seeding(goal.join, stage, reg);
            self.memory.tries += 1;
            let (graph, edge) = (self.host.graph, EdgeId(id));
            let is_bound = match &stage.ends {
                None => graph.has_node(NodeId(id)) && self.bind_node(&stage.slot, NodeId(id)),
                Some(ends) => {
                    let is_turned = || {
                        self.matcher.domains[reg].is_undirected
                            && graph.ends(edge)[0].0 != self.memory.regs[ends[0].reg]
                    };
                    graph.has_edge(edge) && self.bind_edge(stage, ends, edge, is_turned())
                }
            };
            if !(is_bound && self.passes(goal.join, stage)) {
                return Continue(());
            }
        }
        self.go_on(goal, stage)
    }

    pub(super) fn count(&mut self, join: &'a Join) -> u64 {
        let mut goal = Goal { join, visit: Visit::Count(0) };
        let _ = self.reach(&mut goal);
        if let Visit::Count(count) = goal.visit { count } else { 0 }
    }

    /// Tries one live item in the stage's register, and everything that follows from it.
    #[inline(always)]
    pub(super) fn offer(&mut self, goal: &mut Goal<'a, '_>, stage: &'a Stage, id: u32) -> Flow {
        if stage.ends.is_some() {
            self.offer_edge(goal, stage, EdgeId(id), false)?;
            let is_undirected = self.matcher.domains[stage.slot.reg].is_undirected;
            return if is_undirected {
                self.offer_edge(goal, stage, EdgeId(id), true)
            } else {
                Continue(())
            };
        }
        self.memory.tries += 1;
        if self.bind_node(&stage.slot, NodeId(id)) && self.passes(goal.join, stage) {
            self.go_on(goal, stage)
        } else {
            Continue(())
        }
    }

    /// The same for an edge, which if it `is_turned` lies against the pattern's arrow.
    #[inline(never)]
    pub(super) fn offer_edge(
        &mut self,
        goal: &mut Goal<'a, '_>,
        stage: &'a Stage,
        edge: EdgeId,
        is_turned: bool,
    ) -> Flow {
        self.memory.tries += 1;
        let Some(ends) = &stage.ends else { unreachable!("the stage binds an edge") };
        if self.bind_edge(stage, ends, edge, is_turned) && self.passes(goal.join, stage) {
            self.go_on(goal, stage)
        } else {
            Continue(())
        }
    }

    #[inline(always)]
    fn bind_edge(
        &mut self,
        stage: &Stage,
        [from, to]: &[Slot; 2],
        edge: EdgeId,
        is_turned: bool,
    ) -> bool {
        let [source, target] = self.host.graph.ends(edge);
        let [source, target] = if is_turned { [target, source] } else { [source, target] };
        // A loop lies only one way.
        !(is_turned && source == target)
            && self.matcher.domains[stage.slot.reg].fits_edge(&self.host, edge)
            && self.bind_node(from, source)
            && self.bind_node(to, target)
            && self.occupy(&stage.slot, edge.0)
    }

    #[inline(always)]
    fn bind_node(&mut self, slot: &Slot, node: NodeId) -> bool {
        if !slot.is_new {
            return self.memory.regs[slot.reg] == node.0;
        }
        (slot.is_free || self.matcher.domains[slot.reg].admits_node(&self.host, node))
            && self.occupy(slot, node.0)
    }

    #[inline(always)]
    fn occupy(&mut self, slot: &Slot, id: u32) -> bool {
        let regs = &mut self.memory.regs;
        regs[slot.reg] = id;
        slot.rivals.iter().all(|&rival| regs[rival as usize] != id)
    }

    #[inline(always)]
    fn passes(&mut self, join: &'a Join, stage: &'a Stage) -> bool {
        !stage.has_checks
            || ((stage.tests.is_empty() || all_pass(&stage.tests, self))
                && (stage.negations.is_empty() || self.is_allowed_so_far(join, stage)))
    }

    #[inline(always)]
    pub(super) fn go_on(&mut self, goal: &mut Goal<'a, '_>, stage: &'a Stage) -> Flow {
        if let Some(first) = stage.accesses.first() {
            return self.take(goal, stage, first);
        }
        if !goal.join.negations.is_empty() && !self.is_allowed_after_all(goal.join) {
            return Continue(());
        }
        match &mut goal.visit {
            Visit::One => Break(Halt::Found),
            Visit::Count(count) => {
                *count += 1;
                Continue(())
            }
            Visit::Each(visit) => visit(self),
        }
    }

    /// Takes the first access if it is along a few edges, which is by far the commonest case.
    fn take(&mut self, goal: &mut Goal<'a, '_>, stage: &'a Stage, access: &'a Access) -> Flow {
        if self.monitor.should_stop() {
            return Break(Halt::Stopped);
        }
        let next = self.matcher.after(goal.join, stage, access);
        if next.accepts_all
            && let Visit::Count(count) = &mut goal.visit
            && let Some(more) = self.count_unseen(access)
        {
            *count += more;
            return Continue(());
        }
        match self.few_edges(access, false) {
            Some((node, side)) if !(stage.needs_stack || access.is_undirected) => {
                self.try_incident(goal, next, node, side, false)
            }
            _ => self.take_best(goal, stage),
        }
    }

    /// How many candidates an access has, if the graph knows that without going through them.
    #[inline(never)]
    fn count_unseen(&mut self, access: &Access) -> Option<u64> {
        let graph = self.host.graph;
        self.memory.tries += 1;
        match access.via {
            Via::Scan => Some(graph.node_count() as u64),
            Via::Around(side) => {
                let degree = |side: Side, end: Side| {
                    u64::from(
                        graph.degree(NodeId(self.memory.regs[access.ends[end as usize]]), side),
                    )
                };
                match access.is_undirected {
                    false => Some(degree(side, side)),
                    true => (!graph.has_loops())
                        .then(|| degree(Side::Out, side) + degree(Side::In, side)),
                }
            }
            Via::Between | Via::Lookup(_) | Via::Walk(..) => None,
        }
    }

    /// The side of a node that has the candidates of an access along edges, and how many edges that is.
    #[inline(always)]
    pub(super) fn nearest_edges(
        &self,
        access: &Access,
        is_turned: bool,
    ) -> Option<(u32, NodeId, Side)> {
        let end = |side: Side| {
            let node = NodeId(self.memory.regs[access.ends[side as usize]]);
            let side = if is_turned { side.opposite() } else { side };
            (self.host.graph.degree(node, side), node, side)
        };
        match access.via {
            Via::Around(side) => Some(end(side)),
            Via::Between => {
                Some(std::cmp::min_by_key(end(Side::Out), end(Side::In), |&(degree, ..)| degree))
            }
            Via::Lookup(_) | Via::Walk(..) | Via::Scan => None,
        }
    }

    /// The same, unless that is a hub's.
    #[inline(always)]
    pub(super) fn few_edges(&self, access: &Access, is_turned: bool) -> Option<(NodeId, Side)> {
        let (degree, node, side) = self.nearest_edges(access, is_turned)?;
        (degree <= self.matcher.tuning.few).then_some((node, side))
    }

    /// Tries the edges on one side of a bound node.
    #[inline(always)]
    pub(super) fn try_incident(
        &mut self,
        goal: &mut Goal<'a, '_>,
        stage: &'a Stage,
        node: NodeId,
        side: Side,
        is_turned: bool,
    ) -> Flow {
        let graph = self.host.graph;
        let Some(ends) = &stage.ends else { unreachable!("the stage binds an edge") };
        let far_side = side.opposite() as usize;
        let far = &ends[far_side ^ usize::from(is_turned)];
        self.memory.tries += u64::from(graph.degree(node, side));
        for edge in graph.incident(node, side) {
            let other = graph.ends(edge)[far_side];
            if (far.is_new || self.memory.regs[far.reg] == other.0) && !(is_turned && other == node)
            {
                self.try_neighbour(goal, stage, edge, far, other)?;
            }
        }
        Continue(())
    }

    /// Kept apart so that the loop around it, which mostly runs once or twice, has little to set up.
    #[inline(never)]
    fn try_neighbour(
        &mut self,
        goal: &mut Goal<'a, '_>,
        stage: &'a Stage,
        edge: EdgeId,
        far: &Slot,
        node: NodeId,
    ) -> Flow {
        let is_in_order =
            |regs: &[u32]| stage.twins.iter().all(|&[first, second]| regs[first] <= regs[second]);
        let is_bound = (stage.slot.is_free || self.matcher.domains[stage.slot.reg].fits_edge(&self.host, edge))
            && (!far.is_new || self.bind_node(far, node))
            && self.occupy(&stage.slot, edge.0)
            // Only here: at a hub, where the least item may come last, an order could cost more than it saves.
            && (stage.twins.is_empty() || !goal.wants_one() || is_in_order(&self.memory.regs));
        if is_bound && self.passes(goal.join, stage) {
            self.go_on(goal, stage)
        } else {
            Continue(())
        }
    }
}
