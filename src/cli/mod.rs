//! The `psq` command: arguments and printing, over the public API. One module for each subcommand.

mod check;
mod confluence;
mod convert;
mod examples;
mod explore;
mod fmt;
mod iso;
mod lsp;
mod matches;
mod run;
mod show;
mod step;
mod test;
mod why;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::limits::with_room;
use crate::repl;
use crate::terminal::console::{self, Console, Ending, Exit};
use crate::terminal::watch;

/// Graph rewriting with polarized cloning.
///
/// With no command, starts an interactive session.
#[derive(Parser)]
#[command(name = "psq", version, after_help = "To start: psq examples if_then_else | psq run -")]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    /// A script to start the session with
    script: Option<std::path::PathBuf>,
    #[command(flatten)]
    console: console::Args,
}

#[derive(Subcommand)]
enum Command {
    /// Run a program on a host graph and print the result
    Run(run::Args),
    /// Report every error and warning in scripts, and run nothing
    Check(check::Args),
    /// Check the `expect`s of scripts, or of every script in a folder
    Test(test::Args),
    /// Start an interactive session
    Repl(repl::Args),
    /// List the matches of a rule
    Matches(matches::Args),
    /// Say why a rule has no match
    Why(why::Args),
    /// Take one step, and show its result, its context or the derived rule
    Step(step::Args),
    /// Print or draw a graph or a rule
    Show(show::Args),
    /// Follow every choice of a program, up to isomorphism
    Explore(explore::Args),
    /// Say whether the order of rules matters, on every host
    Confluence(confluence::Args),
    /// Say whether the graphs in two files are isomorphic
    Iso(iso::Args),
    /// Convert a graph from one format into another
    Convert(convert::Args),
    /// Format scripts in place
    Fmt(fmt::Args),
    /// Run the language server on standard input and output
    Lsp(lsp::Args),
    /// List the built-in examples, or print one
    Examples(examples::Args),
    /// Print a shell's completion script
    Completions { shell: clap_complete::Shell },
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    let console = Console::new(&cli.console);
    watch::guard_process();
    let ending = with_room(|| dispatch(cli, &console));
    ExitCode::from(ending.unwrap_or_else(|exit| exit) as u8)
}

fn dispatch(cli: Cli, console: &Console) -> Ending {
    let Some(command) = cli.command else {
        return start_session(cli.script, console);
    };
    match command {
        Command::Run(args) => run::run(args, console),
        Command::Check(args) => check::run(args, console),
        Command::Test(args) => test::run(args, console),
        Command::Repl(args) => repl::run(args, console),
        Command::Matches(args) => matches::run(args, console),
        Command::Why(args) => why::run(args, console),
        Command::Step(args) => step::run(args, console),
        Command::Show(args) => show::run(args, console),
        Command::Explore(args) => explore::run(args, console),
        Command::Confluence(args) => confluence::run(args, console),
        Command::Iso(args) => iso::run(args, console),
        Command::Convert(args) => convert::run(args, console),
        Command::Fmt(args) => fmt::run(args, console),
        Command::Lsp(args) => lsp::run(args, console),
        Command::Examples(args) => examples::run(args, console),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "psq", &mut script);
            console.print(|out| out.write_all(&script)).map(|()| Exit::Success)
        }
    }
}

/// `psq [SCRIPT]` is `psq repl [SCRIPT]`, unless the script looks like a mistyped command.
fn start_session(script: Option<std::path::PathBuf>, console: &Console) -> Ending {
    let cli = Cli::command();
    let word = script.as_deref().filter(|path| !path.exists()).and_then(|path| path.to_str());
    let commands = cli.get_subcommands().map(clap::Command::get_name);
    if let Some((word, meant)) =
        word.and_then(|word| Some((word, crate::diagnostic::closest(word, commands)?)))
    {
        return Err(console.usage(
            format!("there is no command or file `{word}`"),
            format!("did you mean `psq {meant}`?"),
        ));
    }
    let words = ["psq", "repl", "--"].map(std::ffi::OsString::from).into_iter();
    dispatch(Cli::parse_from(words.chain(script.map(Into::into))), console)
}
