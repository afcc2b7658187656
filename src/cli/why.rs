//! `psq why`.

use crate::api::{Graph, Options, Rule, Script, Stop};
use crate::diagnostic::plural;
use crate::terminal::console::{Console, Ending, Exit};
use crate::terminal::options::{HostArgs, RunArgs, program};
use crate::terminal::watch::{run_progress, search_progress, watched};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    host: HostArgs,
    /// The rule that does not fire, such as `grow` or `grow(3)` [default: those on which the program fails]
    rule: Option<String>,
    /// Run this first, and look at the graph on which it fails, or else at its result [default without RULE: main]
    #[arg(long, value_name = "TEXT")]
    program: Option<String>,
    #[command(flatten)]
    run: RunArgs,
}

pub fn run(args: Args, console: &Console) -> Ending {
    let script = args.host.script(console)?;
    let rule =
        console.ok(args.rule.as_deref().map(|rule| script.rule_to_match(rule)).transpose())?;
    let mut graph = args.host.host(&script, console)?;
    let options = args.run.options(&args.host.read);
    let rules = Vec::from_iter(rule);
    if args.program.is_some() || rules.is_empty() {
        let text = args.program.as_deref();
        let Some(failed) = run_first(&script, text, &mut graph, &options, console)? else {
            return explain(&rules, &graph, &options, console);
        };
        if rules.is_empty() {
            return explain(&failed, &graph, &options, console).map(|_| Exit::No);
        }
    }
    explain(&rules, &graph, &options, console)
}

/// Brings the graph to the moment at which the program fails, if it does, and returns the rules at fault.
fn run_first(
    script: &Script,
    text: Option<&str>,
    graph: &mut Graph,
    options: &Options,
    console: &Console,
) -> Result<Option<Vec<Rule>>, Exit> {
    let program = program(script, text, "--program", console)?;
    let outcome = watched(console, Some(run_progress), || program.run(graph, options));
    // The step limit is the way to look at any other moment.
    if let Some(error) = outcome.error().filter(|_| outcome.stop != Stop::StepLimit) {
        return Err(console.refuse(error));
    }
    let Some(failure) = outcome.failure() else {
        let steps = plural(outcome.steps, "step");
        return console
            .print(|out| writeln!(out, "The program has not failed after {steps}."))
            .map(|()| None);
    };
    *graph = console.ok(failure.graph())?;
    let rules: Vec<Rule> = failure.rules().collect();
    let how = if rules.is_empty() { "comes to `fail`" } else { "fails" };
    console.print(|out| {
        writeln!(out, "The program {how} after {}.", plural(failure.steps(), "step"))
    })?;
    Ok(Some(rules))
}

fn explain(rules: &[Rule], graph: &Graph, options: &Options, console: &Console) -> Ending {
    let mut exit = Exit::Success;
    for rule in rules {
        let answer =
            console.ok(watched(console, Some(search_progress), || rule.why(graph, options)))?;
        let text = if console.colours_output { answer.coloured() } else { answer.to_string() };
        console.print(|out| out.write_all(text.as_bytes()))?;
        exit = exit.max(if answer.has_match() { Exit::Success } else { Exit::No });
    }
    Ok(exit)
}
