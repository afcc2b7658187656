//! The answers of a search.

use super::options::Limit;
use super::search::Transition;
use super::space::{Graphs, Id};
use super::system::UsesName;
use super::temporal::Sequel;
use super::trace::Trace;
use crate::engine::StopReason;
use crate::graph::Graph;
use crate::graph::iso::Canoniser;

/// Why there is no answer.
#[derive(Debug)]
pub enum Error {
    /// Some run meets a value that cannot be computed, or a conflict, at the end of this trace.
    Step {
        stop: StopReason,
        trace: Box<Trace>,
    },
    UsesName(UsesName),
    FormulaTooLarge,
}

/// The first states and the transitions among them.
#[derive(Clone, Debug, Default)]
pub struct Sketch {
    /// Each state's graph, and whether the program can end there.
    pub states: Vec<(Graph, bool)>,
    pub transitions: Vec<Transition>,
}

/// A run without end: after the trace, its last `cycle` moves can be made again and again.
#[derive(Clone, Debug)]
pub struct Endless {
    pub trace: Trace,
    pub cycle: usize,
}

/// A run that breaks the formula, as far as one run can show it.
#[derive(Clone, Debug)]
pub struct Counterexample {
    pub trace: Trace,
    /// A cycle is counted in moves.
    pub sequel: Sequel,
    /// After this many moves the formula is broken however the run goes on, if there is such a point.
    pub broken_after: Option<usize>,
}

/// What a program can do on a host. Traces to a goal, a result or a failure have the fewest transitions.
#[derive(Debug)]
pub struct Exploration {
    pub states: u64,
    pub transitions: u64,
    /// What kept the search from being complete.
    pub limit: Option<Limit>,
    /// The way to a graph that the rule of `until` matches, where the search stopped.
    pub goal: Option<Trace>,
    /// Whether every run satisfies the formula, if there is one and no limit came first.
    pub holds: Option<bool>,
    /// There is one exactly if the formula does not hold.
    pub counterexample: Option<Counterexample>,
    /// The ways to the first few results.
    pub traces: Vec<Trace>,
    /// The way to a point where the program can fail.
    pub failure: Option<Trace>,
    pub endless: Option<Endless>,
    pub sketch: Sketch,
    pub(super) is_complete: bool,
    pub(super) results: Vec<Id>,
    pub(super) graphs: Graphs,
    pub(super) canoniser: Canoniser,
}

impl Exploration {
    /// Whether every state was visited.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// The distinct graphs that the program can end with, nearest first. Those that have a trace have
    /// the host's names; the nodes of the others are numbered.
    pub fn results(&self) -> impl ExactSizeIterator<Item = Graph> {
        self.results.iter().enumerate().map(|(index, &graph)| match self.traces.get(index) {
            Some(trace) => trace.end.clone(),
            None => {
                let mut graph = self.canoniser.decode(self.graphs.code(graph));
                graph.header.undirected = self.traces[0].end.header.undirected;
                graph
            }
        })
    }
}
