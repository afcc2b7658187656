//! Reading scripts and graphs.

use std::io;
use std::path::Path;
use std::sync::Arc;

use super::error::{Diagnostic, Error, attempt};
use super::format::{FileOptions, Format};
use super::graph::Graph;
use super::script::Script;
use crate::diagnostic::Source;
use crate::session::{Disk, Session};

/// Where a [`Loader`] gets its files, in place of the disk. Any function of the same type is one.
pub trait Resolver: Send + Sync + 'static {
    /// The content of a file. What a script names comes joined to that script's folder, with `.` and
    /// `..` worked out.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;
}

impl<F: Fn(&Path) -> io::Result<Vec<u8>> + Send + Sync + 'static> Resolver for F {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self(path)
    }
}

/// Reads scripts and graphs, by default from the disk.
///
/// ```
/// use std::{io, path::Path};
///
/// let loader = psq::Loader::new().resolver(|path: &Path| match path.to_str() {
///     Some("roads.csv") => Ok(b"source,target,km\noslo,bergen,463\n".to_vec()),
///     _ => Err(io::ErrorKind::NotFound.into()),
/// });
/// let script = loader.parse("main.psq", r#"graph roads from "roads.csv""#)?;
/// assert_eq!(script.graph("roads").unwrap().edge_count(), 1);
/// # Ok::<(), psq::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Loader(pub(crate) Disk);

impl Loader {
    /// A loader with the command's defaults.
    pub fn new() -> Loader {
        Loader::default()
    }

    /// Takes every file from this resolver, and none from the disk.
    pub fn resolver(mut self, resolver: impl Resolver) -> Loader {
        self.0.resolver = Some(Arc::new(move |path| resolver.read(path)));
        self
    }

    /// Reads graph files with these options.
    pub fn file_options(mut self, options: FileOptions) -> Loader {
        self.0.options = options.0;
        self
    }

    /// Also refuses to merge a wildcard with an erased item, as `--strict` does.
    pub fn strict(mut self, is_strict: bool) -> Loader {
        self.0.strict = is_strict;
        self
    }

    /// Reads and checks a script, with the files that it names.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Script, Error> {
        Script::new(Session::new(self.0.clone()), |new, found| new.load(path.as_ref(), found))
    }

    /// Checks a text as if it were the script at this path, with the files that it names.
    pub fn parse(&self, path: &str, text: &str) -> Result<Script, Error> {
        let source = Source::new(path, text);
        Script::new(Session::new(self.0.clone()), |new, found| new.add(&source, found))
    }

    /// Reads the first graph of a file, by default in the format of its extension, else of its content.
    /// Also returns any warnings.
    pub fn read_graph(
        &self,
        path: impl AsRef<Path>,
        format: Option<Format>,
    ) -> Result<(Graph, Vec<Diagnostic>), Error> {
        let format = format.map(|format| format.0);
        attempt(|problems| {
            self.0.clone().read_graph(path.as_ref(), format, problems).map(Graph::of)
        })
    }

    /// As [`Loader::read_graph`], for a file whose content is at hand.
    pub fn parse_graph(
        &self,
        path: &str,
        content: impl Into<Vec<u8>>,
        format: Option<Format>,
    ) -> Result<(Graph, Vec<Diagnostic>), Error> {
        let (mut disk, format) = (self.0.clone(), format.map(|format| format.0));
        attempt(|problems| {
            disk.parse_graph(path.as_ref(), content.into(), format, problems).map(Graph::of)
        })
    }
}

impl Graph {
    /// Reads the first graph of a file in the format of its extension, else of its content.
    /// Also returns any warnings. A [`Loader`] has options.
    pub fn read(path: impl AsRef<Path>) -> Result<(Graph, Vec<Diagnostic>), Error> {
        Loader::new().read_graph(path, None)
    }
}

impl Script {
    /// Reads and checks a script, with the files that it names. A [`Loader`] has options.
    pub fn load(path: impl AsRef<Path>) -> Result<Script, Error> {
        Loader::new().load(path)
    }
}
