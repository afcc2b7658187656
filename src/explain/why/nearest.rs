//! The nearest partial match.
//!
//! The search runs in rounds that allow ever more costly flaws, so that a near miss late in a big
//! host is found before any work goes into far ones early in it.

use std::ops::ControlFlow::{Break, Continue};

use super::conditions::{Conditions, Objection};
use super::plan::{Item, Plan};
use super::search::{Placement, Search, Work};
use crate::engine::Monitor;
use crate::graph::Graph;
use crate::rule::Rule;

/// What each round may spend on flaws, beyond those that cannot be avoided.
const CEILINGS: [u32; 11] = [0, 2, 4, 5, 6, 7, 10, 14, 21, 35, 70];
const ANY_COST: u32 = u32::MAX;
/// After so many rounds have run out of work, any placement will do.
const MOST_UNFINISHED_ROUNDS: usize = 4;

#[derive(Debug)]
pub struct Nearest {
    pub placement: Placement,
    /// Looked for only if the placement has no flaws.
    pub objections: Vec<Objection>,
    /// The items of L whose label fits nothing in the host.
    pub hopeless: Vec<Item>,
    /// False if the work ran out, so that there may be a nearer one.
    pub is_certain: bool,
}

/// The work for one round: a few passes over the host, and enough for any small one.
pub fn allowance(host: &Graph) -> usize {
    200_000 + 8 * host.size() as usize
}

/// `None` if the monitor stopped the search.
pub fn nearest(rule: &Rule, host: &Graph, allowance: usize, monitor: &Monitor) -> Option<Nearest> {
    let preparation = &mut Work::new(allowance, monitor);
    let plan = &Plan::new(&rule.span.lhs, 0, host, preparation);
    let conditions = Conditions::new(rule, host, preparation);
    let floor = plan.floors[0];

    let mut best: Option<(Placement, Vec<Objection>)> = None;
    let (mut unfinished, mut least) = (0, floor);
    let mut round = |ceiling: u32, least: u32, allowance: usize| {
        let visit = &mut |found: &Placement, work: &mut Work| {
            if found.cost > 0 {
                best = Some((found.clone(), Vec::new()));
                return if found.cost <= least { Break(()) } else { Continue(found.cost - 1) };
            }
            let objections = conditions.objections(found, work);
            let count = objections.len();
            let is_nearer = |(old, others): &(Placement, Vec<_>)| {
                old.cost > 0 || (!work.ran_out && count < others.len())
            };
            if best.as_ref().is_none_or(is_nearer) {
                best = Some((found.clone(), objections));
            }
            if count <= 1 { Break(()) } else { Continue(0) }
        };
        let (work, placement) = (&mut Work::new(allowance, monitor), Placement::default());
        Search { plan, host, work, ceiling, taken: &[], placement, visit }.run();
        (best.is_some(), work.ran_out)
    };
    let mut is_found = false;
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
        round(ANY_COST, ANY_COST, usize::MAX);
    }
    let (placement, objections) = best.filter(|_| !monitor.should_stop())?;
    Some(Nearest {
        placement,
        objections,
        hopeless: plan.hopeless.clone(),
        is_certain: unfinished == 0,
    })
}
