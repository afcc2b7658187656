//! `psq check`.

use std::path::PathBuf;

use super::console::{Console, Ending, Exit};
use super::options::{ReadArgs, scripts_in};
use crate::diagnostic::plural;
use crate::session::Session;

#[derive(clap::Args)]
pub struct Args {
    /// Scripts, or folders of scripts
    #[arg(required = true, value_name = "SCRIPT")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    read: ReadArgs,
}

pub fn run(args: Args, console: &Console) -> Ending {
    let scripts = scripts_in(&args.paths, console)?;
    let (mut errors, mut warnings) = (0, 0);
    for script in &scripts {
        let (mut session, mut problems) = (Session::new(args.read.disk()), Vec::new());
        session.load(script, &mut problems);
        // A script with `expect`s and no `main` is a test, whose rules are not meant to run together.
        if session.script.expects.is_empty() {
            problems.extend(session.default_main_warnings);
        }
        console.report(&problems);
        let found = problems.iter().filter(|problem| problem.is_warning).count();
        warnings += found;
        errors += problems.len() - found;
    }
    let counts =
        [plural(scripts.len(), "script"), plural(errors, "error"), plural(warnings, "warning")];
    console.summarize(format!("checked {}: {}, {}", counts[0], counts[1], counts[2]));
    Ok(if errors == 0 { Exit::Success } else { Exit::Error })
}
