//! Where a result goes, and in which format.

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::console::{Console, Exit};
use super::options::format_parser;
use crate::diagnostic::{Code, Problem};
use crate::draw::{self, Picture};
use crate::format::{self, Format};
use crate::graph::Graph;
use crate::session::{folder_of, io_problem, write_atomically};

#[derive(clap::Args)]
pub struct OutputArgs {
    /// Write to this file, which is replaced only once the new content is complete
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The format to write [default: by extension, else psq]
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = format_parser(|_| true))]
    pub to: Option<Format>,
}

impl OutputArgs {
    pub fn format(&self) -> Format {
        self.to.or_else(|| Format::of_path(self.file()?)).unwrap_or(Format::Psq)
    }

    fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|&path| path != Path::new("-"))
    }

    /// Refuses a file that plainly cannot be written, before a long run rather than after it.
    pub fn check(&self, console: &Console) -> Result<(), Exit> {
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
        match self.file() {
            Some(path) => write_atomically(path, write)
                .map_err(|error| console.fail(io_problem("write", path, &error))),
            None => console.print(write),
        }
    }

    pub fn write_picture(&self, picture: Picture, console: &Console) -> Result<(), Exit> {
        self.write(console, |out| out.write_all(picture.text.as_bytes()))?;
        console.report(picture.note.map(|note| Problem::warning(Code::Lossy, note)).as_slice());
        Ok(())
    }

    /// Writes a graph in any format but `html`, which is for runs.
    pub fn write_graph(
        &self,
        graph: &Graph,
        options: &format::Options,
        console: &Console,
    ) -> Result<(), Exit> {
        match self.format() {
            Format::Svg => self.write_picture(draw::graph_svg(graph), console),
            Format::Html => Err(console
                .usage("only `psq run` writes HTML", "for a picture of a graph, use `--to svg`")),
            format => {
                let (options, mut warnings) = (&options.clone().for_file(self.file()), Vec::new());
                self.write(console, |out| {
                    format::write(graph, format, options, out, &mut warnings)
                })?;
                console.report(&warnings);
                Ok(())
            }
        }
    }
}
