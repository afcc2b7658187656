//! Definitions: typed, loaded and loaded again.

use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexMap;

use super::entries::ITEM_WORDS;
use super::state::{Current, Origin, State};
use super::{Done, Repl, commands};
use crate::check::{Declared, Script};
use crate::cli::watch::{run_progress, watched};
use crate::diagnostic::{Code, Loc, Place, Problem, Source, plural, printable};
use crate::explain::effect;
use crate::format::Format;
use crate::graph::{Graph, Name};
use crate::rule::Program;
use crate::session::{STANDARD_INPUT, Session, check_expect, size};
use crate::syntax::scan::{Kind, solid_tokens};
use crate::syntax::spelling::{Quoted, continues_word, is_word};
use crate::syntax::tree::ItemKind;
use crate::syntax::{Graphs, parse};

/// What problems call typed text.
const TYPED: &str = "<input>";

fn is_typed(place: &Place) -> bool {
    place.source.name == TYPED
}

/// The entries of `now` that `before` lacks or has from another text, in the order of their texts.
fn news<'a, T>(
    now: &'a IndexMap<String, Declared<T>>,
    before: &IndexMap<String, Declared<T>>,
) -> Vec<(&'a String, &'a Declared<T>)> {
    let is_new = |(name, new): &(&String, &Declared<T>)| {
        before.get(*name).is_none_or(|old| !Arc::ptr_eq(&old.place.source, &new.place.source))
    };
    let mut news: Vec<_> = now.iter().filter(is_new).collect();
    news.sort_by_key(|(_, new)| (!new.is_own, if new.is_own { new.place.loc.start } else { 0 }));
    news
}

impl State {
    /// With a text's definitions added. Its first graph, if it has one, is the current one.
    fn adding(&self, source: &Arc<Source>, problems: &mut Vec<Problem>) -> Option<State> {
        let mut session = (*self.session).clone();
        session.add(source, problems)?;
        let graphs = news(&session.script.graphs, &self.script().graphs);
        let first = graphs.first().map(|(name, graph)| Current::new(*name, graph.value.clone()));
        let next = self.with_current(first.or_else(|| self.current.clone()));
        Some(State { session: Rc::new(session), ..next })
    }

    fn keep_expect(&mut self, place: &Place) {
        if self.expects.iter().all(|kept| kept.text() != place.text()) {
            self.expects.push(place.clone());
        }
    }

    fn note_origin(&mut self, origin: Origin) {
        self.origins.retain(|known| *known != origin);
        self.origins.push(origin);
    }

    fn loading(&self, path: &Path, problems: &mut Vec<Problem>) -> Option<State> {
        let mut next = match Format::of_path(path) {
            None | Some(Format::Psq) => {
                let source = self.session.disk.source(path, problems)?;
                let mut next = self.adding(&source, problems)?;
                next.expects.retain(|place| place.source.name != source.name);
                next.session
                    .clone()
                    .script
                    .expects
                    .iter()
                    .for_each(|it| next.keep_expect(&it.place));
                next
            }
            Some(_) => {
                let graph = self.session.disk.clone().read_graph(path, None, problems)?;
                self.declaring(path, Arc::new(graph))
            }
        };
        next.note_origin(Origin::Loaded(path.to_owned()));
        Some(next)
    }

    /// With a file's graph declared under the file's name, and current.
    fn declaring(&self, path: &Path, graph: Arc<Graph>) -> State {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let stem = Name::new(&stem).text().replace(|c| !continues_word(c), "_");
        let name = if is_word(&stem) { stem } else { format!("g_{stem}") };
        let path = path.to_string_lossy();
        let source = Source::new(&*path, format!("graph {name} from {}", Quoted(&path)));
        let place = source.at(Loc::new(0, source.text.len()));
        let declared =
            Declared { value: graph.clone(), name_place: place.clone(), place, is_own: true };
        let mut session = (*self.session).clone();
        session.script.graphs.insert(name.clone(), declared);
        State { session: Rc::new(session), ..self.with_current(Some(Current::new(name, graph))) }
    }

    /// Built anew from the files, so that what they no longer declare is gone.
    fn reloading(&self, origins: &[Origin], problems: &mut Vec<Problem>) -> Option<State> {
        let old = self.script();
        let mut next = State::new(Session::new(self.session.disk.clone()));
        for origin in origins {
            next = match origin {
                Origin::Loaded(path) => next.loading(path, problems)?,
                Origin::Used(text) => next.adding(&Source::new(TYPED, text), problems)?,
            };
            next.note_origin(origin.clone());
        }
        let graphs = &mut Rc::make_mut(&mut next.session).script.graphs;
        for (name, typed) in old.graphs.iter().filter(|(_, it)| is_typed(&it.place)) {
            graphs.entry(name.clone()).or_insert_with(|| typed.clone());
        }
        let typed = old.programs.iter().filter(|(name, it)| {
            is_typed(&it.place) && !next.script().programs.contains_key(*name)
        });
        let typed: Vec<&str> = typed.map(|(_, it)| it.place.text()).collect();
        // Their warnings were given when they were typed.
        let mut found = Vec::new();
        let added = next.adding(&Source::new(TYPED, typed.join("\n")), &mut found);
        problems.extend(found.into_iter().filter(|problem| !problem.is_warning));
        let mut next = if typed.is_empty() { next } else { added? };
        for place in self.expects.iter().filter(|place| is_typed(place)) {
            if next.adding(&Source::new(TYPED, place.text()), &mut Vec::new()).is_some() {
                next.keep_expect(place);
            }
        }
        let same = self.current.as_ref().and_then(|Current { name, start, .. }| {
            match next.script().graphs.get(name) {
                Some(declared) => Some(Current::new(name, declared.value.clone())),
                None if old.graphs.contains_key(name) => None,
                None => Some(Current::new(name, start.clone())),
            }
        });
        Some(next.with_current(same.or(next.current.clone())))
    }
}

impl Repl<'_> {
    pub(super) fn define(&mut self, text: String, lines_before: usize) -> Done {
        if let Some(problem) = self.misunderstanding(&text) {
            return Err(self.fail(problem));
        }
        let source = Arc::new(Source { name: TYPED.into(), text, lines_before });
        let mut next = self.console.attempt(|problems| self.state.adding(&source, problems))?;
        let uses = uses(&source);
        let is_news = !uses.is_empty() || self.announce(&next)?;
        if !uses.is_empty() {
            self.print(format!("added {}", additions(next.script(), self.state.script())))?;
            uses.into_iter().for_each(|text| next.note_origin(Origin::Used(text)));
            self.announce_host(&next)?;
        }
        let session = next.session.clone();
        for expect in &session.script.expects {
            let (failure, was_stopped) = watched(self.console, Some(&run_progress), |monitor| {
                (
                    check_expect(expect, &session.script, self.settings, monitor),
                    monitor.should_stop(),
                )
            });
            match failure {
                Some(problem) => self.report(problem),
                None => {
                    next.keep_expect(&expect.place);
                    self.print("as expected")?;
                }
            }
            if was_stopped {
                break;
            }
        }
        if is_news || next.expects.len() > self.state.expects.len() {
            self.commit(next);
        }
        Ok(())
    }

    /// Says what has been defined, and whether that is anything.
    fn announce(&self, next: &State) -> Done<bool> {
        let (old, new) = (self.state.script(), next.script());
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
                        format!("rule {name}{again}: {}", effect(&new.rule_set.rules[rule].span))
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
        self.print(format!("the current graph is {}: {}", printable(name), size(graph)))
    }

    /// Advice for text that is plainly no item.
    fn misunderstanding(&self, text: &str) -> Option<Problem> {
        let first = solid_tokens(text, 0).next()?;
        let (word, rest) = (&text[first.loc.range()], text[first.loc.start..].trim_end());
        if ITEM_WORDS.contains(&word) || rest.contains('\n') || rest.len() > 200 {
            return None;
        }
        let script = self.state.script();
        let is_command = commands::COMMANDS.iter().any(|command| command.name == word);
        let is_program = self.state.session.program(Some(rest), TYPED, &mut Vec::new()).is_some();
        let help = match first.kind {
            _ if is_program => format!("to run it, type `:run {rest}`"),
            _ if script.graphs.contains_key(rest) => {
                format!("try `:show {rest}` or `:host {rest}`")
            }
            _ if (is_command || word == "exit") && !rest.contains("->") => {
                format!("a command starts with a colon: `:{rest}`")
            }
            Kind::Mark('{') => format!("a graph needs a name: `graph g {rest}`"),
            _ if rest.contains("->") && !rest.contains('{') => {
                format!("a graph is written `graph g {{ {rest} }}`")
            }
            _ => return None,
        };
        let message = format!("`{rest}` is neither a command nor an item of a script");
        Some(Problem::error(Code::Syntax, message).with_help(help))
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
        let loaded = self.console.attempt(|problems| self.state.loading(path, problems));
        self.faulty = (loaded.is_err() && path.is_file()).then(|| path.to_owned());
        let next = loaded?;
        let added = additions(next.script(), self.state.script());
        self.print(format!("loaded {}: {added}", printable(&path.to_string_lossy())))?;
        if next.graph().map(Arc::as_ptr) != self.state.graph().map(Arc::as_ptr) {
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
        let next = self.console.attempt(|problems| self.state.reloading(&origins, problems))?;
        self.faulty = None;
        let all = additions(next.script(), &Script::default());
        self.print(format!("reloaded {}; the session has {all}", plural(origins.len(), "file")))?;
        self.announce_host(&next)?;
        self.commit(next);
        Ok(())
    }

    /// A graph of the session, or else a file's.
    pub(super) fn find_graph(&self, on: &Path, from: Option<Format>) -> Done<Arc<Graph>> {
        self.refuse_standard_input(on)?;
        self.console.attempt(|problems| self.state.session.host(Some(on), from, problems))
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
