//! `psq run`.

use std::time::Instant;

use crate::api::{NextStep, Observer, Options, Outcome, RuleStats, Stop};
use crate::diagnostic::plural;
use crate::format::Format;
use crate::terminal::console::{Console, Ending, Exit};
use crate::terminal::options::{HostArgs, RunArgs, program};
use crate::terminal::output::OutputArgs;
use crate::terminal::watch::{run_progress, watched};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    host: HostArgs,
    /// Any program text, such as 'grow^3; tidy!' [default: main]
    #[arg(long, value_name = "TEXT")]
    program: Option<String>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    run: RunArgs,
    /// Print each step on standard error
    #[arg(long)]
    trace: bool,
    /// Print counts and time for each rule on standard error
    #[arg(long)]
    stats: bool,
}

pub fn run(args: Args, console: &Console) -> Ending {
    args.output.check(console)?;
    let script = args.host.script(console)?;
    let mut program = program(&script, args.program.as_deref(), "--program", console)?;
    let mut graph = args.host.host(&script, console)?;
    drop(script);
    program.script.forget_graphs();
    let record = args.output.format() == Format::Html;
    let options = Options { record, time_rules: args.stats, ..args.run.options(&args.host.read) };

    let start = Instant::now();
    let outcome = match args.trace {
        true => {
            watched(console, None, || program.follow(&mut graph, &options, &mut Tracer(console)))
        }
        false => watched(console, Some(run_progress), || program.run(&mut graph, &options)),
    };
    let time = start.elapsed();

    let exit = Exit::of(outcome.stop);
    match outcome.page(&args.host.script.to_string_lossy()) {
        Some(page) => args.output.write_picture(page, console)?,
        None if matches!(exit, Exit::No | Exit::Error) => {}
        None => args.output.write_graph(&graph, &args.host.read.file_options(), console)?,
    }
    if args.stats {
        console.say(stats_table(&outcome));
    }
    // The summary says all that there is to say of these two.
    if !matches!(outcome.stop, Stop::StepLimit | Stop::Interrupted) {
        outcome.error().iter().for_each(|error| console.report(error.diagnostics()));
    }
    console.summarize(outcome.summary(&graph, Some(time)));
    // The process is about to end, and freeing a big graph item by item takes a while.
    std::mem::forget(graph);
    Ok(exit)
}

/// Prints each step and each undo.
struct Tracer<'a>(&'a Console);

impl Observer for Tracer<'_> {
    fn before_step(&mut self, step: &NextStep) -> bool {
        self.0.say(format!("step {}: {step}", step.number()));
        false
    }

    fn after_undo(&mut self, steps: u64) {
        self.0.say(format!("undo {}", plural(steps, "step")));
    }
}

fn stats_table(outcome: &Outcome) -> String {
    let width = outcome.stats().map(|stats| stats.rule.chars().count()).fold(4, usize::max);
    let row = |cells: [String; 5]| {
        let [name, steps, failures, candidates, time] = cells;
        format!("{name:width$} {steps:>11} {failures:>11} {candidates:>13} {time:>10}")
    };
    let rows = outcome.stats().map(|RuleStats { rule, steps, failures, candidates, time }| {
        let [steps, failures, candidates] = [steps, failures, candidates].map(|it| it.to_string());
        row([rule.to_owned(), steps, failures, candidates, format!("{:.6}", time.as_secs_f64())])
    });
    let heading = row(["rule", "steps", "no match", "candidates", "seconds"].map(String::from));
    std::iter::once(heading).chain(rows).collect::<Vec<_>>().join("\n")
}
