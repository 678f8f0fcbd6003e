//! Reading users' text files, and writing files whole or not at all.

pub(crate) mod inputs;
mod write;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::text::escaped;
use crate::{Error, Result};
pub(crate) use write::{are_same, check_writable, is_stdout, is_stdout_a_file, write_atomically};

/// The size of a machine file, program, batch, checkpoint or receipt.
const MAX_BYTES: u64 = 16 << 20;

/// A file, or standard input for `-`.
pub(crate) fn open(path: &Path) -> Result<Box<dyn Read + Send>> {
    inputs::note(path);
    if path == Path::new("-") {
        return Ok(Box::new(std::io::stdin()));
    }
    Ok(Box::new(File::open(path).map_err(|error| Error::io("read", name(path), &error))?))
}

/// Whether this is something like `/dev/zero`.
pub(crate) fn is_device(path: &Path) -> bool {
    #[cfg(unix)]
    return path.metadata().is_ok_and(|metadata| std::os::unix::fs::FileTypeExt::is_char_device(&metadata.file_type()));
    #[cfg(not(unix))]
    path.as_os_str().eq_ignore_ascii_case("con")
}

/// What messages call a file.
pub(crate) fn name(path: &Path) -> String {
    if path == Path::new("-") {
        "standard input".to_owned()
    } else {
        escaped(&path.to_string_lossy(), &[]).into_owned()
    }
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    read_limited(&name(path), open(path)?)
}

/// All of a file that is to be held in memory.
pub(crate) fn read_limited(name: &str, reader: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(|error| Error::io("read", name, &error))?;
    if bytes.len() as u64 > MAX_BYTES {
        let cause = format!("{name} is larger than {} MiB", MAX_BYTES >> 20);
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
        return Err(Error::input(format!("{} is not text", name(path)), "check that it is the file you meant"));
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

/// What tells a plain file from any other, whatever it is called. A pipe is not opened, as that could wait for ever.
fn handle(path: &Path) -> Option<same_file::Handle> {
    path.is_file().then(|| same_file::Handle::from_path(path).ok())?
}
