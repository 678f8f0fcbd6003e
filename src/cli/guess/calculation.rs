//! What a refused `calc` meant: a sign for times, a machine, a base, or floating point.

use super::generator::chosen_word;
use super::line::Line;
use super::loose::machine;
use crate::cli::bases::add_prefixes;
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
        add_prefixes(line.loose.iter_mut().collect(), &word);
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
