//! `psq run`.

use std::time::{Duration, Instant};

use super::console::{Console, Ending, Exit};
use super::options::{HostArgs, RunArgs};
use super::output::OutputArgs;
use super::pictures::Recorder;
use super::watch::{run_progress, watched};
use crate::diagnostic::plural;
use crate::engine::{self, Observer, Outcome, Settings, StopReason};
use crate::format::Format;
use crate::graph::{Graph, Matching};
use crate::rule::RuleSet;
use crate::session::{describe_match, stop_problem, summary};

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
    let mut session = args.host.session(console)?;
    let program = console
        .attempt(|problems| session.program(args.program.as_deref(), "--program", problems))?;
    let host = args.host.host(&session, console)?;
    let mut graph = session.release(host);
    let rules = &session.script.rule_set;
    let settings = Settings { is_timed: args.stats, ..args.run.settings(&args.host.read) };
    let recorder = (args.output.format() == Format::Html).then(|| Recorder::new(&graph));
    let mut audience = Audience { rules, trace: args.trace.then_some(console), steps: 0, recorder };

    let start = Instant::now();
    let progress = (!args.trace).then_some(&run_progress as _);
    let outcome = watched(console, progress, |monitor| {
        engine::run(rules, &program, &mut graph, settings, monitor, &mut audience)
    });
    let time = start.elapsed();

    let exit = Exit::of(&outcome.stop);
    match audience.recorder {
        Some(recorder) => {
            let page = recorder.page(&args.host.script.to_string_lossy(), rules, &graph, &outcome);
            args.output.write_picture(page, console)?;
        }
        None if matches!(exit, Exit::No | Exit::Error) => {}
        None => args.output.write_graph(&graph, &session.disk.options, console)?,
    }
    if args.stats {
        console.say(stats_table(rules, &outcome));
    }
    if outcome.stop != StopReason::StepLimit {
        console.report(
            stop_problem(&outcome.stop, &session.script, outcome.last_rule, &graph, settings)
                .as_slice(),
        );
    }
    console.summarize(summary(&outcome, &graph, Some(time)));
    // The process is about to end, and freeing a big graph item by item takes a while.
    std::mem::forget(graph);
    Ok(exit)
}

/// Whoever follows the run step by step.
struct Audience<'a> {
    rules: &'a RuleSet,
    trace: Option<&'a Console>,
    steps: u64,
    recorder: Option<Recorder>,
}

impl Observer for Audience<'_> {
    fn before_step(&mut self, graph: &Graph, step: &crate::engine::Step) {
        let (rule, matching) = (step.parts[0].rule, &step.matching);
        if let Some(console) = self.trace {
            self.steps += 1;
            let rule = &self.rules.rules[rule];
            console.say(format!(
                "step {}: {} at {}",
                self.steps,
                rule.name,
                describe_match(rule, graph, matching)
            ));
        }
        self.recorder.iter_mut().for_each(|recorder| recorder.before_step(graph, step));
    }

    fn after_step(&mut self, graph: &Graph, step: &crate::engine::Step) {
        self.recorder.iter_mut().for_each(|recorder| recorder.after_step(graph, step));
    }

    fn after_undo(&mut self, graph: &Graph, steps: u64) {
        self.trace
            .iter()
            .for_each(|console| console.say(format!("undo {}", plural(steps, "step"))));
        self.recorder.iter_mut().for_each(|recorder| recorder.after_undo(graph, steps));
    }
}

fn stats_table(rules: &RuleSet, outcome: &Outcome) -> String {
    let tried =
        rules.rules.iter().zip(&outcome.stats).filter(|(_, stats)| stats.time > Duration::ZERO);
    let width = tried.clone().map(|(rule, _)| rule.name.chars().count()).fold(4, usize::max);
    let row = |cells: [String; 5]| {
        let [name, steps, failures, candidates, time] = cells;
        format!("{name:width$} {steps:>11} {failures:>11} {candidates:>13} {time:>10}")
    };
    let rows = tried.map(|(rule, stats)| {
        let [steps, failures, candidates] =
            [stats.steps, stats.failures, stats.candidates].map(|count| count.to_string());
        row([
            rule.name.clone(),
            steps,
            failures,
            candidates,
            format!("{:.6}", stats.time.as_secs_f64()),
        ])
    });
    let heading = row(["rule", "steps", "no match", "candidates", "seconds"].map(String::from));
    std::iter::once(heading).chain(rows).collect::<Vec<_>>().join("\n")
}
