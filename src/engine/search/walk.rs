//! Paths in a search: as a test between two nodes, and as a way from one node to others.

use std::ops::ControlFlow::{Break, Continue};

use super::backtrack::{Flow, Goal, Halt, Search};
use super::closure::Origin;
use super::memory::Mode;
use crate::engine::pattern::Stage;
use crate::graph::{NodeId, Side};

impl<'a> Search<'a> {
    pub(super) fn origin(&self, path: usize, side: Side) -> Origin {
        let ends = self.matcher.domains[self.matcher.paths[path].reg].ends.unwrap_or_default();
        (path, side, NodeId(self.memory.regs[ends[side as usize]]))
    }

    /// Searches from both ends in turn, always from the one that has cost less. So an end that stays
    /// the same from test to test comes to have its whole closure, and an end that reaches little
    /// settles the matter early.
    pub(super) fn is_connected(&mut self, path: usize) -> bool {
        let origins = Side::BOTH.map(|side| self.origin(path, side));
        let others = [origins[1].2, origins[0].2];
        if self.matcher.paths[path].may_be_empty && others[0] == others[1] {
            return true;
        }
        let closures = &mut self.memory.closures;
        let both = origins.map(|origin| {
            let position = closures.find_or_start(origin);
            closures.all[position].users += 1;
            position
        });
        both.iter().for_each(|&position| closures.all[position].users -= 1);
        let mut spent = [0, 0];
        let is_connected = loop {
            if (0..2).any(|end| closures.all[both[end]].reached.contains_key(&others[end])) {
                break true;
            }
            let [Some(forward), Some(backward)] =
                both.map(|at| closures.all[at].next_cost(self.matcher, &self.host))
            else {
                break false;
            };
            if self.monitor.should_stop() {
                break false;
            }
            let end = usize::from(spent[1] + backward < spent[0] + forward);
            spent[end] += 1 + [forward, backward][end];
            closures.all[both[end]].advance(self.matcher, &self.host);
        };
        self.memory.tries += spent[0] + spent[1];
        is_connected
    }

    /// How many nodes a walk may lead to.
    pub(super) fn reach_of(&self, origin: Origin) -> usize {
        let closures = &self.memory.closures;
        let known = closures.find(origin).map(|position| &closures.all[position]);
        let complete =
            known.filter(|closure| closure.frontier().is_none() && self.memory.mode != Mode::Sweep);
        complete.map_or(self.host.graph.node_count(), |closure| closure.reached.len() + 1)
    }

    pub(super) fn try_walks(
        &mut self,
        goal: &mut Goal<'a, '_>,
        stage: &'a Stage,
        origin: Origin,
    ) -> Flow {
        let position = self.memory.closures.find_or_start(origin);
        self.memory.closures.all[position].users += 1;
        let flow = self.try_closure(goal, stage, origin, position);
        self.memory.closures.all[position].users -= 1;
        flow
    }

    fn try_closure(
        &mut self,
        goal: &mut Goal<'a, '_>,
        stage: &'a Stage,
        (path, _, start): Origin,
        position: usize,
    ) -> Flow {
        let may_be_empty = self.matcher.paths[path].may_be_empty;
        if may_be_empty {
            self.offer(goal, stage, start.0)?;
        }
        let cursor = if goal.wants_one() { self.memory.closures.all[position].cursor } else { 0 };
        for indices in [cursor..usize::MAX, 0..cursor] {
            for index in indices {
                let closure = &mut self.memory.closures.all[position];
                while index >= closure.reached.len()
                    && let Some(cost) = closure.next_cost(self.matcher, &self.host)
                {
                    closure.advance(self.matcher, &self.host);
                    self.memory.tries += cost;
                }
                let Some((&node, _)) = closure.reached.get_index(index) else { break };
                if self.monitor.should_stop() {
                    return Break(Halt::Stopped);
                }
                if !(may_be_empty && node == start) {
                    let flow = self.offer(goal, stage, node.0);
                    if flow.is_break() {
                        self.memory.closures.all[position].cursor = index;
                        return flow;
                    }
                }
            }
        }
        Continue(())
    }
}
