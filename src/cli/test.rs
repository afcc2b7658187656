//! `psq test`.

use std::path::PathBuf;

use crate::api::{Options, Progress, Stop};
use crate::diagnostic::printable;
use crate::terminal::console::{Console, Ending, Exit};
use crate::terminal::options::{ReadArgs, RunArgs, scripts_in};
use crate::terminal::watch::{explore_progress, run_progress, watched};

#[derive(clap::Args)]
pub struct Args {
    /// Scripts, or folders of scripts
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    run: RunArgs,
    /// The most states in which to check a formula [default: as for `psq explore`]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    max_states: Option<u32>,
    #[command(flatten)]
    read: ReadArgs,
}

fn progress(now: Progress) -> String {
    if now.states > 0 { explore_progress(now) } else { run_progress(now) }
}

pub fn run(args: Args, console: &Console) -> Ending {
    let options = Options { max_states: args.max_states, ..args.run.options(&args.read) };
    let (mut passed, mut failed, mut exit) = (0, 0, Exit::Success);
    for path in scripts_in(&args.paths, console)? {
        let Ok(script) = args.read.script(&path, console) else {
            failed += 1;
            exit = exit.max(Exit::Error);
            continue;
        };
        let failed_before = failed;
        for expectation in script.expectations() {
            let Err(error) = watched(console, Some(progress), || expectation.check(&options))
            else {
                passed += 1;
                continue;
            };
            failed += 1;
            console.report(error.diagnostics());
            match error.stop() {
                Some(Stop::Interrupted) => {
                    exit = Exit::Interrupted;
                    break;
                }
                Some(Stop::OutOfMemory) => exit = exit.max(Exit::Limit),
                _ => {}
            }
        }
        let verdict = match script.expectations().len() {
            0 => "nothing expected".to_owned(),
            _ if failed == failed_before => "ok".to_owned(),
            count => format!("{} of {count} failed", failed - failed_before),
        };
        console.summarize(format!("{}: {verdict}", printable(&path.to_string_lossy())));
        if exit == Exit::Interrupted {
            break;
        }
    }
    let exit = exit.max(if failed > 0 { Exit::No } else { Exit::Success });
    console.print(|out| writeln!(out, "{passed} passed, {failed} failed")).map(|()| exit)
}
