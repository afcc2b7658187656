//! The state that a text, a file or a reload leads to.

use std::path::Path;
use std::sync::Arc;

use indexmap::IndexMap;

use super::context::TYPED;
use super::state::{Current, Origin, State};
use crate::api::{Graph, Script};
use crate::check::Declared;
use crate::diagnostic::{Loc, Place, Problem, Source};
use crate::format::Format;
use crate::graph::Name;
use crate::session::Session;
use crate::syntax::spelling::{Quoted, continues_word, is_word};

fn is_typed(place: &Place) -> bool {
    place.source.name == TYPED
}

/// The entries of `now` that `before` lacks or has from another text, in the order of their texts.
pub fn news<'a, T>(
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
    pub fn adding(&self, source: &Arc<Source>, problems: &mut Vec<Problem>) -> Option<State> {
        let mut session = self.script.session().clone();
        session.add(source, problems)?;
        let graphs = news(&session.script.graphs, &self.checked().graphs);
        let first =
            graphs.first().map(|(name, graph)| Current::new(*name, Graph(graph.value.clone())));
        let next = self.with_current(first.or_else(|| self.current.clone()));
        Some(State { script: Script::of(session), ..next })
    }

    pub fn keep_expect(&mut self, place: &Place) {
        if self.expects.iter().all(|kept| kept.text() != place.text()) {
            self.expects.push(place.clone());
        }
    }

    pub fn note_origin(&mut self, origin: Origin) {
        self.origins.retain(|known| *known != origin);
        self.origins.push(origin);
    }

    pub fn loading(&self, path: &Path, problems: &mut Vec<Problem>) -> Option<State> {
        let mut next = match Format::of_path(path) {
            None | Some(Format::Psq) => {
                let source = self.script.session().disk.source(path, problems)?;
                let mut next = self.adding(&source, problems)?;
                next.expects.retain(|place| place.source.name != source.name);
                next.script.clone().expectations().for_each(|it| next.keep_expect(&it.place().0));
                next
            }
            Some(_) => {
                let graph = self.script.session().disk.clone().read_graph(path, None, problems)?;
                self.declaring(path, Graph::of(graph))
            }
        };
        next.note_origin(Origin::Loaded(path.to_owned()));
        Some(next)
    }

    /// With a file's graph declared under the file's name, and current.
    fn declaring(&self, path: &Path, graph: Graph) -> State {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let stem = Name::new(&stem).text().replace(|c| !continues_word(c), "_");
        let name = if is_word(&stem) { stem } else { format!("g_{stem}") };
        let path = path.to_string_lossy();
        let source = Source::new(&*path, format!("graph {name} from {}", Quoted(&path)));
        let place = source.at(Loc::new(0, source.text.len()));
        let declared =
            Declared { value: graph.0.clone(), name_place: place.clone(), place, is_own: true };
        let mut session = self.script.session().clone();
        session.script.graphs.insert(name.clone(), declared);
        State { script: Script::of(session), ..self.with_current(Some(Current::new(name, graph))) }
    }

    /// Built anew from the files, so that what they no longer declare is gone.
    pub fn reloading(&self, origins: &[Origin], problems: &mut Vec<Problem>) -> Option<State> {
        let old = self.checked();
        let mut next = State::new(Script::of(Session::new(self.script.session().disk.clone())));
        for origin in origins {
            next = match origin {
                Origin::Loaded(path) => next.loading(path, problems)?,
                Origin::Used(text) => next.adding(&Source::new(TYPED, text), problems)?,
            };
            next.note_origin(origin.clone());
        }
        let mut session = next.script.session().clone();
        for (name, typed) in old.graphs.iter().filter(|(_, it)| is_typed(&it.place)) {
            session.script.graphs.entry(name.clone()).or_insert_with(|| typed.clone());
        }
        next.script = Script::of(session);
        let typed = old.programs.iter().filter(|(name, it)| {
            is_typed(&it.place) && !next.checked().programs.contains_key(*name)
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
            match next.checked().graphs.get(name) {
                Some(declared) => Some(Current::new(name, Graph(declared.value.clone()))),
                None if old.graphs.contains_key(name) => None,
                None => Some(Current::new(name, start.clone())),
            }
        });
        Some(next.with_current(same.or(next.current.clone())))
    }
}
