//! `psq step`.

use std::num::NonZeroU64;

use super::console::{Console, Ending, Exit};
use super::options::HostArgs;
use super::output::OutputArgs;
use super::show::write_rule;
use super::watch::watched;
use crate::diagnostic::{Code, Problem, plural};
use crate::engine::{CompiledRule, Settings};
use crate::format::Format;
use crate::graph::Graph;
use crate::limits::MAX_PATTERN_SIZE;
use crate::rule::Rule;
use crate::session::{describe_match, stop_problem};

use crate::session::choose::{find_match, parse_pins};
use crate::session::opened;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    host: HostArgs,
    /// The rule to apply
    rule: String,
    /// Where some nodes of `lhs` lie in the host, as `psq matches` prints it
    #[arg(long, value_name = "m=x,…")]
    at: Vec<String>,
    /// Which of the matches that agree with `--at` to take
    #[arg(long, value_name = "N", default_value = "1")]
    nth: NonZeroU64,
    /// What to print; `--to svg` draws the whole step, or the derived rule
    #[arg(long, value_name = "PART", default_value = "result")]
    show: Part,
    #[command(flatten)]
    output: OutputArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Part {
    /// H, the graph after the step
    Result,
    /// D, the polarized complement, with its marks
    Context,
    /// The rule G ← D → H, as a script that runs
    Derived,
}

pub fn run(args: Args, console: &Console) -> Ending {
    let session = args.host.session(console)?;
    let index = session.script.rule_named(&args.rule).map_err(|problem| console.fail(problem))?;
    let (rule, host) = (&session.script.rule_set.rules[index], args.host.host(&session, console)?);
    let at = args.at.join(",");
    let pins = parse_pins(&at, rule, &host).map_err(|problem| console.fail(problem))?;

    let compiled = CompiledRule::new(rule);
    let found = watched(console, None, |monitor| {
        let found = find_match(&compiled, &host, &pins, args.nth.get() - 1, monitor);
        if monitor.should_stop() { Err(Exit::of(&monitor.stop_reason())) } else { Ok(found) }
    });
    let Some(matching) = found? else {
        console.say(no_match(rule, &at, args.nth.get()));
        return Ok(Exit::No);
    };
    let settings = Settings { max_size: args.host.read.max_size, ..Settings::default() };
    let step =
        opened::open(rule, &compiled, &host, &matching, settings.max_size).map_err(|stop| {
            console.report(stop_problem(&stop, &session.script, index, &host, settings).as_slice());
            Exit::of(&stop)
        })?;

    let (output, options) = (&args.output, &session.disk.options);
    match (args.show, output.format()) {
        (Part::Derived, _) => {
            let derived = step.derived();
            write_rule(&derived, || opened::derived_script(&derived, &host), output, console)?;
            console.report(too_large_to_read(&host).as_slice());
        }
        (_, Format::Svg) => output.write_picture(opened::diagram(&step), console)?,
        (Part::Context, Format::Psq) => output.write(console, |out| {
            out.write_all(opened::context_text(&step.complement).as_bytes())
        })?,
        (Part::Context, _) => {
            output.write_graph(&opened::context_graph(&step.complement), options, console)?
        }
        (Part::Result, _) => output.write_graph(&step.pushout.graph, options, console)?,
    }
    let result = &step.pushout.graph;
    console.summarize(format!(
        "{} at {}: the result has {} and {}",
        rule.name,
        describe_match(rule, &host, &matching),
        plural(result.node_count(), "node"),
        plural(result.edge_count(), "edge")
    ));
    Ok(Exit::Success)
}

fn no_match(rule: &Rule, at: &str, nth: u64) -> String {
    let at = if at.is_empty() { String::new() } else { format!(" at {at}") };
    match nth {
        1 if at.is_empty() => format!("`{}` has no match; `psq why` says why", rule.name),
        1 => format!("`{}` has no match{at}; `psq matches` lists those it has", rule.name),
        _ => format!("`{}` has fewer than {nth} matches{at}; `psq matches` lists them", rule.name),
    }
}

fn too_large_to_read(host: &Graph) -> Option<Problem> {
    (host.size() > MAX_PATTERN_SIZE as u64).then(|| {
        let message = format!(
            "the derived rule will not run: its `lhs` is the host, with {} nodes plus edges, and a \
             pattern may have {MAX_PATTERN_SIZE}",
            host.size()
        );
        Problem::warning(Code::Limit, message).with_help("derive it on a smaller host")
    })
}
