//! `psq why`.

use crate::terminal::console::{Console, Ending, Exit};
use crate::terminal::options::HostArgs;
use crate::terminal::watch::{search_progress, watched};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    host: HostArgs,
    /// The rule that does not fire, such as `grow` or `grow(3)`
    rule: String,
}

pub fn run(args: Args, console: &Console) -> Ending {
    let script = args.host.script(console)?;
    let rule = console.ok(script.rule(&args.rule))?;
    let (host, options) = (args.host.host(&script, console)?, args.host.read.options());
    let answer =
        console.ok(watched(console, Some(search_progress), || rule.why(&host, &options)))?;
    let text = if console.colours_output { answer.coloured() } else { answer.to_string() };
    console.print(|out| out.write_all(text.as_bytes()))?;
    Ok(if answer.has_match() { Exit::Success } else { Exit::No })
}
