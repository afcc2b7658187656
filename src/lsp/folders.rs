//! Finding the scripts of a project.

use std::io;
use std::path::{Path, PathBuf};

use crate::diagnostic::Problem;
use crate::format::Format;
use crate::session::io_problem;

/// The scripts in a folder and in those below it, in order. Hidden files and folders, those of
/// build tools, and links to folders are passed over.
pub fn scripts_below(folder: &Path, problems: &mut Vec<Problem>) -> Vec<PathBuf> {
    let (mut scripts, mut folders) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = folders.pop() {
        let entries = folder.read_dir().and_then(Iterator::collect::<io::Result<Vec<_>>>);
        let entries = entries.unwrap_or_else(|error| {
            problems.push(io_problem("read", &folder, &error));
            Vec::new()
        });
        for entry in entries {
            let (name, path) = (entry.file_name(), entry.path());
            if name.as_encoded_bytes().starts_with(b".")
                || name == "target"
                || name == "node_modules"
            {
                continue;
            }
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.push(path);
            } else if Format::of_path(&path) == Some(Format::Psq) && path.is_file() {
                scripts.push(path);
            }
        }
    }
    scripts.sort();
    scripts
}
