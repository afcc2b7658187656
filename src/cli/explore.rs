//! `psq explore`.

use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use serde_json::{Value, json};

use super::console::{Console, Ending, Exit};
use super::options::HostArgs;
use super::output::OutputArgs;
use super::watch::watched;
use crate::check::Script;
use crate::diagnostic::{Code, Problem, plural};
use crate::draw;
use crate::engine::{Monitor, StopReason};
use crate::explore::{self, Exploration, Limit, Options, Progress, Trace, TraceMove};
use crate::format::{self, Format};
use crate::graph::Graph;
use crate::rule::{Program, RuleSet};
use crate::session::bad_label_problem;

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
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: Args, console: &Console) -> Ending {
    let (output, format) = (&args.output, args.output.format());
    if !matches!(format, Format::Psq | Format::Json | Format::Svg | Format::Dot) {
        return Err(console.usage(
            format!("an exploration cannot be written as `{}`", format.name()),
            "use `--to psq` or `--to json` for the answers, and `--to svg` or `--to dot` for the states",
        ));
    }
    output.check(console)?;
    let session = args.host.session(console)?;
    let (script, rules) = (&session.script, &session.script.rule_set);
    let until = args.until.as_deref().map(|name| script.rule_named(name)).transpose();
    let options = Options {
        max_states: args.max_states,
        max_steps: args.max_steps,
        max_size: args.host.read.max_size,
        until: until.map_err(|problem| console.fail(problem))?,
        sketch: if matches!(format, Format::Svg | Format::Dot) { draw::MAX_STATES } else { 0 },
    };
    let program = console
        .attempt(|problems| session.program(args.program.as_deref(), "--program", problems))?;
    let host = args.host.host(&session, console)?;

    let start = Instant::now();
    let found = explore_watched(script, &program, &host, &options, console)?;
    let time = start.elapsed().as_secs_f64();

    let mut warnings = Vec::new();
    match format {
        Format::Svg => {
            output.write_picture(draw::space_svg(&state_space(&found, rules)), console)?
        }
        Format::Dot => {
            output.write_picture(draw::space_dot(&state_space(&found, rules)), console)?
        }
        Format::Json => output.write(console, |out| {
            write_json(&found, rules, &session.disk.options, out, &mut warnings)
        })?,
        _ => output.write(console, |out| found.write_report(rules, &options, out))?,
    }
    warnings.dedup_by(|a, b| a.message == b.message);
    let partial = |limit: Limit| format!("the answer is partial: {}", limit.explain(&options));
    warnings.extend(found.limit.map(|limit| Problem::warning(Code::Limit, partial(limit))));
    console.report(&warnings);
    let (exit, verdict) = match found.limit {
        Some(Limit::Interrupted) => (Exit::Interrupted, "interrupted"),
        Some(_) => (Exit::Limit, "partial"),
        None if found.goal.is_some() => (Exit::Success, "found"),
        None if options.until.is_some() => (Exit::No, "not found"),
        None => (Exit::Success, "complete"),
    };
    console.summarize(format!("{}, {time:.3} s: {verdict}", found.counts()));
    Ok(exit)
}

/// Explores with a progress line and Ctrl-C, and reports a label that has no value.
pub fn explore_watched(
    script: &Script,
    program: &Program,
    host: &Graph,
    options: &Options,
    console: &Console,
) -> Result<Exploration, Exit> {
    let latest = Mutex::new(Progress::default());
    let latest = || latest.lock().unwrap_or_else(PoisonError::into_inner);
    let line = |_: &Monitor| {
        let Progress { states, waiting, transitions } = *latest();
        format!(
            "{} ({waiting} waiting), {}",
            plural(states, "state"),
            plural(transitions, "transition")
        )
    };
    let found = watched(console, Some(&line), |monitor| {
        explore::explore(&script.rule_set, program, host, options, monitor, &mut |now| {
            *latest() = now
        })
    });
    found.map_err(|bad| {
        console.report(bad_label_problem(&bad, script).as_slice());
        Exit::of(&StopReason::BadLabel(bad.error))
    })
}

/// What a picture needs, of an exploration that kept a sketch.
pub fn state_space(found: &Exploration, rules: &RuleSet) -> draw::StateSpace {
    let state = |(graph, is_result): &(Graph, bool)| draw::State {
        graph: graph.clone(),
        is_result: *is_result,
    };
    let transition = |&explore::Transition { from, to, rule }: &_| draw::Transition {
        from,
        to,
        rule: rule.map_or("(undo)", |rule| &rules.rules[rule].name).to_owned(),
    };
    draw::StateSpace {
        states: found.sketch.states.iter().map(state).collect(),
        transitions: found.sketch.transitions.iter().map(transition).collect(),
        found: found.states,
        complete: found.is_complete(),
    }
}

fn write_json(
    found: &Exploration,
    rules: &RuleSet,
    options: &format::Options,
    out: &mut dyn Write,
    warnings: &mut Vec<Problem>,
) -> io::Result<()> {
    let mut write_graph = |graph: &Graph, out: &mut dyn Write| {
        format::write(graph, Format::Json, options, out, warnings)
    };
    let moves =
        |trace: &Trace| Value::from_iter(trace.moves.iter().map(|next| move_json(next, rules)));
    let answer = |is_found: bool| json!((is_found || found.is_complete()).then_some(is_found));
    let endless = found.endless.as_ref();
    let fields = [
        ("states", json!(found.states)),
        ("transitions", json!(found.transitions)),
        ("complete", json!(found.is_complete())),
        ("can_fail", answer(found.failure.is_some())),
        ("can_run_forever", answer(endless.is_some())),
        ("result_traces", found.traces.iter().take(2).map(moves).collect()),
        ("failure_trace", json!(found.failure.as_ref().map(moves))),
        (
            "endless_trace",
            json!(endless.map(|run| json!({"moves": moves(&run.trace), "cycle": run.cycle}))),
        ),
    ];
    for (index, (key, value)) in fields.into_iter().enumerate() {
        writeln!(out, "{}\"{key}\": {value},", if index == 0 { "{" } else { " " })?;
    }
    if let Some(trace) = &found.goal {
        write!(out, " \"found_trace\": {},\n \"found\":\n", moves(trace))?;
        write_graph(&trace.end, out)?;
        write!(out, ",")?;
    }
    writeln!(out, " \"results\": [")?;
    for (index, graph) in found.results().enumerate() {
        write!(out, "{}", if index == 0 { "" } else { "," })?;
        write_graph(&graph, out)?;
    }
    writeln!(out, "]}}")
}

fn move_json(next: &TraceMove, rules: &RuleSet) -> Value {
    match next {
        TraceMove::Undo { to } => json!({"undo_to": to}),
        TraceMove::Step { rule, at } => {
            let rule = &rules.rules[*rule];
            let pairs =
                rule.span.lhs.nodes.iter().zip(at).map(|(node, at)| (&node.name, at.text()));
            json!({"rule": rule.name, "at": Value::from_iter(pairs)})
        }
    }
}
