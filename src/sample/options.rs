//! What a file cannot show of itself.

use std::num::NonZeroUsize;
use std::ops::{Bound, RangeBounds};

use crate::word::{Notation, WordSize};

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

/// The mark between the groups of three digits in an integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Thousands {
    /// 16,807
    Comma,
    /// 16.807
    Point,
    /// 16 807
    Space,
    /// Digits are not grouped
    None,
}

/// What a file cannot show of itself. Each setting settles a question that the reader would otherwise decide or ask.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) column: Option<String>,
    pub(super) raw: Option<(Raw, bool)>,
    pub(super) notation: Option<Notation>,
    pub(super) first_line: Option<usize>,
    pub(super) last_line: Option<usize>,
    pub(super) split: Option<NonZeroUsize>,
    pub(super) thousands: Option<Thousands>,
    pub(super) sheet: Option<String>,
    pub(super) word: Option<WordSize>,
    pub(super) prefers_integers: bool,
}

impl Options {
    /// A column by its name or its number from 1. A list such as `u,v`, `2-6` or `2-` is read across each row, and
    /// so is `all`, which is every column but those of labels.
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
    pub fn notation(self, notation: Notation) -> Self {
        Self { notation: Some(notation), ..self }
    }

    /// Only these lines, counted from 1. A row of numbers at either end is then data, even if it looks like a heading
    /// or a total. A header above them still names the columns.
    #[must_use]
    pub fn lines(self, lines: impl RangeBounds<usize>) -> Self {
        let included = |bound: Bound<&usize>, inwards: isize| match bound {
            Bound::Included(&line) => Some(line),
            Bound::Excluded(line) => Some(line.saturating_add_signed(inwards)),
            Bound::Unbounded => None,
        };
        Self { first_line: included(lines.start_bound(), 1), last_line: included(lines.end_bound(), -1), ..self }
    }

    /// Joins the digits of all the cells, and cuts them into numbers of this many. Raw words are cut into bits.
    #[must_use]
    pub fn split(self, digits: NonZeroUsize) -> Self {
        Self { split: Some(digits), ..self }
    }

    /// What stands between groups of three digits.
    #[must_use]
    pub fn thousands(self, mark: Thousands) -> Self {
        Self { thousands: Some(mark), ..self }
    }

    /// A workbook's sheet, by its name or its number from 1.
    #[must_use]
    pub fn sheet(self, sheet: &str) -> Self {
        Self { sheet: Some(sheet.to_owned()), ..self }
    }

    /// The word that the numbers should be of. Those that fill it in binary, octal or hex then need no notation.
    #[must_use]
    pub fn word(self, word: WordSize) -> Self {
        Self { word: Some(word), prefers_integers: true, ..self }
    }

    /// Where a file gives each number both as an integer and as a fraction, takes the integer.
    pub(crate) fn preferring_integers(self) -> Self {
        Self { prefers_integers: true, ..self }
    }
}
