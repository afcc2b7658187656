//! The graphs that can be reached from one, up to isomorphism, found one step at a time.
//!
//! Two ways take turns. A *sweep* goes breadth first, and so finds whatever is near. A *dive* takes
//! random steps until no rule matches, and so finds results even where there are too many states to see.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use indexmap::IndexMap;

use super::generic::{GenericMatch, Generics};
use super::system::Move;
use super::work::Work;
use crate::engine::StopReason;
use crate::graph::{Graph, Matching};

/// The most matches of one rule that are looked at in one state.
const MOST_MATCHES: usize = 500;

pub(super) struct State {
    pub(super) graph: Graph,
    /// The state that it was first reached from, and how.
    from: Option<(usize, Move)>,
    untried: Vec<Move>,
}

pub(super) struct Search<'a> {
    /// If given, only such steps are taken as can be in every host that the graph stands for.
    generics: Option<&'a Generics>,
    pub(super) states: IndexMap<Vec<u8>, State>,
    /// The states in which no rule matches.
    pub(super) results: Vec<usize>,
    /// Whether a step was left out because of a limit.
    is_cut: bool,
    /// Whether a step had a conflict or a label without a value.
    pub(super) has_error: bool,
    pub(super) dives: bool,
    max_size: u64,
    turns: u64,
    /// The states before this one have nothing untried.
    swept: usize,
    /// The state of the dive, and then those that sweeps found, from which the next ones start.
    starts: VecDeque<usize>,
}

impl<'a> Search<'a> {
    /// One that is meant for about so many steps.
    pub(super) fn new(
        start: &Graph,
        generics: Option<&'a Generics>,
        steps: u64,
        work: &mut Work,
    ) -> Self {
        let mut search = Search {
            generics,
            states: IndexMap::new(),
            results: Vec::new(),
            is_cut: false,
            has_error: false,
            dives: true,
            max_size: 2 * start.size() + 4 * steps.isqrt(),
            turns: 0,
            swept: 0,
            starts: VecDeque::new(),
        };
        work.count(start);
        search.add(start.clone(), None, work);
        search
    }

    /// Whether there is nothing left to try.
    pub(super) fn is_finished(&self) -> bool {
        self.swept == self.states.len()
    }

    /// Whether it has seen all that can be reached.
    pub(super) fn is_complete(&self) -> bool {
        self.is_finished() && !self.is_cut
    }

    /// Takes one step, and returns the state that it leads to if that is new.
    pub(super) fn advance(&mut self, work: &mut Work) -> Option<usize> {
        self.turns += 1;
        while self.starts.pop_front_if(|&mut it| self.states[it].untried.is_empty()).is_some() {}
        let diver =
            if self.dives && self.turns.is_multiple_of(2) { self.starts.pop_front() } else { None };
        let from = diver.unwrap_or(self.swept);
        let untried = &mut self.states.get_index_mut(from)?.1.untried;
        let choice =
            if diver.is_some() { work.rng.usize(..untried.len()) } else { untried.len() - 1 };
        let next = untried.swap_remove(choice);
        let new = match work.step(&self.states[from].graph, &next, self.max_size) {
            Ok(graph) => self.add(graph, Some((from, next)), work),
            Err(stop) => {
                let is_error = matches!(stop, StopReason::BadLabel(_) | StopReason::Conflict(_));
                *if is_error { &mut self.has_error } else { &mut self.is_cut } = true;
                None
            }
        };
        match (new, diver) {
            (Some(new), Some(_)) => self.starts.push_front(new),
            (new, _) => self.starts.extend(new),
        }
        self.skip_what_is_tried();
        new
    }

    fn skip_what_is_tried(&mut self) {
        while self.states.get_index(self.swept).is_some_and(|(_, it)| it.untried.is_empty()) {
            self.swept += 1;
        }
    }

    fn add(&mut self, graph: Graph, from: Option<(usize, Move)>, work: &mut Work) -> Option<usize> {
        if has_large_label(&graph) {
            self.is_cut = true;
            return None;
        }
        let code = work.code(&graph, self.generics.is_some());
        if self.states.contains_key(&code) {
            return None;
        }
        let (mut untried, mut is_whole) = (Vec::new(), true);
        for member in 0..work.system.members.len() {
            let mut seen = 0;
            let found = work.for_each_match(member, &graph, |matching| {
                seen += 1;
                if self.allows(member, &graph, matching, work) {
                    untried.push(Move { member, matching: matching.clone() });
                }
                if seen < MOST_MATCHES { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
            is_whole &= found.is_continue() && !work.is_stopped();
            work.states += seen as u64 / 32;
        }
        self.is_cut |= !is_whole;
        self.results.extend((is_whole && untried.is_empty()).then_some(self.states.len()));
        untried.reverse();
        self.states.insert(code, State { graph, from, untried });
        self.skip_what_is_tried();
        Some(self.states.len() - 1)
    }

    fn allows(&self, member: usize, graph: &Graph, at: &Matching, work: &Work) -> bool {
        let (Some(generics), member) = (self.generics, &work.system.members[member]) else {
            return true;
        };
        if member.far_sight.is_some() || at.nodes.iter().any(|&node| generics.is_probe(graph, node))
        {
            return false;
        }
        let generic = GenericMatch::new(generics, member, graph, at);
        generic.is_certain() && generic.has_generic_result()
    }

    /// The steps from the start to a state.
    pub(super) fn way_to(&self, state: usize) -> Vec<Move> {
        let links = std::iter::successors(self.states[state].from.as_ref(), |it| {
            self.states[it.0].from.as_ref()
        });
        let mut moves: Vec<Move> = links.map(|(_, step)| step.clone()).collect();
        moves.reverse();
        moves
    }
}

/// Labels can double with each step, and every state is spelled out.
pub(super) fn has_large_label(graph: &Graph) -> bool {
    const LARGE: u64 = 1 << 12;
    super::generic::items(graph).any(|item| {
        graph.label(item).size() > LARGE
            || graph.attributes(item).labels().any(|(_, it)| it.size() > LARGE)
    })
}
