//! A checked script.

use std::fmt;
use std::ops::Deref;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;
use std::sync::Arc;

use super::error::{Diagnostic, Error, Stop, attempt};
use super::format::Format;
use super::graph::Graph;
use super::place::Place;
use crate::diagnostic::{Problem, Source};
use crate::engine::{Settings, StopReason};
use crate::limits::with_room;
use crate::session::{Session, stop_problem};
use crate::{check, graph, rule};

/// The graphs, rules and programs of a script that has no errors. Its clones share all of them.
#[derive(Clone)]
pub struct Script {
    session: Arc<Deep<Session>>,
    warnings: Arc<[Diagnostic]>,
}

// Nothing in a script changes once it is checked.
impl UnwindSafe for Script {}
impl RefUnwindSafe for Script {}

/// Something that may nest as deep as a script does, so that dropping it needs a large stack.
#[derive(Clone, Default)]
pub(super) struct Deep<T: Default>(pub T);

impl<T: Default> Deref for Deep<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: Default> Drop for Deep<T> {
    fn drop(&mut self) {
        with_room(|| self.0 = T::default());
    }
}

impl Script {
    /// Checks a script's text. It may not read files, so `use` and `from` are errors;
    /// [`Loader::parse`](crate::Loader::parse) allows them.
    pub fn parse(text: &str) -> Result<Script, Error> {
        let source = Source::new("<script>", text);
        Script::new(Session::default(), |new, problems| new.add_alone(&source, problems))
    }

    pub(crate) fn new(
        mut session: Session,
        fill: impl FnOnce(&mut Session, &mut Vec<Problem>) -> Option<()>,
    ) -> Result<Script, Error> {
        let ((), warnings) = attempt(|problems| fill(&mut session, problems))?;
        Ok(Script { warnings: warnings.into(), ..Script::of(session) })
    }

    pub(crate) fn of(session: Session) -> Script {
        Script { session: Arc::new(Deep(session)), warnings: Arc::default() }
    }

    /// What the checker warns of.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The names of its graphs, its own before those of the scripts that it uses.
    pub fn graph_names(&self) -> impl Iterator<Item = &str> {
        self.checked().graphs.keys().map(String::as_str)
    }

    /// The names of its rules, in order.
    pub fn rule_names(&self) -> impl Iterator<Item = &str> {
        self.checked().rules().map(|(_, rule)| rule.name.as_str())
    }

    /// The names of the programs that it declares, in order.
    pub fn program_names(&self) -> impl Iterator<Item = &str> {
        let all = self.checked().programs.iter();
        all.filter(|(_, it)| !matches!(it.value, rule::Program::Rule(_))).map(|(name, _)| &**name)
    }

    /// Where a rule or a program is declared, from its first word to its last brace.
    pub fn declaration(&self, name: &str) -> Option<Place> {
        self.checked().programs.get(name).map(|declared| Place(declared.place.clone()))
    }

    /// A copy of one of its graphs.
    pub fn graph(&self, name: &str) -> Option<Graph> {
        self.checked().graphs.get(name).map(|graph| Graph(graph.value.clone()))
    }

    /// The graph that `--on` and `--from` mean, with any warnings: one of the script's, else the
    /// first of a file. By default it is the script's first.
    pub fn host(
        &self,
        on: Option<&Path>,
        format: Option<Format>,
    ) -> Result<(Graph, Vec<Diagnostic>), Error> {
        attempt(|problems| self.session.host(on, format.map(|it| it.0), problems).map(Graph))
    }

    /// Lets go of its graphs and expectations, so that a big host is rewritten without being copied.
    pub(crate) fn forget_graphs(&mut self) {
        let script = &mut with_room(|| Arc::make_mut(&mut self.session)).0.script;
        script.graphs.clear();
        with_room(|| script.expects.clear());
    }

    pub(crate) fn session(&self) -> &Session {
        &self.session
    }

    pub(crate) fn checked(&self) -> &check::Script {
        &self.session.script
    }

    pub(crate) fn rule_set(&self) -> &rule::RuleSet {
        &self.checked().rule_set
    }

    /// The error for work on a graph that was cut short. `rule` is the one that was being applied.
    pub(crate) fn stopped(
        &self,
        reason: &StopReason,
        rule: usize,
        graph: &graph::Graph,
        settings: Settings,
    ) -> Error {
        Error::stopped(
            Stop::of(reason),
            stop_problem(reason, self.checked(), rule, graph, settings),
        )
    }
}

impl fmt::Debug for Script {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Script")
            .field("graphs", &self.checked().graphs.keys())
            .field("programs", &self.checked().programs.keys())
            .finish()
    }
}
