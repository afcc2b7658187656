//! Going along the edges of a node that has few, which is nearly all that most searches do.

use std::ops::ControlFlow::{self, Break, Continue};

use super::backtrack::{Flow, Goal, Halt, Search};
use crate::engine::expr::Reg;
use crate::engine::pattern::{Access, Stage, Via};
use crate::graph::{EdgeId, NodeId, Side};

/// The edges on one side of a bound node. If `is_turned`, they lie against the pattern's arrow.
#[derive(Clone, Copy)]
pub(super) struct Fan {
    pub node: NodeId,
    pub side: Side,
    pub first: EdgeId,
    pub degree: u32,
    pub is_turned: bool,
}

impl<'a> Search<'a> {
    /// Takes the first access of each stage for as long as that is along a few edges. Only an edge that
    /// leaves others to come back to takes a call.
    #[inline(never)]
    pub(super) fn hop(&mut self, goal: &mut Goal<'a, '_>, mut stage: &'a Stage) -> Flow {
        if self.monitor.should_stop() {
            return Break(Halt::Stopped);
        }
        while let Some(access) = stage.accesses.first() {
            let next = self.matcher.after(goal.join, stage, access);
            if next.accepts_all
                && let Some(count) = goal.counter()
                && let Some(more) = self.count_unseen(access)
            {
                *count += more;
                return Continue(());
            }
            // Each arm is compiled for its own case.
            let is_bound = match access.via {
                Via::Around(Side::Out)
                    if access.is_plain
                        && let Some(fan) = self.small_fan(access, Side::Out) =>
                {
                    self.try_all_but_last(goal, next, fan, true)?
                }
                Via::Around(Side::In)
                    if access.is_plain
                        && let Some(fan) = self.small_fan(access, Side::In) =>
                {
                    self.try_all_but_last(goal, next, fan, true)?
                }
                Via::Between
                    if access.is_plain
                        && let Some(fan) = self.few_edges(access, false) =>
                {
                    self.try_all_but_last(goal, next, fan, false)?
                }
                Via::Scan
                    if access.is_plain
                        && let Some(component) = self.few_live(access.reg) =>
                {
                    return self.try_live(goal, stage, component);
                }
                _ => return self.take_best(goal, stage),
            };
            if !is_bound {
                return Continue(());
            }
            stage = next;
        }
        self.arrive(goal)
    }

    /// Tries each edge of a fan in a stage.
    pub(super) fn try_fan(&mut self, goal: &mut Goal<'a, '_>, stage: &'a Stage, fan: Fan) -> Flow {
        let is_far_new = stage.ends.as_ref().is_some_and(|[from, to]| from.is_new || to.is_new);
        if self.try_all_but_last(goal, stage, fan, is_far_new)? {
            self.go_on(goal, stage)
        } else {
            Continue(())
        }
    }

    /// The same, but the last edge is only bound. Says whether it is, for the caller to go on from.
    #[inline(always)]
    fn try_all_but_last(
        &mut self,
        goal: &mut Goal<'a, '_>,
        stage: &'a Stage,
        Fan { node, side, first, degree, is_turned }: Fan,
        is_far_new: bool,
    ) -> ControlFlow<Halt, bool> {
        let (graph, far_side) = (self.host.graph, side.opposite() as usize);
        let Some(ends) = &stage.ends else { unreachable!("the stage binds an edge") };
        let far = &ends[far_side ^ usize::from(is_turned)];
        self.memory.tries += u64::from(degree);
        let known = if is_far_new { 0 } else { self.memory.regs[far.reg] };
        let (mut next, mut left) = (first, degree);
        while left > 0 {
            let (edge, record) = (next, graph.edge(next));
            let other = record.ends[far_side];
            (next, left) = (record.next[side as usize], left - 1);
            let is_bound = (is_far_new || other.0 == known)
                && !(is_turned && other == node)
                && (stage.slot.is_free || self.sifts(&stage.slot, &record.label, edge.0))
                && (!is_far_new || self.bind_new_node(far, other))
                && self.occupy(&stage.slot, edge.0)
                // Only here: at a hub, where the least item may come last, an order could cost more than it saves.
                && (!stage.has_twins || self.are_in_order(goal.twins(stage)))
                && self.passes(goal.join, stage);
            if is_bound {
                if left == 0 {
                    return Continue(true);
                }
                self.go_on(goal, stage)?;
            }
        }
        Continue(false)
    }

    #[inline(always)]
    fn are_in_order(&self, twins: &[[Reg; 2]]) -> bool {
        twins.iter().all(|&[first, second]| self.memory.regs[first] <= self.memory.regs[second])
    }

    /// How many candidates an access has, if the graph knows that without going through them.
    #[inline(never)]
    fn count_unseen(&mut self, access: &Access) -> Option<u64> {
        let graph = self.host.graph;
        self.memory.tries += 1;
        match access.via {
            Via::Scan => Some(graph.node_count() as u64),
            Via::Around(side) => {
                let node = graph.node(NodeId(self.memory.regs[access.ends[side as usize]]));
                match access.is_undirected {
                    false => Some(node.degree[side as usize].into()),
                    true => (!graph.has_loops()).then(|| node.incidences()),
                }
            }
            Via::Between | Via::Lookup(_) | Via::Walk(..) => None,
        }
    }

    /// The edges at one end of an access.
    #[inline(always)]
    fn fan(&self, access: &Access, end: Side, is_turned: bool) -> Fan {
        let node = NodeId(self.memory.regs[access.ends[end as usize]]);
        let side = if is_turned { end.opposite() } else { end };
        let record = self.host.graph.node(node);
        let (first, degree) = (record.first[side as usize], record.degree[side as usize]);
        Fan { node, side, first, degree, is_turned }
    }

    #[inline(always)]
    pub(super) fn small_fan(&self, access: &Access, end: Side) -> Option<Fan> {
        Some(self.fan(access, end, false)).filter(|fan| fan.degree <= self.matcher.tuning.few)
    }

    /// The smallest fan that has the candidates of an access, if that is along edges.
    #[inline(always)]
    pub(super) fn nearest_edges(&self, access: &Access, is_turned: bool) -> Option<Fan> {
        match access.via {
            Via::Around(end) => Some(self.fan(access, end, is_turned)),
            Via::Between => {
                let degree = |end: Side| self.fan(access, end, is_turned).degree;
                Some(match degree(Side::In) < degree(Side::Out) {
                    true => self.fan(access, Side::In, is_turned),
                    false => self.fan(access, Side::Out, is_turned),
                })
            }
            Via::Lookup(_) | Via::Walk(..) | Via::Scan => None,
        }
    }

    /// The same, unless that is a hub's.
    #[inline(always)]
    pub(super) fn few_edges(&self, access: &Access, is_turned: bool) -> Option<Fan> {
        self.nearest_edges(access, is_turned).filter(|fan| fan.degree <= self.matcher.tuning.few)
    }
}
