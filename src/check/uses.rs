//! Gathering a script and the scripts that it uses.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::diagnostic::{Code, Place, Problem, Source};
use crate::graph::Graph;
use crate::limits::deeper;
use crate::syntax::tree::{Item, ItemKind};
use crate::syntax::{Graphs, parse};

/// The checker's view of the file system. Paths are as a script writes them, relative to `from`.
pub trait Files {
    /// What is the same for any two names of one file, if the source is a file at all.
    fn identity(&self, source: &Source) -> Option<PathBuf>;

    fn script(
        &mut self,
        from: &Source,
        path: &str,
        problems: &mut Vec<Problem>,
    ) -> Option<Arc<Source>>;

    /// The graph of a file, with the table of `nodes` that goes with it.
    fn graph(
        &mut self,
        from: &Source,
        path: &str,
        nodes: Option<&str>,
        problems: &mut Vec<Problem>,
    ) -> Option<Graph>;
}

/// For a script that must stand alone.
pub struct NoFiles;

impl Files for NoFiles {
    fn identity(&self, _: &Source) -> Option<PathBuf> {
        None
    }

    fn script(
        &mut self,
        _: &Source,
        path: &str,
        problems: &mut Vec<Problem>,
    ) -> Option<Arc<Source>> {
        let problem = Problem::error(
            Code::Io,
            format!("cannot read `{path}`: this script may not read files"),
        );
        problems.push(problem.with_help("load the script from a file"));
        None
    }

    fn graph(
        &mut self,
        from: &Source,
        path: &str,
        _: Option<&str>,
        problems: &mut Vec<Problem>,
    ) -> Option<Graph> {
        self.script(from, path, problems).and(None)
    }
}

/// One parsed file.
pub struct Unit {
    pub source: Arc<Source>,
    pub items: Vec<Item>,
}

pub struct Loader<'a> {
    files: &'a mut dyn Files,
    graphs: Graphs,
    problems: &'a mut Vec<Problem>,
    units: Vec<Unit>,
    seen: FxHashSet<PathBuf>,
    /// The files being read, each with the `use` that leads on from it.
    trail: Vec<(Option<PathBuf>, Place)>,
    is_complete: bool,
}

impl Loader<'_> {
    /// Each file once, the given one first; and whether every `use` could be followed.
    pub fn gather(
        source: &Arc<Source>,
        files: &mut dyn Files,
        graphs: Graphs,
        problems: &mut Vec<Problem>,
    ) -> (Vec<Unit>, bool) {
        let (units, seen, trail) = Default::default();
        let mut loader = Loader { files, graphs, problems, units, seen, trail, is_complete: true };
        loader.visit(source.clone());
        (loader.units, loader.is_complete)
    }

    fn visit(&mut self, source: Arc<Source>) {
        let identity = self.files.identity(&source);
        if let Some(start) =
            self.trail.iter().position(|(file, _)| file.is_some() && *file == identity)
        {
            return self.report_cycle(start, &source);
        }
        if identity.clone().is_some_and(|identity| !self.seen.insert(identity)) {
            return;
        }
        let (items, problems) = parse(&source, self.graphs);
        self.problems.extend(problems);
        let uses = items.iter().filter_map(|item| {
            if let ItemKind::Use(path) = &item.kind { Some(path.clone()) } else { None }
        });
        let uses: Vec<_> = uses.collect();
        self.units.push(Unit { source: source.clone(), items });
        for path in uses {
            let place = source.at(path.loc);
            let used = located(self.problems, &place, |problems| {
                self.files.script(&source, &path.text, problems)
            });
            self.is_complete &= used.is_some();
            if let Some(used) = used {
                self.trail.push((identity.clone(), place));
                deeper(|| self.visit(used));
                self.trail.pop();
            }
        }
    }

    fn report_cycle(&mut self, start: usize, source: &Source) {
        let mut problem = Problem::error(Code::Recursion, format!("`{}` uses itself", source.name));
        for (step, (_, place)) in self.trail[start..].iter().rev().enumerate() {
            problem = problem.at(
                place.clone(),
                if step == 0 { "this closes the circle" } else { "by way of this" },
            );
        }
        self.problems
            .push(problem.with_help("remove one `use`; what two files share can go into a third"));
    }
}

/// Reads a file, and points any problem that has no place of its own at the path that names it.
pub fn located<T>(
    problems: &mut Vec<Problem>,
    path: &Place,
    read: impl FnOnce(&mut Vec<Problem>) -> T,
) -> T {
    let mut found = Vec::new();
    let result = read(&mut found);
    let place = |problem: Problem| match problem.place() {
        Some(_) => problem,
        None => problem.at(path.clone(), "named here"),
    };
    problems.extend(found.into_iter().map(place));
    result
}
