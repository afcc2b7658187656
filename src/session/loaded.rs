//! A script, with the files that it came from.

use std::path::Path;
use std::sync::Arc;

use super::disk::{Disk, STANDARD_INPUT};
use crate::check::{self, Checked, Files, Script};
use crate::diagnostic::{Code, Problem, Source, did_you_mean};
use crate::format::Format;
use crate::graph::Graph;
use crate::rule::{Call, Program};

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
        if name != STANDARD_INPUT && !name.contains(['.', '/', '\\']) && !self.disk.has(on) {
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

    /// Checks program text. `origin` is what problems call it.
    pub fn program(
        &self,
        text: &str,
        origin: &str,
        problems: &mut Vec<Problem>,
    ) -> Option<Program> {
        check::check_program(&Source::new(origin, text), &self.script, problems)
    }

    /// The rule that a name or a call stands for. A bare name has no arguments, whatever the rule needs.
    pub fn rule_call(&self, text: &str, problems: &mut Vec<Problem>) -> Option<Call> {
        let text = text.trim();
        if !text.contains(['(', ' ']) {
            let rule = self.script.rule_named(text);
            return rule.map(Call::from).map_err(|problem| problems.push(problem)).ok();
        }
        let help = match self.program(text, "<rule>", problems)? {
            Program::Rule(call) => return Some(call),
            Program::All(_) => "`all` takes its step at every match of its rules; name one of them",
            _ => "name one rule, as in `grow` or `grow(3)`",
        };
        let message = format!("`{text}` is a program, but a rule is needed here");
        problems.push(Problem::error(Code::Usage, message).with_help(help));
        None
    }
}
