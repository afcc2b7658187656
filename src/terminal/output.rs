//! Where a result goes, and in which format.

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::console::{Console, Exit};
use super::options::format_parser;
use crate::api::{FileOptions, Format, Graph, Picture};
use crate::format;
use crate::session::{folder_of, io_problem, write_atomically};

#[derive(clap::Args)]
pub struct OutputArgs {
    /// Write to this file, which is replaced only once the new content is complete
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The format to write [default: by extension, else psq]
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = format_parser(|format| format.is_writable()))]
    pub to: Option<Format>,
    /// Also write the graph's nodes to this file, as a table that `--nodes` reads
    #[arg(long, value_name = "FILE")]
    pub nodes_output: Option<PathBuf>,
}

impl OutputArgs {
    pub fn format(&self) -> format::Format {
        self.to.or_else(|| Format::of_path(self.file()?)).unwrap_or_default().0
    }

    fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|&path| path != Path::new("-"))
    }

    fn node_table(&self) -> Option<OutputArgs> {
        let to = Some(Format(format::Format::Nodes));
        Some(OutputArgs { output: Some(self.nodes_output.clone()?), to, nodes_output: None })
    }

    /// Refuses a file that plainly cannot be written, before a long run rather than after it.
    pub fn check(&self, console: &Console) -> Result<(), Exit> {
        if let Some(table) = self.node_table() {
            if table.file() == self.file() {
                return Err(console
                    .usage("the nodes and the graph would go to one file", "give each its own"));
            }
            table.check(console)?;
        }
        if !self.format().is_writable() {
            let message =
                format!("psq reads the format {} but does not write it", self.format().name());
            return Err(console.usage(message, "name another with `--to`, such as graphml or gml"));
        }
        let Some(path) = self.file() else { return Ok(()) };
        let kind = if path.is_dir() {
            ErrorKind::IsADirectory
        } else if !folder_of(path).exists() {
            ErrorKind::NotFound
        } else {
            return Ok(());
        };
        Err(console.fail(io_problem("write", path, &kind.into())))
    }

    pub fn write(
        &self,
        console: &Console,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Exit> {
        if self.nodes_output.is_some() {
            return Err(console.usage(
                "this is no graph, so it has no table of nodes",
                "leave out `--nodes-output`",
            ));
        }
        match self.file() {
            Some(path) => write_atomically(path, write)
                .map_err(|error| console.fail(io_problem("write", path, &error))),
            None => console.print(write),
        }
    }

    pub fn write_picture(&self, picture: Picture, console: &Console) -> Result<(), Exit> {
        self.write(console, |out| out.write_all(picture.text().as_bytes()))?;
        console.report(picture.warning().as_slice());
        Ok(())
    }

    /// Writes a graph in any format but `html`, which is for runs.
    pub fn write_graph(
        &self,
        graph: &Graph,
        options: &FileOptions,
        console: &Console,
    ) -> Result<(), Exit> {
        let format = Format(self.format());
        if format.0 == format::Format::Html {
            let help = "for a picture of a graph, use `--to svg`";
            return Err(console.usage("only `psq run` writes HTML", help));
        }
        let mut options = options.clone();
        if let Some(table) = self.node_table() {
            options.0.writes_node_table = true;
            table.write_graph(graph, &options, console)?;
        }
        let options = &options;
        if let Some(path) = self.file() {
            return console.warned(graph.write_as(path, Some(format), options).map(|it| ((), it)));
        }
        let mut warnings = Vec::new();
        console.print(|out| graph.write_to(out, format, options).map(|found| warnings = found))?;
        console.report(&warnings);
        Ok(())
    }
}
