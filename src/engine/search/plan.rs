//! Search plans: a tree of the ways to go on from each set of bound roles, grown as it is walked.

use std::cmp::Reverse;
use std::sync::OnceLock;

use super::query::{Goal, Query};
use super::role::Test;
use crate::engine::value::RoleId;
use crate::graph::{Bits, Side};
use crate::rule::BinaryOp;

/// A stage offers at most this many moves of each kind, which keeps large patterns' plans small.
const MOVES_OF_A_KIND: usize = 6;

/// Binding one role, or for an edge up to three, and the stage that this reaches.
pub struct Step {
    pub slot: Slot,
    /// For an edge, its source and its target.
    pub ends: Option<[Slot; 2]>,
    /// The goal's joint tests that can be decided now and could not before.
    pub tests: Vec<Test>,
    bound: Bits,
    /// The ways to go on, the likely best first; none when the goal is reached.
    pub moves: Vec<Move>,
    /// Whether the search is so deep here that it must see to its stack.
    pub needs_stack: bool,
    /// The steps that bind a given role next, for searches that start from a seed.
    by_role: OnceLock<Box<[OnceLock<Box<Step>>]>>,
}

#[derive(Default)]
pub struct Slot {
    pub role: RoleId,
    /// Whether the step binds it, rather than finding it bound.
    pub is_new: bool,
    /// The roles bound before it that could have the same item, which injectivity forbids.
    pub rivals: Box<[u16]>,
}

/// Where the candidates for a role come from.
#[derive(Clone, Copy, Debug)]
pub enum Source {
    /// The edges between the two bound ends.
    Between,
    /// The edges on this side of the one bound end.
    Around(Side),
    /// An index of [`Query::lookups`].
    Lookup(usize),
    /// Anywhere in the host: the role starts a piece of the pattern.
    Anywhere,
}

pub struct Move {
    pub role: RoleId,
    pub source: Source,
    /// The roles of the source and the target of an edge.
    pub ends: [RoleId; 2],
    step: OnceLock<Box<Step>>,
}

impl Goal {
    /// The step that binds nothing.
    #[inline]
    pub fn start(&self, query: &Query) -> &Step {
        self.plan.get_or_init(|| {
            let mut bound = Bits::default();
            for role in self.given.clone() {
                bound.insert(role as u32);
            }
            Step::new(query, self, None, bound)
        })
    }
}

impl Step {
    #[inline]
    pub fn after<'a>(&self, query: &Query, goal: &Goal, way: &'a Move) -> &'a Step {
        way.step.get_or_init(|| self.bind(query, goal, way.role))
    }

    #[inline]
    pub fn binding(&self, query: &Query, goal: &Goal, role: RoleId) -> &Step {
        let steps =
            self.by_role.get_or_init(|| query.roles.iter().map(|_| OnceLock::new()).collect());
        steps[role].get_or_init(|| self.bind(query, goal, role))
    }

    fn bind(&self, query: &Query, goal: &Goal, role: RoleId) -> Box<Step> {
        let mut bound = self.bound.clone();
        let mut slot = |role: RoleId| {
            let is_rival =
                |&other: &u32| query.roles[role].could_share_with(&query.roles[other as usize]);
            let rivals = bound.iter().filter(is_rival).map(|other| other as u16).collect();
            Slot { role, rivals, is_new: bound.insert(role as u32) }
        };
        let (slot, ends) = (slot(role), query.roles[role].ends.map(|ends| ends.map(&mut slot)));
        Box::new(Step { slot, ends, ..Step::new(query, goal, Some(&self.bound), bound) })
    }

    fn new(query: &Query, goal: &Goal, before: Option<&Bits>, bound: Bits) -> Step {
        let is_ready = |test: usize, bound: &Bits| {
            goal.tests[test].reads.iter().all(|&role| bound.contains(role as u32))
        };
        let is_new = |&test: &usize| {
            is_ready(test, &bound) && !before.is_some_and(|before| is_ready(test, before))
        };
        let tests = (0..goal.tests.len())
            .filter(is_new)
            .map(|test| goal.tests[test].test.clone())
            .collect();
        let moves = moves(query, goal, &bound).into_iter();
        let moves = moves
            .map(|(role, source)| Move {
                role,
                source,
                ends: query.roles[role].ends.unwrap_or_default(),
                step: OnceLock::new(),
            })
            .collect();
        let needs_stack = bound.iter().count() > 32;
        Step {
            slot: Slot::default(),
            ends: None,
            tests,
            bound,
            moves,
            needs_stack,
            by_role: OnceLock::new(),
        }
    }
}

fn moves(query: &Query, goal: &Goal, bound: &Bits) -> Vec<(RoleId, Source)> {
    let is_bound = |role: RoleId| bound.contains(role as u32);
    let choosiness = |role: RoleId| query.roles[role].choosiness();
    let open = || goal.roles.iter().copied().filter(|&role| !is_bound(role));
    let mut around = Vec::new();
    for (edge, ends) in open().filter_map(|role| Some((role, query.roles[role].ends?))) {
        let (side, far) = match ends.map(is_bound) {
            [true, true] => return vec![(edge, Source::Between)],
            [true, false] => (Side::Out, ends[1]),
            [false, true] => (Side::In, ends[0]),
            [false, false] => continue,
        };
        around.push((Reverse(choosiness(edge) + choosiness(far)), edge, side, far));
    }
    around.sort_by_key(|&(rank, edge, ..)| (rank, edge));
    around.truncate(MOVES_OF_A_KIND);
    let mut moves: Vec<_> =
        around.iter().map(|&(_, edge, side, _)| (edge, Source::Around(side))).collect();
    if moves.is_empty() {
        let mut starts: Vec<RoleId> = open().filter(|&role| !query.roles[role].is_edge()).collect();
        starts.sort_by_key(|&role| Reverse(choosiness(role)));
        let mut parts = Vec::new();
        for role in starts {
            if parts.len() < MOVES_OF_A_KIND && !parts.contains(&query.roles[role].part) {
                parts.push(query.roles[role].part);
                moves.push((role, Source::Anywhere));
            }
        }
    }
    // A hub's own list already leaves out what does not fit the next edge and node.
    let is_next =
        |role: RoleId| around.iter().any(|&(_, edge, _, far)| role == edge || role == far);
    let mut lookups: Vec<_> = query
        .lookups
        .iter()
        .enumerate()
        .filter(|(_, lookup)| {
            !is_bound(lookup.role)
                && goal.roles.binary_search(&lookup.role).is_ok()
                && lookup.needs.iter().all(|&role| is_bound(role))
                && (lookup.key.is_some() || !is_next(lookup.role))
        })
        .collect();
    lookups.sort_by_key(|(_, lookup)| {
        (
            lookup.key.as_ref().map_or(2, |key| u8::from(key.op != BinaryOp::Equal)),
            Reverse(choosiness(lookup.role)),
        )
    });
    lookups.truncate(MOVES_OF_A_KIND);
    moves.extend(lookups.into_iter().map(|(index, lookup)| (lookup.role, Source::Lookup(index))));
    moves
}
