//! What every command works with.

use std::fmt::Display;
use std::path::PathBuf;

use super::highlight::Palette;
use super::state::{State, Timeline};
use crate::api::{Error, Failure, Graph, Options, Program, Rule};
use crate::diagnostic::Problem;
use crate::terminal::console::{Console, Exit};
use crate::terminal::options::program;
use crate::terminal::watch::{search_progress, watched};

/// What problems call typed text.
pub const TYPED: &str = "<input>";

/// `Err(Exit::Success)` ends the session; any other error has been reported and ends only the command.
pub type Done<T = ()> = Result<T, Exit>;

pub struct Repl<'a> {
    pub console: &'a Console,
    pub palette: Palette,
    pub state: State,
    pub timeline: Timeline,
    pub options: Options,
    /// The entry that is being carried out, as `:undo` will call it.
    pub doing: String,
    /// Where the last run failed, until anything else changes.
    pub failure: Option<Failure>,
    /// A file that failed to load, which `:reload` tries again.
    pub faulty: Option<PathBuf>,
    /// The pictures that this session named itself, and so may write over.
    pub drawn: Vec<PathBuf>,
}

/// Advice for the command line, reworded for the session.
pub fn in_session_terms(advice: &str) -> String {
    let terms = [
        ("--max-steps", ":limit steps"),
        ("--max-size", ":limit size"),
        ("--max-states", ":limit states"),
        ("psq why SCRIPT", ":why"),
    ];
    terms.iter().fold(advice.to_owned(), |advice, (flag, command)| advice.replace(flag, command))
}

impl Repl<'_> {
    pub fn commit(&mut self, next: State) {
        self.failure = None;
        let previous = std::mem::replace(&mut self.state, next);
        self.timeline.record(self.doing.clone(), previous);
        // Once work goes on, a file that never loaded must not keep the others from reloading.
        self.faulty.take_if(|_| !self.state.origins.is_empty());
    }

    /// The session ends once nobody reads it.
    pub fn print(&self, line: impl Display) -> Done {
        self.console.print(|out| writeln!(out, "{line}"))?;
        if self.console.is_unread() { Err(Exit::Success) } else { Ok(()) }
    }

    pub fn fail(&self, problem: Problem) -> Exit {
        self.console.fail(problem)
    }

    pub fn host(&self) -> Done<Graph> {
        self.state.graph().cloned().ok_or_else(|| {
            let help = "type one, such as `graph g { a -> b }`, or `:load` a file";
            self.console.usage("there is no graph to work on yet", help)
        })
    }

    pub fn rule(&self, text: &str) -> Done<Rule> {
        self.console.ok(self.state.script.rule(text))
    }

    pub fn rule_to_match(&self, text: &str) -> Done<Rule> {
        self.console.ok(self.state.script.rule_to_match(text))
    }

    /// Empty text is `main`.
    pub fn program(&self, text: &str) -> Done<Program> {
        let text = Some(text.trim()).filter(|text| !text.is_empty());
        program(&self.state.script, text, TYPED, self.console)
    }

    /// Work that Ctrl-C can stop, after which it has no result.
    pub fn search<T>(&self, work: impl FnOnce(&Options) -> Result<T, Error>) -> Done<T> {
        self.console.ok(watched(self.console, Some(search_progress), || work(&self.options)))
    }
}
