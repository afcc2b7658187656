//! Collecting the problems of one source.

use std::sync::Arc;

use crate::diagnostic::{Code, Loc, Place, Problem, Source, closest};

pub struct Report<'a> {
    pub source: &'a Arc<Source>,
    problems: &'a mut Vec<Problem>,
    errors: usize,
}

impl<'a> Report<'a> {
    pub fn new(source: &'a Arc<Source>, problems: &'a mut Vec<Problem>) -> Self {
        Report { source, problems, errors: 0 }
    }

    pub fn at(&self, loc: Loc) -> Place {
        self.source.at(loc)
    }

    /// The source text at a location, shortened to fit in a sentence.
    pub fn text(&self, loc: Loc) -> String {
        let text = &self.source.text[loc.range()];
        let shown = &text[..text.floor_char_boundary(60)];
        let shown = shown.lines().map(str::trim).collect::<Vec<_>>().join(" ");
        if text.len() > 60 { shown + "…" } else { shown }
    }

    /// An error with its main place; it counts once it is passed to [`Report::add`].
    pub fn error(
        &self,
        code: Code,
        message: impl Into<String>,
        loc: Loc,
        label: impl Into<String>,
    ) -> Problem {
        Problem::error(code, message).at(self.at(loc), label)
    }

    pub fn add(&mut self, problem: Problem) {
        self.errors += usize::from(!problem.is_warning);
        self.problems.push(problem);
    }

    /// Reports something that may not stand where it does.
    pub fn misplaced(&mut self, message: impl Into<String>, loc: Loc, help: impl Into<String>) {
        self.add(self.error(Code::Syntax, message, loc, "not allowed here").with_help(help));
    }

    pub fn error_count(&self) -> usize {
        self.errors
    }
}

/// Ends an error about an unknown name with "did you mean", or failing that with `otherwise`.
pub fn suggest<'a>(
    problem: Problem,
    name: &str,
    loc: Loc,
    known: impl IntoIterator<Item = &'a str>,
    otherwise: impl Into<String>,
) -> Problem {
    match closest(name, known) {
        Some(meant) => problem
            .with_help(format!("did you mean `{meant}`?"))
            .fix(format!("Change to `{meant}`"), vec![(loc, meant.to_owned())]),
        None => problem.with_help(otherwise),
    }
}

/// `` `a`, `b`, `c` ``, cut short if there are many.
pub fn listing<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut names = names.into_iter();
    let shown: Vec<String> = names.by_ref().take(8).map(|name| format!("`{name}`")).collect();
    shown.join(", ") + if names.next().is_some() { ", …" } else { "" }
}
