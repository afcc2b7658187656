//! How long work is bounded, watched and stopped.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use crate::engine::{self, Settings};
use crate::explore;
use crate::limits::{DEFAULT_MAX_SIZE, MAX_GRAPH_SIZE};

/// How to run, search or explore. Start from `Options::default()`, and set what you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Draws matches and alternatives at random, reproducibly.
    pub seed: Option<u64>,
    /// The most steps, undone ones included. Without it, a program that never ends never returns.
    pub max_steps: Option<u64>,
    /// The most nodes plus edges; by default 50 million.
    pub max_size: u64,
    /// The most states of an exploration; by default 2 million, or fewer if the graphs keep growing.
    /// For confluence, the most in all its searches together; by default 150,000.
    pub max_states: Option<u32>,
    /// The most overlaps that [`Script::confluence`](crate::Script::confluence) looks at for any two
    /// rules, and the most critical pairs that it keeps; by default 50,000.
    pub max_overlaps: Option<u32>,
    /// Whether a run is recorded for [`Outcome::page`](crate::Outcome::page).
    pub record: bool,
    /// Whether a run measures each rule's time, which slows it. WebAssembly has no clock for that.
    pub time_rules: bool,
    /// Keep a clone of this to watch the work or to stop it.
    pub monitor: Monitor,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            seed: None,
            max_steps: None,
            max_size: DEFAULT_MAX_SIZE,
            max_states: None,
            max_overlaps: None,
            record: false,
            time_rules: false,
            monitor: Monitor::new(),
        }
    }
}

impl Options {
    pub(crate) fn settings(&self) -> Settings {
        Settings {
            seed: self.seed,
            max_steps: self.max_steps,
            max_size: self.max_size.min(MAX_GRAPH_SIZE),
            is_timed: self.time_rules && !cfg!(all(target_family = "wasm", target_os = "unknown")),
            ..Settings::default()
        }
    }
}

/// How far some work has come. What does not apply to it is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The steps of a run.
    pub steps: u64,
    /// The nodes of its graph.
    pub nodes: u64,
    /// The edges of its graph.
    pub edges: u64,
    /// The states of an exploration, or of the searches for confluence.
    pub states: u64,
    /// Those whose transitions are still to be followed; for confluence, the open critical pairs.
    pub waiting: u64,
    /// The transitions that have been followed.
    pub transitions: u64,
}

/// The way to watch long work and to stop it, from any thread. Its clones are the same monitor.
///
/// ```
/// use psq::{Monitor, Options, Script, Stop};
///
/// let script = Script::parse("graph g { n: 0 }  rule up { lhs { n: ?k } rhs { n: (?k + 1) } }")?;
/// let mut options = Options::default();
/// options.monitor = Monitor::polling(|progress| progress.steps < 10_000);
/// let outcome = script.main().run(&mut script.graph("g").unwrap(), &options);
/// assert_eq!(outcome.stop, Stop::Interrupted);
/// # Ok::<(), psq::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Monitor {
    engine: Arc<engine::Monitor>,
    explored: Arc<Explored>,
}

// It holds counters and a flag, which no panic leaves half-changed.
impl UnwindSafe for Monitor {}
impl RefUnwindSafe for Monitor {}

/// States, waiting states and transitions.
type Explored = [AtomicU64; 3];

impl Monitor {
    /// A monitor that nobody has asked to stop.
    pub fn new() -> Monitor {
        Monitor::default()
    }

    /// For a caller without a second thread: the work calls `goes_on` often, from any of its own
    /// threads, and stops once that returns false. So it should be quick.
    pub fn polling(goes_on: impl Fn(Progress) -> bool + Send + Sync + 'static) -> Monitor {
        let monitor = Monitor::new();
        let explored = monitor.explored.clone();
        monitor.engine.set_poll(move |engine| {
            if !goes_on(progress(engine, &explored)) {
                engine.interrupt();
            }
        });
        monitor
    }

    /// Asks the work to stop. Later work stops at once too, until [`Monitor::reset`].
    pub fn stop(&self) {
        self.engine.interrupt();
    }

    /// Forgets the progress, and any request to stop.
    pub fn reset(&self) {
        self.engine.reset();
        self.publish_explored(explore::Progress::default());
    }

    /// The progress as of a moment ago.
    pub fn progress(&self) -> Progress {
        progress(&self.engine, &self.explored)
    }

    pub(crate) fn engine(&self) -> &engine::Monitor {
        &self.engine
    }

    pub(super) fn publish_explored(&self, progress: explore::Progress) {
        let figures = [progress.states, progress.waiting, progress.transitions];
        self.explored.iter().zip(figures).for_each(|(slot, figure)| slot.store(figure, Relaxed));
    }
}

fn progress(engine: &engine::Monitor, explored: &Explored) -> Progress {
    let [steps, nodes, edges] = engine.progress();
    let [states, waiting, transitions] = explored.each_ref().map(|figure| figure.load(Relaxed));
    Progress { steps, nodes, edges, states, waiting, transitions }
}
