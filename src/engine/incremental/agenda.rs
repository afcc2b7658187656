//! For a rule that must choose among all its matches: the matches, kept from step to step.
//!
//! A pattern of independent pieces has as many matches as the product of theirs, so the agenda holds each
//! piece's own. The best match is the best of the first piece that can be completed, or the best
//! combination if the keys read several. A fair one is a fair one of each piece, drawn again until they
//! make a match together. Which cut into pieces is cheapest depends on the host, so the agenda goes on to
//! the next whenever one has used up its budget.

use std::ops::ControlFlow::Break;

use fastrand::Rng;

use super::bag::Tuple;
use super::combination::find_best_combination;
use super::pieces::{Cut, Piece, Source, current_tuple, cut_by_keys, cuts};
use super::queue::Verdict;
use super::tracker::Tracker;
use crate::engine::expr::Host;
use crate::engine::pattern::Focus;
use crate::engine::search::{Goal, Halt, Search, SortKeys};
use crate::graph::Change;

/// What a caller wants of a rule's matches.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Want {
    /// Any that `least` or `most` leaves.
    One,
    /// A fair draw among those.
    Random,
    /// All those.
    All,
}

pub struct Agenda {
    want: Want,
    cuts: Vec<Cut>,
    /// How often it has gone on to the next cut.
    turns: usize,
    pieces: Vec<Piece>,
    /// How many more candidates this cut may cost, beyond what is cheap for each step.
    budget: u64,
    /// The keys of the best matches, as of the last look.
    best: SortKeys,
    /// Scratch: a tuple for all of L.
    joined: Vec<u32>,
}

impl Agenda {
    pub fn new(want: Want, source: &Source, search: &Search) -> Agenda {
        let matcher = search.matcher;
        let cuts = match want {
            Want::All => vec![vec![Focus { regs: matcher.lhs().regs.clone(), ..Focus::default() }]],
            Want::One => cut_by_keys(matcher).into_iter().chain(cuts(matcher)).collect(),
            Want::Random => cuts(matcher),
        };
        let mut agenda = Agenda {
            want,
            cuts,
            turns: 0,
            pieces: Vec::new(),
            budget: 0,
            best: SortKeys::default(),
            joined: Vec::new(),
        };
        agenda.cut(source, search);
        agenda
    }

    fn cut(&mut self, source: &Source, search: &Search) {
        let (lhs, cut) = (search.matcher.lhs(), &self.cuts[self.turns % self.cuts.len()]);
        let weighed =
            cut.iter().position(|focus| lhs.weight_regs.iter().all(|reg| focus.regs.contains(reg)));
        let weighed = weighed.filter(|_| !lhs.weight_regs.is_empty());
        let is_random = self.want == Want::Random;
        let piece = |(index, focus): (usize, &Focus)| {
            Piece::new(
                focus,
                focus.shares_keys || (index == 0 && !lhs.keys.is_empty()),
                is_random && weighed == Some(index),
                is_random,
                source,
                search,
            )
        };
        // Without chance, a search completes the pieces that have keys.
        let is_held =
            |&(index, focus): &(usize, &Focus)| is_random || index == 0 || focus.shares_keys;
        self.pieces = cut.iter().enumerate().filter(is_held).map(piece).collect();
        let size = search.host.graph.size() + search.matcher.tuning.batch as u64;
        let rounds = (self.turns / self.cuts.len()).min(24) as u32;
        self.budget = if self.cuts.len() > 1 || self.want == Want::All {
            size << (3 + rounds)
        } else {
            u64::MAX
        };
    }

    pub fn follow(&mut self, changes: &[Change], has_new_arguments: bool, host: &Host) {
        self.pieces.iter_mut().for_each(|piece| piece.follow(changes, has_new_arguments, host));
    }

    /// Whether there is a match. If so, one of the best is left in the registers. Without keys, which is
    /// only in a random run, a yes may be wrong: drawing finds that out.
    pub fn find_best(
        &mut self,
        source: &Source,
        search: &mut Search,
        tracker: &mut Tracker,
    ) -> bool {
        loop {
            let tries = search.memory.tries;
            let found = self.look(search, tracker);
            self.charge(search.memory.tries - tries, search);
            match found {
                Some(found) => return found && !search.monitor.should_stop(),
                None => self.turn(source, search, tracker),
            }
        }
    }

    fn turn(&mut self, source: &Source, search: &mut Search, tracker: &mut Tracker) {
        // The rule's own seeds no longer cover the matches that were held for it.
        if self.pieces[0].is_whole() {
            *tracker = Tracker::new(search.matcher, &search.host, search.memory);
        }
        self.turns += 1;
        self.pieces.clear();
        self.cut(source, search);
    }

    fn charge(&mut self, tries: u64, search: &Search) {
        self.budget =
            self.budget.saturating_sub(tries.saturating_sub(search.matcher.tuning.cheap()));
    }

    /// Brings each piece up to date, and says whether all may have matches; `None` if the budget is spent.
    fn refresh(&mut self, search: &mut Search, tracker: &mut Tracker) -> Option<bool> {
        let (budget, mut may_match) = (Some(self.budget).filter(|&budget| budget > 0)?, true);
        for piece in &mut self.pieces {
            may_match &= piece.with(search, tracker, |search, tracker, held| {
                held.refresh(search, tracker, budget).then(|| !tracker.is_barred(search))
            })?;
        }
        Some(may_match)
    }

    fn look(&mut self, search: &mut Search, tracker: &mut Tracker) -> Option<bool> {
        let (lhs, is_whole) = (search.matcher.lhs(), self.pieces[0].is_whole());
        if !is_whole && tracker.search(search, &mut Goal::one(lhs)) != Break(Halt::Found) {
            return Some(false);
        }
        if !self.refresh(search, tracker)? {
            return Some(false);
        }
        if lhs.keys.is_empty() {
            return Some(true);
        }
        let (limit, mut is_found) = (search.memory.tries.saturating_add(self.budget), false);
        if self.pieces[0].held.shares_keys {
            return find_best_combination(&mut self.pieces, search, limit);
        }
        let is_stopped = self.pieces[0].review(search, |search, keys, regs, tuple| {
            let lhs = search.matcher.lhs();
            is_found =
                is_whole || search.extend(&mut Goal::one(lhs), regs, tuple) == Break(Halt::Found);
            if is_found && self.want == Want::Random {
                self.best = keys.clone();
            }
            if is_found || search.memory.tries > limit { Verdict::Stop } else { Verdict::Pass }
        });
        (is_found || !is_stopped || search.monitor.should_stop()).then_some(is_found)
    }

    /// After [`Agenda::find_best`] has found a match: at least the weight of all the best.
    pub fn weight_bound(&mut self, search: &mut Search) -> f64 {
        let (lhs, unranked) = (search.matcher.lhs(), SortKeys::default());
        let mut bound = if lhs.weight_regs.is_empty() { search.weight(lhs) } else { 1.0 };
        for (index, piece) in self.pieces.iter_mut().enumerate() {
            bound *= piece
                .held
                .store
                .bag(if index == 0 { &self.best } else { &unranked })
                .map_or(0.0, |bag| bag.total());
        }
        bound.min(f64::MAX / 1e6)
    }

    /// Draws from what [`Agenda::weight_bound`] has weighed, and says whether that came to a match.
    pub fn draw(
        &mut self,
        search: &mut Search,
        tracker: &mut Tracker,
        is_alone: bool,
        rng: &mut Rng,
    ) -> bool {
        const UNBOUND: u32 = u32::MAX;
        let (lhs, unranked) = (search.matcher.lhs(), SortKeys::default());
        if let [piece] = &mut self.pieces[..]
            && piece.is_whole()
        {
            piece.held.last_taken = piece.held.draw(search, &self.best, is_alone, rng);
            return piece.held.last_taken.is_some();
        }
        self.joined.clear();
        self.joined.resize(lhs.regs.len(), UNBOUND);
        let mut agree = true;
        for (index, piece) in self.pieces.iter_mut().enumerate() {
            let keys = if index == 0 { &self.best } else { &unranked };
            let Some(tuple) = piece.with(search, tracker, |search, _, held| {
                held.draw(search, keys, is_alone, rng).map(|_| current_tuple(search))
            }) else {
                return false;
            };
            for (&reg, id) in piece.regs.iter().zip(tuple) {
                agree &= [UNBOUND, id].contains(&std::mem::replace(&mut self.joined[reg], id));
            }
        }
        let is_match =
            agree && search.extend(&mut Goal::one(lhs), &lhs.regs, &self.joined).is_break();
        // A few misses for each step are the price of not holding the product.
        let few = u64::from(search.matcher.tuning.few);
        self.budget = if is_match {
            self.budget.saturating_add(4 * few)
        } else {
            self.budget.saturating_sub(4)
        };
        is_match
    }

    /// All the best matches, in order, unless they are too many to hold.
    pub fn list(&mut self, search: &mut Search, tracker: &mut Tracker) -> Option<Vec<Tuple>> {
        let (mut best, mut tuples): (Option<SortKeys>, _) = (None, Vec::new());
        if self.refresh(search, tracker)? {
            self.pieces[0].review(search, |_, keys, _, tuple| {
                let is_best = best.get_or_insert_with(|| keys.clone()) == keys;
                tuples.extend(is_best.then(|| tuple.clone()));
                if is_best { Verdict::Pass } else { Verdict::Stop }
            });
        }
        Some(tuples)
    }
}
