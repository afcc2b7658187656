//! `psq confluence`.

use std::path::PathBuf;
use std::time::Instant;

use crate::api::{Options, Stop};
use crate::diagnostic::plural;
use crate::format::Format;
use crate::terminal::console::{Console, Ending, Exit};
use crate::terminal::options::ReadArgs;
use crate::terminal::output::OutputArgs;
use crate::terminal::watch::{confluence_progress, watched};

#[derive(clap::Args)]
pub struct Args {
    /// The script, or `-` for standard input
    script: PathBuf,
    /// The rules to ask about, such as `grow` or 'grow(3)' [default: those of the script's own file that have no parameters]
    #[arg(value_name = "RULE")]
    rules: Vec<String>,
    /// Write only this critical pair: as a script that runs, as a picture or as JSON
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pair: Option<u32>,
    /// The most overlaps to look at for any two rules, and the most pairs to keep [default: 50000]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    max_overlaps: Option<u32>,
    /// The most states in all searches for joins and witnesses together [default: 150000]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    max_states: Option<u32>,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: Args, console: &Console) -> Ending {
    let (output, format) = (&args.output, args.output.format());
    if !matches!(format, Format::Psq | Format::Json | Format::Svg) {
        return Err(console.usage(
            format!("the answer cannot be written as `{}`", format.name()),
            "use `--to psq`, `--to json` or `--to svg`",
        ));
    }
    output.check(console)?;
    let script = args.read.script(&args.script, console)?;
    let rules = console.ok(args
        .rules
        .iter()
        .map(|rule| script.rule(rule))
        .collect::<Result<Vec<_>, _>>())?;
    let (max_states, max_overlaps) = (args.max_states, args.max_overlaps);
    let options = Options { max_states, max_overlaps, ..args.read.options() };

    let start = Instant::now();
    let answer =
        watched(console, Some(confluence_progress), || script.confluence(&rules, &options));
    let (answer, time) = (console.ok(answer)?, start.elapsed().as_secs_f64());

    let pair = args.pair.map(|number| {
        answer.pairs().nth(number as usize - 1).ok_or_else(|| {
            let help =
                format!("the search found {}", plural(answer.pairs().len(), "critical pair"));
            console.usage(format!("there is no pair {number}"), help)
        })
    });
    let print = |text: String| output.write(console, |out| out.write_all(text.as_bytes()));
    match (pair.transpose()?, format) {
        (Some(pair), Format::Svg) => output.write_picture(pair.draw(), console),
        (Some(pair), Format::Json) => print(pair.to_json() + "\n"),
        (Some(pair), _) => print(pair.script()),
        (None, Format::Svg) => output.write_picture(answer.draw(), console),
        (None, Format::Json) => print(answer.to_json()),
        (None, _) => print(answer.to_string()),
    }?;
    let (exit, verdict) = match (answer.is_confluent(), answer.limit()) {
        (Some(true), _) => (Exit::Success, "confluent"),
        (Some(false), _) => (Exit::No, "not confluent"),
        (None, Some(Stop::Interrupted)) => (Exit::Interrupted, "interrupted"),
        (None, _) => (Exit::Limit, "unknown"),
    };
    console.summarize(format!("{}, {time:.3} s: {verdict}", answer.analysis.counts()));
    Ok(exit)
}
