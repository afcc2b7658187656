//! Where a result goes, and in which format.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use super::console::{Console, Exit};
use super::extension::misnamed;
use super::inputs;
use super::options::format_parser;
use super::screenful::start_if_long;
use crate::api::{FileOptions, Format, Graph, Picture};
use crate::diagnostic::printable;
use crate::format;
use crate::session::{check_writable, io_problem, write_atomically};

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
        self.to.or_else(|| Format::of_output(self.file()?)).unwrap_or_default().0
    }

    fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|&path| path != Path::new("-"))
    }

    fn node_table(&self) -> Option<OutputArgs> {
        let to = Some(Format(format::Format::Nodes));
        Some(OutputArgs { output: Some(self.nodes_output.clone()?), to, nodes_output: None })
    }

    /// Before anything is read: refuses a file that cannot be written, and warns of a misleading name.
    pub fn check(&self, console: &Console) -> Result<(), Exit> {
        if let Some(table) = self.node_table() {
            if table.file() == self.file() {
                return Err(console
                    .usage("the nodes and the graph would go to one file", "give each its own"));
            }
            table.check(console)?;
        }
        self.check_file(console)?;
        let advice = |formats: String| format!("name the format with `--to`: {formats}");
        let unnamed = self.file().filter(|_| self.to.is_none());
        unnamed.and_then(|path| misnamed(path, advice)).into_iter().for_each(|it| console.warn(it));
        Ok(())
    }

    /// As [`OutputArgs::check`], for a command that writes a graph.
    pub fn check_for_graph(&self, console: &Console) -> Result<(), Exit> {
        self.refuse_html(console).and_then(|()| self.check(console))
    }

    pub fn check_file(&self, console: &Console) -> Result<(), Exit> {
        let Some(path) = self.file() else { return Ok(()) };
        check_writable(path).map_err(|error| console.fail(io_problem("write", path, &error)))
    }

    /// Once the inputs are read: refuses to replace a script among them.
    pub fn spare_scripts(&self, console: &Console) -> Result<(), Exit> {
        self.node_table().iter().try_for_each(|table| table.spare_scripts(console))?;
        let Some(path) = self.file().filter(|path| inputs::is_script(path)) else { return Ok(()) };
        let message = format!("the output would replace the script `{}`", path.display());
        Err(console
            .usage(message, "write to another file; only a file of one graph is updated in place"))
    }

    /// For what is written as it is found, and so may turn out partial: refuses to replace any input.
    pub fn refuse_input(&self, what: &str, console: &Console) -> Result<(), Exit> {
        let Some(path) = self.file().filter(|path| inputs::is_input(path)) else { return Ok(()) };
        let message = format!("{what} would replace the input `{}`", path.display());
        Err(console.usage(message, "write to another file"))
    }

    /// Where a result goes that may be partial. That never replaces an input, but goes beside it.
    pub fn sparing_inputs(&self, is_whole: bool, console: &Console) -> OutputArgs {
        let divert = |path: &PathBuf| {
            if is_whole || !inputs::is_input(path) {
                return path.clone();
            }
            let spare = inputs::spare_path(path);
            let (input, name) = (path.display(), spare.display());
            let note = format!("`{input}` is left as it was; the partial result goes to `{name}`");
            console.say(printable(&note));
            spare
        };
        let [output, nodes_output] =
            [&self.output, &self.nodes_output].map(|it| it.as_ref().map(divert));
        OutputArgs { output, to: self.to, nodes_output }
    }

    /// For a command that writes no graph.
    pub fn refuse_node_table(&self, console: &Console) -> Result<(), Exit> {
        let Some(_) = self.nodes_output else { return Ok(()) };
        Err(console
            .usage("this is no graph, so it has no table of nodes", "leave out `--nodes-output`"))
    }

    fn refuse_html(&self, console: &Console) -> Result<(), Exit> {
        if self.format() != format::Format::Html {
            return Ok(());
        }
        Err(console.usage("only `psq run` writes HTML", "for a picture of a graph, use `--to svg`"))
    }

    pub fn write(
        &self,
        console: &Console,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Exit> {
        self.refuse_node_table(console)?;
        self.spare_scripts(console)?;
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
        self.refuse_html(console)?;
        self.spare_scripts(console)?;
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

    /// The first screenful of a graph, if all of it would flood a terminal.
    pub fn screenful(&self, graph: &Graph, options: &FileOptions) -> Option<String> {
        let is_shown = self.file().is_none() && io::stdout().is_terminal();
        let write =
            |out: &mut dyn Write| graph.write_to(out, Format(self.format()), options).map(drop);
        is_shown.then(|| start_if_long(write))?
    }

    /// Whether the output goes where standard error does.
    pub fn is_with_errors(&self) -> bool {
        let path = self.file().unwrap_or(Path::new("/dev/stdout"));
        inputs::same(path, Path::new("/dev/stderr"))
    }
}
