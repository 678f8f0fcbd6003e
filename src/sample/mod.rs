//! Numbers from files as people save them.
//!
//! The first lines show the layout, and the rest is read as it comes, so a file may be of any length. Whatever is
//! passed over or decided is told in [`Sample::notes`]; whatever is ambiguous is refused with its line.
//!
//! ```
//! use wordsize::sample::{Options, Sample};
//!
//! let saved = "\u{feff}n;u\r\n1;0,25\r\n2;0,5\r\n";
//! let sample = Sample::from_reader("saved.csv", saved.as_bytes(), &Options::default().column("u"))?;
//! assert_eq!(sample.map(|number| number.unwrap().to_f64()).collect::<Vec<_>>(), [0.25, 0.5]);
//! # Ok::<(), wordsize::Error>(())
//! ```

mod layout;
mod lines;
mod number;

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use layout::Layout;
use lines::{Line, Lines};
pub use number::Number;

use crate::{Error, Result, file};

/// The values of a file of raw binary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Raw {
    /// Bytes
    U8,
    /// 16-bit words
    U16,
    /// 32-bit words
    U32,
    /// 64-bit words
    U64,
    /// IEEE singles
    F32,
    /// IEEE doubles
    F64,
}

impl Raw {
    pub(crate) fn bits(self) -> u32 {
        match self {
            Self::U8 => 8,
            Self::U16 => 16,
            Self::U32 | Self::F32 => 32,
            Self::U64 | Self::F64 => 64,
        }
    }
}

/// What a file cannot show of itself.
#[derive(Clone, Debug, Default)]
pub struct Options {
    column: Option<String>,
    raw: Option<(Raw, bool)>,
    radix: Option<u32>,
}

impl Options {
    /// A column by its name or its number from 1, or `all` to read across each row.
    #[must_use]
    pub fn column(self, column: &str) -> Self {
        Self { column: Some(column.to_owned()), ..self }
    }

    /// Raw binary in place of text.
    #[must_use]
    pub fn raw(self, raw: Raw, big_endian: bool) -> Self {
        Self { raw: Some((raw, big_endian)), ..self }
    }

    /// The notation of integers that have no prefix.
    #[must_use]
    pub fn notation(self, notation: crate::word::Notation) -> Self {
        Self { radix: Some(notation.radix()), ..self }
    }
}

/// The numbers of a file, in order. An error ends it.
pub struct Sample {
    name: String,
    source: Source,
    notes: Vec<String>,
    read: u64,
    ended: bool,
}

enum Source {
    Text(Box<Text>),
    Raw(BufReader<Box<dyn Read + Send>>, Raw, bool),
}

struct Text {
    lines: Lines,
    layout: Layout,
    line: Line,
    /// The cells of `line` that are still to be given.
    cells: VecDeque<std::ops::Range<usize>>,
    /// The cell that was given last.
    cell: std::ops::Range<usize>,
    /// A row with nothing in the column. That is no fault if the column has ended.
    gap: Option<Line>,
}

impl Sample {
    /// Opens a file, or standard input for `-`.
    ///
    /// # Errors
    /// If it cannot be read, holds no numbers, or has a layout that could mean two things.
    pub fn open(path: &Path, options: &Options) -> Result<Self> {
        let name = if path == Path::new("-") { "standard input".to_owned() } else { path.display().to_string() };
        Self::from_reader(&name, file::open(path)?, options)
    }

    /// The same for any reader; `name` is for messages.
    ///
    /// # Errors
    /// As [`Self::open`].
    pub fn from_reader(name: &str, reader: impl Read + Send + 'static, options: &Options) -> Result<Self> {
        let mut notes = Vec::new();
        let source = match options.raw {
            Some((raw, big_endian)) => Source::Raw(BufReader::new(Box::new(reader)), raw, big_endian),
            None => {
                let mut lines = Lines::new(name, Box::new(reader))?;
                let layout = Layout::of(name, lines.head()?, options, &mut notes)?;
                let (line, cells) = (Line::default(), VecDeque::new());
                Source::Text(Box::new(Text { lines, layout, line, cells, cell: 0..0, gap: None }))
            }
        };
        Ok(Self { name: name.to_owned(), source, notes, read: 0, ended: false })
    }

    /// The lines that were passed over as a title or header, and the choices that were made.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// The bits of each value, if they are raw integers.
    pub(crate) fn raw_bits(&self) -> Option<u32> {
        match self.source {
            Source::Raw(_, raw, _) if !matches!(raw, Raw::F32 | Raw::F64) => Some(raw.bits()),
            _ => None,
        }
    }

    /// The line of the number that was given last.
    pub(crate) fn line(&self) -> Option<usize> {
        if let Source::Text(text) = &self.source { Some(text.line.number) } else { None }
    }

    /// Points an error at the number that was given last.
    pub(crate) fn blame(&self, error: Error) -> Error {
        match &self.source {
            Source::Text(text) => text.line.blame(&self.name, text.cell.clone(), error),
            Source::Raw(..) => error.about(format_args!("{}, value {}", self.name, self.read)),
        }
    }

    fn next_number(&mut self) -> Result<Option<Number>> {
        self.read += 1;
        let number = match &mut self.source {
            Source::Text(text) => match text.advance(&self.name)? {
                true => text.layout.number(&text.line.text[text.cell.clone()]),
                false => return Ok(None),
            },
            Source::Raw(reader, raw, big_endian) => {
                let failed = |error| Error::io("read", &self.name, &error);
                if reader.fill_buf().map_err(failed)?.is_empty() {
                    return Ok(None);
                }
                let mut bytes = [0; 8];
                let value = &mut bytes[..raw.bits() as usize / 8];
                match reader.read_exact(value) {
                    Err(error) if error.kind() != std::io::ErrorKind::UnexpectedEof => return Err(failed(error)),
                    Err(_) => Err(Error::input("the file ends inside this value", "check the size given to --raw")),
                    Ok(()) => {
                        if *big_endian {
                            value.reverse();
                        }
                        Number::from_raw(*raw, u64::from_le_bytes(bytes))
                    }
                }
            }
        };
        number.map(Some).map_err(|error| self.blame(error))
    }
}

impl Text {
    /// Moves to the next cell, unless the file has ended.
    fn advance(&mut self, name: &str) -> Result<bool> {
        while self.cells.is_empty() {
            if !self.lines.read(&mut self.line)? {
                let empty = || Error::input("the column holds no values", "choose another with --column");
                return self
                    .gap
                    .as_ref()
                    .filter(|_| self.cell.is_empty())
                    .map_or(Ok(false), |gap| Err(gap.blame_all(name, empty())));
            }
            if self.line.number < self.layout.first_line || self.line.is_blank() {
                continue;
            }
            self.layout.pick(&self.line.text, &mut self.cells).map_err(|e| self.line.blame_all(name, e))?;
            match &self.gap {
                None if self.cells.is_empty() => self.gap = Some(self.line.clone()),
                Some(gap) if !self.cells.is_empty() => {
                    let error = Error::input("this row has no value in the column", "fill it in, or remove the row");
                    return Err(gap.blame_all(name, error));
                }
                _ => {}
            }
        }
        self.cell = self.cells.pop_front().unwrap_or_default();
        Ok(true)
    }
}

impl Iterator for Sample {
    type Item = Result<Number>;

    fn next(&mut self) -> Option<Result<Number>> {
        let next = if self.ended { None } else { self.next_number().transpose() };
        self.ended = !matches!(next, Some(Ok(_)));
        next
    }
}
