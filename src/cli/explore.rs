//! `psq explore`.

use std::time::Instant;

use crate::api::{Options, Search, Stop};
use crate::format::Format;
use crate::terminal::console::{Console, Ending, Exit};
use crate::terminal::options::{HostArgs, program};
use crate::terminal::output::OutputArgs;
use crate::terminal::watch::{explore_progress, watched};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    host: HostArgs,
    /// Any program text, such as 'grow^3; tidy!' [default: main]
    #[arg(long, value_name = "TEXT")]
    program: Option<String>,
    /// Stop with a partial answer rather than keep more states [default: 2000000, or fewer if the graphs keep growing]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    max_states: Option<u32>,
    /// Follow no run further than this from the start
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Find a shortest trace to a graph that this rule matches
    #[arg(long, value_name = "RULE")]
    until: Option<String>,
    /// Ask whether every run satisfies a formula, such as 'always not @final'
    #[arg(long, value_name = "FORMULA", conflicts_with = "until", allow_hyphen_values = true)]
    check: Option<String>,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: Args, console: &Console) -> Ending {
    let (output, format) = (&args.output, args.output.format());
    let question = args.check.as_ref().or(args.until.as_ref());
    let page_title = question.filter(|_| format == Format::Html);
    if page_title.is_none()
        && !matches!(format, Format::Psq | Format::Json | Format::Svg | Format::Dot)
    {
        return Err(console.usage(
            format!("an exploration cannot be written as `{}`", format.name()),
            "use `--to psq` or `--to json` for the answers, `--to svg` or `--to dot` for the states, \
             and `--to html` for the trace that `--check` or `--until` finds",
        ));
    }
    output.refuse_node_table(console)?;
    output.check(console)?;
    let script = args.host.script(console)?;
    let search = Search {
        until: console.ok(args.until.as_ref().map(|rule| script.rule(rule)).transpose())?,
        formula: console.ok(args
            .check
            .as_ref()
            .map(|text| script.formula_from(text, "--check"))
            .transpose())?,
        sketch: matches!(format, Format::Svg | Format::Dot),
    };
    search.formula.iter().for_each(|formula| console.report(formula.warnings()));
    let (max_states, max_steps) = (args.max_states, args.max_steps);
    let options = Options { max_states, max_steps, ..args.host.read.options() };
    let program = program(&script, args.program.as_deref(), "--program", console)?;
    let host = args.host.host(&script, console)?;
    output.spare_scripts(console)?;

    let start = Instant::now();
    let space =
        watched(console, Some(explore_progress), || program.search(&host, &search, &options));
    let (space, time) = (console.ok(space)?, start.elapsed().as_secs_f64());

    let output = output.sparing_inputs(space.limit().is_none(), console);
    let mut warnings = Vec::new();
    match if format == Format::Dot { space.draw_dot() } else { space.draw() } {
        Some(picture) => output.write_picture(picture, console)?,
        None if let Some(title) = page_title => {
            output.write_picture(console.ok(space.page(title))?, console)?
        }
        None if format == Format::Json => output.write(console, |out| {
            space.write_json(out, &args.host.read.file_options()).map(|found| warnings = found)
        })?,
        None => output.write(console, |out| space.write_report(out))?,
    }
    warnings.extend(space.warning());
    console.report(&warnings);
    let (exit, verdict) = match space.limit() {
        Some(Stop::Interrupted) => (Exit::Interrupted, "interrupted"),
        Some(_) => (Exit::Limit, "partial"),
        None if space.holds() == Some(true) => (Exit::Success, "it holds"),
        None if space.holds() == Some(false) => (Exit::No, "it does not hold"),
        None if space.found.goal.is_some() => (Exit::Success, "found"),
        None if search.until.is_some() => (Exit::No, "not found"),
        None => (Exit::Success, "complete"),
    };
    console.summarize(format!("{}, {time:.3} s: {verdict}", space.found.counts()));
    Ok(exit)
}
