//! The first stage: what sort of file this is, told from its first bytes and never from its name.

mod array;
pub(super) mod binary;
pub(super) mod lines;
mod workbook;

use std::io::{Cursor, Read};

use flate2::read::MultiGzDecoder;

use super::Options;
use crate::{Error, Result};
use binary::{Binary, Element};

pub(super) type Bytes = Box<dyn Read + Send>;

/// The bytes that are looked at to tell what a file is.
const SNIFFED: u64 = 512;
const GZIP: &[u8] = b"\x1f\x8b\x08";
const NUMPY: &[u8] = b"\x93NUMPY";
const ZIP: &[u8] = b"PK\x03\x04";

const UNPACK: &str = "unpack it, or pipe it in with --file -";
const EXPORT: &str = "save the numbers as text, CSV, .xlsx or .npy";
/// Files that are not read: how they start, what they are, and what to do.
const FOREIGN: [(&[u8], &str, &str); 9] = [
    (b"BZh91AY&SY", "packed with bzip2", UNPACK),
    (b"\xfd7zXZ\0", "packed with xz", UNPACK),
    (b"\x28\xb5\x2f\xfd", "packed with Zstandard", UNPACK),
    (b"7z\xbc\xaf\x27\x1c", "a 7-Zip archive", UNPACK),
    (b"\xd0\xcf\x11\xe0\xa1\xb1", "an old or encrypted Office file", EXPORT),
    (b"%PDF-1.", "a PDF", EXPORT),
    (b"MATLAB 5.0 MAT", "a MATLAB .mat file", EXPORT),
    (b"\x89HDF\r\n", "an HDF5 file", EXPORT),
    (b"PAR1\x15", "a Parquet file", EXPORT),
];

pub(super) enum Contents {
    Text(Bytes),
    /// A workbook's sheet as tab-separated text, a line for each row.
    Sheet(Bytes),
    Binary(Box<Binary>),
}

pub(super) struct Opened {
    pub(super) contents: Contents,
    /// What had to be opened to reach them, outermost first.
    pub(super) wrappers: Vec<String>,
}

pub(super) fn open(name: &str, bytes: Bytes, options: &Options) -> Result<Opened> {
    let mut wrappers = Vec::new();
    let (mut start, mut bytes) = peek(name, bytes)?;
    if start.starts_with(GZIP) {
        wrappers.push("gzip".to_owned());
        (start, bytes) = peek(name, Box::new(Unpacked(MultiGzDecoder::new(bytes))))?;
    }
    if start.get(257..262) == Some(b"ustar") {
        return Err(Error::input(format!("{name} is a tar archive"), UNPACK));
    }
    if let Some((_, what, fix)) = FOREIGN.iter().find(|(magic, ..)| start.starts_with(magic)) {
        return Err(Error::input(format!("{name} is {what}"), *fix));
    }
    if options.sheet.is_some() && !start.starts_with(ZIP) {
        return Err(Error::input(format!("{name} is no workbook, and has no sheets"), "leave out --sheet"));
    }
    let contents = if start.starts_with(NUMPY) {
        let (array, description) = array::open(name, &start, bytes, options)?;
        wrappers.push(description);
        Contents::Binary(Box::new(array))
    } else if start.starts_with(ZIP) {
        let (sheet, description) = workbook::open(name, bytes, options)?;
        wrappers.push(description);
        Contents::Sheet(sheet)
    } else if let Some((raw, big_endian)) = options.raw {
        if is_written_out(&start) {
            let what = if wrappers.is_empty() { "is" } else { "is gzip, and unpacks to" };
            return Err(Error::input(format!("{name} {what} numbers written as text"), "leave out --raw"));
        }
        let element = Element::of(raw, big_endian);
        wrappers.push(format!("raw {element}"));
        Contents::Binary(Box::new(Binary::of_raw(name, bytes, element, options)?))
    } else {
        Contents::Text(bytes)
    };
    Ok(Opened { contents, wrappers })
}

/// The first bytes, and a reader that still has them.
fn peek(name: &str, mut bytes: Bytes) -> Result<(Vec<u8>, Bytes)> {
    let mut start = Vec::new();
    bytes.by_ref().take(SNIFFED).read_to_end(&mut start).map_err(|error| Error::io("read", name, &error))?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(bytes))))
}

/// Whether these bytes are text that is largely digits, which raw numbers would not be by chance.
fn is_written_out(start: &[u8]) -> bool {
    let is_text = start.iter().all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace());
    let digits = start.iter().filter(|byte| byte.is_ascii_digit()).count();
    is_text && digits >= 16 && digits * 3 >= start.len()
}

/// Says of an error in unpacking that it is one.
struct Unpacked<R>(MultiGzDecoder<R>);

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(buffer).map_err(|error| {
            if error.raw_os_error().is_some() {
                return error;
            }
            std::io::Error::new(std::io::ErrorKind::InvalidData, format!("its gzip is damaged or cut short ({error})"))
        })
    }
}
