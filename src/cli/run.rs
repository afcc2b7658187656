//! `psq run`.

use std::time::Instant;

use crate::api::{
    Account, FileOptions, Graph, NextStep, Observer, Options, Outcome, RuleStats, Stop,
};
use crate::diagnostic::plural;
use crate::format::Format;
use crate::terminal::console::{Console, Ending, Exit};
use crate::terminal::options::{HostArgs, RunArgs, program};
use crate::terminal::output::OutputArgs;
use crate::terminal::watch::{run_progress, search_progress, stop_soon, watched};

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
    let record = args.output.format() == Format::Html;
    if record {
        args.output.refuse_node_table(console)?;
    }
    args.output.check(console)?;
    let script = args.host.script(console)?;
    let mut program = program(&script, args.program.as_deref(), "--program", console)?;
    let mut graph = args.host.host(&script, console)?;
    args.output.spare_scripts(console)?;
    drop(script);
    program.script.forget_graphs();
    let options = Options { record, time_rules: args.stats, ..args.run.options(&args.host.read) };

    let start = Instant::now();
    let is_pointless_unread = args.output.is_with_errors() && options.max_steps.is_none();
    let mut tracer = Tracer { console, is_read: true, is_pointless_unread };
    let outcome = match args.trace {
        true => watched(console, None, || program.follow(&mut graph, &options, &mut tracer)),
        false => watched(console, Some(run_progress), || program.run(&mut graph, &options)),
    };
    let time = start.elapsed();

    let exit = Exit::of(outcome.stop);
    let output = || args.output.sparing_inputs(exit == Exit::Success, console);
    match outcome.page(&args.host.script.to_string_lossy()) {
        Some(page) => output().write_picture(page, console)?,
        None if record || matches!(exit, Exit::No | Exit::Error) => {}
        None => write_graph(&graph, &outcome, &output(), &args.host.read.file_options(), console)?,
    }
    console.report(outcome.warnings());
    if args.stats {
        console.say(stats_table(&outcome));
    }
    // The summary says all that there is to say of these two.
    if !matches!(outcome.stop, Stop::StepLimit | Stop::Interrupted) {
        outcome.error().iter().for_each(|error| console.report(error.diagnostics()));
    }
    if let Some(failure) = outcome.failure() {
        console.report(&[watched(console, Some(search_progress), || failure.report(&options))]);
    }
    console.summarize(outcome.summary(&graph, Some(time)));
    // The process is about to end, and freeing a big graph or script piece by piece takes a while.
    std::mem::forget((graph, program));
    Ok(exit)
}

/// A run that was cut short against the user's plan does not flood the terminal.
fn write_graph(
    graph: &Graph,
    outcome: &Outcome,
    output: &OutputArgs,
    options: &FileOptions,
    console: &Console,
) -> Result<(), Exit> {
    let is_planned = matches!(outcome.stop, Stop::Succeeded | Stop::StepLimit);
    let Some(start) = (!is_planned).then(|| output.screenful(graph, options)).flatten() else {
        return output.write_graph(graph, options, console);
    };
    console.print(|out| out.write_all(start.as_bytes()))?;
    let steps = outcome.steps;
    console.say(format!(
        "… for all of the graph so far, run again with `--max-steps {steps} -o FILE`"
    ));
    Ok(())
}

/// Prints each step and each undo, for as long as they are read.
struct Tracer<'a> {
    console: &'a Console,
    is_read: bool,
    /// Whether the result goes to the same reader, and the run may never end.
    is_pointless_unread: bool,
}

impl Tracer<'_> {
    fn tell(&mut self, line: String) {
        if self.is_read && !self.console.is_heard(line) {
            self.is_read = false;
            if self.is_pointless_unread {
                stop_soon();
            }
        }
    }
}

impl Observer for Tracer<'_> {
    fn is_listening(&self) -> bool {
        self.is_read
    }

    fn before_step(&mut self, step: &NextStep) -> bool {
        self.tell(format!("step {}: {step}", step.number()));
        step.writes_attributes()
    }

    fn after_step(&mut self, account: Account) {
        for (verb, line) in account.deeds().filter(|(verb, _)| *verb == "set") {
            self.tell(format!("  {verb} {line}"));
        }
    }

    fn after_undo(&mut self, steps: u64) {
        self.tell(format!("undo {}", plural(steps, "step")));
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
