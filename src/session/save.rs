//! Writing a file so that it is never left half-written.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::disk::folder_of;
use crate::format::{gzip, is_gzip};

/// The temporary files that are being written.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn with_unfinished(change: impl FnOnce(&mut Vec<PathBuf>)) {
    change(&mut UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner));
}

/// Writes beside the file and then renames, so that an error or a kill leaves the old content whole.
/// A link is followed and permissions are kept; a device or a pipe is simply written to.
/// A name that ends in `.gz` gets gzip.
pub fn write_atomically<T>(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<T>,
) -> io::Result<T> {
    let fill = |file: &File| {
        let mut out = BufWriter::with_capacity(1 << 16, file);
        let written = if is_gzip(path) { gzip::pack(&mut out, write) } else { write(&mut out) };
        written.and_then(|written| out.flush().map(|()| written))
    };
    let existing = fs::metadata(path).ok();
    if existing.is_some() {
        // Renaming needs no permission on the file, but a write-protected one is not to be replaced.
        let file = File::options().append(true).open(path)?;
        if existing.as_ref().is_some_and(|existing| !existing.is_file())
            || path.starts_with("/dev/fd")
            || path.starts_with("/dev/stdout")
        {
            return fill(&file);
        }
    }
    let path = follow_links(path);
    let mut builder = tempfile::Builder::new();
    // The mode of an ordinary new file, to which the umask applies.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let folder = folder_of(&path);
    let temporary = builder
        .prefix(".psq-")
        .suffix(".tmp")
        .tempfile_in(folder)
        .map_err(|error| io::Error::from(error.kind()))?;
    if let Some(existing) = existing {
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    with_unfinished(|paths| paths.push(temporary.path().to_owned()));
    let filled = fill(temporary.as_file());
    with_unfinished(|paths| paths.retain(|path| path != temporary.path()));
    let written = filled?;
    temporary.persist(&path).map(|_| written).map_err(|failure| failure.error)
}

/// Where a chain of symbolic links ends, even if nothing is there yet.
fn follow_links(path: &Path) -> PathBuf {
    let next = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(64).last().unwrap_or_default()
}

/// Removes the temporary files, for a process that is about to exit in mid-write.
pub fn abandon_writes() {
    with_unfinished(|paths| paths.drain(..).for_each(|path| drop(fs::remove_file(path))));
}
