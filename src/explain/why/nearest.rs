//! The nearest partial match.
//!
//! The search runs in rounds that allow ever more costly flaws, so that a near miss late in a big
//! host is found before any work goes into far ones early in it.

use std::ops::ControlFlow::{Break, Continue};

use super::conditions::{Conditions, Distance, Objections};
use super::placement::{Placement, Setting, Work};
use super::plan::Plan;
use super::search::search;
use crate::engine::Monitor;
use crate::graph::{Graph, Label};
use crate::rule::{Element, Rule};

/// What each round may spend on flaws, beyond those that cannot be avoided.
const CEILINGS: [u32; 11] = [0, 2, 4, 5, 6, 7, 10, 14, 21, 35, 70];
const ANY_COST: u32 = u32::MAX;
/// After so many rounds have run out of work, any placement will do.
const MOST_UNFINISHED_ROUNDS: usize = 4;
/// The conditions at the one placement that is shown are worth so many rounds.
const LAST_LOOK: usize = 20;
/// No placement of a rule without a match is nearer than this.
const LEAST_DISTANCE: Distance = Distance { objections: 1, mismatches: 0, gap: 0.0 };

#[derive(Debug)]
pub struct Nearest {
    pub placement: Placement,
    /// Looked for only if the placement has no flaws.
    pub objections: Objections,
    /// The items of L whose label fits nothing in the host.
    pub hopeless: Vec<Element>,
    /// False if the work ran out, so that there may be one with fewer obstacles.
    pub is_certain: bool,
}

/// The work for one round: a few passes over the host, and enough for any small one.
pub fn allowance(host: &Graph) -> usize {
    200_000 + 8 * host.size() as usize
}

/// `None` if the monitor stopped the search.
pub fn nearest(
    rule: &Rule,
    arguments: &[Label],
    host: &Graph,
    allowance: usize,
    monitor: &Monitor,
) -> Option<Nearest> {
    let setting = Setting { pattern: &rule.span.lhs, arguments, host };
    let plan = &Plan::new(setting, &Work::new(allowance, monitor));
    let conditions = Conditions::new(rule, host);
    let floor = plan.floors[0];

    let mut best: Option<(Placement, Distance)> = None;
    let mut round = |ceiling: u32, least: u32, allowance: usize| {
        let work = &Work::new(allowance, monitor);
        search(plan, ceiling, work, &mut |found| {
            if found.cost > 0 {
                best = Some((found.clone(), Distance::default()));
                return if found.cost <= least { Break(()) } else { Continue(found.cost - 1) };
            }
            let distance = conditions.objections(found, work).distance;
            let is_nearer = |(old, other): &(Placement, Distance)| {
                old.cost > 0 || (!work.ran_out() && distance < *other)
            };
            if best.as_ref().is_none_or(is_nearer) {
                best = Some((found.clone(), distance));
            }
            if distance <= LEAST_DISTANCE { Break(()) } else { Continue(0) }
        });
        // With one obstacle left, the work went into narrowing its gap.
        let is_settled = best.as_ref().is_some_and(|(_, distance)| distance.objections == 1);
        (best.is_some(), work.ran_out() && !is_settled)
    };
    let (mut is_found, mut unfinished, mut least) = (false, 0, floor);
    for ceiling in CEILINGS.map(|extra| floor + extra).into_iter().chain([ANY_COST]) {
        if is_found || (unfinished >= MOST_UNFINISHED_ROUNDS && ceiling != ANY_COST) {
            continue;
        }
        let ran_out;
        (is_found, ran_out) = round(ceiling, least, allowance);
        unfinished += usize::from(ran_out);
        least = ceiling.saturating_add(1);
    }
    if !is_found {
        // With no ceiling nothing is ever taken back, so the first placement is soon complete.
        let work = &Work::new(usize::MAX, monitor);
        search(plan, ANY_COST, work, &mut |found| {
            best = Some((found.clone(), Distance::default()));
            Break(())
        });
    }
    let (placement, _) = best?;
    let objections = match placement.cost {
        0 => conditions
            .objections(&placement, &Work::new(allowance.saturating_mul(LAST_LOOK), monitor)),
        _ => Objections::default(),
    };
    let hopeless = plan.hopeless.clone();
    let nearest = Nearest { placement, objections, hopeless, is_certain: unfinished == 0 };
    (!monitor.should_stop()).then_some(nearest)
}
