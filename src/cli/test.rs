//! `psq test`.

use std::path::PathBuf;

use super::console::{Console, Ending, Exit};
use super::options::{ReadArgs, RunArgs, scripts_in};
use super::watch::{run_progress, watched};
use crate::diagnostic::printable;
use crate::session::check_expect;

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
    let settings = args.run.settings(&args.read);
    let (mut passed, mut failed, mut exit) = (0, 0, Exit::Success);
    for path in scripts_in(&args.paths, console)? {
        let Ok(session) = args.read.session(&path, console) else {
            failed += 1;
            exit = Exit::Error;
            continue;
        };
        let failed_before = failed;
        for expect in &session.script.expects {
            let (failure, was_stopped) = watched(console, Some(&run_progress), |monitor| {
                (
                    check_expect(expect, &session.script, settings, monitor),
                    monitor.was_interrupted(),
                )
            });
            console.report(failure.as_slice());
            *if failure.is_some() { &mut failed } else { &mut passed } += 1;
            if was_stopped {
                exit = Exit::Interrupted;
                break;
            }
        }
        let verdict = match session.script.expects.len() {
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
    Ok(console
        .print(|out| writeln!(out, "{passed} passed, {failed} failed"))
        .err()
        .map_or(exit, |early| early.max(exit)))
}
