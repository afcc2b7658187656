//! `psq show`.

use std::path::PathBuf;

use super::console::{Console, Ending, Exit};
use super::options::ReadArgs;
use super::output::OutputArgs;
use crate::check::{self, Script};
use crate::diagnostic::{Code, Problem, closest};
use crate::draw;
use crate::format::Format;
use crate::rule::translate::{Algorithmic, Approach, LostLabel, approaches, lost_labels, normal};
use crate::rule::{Program, Rule};
use crate::syntax::rule_text::{clone_form, span_form};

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

/// A way to write a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Form {
    /// The same rule, with its K spelled out
    Span,
    /// The algorithmic form, A(ρ)
    Clone,
    /// The normal form, N(ρ)
    Normal,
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
    let help = closest(name, names()).map_or_else(
        || check::known("graphs, rules and programs", names()),
        |meant| format!("did you mean `{meant}`?"),
    );
    Problem::error(Code::UnknownName, format!("there is no graph or rule called `{name}`"))
        .with_help(help)
}

impl Form {
    /// The rule that the text of this form stands for.
    pub fn translate(self, rule: &Rule) -> Rule {
        match self {
            Form::Span => rule.clone(),
            Form::Normal => normal(rule),
            Form::Clone => {
                let rule = normal(rule);
                Rule { span: Algorithmic::of(&rule.span).span(), ..rule }
            }
        }
    }

    /// The rule in this form, as script text.
    pub fn text(self, rule: &Rule) -> String {
        match self {
            Form::Clone => clone_form(rule),
            _ => span_form(&self.translate(rule)),
        }
    }
}

/// A warning for each item whose label the script's rule carries along, and this form of it does not.
pub fn label_warnings(script: &Script, rule: usize, form: Form) -> Vec<Problem> {
    let title = match form {
        Form::Span => return Vec::new(),
        Form::Clone => "clone",
        Form::Normal => "normal",
    };
    let (places, Rule { name, span, .. }) =
        (&script.label_places[rule], &script.rule_set.rules[rule]);
    let warning = |lost| {
        let (item, reason, place) = match lost {
            LostLabel::Node(node) => {
                let node = &span.kept_nodes[node];
                (format!("`{}`", node.name), "neutral nodes", &places.nodes[node.kept.image])
            }
            LostLabel::Edge(edge) => {
                let edge = &span.kept_edges[edge];
                let [source, target] = edge.ends.map(|end| &span.kept_nodes[end].name);
                let item = edge.name.clone().unwrap_or_else(|| format!("{source} -> {target}"));
                (format!("the edge `{item}`"), "edges", &places.edges[edge.kept.image])
            }
        };
        Problem::warning(
            Code::Lossy,
            format!("the {title} form of `{name}` loses the label of {item}"),
        )
        .at(place.clone(), "this keeps the host's label now, and gets none there")
        .note(format!("it is a copy of a wildcard, and the K of the {title} form has no {reason}"))
        .with_help("match the label with a variable such as `?x` in `lhs`, and both forms keep it")
    };
    lost_labels(span).into_iter().map(warning).collect()
}

/// The classical approaches that the rule belongs to, as a sentence.
pub fn describe_approaches(rule: &Rule) -> String {
    let names: Vec<&str> = approaches(rule).into_iter().map(Approach::name).collect();
    match names.split_last() {
        None => {
            format!("`{}` belongs to none of SqPO, SPO, DPO and HPO", rule.name)
        }
        Some((only, [])) => format!("`{}` belongs to {only}", rule.name),
        Some((last, rest)) => format!("`{}` belongs to {} and {last}", rule.name, rest.join(", ")),
    }
}
