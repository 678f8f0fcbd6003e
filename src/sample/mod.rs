//! Numbers from files as people save them.
//!
//! A file goes through four stages: its bytes, their cells, the layout of those, and the numbers. The first rows show
//! the layout and the rest are read as they come, so a file may be of any length. Every line and column is a value, a
//! label or a heading, and [`Sample::account`] says which. Whatever could be read in two ways is refused with its line,
//! and an [`Options`] setting picks each way.
//!
//! ```
//! use wordsize::sample::{Options, Sample};
//!
//! let saved = "\u{feff}n;u\r\n1;0,25\r\n2;0,5\r\n";
//! let mut sample = Sample::from_reader("saved.csv", saved.as_bytes(), &Options::default())?;
//! assert_eq!(sample.by_ref().map(|number| number.unwrap().to_f64()).collect::<Vec<_>>(), [0.25, 0.5]);
//! let account = sample.account();
//! assert!(account.starts_with("read 2 values from column 2 (`u`) of lines 2 to 3 of saved.csv; passed over"));
//! # Ok::<(), wordsize::Error>(())
//! ```

mod account;
mod bytes;
mod cells;
mod layout;
mod numbers;
mod options;
mod reading;
pub(crate) mod records;

use std::io::Read;
use std::path::Path;

pub(crate) use layout::selection::range_ends;
pub(crate) use layout::words::is_summary_word;
pub use numbers::Number;
pub(crate) use numbers::numeral::is_spreadsheet_error;
pub(crate) use numbers::plain::POWERS_OF_TEN;
pub(crate) use numbers::{Rounded, Value};
pub use options::{Options, Raw, Thousands};

use crate::{Error, Result, file};
use account::Account;
use bytes::binary::Binary;
use bytes::{Contents, Opened};
use reading::Text;

/// The numbers of a file, in order. An error ends it.
pub struct Sample {
    name: String,
    wrappers: Vec<String>,
    source: Source,
    notes: Vec<String>,
    read: u64,
    stage: Stage,
    /// What the user of the numbers has to add to the account.
    remarks: Vec<String>,
    /// Is given the account when the sample is done with, unless it ended in an error.
    listener: Option<Box<dyn FnOnce(String) + Send>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Reading,
    Ended,
    Failed,
}

enum Source {
    Text(Box<Text>),
    Binary(Box<Binary>),
}

impl Sample {
    /// Opens a file, or standard input for `-`.
    ///
    /// # Errors
    /// If it cannot be read, has no row of numbers, or has a layout that could mean two things.
    pub fn open(path: &Path, options: &Options) -> Result<Self> {
        Self::from_reader(&file::name(path), file::open(path)?, options)
    }

    /// The same for any reader; `name` is for messages.
    ///
    /// # Errors
    /// As [`Self::open`].
    pub fn from_reader(name: &str, reader: impl Read + Send + 'static, options: &Options) -> Result<Self> {
        let Opened { contents, wrappers } = bytes::open(name, Box::new(reader), options)?;
        let source = match contents {
            Contents::Text(bytes) => Source::Text(Box::new(Text::open(name, bytes, false, options)?)),
            Contents::Sheet(bytes) => Source::Text(Box::new(Text::open(name, bytes, true, options)?)),
            Contents::Binary(binary) => Source::Binary(binary),
        };
        let notes = if let Source::Text(text) = &source { text.account(false).notes() } else { Vec::new() };
        let name = name.to_owned();
        Ok(Self { name, wrappers, source, notes, read: 0, stage: Stage::Reading, remarks: Vec::new(), listener: None })
    }

    /// What the first rows showed: the lines and columns that are passed over, and the choices that were made.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// In one line: how many values have been read so far, from where, and what was passed over.
    pub fn account(&self) -> String {
        let has_ended = self.stage == Stage::Ended;
        let mut account = match &self.source {
            Source::Text(text) => text.account(has_ended),
            Source::Binary(binary) => {
                Account { remarks: Vec::from_iter(binary.remark(has_ended)), ..Account::default() }
            }
        };
        account.remarks.extend(self.remarks.iter().cloned());
        let (name, wrappers) = (self.name.clone(), self.wrappers.clone());
        Account { name, wrappers, values: self.read, has_ended, ..account }.to_string()
    }

    /// Tests and comparisons use a sample up, so its account is handed over when they have.
    pub(crate) fn accounting_to(mut self, listener: impl FnOnce(String) + Send + 'static) -> Self {
        self.listener = Some(Box::new(listener));
        self
    }

    /// Adds to the account something that was decided about the numbers.
    pub(crate) fn remark(&mut self, remark: String) {
        self.remarks.push(remark);
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// The bits of each value, if they are raw integers.
    pub(crate) fn raw_bits(&self) -> Option<u32> {
        if let Source::Binary(binary) = &self.source { binary.word_bits() } else { None }
    }

    /// The line of the number that was given last.
    pub(crate) fn line(&self) -> Option<usize> {
        if let Source::Text(text) = &self.source { Some(text.line()) } else { None }
    }

    /// That number as it was written.
    pub(crate) fn cell(&self) -> Option<&str> {
        if let Source::Text(text) = &self.source { text.cell() } else { None }
    }

    /// Whether that number is alone in round brackets, which are passed over like any others.
    pub(crate) fn is_in_brackets(&self) -> bool {
        matches!(&self.source, Source::Text(text) if text.is_in_brackets())
    }

    /// Points an error at that number, which ends the sample.
    pub(crate) fn blame(&mut self, error: Error) -> Error {
        self.stage = Stage::Failed;
        match &self.source {
            Source::Text(text) => text.blame(error),
            Source::Binary(binary) => binary.blame(error),
        }
    }

    /// Converts as many of the next values as need no thought from the reader or from `convert`, which may be none.
    /// The value that stops it is then had from [`Self::next_value`].
    #[inline]
    pub(crate) fn fill_plain(
        &mut self,
        converted: &mut [u64],
        convert: impl Fn(&Value) -> Option<u64> + Sync,
    ) -> usize {
        let filled = match &mut self.source {
            _ if self.stage != Stage::Reading => 0,
            Source::Text(text) => text.fill_plain(converted, &convert),
            Source::Binary(binary) => binary.fill_plain(converted, &convert),
        };
        self.read += filled as u64;
        filled
    }

    #[inline]
    pub(crate) fn next_value(&mut self) -> Result<Option<Value>> {
        let next = match &mut self.source {
            _ if self.stage != Stage::Reading => return Ok(None),
            Source::Text(text) => text.next(),
            Source::Binary(binary) => binary.next(),
        };
        match next {
            Ok(Some(_)) => self.read += 1,
            Ok(None) => self.stage = Stage::Ended,
            Err(_) => self.stage = Stage::Failed,
        }
        next
    }
}

impl Iterator for Sample {
    type Item = Result<Number>;

    fn next(&mut self) -> Option<Result<Number>> {
        self.next_value().map(|value| value.map(Number::from)).transpose()
    }
}

impl Drop for Sample {
    fn drop(&mut self) {
        if let Some(listener) = self.listener.take().filter(|_| self.read > 0 && self.stage != Stage::Failed) {
            listener(self.account());
        }
    }
}
