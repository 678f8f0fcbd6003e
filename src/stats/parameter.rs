//! The parameters of tests, and the values that each may take.

use std::fmt;
use std::ops::RangeInclusive;

use crate::error::excerpt;
use crate::number::expression::parse_count;
use crate::{Error, Result};

/// The cells and held lags of all the tests in one run.
pub(super) const MAX_CELLS: u64 = 1 << 22;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Parameter {
    pub(crate) name: &'static str,
    pub(crate) default: f64,
    domain: Domain,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Domain {
    Whole {
        least: u64,
        most: u64,
    },
    /// A real from 0 to 1.
    Fraction,
    /// One of these words. The value is its place among them.
    Words(&'static [&'static str]),
}

/// A value as the user writes it.
#[derive(Clone, Copy)]
pub(crate) enum Setting {
    Number(f64),
    Word(&'static str),
}

impl Parameter {
    pub(super) const fn whole(name: &'static str, default: u64, range: RangeInclusive<u64>) -> Self {
        Self { name, default: default as f64, domain: Domain::Whole { least: *range.start(), most: *range.end() } }
    }

    /// A whole number that the test chooses, unless it is given. Until then it is 0.
    pub(super) const fn chosen(name: &'static str, range: RangeInclusive<u64>) -> Self {
        Self::whole(name, 0, range)
    }

    pub(super) const fn real(name: &'static str, default: f64) -> Self {
        Self { name, default, domain: Domain::Fraction }
    }

    pub(super) const fn cells(default: u64) -> Self {
        Self::whole("cells", default, 2..=MAX_CELLS)
    }

    /// The first word is the default.
    pub(super) const fn one_of(name: &'static str, words: &'static [&'static str]) -> Self {
        Self { name, default: 0.0, domain: Domain::Words(words) }
    }

    pub(super) fn read(&self, text: &str) -> Result<f64> {
        match self.domain {
            Domain::Whole { least, most } => Ok(parse_count(text, least..=most)? as f64),
            Domain::Fraction => text.parse().ok().filter(|value| (0.0..=1.0).contains(value)).ok_or_else(|| {
                Error::input(format!("`{}` is not from 0 to 1", excerpt(text)), "give a fraction such as 0.25")
            }),
            Domain::Words(words) => match words.iter().position(|word| word.eq_ignore_ascii_case(text)) {
                Some(place) => Ok(place as f64),
                None => Err(Error::unknown("value", text, words.iter().copied())),
            },
        }
    }

    pub(super) fn setting(&self, value: f64) -> Setting {
        match self.domain {
            Domain::Words(words) => Setting::Word(words[value as usize]),
            _ => Setting::Number(value),
        }
    }
}

/// The name, with the default unless the test chooses. A choice of words has them all, the default first.
impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.domain {
            Domain::Whole { least, .. } if self.default < least as f64 => f.write_str(self.name),
            Domain::Words(words) => write!(f, "{}={}", self.name, words.join("|")),
            _ => write!(f, "{}={}", self.name, self.default),
        }
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Word(word) => word.fmt(f),
        }
    }
}
