//! The options that several commands share.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::console::{Console, Exit};
use super::format_options::FormatOptions;
use crate::engine::Settings;
use crate::format::{self, Format};
use crate::graph::Graph;
use crate::limits::DEFAULT_MAX_SIZE;
use crate::session::{Disk, STANDARD_INPUT, Session};

/// Parses the name of one of the formats that `is_offered` lets through.
pub fn format_parser(is_offered: fn(&Format) -> bool) -> impl TypedValueParser<Value = Format> {
    let names = Format::ALL.into_iter().filter(is_offered).map(Format::name);
    PossibleValuesParser::new(names)
        .try_map(|name| Format::from_name(&name).ok_or("no such format"))
}

/// How files are read.
#[derive(clap::Args)]
pub struct ReadArgs {
    /// The format of the graph file [default: by extension, else psq]
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = format_parser(|format| !matches!(format, Format::Svg | Format::Html)))]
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
    pub fn disk(&self) -> Disk {
        Disk::new(
            format::Options { max_size: self.max_size, ..self.formats.resolve() },
            self.strict,
        )
    }

    /// The first graph of a file.
    pub fn graph(&self, path: &Path, console: &Console) -> Result<Graph, Exit> {
        console.attempt(|problems| self.disk().read_graph(path, self.from, problems))
    }

    pub fn session(&self, script: &Path, console: &Console) -> Result<Session, Exit> {
        let mut session = Session::new(self.disk());
        console.attempt(|problems| session.load(script, problems))?;
        Ok(session)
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
    pub fn session(&self, console: &Console) -> Result<Session, Exit> {
        let input = Path::new(STANDARD_INPUT);
        if self.script == input && self.on.as_deref() == Some(input) {
            return Err(console.usage(
                "the script and the host cannot both be standard input",
                "put one in a file",
            ));
        }
        self.read.session(&self.script, console)
    }

    pub fn host(&self, session: &Session, console: &Console) -> Result<Arc<Graph>, Exit> {
        console.attempt(|problems| session.host(self.on.as_deref(), self.read.from, problems))
    }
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
    pub fn settings(&self, read: &ReadArgs) -> Settings {
        Settings {
            seed: self.seed,
            max_steps: self.max_steps,
            max_size: read.max_size,
            is_timed: false,
            ..Settings::default()
        }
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
        found.retain(|file| Format::of_path(file) == Some(Format::Psq) && !file.is_dir());
        if found.is_empty() {
            let message = format!("there are no .psq files directly in `{}`", path.display());
            return Err(console.usage(message, "name the scripts, or the folder that holds them"));
        }
        found.sort();
        scripts.extend(found);
    }
    Ok(scripts)
}
