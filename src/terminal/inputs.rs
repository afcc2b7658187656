//! The files that the command has read, so that it writes over none that it should not.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::session::{Disk, STANDARD_INPUT};
use crate::syntax::scan::{Kind, solid_tokens};

/// Each path, and whether it was read as a script.
static READ: Mutex<Vec<(PathBuf, bool)>> = Mutex::new(Vec::new());

pub fn note(path: &Path, is_script: bool) {
    let path = if path == Path::new(STANDARD_INPUT) { Path::new("/dev/stdin") } else { path };
    READ.lock().unwrap_or_else(PoisonError::into_inner).push((path.to_owned(), is_script));
}

/// Whether this is, by whatever path, a file that was read.
pub fn is_input(path: &Path) -> bool {
    was_read(path, false)
}

/// Whether it was read as a script, and holds anything but one graph written out.
pub fn is_script(path: &Path) -> bool {
    let source = || Disk::default().source(path, &mut Vec::new());
    was_read(path, true) && !source().is_some_and(|source| is_one_graph(&source.text))
}

fn was_read(path: &Path, as_script: bool) -> bool {
    let read = READ.lock().unwrap_or_else(PoisonError::into_inner);
    let is_it = |(input, is_script): &(PathBuf, bool)| *is_script >= as_script && same(input, path);
    path.is_file() && read.iter().any(is_it)
}

#[cfg(unix)]
pub fn same(a: &Path, b: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let identity = |path: &Path| path.metadata().ok().map(|file| (file.dev(), file.ino()));
    identity(a).is_some_and(|a| Some(a) == identity(b))
}

#[cfg(not(unix))]
pub fn same(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

/// Of a text that has been checked: whether `graph NAME` is all that stands outside braces.
fn is_one_graph(text: &str) -> bool {
    let mut depth = 0;
    let mut outside = solid_tokens(text, 0).filter(|token| {
        let was_outside = depth == 0;
        depth +=
            i32::from(token.kind == Kind::Mark('{')) - i32::from(token.kind == Kind::Mark('}'));
        was_outside && depth == 0 && token.kind != Kind::Mark(';')
    });
    outside.next().is_some_and(|first| &text[first.loc.range()] == "graph")
        && outside.nth(1).is_none()
}

/// `roads.partial.json` for `roads.json`, or `roads.partial-2.json` if that is taken.
pub fn spare_path(path: &Path) -> PathBuf {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let dot = name.match_indices('.').map(|(at, _)| at).find(|&at| at > 0);
    let (stem, extensions) = name.split_at(dot.unwrap_or(name.len()));
    let named = |word: &str| path.with_file_name(format!("{stem}.{word}{extensions}"));
    let numbered = (2..).map(|number| named(&format!("partial-{number}")));
    let mut paths = std::iter::once(named("partial")).chain(numbered);
    paths.find(|path| path.symlink_metadata().is_err()).unwrap_or_default()
}
