//! Taking up the search from a seed where it found its last match, so that a node with many matches
//! is gone round once and not once for each.

use super::backtrack::{Flow, Goal, Search};
use super::hop::Fan;
use super::seeds::Seed;
use crate::engine::pattern::{Access, Stage, Via};
use crate::graph::{EdgeId, NodeId};

/// A node, and the first of its edges by which a search from it did not fail.
#[derive(Clone, Copy)]
pub struct Bookmark {
    pub seed: Seed,
    pub edge: EdgeId,
}

impl<'a> Search<'a> {
    /// For the match that has just been found from a seed. Other goals get none, since the next search
    /// may then ask for matches that this one has passed over.
    #[inline(never)]
    pub fn bookmark(&self, goal: &Goal<'a, '_>, seed: Seed) -> Option<Bookmark> {
        let stage = self.matcher.seeding(goal.join, self.matcher.start(goal.join), seed.reg());
        let (access, _) = self.first_fan(stage).filter(|_| goal.is_one_in_order())?;
        Some(Bookmark { seed, edge: EdgeId(self.memory.regs[access.reg]) })
    }

    /// Searches from the bookmark's seed, but not by the edges before its own.
    #[inline(never)]
    pub fn resume(&mut self, goal: &mut Goal<'a, '_>, Bookmark { seed, edge }: Bookmark) -> Flow {
        let (graph, node) = (self.host.graph, NodeId(seed.id));
        let start = self.matcher.start(goal.join);
        let stage = self.matcher.seeding(goal.join, start, seed.reg());
        if graph.has_node(node)
            && self.bind_node(&stage.slot, node)
            && let Some((access, fan)) = self.first_fan(stage)
            && let Some(done) = graph.incident(node, fan.side).position(|other| other == edge)
            && self.passes(goal.join, stage)
        {
            let rest = Fan { first: edge, degree: fan.degree - done as u32, ..fan };
            return self.try_fan(goal, self.matcher.after(goal.join, stage, access), rest);
        }
        self.plant(goal, start, seed)
    }

    /// The edges that `hop` goes through from a stage that has bound one node.
    fn first_fan(&self, stage: &'a Stage) -> Option<(&'a Access, Fan)> {
        let access = stage.accesses.first().filter(|it| it.is_plain && stage.ends.is_none())?;
        let Via::Around(side) = access.via else { return None };
        Some((access, self.small_fan(access, side)?))
    }
}
