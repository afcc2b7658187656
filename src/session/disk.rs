//! Reading scripts and graphs from files.

use std::io::{self, ErrorKind, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use crate::check::{self, Files, Script};
use crate::diagnostic::{Code, Problem, Source, closest};
use crate::format::{self, Format};
use crate::graph::Graph;
use crate::limits::{DEFAULT_MAX_SIZE, MAX_FILE_SIZE, deeper};
use crate::syntax::{PIECE, stream_graph};

/// The path that stands for standard input.
pub const STANDARD_INPUT: &str = "-";

/// Gives the content of a file.
type Resolver = Arc<dyn Fn(&Path) -> io::Result<Vec<u8>> + Send + Sync>;

/// The file system, with the options for reading from it. A source's name is its path.
#[derive(Clone, Default)]
pub struct Disk {
    pub options: format::Options,
    pub strict: bool,
    /// If there is one, it stands in for the file system.
    pub resolver: Option<Resolver>,
    /// Hears of each file that is read, and whether it is then checked as a script.
    pub on_read: Option<fn(&Path, bool)>,
    /// The scripts whose first graph is being fetched, to catch one that asks for itself.
    loading: Vec<PathBuf>,
}

impl Disk {
    pub fn check_options(&self) -> check::Options {
        check::Options { strict: self.strict, max_size: self.read_options().max_size }
    }

    /// A low `--max-size` is meant for the run, and does not keep a script's other graphs from loading.
    fn read_options(&self) -> format::Options {
        format::Options {
            max_size: self.options.max_size.max(DEFAULT_MAX_SIZE),
            ..self.options.clone()
        }
    }

    pub fn has(&self, path: &Path) -> bool {
        self.resolver.as_ref().map_or_else(|| path.exists(), |read| read(path).is_ok())
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, Problem> {
        self.on_read.inspect(|note| note(path, false));
        let Some(resolver) = &self.resolver else { return read(path) };
        resolver(&normalized(path)).map_err(|error| {
            Problem::error(Code::Io, format!("cannot read `{}`: {}", path.display(), cause(&error)))
        })
    }

    /// The text of a script.
    pub fn source(&self, path: &Path, problems: &mut Vec<Problem>) -> Option<Arc<Source>> {
        let bytes = self.read(path).map_err(|problem| problems.push(problem)).ok()?;
        self.decode(path, bytes, problems)
    }

    fn decode(
        &self,
        path: &Path,
        bytes: Vec<u8>,
        problems: &mut Vec<Problem>,
    ) -> Option<Arc<Source>> {
        self.on_read.inspect(|note| note(path, true));
        let name = display_name(path);
        let text = format::text::decode(&name, bytes, &self.options, problems);
        text.map(|text| Source::new(name, text)).map_err(|problem| problems.push(problem)).ok()
    }

    /// A large file that is just one plain graph. It must be one that can be read again if it is not.
    fn stream(&self, path: &Path) -> Option<Graph> {
        self.resolver.is_none().then(|| path.metadata().ok())?.filter(|file| {
            file.is_file() && file.len() > PIECE && path != Path::new(STANDARD_INPUT)
        })?;
        self.on_read.inspect(|note| note(path, false));
        stream_graph(std::fs::File::open(path).ok()?, PIECE, self.read_options().max_size)
    }

    /// The first graph of a file, whose format is by default that of its extension, else of its content.
    pub fn read_graph(
        &mut self,
        path: &Path,
        from: Option<Format>,
        problems: &mut Vec<Problem>,
    ) -> Option<Graph> {
        let is_script = from.or_else(|| Format::of_path(path)).is_none_or(|it| it == Format::Psq);
        if is_script && let Some(graph) = self.stream(path) {
            return Some(graph);
        }
        let bytes = self.read(path).map_err(|problem| problems.push(problem)).ok()?;
        self.parse_graph(path, bytes, from, problems)
    }

    /// As [`Disk::read_graph`], given the file's content.
    pub fn parse_graph(
        &mut self,
        path: &Path,
        bytes: Vec<u8>,
        from: Option<Format>,
        problems: &mut Vec<Problem>,
    ) -> Option<Graph> {
        let named = from.or_else(|| Format::of_path(path));
        let name = display_name(path);
        let identified = format::gzip::unpack(&name, bytes).and_then(|bytes| {
            Ok((from.map_or_else(|| format::recognise(&name, &bytes, named), Ok)?, bytes))
        });
        let (format, bytes) = identified.map_err(|problem| problems.push(problem)).ok()?;
        if format != Format::Psq {
            let read = self.parse_other(&name, bytes, format, problems);
            return read.map_err(|problem| problems.push(problem)).ok();
        }
        let source = self.decode(path, bytes, problems)?;
        let identity = self.identity(&source).unwrap_or_default();
        if self.loading.contains(&identity) {
            let problem = Problem::error(
                Code::Recursion,
                format!("`{}` takes a graph from itself", source.name),
            );
            problems.push(problem.with_help("put the graph in a file of its own"));
            return None;
        }
        self.loading.push(identity);
        let options = self.check_options();
        let checked = deeper(|| check::check(&source, Script::default(), self, options));
        self.loading.pop();
        let mut errors: Vec<Problem> =
            checked.problems.into_iter().filter(|problem| !problem.is_warning).collect();
        if named.is_none() && checked.script.graphs.is_empty() && !errors.is_empty() {
            errors.truncate(1);
            errors[0].notes.push("this was read as a psq script; for another format, use `--from` or a file extension".into());
        } else if errors.is_empty() && checked.script.graphs.is_empty() {
            let problem = Problem::error(Code::Format, format!("`{}` has no graph", source.name));
            errors.push(problem.with_help("a graph is written `graph g { a -> b }`"));
        }
        let Script { graphs, expects, .. } = checked.script;
        drop(expects);
        let first = graphs.into_values().next().filter(|_| errors.is_empty());
        problems.extend(errors);
        first.map(|graph| Arc::unwrap_or_clone(graph.value))
    }

    /// The graph of a file that is no script, with the table of nodes if there is one.
    fn parse_other(
        &self,
        name: &str,
        bytes: Vec<u8>,
        format: Format,
        warnings: &mut Vec<Problem>,
    ) -> Result<Graph, Problem> {
        let graph = format::read(name, bytes, format, &self.read_options(), warnings)?;
        let Some(table) = &self.options.node_table else { return Ok(graph) };
        self.with_nodes(graph, table, warnings)
    }

    fn with_nodes(
        &self,
        graph: Graph,
        table: &Path,
        warnings: &mut Vec<Problem>,
    ) -> Result<Graph, Problem> {
        format::with_nodes(
            graph,
            &display_name(table),
            self.read(table)?,
            &self.read_options(),
            warnings,
        )
    }
}

impl Files for Disk {
    fn identity(&self, source: &Source) -> Option<PathBuf> {
        let path = Path::new(&source.name);
        if self.resolver.is_some() { Some(normalized(path)) } else { path.canonicalize().ok() }
    }

    fn script(
        &mut self,
        from: &Source,
        path: &str,
        problems: &mut Vec<Problem>,
    ) -> Option<Arc<Source>> {
        self.source(&beside(from, path), problems)
    }

    fn graph(
        &mut self,
        from: &Source,
        path: &str,
        nodes: Option<&str>,
        problems: &mut Vec<Problem>,
    ) -> Option<Graph> {
        let Some(table) = nodes.map(|table| beside(from, table)) else {
            return self.read_graph(&beside(from, path), None, problems);
        };
        let mut disk = self.clone();
        disk.options.node_table = None;
        let graph = disk.read_graph(&beside(from, path), None, problems)?;
        self.with_nodes(graph, &table, problems).map_err(|problem| problems.push(problem)).ok()
    }
}

/// A path as a script means it: relative to the script's own folder, and never standard input.
pub fn beside(script: &Source, path: &str) -> PathBuf {
    let path = Path::new(&script.name).parent().unwrap_or(Path::new("")).join(path);
    if path == Path::new(STANDARD_INPUT) { Path::new(".").join(path) } else { path }
}

/// A path without `.`, and with no `..` but those that lead out of its first folder.
fn normalized(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() => drop(normal.pop()),
            part => normal.push(part),
        }
    }
    normal
}

/// The folder that a file is in, which for a bare name is the current one.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn display_name(path: &Path) -> String {
    if path == Path::new(STANDARD_INPUT) {
        "<standard input>".into()
    } else {
        path.display().to_string()
    }
}

fn read(path: &Path) -> Result<Vec<u8>, Problem> {
    let mut bytes = Vec::new();
    let mut read_all = |input: &mut dyn Read, size: u64| {
        if size <= MAX_FILE_SIZE {
            bytes.try_reserve_exact(size as usize)?;
            input.take(MAX_FILE_SIZE + 1).read_to_end(&mut bytes)?;
        }
        match size.max(bytes.len() as u64) {
            ..=MAX_FILE_SIZE => Ok(()),
            _ => Err(io::Error::other(format!("it is larger than {} GiB", MAX_FILE_SIZE >> 30))),
        }
    };
    let done = if path == Path::new(STANDARD_INPUT) {
        read_all(&mut io::stdin().lock(), 0)
    } else {
        std::fs::File::open(path).and_then(|mut file| {
            let size = file.metadata()?.len();
            read_all(&mut file, size)
        })
    };
    done.map(|()| bytes).map_err(|error| io_problem("read", path, &error))
}

fn cause(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => "there is no such file".to_owned(),
        ErrorKind::IsADirectory => "it is a folder".to_owned(),
        _ => error.to_string().split(" (os error").next().unwrap_or_default().to_owned(),
    }
}

/// "cannot read `x`: …", with a guess at what was meant if the file is not there.
pub fn io_problem(verb: &str, path: &Path, error: &io::Error) -> Problem {
    let folder = folder_of(path);
    let cause = match error.kind() {
        ErrorKind::NotFound if !folder.exists() => {
            format!("there is no folder `{}`", folder.display())
        }
        _ => cause(error),
    };
    let problem =
        Problem::error(Code::Io, format!("cannot {verb} `{}`: {cause}", display_name(path)));
    let meant = path.file_name().filter(|_| error.kind() == ErrorKind::NotFound).and_then(|name| {
        let siblings = folder
            .read_dir()
            .ok()?
            .take(10_000)
            .filter_map(|entry| entry.ok()?.file_name().into_string().ok());
        let (name, siblings): (_, Vec<String>) = (name.to_str()?, siblings.collect());
        let with_extension =
            siblings.iter().find(|sibling| sibling.strip_suffix(".psq") == Some(name));
        let meant = with_extension
            .map(String::as_str)
            .or_else(|| closest(name, siblings.iter().map(String::as_str)))?;
        Some(path.with_file_name(meant))
    });
    match meant {
        Some(meant) => problem.with_help(format!("did you mean `{}`?", meant.display())),
        None => problem,
    }
}
