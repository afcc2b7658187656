//! Collecting the problems of one source.

use std::cell::OnceCell;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Code, Loc, Place, Problem, Source, closest};
use crate::rule::Origin;
use crate::syntax::classify::{Class, Classifier, Inside};

pub struct Report<'a> {
    pub source: &'a Arc<Source>,
    problems: &'a mut Vec<Problem>,
    errors: usize,
    /// The first and the last place of each word that a graph or a pattern has as a label.
    labels: OnceCell<FxHashMap<&'a str, [usize; 2]>>,
    /// The words that are known to lack a sigil, which several tests may find.
    lacking: FxHashSet<Loc>,
}

impl<'a> Report<'a> {
    pub fn new(source: &'a Arc<Source>, problems: &'a mut Vec<Problem>) -> Self {
        Report {
            source,
            problems,
            errors: 0,
            labels: OnceCell::new(),
            lacking: FxHashSet::default(),
        }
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

    /// Whether a graph or a pattern of this source has the word as a label, or as the head of one, at another place.
    pub fn is_label_elsewhere(&self, word: &str, here: Loc) -> bool {
        let text = &self.source.text;
        let labels = self.labels.get_or_init(|| {
            let (mut classifier, mut labels, mut at) =
                (Classifier::default(), FxHashMap::default(), 0);
            while let Some(lexeme) = classifier.read(text, at) {
                at = lexeme.loc.end;
                let mut frames = classifier.frames().iter().rev().map(|frame| frame.inside);
                let is_matched =
                    |inside| matches!(inside, Inside::Block("graph" | "lhs" | "unless" | "for"));
                if lexeme.class == Class::Symbol
                    && frames.find(|it| matches!(it, Inside::Block(_))).is_some_and(is_matched)
                {
                    labels.entry(&text[lexeme.loc.range()]).or_insert([lexeme.loc.start; 2])[1] =
                        lexeme.loc.start;
                }
            }
            labels
        });
        labels.get(word).is_some_and(|places| *places != [here.start; 2])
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
        let place = problem.place().filter(|_| problem.code == Code::MissingSigil);
        if place.is_some_and(|place| !self.lacking.insert(place.loc)) {
            return;
        }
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
