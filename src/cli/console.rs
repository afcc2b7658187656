//! Standard output, standard error and exit codes.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};

use clap::ColorChoice;

use crate::diagnostic::{Code, Problem, plural, render};
use crate::engine::{Fault, StopReason};
use crate::session::io_problem;

/// A long list of problems is cut here; the first ones are those that matter.
const MOST_PROBLEMS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Success = 0,
    /// A plain no: a failed program or `expect`, no match, not isomorphic, not formatted.
    No = 1,
    /// Bad usage or input, or a label that has no value.
    Error = 2,
    Limit = 3,
    Interrupted = 130,
}

impl Exit {
    pub fn of(stop: &StopReason) -> Exit {
        match stop {
            StopReason::Succeeded => Exit::Success,
            StopReason::Failed => Exit::No,
            StopReason::BadLabel(error) if error.fault != Fault::TooLarge => Exit::Error,
            StopReason::Interrupted => Exit::Interrupted,
            _ => Exit::Limit,
        }
    }
}

/// How a command ends. `Err` is an early end, whose cause has been reported.
pub type Ending = Result<Exit, Exit>;

#[derive(clap::Args)]
#[command(next_help_heading = "Terminal")]
#[group(id = "console")]
pub struct Args {
    /// Print no summary and no progress
    #[arg(short, long, global = true)]
    quiet: bool,
    /// When to use colour; `auto` honours NO_COLOR
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    color: ColorChoice,
}

#[derive(Clone, Copy)]
pub struct Console {
    pub is_quiet: bool,
    /// Whether standard error, and standard output, get colour.
    pub colours_errors: bool,
    pub colours_output: bool,
}

impl Console {
    pub fn new(args: &Args) -> Console {
        let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
        let is_plain =
            is_set("NO_COLOR") || std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        let colours = |is_terminal: bool| match args.color {
            ColorChoice::Auto => is_terminal && !is_plain,
            choice => choice == ColorChoice::Always,
        };
        Console {
            is_quiet: args.quiet,
            colours_errors: colours(io::stderr().is_terminal()),
            colours_output: colours(io::stdout().is_terminal()),
        }
    }

    /// A line on standard error, which may well be closed.
    pub fn say(&self, line: impl Display) {
        let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
    }

    /// A line on standard error that `-q` silences.
    pub fn summarize(&self, line: impl Display) {
        if !self.is_quiet {
            self.say(line);
        }
    }

    pub fn report(&self, problems: &[Problem]) {
        for problem in problems.iter().take(MOST_PROBLEMS) {
            self.say(render(problem, self.colours_errors));
        }
        if problems.len() > MOST_PROBLEMS {
            self.say(format!("… and {}", plural(problems.len() - MOST_PROBLEMS, "more problem")));
        }
    }

    /// Reports an error that ends the command.
    pub fn fail(&self, problem: Problem) -> Exit {
        self.report(&[problem]);
        Exit::Error
    }

    pub fn usage(&self, message: impl Into<String>, help: impl Into<String>) -> Exit {
        self.fail(Problem::error(Code::Usage, message).with_help(help))
    }

    /// Does something that gathers problems, reports them, and ends the command if it had no result.
    pub fn attempt<T>(
        &self,
        action: impl FnOnce(&mut Vec<Problem>) -> Option<T>,
    ) -> Result<T, Exit> {
        let mut problems = Vec::new();
        let result = action(&mut problems);
        self.report(&problems);
        result.ok_or(Exit::Error)
    }

    /// Writes to standard output. If the reader has gone, the command ends quietly.
    pub fn print(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Exit> {
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        write(&mut out).and_then(|()| out.flush()).map_err(|error| match error.kind() {
            ErrorKind::BrokenPipe => Exit::Success,
            _ => self.fail(io_problem("write to", "<standard output>".as_ref(), &error)),
        })
    }
}
