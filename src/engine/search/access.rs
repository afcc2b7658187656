//! Choosing among a stage's accesses by how many candidates each has in this host, and trying those.

use std::ops::ControlFlow::{Break, Continue};

use super::backtrack::{Flow, Goal, Halt, Search};
use super::buckets::Bucket;
use super::closure::Origin;
use super::hop::Fan;
use super::index::{Subject, pair_key};
use super::lookup::Found;
use super::memory::Mode;
use super::seeds::Seed;
use crate::engine::expr::Reg;
use crate::engine::pattern::{Access, Stage, Via};
use crate::graph::{EdgeId, NodeId};
use crate::limits::deeper;

enum Candidates<'a> {
    /// For each way that the edge may lie.
    Edges([Option<Edges>; 2]),
    LookedUp(Found),
    Reached(Origin),
    /// The members of a class of the census, for some register of the component.
    Counted(Reg, &'a [u32]),
    /// The live seeds of a component.
    Live(usize),
    All,
}

#[derive(Clone, Copy)]
enum Edges {
    Incident(Fan),
    /// A bucket of the index at this position.
    Listed(usize, Bucket),
}

impl<'a> Search<'a> {
    /// Takes the access with the fewest candidates, or the first that has few.
    #[inline(never)]
    pub(super) fn take_best(&mut self, goal: &mut Goal<'a, '_>, stage: &'a Stage) -> Flow {
        if stage.needs_stack {
            deeper(|| self.choose_and_try(goal, stage))
        } else {
            self.choose_and_try(goal, stage)
        }
    }

    fn choose_and_try(&mut self, goal: &mut Goal<'a, '_>, stage: &'a Stage) -> Flow {
        if let [only] = &stage.accesses[..]
            && let Some(along) = self.nearest_edges(only, false)
        {
            let against = self.nearest_edges(only, true).filter(|_| only.is_undirected);
            let widest = against.filter(|against| against.degree > along.degree).unwrap_or(along);
            // With nothing to choose, a hub that is gone through only once is not worth an index.
            if widest.degree <= self.matcher.tuning.few
                || (!goal.wants_one() && self.memory.is_first_visit(only.reg, widest.node))
            {
                let next = self.matcher.after(goal.join, stage, only);
                self.try_fan(goal, next, along)?;
                return against.map_or(Continue(()), |against| self.try_fan(goal, next, against));
            }
        }
        self.try_fewest(goal, stage)
    }

    #[inline(never)]
    fn try_fewest(&mut self, goal: &mut Goal<'a, '_>, stage: &'a Stage) -> Flow {
        let (mut access, mut candidates, mut count) =
            (&stage.accesses[0], Candidates::All, usize::MAX);
        for other in &stage.accesses {
            if self.is_covered_by(other, &candidates) {
                continue;
            }
            let Some((other_candidates, other_count)) = self.candidates(goal, stage, other, count)
            else {
                continue;
            };
            // A lookup leaves the edge to the hub still to be found, so it has to win clearly.
            let is_detour =
                matches!(other.via, Via::Lookup(_)) && !matches!(candidates, Candidates::All);
            if other_count.saturating_mul(1 + usize::from(is_detour)) < count {
                (access, candidates, count) = (other, other_candidates, other_count);
            }
            if count <= self.matcher.tuning.few as usize {
                break;
            }
        }
        let (matcher, join) = (self.matcher, goal.join);
        let next = || matcher.after(join, stage, access);
        match candidates {
            Candidates::Edges(ways) => {
                [false, true].into_iter().zip(ways).try_for_each(|(is_turned, edges)| match edges {
                    None => Continue(()),
                    Some(Edges::Incident(fan)) => self.try_fan(goal, next(), fan),
                    Some(Edges::Listed(index, bucket)) => {
                        self.try_bucket(index, bucket, |search, id| {
                            search.offer_edge(goal, next(), EdgeId(id), is_turned)
                        })
                    }
                })
            }
            Candidates::LookedUp(found) => self.try_found(goal, next(), found),
            Candidates::Reached(origin) => self.try_walks(goal, next(), origin),
            Candidates::Counted(reg, members) => {
                members.iter().try_for_each(|&id| self.plant(goal, stage, Seed::new(reg, id)))
            }
            Candidates::Live(component) => self.try_live(goal, stage, component),
            Candidates::All => {
                let (graph, next) = (self.host.graph, next());
                graph.nodes().try_for_each(|node| self.offer(goal, next, node.0))
            }
        }
    }

    /// Whether an access would build an index only to list what is live already.
    fn is_covered_by(&self, access: &Access, candidates: &Candidates) -> bool {
        matches!((access.via, candidates), (Via::Lookup(lookup), &Candidates::Live(component))
            if self.matcher.lookups[lookup].key.is_none() && self.matcher.components[component].regs == [access.reg])
    }

    /// The candidates of an access and their number, unless it needs an index that is not worth building.
    #[inline]
    fn candidates(
        &mut self,
        goal: &Goal<'a, '_>,
        stage: &'a Stage,
        access: &'a Access,
        to_beat: usize,
    ) -> Option<(Candidates<'a>, usize)> {
        Some(match access.via {
            Via::Between | Via::Around(_) => {
                let along = self.edges(access, false);
                let against = access.is_undirected.then(|| self.edges(access, true));
                let count = along.1 + against.map_or(0, |(_, count)| count);
                (Candidates::Edges([Some(along.0), against.map(|(edges, _)| edges)]), count)
            }
            Via::Lookup(lookup) => {
                let next = self.matcher.after(goal.join, stage, access);
                let (found, count) = self.look_up(lookup, to_beat, goal, next)?;
                (Candidates::LookedUp(found), count)
            }
            Via::Walk(path, side) => {
                let origin = self.origin(path, side);
                (Candidates::Reached(origin), self.reach_of(origin))
            }
            Via::Scan => {
                self.anywhere(access.reg).unwrap_or((Candidates::All, self.host.graph.node_count()))
            }
        })
    }

    #[inline(always)]
    fn has_live_seeds(&self, component: usize) -> bool {
        self.memory.mode == Mode::Tracking && self.matcher.components[component].alone.is_some()
    }

    /// The component that a register starts, if it has live seeds and they are few.
    #[inline(always)]
    pub(super) fn few_live(&self, reg: Reg) -> Option<usize> {
        let is_few = |component: usize| {
            self.memory.live[component].queue.len() <= self.matcher.tuning.few as usize
        };
        self.matcher.domains[reg].component.filter(|&it| self.has_live_seeds(it) && is_few(it))
    }

    fn anywhere(&self, reg: Reg) -> Option<(Candidates<'a>, usize)> {
        let component = self.matcher.domains[reg].component?;
        // Going through the live seeds is what finds out that a component has no match at all.
        if self.has_live_seeds(component) {
            return Some((Candidates::Live(component), self.memory.live[component].queue.len()));
        }
        let (census, enrolment) = self.census?;
        let root = census.smallest(&enrolment.by_component[component])?;
        let members = census.members(root);
        Some((Candidates::Counted(root.reg(), members), members.len()))
    }

    /// The candidates of an access along edges that lie one way, and their number.
    #[inline]
    fn edges(&mut self, access: &Access, is_turned: bool) -> (Edges, usize) {
        if let Some(fan) = self.few_edges(access, is_turned) {
            return (Edges::Incident(fan), fan.degree as usize);
        }
        let (index, bucket) = self.listed_edges(access, is_turned);
        (Edges::Listed(index, bucket), bucket.count as usize)
    }

    /// The same at a hub: the position of an index, and a bucket of it.
    #[inline(always)]
    pub(super) fn listed_edges(&mut self, access: &Access, is_turned: bool) -> (usize, Bucket) {
        let [from, to] = access.ends.map(|end| NodeId(self.memory.regs[end]));
        let (subject, hub, key) = if let Via::Around(side) = access.via {
            let (hub, far) = ([from, to][side as usize], access.ends[side.opposite() as usize]);
            let side = if is_turned { side.opposite() } else { side };
            (Subject::Around { edge: access.reg, side, far }, hub, hub.0.into())
        } else {
            let ends = if is_turned { [to, from] } else { [from, to] };
            (Subject::Between(access.reg), ends[0], pair_key(ends))
        };
        let index = self.memory.indexes.of_hub(subject, hub, self.matcher, &self.host);
        (index, self.memory.indexes.0[index].buckets.bucket(key))
    }

    /// Tries the live seeds of a component, and drops those from which it has no match at all.
    #[inline(never)]
    pub(super) fn try_live(
        &mut self,
        goal: &mut Goal<'a, '_>,
        stage: &'a Stage,
        index: usize,
    ) -> Flow {
        let component = &self.matcher.components[index];
        let alone = &self.matcher.joins[component.alone.expect("it has live seeds")];
        for _ in 0..self.memory.live[index].queue.len() {
            let seed = self.memory.live[index].queue[0];
            self.plant(goal, stage, seed)?;
            let flow = match alone.regs[..] {
                [node] if alone.tests.is_empty() => {
                    let fits = self.matcher.domains[node].holds(&self.host, seed.id);
                    if fits { Break(Halt::Found) } else { Continue(()) }
                }
                _ => self.grow(&mut Goal::one(alone), seed),
            };
            let seeds = &mut self.memory.live[index];
            match flow {
                Break(Halt::Stopped) => return flow,
                Break(_) if seeds.queue.len() == 1 => {}
                Break(_) => seeds.queue.rotate_left(1),
                Continue(()) => {
                    seeds.queue.pop_front();
                    seeds.forget(seed);
                }
            }
        }
        let is_starved = component.is_in_lhs && self.memory.live[index].queue.is_empty();
        if is_starved { Break(Halt::Starved) } else { Continue(()) }
    }
}
