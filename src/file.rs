//! Reading users' text files, and writing files whole or not at all.

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::{Error, Result};

/// The size of a machine file, program, batch, checkpoint or receipt.
const MAX_BYTES: u64 = 16 << 20;

/// A file, or standard input for `-`.
pub(crate) fn open(path: &Path) -> Result<Box<dyn Read + Send>> {
    if path == Path::new("-") {
        return Ok(Box::new(std::io::stdin()));
    }
    Ok(Box::new(File::open(path).map_err(|error| Error::io("read", path.display(), &error))?))
}

/// Whether this is something like `/dev/zero`.
pub(crate) fn is_device(path: &Path) -> bool {
    #[cfg(unix)]
    return path.metadata().is_ok_and(|metadata| std::os::unix::fs::FileTypeExt::is_char_device(&metadata.file_type()));
    #[cfg(not(unix))]
    path.as_os_str().eq_ignore_ascii_case("con")
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    open(path)?
        .take(MAX_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| Error::io("read", path.display(), &error))?;
    if bytes.len() as u64 > MAX_BYTES {
        let cause = format!("{} is larger than {} MiB", path.display(), MAX_BYTES >> 20);
        return Err(Error::limit(cause, "check that it is the file you meant, or split it"));
    }
    Ok(bytes)
}

/// A text file in UTF-8 or UTF-16, with every line ended by `\n`.
pub(crate) fn read_text(path: &Path) -> Result<String> {
    decode(path, &read_bytes(path)?)
}

/// The bytes of `path`, as [`read_text`] gives them.
pub(crate) fn decode(path: &Path, bytes: &[u8]) -> Result<String> {
    let text = encoding(bytes).decode(bytes).0;
    if text.contains('\0') {
        return Err(Error::input(format!("{} is not text", path.display()), "check that it is the file you meant"));
    }
    // DOS editors end a file with Ctrl-Z.
    Ok(text.trim_end_matches('\u{1a}').replace("\r\n", "\n").replace('\r', "\n"))
}

/// The encoding that the start of a file shows. UTF-16 with no mark shows as a zero in every other byte.
pub(crate) fn encoding(start: &[u8]) -> &'static Encoding {
    match (Encoding::for_bom(start), start) {
        (Some((marked, _)), _) => marked,
        (None, [1..=255, 0, 1..=255, 0, ..]) => UTF_16LE,
        (None, [0, 1..=255, 0, 1..=255, ..]) => UTF_16BE,
        _ => UTF_8,
    }
}

/// Replaces `path` in one step, so that a crash leaves the old file or the new one.
pub(crate) fn write_atomically(path: &Path, contents: &[u8]) -> Result<()> {
    let write = || {
        // Renaming over a link or a device such as /dev/stdout would replace it, not write to it.
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return std::fs::write(path, contents);
        }
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let mut draft = draft_beside(&target)?;
        if let Ok(old) = target.metadata() {
            draft.as_file().set_permissions(old.permissions())?;
        }
        draft.write_all(contents)?;
        draft.as_file().sync_all()?;
        draft.persist(target).map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|error| Error::io("write", path.display(), &error))
}

/// Fails now if a file that takes long to make could not be written then.
pub(crate) fn check_writable(path: &Path) -> Result<()> {
    let outcome = match path.metadata() {
        Ok(metadata) if metadata.is_dir() => Err(std::io::ErrorKind::IsADirectory.into()),
        Ok(metadata) if !metadata.is_file() => Ok(()),
        _ => draft_beside(path).map(drop),
    };
    outcome.map_err(|error| Error::io("write", path.display(), &error))
}

fn draft_beside(path: &Path) -> std::io::Result<tempfile::NamedTempFile> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // This gives the plain error for a missing folder, with no draft's name in it.
    folder.metadata()?;
    tempfile::Builder::new().make_in(folder, |draft| File::create_new(draft))
}
