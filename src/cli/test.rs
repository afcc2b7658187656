//! `psq test`.

use std::path::PathBuf;

use crate::api::Stop;
use crate::diagnostic::printable;
use crate::terminal::console::{Console, Ending, Exit};
use crate::terminal::options::{ReadArgs, RunArgs, scripts_in};
use crate::terminal::watch::{run_progress, watched};

#[derive(clap::Args)]
pub struct Args {
    /// Scripts, or folders of scripts
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    run: RunArgs,
    #[command(flatten)]
    read: ReadArgs,
}

pub fn run(args: Args, console: &Console) -> Ending {
    let options = args.run.options(&args.read);
    let (mut passed, mut failed, mut exit) = (0, 0, Exit::Success);
    for path in scripts_in(&args.paths, console)? {
        let Ok(script) = args.read.script(&path, console) else {
            failed += 1;
            exit = exit.max(Exit::Error);
            continue;
        };
        let failed_before = failed;
        for expectation in script.expectations() {
            let Err(error) = watched(console, Some(run_progress), || expectation.check(&options))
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
