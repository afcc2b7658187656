//! A checked script with its files: what the command line, the REPL, the language server and the
//! library have in common. Nothing here knows the terminal.

pub mod choose;
mod disk;
mod expect;
pub mod forms;
mod narrate;
pub mod opened;
mod save;

use std::path::Path;
use std::sync::Arc;

pub use disk::{Disk, STANDARD_INPUT, folder_of, io_problem};
pub use expect::check_expect;
pub use narrate::{abridged, bad_label_problem, describe_match, size, stop_problem, summary};
pub use save::{abandon_writes, write_atomically};

use crate::check::{self, Checked, Files, Script};
use crate::diagnostic::{Code, Problem, Source, did_you_mean};
use crate::format::Format;
use crate::graph::Graph;
use crate::rule::Program;

/// A script without errors. Whatever can go wrong adds to a list of problems, which may also gain
/// warnings, and returns `None`; the session is then as it was.
#[derive(Clone, Default)]
pub struct Session {
    pub script: Script,
    pub disk: Disk,
    /// Warnings for whoever runs the default `main`.
    pub default_main_warnings: Vec<Problem>,
}

impl Session {
    pub fn new(disk: Disk) -> Session {
        Session { disk, ..Session::default() }
    }

    /// Adds the script in a file, or on standard input for `-`.
    pub fn load(&mut self, path: &Path, problems: &mut Vec<Problem>) -> Option<()> {
        let source = self.disk.source(path, problems)?;
        self.add(&source, problems)
    }

    /// Adds a text's definitions, which replace earlier ones of the same names.
    pub fn add(&mut self, source: &Arc<Source>, problems: &mut Vec<Problem>) -> Option<()> {
        let options = self.disk.check_options();
        let checked = check::check(source, self.script.clone(), &mut self.disk, options);
        self.accept(checked, problems)
    }

    /// As [`Session::add`], for a text that may not read files.
    pub fn add_alone(&mut self, source: &Arc<Source>, problems: &mut Vec<Problem>) -> Option<()> {
        let files: &mut dyn Files = &mut check::NoFiles;
        self.accept(
            check::check(source, self.script.clone(), files, self.disk.check_options()),
            problems,
        )
    }

    fn accept(&mut self, checked: Checked, problems: &mut Vec<Problem>) -> Option<()> {
        let is_sound = !checked.has_errors();
        problems.extend(checked.problems);
        is_sound.then(|| {
            self.script = checked.script;
            self.default_main_warnings = checked.default_main_warnings;
        })
    }

    /// The graph that `--on` means: one of the script's, else a file's first; by default the script's first.
    pub fn host(
        &self,
        on: Option<&Path>,
        from: Option<Format>,
        problems: &mut Vec<Problem>,
    ) -> Option<Arc<Graph>> {
        let graphs = &self.script.graphs;
        let Some(on) = on else {
            let help = "declare one, `graph g { a -> b }`, or name a file with `--on`";
            if graphs.is_empty() {
                problems.push(
                    Problem::error(Code::Usage, "the script has no graph to work on")
                        .with_help(help),
                );
            }
            return graphs.first().map(|(_, graph)| graph.value.clone());
        };
        let name = on.to_string_lossy();
        if let Some(graph) = graphs.get(&*name) {
            return Some(graph.value.clone());
        }
        if name != STANDARD_INPUT && !name.contains(['.', '/', '\\']) && !on.exists() {
            let names = || graphs.keys().map(String::as_str);
            let help =
                did_you_mean(&name, names()).unwrap_or_else(|| check::known("graphs", names()));
            problems.push(
                Problem::error(
                    Code::UnknownName,
                    format!("there is no graph or file called `{name}`"),
                )
                .with_help(help),
            );
            return None;
        }
        self.disk.clone().read_graph(on, from, problems).map(Arc::new)
    }

    /// The program that `--program` means; by default `main`. `origin` is what problems call the text.
    pub fn program(
        &self,
        text: Option<&str>,
        origin: &str,
        problems: &mut Vec<Problem>,
    ) -> Option<Program> {
        let Some(text) = text else {
            problems.extend(self.default_main_warnings.iter().cloned());
            return Some(self.script.main());
        };
        check::check_program(&Source::new(origin, text), &self.script, problems)
    }

    /// A host to rewrite. The script lets go of its graphs first, so that a big one is not copied.
    pub fn release(&mut self, host: Arc<Graph>) -> Graph {
        self.script.graphs.clear();
        self.script.expects.clear();
        Arc::unwrap_or_clone(host)
    }
}
