//! Arithmetic set out in columns, in a notation in which it fits the page.

use super::page::{self, length};
use crate::word::{BigWord, Notation, Word, WordSize};

/// Beyond this, rows of working are too many to read, and the middle ones are left out.
const MAX_ROWS: usize = 80;

/// A mark, digits set to the right, and a remark. A row with no digits is a rule.
pub(super) type Row = (&'static str, String, String);

pub(super) const RULE: Row = ("", String::new(), String::new());

/// What a word's working is drawn on.
#[derive(Clone)]
pub(crate) struct Paper {
    /// From the most wanted to the shortest.
    notations: Vec<Notation>,
    pub(super) width: usize,
}

pub(crate) struct Drawing {
    pub(super) text: String,
    pub(super) notation: Notation,
}

impl Paper {
    /// `own` is the notation of the word's machine.
    pub(crate) fn new(size: &WordSize, own: Option<Notation>, width: usize) -> Self {
        let shorter = own.filter(|&own| own == Notation::Octal).into_iter().chain([Notation::Hex]);
        let notations = std::iter::once(size.notation()).chain(shorter.filter(|_| size.bits().is_some())).collect();
        Self { notations, width }
    }

    /// With `notation` tried first, if the word is binary and the notation shows its bits.
    pub(crate) fn preferring(&self, notation: Notation) -> Self {
        let suits = self.notations.contains(&Notation::Binary) && notation != Notation::Decimal;
        let notations = suits.then_some(notation).into_iter().chain(self.notations.iter().copied()).collect();
        Self { notations, width: self.width }
    }

    pub(super) fn notations(&self) -> &[Notation] {
        &self.notations
    }

    /// In the first notation that fits, with the remarks left out if they are all that does not.
    pub(super) fn draw(&self, rows: impl Fn(Notation) -> Vec<Row>) -> Option<Drawing> {
        self.notations.iter().find_map(|&notation| {
            let rows = rows(notation);
            let texts = [true, false].into_iter().map(|has_remarks| set_out(&rows, has_remarks));
            texts.into_iter().find(|text| page::fits(text, self.width)).map(|text| Drawing { text, notation })
        })
    }
}

/// Bit by bit or digit by digit, where the word's own notation might be octal.
pub(crate) fn columns(word: &BigWord) -> String {
    word.print(word.size().notation())
}

fn set_out(rows: &[Row], has_remarks: bool) -> String {
    let width = rows.iter().map(|(_, digits, _)| length(digits)).max().unwrap_or(0);
    let line = |(mark, digits, remark): &Row| {
        let digits = if digits.is_empty() { "-".repeat(width) } else { " ".repeat(width - length(digits)) + digits };
        format!("  {mark:>7} {digits}   {}", if has_remarks { remark } else { "" }).trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

pub(super) fn abridged<T>(mut rows: Vec<T>, gap: T) -> Vec<T> {
    if rows.len() > MAX_ROWS {
        rows.splice(MAX_ROWS / 2..rows.len() - 4, [gap]);
    }
    rows
}

/// The row that stands for those left out.
pub(super) fn gap() -> Row {
    ("", "...".to_owned(), String::new())
}
