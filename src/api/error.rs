//! Errors and warnings.

use std::fmt::{self, Display};

use miette::{LabeledSpan, Severity, SourceCode};

use super::place::{Fix, Place};
use crate::diagnostic::{Problem, render};
use crate::engine::{Fault, StopReason};

/// One error or warning. It displays as its message; miette can draw it with its source.
#[derive(Clone, Debug)]
pub struct Diagnostic(pub(crate) Problem);

impl Diagnostic {
    /// Its kind, such as `polarity`. The manual lists them.
    pub fn code(&self) -> &'static str {
        self.0.code.name()
    }

    /// The report that the `psq` command would print, without colour.
    pub fn report(&self) -> String {
        render(&self.0, false)
    }

    /// The same report, with a terminal's colours.
    pub fn coloured_report(&self) -> String {
        render(&self.0, true)
    }

    /// Whether it is a warning rather than an error.
    pub fn is_warning(&self) -> bool {
        self.0.is_warning
    }

    /// The main place, if it has one.
    pub fn place(&self) -> Option<Place> {
        self.0.place().cloned().map(Place)
    }

    /// Every place involved, the main one first, each with its part in the matter.
    pub fn places(&self) -> impl Iterator<Item = (Place, &str)> {
        self.0.labels.iter().map(|(place, label)| (Place(place.clone()), label.as_str()))
    }

    /// What else there is to know.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.0.notes.iter().map(String::as_str)
    }

    /// The way out, which a report calls `help`.
    pub fn advice(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The ways to mend it that an editor can apply.
    pub fn fixes(&self) -> impl Iterator<Item = Fix<'_>> {
        let sources = self.0.place().map(|place| place.source.text.as_str()).into_iter();
        sources.flat_map(|source| self.0.fixes.iter().map(move |fix| Fix { fix, source }))
    }

    pub(crate) fn all(problems: impl IntoIterator<Item = Problem>) -> Vec<Diagnostic> {
        problems.into_iter().map(Diagnostic).collect()
    }
}

impl Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Diagnostic {}

impl miette::Diagnostic for Diagnostic {
    fn code<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        self.0.code()
    }

    fn severity(&self) -> Option<Severity> {
        self.0.severity()
    }

    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        self.0.help()
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.0.source_code()
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        self.0.labels()
    }
}

/// Why a run, or any other long work, ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The program succeeded.
    Succeeded,
    /// The program failed, and the graph is as it was.
    Failed,
    /// Another step would pass [`Options::max_steps`](crate::Options::max_steps).
    StepLimit,
    /// Another step would pass [`Options::max_size`](crate::Options::max_size).
    SizeLimit,
    /// Another limit was reached, such as that on a label's size or on the states of an exploration.
    OtherLimit,
    /// The memory ran out.
    OutOfMemory,
    /// It was asked to stop, through its [`Monitor`](crate::Monitor).
    Interrupted,
    /// A value cannot be computed, or the parts of a step are in conflict.
    Error,
}

impl Stop {
    pub(crate) fn of(reason: &StopReason) -> Stop {
        match reason {
            StopReason::Succeeded => Stop::Succeeded,
            StopReason::Failed => Stop::Failed,
            StopReason::StepLimit => Stop::StepLimit,
            StopReason::SizeLimit { .. } => Stop::SizeLimit,
            StopReason::OutOfMemory => Stop::OutOfMemory,
            StopReason::Interrupted => Stop::Interrupted,
            StopReason::BadLabel(error) if error.fault == Fault::TooLarge => Stop::OtherLimit,
            StopReason::BadLabel(_) | StopReason::Conflict(_) => Stop::Error,
        }
    }
}

/// Why something could not be done: one or more errors. It displays as their reports.
#[derive(Clone)]
pub struct Error {
    errors: Vec<Diagnostic>,
    all: Vec<Diagnostic>,
    stop: Option<Stop>,
}

impl Error {
    /// The errors, in the order of the text; there is at least one.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.errors
    }

    /// The errors, and among them the warnings that were found on the way.
    pub fn with_warnings(&self) -> &[Diagnostic] {
        &self.all
    }

    /// What ended the work, if it had begun. Otherwise the input is at fault.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    pub(crate) fn of(problems: impl IntoIterator<Item = Problem>) -> Error {
        let all = Diagnostic::all(problems);
        let errors = all.iter().filter(|one| !one.is_warning()).cloned().collect();
        Error { errors, all, stop: None }
    }

    pub(crate) fn stopped(stop: Stop, problem: Problem) -> Error {
        Error { stop: Some(stop), ..Error::of([problem]) }
    }
}

/// Does something that gathers problems. With a result, those are warnings.
pub(crate) fn attempt<T>(
    action: impl FnOnce(&mut Vec<Problem>) -> Option<T>,
) -> Result<(T, Vec<Diagnostic>), Error> {
    let mut problems = Vec::new();
    match crate::limits::with_room(|| action(&mut problems)) {
        Some(result) => Ok((result, Diagnostic::all(problems))),
        None => Err(Error::of(problems)),
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reports: Vec<String> = self.errors.iter().map(Diagnostic::report).collect();
        f.write_str(reports.join("\n").trim_end())
    }
}

/// As `Display`, since this is what a `main` that returns the error prints.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
