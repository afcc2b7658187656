//! How a run went.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::error::{Diagnostic, Error, Stop};
use super::failure::Failure;
use super::graph::Graph;
use super::observer::Audience;
use super::picture::Picture;
use super::script::Script;
use crate::draw::{self, Recording};
use crate::engine::{self, Settings, StopReason};
use crate::limits::with_room;
use crate::session::summary;

/// How a run went.
#[derive(Clone)]
#[non_exhaustive]
pub struct Outcome {
    /// Why it ended.
    pub stop: Stop,
    /// The steps taken, undone ones included.
    pub steps: u64,
    /// How many of them were undone.
    pub undone: u64,
    script: Script,
    pub(crate) ending: Arc<engine::Outcome>,
    error: Option<Error>,
    failure: Option<Failure>,
    warnings: Vec<Diagnostic>,
    recorded: Option<Arc<(Recording, Graph)>>,
}

/// What a run did with one rule.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct RuleStats<'a> {
    /// Its name.
    pub rule: &'a str,
    /// The steps that it took.
    pub steps: u64,
    /// How often it was tried and had no match.
    pub failures: u64,
    /// How many host items its searches tried: the cost of matching, whatever the machine.
    pub candidates: u64,
    /// Its time, under [`Options::time_rules`](crate::Options::time_rules).
    pub time: Duration,
}

impl Outcome {
    pub(super) fn new(
        script: &Script,
        mut ending: engine::Outcome,
        graph: &Graph,
        settings: Settings,
        audience: Audience,
    ) -> Outcome {
        let failure = ending.failure.take().map(|moment| Failure {
            script: script.clone(),
            start: graph.clone(),
            moment: moment.into(),
        });
        let has_ended = matches!(ending.stop, StopReason::Succeeded | StopReason::Failed);
        let has_changed = ending.steps > ending.undone;
        let stopped = || script.stopped(&ending.stop, ending.last_rule, &graph.0, settings);
        Outcome {
            stop: Stop::of(&ending.stop),
            steps: ending.steps,
            undone: ending.undone,
            script: script.clone(),
            warnings: Diagnostic::all(
                audience.dropped.warnings.into_iter().filter(|_| has_changed),
            ),
            error: (!has_ended).then(stopped),
            failure,
            ending: Arc::new(ending),
            recorded: audience.recording.map(|recording| Arc::new((recording, graph.clone()))),
        }
    }

    /// The report on what cut the run short, unless the program succeeded or failed.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// If the program failed, that moment.
    pub fn failure(&self) -> Option<&Failure> {
        self.failure.as_ref()
    }

    /// What only a run can warn of, such as attributes that a step dropped.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The rules that the run tried, in the order of the script.
    pub fn stats(&self) -> impl Iterator<Item = RuleStats<'_>> + Clone {
        let all = self.script.rule_set().rules.iter().zip(&self.ending.stats);
        let all = all.map(|(rule, &engine::RuleStats { steps, failures, candidates, time })| {
            RuleStats { rule: &rule.name, steps, failures, candidates, time }
        });
        all.filter(|it| it.steps + it.failures + it.candidates > 0 || !it.time.is_zero())
    }

    /// The line that `psq run` ends with, given the graph as the run left it and the time it took.
    pub fn summary(&self, graph: &Graph, time: Option<Duration>) -> String {
        summary(&self.ending, &graph.0, time)
    }

    /// An HTML page that steps through the run, if [`Options::record`](crate::Options::record) was set.
    pub fn page(&self, title: &str) -> Option<Picture> {
        let (recording, result) = self.recorded.as_deref()?;
        let ending = match self.stop {
            Stop::Succeeded => "The program succeeded.",
            Stop::Failed => "The program failed, so the graph is as it was at the start.",
            Stop::StepLimit => "The run stopped at --max-steps, before the program ended.",
            Stop::SizeLimit => "The run stopped: the next step would pass --max-size.",
            Stop::OutOfMemory => "The run stopped for lack of memory.",
            Stop::Interrupted => "The run was interrupted.",
            _ if matches!(self.ending.stop, StopReason::Conflict(_)) => {
                "The run stopped: the parts of the next step are in conflict."
            }
            Stop::OtherLimit | Stop::Error => {
                "The run stopped: the next step could not compute a label."
            }
        };
        let rules = &self.script.rule_set().rules;
        let run = draw::Run { recording, rules, result: &result.0 };
        Some(Picture(with_room(|| draw::run_html(&run, title, ending))))
    }
}

impl fmt::Debug for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Outcome { stop, steps, .. } = self;
        f.debug_struct("Outcome").field("stop", stop).field("steps", steps).finish_non_exhaustive()
    }
}
