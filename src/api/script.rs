//! Loading and running scripts.

use std::path::Path;

use super::error::attempt;
use super::{Diagnostic, Error, Graph};
use crate::diagnostic::{Problem, Source};
use crate::engine::{self, Monitor, Settings, StopReason, Unobserved};
use crate::limits::{DEFAULT_MAX_SIZE, with_room};
use crate::rule::Program;
use crate::session::{Session, stop_problem};

/// The graphs, rules and programs of a script that has no errors.
pub struct Script {
    pub(super) session: Session,
    warnings: Vec<Diagnostic>,
}

/// How to run a program. Start from `Options::default()`, and set what you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Draws matches and alternatives at random, reproducibly.
    pub seed: Option<u64>,
    /// The most steps, undone ones included. Without it, a program that never ends never returns.
    pub max_steps: Option<u64>,
    /// The most nodes plus edges; by default 50 million.
    pub max_size: u64,
}

impl Default for Options {
    fn default() -> Self {
        Options { seed: None, max_steps: None, max_size: DEFAULT_MAX_SIZE }
    }
}

/// How a run went.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// Why it ended.
    pub stop: Stop,
    /// The steps taken, undone ones included.
    pub steps: u64,
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The program succeeded.
    Succeeded,
    /// The program failed, and the graph is as it was.
    Failed,
    /// Another step would pass [`Options::max_steps`].
    StepLimit,
    /// Another step would pass [`Options::max_size`].
    SizeLimit,
}

impl Script {
    /// Checks a script's text. It may not read files, so `use` and `from` are errors.
    pub fn parse(text: &str) -> Result<Script, Error> {
        Script::new(|session, problems| session.add_alone(&Source::new("<script>", text), problems))
    }

    /// Reads and checks a script, with the files that it names.
    pub fn load(path: impl AsRef<Path>) -> Result<Script, Error> {
        Script::new(|session, problems| session.load(path.as_ref(), problems))
    }

    fn new(
        fill: impl FnOnce(&mut Session, &mut Vec<Problem>) -> Option<()>,
    ) -> Result<Script, Error> {
        let mut session = Session::default();
        let ((), warnings) = attempt(|problems| fill(&mut session, problems))?;
        Ok(Script { session, warnings })
    }

    /// What the checker warns of.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// A copy of one of its graphs.
    pub fn graph(&self, name: &str) -> Option<Graph> {
        self.session.script.graphs.get(name).map(|graph| Graph((*graph.value).clone()))
    }

    /// Runs any program text, such as `main` or `grow^3; tidy!`, rewriting the graph in place.
    ///
    /// It is an error if the text does not check, or if a label cannot be computed or memory runs
    /// out; the graph is then as the last step left it.
    pub fn run(
        &self,
        program: &str,
        graph: &mut Graph,
        options: &Options,
    ) -> Result<Outcome, Error> {
        let &Options { seed, max_steps, max_size } = options;
        let settings =
            Settings { seed, max_steps, max_size, is_timed: false, ..Settings::default() };
        let outcome = with_room(|| Ok(self.execute(&self.program(program)?, graph, settings)))?;
        let stop = match outcome.stop {
            StopReason::Succeeded => Stop::Succeeded,
            StopReason::Failed => Stop::Failed,
            StopReason::StepLimit => Stop::StepLimit,
            StopReason::SizeLimit { .. } => Stop::SizeLimit,
            stop => return Err(self.refusal(&stop, outcome.last_rule, graph)),
        };
        Ok(Outcome { stop, steps: outcome.steps })
    }

    /// Takes one step of a rule, and says whether it had a match. Each call searches afresh, so
    /// [`Script::run`] is the faster way to take many.
    pub fn step(&self, rule: &str, graph: &mut Graph) -> Result<bool, Error> {
        let outcome =
            self.execute(&Program::Rule(self.rule(rule)?.into()), graph, Settings::default());
        match outcome.stop {
            StopReason::Succeeded => Ok(true),
            StopReason::Failed => Ok(false),
            stop => Err(self.refusal(&stop, outcome.last_rule, graph)),
        }
    }

    fn execute(&self, program: &Program, graph: &mut Graph, settings: Settings) -> engine::Outcome {
        let rules = &self.session.script.rule_set;
        with_room(|| {
            engine::run(rules, program, &mut graph.0, settings, &Monitor::new(), &mut Unobserved)
        })
    }

    /// The error for a step of a rule that could not be taken.
    pub(super) fn refusal(&self, stop: &StopReason, rule: usize, graph: &Graph) -> Error {
        Error::of(stop_problem(stop, &self.session.script, rule, &graph.0, Settings::default()))
    }

    pub(super) fn program(&self, text: &str) -> Result<Program, Error> {
        attempt(|problems| self.session.program(Some(text), "<program>", problems))
            .map(|(program, _)| program)
    }

    pub(super) fn rule(&self, name: &str) -> Result<usize, Error> {
        self.session.script.rule_named(name).map_err(|problem| Error::of([problem]))
    }
}

impl Drop for Script {
    fn drop(&mut self) {
        with_room(|| self.session = Session::default());
    }
}

impl std::fmt::Debug for Script {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let script = &self.session.script;
        f.debug_struct("Script")
            .field("graphs", &script.graphs.keys())
            .field("programs", &script.programs.keys())
            .finish()
    }
}
