//! Writing a file so that it is never left half-written.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use tempfile::NamedTempFile;

use super::disk::folder_of;
use crate::format::{gzip, is_gzip};

/// The temporary files that are being written.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn with_unfinished(change: impl FnOnce(&mut Vec<PathBuf>)) {
    change(&mut UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner));
}

/// Finds out, and changes nothing, whether [`write_atomically`] would be let begin.
pub fn check_writable(path: &Path) -> io::Result<()> {
    match existing(path)? {
        // To open a pipe and close it again would tell its reader that all has been said.
        Some(file) if is_stream(path, &file) => return Ok(()),
        Some(_) => drop(File::options().append(true).open(path)?),
        None => {}
    }
    temporary_beside(&follow_links(path)).map(drop)
}

/// Writes beside the file and then renames, so that an error or a kill leaves the old content whole.
/// A link is followed, and the owner, the permissions and any other names of the file are kept.
/// A device or a pipe is simply written to. A name that ends in `.gz` gets gzip.
pub fn write_atomically<T>(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<T>,
) -> io::Result<T> {
    let fill = |file: &File| {
        let mut out = BufWriter::with_capacity(1 << 16, file);
        let written = if is_gzip(path) { gzip::pack(&mut out, write) } else { write(&mut out) };
        written.and_then(|written| out.flush().map(|()| written))
    };
    let existing = existing(path)?;
    if let Some(existing) = &existing {
        // Renaming needs no permission on the file, but a write-protected one is not to be replaced.
        let file = File::options().append(true).open(path)?;
        if is_stream(path, existing) {
            return fill(&file);
        }
    }
    let path = follow_links(path);
    let temporary = temporary_beside(&path)?;
    let can_stand_in = existing.iter().all(|existing| take_after(existing, temporary.as_file()));
    if let Some(existing) = &existing {
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    with_unfinished(|paths| paths.push(temporary.path().to_owned()));
    let filled = fill(temporary.as_file());
    with_unfinished(|paths| paths.retain(|path| path != temporary.path()));
    let written = filled?;
    if !can_stand_in {
        return copy_over(temporary, &path).map(|()| written);
    }
    match temporary.persist(&path) {
        Ok(_) => Ok(written),
        // A file that is mounted by itself, as into a container, cannot be renamed over.
        Err(failure) if existing.is_some() => copy_over(failure.file, &path).map(|()| written),
        Err(failure) => Err(failure.error),
    }
}

fn existing(path: &Path) -> io::Result<Option<Metadata>> {
    let names_folder = path.to_string_lossy().ends_with(std::path::is_separator);
    match fs::metadata(path) {
        Ok(file) if !file.is_dir() => Ok(Some(file)),
        Err(error) if error.kind() != ErrorKind::NotFound => Err(error),
        Err(_) if !names_folder => Ok(None),
        _ => Err(ErrorKind::IsADirectory.into()),
    }
}

fn is_stream(path: &Path, file: &Metadata) -> bool {
    !file.is_file() || path.starts_with("/dev/fd") || path.starts_with("/dev/stdout")
}

fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    // The mode of an ordinary new file, to which the umask applies.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let folder = folder_of(path);
    builder.prefix(".psq-").suffix(".tmp").tempfile_in(folder).map_err(|error| match error.kind() {
        ErrorKind::NotFound if folder.exists() => io::Error::other("no file can be made there"),
        kind => kind.into(),
    })
}

/// Gives a new file the owner of an old one, and says whether it can then take that one's place.
#[cfg(unix)]
fn take_after(old: &Metadata, new: &File) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    let is_alike = new.metadata().is_ok_and(|it| (it.uid(), it.gid()) == (old.uid(), old.gid()));
    old.nlink() == 1 && (is_alike || fchown(new, Some(old.uid()), Some(old.gid())).is_ok())
}

#[cfg(not(unix))]
fn take_after(_: &Metadata, _: &File) -> bool {
    true
}

/// Puts complete content into the file itself. If that fails half-way, the content is kept beside it.
fn copy_over(mut content: NamedTempFile, path: &Path) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    let copied = content.rewind().and_then(|()| io::copy(content.as_file_mut(), &mut file));
    copied.and_then(|length| file.set_len(length)).map_err(|error| {
        content.disable_cleanup(true);
        let kept = content.path().display();
        io::Error::other(format!("{}; the new content is in `{kept}`", error.kind()))
    })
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
