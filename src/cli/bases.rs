//! Numbers that are read as decimal, and look as if another base was meant.

use super::console::warn;
use crate::error::excerpt;
use crate::machine::Machine;
use crate::word::{Notation, WordSize};

/// The base that `token` seems to be in, with its prefix: it has leading zeros, or just fills the word.
pub(super) fn likely_base(
    token: &str,
    size: Option<&WordSize>,
    machine: Option<&Machine>,
) -> Option<(Notation, &'static str)> {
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

/// Warns of the first such number in `text`.
pub(super) fn warn_of_other_bases(text: &str, size: Option<&WordSize>, machine: Option<&Machine>) {
    let mut tokens = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '.');
    if let Some((token, (base, prefix))) =
        tokens.find_map(|token| Some((excerpt(token), likely_base(token, size, machine)?)))
    {
        warn(format_args!("{token} is read as decimal; for {}, write {prefix}{token}", base.name()));
    }
}
