//! `psq matches`.

use std::ops::ControlFlow;
use std::path::PathBuf;

use super::console::{Console, Ending, Exit};
use super::options::HostArgs;
use super::output::OutputArgs;
use super::watch::watched;
use crate::diagnostic::plural;
use crate::engine::CompiledRule;
use crate::explain::MatchNamer;

/// So many matches are sent on as each is found; the search for more may take long.
const UNBUFFERED: u64 = 1000;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    host: HostArgs,
    /// The rule to match
    rule: String,
    /// Write to this file, which is replaced only once the new content is complete
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: Args, console: &Console) -> Ending {
    let session = args.host.session(console)?;
    let rule = session.script.rule_named(&args.rule).map_err(|problem| console.fail(problem))?;
    let rule = &session.script.rule_set.rules[rule];
    let host = args.host.host(&session, console)?;
    let namer = MatchNamer::new(rule, &host);
    let (mut count, mut stop) = (0, None);
    OutputArgs { output: args.output, to: None }.write(console, |out| {
        let mut written = Ok(());
        watched(console, None, |monitor| {
            let flow = CompiledRule::new(rule).for_each_match(&host, &[], monitor, |matching| {
                count += 1;
                written = writeln!(out, "{}", namer.name(matching))
                    .and_then(|()| if count <= UNBUFFERED { out.flush() } else { Ok(()) });
                let goes_on = written.is_ok() && !monitor.should_stop();
                if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
            stop = flow.is_break().then(|| monitor.stop_reason());
        });
        written
    })?;
    let (summary, exit) = match stop {
        Some(stop) => (format!("stopped after {}", plural(count, "match")), Exit::of(&stop)),
        None if count == 0 => ("no match; `psq why` says why".into(), Exit::No),
        None => (plural(count, "match"), Exit::Success),
    };
    console.summarize(summary);
    Ok(exit)
}
