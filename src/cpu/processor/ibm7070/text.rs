//! The 7070's assembly language, after Autocoder: `ZA1 ADDRESS(0,9)+X1`, `XZA 1,0`, `SR1 5`.

use super::orders::{MINUS, code};
use crate::cpu::architecture::Fetch;
use crate::cpu::decimal::{Cell, Sign};
use crate::cpu::statement::Statement;
use crate::{Error, Result};

/// What digits 4 to 9 hold.
#[derive(Clone, Copy, PartialEq)]
enum Layout {
    /// A field and an address.
    Field,
    /// An address alone.
    Branch,
    /// An index word and an address.
    Index,
    /// These two digits, then a count.
    Shift(u64),
    /// An index word for the count, and these two digits.
    Count(u64),
}

use Layout::{Branch, Count, Field, Index, Shift};

/// The sign is part of the operation, so minus codes have 100 added here. Those after the gap are known by name only.
#[rustfmt::skip]
const OPCODES: &[(&str, u64, Layout)] = &[
    ("ZA1", 13, Field), ("ZA2", 23, Field), ("ZA3", 33, Field), ("ZS1", 113, Field), ("ZS2", 123, Field), ("ZS3", 133, Field),
    ("A1", 14, Field), ("A2", 24, Field), ("A3", 34, Field), ("S1", 114, Field), ("S2", 124, Field), ("S3", 134, Field),
    ("ST1", 12, Field), ("ST2", 22, Field), ("ST3", 32, Field), ("STD1", 112, Field), ("STD2", 122, Field), ("STD3", 132, Field),
    ("ZST1", 111, Field), ("ZST2", 121, Field), ("ZST3", 131, Field), ("M", 53, Field), ("D", 153, Field),
    ("C1", 15, Field), ("C2", 25, Field), ("C3", 35, Field), ("CA", 115, Field),
    ("ZAA", 16, Field), ("ZSA", 116, Field), ("AA", 17, Field), ("SA", 117, Field),
    ("B", 1, Branch), ("NOP", 101, Branch), ("HB", 0, Branch), ("HP", 100, Branch),
    ("BZ1", 10, Branch), ("BZ2", 20, Branch), ("BZ3", 30, Branch), ("BM1", 110, Branch), ("BM2", 120, Branch), ("BM3", 130, Branch),
    ("BV1", 11, Branch), ("BV2", 21, Branch), ("BV3", 31, Branch), ("BL", 40, Branch), ("BH", 140, Branch), ("BE", 141, Branch),
    ("XL", 45, Index), ("XU", 145, Index), ("XZA", 46, Index), ("XZS", 146, Index), ("XA", 47, Index), ("XS", 147, Index),
    ("XSN", 48, Index), ("XLIN", 148, Index), ("BLX", 2, Index), ("BXN", 44, Index), ("BXM", 144, Index),
    ("BIX", 49, Index), ("BCX", 143, Index),
    ("SR1", 50, Shift(10)), ("SRR1", 50, Shift(11)), ("SL1", 50, Shift(12)), ("SLC1", 50, Count(13)),
    ("SR2", 50, Shift(20)), ("SRR2", 50, Shift(21)), ("SL2", 50, Shift(22)), ("SLC2", 50, Count(23)),
    ("SR3", 50, Shift(30)), ("SRR3", 50, Shift(31)), ("SL3", 50, Shift(32)), ("SLC3", 50, Count(33)),
    ("SR", 150, Shift(0)), ("SRR", 150, Shift(1)), ("SL", 150, Shift(2)), ("SLC", 150, Count(3)),

    ("BDX", 149, Index), ("AS1", 18, Field), ("AS2", 28, Field), ("AS3", 38, Field), ("SS1", 118, Field), ("SS2", 128, Field),
    ("SS3", 138, Field), ("FA", 74, Branch), ("FS", 174, Branch), ("FM", 73, Branch), ("FD", 173, Branch),
    ("RS", 65, Index), ("RG", 165, Index), ("LL", 66, Field), ("LE", 67, Field), ("LEH", 68, Field),
];

pub(super) fn mnemonics() -> Vec<&'static str> {
    OPCODES.iter().map(|(name, ..)| *name).chain(["DC", "DEC", "ALPHA"]).collect()
}

pub(super) fn constant(word: u64) -> String {
    let word = Cell::from_bits(word);
    if word.sign() == Sign::Alpha { format!("ALPHA {:010}", word.magnitude()) } else { format!("DC {word}") }
}

/// A shift with a minus code is of two accumulators together.
fn most_places(code: u64) -> u64 {
    if code >= MINUS { 20 } else { 10 }
}

/// Takes a trailing `+X12` off an address.
fn indexed(text: &str) -> (&str, u64) {
    let index = text.rsplit_once('+').and_then(|(address, index)| {
        let number = index.trim().strip_prefix(['X', 'x'])?.parse().ok().filter(|number| (1..100).contains(number))?;
        Some((address.trim_end(), number))
    });
    index.unwrap_or((text, 0))
}

/// Takes a trailing `(first,last)` off an address.
fn field<'a>(statement: &Statement, text: &'a str) -> Result<(&'a str, u64)> {
    let parts = text.strip_suffix(')').and_then(|text| text.rsplit_once('('));
    let Some((address, (first, last))) = parts.and_then(|(address, digits)| Some((address, digits.split_once(',')?)))
    else {
        return Ok((text, 9));
    };
    let first = statement.value(first, 0..=9)?;
    Ok((address, (10 * first + statement.value(last, first..=9)?) as u64))
}

pub(super) fn encode(statement: &Statement) -> Result<Vec<u64>> {
    let Some(&(_, code, layout)) = OPCODES.iter().find(|(name, ..)| *name == statement.operation()) else {
        let alpha = |bits| Cell::from_bits(bits).with_sign(Sign::Alpha).bits();
        let words = Cell::constants(statement)?;
        return Ok(if statement.operation() == "ALPHA" { words.into_iter().map(alpha).collect() } else { words });
    };
    let operands = match layout {
        Field => statement.operands(1..=1, "address(first,last)+X1"),
        Branch => statement.operands(0..=1, "address"),
        Index => statement.operands(2..=2, "index word, address"),
        Shift(_) => statement.operands(1..=1, "count"),
        Count(_) => statement.operands(1..=1, "index word"),
    }?;
    let (last, index) = indexed(operands.last().unwrap_or(&"0"));
    let number = |text: &str, most: i64| statement.value(text, 0..=most).map(|value| value as u64);
    let index_word = |text: &str| match text.strip_prefix(['X', 'x']).and_then(|digits| digits.parse().ok()) {
        Some(number @ 1..=99) => Ok(number),
        Some(_) => Err(statement.blame(text, Error::input("there is no such index word", "give X1 to X99"))),
        None => statement.value(text, 1..=99).map(|value| value as u64),
    };
    let (middle, address) = match layout {
        Field => field(statement, last).and_then(|(address, digits)| Ok((digits, number(address, 9999)?)))?,
        Branch => (0, number(last, 9999)?),
        Index => (index_word(operands[0])?, number(last, 9999)?),
        Shift(kind) => (0, 100 * kind + number(last, most_places(code) as i64)?),
        Count(kind) => (index_word(last)?, 100 * kind),
    };
    let digits = ((code % MINUS * 100 + index) * 100 + middle) * 10_000 + address;
    Ok(vec![Cell::new(Sign::of(code >= MINUS), digits).bits()])
}

pub(super) fn disassemble(fetch: Fetch, address: u32) -> Option<(String, u32)> {
    let word = Cell::from_bits(fetch(address));
    let code = code(word)?;
    let (index, middle, address) = (word.digits(6, 2), word.digits(4, 2), word.digits(0, 4));
    let operand = |layout| match layout {
        Field if middle == 9 => Some(format!("{address:04}")),
        Field => (middle / 10 <= middle % 10).then(|| format!("{address:04}({},{})", middle / 10, middle % 10)),
        // A branch ignores its field, and assemblers have put 00 or 09 there.
        Branch => (middle == 0 || (middle == 9 && code % MINUS != 0)).then(|| format!("{address:04}")),
        Index => (middle != 0).then(|| format!("X{middle},{address:04}")),
        Shift(kind) => (middle == 0 && address / 100 == kind && address % 100 <= most_places(code))
            .then(|| (address % 100).to_string()),
        Count(kind) => (middle != 0 && address == 100 * kind).then(|| format!("X{middle}")),
    };
    let mut fitting = OPCODES.iter().filter(|(_, known, _)| *known == code);
    let (name, operand) = fitting.find_map(|&(name, _, layout)| Some((name, operand(layout)?)))?;
    Some((if index == 0 { format!("{name} {operand}") } else { format!("{name} {operand}+X{index}") }, 1))
}
