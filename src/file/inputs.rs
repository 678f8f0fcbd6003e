//! The files that a command has read, so that it never writes over one.
//!
//! They are noted as they are opened, since a machine file can be named inside a generator inside a batch. A program
//! that uses the library may well load a file and save it again, so nothing is noted until [`keep_track`] is called.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use same_file::Handle;

static OPENED: Mutex<Option<Vec<PathBuf>>> = Mutex::new(None);

fn opened() -> MutexGuard<'static, Option<Vec<PathBuf>>> {
    OPENED.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn keep_track() {
    opened().get_or_insert_default();
}

pub(super) fn note(path: &Path) {
    if let Some(paths) = opened().as_mut().filter(|paths| !paths.iter().any(|known| known == path)) {
        paths.push(path.to_owned());
    }
}

/// The name under which the file at `path` was read, if it was, by any path or link.
pub(crate) fn name_of(path: &Path) -> Option<String> {
    let file = super::handle(path)?;
    let is_same = |input: &&PathBuf| {
        let handle = if input.as_os_str() == "-" { Handle::stdin().ok() } else { super::handle(input) };
        handle.is_some_and(|handle| handle == file)
    };
    opened().iter().flatten().find(is_same).map(|input| super::name(input))
}

pub(crate) fn contains(path: &Path) -> bool {
    name_of(path).is_some()
}
