//! What a refused `calc` meant: a sign for times, a machine, a base, or floating point.

use super::generator::chosen_word;
use super::line::Line;
use super::loose::machine;
use crate::cli::bases::likely_base;
use crate::generator::ChosenWord;
use crate::number::parse_natural;
use crate::teaching::calc::Question;
use crate::word::Notation;

pub(super) fn mend(line: &mut Line) {
    for word in &mut line.loose {
        *word = if word == "x" { "*".to_owned() } else { word.replace(" x ", " * ") };
    }
    // A last word that follows a whole expression, and not an operator, is the machine.
    if let [.., before, last] = &line.loose[..]
        && before.ends_with(|c: char| c.is_ascii_digit() || c == ')')
        && !line.loose[0].starts_with(char::is_alphabetic)
        && let Some(machine) = machine(last).filter(|_| !line.has_word())
    {
        line.loose.pop();
        line.set("machine", machine);
    }
    if let Some(word) = chosen_word(line).flatten().filter(|_| !line.has("notation") && !line.has("bcd")) {
        add_prefixes(&mut line.loose, &word);
    }
    if line.words().len() == line.loose.len() + 1 && has_a_fraction(&line.loose.join(" ")) {
        line.set("real", "ieee-double");
    }
    if line.has("digits") || line.has("bcd") {
        line.rename("twos-complement", "tens-complement");
        line.rename("ones-complement", "nines-complement");
    }
}

fn has_a_fraction(expression: &str) -> bool {
    Question::read(expression, Notation::Decimal).is_ok_and(|question| question.first_fraction().is_some())
}

/// If some digits do not fit as decimal, they were meant in another base, and so were any others that look like them.
fn add_prefixes(words: &mut [String], ChosenWord { size, machine }: &ChosenWord) {
    let is_in_a_numeral = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '.';
    let prefix = |numeral: &str| likely_base(numeral, Some(size), machine.as_ref()).map_or("", |(_, prefix)| prefix);
    let is_too_wide = |numeral: &str| parse_natural(numeral).is_ok_and(|value| value >= *size.modulus());
    let mut numerals = words.iter().flat_map(|word| word.split(|c| !is_in_a_numeral(c)));
    if !numerals.any(|numeral| !prefix(numeral).is_empty() && is_too_wide(numeral)) {
        return;
    }
    for word in words {
        // A piece is a numeral, with the one character that ends it.
        let pieces = word.split_inclusive(|c| !is_in_a_numeral(c));
        *word = pieces.flat_map(|piece| [prefix(piece.trim_end_matches(|c| !is_in_a_numeral(c))), piece]).collect();
    }
}
