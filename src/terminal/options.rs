//! The options that several commands share.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::console::{Console, Exit};
use super::format_options::FormatOptions;
use super::{inputs, watch};
use crate::api::{FileOptions, Form, Format, Graph, Loader, Options, Program, Script};
use crate::format;
use crate::limits::DEFAULT_MAX_SIZE;
use crate::session::STANDARD_INPUT;

/// Parses the name of one of the formats that `is_offered` lets through.
pub fn format_parser(is_offered: fn(&Format) -> bool) -> impl TypedValueParser<Value = Format> {
    let names = Format::all().filter(is_offered).map(Format::name);
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Format>())
}

/// A form of a rule, as `--as` names it.
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum FormName {
    /// The same rule, with its K spelled out
    Span,
    /// The algorithmic form, A(ρ)
    Clone,
    /// The normal form, N(ρ)
    Normal,
}

impl From<FormName> for Form {
    fn from(name: FormName) -> Form {
        match name {
            FormName::Span => Form::Span,
            FormName::Clone => Form::Clone,
            FormName::Normal => Form::Normal,
        }
    }
}

/// How files are read.
#[derive(clap::Args)]
pub struct ReadArgs {
    /// The format of the graph file [default: by extension, else by content]
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = format_parser(|format| !format.is_picture()))]
    pub from: Option<Format>,
    /// The most nodes plus edges that a graph may grow to
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_SIZE)]
    pub max_size: u64,
    /// Also refuse to merge a wildcard with an erased item, as the paper's side condition 2 does
    #[arg(long)]
    pub strict: bool,
    #[command(flatten)]
    formats: FormatOptions,
}

impl ReadArgs {
    pub fn file_options(&self) -> FileOptions {
        FileOptions(format::Options { max_size: self.max_size, ..self.formats.resolve().0 })
    }

    pub fn loader(&self) -> Loader {
        let mut loader = Loader::new().file_options(self.file_options()).strict(self.strict);
        loader.0.on_read = Some(inputs::note);
        loader
    }

    /// For work that is [`watch::watched`].
    pub fn options(&self) -> Options {
        Options { max_size: self.max_size, ..watch::options() }
    }

    /// The first graph of a file.
    pub fn graph(&self, path: &Path, console: &Console) -> Result<Graph, Exit> {
        console.warned(self.loader().read_graph(path, self.from))
    }

    pub fn script(&self, path: &Path, console: &Console) -> Result<Script, Exit> {
        let script = console.ok(self.loader().load(path))?;
        console.report(script.warnings());
        Ok(script)
    }
}

/// A script, and the graph to work on.
#[derive(clap::Args)]
pub struct HostArgs {
    /// The script, or `-` for standard input
    pub script: PathBuf,
    /// The host: a graph of the script, a file, or `-` for standard input [default: the script's first graph]
    #[arg(long, value_name = "GRAPH")]
    pub on: Option<PathBuf>,
    #[command(flatten)]
    pub read: ReadArgs,
}

impl HostArgs {
    pub fn script(&self, console: &Console) -> Result<Script, Exit> {
        let input = Path::new(STANDARD_INPUT);
        if self.script == input && self.on.as_deref() == Some(input) {
            return Err(console.usage(
                "the script and the host cannot both be standard input",
                "put one in a file",
            ));
        }
        self.read.script(&self.script, console)
    }

    pub fn host(&self, script: &Script, console: &Console) -> Result<Graph, Exit> {
        console.warned(script.host(self.on.as_deref(), self.read.from))
    }
}

/// The program that some text is, by default `main`. `origin` is what reports call the text.
pub fn program(
    script: &Script,
    text: Option<&str>,
    origin: &str,
    console: &Console,
) -> Result<Program, Exit> {
    let program =
        console.ok(text.map_or(Ok(script.main()), |it| script.program_from(it, origin)))?;
    console.report(program.warnings());
    Ok(program)
}

/// How a program is run.
#[derive(clap::Args)]
pub struct RunArgs {
    /// Draw matches and alternatives at random, reproducibly
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Stop rather than take more steps than this, undone ones included
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
}

impl RunArgs {
    pub fn options(&self, read: &ReadArgs) -> Options {
        Options { seed: self.seed, max_steps: self.max_steps, ..read.options() }
    }
}

/// The files that paths name: a folder stands for the scripts directly in it, in order of name.
pub fn scripts_in(paths: &[PathBuf], console: &Console) -> Result<Vec<PathBuf>, Exit> {
    let mut scripts = Vec::new();
    for path in paths {
        if !path.is_dir() {
            scripts.push(path.clone());
            continue;
        }
        let entries =
            path.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut found: Vec<PathBuf> = entries
            .map_err(|error| console.fail(crate::session::io_problem("read", path, &error)))?;
        found.retain(|file| Format::of_path(file) == Some(Format::default()) && !file.is_dir());
        if found.is_empty() {
            let message = format!("there are no .psq files directly in `{}`", path.display());
            return Err(console.usage(message, "name the scripts, or the folder that holds them"));
        }
        found.sort();
        scripts.extend(found);
    }
    Ok(scripts)
}
