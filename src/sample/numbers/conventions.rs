//! Telling a file's radix and its marks of grouping from its first numbers. One cell cannot show them, but many do.

use std::collections::BTreeSet;

use super::numeral::{Numerals, grouping_mark, is_numeral};
use crate::error::excerpt;
use crate::sample::{Options, Thousands};
use crate::word::Notation;
use crate::{BigUint, Error, Result};

/// Decimal numbers go this many digits with no 8 or 9 once in a million times.
const CONVINCING_DIGITS: usize = 62;

/// The digits of a 128-bit state, which a port may print in place of a narrow output.
const LONGEST_STATE: usize = 39;

/// How the numbers are written, and what the reader should be told of it.
pub(in crate::sample) struct Conventions {
    pub(in crate::sample) numerals: Numerals,
    pub(in crate::sample) remarks: Vec<String>,
    /// The digits of the longest integer that is written in full.
    pub(in crate::sample) longest_integer: usize,
}

fn is_hex(cell: &str) -> bool {
    !cell.is_empty() && cell.chars().all(|c| c.is_ascii_hexdigit())
}

fn is_digits(cell: &str) -> bool {
    !cell.is_empty() && cell.chars().all(|c| c.is_ascii_digit())
}

/// Whether many of these cells can be nothing but hexadecimal, and nearly all can be that. If they all
/// just fill the word, one is enough.
pub(in crate::sample) fn are_hex(cells: &[&str], options: &Options) -> bool {
    let places = options.word.as_ref().map(|word| Notation::Hex.places(word));
    let fill_word = cells.iter().all(|cell| is_hex(cell) && Some(cell.len()) == places);
    if fill_word && cells.iter().any(|cell| !is_digits(cell)) {
        return true;
    }
    let only_hex = cells.iter().filter(|cell| is_hex(cell) && !is_numeral(cell));
    let mixed = only_hex.filter(|cell| cell.len() == 1 || cell.contains(|c: char| c.is_ascii_digit()));
    let distinct: BTreeSet<_> = mixed.clone().collect();
    let hex = cells.iter().filter(|cell| is_hex(cell)).count();
    // A column of words such as `a` or `1a` beside one of decimal numbers is no such thing.
    let long_decimals = cells.iter().filter(|cell| cell.len() > 6 && is_digits(cell) && !cell.starts_with('0')).count();
    distinct.len() >= 2 && mixed.count() * 5 >= cells.len() && hex * 10 >= cells.len() * 9 && long_decimals * 3 < hex
}

impl Conventions {
    /// `cells` are those that will be read, and `radix` is the one in which they were seen to be numbers.
    pub(in crate::sample) fn of(cells: &[&str], radix: u32, options: &Options) -> Result<Self> {
        let mut remarks = Vec::new();
        let radix = match options.notation {
            None if radix == 10 && options.split.is_none() => unmarked_radix(cells, options, &mut remarks)?,
            _ => radix,
        };
        if options.notation.is_none() && radix != 10 {
            remarks.push(format!("the numbers are in base {radix}"));
        }
        let marked = |mark: char| cells.iter().copied().filter(move |cell| cell.contains(mark) && is_numeral(cell));
        let all_grouped = |mark: char| marked(mark).all(|cell| grouping_mark(cell) == Some(mark));
        let commas_group = match options.thousands {
            Some(mark) => mark == Thousands::Comma,
            None => all_grouped(','),
        };
        let points_group = match options.thousands {
            Some(mark) => mark == Thousands::Point,
            None if options.split.is_some() || !all_grouped('.') => false,
            None if marked('.').any(|cell| cell.matches('.').count() > 1) => true,
            // 1.000 among bits is 1, and a thousand would hardly come up again and again.
            None => match marked('.').find(|cell| !cell.ends_with(".000")) {
                Some(cell) => return Err(point_or_thousands(cell)),
                None => false,
            },
        };
        let groups = |mark: &char| (*mark != ',' || commas_group) && (*mark != '.' || points_group);
        if let Some(cell) = cells.iter().find(|cell| grouping_mark(cell).filter(groups).is_some()) {
            remarks.push(format!("`{}` is one integer, with its thousands marked", excerpt(cell)));
        }
        if !commas_group && marked(',').next().is_some() {
            remarks.push("a comma is the decimal point".to_owned());
        }
        if marked('%').next().is_some() {
            remarks.push("percentages are divided by 100".to_owned());
        }
        let longest_integer = cells.iter().filter(|cell| is_digits(cell)).map(|cell| cell.len()).max().unwrap_or(0);
        if let Some(word) = options.word.as_ref().filter(|_| options.split.is_none() && radix == 10) {
            let places = Notation::Decimal.places(word);
            if longest_integer > LONGEST_STATE && longest_integer >= 2 * places {
                remarks.push(format!("a value has {longest_integer} digits, where --split would cut it into several"));
            }
            let is_group = |cell: &&str| is_digits(cell) && cell.len() == longest_integer;
            if longest_integer >= 3 && 2 * longest_integer <= places && cells.len() > 8 && cells.iter().all(is_group) {
                remarks
                    .push(format!("each value has {longest_integer} digits, where --split {places} would join them"));
            }
        }
        Ok(Self { numerals: Numerals { radix, commas_group, points_group }, remarks, longest_integer })
    }
}

fn point_or_thousands(cell: &str) -> Error {
    Error::input(
        format!("the point in `{cell}` may mark thousands or decimals"),
        format!("give --thousands point to read {}, or --thousands none to read {cell}", cell.replace('.', "")),
    )
}

/// The radix of integers that could all be decimal, but may be binary or octal.
fn unmarked_radix(cells: &[&str], options: &Options, remarks: &mut Vec<String>) -> Result<u32> {
    let distinct: BTreeSet<&str> = cells.iter().copied().collect();
    let length = distinct.iter().map(|cell| cell.len()).max().unwrap_or(0);
    if length < 2 || !distinct.iter().all(|cell| is_digits(cell)) {
        return Ok(10);
    }
    let is_padded = distinct.iter().all(|cell| cell.len() == length);
    // The first digit of a number is often small, so only the others are evidence.
    let later_digits = || distinct.iter().flat_map(|cell| cell.chars().skip(1));
    let used: BTreeSet<char> = later_digits().collect();
    for (notation, name) in [(Notation::Binary, "binary"), (Notation::Octal, "octal")] {
        let radix = notation.radix();
        if !distinct.iter().all(|cell| cell.chars().all(|c| c.is_digit(radix))) {
            continue;
        }
        let is_convincing =
            used.len() == radix as usize && distinct.len() >= 4 && later_digits().count() >= CONVINCING_DIGITS;
        let Some(word) = &options.word else {
            return if is_convincing && length > 3 { Err(which_radix(cells[0], radix, name)) } else { Ok(10) };
        };
        let fills_word = is_padded && length == notation.places(word);
        let is_too_large = |cell: &&str| cell.parse::<BigUint>().is_ok_and(|value| value >= *word.modulus());
        if fills_word && (is_convincing || distinct.iter().any(is_too_large)) {
            return Ok(radix);
        }
        if fills_word && (length > 2 || distinct.iter().any(|cell| cell.starts_with('0'))) {
            remarks.push(format!("the numbers are taken as decimal, though --notation {name} would fit them too"));
        }
        // What is far too long for the word is a run, which is said when the first is found not to fit.
        if is_convincing && length > 3 && length <= notation.places(word) {
            return Err(which_radix(cells[0], radix, name));
        }
    }
    Ok(10)
}

fn which_radix(cell: &str, radix: u32, name: &str) -> Error {
    let value = |radix| excerpt(&BigUint::parse_bytes(cell.as_bytes(), radix).unwrap_or_default().to_string());
    let bits = if radix == 2 { ", or --split 1 to read each bit" } else { "" };
    Error::input(
        format!("no digit is above {}, so the numbers may be {name}", radix - 1),
        format!("give --notation {name} to read {}{bits}, or --notation decimal to read {}", value(radix), value(10)),
    )
}
