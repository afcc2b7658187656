//! A script checked together with the files that it names.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::file::File;
use super::workspace::{Stamp, Workspace, resolve};
use crate::assist::{Referent, Sort};
use crate::check::{self, Files, Script};
use crate::diagnostic::{Code, Loc, Place, Problem, Source};
use crate::format::Format;
use crate::graph::Graph;
use crate::syntax::tree::{GraphBody, Item, ItemKind, Text};

#[derive(Default)]
pub struct Analysis {
    /// The script, then those that it uses.
    pub files: Vec<Rc<File>>,
    pub script: Script,
    pub problems: Vec<Problem>,
    /// For each other file by its name, the path in the script that first led to it.
    entrances: FxHashMap<String, String>,
    consulted: Vec<(PathBuf, Stamp)>,
}

/// Whether the files of `graph … from` are read.
#[derive(Clone, Copy, PartialEq)]
pub enum GraphFiles {
    Check,
    Skip,
}

impl Analysis {
    pub fn of(file: &Rc<File>, workspace: &Workspace, graph_files: GraphFiles) -> Analysis {
        let analysis = Analysis { files: vec![file.clone()], ..Default::default() };
        let mut reader = Reader { workspace, graph_files, analysis };
        let mut checked =
            check::check(&file.source, Script::default(), &mut reader, Default::default());
        // A script with expectations is there to be tested, and its default `main` never runs.
        if checked.script.expects.is_empty() {
            let warnings = checked.default_main_warnings.into_iter();
            checked.problems.extend(warnings.filter(|it| it.code != Code::NothingToRun));
        }
        Analysis { script: checked.script, problems: checked.problems, ..reader.analysis }
    }

    pub fn file(&self) -> &File {
        &self.files[0]
    }

    /// Whether nothing that it was made from has changed.
    pub fn is_current(&self, workspace: &Workspace) -> bool {
        workspace.buffer(&self.file().url).is_some_and(|it| Rc::ptr_eq(&it.file, &self.files[0]))
            && self.consulted.iter().all(|(path, stamp)| workspace.stamp(path) == *stamp)
    }

    pub fn file_of(&self, source: &Source) -> Option<&Rc<File>> {
        self.files.iter().find(|file| std::ptr::eq(&*file.source, source))
    }

    pub fn is_here(&self, place: &Place) -> bool {
        Arc::ptr_eq(&place.source, &self.file().source)
    }

    /// The path in the script by way of which another file was read.
    pub fn entrance(&self, source: &Source) -> Option<Loc> {
        let entrance = self.entrances.get(&source.name)?;
        let mut paths = self.file().items().iter().flat_map(paths_in);
        paths.find(|path| path.text == *entrance).map(|path| path.loc)
    }

    /// The files in which a name of the script means the same.
    pub fn files_sharing(&self, referent: &Referent) -> &[Rc<File>] {
        match referent.sort {
            Sort::Graph | Sort::Program => &self.files,
            _ => &self.files[..1],
        }
    }

    pub fn definition(&self, referent: &Referent) -> Option<(&File, Loc)> {
        self.files_sharing(referent).iter().find_map(|file| {
            let first =
                file.mentions().iter().find(|it| it.can_define && it.referent == *referent)?;
            Some((&**file, first.loc))
        })
    }
}

/// The paths of a `use` or of a `graph … from`.
pub fn paths_in(item: &Item) -> impl Iterator<Item = &Text> {
    let paths = match &item.kind {
        ItemKind::Use(path) => [Some(path), None],
        ItemKind::Graph(_, GraphBody::File(path, nodes)) => [Some(path), nodes.as_ref()],
        _ => [None; 2],
    };
    paths.into_iter().flatten()
}

/// Gives the checker its files, and notes which they were.
struct Reader<'a> {
    workspace: &'a Workspace,
    graph_files: GraphFiles,
    analysis: Analysis,
}

impl Reader<'_> {
    fn consult(&mut self, from: &Source, path: &str) {
        let path = resolve(from, path);
        let stamp = self.workspace.stamp(&path);
        self.analysis.consulted.push((path, stamp));
    }

    fn reached(&mut self, source: &Source, from: &Source, path: &str) {
        let entrance = match self.analysis.entrances.get(&from.name) {
            Some(entrance) if from.name != self.analysis.file().source.name => entrance.clone(),
            _ => path.to_owned(),
        };
        self.analysis.entrances.entry(source.name.clone()).or_insert(entrance);
    }

    fn report(
        &mut self,
        found: Vec<Problem>,
        from: &Source,
        path: &str,
        problems: &mut Vec<Problem>,
    ) {
        for place in found.iter().filter_map(Problem::place) {
            self.reached(&place.source, from, path);
        }
        problems.extend(found);
    }
}

impl Files for Reader<'_> {
    fn identity(&self, source: &Source) -> Option<PathBuf> {
        self.analysis.file_of(source).map(|file| file.identity.clone())
    }

    fn script(
        &mut self,
        from: &Source,
        path: &str,
        problems: &mut Vec<Problem>,
    ) -> Option<Arc<Source>> {
        self.consult(from, path);
        let mut found = Vec::new();
        let file = self.workspace.script(from, path, &mut found);
        self.report(found, from, path, problems);
        let file = file?;
        if let Some(known) =
            self.analysis.files.iter().find(|known| known.identity == file.identity)
        {
            return Some(known.source.clone());
        }
        self.reached(&file.source, from, path);
        self.analysis.files.push(file.clone());
        Some(file.source.clone())
    }

    /// Nothing is run here, so only the file's problems matter and its graph is left out.
    fn graph(
        &mut self,
        from: &Source,
        path: &str,
        nodes: Option<&str>,
        problems: &mut Vec<Problem>,
    ) -> Option<Graph> {
        if self.graph_files == GraphFiles::Check {
            self.consult(from, path);
            self.report(self.workspace.check_graph(from, path, None), from, path, problems);
            if let Some(table) = nodes {
                self.consult(from, table);
                let found = self.workspace.check_graph(from, table, Some(Format::Nodes));
                self.report(found, from, table, problems);
            }
        }
        None
    }
}
