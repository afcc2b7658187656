//! `psq repl`: the interactive session.
//!
//! All that `:undo` brings back is one [`State`]. A command builds the next state aside and commits it
//! as its last act, which is why an error leaves the session as it was.

mod arguments;
mod call;
mod commands;
mod complete;
mod context;
mod define;
mod definitions;
mod enter;
mod entries;
mod files;
mod highlight;
mod mistakes;
mod narrator;
mod rewrite;
mod saved;
mod state;
mod terminal;
mod theory;
mod view;
mod why;

use std::io::{self, BufRead, IsTerminal};
use std::path::{Path, PathBuf};

use crate::api::Script;
use crate::diagnostic::{Code, Problem};
use crate::session::{STANDARD_INPUT, Session, io_problem};
use crate::terminal::console::{Console, Ending, Exit};
use crate::terminal::options::{ReadArgs, RunArgs};
use context::{Done, Repl, in_session_terms};
use entries::Splitter;
use highlight::Palette;
use state::{State, Timeline};

#[derive(clap::Args)]
pub struct Args {
    /// A script, or a graph file, to load first
    script: Option<PathBuf>,
    /// The graph to start on: one of the script, or a file [default: the script's first graph]
    #[arg(long, value_name = "GRAPH")]
    on: Option<PathBuf>,
    #[command(flatten)]
    run: RunArgs,
    #[command(flatten)]
    read: ReadArgs,
}

pub fn run(args: Args, console: &Console) -> Ending {
    let console = &Console { reword: in_session_terms, ..*console };
    // A session may be saved over the script that it began with, since it holds all of that.
    let mut disk = args.read.loader().0;
    disk.on_read = None;
    let mut repl = Repl {
        console,
        palette: Palette { is_on: console.colours_output },
        state: State::new(Script::of(Session::new(disk))),
        timeline: Timeline::default(),
        options: args.run.options(&args.read),
        doing: String::new(),
        failure: None,
        faulty: None,
        drawn: Vec::new(),
    };
    let is_interactive = io::stdin().is_terminal();
    let ending = repl.start(&args, is_interactive).and_then(|()| match is_interactive {
        true => terminal::converse(&mut repl),
        false => repl.read_piped(),
    });
    ending.map(|()| Exit::Success)
}

impl Repl<'_> {
    fn start(&mut self, args: &Args, is_interactive: bool) -> Done {
        if is_interactive && !self.console.is_quiet {
            let [help, quit] = [":help", ":quit"].map(|command| self.palette.command(command));
            let version = env!("CARGO_PKG_VERSION");
            self.print(format!(
                "psq {version}. Type {help} to begin, and {quit} or Ctrl-D to leave."
            ))?;
        }
        if let Some(script) = &args.script {
            match self.load_path(script) {
                // At a terminal, the errors can be mended without starting again.
                Err(Exit::Error) if is_interactive && script.is_file() => {
                    self.print("Nothing was loaded. `:reload` tries again.")?
                }
                loaded => loaded?,
            }
        }
        if let Some(on) = &args.on {
            match self.switch_to(on, args.read.from) {
                Err(Exit::Error) if self.faulty.is_some() => {}
                switched => switched?,
            }
        }
        self.timeline = Timeline::default();
        Ok(())
    }

    fn read_piped(&mut self) -> Done {
        let mut splitter = Splitter::default();
        for (index, line) in io::stdin().lock().split(b'\n').enumerate() {
            let line = line.map_err(|error| {
                self.fail(io_problem("read", Path::new(STANDARD_INPUT), &error))
            })?;
            let line = String::from_utf8(line).map_err(|_| {
                let message = format!("line {} of the input is not UTF-8", index + 1);
                let help = "put the text in a file, and `:load` that";
                self.fail(Problem::error(Code::Encoding, message).with_help(help))
            })?;
            splitter.push(line.trim_start_matches('\u{feff}').trim_end_matches('\r'));
            splitter.take_ready().into_iter().try_for_each(|entry| self.enter(entry))?;
        }
        splitter.finish().into_iter().try_for_each(|entry| self.enter(entry))
    }
}
