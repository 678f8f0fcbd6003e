//! Writing a file whole or not at all, and never at the cost of one that was not meant to be replaced.

use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::{handle, name};
use crate::{Error, Result};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// Where a path leads.
enum Target {
    /// A file, or a place for one, with every link followed.
    File(PathBuf),
    /// A device, a pipe, or a file that the shell has opened, as `/dev/fd/3` is. It is added to and never replaced.
    Stream,
}

fn target(path: &Path) -> io::Result<Target> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        // This gives the plain error for a missing folder.
        let folder = folder_of(&path).canonicalize()?;
        if folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd")) {
            return Ok(Target::Stream);
        }
        if let Ok(link) = path.read_link() {
            path = folder.join(link);
            continue;
        }
        return match path.metadata() {
            Ok(metadata) if metadata.is_dir() => Err(ErrorKind::IsADirectory.into()),
            Ok(metadata) if !metadata.is_file() => Ok(Target::Stream),
            _ => Ok(Target::File(path)),
        };
    }
    Err(io::Error::other("its links go round in a circle"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Replaces `path` in one step, so that a crash leaves the old file or the new one.
pub(crate) fn write_atomically(path: &Path, contents: &[u8]) -> Result<()> {
    let failed = |error| Error::io("write", name(path), &error);
    let Target::File(file) = target(path).map_err(failed)? else {
        return File::options()
            .append(true)
            .open(path)
            .and_then(|mut stream| stream.write_all(contents))
            .map_err(failed);
    };
    let mut draft = draft_for(path, &file)?;
    draft.as_file_mut().write_all(contents).and_then(|()| draft.as_file().sync_all()).map_err(failed)?;
    draft.persist(file).map(drop).map_err(|failure| failed(failure.error))
}

/// Fails now if a file that takes long to make could not be written then.
pub(crate) fn check_writable(path: &Path) -> Result<()> {
    match target(path).map_err(|error| Error::io("write", name(path), &error))? {
        Target::File(file) => draft_for(path, &file).map(drop),
        Target::Stream => Ok(()),
    }
}

/// An empty file that can take the place of `file`, which the user calls `path`.
fn draft_for(path: &Path, file: &Path) -> Result<tempfile::NamedTempFile> {
    let failed = |error| Error::io("write", name(path), &error);
    let permissions = file.metadata().ok().map(|old| old.permissions());
    if let Some(permissions) = &permissions {
        // Renaming needs leave only from the folder, so the file's own must be asked for. Root has it even so.
        let is_denied = |error: io::Error| error.kind() == ErrorKind::PermissionDenied;
        if permissions.readonly() || File::options().append(true).open(file).is_err_and(is_denied) {
            return Err(Error::input(
                format!("{} is read-only", name(path)),
                "write to another file, or make it writable",
            ));
        }
    }
    let draft = tempfile::Builder::new().make_in(folder_of(file), |draft| File::create_new(draft)).map_err(failed)?;
    permissions.map_or(Ok(()), |permissions| draft.as_file().set_permissions(permissions)).map_err(failed)?;
    Ok(draft)
}

/// Whether `path` leads where standard output does.
pub(crate) fn is_stdout(path: &Path) -> bool {
    let is_by_name = ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].map(Path::new).contains(&path);
    is_by_name || handle(path).is_some_and(|file| Handle::stdout().is_ok_and(|stdout| stdout == file))
}

pub(crate) fn is_stdout_a_file() -> bool {
    Handle::stdout().is_ok_and(|stdout| stdout.as_file().metadata().is_ok_and(|metadata| metadata.is_file()))
}

/// Whether two paths lead to one file, which need not be there yet.
pub(crate) fn are_same(first: &Path, second: &Path) -> bool {
    let place = |path: &Path| match target(path) {
        Ok(Target::File(file)) => Some(folder_of(&file).canonicalize().ok()?.join(file.file_name()?)),
        _ => None,
    };
    let is_one_file = handle(first).is_some_and(|first| handle(second) == Some(first));
    is_one_file || place(first).is_some_and(|first| place(second) == Some(first))
}
