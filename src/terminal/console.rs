//! Standard output, standard error and exit codes.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use clap::ColorChoice;

use super::memory;
use crate::api::{Diagnostic, Error, Stop};
use crate::diagnostic::{Code, Problem, plural, render};
use crate::session::io_problem;

/// A long list of problems is cut here; the first ones are those that matter.
const MOST_PROBLEMS: usize = 200;

/// Whether the reader of standard output has gone.
static IS_UNREAD: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Success = 0,
    /// A plain no: a failed program or `expect`, no match, not isomorphic, not formatted.
    No = 1,
    /// Bad usage or input, a value that cannot be computed, or a conflict.
    Error = 2,
    Limit = 3,
    Interrupted = 130,
}

impl Exit {
    pub fn of(stop: Stop) -> Exit {
        match stop {
            Stop::Succeeded => Exit::Success,
            Stop::Failed => Exit::No,
            Stop::Error => Exit::Error,
            Stop::Interrupted => Exit::Interrupted,
            Stop::StepLimit | Stop::SizeLimit | Stop::OtherLimit | Stop::OutOfMemory => Exit::Limit,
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
    /// Puts advice that names the command's flags into other terms.
    pub reword: fn(&str) -> String,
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
            reword: str::to_owned,
        }
    }

    /// A line on standard error, which may well be closed.
    pub fn say(&self, line: impl Display) {
        self.is_heard(line);
    }

    /// As [`Console::say`], and whether the line could be written.
    pub fn is_heard(&self, line: impl Display) -> bool {
        io::stderr().write_all(format!("{line}\n").as_bytes()).is_ok()
    }

    /// A line on standard error that `-q` silences, as does a closed pipe.
    pub fn summarize(&self, line: impl Display) {
        if !self.is_quiet && !self.is_unread() {
            self.say(line);
        }
    }

    pub fn report(&self, diagnostics: &[Diagnostic]) {
        for Diagnostic(problem) in diagnostics.iter().take(MOST_PROBLEMS) {
            let help = problem.help.as_deref().map(|help| (self.reword)(help).into());
            self.say(render(&Problem { help, ..problem.clone() }, self.colours_errors));
        }
        if diagnostics.len() > MOST_PROBLEMS {
            let more = plural(diagnostics.len() - MOST_PROBLEMS, "more problem");
            self.say(format!("… and {more}"));
        }
    }

    pub fn warn(&self, problem: Problem) {
        self.report(&[Diagnostic(problem)]);
    }

    /// Reports an error of the library, and gives the exit code for it.
    pub fn refuse(&self, error: &Error) -> Exit {
        match error.stop() {
            Some(Stop::Interrupted) => self.say("interrupted"),
            _ => self.report(error.with_warnings()),
        }
        // A reader that was refused memory blames its file.
        let unstopped = if memory::was_refused() { Exit::Limit } else { Exit::Error };
        error.stop().map_or(unstopped, Exit::of)
    }

    /// A result of the library; an error is reported, and ends the command.
    pub fn ok<T>(&self, result: Result<T, Error>) -> Result<T, Exit> {
        result.map_err(|error| self.refuse(&error))
    }

    /// The same for a result that comes with warnings.
    pub fn warned<T>(&self, result: Result<(T, Vec<Diagnostic>), Error>) -> Result<T, Exit> {
        let (value, warnings) = self.ok(result)?;
        self.report(&warnings);
        Ok(value)
    }

    /// Reports an error that ends the command.
    pub fn fail(&self, problem: Problem) -> Exit {
        self.warn(problem);
        Exit::Error
    }

    pub fn usage(&self, message: impl Into<String>, help: impl Into<String>) -> Exit {
        self.fail(Problem::error(Code::Usage, message).with_help(help))
    }

    /// Writes to standard output. A reader that has gone is no error, so it changes no exit code.
    pub fn print(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Exit> {
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        match write(&mut out).and_then(|()| out.flush()) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => IS_UNREAD.store(true, Relaxed),
            Err(error) => {
                return Err(self.fail(io_problem(
                    "write to",
                    "<standard output>".as_ref(),
                    &error,
                )));
            }
            Ok(()) => {}
        }
        Ok(())
    }

    /// Whether something was printed after the reader of standard output had gone.
    pub fn is_unread(&self) -> bool {
        IS_UNREAD.load(Relaxed)
    }
}
