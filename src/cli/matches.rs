//! `psq matches`.

use std::ops::ControlFlow;
use std::path::PathBuf;

use crate::api::Stop;
use crate::diagnostic::plural;
use crate::terminal::console::{Console, Ending, Exit};
use crate::terminal::options::HostArgs;
use crate::terminal::output::OutputArgs;
use crate::terminal::watch::watched;

/// So many matches are sent on as each is found; the search for more may take long.
const UNBUFFERED: u64 = 1000;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    host: HostArgs,
    /// The rule to match, such as `grow` or `grow(3)`
    rule: String,
    /// Write to this file, which is replaced only once the new content is complete
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: Args, console: &Console) -> Ending {
    let output = OutputArgs { output: args.output, to: None, nodes_output: None };
    output.check_file(console)?;
    let script = args.host.script(console)?;
    let rule = console.ok(script.rule_to_match(&args.rule))?;
    let (host, options) = (args.host.host(&script, console)?, args.host.read.options());
    // Bad arguments are to leave an output file alone.
    console.ok(watched(console, None, || rule.arguments(&host, &options)))?;
    output.spare_scripts(console)?;
    output.refuse_input("a list of matches", console)?;
    let (mut count, mut searched) = (0, Ok(()));
    output.write(console, |out| {
        let mut written = Ok(());
        searched = watched(console, None, || {
            rule.for_each_match(&host, &options, |found| {
                count += 1;
                written = writeln!(out, "{found}")
                    .and_then(|()| if count <= UNBUFFERED { out.flush() } else { Ok(()) });
                if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            })
        });
        written
    })?;
    let (summary, exit) = match searched.err() {
        Some(error) => {
            let is_plain = error.stop() == Some(Stop::Interrupted);
            let exit = if is_plain { Exit::Interrupted } else { console.refuse(&error) };
            (format!("stopped after {}", plural(count, "match")), exit)
        }
        None if count == 0 => ("no match; `psq why` says why".into(), Exit::No),
        None => (plural(count, "match"), Exit::Success),
    };
    console.summarize(summary);
    Ok(exit)
}
