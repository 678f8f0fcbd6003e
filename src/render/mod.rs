//! Results as text, tables and pictures. Nothing here computes a result.

pub(crate) mod calc;
pub(crate) mod compare;
pub(crate) mod error;
pub(crate) mod panel;
pub(crate) mod period;
pub(crate) mod picture;
pub(crate) mod report;
pub(crate) mod run;
pub(crate) mod stats;
pub(crate) mod table;
pub(crate) mod values;
pub(crate) mod working;

use std::cell::Cell;
use std::fmt::Display;

use num_bigint::BigUint;
use num_traits::One;

use crate::number::Factors;
pub(crate) use crate::text::{counted, joined};

/// A JSON list that is written as it is made, for one that may be too long to hold as values.
pub(crate) struct Listed<I>(Cell<Option<I>>);

impl<I> Listed<I> {
    /// It can be written once.
    pub(crate) fn new(items: I) -> Self {
        Self(Cell::new(Some(items)))
    }
}

impl<I: Iterator<Item: serde::Serialize>> serde::Serialize for Listed<I> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.take().into_iter().flatten())
    }
}

/// Integers as JSON strings, which no reader can round.
pub(crate) fn strings<T: Display>(items: impl IntoIterator<Item = T>) -> Vec<String> {
    items.into_iter().map(|item| item.to_string()).collect()
}

/// A number as a short multiple of a power of 2 or 10, if it is one.
pub(crate) fn as_power(n: &BigUint) -> Option<String> {
    let (twos, full) = (n.trailing_zeros()?, n.to_string());
    let (odd, lead) = (n >> twos, full.trim_end_matches('0'));
    let tens = full.len() - lead.len();
    match (twos, tens) {
        (_, 4..) if lead == "1" => Some(format!("10^{tens}")),
        (_, 4..) if lead.len() <= 4 => Some(format!("{lead}\u{b7}10^{tens}")),
        (10.., _) if odd.is_one() => Some(format!("2^{twos}")),
        (10.., _) if odd.bits() <= 10 => Some(format!("{odd}\u{b7}2^{twos}")),
        _ => None,
    }
}

/// A number for use inside a sentence: in full unless it is long and has a shorter form.
pub(crate) fn compact(n: &BigUint) -> String {
    as_power(n).filter(|_| n.bits() > 16).unwrap_or_else(|| n.to_string())
}

/// A number in full, with its shorter form beside it.
pub(crate) fn in_full(n: &BigUint) -> String {
    as_power(n).map_or_else(|| n.to_string(), |power| format!("{n} = {power}"))
}

/// A product with its value, where that adds something.
pub(crate) fn factored(factors: &Factors) -> String {
    let (value, product) = (factors.value(), factors.to_string());
    if value.to_string() == product || value.bits() > 160 { product } else { format!("{product} = {value}") }
}

/// Fills lines of up to `width` characters, the first after `label` and the rest indented to match.
pub(crate) fn hanging(label: &str, text: &str, width: usize) -> String {
    let indent = label.chars().count();
    let (mut lines, mut used) = (label.to_owned(), indent);
    for word in text.split(' ') {
        let length = word.chars().count();
        if used > indent {
            let wraps = used + 1 + length > width;
            lines += &if wraps { format!("\n{:indent$}", "") } else { " ".to_owned() };
            used = if wraps { indent } else { used + 1 };
        }
        lines += word;
        used += length;
    }
    lines + "\n"
}

/// Labelled lines, with the values lined up.
pub(crate) fn fields(rows: &[(&str, String)]) -> String {
    let width = rows.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
    rows.iter().map(|(label, value)| hanging(&format!("{label:width$}  "), value, 100)).collect()
}
