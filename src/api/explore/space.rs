//! What an exploration finds.

use std::io::{self, Write};

use super::trace::Trace;
use crate::api::error::{Diagnostic, Error, Stop};
use crate::api::graph::Graph;
use crate::api::options::Options;
use crate::api::picture::Picture;
use crate::api::script::{Deep, Script};
use crate::diagnostic::{Code, Problem};
use crate::explore::{self, Limit, Sequel};
use crate::limits::with_room;
use crate::{draw, graph};

/// What a program can do on a graph, up to isomorphism. A trace to a result, a failure or a match has
/// the fewest transitions.
pub struct StateSpace {
    pub(super) script: Script,
    pub(super) host: Graph,
    pub(super) options: Deep<explore::Options>,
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
            Limit::States | Limit::Growth | Limit::Label | Limit::Alternatives => Stop::OtherLimit,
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
    pub fn result_traces(&self) -> impl Iterator<Item = Trace> {
        self.found
            .traces
            .iter()
            .map(|trace| self.trace(trace, Sequel::Ends, "The program can succeed here."))
    }

    /// The way to a point where the program can fail.
    pub fn failure_trace(&self) -> Option<Trace> {
        Some(self.trace(self.found.failure.as_ref()?, Sequel::Ends, "The program can fail here."))
    }

    /// A run without end.
    pub fn endless_trace(&self) -> Option<Trace> {
        let run = self.found.endless.as_ref()?;
        let moral = format!("The run can go on with {} for ever.", run.trace.last_moves(run.cycle));
        Some(self.trace(&run.trace, Sequel::Cycle(run.cycle), &moral))
    }

    /// The way to a graph that the rule of [`Search::until`](crate::Search::until) matches.
    pub fn found_trace(&self) -> Option<Trace> {
        Some(self.trace(
            self.found.goal.as_ref()?,
            Sequel::Any,
            "The rule that was sought has a match here.",
        ))
    }

    /// Whether every run satisfies the formula, if one was asked and no limit came first.
    pub fn holds(&self) -> Option<bool> {
        self.found.holds
    }

    /// If the formula does not hold, a run that shows it, as far as one run can.
    pub fn counterexample(&self) -> Option<Trace> {
        let run = self.found.counterexample.as_ref()?;
        Some(self.trace(&run.trace, run.sequel, &run.moral()))
    }

    /// The page of the counterexample or of the trace that was found. Without one, it shows the host
    /// and the answer.
    pub(crate) fn page(&self, title: &str) -> Result<Picture, Error> {
        let trace = self.counterexample().or_else(|| self.found_trace()).unwrap_or_else(|| {
            let start =
                explore::Trace { moves: Vec::new(), end: graph::Graph::clone(&self.host.0) };
            let moral = match self.holds() {
                _ if self.limit().is_some() => "A limit came first, so the answer is unknown.",
                Some(_) => "Every run satisfies the formula.",
                None => "The rule matches no graph that the program can reach.",
            };
            self.trace(&start, Sequel::Any, moral)
        });
        trace.page(title, &Options::default())
    }

    /// Writes the report of `psq explore`, which is a script.
    pub fn write_report(&self, out: &mut dyn Write) -> io::Result<()> {
        with_room(|| self.found.write_report(self.script.rule_set(), &self.options, out))
    }

    /// The first states and their transitions as SVG, if [`Search::sketch`](crate::Search::sketch) was set.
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

    fn trace(&self, trace: &explore::Trace, sequel: Sequel, moral: &str) -> Trace {
        Trace::new(&self.script, &self.host, trace, sequel, moral)
    }

    fn sketch(&self) -> Option<draw::StateSpace> {
        let state = |(graph, is_result): &(graph::Graph, bool)| draw::State {
            graph: graph.clone(),
            is_result: *is_result,
        };
        let transition = |explore::Transition { from, to, action }: &_| draw::Transition {
            from: *from,
            to: *to,
            rule: action
                .as_ref()
                .map_or("(undo)".to_owned(), |it| it.describe(self.script.rule_set())),
        };
        (self.options.sketch > 0).then(|| draw::StateSpace {
            states: self.found.sketch.states.iter().map(state).collect(),
            transitions: self.found.sketch.transitions.iter().map(transition).collect(),
            found: self.states(),
            complete: self.is_complete(),
        })
    }
}
