//! `psq why`.

use super::console::{Console, Ending, Exit};
use super::options::HostArgs;
use super::watch::watched;
use crate::explain::why;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    host: HostArgs,
    /// The rule that does not fire
    rule: String,
}

pub fn run(args: Args, console: &Console) -> Ending {
    let session = args.host.session(console)?;
    let rule = session.script.rule_named(&args.rule).map_err(|problem| console.fail(problem))?;
    let host = args.host.host(&session, console)?;
    let answer = watched(console, Some(&|_| "searching".into()), |monitor| {
        why(&session.script, rule, &host, monitor, console.colours_output)
            .ok_or_else(|| Exit::of(&monitor.stop_reason()))
    })?;
    let exit = if answer.has_match { Exit::Success } else { Exit::No };
    Ok(console
        .print(|out| out.write_all(answer.text.as_bytes()))
        .err()
        .map_or(exit, |early| early.max(exit)))
}
