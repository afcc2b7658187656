//! `psq step`.

use std::num::NonZeroU64;

use super::show::write_rule;
use crate::api::{Graph, Options, Step};
use crate::diagnostic::{Code, Problem, plural};
use crate::format::Format;
use crate::limits::MAX_PATTERN_SIZE;
use crate::session::opened;
use crate::syntax::rule_text::span_form;
use crate::terminal::console::{Console, Ending, Exit};
use crate::terminal::options::HostArgs;
use crate::terminal::output::OutputArgs;
use crate::terminal::watch::{search_progress, watched};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    host: HostArgs,
    /// The rule to apply, such as `grow`, `grow(3)` or `all grow`
    rule: String,
    /// Where some nodes of `lhs` lie in the host, as `psq matches` prints it
    #[arg(long, value_name = "m=x,…")]
    at: Vec<String>,
    /// Which of the matches that agree with `--at` to take
    #[arg(long, value_name = "N", default_value = "1")]
    nth: NonZeroU64,
    /// What to print; `--to svg` draws the whole step, or the rule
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
    /// The rule that is applied: for `all`, `each` and `~`, that glued from the parts
    #[value(alias = "rule")]
    Glued,
}

pub fn run(args: Args, console: &Console) -> Ending {
    args.output.check_for_graph(console)?;
    let script = args.host.script(console)?;
    let (host, options) = (args.host.host(&script, console)?, args.host.read.options());
    args.output.spare_scripts(console)?;
    let (at, nth) = (args.at.join(","), args.nth.get());
    let step = watched(console, Some(search_progress), || {
        script.open_step(&args.rule, &host, &at, nth - 1, &options)
    });
    let Some(step) = console.ok(step)? else {
        console.say(no_match(&args.rule, &at, nth));
        return Ok(Exit::No);
    };
    watched(console, None, || write_part(&step, &args, &options, console))?;
    console.report(step.warnings());
    let result = step.result();
    let (nodes, edges) = (plural(result.node_count(), "node"), plural(result.edge_count(), "edge"));
    console.summarize(format!("{step}: the result has {nodes} and {edges}"));
    if step.is_glued() && matches!(args.show, Part::Result) {
        console.summarize("it is one step of a glued rule, which `--show glued` prints");
    }
    Ok(Exit::Success)
}

fn write_part(step: &Step, args: &Args, options: &Options, console: &Console) -> Result<(), Exit> {
    let (output, files) = (&args.output, &args.host.read.file_options());
    match (args.show, output.format()) {
        (Part::Glued, _) => {
            let rule = console.ok(step.open(options, |step| step.rule.into_owned()))?;
            write_rule(&rule, || span_form(&rule), output, console)
        }
        (Part::Derived, _) => {
            let derived = console.ok(step.open(options, |step| step.derived()))?;
            let text = || opened::derived_script(&derived, &step.host().0);
            write_rule(&derived, text, output, console)?;
            too_large_to_read(&step.host().0).into_iter().for_each(|it| console.warn(it));
            Ok(())
        }
        (_, Format::Svg) => output.write_picture(console.ok(step.draw(options))?, console),
        (Part::Context, Format::Psq) => {
            let text = console.ok(step.open(options, |it| opened::context_text(&it.complement)))?;
            output.write(console, |out| out.write_all(text.as_bytes()))
        }
        (Part::Context, _) => {
            let graph =
                console.ok(step.open(options, |it| opened::context_graph(&it.complement)))?;
            output.write_graph(&Graph::of(graph), files, console)
        }
        (Part::Result, _) => {
            output.write_graph(&console.ok(step.pushout(options))?, files, console)
        }
    }
}

fn no_match(rule: &str, at: &str, nth: u64) -> String {
    let at = if at.is_empty() { String::new() } else { format!(" at {at}") };
    match nth {
        1 if at.is_empty() => format!("`{rule}` has no match; `psq why` says why"),
        1 => format!("`{rule}` has no match{at}; `psq matches` lists those it has"),
        _ => format!("`{rule}` has fewer than {nth} matches{at}; `psq matches` lists them"),
    }
}

fn too_large_to_read(host: &crate::graph::Graph) -> Option<Problem> {
    (host.size() > MAX_PATTERN_SIZE as u64).then(|| {
        let message = format!(
            "the derived rule will not run: its `lhs` is the host, with {} nodes plus edges, and a \
             pattern may have {MAX_PATTERN_SIZE}",
            host.size()
        );
        Problem::warning(Code::Limit, message).with_help("derive it on a smaller host")
    })
}
