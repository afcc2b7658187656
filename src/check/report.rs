//! Collecting the problems of one source.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::diagnostic::{Code, Loc, Place, Problem, Source, closest};
use crate::rule::Origin;
use crate::syntax::scan;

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

    pub fn origin(&self, loc: Loc) -> Origin {
        self.at(loc).into()
    }

    /// The edit that removes some text, with the space before it.
    pub fn removal(&self, loc: Loc) -> (Loc, String) {
        let start = self.source.text[..loc.start].trim_end_matches([' ', '\t']).len();
        (Loc::new(start, loc.end), String::new())
    }

    /// A variable, question mark included, that does not occur in this text.
    pub fn unused_variable(&self, within: Loc) -> String {
        let text = &self.source.text[..within.end];
        let tokens = scan::solid_tokens(text, within.start).map(|token| token.loc);
        let taken: FxHashSet<&str> = tokens
            .filter(|loc| text[..loc.start].ends_with('?'))
            .map(|loc| &text[loc.range()])
            .collect();
        let mut names = ["x", "y", "z"]
            .map(String::from)
            .into_iter()
            .chain((1..).map(|number| format!("x{number}")));
        format!(
            "?{}",
            names.find(|name| !taken.contains(name.as_str())).expect("there is no end of names")
        )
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

    /// The error for something that may not stand where it does.
    pub fn refusal(
        &self,
        message: impl Into<String>,
        loc: Loc,
        help: impl Into<String>,
    ) -> Problem {
        self.error(Code::Syntax, message, loc, "not allowed here").with_help(help)
    }

    /// Reports a [`Report::refusal`].
    pub fn misplaced(&mut self, message: impl Into<String>, loc: Loc, help: impl Into<String>) {
        self.add(self.refusal(message, loc, help));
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
