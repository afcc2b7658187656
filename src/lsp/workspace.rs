//! The files as the user sees them: the editor's buffers, over the disk.

use std::cell::RefCell;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;
use std::time::SystemTime;

use indexmap::IndexMap;
use lsp_types::Url;
use rustc_hash::FxHashMap;

use super::file::File;
use super::folders::scripts_below;
use crate::check::Files;
use crate::diagnostic::{Code, Problem, Source};
use crate::format::Format;
use crate::session::{Disk, beside};

#[derive(Default)]
pub struct Workspace {
    /// The folders that the editor has open.
    pub folders: Vec<PathBuf>,
    buffers: IndexMap<Url, Buffer>,
    edits: u64,
    /// What is wrong with each graph file, which is too slow to find out at every keystroke.
    graph_files: RefCell<FxHashMap<PathBuf, (Stamp, Vec<Problem>)>>,
}

pub struct Buffer {
    pub file: Rc<File>,
    /// The editor's number for this text.
    pub version: i32,
    edit: u64,
}

/// Differs whenever the content of a file does.
#[derive(Clone, Copy, PartialEq)]
pub enum Stamp {
    Buffer(u64),
    Disk(Option<(SystemTime, u64)>),
}

impl Workspace {
    pub fn set(&mut self, url: Url, text: String, version: i32) {
        let path = url.to_file_path().unwrap_or_else(|()| url.as_str().into());
        // A byte-order mark that the editor left in becomes a blank of the same length.
        let text = match text.strip_prefix('\u{feff}') {
            Some(rest) => format!("\u{a0}{rest}"),
            None => text,
        };
        let source = Source::new(path.to_string_lossy(), text);
        let file = Rc::new(File::new(url.clone(), identity(&path), source));
        self.edits += 1;
        self.buffers.insert(url, Buffer { file, version, edit: self.edits });
    }

    pub fn close(&mut self, url: &Url) {
        self.buffers.shift_remove(url);
    }

    pub fn buffer(&self, url: &Url) -> Option<&Buffer> {
        self.buffers.get(url)
    }

    pub fn open_files(&self) -> impl Iterator<Item = &Rc<File>> {
        self.buffers.values().map(|buffer| &buffer.file)
    }

    fn buffer_at(&self, path: &Path) -> Option<&Buffer> {
        let identity = identity(path);
        self.buffers.values().find(|buffer| buffer.file.identity == identity)
    }

    pub fn stamp(&self, path: &Path) -> Stamp {
        self.buffer_at(path).map_or_else(|| disk_stamp(path), |buffer| Stamp::Buffer(buffer.edit))
    }

    /// The script that `from` calls `path`.
    pub fn script(
        &self,
        from: &Source,
        path: &str,
        problems: &mut Vec<Problem>,
    ) -> Option<Rc<File>> {
        let full = resolve(from, path);
        if let Some(buffer) = self.buffer_at(&full) {
            return Some(buffer.file.clone());
        }
        refuse_streams(&full).map_err(|problem| problems.push(problem)).ok()?;
        let source = Disk::default().script(from, path, problems)?;
        Some(Rc::new(File::new(url_of(&full)?, identity(&full), source)))
    }

    /// The problems of the graph file that `from` calls `path`.
    pub fn check_graph(&self, from: &Source, path: &str, format: Option<Format>) -> Vec<Problem> {
        let full = resolve(from, path);
        let (stamp, mut known) = (disk_stamp(&full), self.graph_files.borrow_mut());
        if let Some((_, problems)) = known.get(&full).filter(|(seen, _)| *seen == stamp) {
            return problems.clone();
        }
        let mut problems = Vec::from_iter(refuse_streams(&full).err());
        if problems.is_empty() {
            Disk::default().read_graph(&beside(from, path), format, &mut problems);
        }
        known.insert(full, (stamp, problems.clone()));
        problems
    }

    /// The open scripts, those in the editor's folders, and those beside `near`.
    pub fn all_scripts(&self, near: &[&File]) -> Vec<Rc<File>> {
        let beside = near.iter().filter_map(|file| Path::new(&file.source.name).parent());
        let beside = beside.flat_map(Path::read_dir).flatten().flatten().map(|entry| entry.path());
        let beside = beside.filter(|path| path.extension().is_some_and(|it| it == "psq"));
        let below = self.folders.iter().flat_map(|folder| scripts_below(folder, &mut Vec::new()));
        let mut files: IndexMap<PathBuf, Rc<File>> =
            self.open_files().map(|file| (file.identity.clone(), file.clone())).collect();
        let nowhere = Source::new("", "");
        for path in below.chain(beside) {
            if !files.contains_key(&identity(&path))
                && let Some(file) = self.script(&nowhere, &path.to_string_lossy(), &mut Vec::new())
            {
                files.insert(file.identity.clone(), file);
            }
        }
        files.into_values().collect()
    }
}

/// Where a path that a script writes leads.
pub fn resolve(from: &Source, path: &str) -> PathBuf {
    Path::new(&from.name).parent().unwrap_or(Path::new("")).join(path)
}

/// The address under which an editor is most likely to know a file: without `..`, but through links.
pub fn url_of(path: &Path) -> Option<Url> {
    let plain = without_dots(path);
    let real = identity(path);
    Url::from_file_path(if plain.is_absolute() && identity(&plain) == real { plain } else { real })
        .ok()
}

/// Also for a file that has not been saved yet.
fn identity(path: &Path) -> PathBuf {
    let in_real_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_real_folder).unwrap_or_else(|| without_dots(path))
}

fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        if part != Component::ParentDir || !plain.pop() {
            plain.push(part);
        }
    }
    plain
}

fn disk_stamp(path: &Path) -> Stamp {
    Stamp::Disk(path.metadata().and_then(|file| Ok((file.modified()?, file.len()))).ok())
}

/// Reading a pipe or a device could wait for ever, or eat the editor's messages.
fn refuse_streams(path: &Path) -> Result<(), Problem> {
    if path.metadata().is_ok_and(|file| !file.is_file() && !file.is_dir()) {
        let message = format!("`{}` is not an ordinary file", path.display());
        return Err(Problem::error(Code::Io, message)
            .with_help("pipes and devices are not read while you edit; `psq check` reads them"));
    }
    Ok(())
}
