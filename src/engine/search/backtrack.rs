//! Backtracking search along a plan.

use std::ops::ControlFlow::{self, Break, Continue};

use super::census::{Census, Enrolment};
use super::memory::Memory;
use super::seeds::Seed;
use crate::engine::expr::{Culprit, Env, Fault, Host, Reg};
use crate::engine::monitor::Monitor;
use crate::engine::pattern::{Join, Matcher, Slot, Stage, all_pass};
use crate::graph::{EdgeId, Label, NodeId};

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
    /// With whether it may pass over a match if its twins, seeds included, are out of order.
    One(bool),
    Count(u64),
    Each(&'v mut dyn FnMut(&mut Search<'a>) -> Flow),
}

impl<'a, 'v> Goal<'a, 'v> {
    /// Halts at any one match.
    #[inline]
    pub fn one(join: &'a Join) -> Self {
        Goal { join, visit: Visit::One(false) }
    }

    /// The same, for those who plant seeds enough to cover every match with its twins in order.
    #[inline]
    pub fn one_in_order(join: &'a Join) -> Self {
        Goal { join, visit: Visit::One(true) }
    }

    #[inline]
    pub fn each(join: &'a Join, visit: &'v mut dyn FnMut(&mut Search<'a>) -> Flow) -> Self {
        Goal { join, visit: Visit::Each(visit) }
    }

    #[inline]
    pub fn wants_one(&self) -> bool {
        matches!(self.visit, Visit::One(_))
    }

    pub(super) fn is_one_in_order(&self) -> bool {
        matches!(self.visit, Visit::One(true))
    }

    /// The pairs of registers whose ids it needs only in order.
    #[inline]
    pub(super) fn twins<'s>(&self, stage: &'s Stage) -> &'s [[Reg; 2]] {
        if let Visit::One(with_seeds) = self.visit {
            &stage.twins[usize::from(with_seeds)]
        } else {
            &[]
        }
    }

    /// How many matches it has met, if all that it does is count them.
    #[inline]
    pub(super) fn counter(&mut self) -> Option<&mut u64> {
        if let Visit::Count(count) = &mut self.visit { Some(count) } else { None }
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

    #[inline(always)]
    fn known(&self, query: usize) -> Option<&Label> {
        self.known_answer(query)
    }

    fn is_closed(&self, query: usize) -> bool {
        self.matcher.queries[query].inputs.is_empty()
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
    #[inline(always)]
    pub fn plant(&mut self, goal: &mut Goal<'a, '_>, stage: &'a Stage, seed: Seed) -> Flow {
        if !self.host.graph.has(self.matcher.domains[seed.reg()].sort().item(seed.id)) {
            return Continue(());
        }
        self.offer(goal, self.matcher.seeding(goal.join, stage, seed.reg()), seed.id)
    }

    /// Searches from several items, which may be gone. With an edge among them, the registers must be in
    /// order and include its ends.
    pub fn extend(&mut self, goal: &mut Goal<'a, '_>, regs: &[Reg], ids: &[u32]) -> Flow {
        let Some(mut stage) = self.begin(goal.join) else { return Continue(()) };
        let node_in = |slot: &Slot| match regs.get(slot.reg) {
            Some(&reg) if reg == slot.reg => NodeId(ids[reg]),
            _ => NodeId(ids[regs.partition_point(|&reg| reg < slot.reg)]),
        };
        // Edges first, since each binds its ends in the same stage.
        for (&reg, &id) in regs.iter().zip(ids).rev() {
            if stage.has_bound(reg) {
                continue;
            }
            stage = self.matcher.seeding(goal.join, stage, reg);
            self.memory.tries += 1;
            let (graph, edge) = (self.host.graph, EdgeId(id));
            let is_bound = match &stage.ends {
                None => graph.has_node(NodeId(id)) && self.bind_node(&stage.slot, NodeId(id)),
                Some([from, to]) => {
                    let (source, target) = (node_in(from), node_in(to));
                    let is_between = |ends: [NodeId; 2], search: &Self| {
                        ends == [source, target]
                            || (ends == [target, source]
                                && search.matcher.domains[reg].is_undirected)
                    };
                    // Most that fail do so for a node, and the edge is then never fetched.
                    graph.has_edge(edge)
                        && self.bind_node(from, source)
                        && self.bind_node(to, target)
                        && is_between(graph.ends(edge), self)
                        && self.sifts(&stage.slot, graph.edge_label(edge), id)
                        && self.occupy(&stage.slot, id)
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
        goal.counter().map_or(0, |count| *count)
    }

    /// Tries one live item in the stage's register, and everything that follows from it.
    #[inline(always)]
    pub fn offer(&mut self, goal: &mut Goal<'a, '_>, stage: &'a Stage, id: u32) -> Flow {
        if stage.ends.is_some() {
            self.offer_edge(goal, stage, EdgeId(id), false)?;
            return if self.matcher.domains[stage.slot.reg].is_undirected {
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
        let record = self.host.graph.edge(edge);
        let [source, target] = record.ends;
        let [source, target] = if is_turned { [target, source] } else { [source, target] };
        // A loop lies only one way.
        !(is_turned && source == target)
            && self.sifts(&stage.slot, &record.label, edge.0)
            && self.bind_node(from, source)
            && self.bind_node(to, target)
            && self.occupy(&stage.slot, edge.0)
    }

    #[inline(always)]
    pub(super) fn bind_node(&mut self, slot: &Slot, node: NodeId) -> bool {
        if slot.is_new {
            self.bind_new_node(slot, node)
        } else {
            self.memory.regs[slot.reg] == node.0
        }
    }

    #[inline(always)]
    pub(super) fn bind_new_node(&mut self, slot: &Slot, node: NodeId) -> bool {
        if !slot.is_free {
            let record = self.host.graph.node(node);
            if !(slot.sieve.passes_degrees(record) && self.sifts(slot, &record.label, node.0)) {
                return false;
            }
        }
        self.occupy(slot, node.0)
    }

    /// Whether the values of an item with this label fit a slot.
    #[inline(always)]
    pub(super) fn sifts(&self, slot: &Slot, label: &Label, id: u32) -> bool {
        slot.sieve
            .passes(label, || self.matcher.domains[slot.reg].fits_closely(&self.host, label, id))
    }

    #[inline(always)]
    pub(super) fn occupy(&mut self, slot: &Slot, id: u32) -> bool {
        let regs = &mut self.memory.regs[..];
        regs[slot.reg] = id;
        for &rival in &slot.rivals {
            if regs[rival as usize] == id {
                return false;
            }
        }
        true
    }

    #[inline(always)]
    pub(super) fn passes(&mut self, join: &'a Join, stage: &'a Stage) -> bool {
        !stage.has_checks
            || ((stage.tests.is_empty() || all_pass(&stage.tests, self))
                && (stage.negations.is_empty() || self.is_allowed_so_far(join, stage)))
    }

    /// Goes on from a stage that is bound, and has passed its checks.
    #[inline(always)]
    pub(super) fn go_on(&mut self, goal: &mut Goal<'a, '_>, stage: &'a Stage) -> Flow {
        if stage.accesses.is_empty() { self.arrive(goal) } else { self.hop(goal, stage) }
    }

    /// Once all of the join is bound.
    #[inline(always)]
    pub(super) fn arrive(&mut self, goal: &mut Goal<'a, '_>) -> Flow {
        if !goal.join.negations.is_empty() && !self.is_allowed_after_all(goal.join) {
            return Continue(());
        }
        match &mut goal.visit {
            Visit::One(_) => Break(Halt::Found),
            Visit::Count(count) => {
                *count += 1;
                Continue(())
            }
            Visit::Each(visit) => visit(self),
        }
    }
}
