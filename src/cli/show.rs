//! `psq show`.

use std::path::PathBuf;

use super::console::{Console, Ending, Exit};
use super::options::ReadArgs;
use super::output::OutputArgs;
use crate::check::{self, Script};
use crate::diagnostic::{Code, Problem, did_you_mean};
use crate::draw;
use crate::format::Format;

use crate::rule::{Program, Rule};
use crate::session::forms::{Form, describe_approaches, label_warnings};

#[derive(clap::Args)]
pub struct Args {
    /// The script, or `-` for standard input
    script: PathBuf,
    /// A graph, a rule or a program of the script
    name: String,
    /// Translate the rule [default: as it is written]
    #[arg(long = "as", value_name = "FORM")]
    form: Option<Form>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
}

pub fn run(args: Args, console: &Console) -> Ending {
    let session = args.read.session(&args.script, console)?;
    let (script, name) = (&session.script, args.name.as_str());
    let declared = script.programs.get(name);
    match script.graphs.get(name) {
        Some(graph) if args.form.is_none() => {
            args.output.write_graph(&graph.value, &session.disk.options, console)?;
            if declared.is_some_and(|declared| matches!(declared.value, Program::Rule(_))) {
                console.summarize(format!("`{name}` is also a rule; `--as span` shows that"));
            }
            return Ok(Exit::Success);
        }
        Some(_) if declared.is_none() => {
            return Err(console.usage(
                format!("`{name}` is a graph, and `--as` is for rules"),
                "leave `--as` out",
            ));
        }
        _ => {}
    }
    let declared = declared.ok_or_else(|| console.fail(no_such_item(script, name)))?;
    let as_written = || format!("{}\n", declared.place.text());
    let format = args.output.format();
    if args.form.is_none() && format == Format::Psq && !matches!(declared.value, Program::Rule(_)) {
        return args
            .output
            .write(console, |out| out.write_all(as_written().as_bytes()))
            .map(|()| Exit::Success);
    }
    let index = script.rule_named(name).map_err(|problem| console.fail(problem))?;
    let rule = &script.rule_set.rules[index];
    match args.form {
        None => write_rule(rule, as_written, &args.output, console)?,
        Some(form) => {
            write_rule(&form.translate(rule), || form.text(rule), &args.output, console)?;
            console.report(&label_warnings(script, index, form));
        }
    }
    console.summarize(describe_approaches(rule));
    Ok(Exit::Success)
}

/// Writes a rule as this text, or as a picture.
pub(super) fn write_rule(
    rule: &Rule,
    text: impl FnOnce() -> String,
    output: &OutputArgs,
    console: &Console,
) -> Result<(), Exit> {
    match output.format() {
        Format::Psq => output.write(console, |out| out.write_all(text().as_bytes())),
        Format::Svg => output.write_picture(draw::rule_svg(rule), console),
        Format::Dot => output.write_picture(draw::rule_dot(rule), console),
        other => Err(console.usage(
            format!("a rule cannot be written as `{}`", other.name()),
            "use `--to psq`, `--to svg` or `--to dot`",
        )),
    }
}

fn no_such_item(script: &Script, name: &str) -> Problem {
    let names = || script.graphs.keys().chain(script.programs.keys()).map(String::as_str);
    let help = did_you_mean(name, names())
        .unwrap_or_else(|| check::known("graphs, rules and programs", names()));
    Problem::error(Code::UnknownName, format!("there is no graph or rule called `{name}`"))
        .with_help(help)
}
