//! What a generator may be called, and what is said of a name that is none.
//!
//! Generators' names are short and alike: `pcg` is a letter from `lcg`, and `xorshift128+` from `xorshift128`. To offer
//! the one for the other would give a user the wrong numbers, so a name is offered only for a plain slip of the fingers.

use crate::Error;
use crate::error::excerpt;

/// A name as the lists have it.
pub(super) fn plain(name: &str) -> String {
    name.trim().to_lowercase().replace(['_', ' '], "-")
}

/// Other generators whose names would pass for slips.
const NEAR_MISSES: [&str; 3] = ["randi", "randn", "randr"];

/// Whether `typed` is `known` with two neighbours swapped, or with one slip in a long word of it.
fn is_slip(typed: &str, known: &str) -> bool {
    const FEWEST_LETTERS: usize = 5;
    let ends_in_a_long_word = known.rsplit('-').next().is_some_and(|word| word.len() >= FEWEST_LETTERS);
    let [typed, known] = [typed, known].map(|name| name.replace('-', ""));
    let marks = |name: &str| name.replace(char::is_alphabetic, "");
    let is_near = marks(&typed) == marks(&known) && strsim::damerau_levenshtein(&typed, &known) <= 1;
    if !is_near || NEAR_MISSES.contains(&typed.as_str()) {
        return false;
    }
    let is_swap = strsim::levenshtein(&typed, &known) != 1;
    // A variant is named by another first letter, or by one more at the end.
    let may_be_variant = typed.chars().next() != known.chars().next() || typed.starts_with(&known);
    let has_same_end = typed.chars().next_back() == known.chars().next_back();
    is_swap || (typed.len() >= FEWEST_LETTERS && !may_be_variant && (has_same_end || ends_in_a_long_word))
}

/// `name` is not among `known`, each of which comes with the usual name of its generator.
pub(super) fn unknown<'a>(what: &str, name: &str, known: impl Iterator<Item = (&'a str, &'a str)>) -> Error {
    let typed = plain(&excerpt(name));
    let mut meant: Vec<&str> = known.filter(|(known, _)| is_slip(&typed, known)).map(|(_, usual)| usual).collect();
    meant.sort_unstable();
    meant.dedup();
    let nearest = if let [only] = meant[..] { Some(only) } else { None };
    let fix = "see `wordsize list generators`, or type its step with --rule";
    Error::input(format!("unknown {what} `{}`", excerpt(name)), fix).or_misspelt(name, nearest)
}
