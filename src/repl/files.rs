//! Writing the session, its graph and its pictures.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::context::{Done, Repl};
use super::saved::{lost_in_script, write_script};
use crate::api::{FileOptions, Graph, Options, Picture, Stop};
use crate::diagnostic::printable;
use crate::format::Format;
use crate::rule::Program;
use crate::terminal::extension::misnamed;
use crate::terminal::output::OutputArgs;
use crate::terminal::watch::{on_giving_up, run_progress, watched};

fn output_to(path: &Path) -> OutputArgs {
    OutputArgs { output: Some(path.to_owned()), to: None, nodes_output: None }
}

impl Repl<'_> {
    fn wrote(&self, what: &str, path: &Path) -> Done {
        if path == Path::new("-") {
            return Ok(());
        }
        self.print(format!("wrote {what} to {}", printable(&path.to_string_lossy())))
    }

    pub(super) fn save(&mut self, path: &Path) -> Done {
        match output_to(path).format() {
            Format::Psq => {
                let advice = |formats| format!("end the name in that of a format: {formats}");
                misnamed(path, advice).into_iter().for_each(|it| self.console.warn(it));
                output_to(path).write(self.console, |out| write_script(&self.state, out))?;
                self.console.report(&lost_in_script(&self.state));
                self.wrote("the session", path)
            }
            Format::Html => self.draw_run(path),
            _ => self.write_graph(&self.host()?, "the current graph", path),
        }
    }

    fn write_graph(&self, graph: &Graph, what: &str, path: &Path) -> Done {
        let options = FileOptions(self.state.script.session().disk.options.clone());
        output_to(path).write_graph(graph, &options, self.console)?;
        self.wrote(what, path)
    }

    pub(super) fn write_picture(&self, picture: Picture, what: &str, path: &Path) -> Done {
        output_to(path).write_picture(picture, self.console)?;
        self.wrote(what, path)
    }

    pub(super) fn draw(&mut self, name: Option<&str>, file: Option<PathBuf>) -> Done {
        // A rule looks the same whatever its arguments.
        let name = name.map(|name| name.split('(').next().unwrap_or(name));
        let is_unnamed = file.is_none();
        let path = file.unwrap_or_else(|| self.spare_path(name.unwrap_or("current")));
        let format = Format::of_path(&path);
        if format == Some(Format::Html) && name.is_none() {
            return self.draw_run(&path);
        }
        if !matches!(format, Some(Format::Svg | Format::Dot)) {
            let message = format!("a picture cannot be written to `{}`", path.display());
            return Err(self.console.usage(message, "give a file that ends in .svg or .dot"));
        }
        let script = self.state.checked();
        let program = name.and_then(|name| script.programs.get(name)).map(|it| &it.value);
        match (name, program, name.and_then(|name| self.state.script.graph(name))) {
            (None, ..) | (Some("current"), None, None) => {
                self.write_graph(&self.host()?, "a picture of the current graph", &path)?
            }
            (Some(name), Some(Program::Rule(_)), _) => {
                let rule = self.rule(name)?;
                let picture =
                    if format == Some(Format::Dot) { rule.draw_dot() } else { rule.draw() };
                self.write_picture(picture, &format!("a picture of {name}"), &path)?
            }
            (Some(name), _, Some(graph)) => {
                self.write_graph(&graph, &format!("a picture of {name}"), &path)?
            }
            (Some(name), Some(_), None) => {
                let help = format!("`:run {name}` and then `:draw run.html` draws its run");
                return Err(self.console.usage("only graphs and rules can be drawn", help));
            }
            (Some(name), None, None) => return Err(self.no_such_name(name)),
        }
        if is_unnamed && !self.drawn.contains(&path) {
            self.drawn.push(path);
        }
        Ok(())
    }

    /// The same each time, so that a browser can reload it, but never a file that was there before.
    fn spare_path(&self, stem: &str) -> PathBuf {
        let mut path = PathBuf::from(format!("{stem}.svg"));
        for number in 2.. {
            if path.symlink_metadata().is_err() || self.drawn.contains(&path) {
                break;
            }
            path = format!("{stem}-{number}.svg").into();
        }
        path
    }

    /// From now on, if psq has to give up for lack of memory, it first saves the session as it is now.
    pub(super) fn insure(&self) {
        let state = self.state.clone();
        on_giving_up(move || {
            let file =
                tempfile::Builder::new().prefix("psq-session-").suffix(".psq").tempfile().ok()?;
            let mut out = io::BufWriter::new(file.as_file());
            write_script(&state, &mut out).and_then(|()| out.flush()).ok()?;
            drop(out);
            Some(format!("The session is saved in {}.", file.keep().ok()?.1.display()))
        });
    }

    fn draw_run(&self, path: &Path) -> Done {
        let Some(run) = &self.state.last_run else {
            let help = "`:run` a program first; a single graph is drawn to a .svg file";
            return Err(self.console.usage("the last change was not a run", help));
        };
        let options = Options { record: true, ..run.options.clone() };
        let replay = || run.program.run(&mut run.start.clone(), &options);
        let mut outcome = watched(self.console, Some(run_progress), replay);
        if outcome.stop == Stop::StepLimit {
            outcome.stop = run.stop;
        }
        let title = self.state.current.as_ref().map_or("", |current| &current.name);
        let Some(page) = outcome.page(title) else {
            return outcome.error().map_or(Ok(()), |error| Err(self.console.refuse(error)));
        };
        self.write_picture(page, "the last run", path)
    }
}
