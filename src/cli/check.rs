//! `psq check`.

use std::path::PathBuf;

use crate::diagnostic::plural;
use crate::terminal::console::{Console, Ending, Exit};
use crate::terminal::options::{ReadArgs, scripts_in};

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
        let mut diagnostics = match args.read.loader().load(script) {
            // A script with `expect`s and no `main` is a test, whose rules are not meant to run together.
            Ok(script) if script.expectations().len() > 0 => script.warnings().to_vec(),
            Ok(script) => [script.warnings(), script.main().warnings()].concat(),
            Err(error) => error.with_warnings().to_vec(),
        };
        // Rules with parameters may be meant for `--program`, or for other scripts.
        diagnostics.retain(|one| one.code() != "nothing-to-run");
        console.report(&diagnostics);
        let found = diagnostics.iter().filter(|one| one.is_warning()).count();
        warnings += found;
        errors += diagnostics.len() - found;
    }
    let counts =
        [plural(scripts.len(), "script"), plural(errors, "error"), plural(warnings, "warning")];
    console.summarize(format!("checked {}: {}, {}", counts[0], counts[1], counts[2]));
    Ok(if errors == 0 { Exit::Success } else { Exit::Error })
}
