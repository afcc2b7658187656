//! From a program to its answers: the search, the formula, and the traces that bear them out.

use super::budget::Budget;
use super::expand::Expander;
use super::exploration::{Counterexample, Endless, Error, Exploration, Sketch};
use super::options::{Limit, Options, Progress};
use super::search::{Findings, Search, Stop};
use super::space::{Id, Space};
use super::system::System;
use super::temporal::{Property, Run, Sequel};
use super::trace::Trace;
use super::tracer::Tracer;
use super::worker::Worker;
use crate::engine::Monitor;
use crate::graph::Graph;
use crate::rule::{Program, RuleSet};

/// So many results get a trace, and with it the host's names.
const TRACED_RESULTS: usize = 10;

/// Explores on all cores; the answer is the same on any number. `watch` is called now and then.
pub fn explore(
    rules: &RuleSet,
    program: &Program,
    host: &Graph,
    options: &Options,
    monitor: &Monitor,
    watch: &mut dyn FnMut(Progress),
) -> Result<Exploration, Box<Error>> {
    let system = System::new(rules, program, host, options).map_err(Error::UsesName)?;
    let property = options
        .formula
        .as_ref()
        .map(|formula| Property::new(formula).ok_or(Error::FormulaTooLarge));
    let property = property.transpose()?;
    let mut code = Vec::new();
    system.canoniser.clone().encode(host, &mut code);
    let budget = Budget::new(options, &code);
    let new_expander = || Expander {
        worker: Worker::new(&system, monitor, budget),
        options,
        property: property.as_ref(),
    };
    let mut search = Search::new(options, budget);
    let mut stop = search.run(&code, &new_expander, watch).err();
    let mut found = search.found;
    found.space.seal();
    if let (Some(Stop::Limit(Limit::States | Limit::Growth)), Some(property)) = (&stop, &property) {
        stop =
            waiting_violation(&found.space, property, new_expander()).map(Stop::Violation).or(stop);
    }

    let teller = Teller { rules, system: &system, budget, host, space: &found.space };
    let is_complete = stop.is_none() && found.pruned.is_none();
    let (mut limit, mut goal, mut verdict) = (None, None, None);
    match stop {
        None if let (true, Some(property)) = (is_complete, &property) => {
            match property.check(&found.space, &found.truths, budget.max_bytes(), monitor) {
                Ok(run) => verdict = Some(run),
                Err(reached) => limit = Some(reached),
            }
        }
        None => limit = found.pruned,
        Some(Stop::Limit(reached)) => limit = Some(reached),
        Some(Stop::Goal(state)) => goal = Some(teller.trace_to(state)),
        Some(Stop::Violation(state)) => {
            verdict = Some(Some(Run::settled(found.space.path_to(state))))
        }
        Some(Stop::Error(state)) => {
            let (stop, trace) = teller.tell(|tracer| tracer.fail(&found.space, None, state));
            return Err(Box::new(Error::Step { stop, trace: Box::new(trace) }));
        }
    }
    let endless = teller.endless(&found);
    let is_complete = is_complete && endless.is_ok();
    let limit =
        limit.or(endless.as_ref().err().copied().filter(|_| goal.is_none() && verdict.is_none()));
    let sketched = (0..).zip(&found.space.states).take(options.sketch).map(|(id, state)| {
        (system.canoniser.decode(found.space.graphs.code(state.graph)), found.ends.contains(&id))
    });
    Ok(Exploration {
        states: found.space.states.len() as u64,
        transitions: found.transitions,
        limit,
        goal,
        holds: verdict.as_ref().map(Option::is_none),
        counterexample: verdict.flatten().map(|run| teller.counterexample(&run)),
        traces: found
            .results
            .values()
            .take(TRACED_RESULTS)
            .map(|&state| teller.trace_to(state))
            .collect(),
        failure: found.failure.map(|state| teller.trace_to(state)),
        endless: endless.unwrap_or_default(),
        sketch: Sketch { states: sketched.collect(), transitions: found.sketch },
        is_complete,
        graphs: {
            found.space.graphs.retain(|graph| found.results.contains_key(&graph));
            found.space.graphs
        },
        results: found.results.into_keys().collect(),
        canoniser: system.canoniser,
    })
}

/// The first state that was found but not expanded, and breaks an invariant.
fn waiting_violation(space: &Space, property: &Property, mut expander: Expander) -> Option<Id> {
    let waiting =
        (space.expanded() as Id..space.states.len() as Id).take_while(|_| property.has_invariant());
    let mut answers =
        waiting.map_while(|state| Some((state, expander.violates(space, state, property).ok()?)));
    answers.find(|&(_, violates)| violates).map(|(state, _)| state)
}

/// Turns ways through the states into traces.
struct Teller<'a> {
    rules: &'a RuleSet,
    system: &'a System,
    budget: Budget,
    host: &'a Graph,
    space: &'a Space,
}

impl Teller<'_> {
    fn tell<T>(&self, go: impl Fn(&mut Tracer) -> Option<T>) -> (T, Trace) {
        // What was found before an interruption is still told.
        static UNWATCHED: Monitor = Monitor::new();
        let mut tracer = Tracer::new(Worker::new(self.system, &UNWATCHED, self.budget), self.host);
        let found = go(&mut tracer).expect("isomorphic graphs have the same transitions");
        (found, tracer.finish(self.rules, self.host))
    }

    fn trace_to(&self, state: Id) -> Trace {
        self.tell(|tracer| tracer.follow(self.space, None, &self.space.path_to(state))).1
    }

    fn endless(&self, found: &Findings) -> Result<Option<Endless>, Limit> {
        let (cycle, trace) = match (self.space.lasso()?, found.divergence) {
            (Some((path, cycle)), _) => {
                let (counts, trace) = self.tell(|tracer| tracer.follow(self.space, None, &path));
                (moves_in_last(cycle, &counts), trace)
            }
            (None, Some(state)) => self.tell(|tracer| tracer.diverge(self.space, state)),
            (None, None) => return Ok(None),
        };
        Ok(Some(Endless { trace, cycle }))
    }

    fn counterexample(&self, run: &Run) -> Counterexample {
        let (counts, trace) = self.tell(|tracer| tracer.follow(self.space, None, &run.states));
        let sequel = match run.sequel {
            Sequel::Cycle(transitions) => Sequel::Cycle(moves_in_last(transitions, &counts)),
            Sequel::Any | Sequel::Ends => run.sequel,
        };
        Counterexample { trace, sequel, broken_after: run.settled_after.map(|state| counts[state]) }
    }
}

/// `counts` has the number of moves at each state of a path.
fn moves_in_last(transitions: usize, counts: &[usize]) -> usize {
    counts[counts.len() - 1] - counts[counts.len() - 1 - transitions]
}
