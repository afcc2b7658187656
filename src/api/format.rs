//! The formats of graph files, and the options for reading and writing them.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use super::error::Error;
use crate::diagnostic::{Code, Problem};
use crate::format;

/// A kind of file that holds or shows a graph. It parses from, and displays as, its name: `json`,
/// `dot`, and so on. The default is `psq`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Format(pub(crate) format::Format);

impl Format {
    /// Every format, pictures included.
    pub fn all() -> impl Iterator<Item = Format> {
        format::Format::ALL.into_iter().map(Format)
    }

    /// The format that a file's extension stands for, or the one before `.gz`.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Format> {
        format::Format::of_path(path.as_ref()).map(Format)
    }

    /// The same for a file that is to be written, which gets psq text if its format is only ever read.
    pub(crate) fn of_output(path: impl AsRef<Path>) -> Option<Format> {
        Format::of_path(path).filter(|format| format.is_writable())
    }

    /// The name that `--from` and `--to` take, which is also its usual extension.
    pub fn name(self) -> &'static str {
        self.0.name()
    }

    /// Whether it only shows a graph, and cannot be read.
    pub fn is_picture(self) -> bool {
        !self.0.is_readable()
    }

    /// Whether psq writes it. Some formats, such as Pajek's, are only read.
    pub fn is_writable(self) -> bool {
        self.0.is_writable()
    }
}

impl Default for Format {
    fn default() -> Format {
        Format(format::Format::Psq)
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Format, Error> {
        format::Format::from_name(name).map(Format).ok_or_else(|| {
            let names: Vec<&str> = Format::all().map(Format::name).collect();
            let problem = Problem::error(Code::Usage, format!("there is no format `{name}`"));
            Error::of([problem.with_help(format!("the formats are {}", names.join(", ")))])
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// What can be said about a graph file that the file does not say itself.
#[derive(Clone, Debug, Default)]
pub struct FileOptions(pub(crate) format::Options);

impl FileOptions {
    /// Sets an option as the command's flag of that name does: `set("node-label", "id")` is
    /// `--node-label id`. A `_` in the name counts as a `-`.
    pub fn set(&mut self, name: &str, value: &str) -> Result<&mut Self, Error> {
        let (options, key) = (&mut self.0, || key(value));
        let mut assign = || {
            match &*name.replace('_', "-") {
                "node-label" => options.node_label = key()?,
                "edge-label" => options.edge_label = key()?,
                "encoding" => options.encoding = Some(encoding(value)?),
                "delimiter" => options.delimiter = Some(delimiter(value)?),
                "header" => options.header = Some(truth(value)?),
                "source-column" => options.source_column = Some(value.into()),
                "target-column" => options.target_column = Some(value.into()),
                "decimal-mark" => options.decimal_mark = Some(decimal_mark(value)?),
                "layout" => options.layout = Some(layout(value)?),
                "nodes" => options.node_table = Some(value.into()),
                "id-column" => options.id_column = Some(value.into()),
                "formula-guard" => options.guards_formulas = truth(value)?,
                "dictionaries" => options.writes_dictionaries = Some(truth(value)?),
                "max-size" => options.max_size = value.parse().or(Err("give a whole number"))?,
                _ => return Err("there is no such option; `psq convert --help` lists them"),
            }
            Ok(())
        };
        assign().map_err(|help| {
            let message = format!("the option `{name}` cannot be `{value}`");
            Error::of([Problem::error(Code::Usage, message).with_help(help)])
        })?;
        Ok(self)
    }
}

/// A value, or what to give instead.
type Parsed<T> = Result<T, &'static str>;

fn key(text: &str) -> Parsed<String> {
    if text.is_empty() { Err("name an attribute") } else { Ok(text.into()) }
}

fn truth(text: &str) -> Parsed<bool> {
    match &*text.to_lowercase() {
        "y" | "yes" | "t" | "true" | "on" | "1" => Ok(true),
        "n" | "no" | "f" | "false" | "off" | "0" => Ok(false),
        _ => Err("give `yes` or `no`"),
    }
}

fn encoding(name: &str) -> Parsed<&'static encoding_rs::Encoding> {
    format::text::encoding_named(name.as_bytes())
        .ok_or("try one such as utf-8, windows-1252, iso-8859-2, macintosh, shift_jis or gbk")
}

fn delimiter(text: &str) -> Parsed<u8> {
    match text.as_bytes() {
        b"tab" | b"\\t" | b"\t" => Ok(b'\t'),
        b"space" | b" " => Ok(b' '),
        &[mark] if mark.is_ascii_punctuation() && !b"\"'-.".contains(&mark) => Ok(mark),
        _ => Err("give `tab`, `space`, or one punctuation mark that is not a quote, `-` or `.`"),
    }
}

fn layout(name: &str) -> Parsed<format::Layout> {
    format::Layout::from_name(name).ok_or("give `edges`, `triples`, `matrix` or `adjacency`")
}

fn decimal_mark(text: &str) -> Parsed<char> {
    text.parse().ok().filter(|mark| matches!(mark, '.' | ',')).ok_or("give `.` or `,`")
}
