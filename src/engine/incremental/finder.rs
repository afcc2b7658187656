//! The matcher of one rule in one graph, which changes its strategy as the need arises.

use std::ops::ControlFlow::{Break, Continue};

use fastrand::Rng;

use super::agenda::{Agenda, Want};
use super::bag::Tuple;
use super::pieces::Source;
use super::ripple::Ripple;
use super::tracker::{Tracker, past_detached_negations};
use crate::engine::search::{Flow, Goal, Halt, Root, Search, SortKeys};
use crate::graph::{Change, Label};

/// Its searches all use one memory, which the caller holds.
pub struct Finder {
    want: Want,
    /// `None` for as long as searching afresh from a few rare items is cheap. That beats remembering for
    /// rules that follow a token about: the head of a machine, a cursor, the last leaf of a path.
    tracking: Option<Box<Tracking>>,
    is_rooted: bool,
    ripple: Ripple,
    arguments: Vec<Label>,
    /// The best matches with their weights, if the last look was one that listed them.
    listed: Vec<(Tuple, f64)>,
}

struct Tracking {
    tracker: Tracker,
    /// Unless any match will do.
    agenda: Option<Agenda>,
}

impl Finder {
    #[cold]
    pub fn new(want: Want, search: &Search) -> Finder {
        let matcher = search.matcher;
        let has_root = |index: usize| {
            search.census.is_some_and(|(census, enrolment)| {
                census.smallest(&enrolment.by_component[index]).is_some()
            })
        };
        let is_rooted = matcher
            .components
            .iter()
            .enumerate()
            .all(|(index, component)| !component.is_decisive || has_root(index));
        Finder {
            want,
            tracking: None,
            is_rooted,
            ripple: Ripple::new(matcher),
            arguments: search.host.arguments.to_vec(),
            listed: Vec::new(),
        }
    }

    /// Whether it must hear of every change.
    #[inline]
    pub fn is_tracking(&self) -> bool {
        self.tracking.is_some()
    }

    /// Takes in the changes since the last call, and the arguments of this one.
    #[inline(always)]
    pub fn follow(&mut self, changes: &[Change], search: &mut Search) {
        let (matcher, host, memory) = (search.matcher, &search.host, &mut *search.memory);
        memory.follow(changes, matcher, host);
        self.ripple.follow(changes, matcher, host, memory);
        let Some(Tracking { tracker, agenda }) = self.tracking.as_deref_mut() else { return };
        let has_new_arguments = !host.arguments.is_empty() && self.arguments != host.arguments;
        if has_new_arguments {
            (self.arguments, self.ripple.wakes.is_everywhere) = (host.arguments.to_vec(), true);
        }
        tracker.follow(changes, matcher, host, memory);
        tracker.wake(&mut self.ripple.wakes, matcher, host);
        agenda.iter_mut().for_each(|agenda| agenda.follow(changes, has_new_arguments, host));
    }

    /// Whether there is a match, which is then in the registers. `root` is the rule's smallest class.
    #[inline(always)]
    pub fn find(&mut self, source: &Source, search: &mut Search, root: Option<Root>) -> bool {
        let lhs = search.matcher.lhs();
        if !lhs.keys.is_empty() {
            return self.look(source, search, root);
        }
        let goal = &mut Goal::one_in_order(lhs);
        if self.tracking.is_none()
            && let Some(flow) = self.search_afresh(search, goal, root)
        {
            return flow == Break(Halt::Found);
        }
        self.track(source, search).tracker.search(search, goal) == Break(Halt::Found)
    }

    /// For a random run: at least the weight of the matches that can be drawn, and 0 if there is none.
    pub fn weigh(&mut self, source: &Source, search: &mut Search, root: Option<Root>) -> f64 {
        if !self.look(source, search, root) {
            return 0.0;
        }
        match self.tracking.as_mut().and_then(|tracking| tracking.agenda.as_mut()) {
            Some(agenda) if self.listed.is_empty() => agenda.weight_bound(search),
            _ => self.listed.iter().map(|(_, weight)| weight).sum(),
        }
    }

    /// Draws from what was last weighed, and says whether that came to a match, which is then in the
    /// registers. Each match has the chance of its weight over that bound, unless the rule `is_alone` in
    /// the draw: then a miss may be made up for at once.
    pub fn draw(&mut self, search: &mut Search, is_alone: bool, rng: &mut Rng) -> bool {
        match self.tracking.as_deref_mut() {
            Some(Tracking { tracker, agenda: Some(agenda) }) if self.listed.is_empty() => {
                agenda.draw(search, tracker, is_alone, rng)
            }
            _ => {
                let mut rest =
                    rng.f64() * self.listed.iter().map(|(_, weight)| weight).sum::<f64>();
                let is_drawn = |(_, weight): &&(Tuple, f64)| {
                    rest -= weight;
                    rest < 0.0
                };
                let drawn = self.listed.iter().find(is_drawn).or(self.listed.last());
                drawn
                    .inspect(|(tuple, _)| search.memory.regs[..tuple.len()].copy_from_slice(tuple))
                    .is_some()
            }
        }
    }

    /// The matches for `all`, in order; `None` if a sweep is the better way to them. `is_sparse` says
    /// that the last sweep found few for what it cost.
    pub fn list(
        &mut self,
        source: &Source,
        search: &mut Search,
        root: Option<Root>,
        is_sparse: bool,
    ) -> Option<Vec<Tuple>> {
        if !self.list_afresh(search, root) {
            if !is_sparse && self.tracking.is_none() {
                return None;
            }
            self.track(source, search);
            if !self.list_past_negations(search) {
                let Tracking { tracker, agenda } = self.tracking.as_deref_mut()?;
                return agenda.as_mut()?.list(search, tracker);
            }
        }
        Some(self.listed.drain(..).map(|(tuple, _)| tuple).collect())
    }

    /// Whether there is a match; if so one of the best is in the registers. In a random run, and without
    /// keys, it only says that there may be: drawing finds out.
    #[inline(never)]
    fn look(&mut self, source: &Source, search: &mut Search, root: Option<Root>) -> bool {
        if !self.list_afresh(search, root) {
            self.track(source, search);
            if !self.list_past_negations(search) {
                let Tracking { tracker, agenda } = self.track(source, search);
                return agenda
                    .as_mut()
                    .is_some_and(|agenda| agenda.find_best(source, search, tracker));
            }
        }
        self.listed
            .first()
            .inspect(|(tuple, _)| search.memory.regs[..tuple.len()].copy_from_slice(tuple))
            .is_some()
    }

    #[inline(always)]
    fn track(&mut self, source: &Source, search: &mut Search) -> &mut Tracking {
        if self.tracking.is_none() {
            self.begin_tracking(source, search);
        }
        self.tracking.as_mut().expect("it has begun")
    }

    #[cold]
    fn begin_tracking(&mut self, source: &Source, search: &mut Search) {
        self.arguments = search.host.arguments.to_vec();
        let tracker = Tracker::new(search.matcher, &search.host, search.memory);
        let must_choose = self.want != Want::One || !search.matcher.lhs().keys.is_empty();
        let agenda = must_choose.then(|| Agenda::new(self.want, source, search));
        self.tracking = Some(Box::new(Tracking { tracker, agenda }));
    }

    /// Searches from the root, unless that has stopped being cheap.
    #[inline(always)]
    fn search_afresh<'a>(
        &mut self,
        search: &mut Search<'a>,
        goal: &mut Goal<'a, '_>,
        root: Option<Root>,
    ) -> Option<Flow> {
        if goal.join.regs.is_empty() && (self.is_rooted || !goal.wants_one()) {
            return Some(search.reach(goal));
        }
        let (Some(root), Some((census, _)), true) = (root, search.census, self.is_rooted) else {
            return None;
        };
        let (tries, mut flow) = (search.memory.tries, Continue(()));
        if let Some(start) = search.begin(goal.join) {
            let stage = search.matcher.seeding(goal.join, start, root.reg());
            for &id in census.members(root) {
                flow = search.offer(goal, stage, id);
                if flow.is_break() {
                    break;
                }
            }
        }
        self.is_rooted = search.memory.tries - tries <= search.matcher.tuning.cheap();
        Some(flow)
    }

    /// Lists the best matches, and says whether that was cheap enough to finish.
    fn list_afresh<'a>(&mut self, search: &mut Search<'a>, root: Option<Root>) -> bool {
        if self.tracking.is_some() {
            self.listed.clear();
            return false;
        }
        let (lhs, mut best) = (search.matcher.lhs(), Best::of(std::mem::take(&mut self.listed)));
        let limit = search.memory.tries + search.matcher.tuning.cheap();
        let mut note = |search: &mut Search<'a>| {
            best.note(search);
            if search.memory.tries > limit && !lhs.regs.is_empty() {
                Break(Halt::Found)
            } else {
                Continue(())
            }
        };
        let is_complete =
            self.search_afresh(search, &mut Goal::each(lhs, &mut note), root) == Some(Continue(()));
        self.is_rooted &= is_complete;
        self.listed = best.matches;
        self.listed.truncate(if is_complete { usize::MAX } else { 0 });
        is_complete
    }

    /// Lists the best matches, if a detached negation leaves only a few places for them.
    fn list_past_negations<'a>(&mut self, search: &mut Search<'a>) -> bool {
        let Some(seeds) = past_detached_negations(search) else { return false };
        let (lhs, mut best) = (search.matcher.lhs(), Best::of(Vec::new()));
        let mut note = |search: &mut Search<'a>| {
            best.note(search);
            Continue(())
        };
        let _ = seeds
            .into_iter()
            .try_for_each(|seed| search.grow(&mut Goal::each(lhs, &mut note), seed));
        self.listed = best.matches;
        self.listed.sort_by(|a, b| a.0.cmp(&b.0));
        self.listed.dedup_by(|a, b| a.0 == b.0);
        true
    }
}

/// The best of the matches seen so far.
struct Best {
    keys: Option<SortKeys>,
    matches: Vec<(Tuple, f64)>,
}

impl Best {
    fn of(mut room: Vec<(Tuple, f64)>) -> Best {
        room.clear();
        Best { keys: None, matches: room }
    }

    fn note(&mut self, search: &mut Search) {
        let lhs = search.matcher.lhs();
        let Some(keys) =
            search.sort_keys(lhs).filter(|keys| self.keys.as_ref().is_none_or(|best| keys <= best))
        else {
            return;
        };
        if self.keys.as_ref() != Some(&keys) {
            self.keys = Some(keys);
            self.matches.clear();
        }
        self.matches.push((search.memory.regs[..lhs.regs.len()].into(), search.weight(lhs)));
    }
}
