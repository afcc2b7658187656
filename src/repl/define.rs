//! Definitions: typed, loaded and loaded again.

use std::path::Path;
use std::sync::Arc;

use super::context::{Done, Repl, TYPED};
use super::definitions::news;
use super::state::{Current, Origin, State};
use crate::api::{Diagnostic, Error, Format, Graph, attempt};
use crate::check::Script;
use crate::diagnostic::{Source, plural, printable};
use crate::explain::effect;
use crate::rule::Program;
use crate::session::{STANDARD_INPUT, size};
use crate::syntax::tree::ItemKind;
use crate::syntax::{Graphs, parse};
use crate::terminal::memory;
use crate::terminal::watch::{run_progress, watched};

impl Repl<'_> {
    pub(super) fn define(&mut self, text: String, lines_before: usize) -> Done {
        let source = Arc::new(Source { name: TYPED.into(), text, lines_before });
        let mut next = self.read(|| attempt(|problems| self.state.adding(&source, problems)))?;
        let uses = uses(&source);
        let is_news = !uses.is_empty() || self.announce(&next)?;
        if !uses.is_empty() {
            self.print(format!("added {}", additions(next.checked(), self.state.checked())))?;
            uses.into_iter().for_each(|text| next.note_origin(Origin::Used(text)));
            self.announce_host(&next)?;
        }
        let script = next.script.clone();
        for expectation in script.expectations() {
            match watched(self.console, Some(run_progress), || expectation.check(&self.options)) {
                Ok(()) => {
                    next.keep_expect(&expectation.place().0);
                    self.print("as expected")?;
                }
                Err(error) => {
                    self.console.report(error.diagnostics());
                    if error.stop().is_some() {
                        break;
                    }
                }
            }
        }
        if is_news || next.expects.len() > self.state.expects.len() {
            self.commit(next);
        }
        Ok(())
    }

    /// Reads files under the guard on memory, so that one that is too large ends only the command.
    fn read<T>(&self, read: impl FnOnce() -> Result<(T, Vec<Diagnostic>), Error>) -> Done<T> {
        self.console.warned(memory::guarded(read))
    }

    /// Says what has been defined, and whether that is anything.
    fn announce(&self, next: &State) -> Done<bool> {
        let (old, new) = (self.state.checked(), next.checked());
        let again = |was_there: bool| if was_there { " (replaced)" } else { "" };
        let mut lines = Vec::new();
        for (name, graph) in news(&new.graphs, &old.graphs) {
            let again = again(old.graphs.contains_key(name));
            lines.push((graph.place.loc, format!("graph {name}{again}: {}", size(&graph.value))));
        }
        let graphs = lines.len();
        for (name, declared) in news(&new.programs, &old.programs) {
            let again = again(old.programs.contains_key(name));
            lines.push((
                declared.place.loc,
                match declared.value {
                    Program::Rule(crate::rule::Call { callee: rule, .. }) => {
                        format!("rule {name}{again}: {}", effect(&new.rule_set.rules[rule]))
                    }
                    _ => format!("program {name}{again}"),
                },
            ));
        }
        lines.sort();
        lines.iter().try_for_each(|(_, line)| self.print(line))?;
        if graphs > 1 {
            self.announce_host(next)?;
        }
        Ok(!lines.is_empty())
    }

    fn announce_host(&self, next: &State) -> Done {
        let Some(Current { name, graph, .. }) = &next.current else { return Ok(()) };
        self.print(format!("the current graph is {}: {}", printable(name), size(&graph.0)))
    }

    pub(super) fn refuse_standard_input(&self, path: &Path) -> Done {
        if path != Path::new(STANDARD_INPUT) {
            return Ok(());
        }
        Err(self
            .console
            .usage("the session itself reads the standard input", "name a file instead"))
    }

    pub(super) fn load_path(&mut self, path: &Path) -> Done {
        self.refuse_standard_input(path)?;
        let loaded = self.read(|| attempt(|problems| self.state.loading(path, problems)));
        self.faulty = (loaded.is_err() && path.is_file()).then(|| path.to_owned());
        let next = loaded?;
        let added = additions(next.checked(), self.state.checked());
        self.print(format!("loaded {}: {added}", printable(&path.to_string_lossy())))?;
        if !next.has_graph_of(&self.state) {
            self.announce_host(&next)?;
        }
        self.commit(next);
        Ok(())
    }

    pub(super) fn reload(&mut self) -> Done {
        let mut origins = self.state.origins.clone();
        let retried = self.faulty.clone().filter(|path| path.is_file()).map(Origin::Loaded);
        origins.extend(retried.filter(|origin| !self.state.origins.contains(origin)));
        if origins.is_empty() {
            return Err(self.console.usage("no file has been loaded", "`:load FILE` loads one"));
        }
        let next = self.read(|| attempt(|problems| self.state.reloading(&origins, problems)))?;
        self.faulty = None;
        let all = additions(next.checked(), &Script::default());
        self.print(format!("reloaded {}; the session has {all}", plural(origins.len(), "file")))?;
        self.announce_host(&next)?;
        self.commit(next);
        Ok(())
    }

    /// A graph of the session, or else a file's.
    pub(super) fn find_graph(&self, on: &Path, from: Option<Format>) -> Done<Graph> {
        self.refuse_standard_input(on)?;
        self.read(|| self.state.script.host(Some(on), from))
    }

    pub(super) fn switch_to(&mut self, on: &Path, from: Option<Format>) -> Done {
        let current = Current::new(on.to_string_lossy(), self.find_graph(on, from)?);
        let next = self.state.with_current(Some(current));
        self.announce_host(&next)?;
        self.commit(next);
        Ok(())
    }
}

/// The `use` items of a text that has been checked.
fn uses(source: &Arc<Source>) -> Vec<String> {
    if !source.text.contains("use") {
        return Vec::new();
    }
    let (items, _) = parse(source, Graphs::Built { max_size: u64::MAX });
    let uses = items.iter().filter(|item| matches!(item.kind, ItemKind::Use(_)));
    uses.map(|item| source.text[item.loc.range()].to_owned()).collect()
}

/// `2 graphs, 3 rules`.
fn additions(now: &Script, before: &Script) -> String {
    let programs = news(&now.programs, &before.programs);
    let rules = programs.iter().filter(|(_, it)| matches!(it.value, Program::Rule(_))).count();
    let graphs = news(&now.graphs, &before.graphs).len();
    let counts = [(graphs, "graph"), (rules, "rule"), (programs.len() - rules, "program")];
    let counts: Vec<String> =
        counts.iter().filter(|(count, _)| *count > 0).map(|&(n, noun)| plural(n, noun)).collect();
    if counts.is_empty() { "no definitions".into() } else { counts.join(", ") }
}
