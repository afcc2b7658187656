//! Exploring, and what it finds.

use std::io::{self, Write};

use super::trace::Trace;
use crate::api::error::{Diagnostic, Error, Stop};
use crate::api::graph::Graph;
use crate::api::options::Options;
use crate::api::picture::Picture;
use crate::api::program::Program;
use crate::api::rule::Rule;
use crate::api::script::Script;
use crate::diagnostic::{Code, Problem};
use crate::engine::StopReason;
use crate::explore::{self, Limit, Progress};
use crate::limits::with_room;
use crate::session::bad_label_problem;
use crate::{draw, graph};

/// What an exploration is after, beyond how the program can end.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Search {
    /// Stop at the first graph that this rule matches.
    pub until: Option<Rule>,
    /// Keep the first states, for [`StateSpace::draw`].
    pub sketch: bool,
}

/// What a program can do on a graph, up to isomorphism. Every trace but that of an endless run is a
/// shortest one.
pub struct StateSpace {
    script: Script,
    options: explore::Options,
    pub(crate) found: explore::Exploration,
}

/// What a program can do on a graph, in brief.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Exploration {
    /// How many states were found.
    pub states: u64,
    /// How many transitions were found.
    pub transitions: u64,
    /// Whether every state was visited. If not, there may be more to find than the other fields say.
    pub is_complete: bool,
    /// Whether some run fails.
    pub can_fail: bool,
    /// Whether some run never ends.
    pub can_run_forever: bool,
    /// The distinct graphs that the program can end with.
    pub results: Vec<Graph>,
}

impl Program {
    /// Follows every match and every alternative, on all cores. At a limit the answer is partial.
    pub fn explore(&self, graph: &Graph, options: &Options) -> Result<StateSpace, Error> {
        self.search(graph, &Search::default(), options)
    }

    /// As [`Program::explore`], and after more.
    pub fn search(
        &self,
        graph: &Graph,
        search: &Search,
        options: &Options,
    ) -> Result<StateSpace, Error> {
        let (script, monitor) = (&self.script, &options.monitor);
        // By name, since the rule may be of another script.
        let until = search.until.as_ref().map(|rule| script.rule(rule.name())).transpose()?;
        let options = explore::Options {
            max_states: options.max_states.map(|most| most.max(1)),
            max_steps: options.max_steps,
            max_size: options.max_size,
            until: until.map(|rule| rule.index()),
            sketch: if search.sketch { draw::MAX_STATES } else { 0 },
        };
        let watch = &mut |Progress { states, waiting, transitions }| {
            monitor.publish_explored([states, waiting, transitions])
        };
        let (rules, engine) = (script.rule_set(), monitor.engine());
        with_room(|| {
            match explore::explore(rules, self.body(), &graph.0, &options, engine, watch) {
                Ok(found) => Ok(StateSpace { script: script.clone(), options, found }),
                Err(bad) => {
                    let problem = bad_label_problem(&bad, script.checked());
                    Err(Error::stopped(Stop::of(&StopReason::BadLabel(bad.error)), problem))
                }
            }
        })
    }
}

impl StateSpace {
    /// How many states were found.
    pub fn states(&self) -> u64 {
        self.found.states
    }

    /// How many transitions were found.
    pub fn transitions(&self) -> u64 {
        self.found.transitions
    }

    /// Whether every state was visited.
    pub fn is_complete(&self) -> bool {
        self.found.is_complete()
    }

    /// The limit that made the answer partial, if one did.
    pub fn limit(&self) -> Option<Stop> {
        self.found.limit.map(|limit| match limit {
            Limit::Steps => Stop::StepLimit,
            Limit::Size => Stop::SizeLimit,
            Limit::Memory => Stop::OutOfMemory,
            Limit::Interrupted => Stop::Interrupted,
            Limit::States | Limit::Growth | Limit::Alternatives => Stop::OtherLimit,
        })
    }

    /// That limit in words, with what to do about it.
    pub fn warning(&self) -> Option<Diagnostic> {
        let message =
            format!("the answer is partial: {}", self.found.limit?.explain(&self.options));
        Some(Diagnostic(Problem::warning(Code::Limit, message)))
    }

    /// The distinct graphs that the program can end with, nearest first. Those that have a trace have
    /// the host's names; the nodes of the others are numbered.
    pub fn results(&self) -> impl ExactSizeIterator<Item = Graph> {
        self.found.results().map(Graph::of)
    }

    /// The ways to the first few results.
    pub fn result_traces(&self) -> impl Iterator<Item = Trace<'_>> {
        self.found.traces.iter().map(|trace| self.trace(trace, 0))
    }

    /// The way to a point where the program can fail.
    pub fn failure_trace(&self) -> Option<Trace<'_>> {
        self.found.failure.as_ref().map(|trace| self.trace(trace, 0))
    }

    /// A run without end.
    pub fn endless_trace(&self) -> Option<Trace<'_>> {
        self.found.endless.as_ref().map(|run| self.trace(&run.trace, run.cycle))
    }

    /// The way to a graph that the rule of [`Search::until`] matches.
    pub fn found_trace(&self) -> Option<Trace<'_>> {
        self.found.goal.as_ref().map(|trace| self.trace(trace, 0))
    }

    /// Writes the report of `psq explore`, which is a script.
    pub fn write_report(&self, out: &mut dyn Write) -> io::Result<()> {
        with_room(|| self.found.write_report(self.script.rule_set(), &self.options, out))
    }

    /// The first states and their transitions as SVG, if [`Search::sketch`] was set.
    pub fn draw(&self) -> Option<Picture> {
        self.sketch().map(|sketch| Picture(draw::space_svg(&sketch)))
    }

    /// The same for Graphviz.
    pub fn draw_dot(&self) -> Option<Picture> {
        self.sketch().map(|sketch| Picture(draw::space_dot(&sketch)))
    }

    pub(crate) fn summary(&self) -> Exploration {
        Exploration {
            states: self.states(),
            transitions: self.transitions(),
            is_complete: self.is_complete(),
            can_fail: self.found.failure.is_some(),
            can_run_forever: self.found.endless.is_some(),
            results: self.results().collect(),
        }
    }

    fn trace<'a>(&'a self, trace: &'a explore::Trace, cycle: usize) -> Trace<'a> {
        Trace { rules: self.script.rule_set(), trace, cycle }
    }

    fn sketch(&self) -> Option<draw::StateSpace> {
        let state = |(graph, is_result): &(graph::Graph, bool)| draw::State {
            graph: graph.clone(),
            is_result: *is_result,
        };
        let transition = |&explore::Transition { from, to, rule }: &_| draw::Transition {
            from,
            to,
            rule: rule.map_or("(undo)", |rule| &self.script.rule_set().rules[rule].name).to_owned(),
        };
        (self.options.sketch > 0).then(|| draw::StateSpace {
            states: self.found.sketch.states.iter().map(state).collect(),
            transitions: self.found.sketch.transitions.iter().map(transition).collect(),
            found: self.states(),
            complete: self.is_complete(),
        })
    }
}
