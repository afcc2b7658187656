//! Seeded choices that shrink.
//!
//! A generator draws from a tree of dice, and 0 is always its simplest choice. A case is a seed and a
//! set of draws and branches that are *muted*, and so give 0. Shrinking mutes one after the other for as
//! long as the test still fails, which leaves all other branches as they were.

use std::cell::{Cell, RefCell};
use std::collections::HashSet;
use std::fmt;
use std::rc::Rc;

use proptest::prelude::any;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestError, TestRunner};

/// Runs a test on so many cases, times `PSQ_CASES`, and reports the smallest failure that it can find.
#[track_caller]
pub fn check(cases: u32, test: impl Fn(&mut Dice)) {
    let setting = |name| std::env::var(name).ok().map(|value| value.parse::<u32>().unwrap());
    let seed =
        std::thread::current().name().unwrap_or_default().bytes().map(u64::from).fold(0, mix);
    let config = Config {
        cases: cases * setting("PSQ_CASES").unwrap_or(1),
        rng_seed: RngSeed::Fixed(seed + u64::from(setting("PSQ_SEED").unwrap_or(0))),
        failure_persistence: None,
        max_shrink_iters: 3000,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&Cases, |mut dice| {
        test(&mut dice);
        Ok(())
    });
    if let Err(TestError::Fail(_, smallest)) = &outcome {
        // Once more, so that it fails with its own message and place.
        test(&mut smallest.clone());
    }
    outcome.unwrap();
}

/// Counts what the cases came across, so that a test can demand that they were not all trivial.
#[derive(Default)]
pub struct Tally(Cell<u64>);

impl Tally {
    pub fn add(&self, count: impl TryInto<u64>) {
        self.0.set(self.0.get() + count.try_into().unwrap_or(0));
    }

    pub fn get(&self) -> u64 {
        self.0.get()
    }

    #[track_caller]
    pub fn at_least(&self, least: u64) {
        assert!(self.get() >= least, "only {} where {least} were expected", self.get());
    }
}

#[derive(Clone)]
pub struct Dice {
    /// Of the next draw or branch; `None` in a muted branch.
    id: Option<u64>,
    muted: Rc<HashSet<u64>>,
    /// The draws and branches that could be muted, as they are met.
    met: Rc<RefCell<Vec<u64>>>,
}

impl Dice {
    fn next(&mut self) -> Option<u64> {
        let id = self.id?;
        self.id = Some(mix(id, 1));
        let id = Some(id).filter(|id| !self.muted.contains(id));
        self.met.borrow_mut().extend(id);
        id
    }

    /// Dice for one piece of the case. How many draws it takes has no effect on the rest.
    pub fn branch(&mut self) -> Dice {
        Dice { id: self.next().map(|id| mix(id, 2)), ..self.clone() }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.next().map_or(0, |id| (mix(id, 3) % bound as u64) as usize)
    }

    /// At most the bound.
    pub fn up_to(&mut self, bound: usize) -> usize {
        self.below(bound + 1)
    }

    pub fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == times - 1
    }

    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    pub fn pick_any<T: Clone>(&mut self, options: &[T]) -> Option<T> {
        (!options.is_empty()).then(|| self.pick(options))
    }

    /// Dice for each of so many pieces, of which a muted one is left out.
    pub fn pieces(&mut self, count: usize) -> Vec<Dice> {
        (0..count).map(|_| self.branch()).filter(|piece| piece.id.is_some()).collect()
    }

    /// Dice for a piece that is there one time in so many, if it is allowed.
    pub fn maybe(&mut self, is_allowed: bool, times: usize) -> Option<Dice> {
        let mut piece = self.branch();
        (piece.id.is_some() && is_allowed && piece.one_in(times)).then_some(piece)
    }
}

impl fmt::Debug for Dice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.id.fmt(f)
    }
}

fn mix(id: u64, salt: u64) -> u64 {
    fastrand::Rng::with_seed(id ^ salt.wrapping_mul(0x9e37_79b9_7f4a_7c15)).u64(..) >> 1
}

#[derive(Debug)]
struct Cases;

impl Strategy for Cases {
    type Tree = Shrinker;
    type Value = Dice;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        Ok(Shrinker { seed: any::<u64>().new_tree(runner)?.current(), ..Shrinker::default() })
    }
}

#[derive(Default)]
struct Shrinker {
    seed: u64,
    /// The last is on trial.
    muted: Vec<u64>,
    met: Rc<RefCell<Vec<u64>>>,
    /// What the last failing run met.
    candidates: Vec<u64>,
    tried: HashSet<u64>,
    has_shrunk: bool,
}

impl Shrinker {
    fn mute_another(&mut self) -> bool {
        let next = self.candidates.iter().copied().find(|&id| self.tried.insert(id));
        if next.is_none() && std::mem::take(&mut self.has_shrunk) {
            self.tried.clear();
            return self.mute_another();
        }
        self.muted.extend(next);
        next.is_some()
    }
}

impl ValueTree for Shrinker {
    type Value = Dice;

    fn current(&self) -> Dice {
        self.met.take();
        let muted = Rc::new(self.muted.iter().copied().collect());
        Dice { id: Some(self.seed), muted, met: self.met.clone() }
    }

    fn simplify(&mut self) -> bool {
        (self.candidates, self.has_shrunk) = (self.met.take(), true);
        self.mute_another()
    }

    fn complicate(&mut self) -> bool {
        self.muted.pop();
        self.mute_another()
    }
}

#[test]
#[should_panic(expected = "found [7]")]
fn a_failure_is_shrunk_to_what_causes_it() {
    check(100, |dice| {
        let numbers: Vec<usize> = dice.pieces(9).iter_mut().map(|dice| dice.below(20)).collect();
        assert!(!numbers.contains(&7), "found {numbers:?}");
    });
}
