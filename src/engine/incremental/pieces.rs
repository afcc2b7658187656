//! The pieces of L whose matches an agenda holds, and the ways to cut L into them.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::Arc;

use super::bag::Tuple;
use super::queue::Verdict;
use super::ripple::Ripple;
use super::store::Store;
use super::tracker::Tracker;
use crate::engine::expr::{Host, Keys, Reg};
use crate::engine::pattern::{Compiler, Focus, Matcher, Scope};
use crate::engine::search::{Goal, Halt, Memory, Mode, Search, SortKeys};
use crate::graph::{Change, Label};
use crate::rule::Rule;

/// What a matcher was compiled from, so that pieces of it can be.
pub struct Source<'a> {
    pub rule: &'a Rule,
    pub constants: Vec<Option<Label>>,
    pub keys: Arc<Keys>,
}

/// Sets of registers that cover L. The first has all that the keys read, and one has all that the weight does.
pub type Cut = Vec<Focus>;

/// The cuts that are worth trying, in order: into components, not at all, and into single edges
/// without their conditions.
pub fn cuts(matcher: &Matcher) -> Vec<Cut> {
    let lhs = matcher.lhs();
    let ends = |reg: Reg| matcher.domains[reg].ends.into_iter().flatten();
    let is_alone = |node: &&Reg| !lhs.edges.iter().any(|&edge| ends(edge).any(|end| end == **node));
    let edges = lhs.edges.iter().map(|&edge| ends(edge).chain([edge]).collect());
    let finest = edges.chain(lhs.nodes.iter().filter(is_alone).map(|&node| vec![node])).collect();
    let mut cuts: Vec<Cut> = Vec::new();
    let has_conditions = !(lhs.tests.is_empty() && lhs.negations.is_empty());
    for (mut cut, is_loose) in [
        (matcher.connected(&lhs.regs), false),
        (vec![lhs.regs.clone()], false),
        (finest, has_conditions),
    ] {
        for read in [&lhs.weight_regs, &lhs.key_regs] {
            let mut joined: Vec<Reg> = Vec::new();
            // Edges first, since each brings its ends.
            for reg in read.iter().rev() {
                if let Some(at) = cut
                    .iter()
                    .position(|piece| piece.contains(reg))
                    .filter(|_| !joined.contains(reg))
                {
                    joined.extend(cut.remove(at));
                }
            }
            cut.splice(0..0, (!joined.is_empty()).then_some(joined));
        }
        for piece in &mut cut {
            piece.sort_unstable();
            piece.dedup();
        }
        let cut: Cut =
            cut.into_iter().map(|regs| Focus { regs, is_loose, shares_keys: false }).collect();
        if !cut.is_empty() && !cuts.contains(&cut) {
            cuts.push(cut);
        }
    }
    cuts
}

/// The components that the keys read, if those are several and each has a share of the keys by itself.
pub fn cut_by_keys(matcher: &Matcher) -> Option<Cut> {
    let lhs = matcher.lhs();
    let mut read = matcher.connected(&lhs.regs);
    read.retain(|regs| lhs.key_regs.iter().any(|reg| regs.contains(reg)));
    let is_separable = (2..=MOST_SHARES).contains(&read.len())
        && read.iter().all(|regs| matcher.keys_within(&lhs.keys, regs).is_some());
    let focus = |regs| Focus { regs, is_loose: false, shares_keys: true };
    is_separable.then(|| read.into_iter().map(focus).collect())
}

/// So many shares of up to that size add up alike as integers and as decimals, which keeps sums in order.
const MOST_SHARES: usize = 8;
const LARGEST_SHARE: f64 = (1u64 << 49) as f64;

/// A piece of L, and every match of it but those that its tracker's seeds cover.
pub struct Piece {
    pub regs: Vec<Reg>,
    /// Unless it is all of L, what matches it.
    own: Option<Box<Own>>,
    pub held: Held,
}

struct Own {
    matcher: Matcher,
    memory: Memory,
    ripple: Ripple,
    tracker: Tracker,
}

pub struct Held {
    pub store: Store,
    has_keys: bool,
    pub shares_keys: bool,
    has_weight: bool,
    /// How many entries may be added before all are checked, which keeps the dead from piling up.
    room: u64,
    /// The index of the entry that a step was just taken at.
    pub last_taken: Option<usize>,
}

impl Piece {
    pub fn new(
        focus: &Focus,
        has_keys: bool,
        has_weight: bool,
        is_random: bool,
        source: &Source,
        search: &Search,
    ) -> Piece {
        let own = (focus.is_loose || focus.regs != search.matcher.lhs().regs).then(|| {
            let mut keys = Keys::clone(&source.keys);
            let mut compiler = Compiler::new(&mut keys, search.matcher.tuning);
            compiler.rule(source.rule, &Scope::of_parameters(&source.constants), Some(focus));
            let matcher = compiler.finish();
            let mut memory = Memory::new(&matcher, Mode::Afresh);
            let (ripple, tracker) =
                (Ripple::new(&matcher), Tracker::new(&matcher, &search.host, &mut memory));
            Box::new(Own { matcher, memory, ripple, tracker })
        });
        let room = 2 * search.host.graph.size() + search.matcher.tuning.batch as u64;
        let (store, shares_keys) =
            (Store::new(is_random, has_keys, search.matcher.tuning), focus.shares_keys);
        Piece {
            regs: focus.regs.clone(),
            own,
            held: Held { store, has_keys, shares_keys, has_weight, room, last_taken: None },
        }
    }

    pub fn is_whole(&self) -> bool {
        self.own.is_none()
    }

    pub fn follow(&mut self, changes: &[Change], has_new_arguments: bool, host: &Host) {
        let Some(Own { matcher, memory, ripple, tracker }) = self.own.as_deref_mut() else {
            return;
        };
        memory.follow(changes, matcher, host);
        ripple.follow(changes, matcher, host, memory);
        ripple.wakes.is_everywhere |= has_new_arguments;
        tracker.follow(changes, matcher, host, memory);
        tracker.wake(&mut ripple.wakes, matcher, host);
    }

    /// Works on it with its own search and tracker, which for all of L are the rule's.
    #[inline]
    pub fn with<T>(
        &mut self,
        whole: &mut Search,
        tracker: &mut Tracker,
        work: impl FnOnce(&mut Search, &mut Tracker, &mut Held) -> T,
    ) -> T {
        let Some(Own { matcher, memory, tracker, .. }) = self.own.as_deref_mut() else {
            return work(whole, tracker, &mut self.held);
        };
        let tries = memory.tries;
        let result = work(
            &mut Search { matcher, host: whole.host, census: None, monitor: whole.monitor, memory },
            tracker,
            &mut self.held,
        );
        whole.memory.tries += memory.tries - tries;
        result
    }

    /// Goes through its matches, the best first, with the rule's search at hand.
    pub fn review(
        &mut self,
        whole: &mut Search,
        mut judge: impl FnMut(&mut Search, &SortKeys, &[Reg], &Tuple) -> Verdict,
    ) -> bool {
        let Piece { regs, own, held: Held { store, has_keys, .. } } = self;
        store.review(|keys, tuple| {
            let wanted = has_keys.then_some(keys);
            let is_match = match own.as_deref_mut() {
                None => still_matches(whole, wanted, tuple),
                Some(Own { matcher, memory, .. }) => still_matches(
                    &mut Search {
                        matcher,
                        host: whole.host,
                        census: None,
                        monitor: whole.monitor,
                        memory,
                    },
                    wanted,
                    tuple,
                ),
            };
            if whole.monitor.should_stop() {
                Verdict::Stop
            } else if is_match {
                judge(whole, keys, regs, tuple)
            } else {
                Verdict::Drop
            }
        })
    }
}

/// Whether a tuple is a match, with these keys. If so it is left in the registers.
#[inline]
fn still_matches(search: &mut Search, keys: Option<&SortKeys>, tuple: &[u32]) -> bool {
    let lhs = search.matcher.lhs();
    search.extend(&mut Goal::one(lhs), &lhs.regs, tuple).is_break()
        && keys.is_none_or(|keys| search.sort_keys(lhs).as_ref() == Some(keys))
}

impl Held {
    /// Adds the matches from the pending seeds. False if that would take more than so many candidates,
    /// or a share of the keys is too large to order them.
    pub fn refresh<'a>(
        &mut self,
        search: &mut Search<'a>,
        tracker: &mut Tracker,
        allowance: u64,
    ) -> bool {
        let (lhs, limit) = (search.matcher.lhs(), search.memory.tries.saturating_add(allowance));
        // A step mostly uses up its match, and that is quickest to see while it is in the cache.
        if let Some(index) = self.last_taken.take().filter(|_| !self.has_keys)
            && let Some(bag) = self.store.bag(&SortKeys::default())
            && !still_matches(search, None, &bag.members[index])
            && !tracker.is_barred(search)
        {
            bag.remove(index);
        }
        let mut add = |search: &mut Search<'a>| {
            if let Some(keys) =
                if self.has_keys { search.sort_keys(lhs) } else { Some(SortKeys::default()) }
            {
                if self.shares_keys && keys.ends_in_decimal_beyond(LARGEST_SHARE) {
                    return Break(Halt::Found);
                }
                let weight = if self.has_weight { search.weight(lhs) } else { 1.0 };
                self.store.insert(keys, current_tuple(search), weight);
                self.room = self.room.saturating_sub(1);
            }
            if search.memory.tries > limit { Break(Halt::Found) } else { Continue(()) }
        };
        let is_complete =
            tracker.search(search, &mut Goal::each(lhs, &mut add)) != Break(Halt::Found);
        if is_complete && self.room == 0 && !tracker.is_barred(search) {
            self.room = 2 * search.host.graph.size() + search.matcher.tuning.batch as u64;
            self.store.review(|keys, tuple| {
                let is_match = still_matches(search, self.has_keys.then_some(keys), tuple);
                self.room += u64::from(is_match);
                if is_match { Verdict::Pass } else { Verdict::Drop }
            });
        }
        is_complete
    }

    /// Draws one of the entries with these keys, and gives its index if it is still a match, which is then
    /// in the registers. If not it is dropped, and if the rule `is_alone` in the draw, another is drawn.
    pub fn draw(
        &mut self,
        search: &mut Search,
        keys: &SortKeys,
        is_alone: bool,
        rng: &mut fastrand::Rng,
    ) -> Option<usize> {
        while let Some(bag) = self.store.bag(keys) {
            let index = bag.draw(rng);
            if still_matches(search, self.has_keys.then_some(keys), &bag.members[index]) {
                return Some(index);
            }
            bag.remove(index);
            if !is_alone || search.monitor.should_stop() {
                break;
            }
        }
        None
    }
}

/// The items in the registers of L.
#[inline]
pub fn current_tuple(search: &Search) -> Tuple {
    let (lhs, regs) = (search.matcher.lhs(), &search.memory.regs);
    match lhs.left_out[..] {
        [] => Tuple::from_slice(&regs[..lhs.regs.len()]),
        _ => lhs.regs.iter().map(|&reg| regs[reg]).collect(),
    }
}
