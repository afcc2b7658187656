//! Every outcome of a program: all matches and all alternatives, up to isomorphism.
//!
//! [`control`] says what a program can do next, [`expand`] does it on many threads, [`search`] gathers
//! the states into a [`space`], and [`trace`] tells the way to one. Nothing here knows of the terminal.

mod control;
mod expand;
mod flow;
mod report;
mod search;
mod space;
mod stepper;
#[cfg(test)]
mod tests;
mod trace;

pub use search::DEFAULT_MAX_STATES;
pub use trace::{Trace, TraceMove};

use crate::engine::{CompiledRule, LabelError, Monitor};
use crate::graph::Graph;
use crate::graph::iso::decode;
use crate::limits::{DEFAULT_MAX_SIZE, MAX_GRAPH_SIZE};
use crate::rule::{Program, RuleSet};
use expand::Worker;
use flow::Flow;
use search::{Findings, Search, Stop};
use space::{Graphs, Id};
use stepper::Rules;

/// So many results get a trace, and with it the host's names.
const TRACED_RESULTS: usize = 10;

#[derive(Clone, Debug)]
pub struct Options {
    /// Without it: [`DEFAULT_MAX_STATES`], or fewer if the graphs keep growing.
    pub max_states: Option<u32>,
    /// How far from the start to go.
    pub max_steps: Option<u64>,
    /// The most nodes plus edges in one graph.
    pub max_size: u64,
    /// Stop at the first graph that this rule matches.
    pub until: Option<usize>,
    /// How many of the first states to keep for a picture.
    pub sketch: usize,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            max_states: None,
            max_steps: None,
            max_size: DEFAULT_MAX_SIZE,
            until: None,
            sketch: 0,
        }
    }
}

/// Why an exploration is partial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    States,
    /// The graphs kept growing, and no number of states was asked for.
    Growth,
    Memory,
    Steps,
    Size,
    /// One state had too many ways on.
    Alternatives,
    /// The monitor asked to stop.
    Interrupted,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    pub states: u64,
    /// The states whose transitions are still to be followed.
    pub waiting: u64,
    pub transitions: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transition {
    pub from: usize,
    pub to: usize,
    /// `None` for an undo.
    pub rule: Option<usize>,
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

/// A step that some run reaches, whose `rhs` has a label without a value.
#[derive(Clone, Debug)]
pub struct BadLabel {
    pub rule: usize,
    /// Its matching is into the end of the trace.
    pub error: Box<LabelError>,
    pub trace: Trace,
}

/// What a program can do on a host. Every trace but that of an endless run is a shortest one.
#[derive(Debug)]
pub struct Exploration {
    pub states: u64,
    pub transitions: u64,
    /// What kept the search from being complete.
    pub limit: Option<Limit>,
    /// The way to a graph that the rule of [`Options::until`] matches, where the search stopped.
    pub goal: Option<Trace>,
    /// The ways to the first few results.
    pub traces: Vec<Trace>,
    /// The way to a point where the program can fail.
    pub failure: Option<Trace>,
    pub endless: Option<Endless>,
    pub sketch: Sketch,
    results: Vec<Id>,
    graphs: Graphs,
}

impl Exploration {
    /// Whether every state was visited.
    pub fn is_complete(&self) -> bool {
        self.limit.is_none() && self.goal.is_none()
    }

    /// The distinct graphs that the program can end with, nearest first. Those that have a trace have
    /// the host's names; the nodes of the others are numbered.
    pub fn results(&self) -> impl ExactSizeIterator<Item = Graph> {
        self.results.iter().enumerate().map(|(index, &graph)| match self.traces.get(index) {
            Some(trace) => trace.end.clone(),
            None => decode(self.graphs.code(graph)),
        })
    }
}

/// Explores on all cores; the answer is the same on any number. `watch` is called now and then.
pub fn explore(
    rules: &RuleSet,
    program: &Program,
    host: &Graph,
    options: &Options,
    monitor: &Monitor,
    watch: &mut dyn FnMut(Progress),
) -> Result<Exploration, Box<BadLabel>> {
    let flow = Flow::new(rules, program);
    let compiled: Vec<CompiledRule> = rules.rules.iter().map(CompiledRule::new).collect();
    let max_size = options.max_size.min(MAX_GRAPH_SIZE);
    let rules = Rules { compiled: &compiled, until: options.until, max_size, monitor };
    let mut search = Search::new(options);
    let stop = search.run(host, &|| Worker::new(&flow, rules), watch).break_value();
    let Findings { space, transitions, results, failure, pruned, sketch, ends } = search.found;

    // What was found before an interruption is still told.
    let mut worker = Worker::new(&flow, Rules { monitor: &UNWATCHED, ..rules });
    let mut trace_to = |state: Id| worker.trace(&space, host, &space.path_to(state));
    let (limit, goal) = match stop {
        None => (pruned, None),
        Some(Stop::Limit(limit)) => (Some(limit), None),
        Some(Stop::Goal(state)) => (None, Some(trace_to(state))),
        Some(Stop::BadLabel(state, rule)) => {
            let trace = trace_to(state);
            let error = worker.bad_label(rule, &trace.end).expect("isomorphic graphs fail alike");
            return Err(Box::new(BadLabel { rule, error, trace }));
        }
    };
    let traces = results.values().take(TRACED_RESULTS).map(|&state| trace_to(state)).collect();
    let failure = failure.map(trace_to);
    let endless = space.cycle().map(|cycle| {
        let path = [&space.path_to(cycle[0]), &cycle[1..]].concat();
        Endless { trace: worker.trace(&space, host, &path), cycle: cycle.len() - 1 }
    });
    let sketched = (0..).zip(&space.states).take(options.sketch);
    let sketched =
        sketched.map(|(id, state)| (decode(space.graphs.code(state.graph)), ends.contains(&id)));
    Ok(Exploration {
        states: space.states.len() as u64,
        transitions,
        limit,
        goal,
        traces,
        failure,
        endless,
        sketch: Sketch { states: sketched.collect(), transitions: sketch },
        results: results.into_keys().collect(),
        graphs: space.graphs,
    })
}

static UNWATCHED: Monitor = Monitor::new();
