//! Numbers that are read as decimal, and look as if another base was meant.

use super::console::warn;
use crate::error::excerpt;
use crate::generator::ChosenWord;
use crate::machine::Machine;
use crate::number::parse_natural;
use crate::word::{Notation, WordSize};

/// The base that `token` seems to be in, with its prefix: it has leading zeros, or just fills the word.
fn likely_base(token: &str, size: Option<&WordSize>, machine: Option<&Machine>) -> Option<(Notation, &'static str)> {
    if size.is_some_and(|size| size.digits().is_some()) {
        return None;
    }
    let digits = token.replace('_', "");
    let fills_word = size.and_then(WordSize::bits) == Some(digits.len() as u32);
    let is_in = |radix: u32| digits.chars().all(|c| c.is_digit(radix)) && digits.trim_start_matches('0').len() > 1;
    let is_octal_machine = machine.is_some_and(|machine| machine.notation() == Notation::Octal);
    if is_in(2) && (digits.starts_with('0') || fills_word) {
        Some((Notation::Binary, "0b"))
    } else if is_in(8) && digits.starts_with('0') && is_octal_machine {
        Some((Notation::Octal, "0o"))
    } else {
        None
    }
}

fn ends_a_numeral(c: char) -> bool {
    !c.is_ascii_alphanumeric() && c != '_' && c != '.'
}

/// If some such number does not fit as decimal, it was meant in the other base, and so were any others like it.
pub(super) fn add_prefixes(texts: Vec<&mut String>, ChosenWord { size, machine }: &ChosenWord) {
    let prefix = |numeral: &str| likely_base(numeral, Some(size), machine.as_ref()).map_or("", |(_, prefix)| prefix);
    let is_too_wide = |numeral: &str| parse_natural(numeral).is_ok_and(|value| value >= *size.modulus());
    let mut numerals = texts.iter().flat_map(|text| text.split(ends_a_numeral));
    if !numerals.any(|numeral| !prefix(numeral).is_empty() && is_too_wide(numeral)) {
        return;
    }
    for text in texts {
        // A piece is a numeral, with the one character that ends it.
        let pieces = text.split_inclusive(ends_a_numeral);
        *text = pieces.flat_map(|piece| [prefix(piece.trim_end_matches(ends_a_numeral)), piece]).collect();
    }
}

/// Warns of the first such number in `text`.
pub(super) fn warn_of_other_bases(text: &str, size: Option<&WordSize>, machine: Option<&Machine>) {
    let mut tokens = text.split(ends_a_numeral);
    if let Some((token, (base, prefix))) =
        tokens.find_map(|token| Some((excerpt(token), likely_base(token, size, machine)?)))
    {
        warn(format_args!("{token} is read as decimal; for {}, write {prefix}{token}", base.name()));
    }
}
