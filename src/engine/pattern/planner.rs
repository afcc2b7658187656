//! Working out the stages of a plan, each when a search first comes to it.

use std::cmp::Reverse;
use std::sync::OnceLock;

use super::matcher::{Join, Kind, Matcher};
use super::stage::{Access, Slot, Stage, Via};
use crate::engine::expr::Reg;
use crate::graph::{Bits, Side};
use crate::rule::BinaryOp;

/// A stage offers at most this many accesses of each kind, which keeps large patterns' plans small.
const OF_A_KIND: usize = 6;

impl Matcher {
    /// The stage that binds nothing.
    #[inline(always)]
    pub fn start<'a>(&self, join: &'a Join) -> &'a Stage {
        join.plan.get().unwrap_or_else(|| self.plan_start(join))
    }

    /// The stage that binds the candidates of an access.
    #[inline(always)]
    pub fn after<'a>(&self, join: &Join, stage: &Stage, access: &'a Access) -> &'a Stage {
        access.next.get().map(Box::as_ref).unwrap_or_else(|| self.plan_after(join, stage, access))
    }

    /// The stage that puts a given item in a register.
    #[inline(always)]
    pub fn seeding<'a>(&self, join: &Join, stage: &'a Stage, reg: Reg) -> &'a Stage {
        let planned = stage.by_reg.get().and_then(|(first, stages)| stages[reg - first].get());
        planned.map(Box::as_ref).unwrap_or_else(|| self.plan_seeding(join, stage, reg))
    }

    #[cold]
    fn plan_start<'a>(&self, join: &'a Join) -> &'a Stage {
        join.plan.get_or_init(|| self.stage(join, None, join.given.clone(), Bits::default()))
    }

    #[cold]
    fn plan_after<'a>(&self, join: &Join, stage: &Stage, access: &'a Access) -> &'a Stage {
        access.next.get_or_init(|| self.bind(join, stage, access.reg, false))
    }

    #[cold]
    fn plan_seeding<'a>(&self, join: &Join, stage: &'a Stage, reg: Reg) -> &'a Stage {
        let (first, last) = (join.regs[0], join.regs[join.regs.len() - 1]);
        let (_, stages) =
            stage.by_reg.get_or_init(|| (first, (first..=last).map(|_| OnceLock::new()).collect()));
        stages[reg - first].get_or_init(|| self.bind(join, stage, reg, true))
    }

    fn bind(&self, join: &Join, before: &Stage, reg: Reg, is_fixed: bool) -> Box<Stage> {
        let (mut bound, mut fixed) = (before.bound.clone(), before.fixed.clone());
        let is_edge = self.domains[reg].is_edge();
        let mut slot = |reg: Reg| {
            let rivals = bound.iter().filter(|&other| self.are_rivals(reg, other as Reg)).collect();
            if is_fixed {
                fixed.insert(reg as u32);
            }
            let domain = &self.domains[reg];
            let is_free = !domain.is_selective() && domain.incidences <= u32::from(is_edge);
            Slot {
                reg,
                rivals,
                is_free,
                sieve: domain.sieve.clone(),
                is_new: bound.insert(reg as u32),
            }
        };
        let (slot, ends) = (slot(reg), self.domains[reg].ends.map(|ends| ends.map(&mut slot)));
        let stage = self.stage(join, Some(&before.bound), bound, fixed);
        let is_open = |slot: &Slot| !slot.is_new || (slot.is_free && slot.rivals.is_empty());
        let accepts_all = !stage.has_checks
            && stage.accesses.is_empty()
            && join.negations.is_empty()
            && ends.iter().flatten().chain([&slot]).all(is_open);
        Box::new(Stage { slot, ends, accepts_all, ..stage })
    }

    fn stage(&self, join: &Join, before: Option<&Bits>, bound: Bits, fixed: Bits) -> Stage {
        let all_in = |regs: &[Reg], set: &Bits| regs.iter().all(|&reg| set.contains(reg as u32));
        let becomes_ready = |regs: &[Reg]| {
            all_in(regs, &bound) && !before.is_some_and(|before| all_in(regs, before))
        };
        let mut ready: Vec<_> =
            join.tests.iter().filter(|test| becomes_ready(&test.regs)).collect();
        ready.sort_by_key(|test| test.is_remote);
        let tests: Vec<_> = ready.into_iter().map(|test| test.test.clone()).collect();

        let open =
            || join.regs.iter().chain(&join.left_out).filter(|&&reg| !bound.contains(reg as u32));
        let mut negations = Vec::new();
        for (index, negation) in join.negations.iter().enumerate() {
            // One that asks nothing of this join would be tested as often early as late.
            let is_early = !all_in(&negation.anchors, &join.given);
            let is_due = if is_early {
                becomes_ready(&negation.anchors)
            } else {
                all_in(&join.regs, &bound)
            };
            if is_due {
                let own = &self.joins[negation.join].regs;
                let is_rival =
                    |&&reg: &&Reg| own.iter().any(|&witness| self.are_rivals(witness, reg));
                negations.push((index, open().filter(is_rival).copied().collect()));
            }
        }

        let pairs = |with_seeds: bool| {
            let counts = |&reg: &Reg| {
                bound.contains(reg as u32) && (with_seeds || !fixed.contains(reg as u32))
            };
            let mut pairs = Vec::new();
            for set in &join.twins {
                let regs: Vec<Reg> = set.iter().copied().filter(counts).collect();
                pairs.extend(
                    regs.windows(2)
                        .filter(|pair| becomes_ready(pair))
                        .map(|pair| [pair[0], pair[1]]),
                );
            }
            pairs.into_boxed_slice()
        };
        let twins = [pairs(false), pairs(true)];

        let needs_stack = bound.iter().count() > 32;
        let access = |(reg, via): (Reg, Via)| {
            let domain = &self.domains[reg];
            let (ends, is_undirected) = (domain.ends.unwrap_or_default(), domain.is_undirected);
            let is_plain = !(needs_stack || is_undirected);
            Access { reg, via, ends, is_undirected, is_plain, next: OnceLock::new() }
        };
        Stage {
            has_checks: !(tests.is_empty() && negations.is_empty()),
            tests,
            negations,
            has_twins: twins.iter().any(|pairs| !pairs.is_empty()),
            twins,
            accesses: self.accesses(join, &bound).into_iter().map(access).collect(),
            needs_stack,
            bound,
            fixed,
            ..Stage::default()
        }
    }

    fn accesses(&self, join: &Join, bound: &Bits) -> Vec<(Reg, Via)> {
        let is_bound = |reg: Reg| bound.contains(reg as u32);
        let selectivity = |reg: Reg| self.domains[reg].selectivity();
        let open = || join.regs.iter().copied().filter(|&reg| !is_bound(reg));
        // A node that lets a negation be tested, or has several ties to what is bound, prunes the most.
        let pruning = |far: Reg| {
            let awaits = |regs: &[Reg]| {
                regs.contains(&far) && regs.iter().all(|&reg| reg == far || is_bound(reg))
            };
            let ties =
                open().filter(|&reg| self.domains[reg].ends.is_some_and(|ends| awaits(&ends)));
            ties.count()
                + join.negations.iter().filter(|negation| awaits(&negation.anchors)).count()
        };

        let mut around = Vec::new();
        for (edge, ends) in open().filter_map(|reg| Some((reg, self.domains[reg].ends?))) {
            let (side, far) = match ends.map(is_bound) {
                [true, true] => return vec![(edge, Via::Between)],
                [true, false] => (Side::Out, ends[1]),
                [false, true] => (Side::In, ends[0]),
                [false, false] => continue,
            };
            around.push((edge, side, far));
        }
        around.sort_by_key(|&(edge, _, far)| Reverse(selectivity(edge) + selectivity(far)));
        around.truncate(OF_A_KIND);
        around.sort_by_cached_key(|&(edge, _, far)| {
            Reverse((selectivity(edge) + selectivity(far), pruning(far)))
        });
        let mut accesses: Vec<_> =
            around.iter().map(|&(edge, side, _)| (edge, Via::Around(side))).collect();

        let walks = join.paths.iter().filter_map(|&path| {
            let ends = self.domains[self.paths[path].reg].ends?;
            let side = Side::BOTH.into_iter().find(|&side| is_bound(ends[side as usize]))?;
            let far = ends[side.opposite() as usize];
            (!is_bound(far)).then_some((far, Via::Walk(path, side)))
        });
        accesses.extend(walks.take(OF_A_KIND));

        if around.is_empty() {
            let mut starts: Vec<Reg> = open().filter(|&reg| !self.domains[reg].is_edge()).collect();
            starts.sort_by_key(|&reg| Reverse(selectivity(reg)));
            let mut components = Vec::new();
            for reg in starts {
                if components.len() < OF_A_KIND
                    && !components.contains(&self.domains[reg].component)
                {
                    components.push(self.domains[reg].component);
                    accesses.push((reg, Via::Scan));
                }
            }
        }

        // A hub's own index already leaves out what does not fit the next edge and node.
        let is_next = |reg: Reg| around.iter().any(|&(edge, _, far)| reg == edge || reg == far);
        let mut lookups: Vec<_> = (self.lookups.iter().enumerate())
            .filter(|(_, lookup)| {
                !is_bound(lookup.reg)
                    && join.regs.binary_search(&lookup.reg).is_ok()
                    && lookup.needs.iter().all(|&reg| is_bound(reg))
                    && (lookup.key.is_some() || !is_next(lookup.reg))
                    && !(lookup.is_remote && join.kind == Kind::Component)
            })
            .collect();
        lookups.sort_by_key(|(_, lookup)| {
            let breadth = lookup.key.as_ref().map_or(2, |key| u8::from(key.op != BinaryOp::Equal));
            (breadth, Reverse(selectivity(lookup.reg)))
        });
        lookups.truncate(OF_A_KIND);
        accesses
            .extend(lookups.into_iter().map(|(index, lookup)| (lookup.reg, Via::Lookup(index))));
        accesses
    }
}
