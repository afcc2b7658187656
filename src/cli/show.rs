//! `psq show`.

use std::path::PathBuf;

use crate::api::Picture;
use crate::check::{self, Script};
use crate::diagnostic::{Code, Problem, did_you_mean};
use crate::draw;
use crate::format::Format;
use crate::rule::{Program, Rule};
use crate::session::forms::describe_approaches;
use crate::terminal::console::{Console, Ending, Exit};
use crate::terminal::options::{FormName, ReadArgs};
use crate::terminal::output::OutputArgs;

#[derive(clap::Args)]
pub struct Args {
    /// The script, or `-` for standard input
    script: PathBuf,
    /// A graph, a rule or a program of the script
    name: String,
    /// Translate the rule [default: as it is written]
    #[arg(long = "as", value_name = "FORM")]
    form: Option<FormName>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
}

pub fn run(args: Args, console: &Console) -> Ending {
    args.output.check_for_graph(console)?;
    let (script, name) = (args.read.script(&args.script, console)?, args.name.as_str());
    // A rule is the same whatever its arguments.
    let called = name.ends_with(')').then(|| console.ok(script.rule(name))).transpose()?;
    let name = called.as_ref().map_or(name, |rule| rule.name());
    let declared = script.checked().programs.get(name);
    match script.graph(name).filter(|_| called.is_none()) {
        Some(graph) if args.form.is_none() => {
            args.output.write_graph(&graph, &args.read.file_options(), console)?;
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
    let declared = declared.ok_or_else(|| console.fail(no_such_item(script.checked(), name)))?;
    let as_written = || format!("{}\n", declared.place.text());
    let format = args.output.format();
    if args.form.is_none() && format == Format::Psq && !matches!(declared.value, Program::Rule(_)) {
        return args
            .output
            .write(console, |out| out.write_all(as_written().as_bytes()))
            .map(|()| Exit::Success);
    }
    let rule = console.ok(script.rule(name))?;
    match args.form {
        None => write_rule(rule.checked(), as_written, &args.output, console)?,
        Some(form) => {
            let translated = rule.in_form(form.into(), |form| form.translate(rule.checked()));
            let (text, warnings) = console.ok(rule.translate(form.into()))?;
            write_rule(&console.ok(translated)?.0, || text, &args.output, console)?;
            console.report(&warnings);
        }
    }
    console.summarize(describe_approaches(rule.checked()));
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
        Format::Svg => output.write_picture(Picture(draw::rule_svg(rule)), console),
        Format::Dot => output.write_picture(Picture(draw::rule_dot(rule)), console),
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
