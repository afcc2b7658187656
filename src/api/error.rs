//! Errors and warnings.

use std::fmt::{self, Display};

use miette::{LabeledSpan, Severity, SourceCode};

use crate::diagnostic::{Problem, render};

/// One error or warning. It displays as its message; miette can draw it with its source.
#[derive(Clone, Debug)]
pub struct Diagnostic(pub(super) Problem);

impl Diagnostic {
    /// Its kind, such as `polarity`. The manual lists them.
    pub fn code(&self) -> &'static str {
        self.0.code.name()
    }

    /// The report that the `psq` command would print, without colour.
    pub fn report(&self) -> String {
        render(&self.0, false)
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

/// Why something could not be done: one or more errors. It displays as their reports.
#[derive(Clone)]
pub struct Error(Vec<Diagnostic>);

impl Error {
    /// The errors, in the order of the text; there is at least one.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0
    }

    pub(super) fn of(problems: impl IntoIterator<Item = Problem>) -> Error {
        Error(problems.into_iter().filter(|problem| !problem.is_warning).map(Diagnostic).collect())
    }
}

/// Does something that gathers problems. With a result, those are warnings.
pub(super) fn attempt<T>(
    action: impl FnOnce(&mut Vec<Problem>) -> Option<T>,
) -> Result<(T, Vec<Diagnostic>), Error> {
    let mut problems = Vec::new();
    match crate::limits::with_room(|| action(&mut problems)) {
        Some(result) => Ok((result, problems.into_iter().map(Diagnostic).collect())),
        None => Err(Error::of(problems)),
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.iter().map(Diagnostic::report).collect::<Vec<_>>().join("\n").trim_end())
    }
}

/// As `Display`, since this is what a `main` that returns the error prints.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
