//! The critical pairs of a system.

use std::collections::HashSet;
use std::ops::ControlFlow;

use super::generic::{GenericMatch, Generics, demands, items};
use super::hosts::{instance, without};
use super::overlap::{Overlap, Sharing, for_each_sharing};
use super::search::has_large_label;
use super::shape::{Shape, extended_shapes, shapes};
use super::stake::{Deed, Footprint, Stake, stake};
use super::system::{Move, computes};
use super::work::Work;
use crate::engine::{Part, StopReason};
use crate::graph::{Graph, Item, Label, Matching, Symbol};

/// The most nodes plus edges after the first step of a pair.
pub(super) const MAX_RESULT_SIZE: u64 = 10_000;
/// How many choices of labels are tried to make the conditions of two rules true.
const TRIES: usize = 40;

/// Two steps from a smallest graph, which do not plainly commute.
#[derive(Clone, Debug)]
pub struct Pair {
    pub overlap: Graph,
    pub parts: [Part; 2],
    pub stake: Stake,
    /// There are none if no labels were found for which both steps can be taken.
    pub results: Option<[Graph; 2]>,
    pub joins: Joins,
    /// Whether its steps do the same for all labels that they match, and see nothing else.
    pub can_be_proved: bool,
    /// Whether more steps might have found a strong join.
    pub is_cut_short: bool,
    /// The overlap with its most general labels.
    pub(super) generic: Graph,
    pub(super) moves: [Move; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joins {
    /// In every host that holds the overlap.
    Strongly,
    /// On the overlap alone.
    Weakly,
    Never,
    Unknown,
}

struct Collector<'a, 'w> {
    generics: &'a Generics,
    work: &'a mut Work<'w>,
    footprints: Vec<Footprint<'w>>,
    pairs: Vec<Pair>,
    seen: HashSet<Vec<u8>>,
    /// How many overlaps of the present two rules have been looked at.
    overlaps: u64,
    is_complete: bool,
}

/// The pairs, by their rules and then by size, and whether no limit cut the list short.
pub(super) fn critical_pairs(generics: &Generics, work: &mut Work) -> (Vec<Pair>, bool) {
    let members = &work.system.members;
    let (plain, are_whole): (Vec<_>, Vec<_>) = members.iter().map(|it| shapes(it.rule)).unzip();
    let mut collector = Collector {
        generics,
        work,
        footprints: members.iter().map(|member| Footprint::of(member.rule)).collect(),
        pairs: Vec::new(),
        seen: HashSet::new(),
        overlaps: 0,
        is_complete: !are_whole.contains(&false),
    };
    for first in 0..members.len() {
        for second in first..members.len() {
            collector.collect([first, second], [&plain[first], &plain[second]]);
        }
    }
    for (second, member) in members.iter().enumerate() {
        let extended = extended_shapes(member.rule, &plain[second]);
        (0..members.len())
            .for_each(|first| collector.collect([first, second], [&plain[first], &extended]));
    }
    let rules = |pair: &Pair| pair.moves.each_ref().map(|at| at.member);
    collector.pairs.sort_by_key(|pair| (rules(pair), pair.overlap.size()));
    (collector.pairs, collector.is_complete)
}

impl Collector<'_, '_> {
    fn collect(&mut self, members: [usize; 2], shapes: [&[Shape]; 2]) {
        self.overlaps = 0;
        let mut both = shapes[0].iter().flat_map(|a| shapes[1].iter().map(move |b| [a, b]));
        let flow = both.try_for_each(|shapes| {
            for_each_sharing(shapes, &mut Vec::new(), &mut |sharing| {
                self.visit(members, shapes, sharing)
            })
        });
        self.is_complete &= flow.is_continue();
    }

    fn visit(
        &mut self,
        members: [usize; 2],
        shapes: [&Shape; 2],
        sharing: &Sharing,
    ) -> ControlFlow<()> {
        let Work { limits, states, system, .. } = *self.work;
        self.overlaps += 1 + sharing.len() as u64 / 16;
        // Half of the states are left for joins and witnesses.
        let is_spent = self.overlaps.max(self.pairs.len() as u64 + 1) > limits.overlaps
            || states > limits.states / 2;
        if is_spent || self.work.is_stopped() {
            return ControlFlow::Break(());
        }
        let extras = || shapes[1].pieces.iter().zip(sharing).filter(|(piece, _)| piece.is_extra);
        let shares_extra = extras().any(|(_, shared)| shared.is_some());
        let arguments = members.map(|member| system.members[member].arguments);
        for &heeds_extras in &[true, false][..=usize::from(shares_extra)] {
            if let Some(overlap) =
                Overlap::new(shapes, arguments, sharing, heeds_extras, self.generics)
            {
                self.examine(members, overlap, extras().next().is_some());
            }
        }
        ControlFlow::Continue(())
    }

    fn examine(&mut self, members: [usize; 2], overlap: Overlap, has_extras: bool) {
        let (Overlap { graph: generic, matchings: [first, second] }, system) =
            (overlap, self.work.system);
        let of_spans = stake(members.map(|member| &self.footprints[member]), [&first, &second]);
        let moves = [
            Move { member: members[0], matching: first },
            Move { member: members[1], matching: second },
        ];
        let is_far_sighted =
            members.iter().any(|&member| system.members[member].far_sight.is_some());
        let is_of_interest = if of_spans.is_some() { !has_extras } else { is_far_sighted };
        if moves[0] == moves[1] || !is_of_interest {
            return;
        }
        if has_large_label(&generic) {
            self.is_complete = false;
            return;
        }
        let code = self.code(&generic, &moves);
        let matches = || {
            moves.iter().map(|at| {
                GenericMatch::new(self.generics, &system.members[at.member], &generic, &at.matching)
            })
        };
        if self.seen.contains(&code) || (!is_far_sighted && matches().any(|it| it.is_impossible()))
        {
            return;
        }
        let can_be_proved = !is_far_sighted && matches().all(|it| it.has_generic_result());
        let real = self.real_instance(&generic, &moves);
        let stake = match (of_spans, &real) {
            (_, None) if is_far_sighted => None,
            (None, Some((host, results))) => {
                self.interference(host, &moves, results).filter(|_| self.is_minimal(host, &moves))
            }
            (stake, _) => stake,
        };
        let Some(stake) = stake else { return };
        let (overlap, results) =
            real.map_or((generic.clone(), None), |(host, it)| (host, Some(it)));
        let (parts, joins) = (moves.each_ref().map(|at| system.part(at)), Joins::Unknown);
        self.seen.insert(code);
        self.pairs.push(Pair {
            overlap,
            parts,
            stake,
            results,
            joins,
            can_be_proved,
            is_cut_short: can_be_proved,
            generic,
            moves,
        });
        self.work.open_pairs += 1;
    }

    /// Equal for overlaps that are the same but for which match comes first.
    fn code(&mut self, graph: &Graph, moves: &[Move; 2]) -> Vec<u8> {
        let codes = [[0, 1], [1, 0]].map(|order| {
            let mut marked = graph.clone();
            for item in items(graph) {
                marked.set_attributes(item, None);
                marked.set_label(item, Label::None);
            }
            for (side, at) in order.map(|side| &moves[side]).into_iter().enumerate() {
                for (place, (_, item, _)) in
                    demands(self.work.system.members[at.member].rule, &at.matching).enumerate()
                {
                    let role = Symbol::new(&format!("{side} {place}"));
                    marked.set_label(item, Label::term(role, vec![marked.label(item).clone()]));
                }
            }
            let members = order.iter().flat_map(|&side| moves[side].member.to_be_bytes());
            members.chain(self.work.code(&marked, false)).collect::<Vec<u8>>()
        });
        codes.into_iter().min().expect("there are two")
    }

    fn results(&mut self, host: &Graph, moves: &[Move; 2]) -> Option<[Graph; 2]> {
        self.work.count(host);
        moves.iter().all(|at| self.work.is_match(host, at)).then_some(())?;
        let [first, second] = moves.each_ref().map(|at| self.work.step(host, at, MAX_RESULT_SIZE));
        let is_too_large =
            |it: &Result<Graph, StopReason>| matches!(it, Err(StopReason::SizeLimit { .. }));
        self.is_complete &= !(is_too_large(&first) || is_too_large(&second));
        Some([first.ok()?, second.ok()?])
    }

    /// An instance in which both steps can be taken, with their results.
    fn real_instance(&mut self, generic: &Graph, moves: &[Move; 2]) -> Option<(Graph, [Graph; 2])> {
        let has_conditions =
            moves.iter().any(|at| computes(self.work.system.members[at.member].rule));
        (0..if has_conditions { TRIES } else { 1 }).find_map(|round| {
            let host = if round == 0 {
                generic.clone()
            } else {
                instance(generic, self.generics, self.work)
            };
            self.results(&host, moves).map(|results| (host, results))
        })
    }

    /// Tries both orders of two steps whose spans leave each other alone, and so keep the names.
    fn interference(
        &mut self,
        host: &Graph,
        moves: &[Move; 2],
        results: &[Graph; 2],
    ) -> Option<Stake> {
        let shared = moves[0].matching.nodes.iter().find(|it| moves[1].matching.nodes.contains(it));
        let item = shared.or(moves[0].matching.nodes.first()).map(|&node| Item::from(node));
        let mut ends = Vec::new();
        for (by, (result, other)) in results.iter().zip(moves.iter().rev()).enumerate() {
            let was = &other.matching;
            let is_same = |now: &Matching| {
                now.nodes
                    .iter()
                    .map(|&it| result.name(it))
                    .eq(was.nodes.iter().map(|&it| host.name(it)))
                    && now
                        .edges
                        .iter()
                        .map(|&it| result.edge_label(it))
                        .eq(was.edges.iter().map(|&it| host.edge_label(it)))
            };
            let again = (self
                .work
                .find(other.member, result, |now| now.edges == was.edges && is_same(now)))
            .or_else(|| self.work.find(other.member, result, is_same));
            let Some(end) = again.and_then(|at| self.work.step(result, &at, MAX_RESULT_SIZE).ok())
            else {
                return Some(Stake { by, deed: Deed::Forbids, item });
            };
            ends.push(self.work.code(&end, false));
        }
        let by = usize::from(self.work.system.members[moves[1].member].far_sight.is_none());
        (ends[0] != ends[1]).then_some(Stake { by, deed: Deed::Disturbs, item })
    }

    /// Whether the steps would not interfere without any one of the items that neither matches.
    fn is_minimal(&mut self, host: &Graph, moves: &[Move; 2]) -> bool {
        let members = &self.work.system.members;
        let matched = moves.iter().flat_map(|at| demands(members[at.member].rule, &at.matching));
        let matched: Vec<Item> = matched.map(|(_, item, _)| item).collect();
        !items(host).filter(|item| !matched.contains(item)).any(|item| {
            let smaller = without(host, item);
            self.results(&smaller, moves)
                .is_some_and(|it| self.interference(&smaller, moves, &it).is_some())
        })
    }
}
