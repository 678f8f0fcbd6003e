//! Results as text, tables and pictures. Nothing here computes a result.

pub(crate) mod calc;
pub(crate) mod compare;
pub(crate) mod cycles;
pub(crate) mod error;
pub(crate) mod panel;
pub(crate) mod period;
pub(crate) mod picture;
pub(crate) mod report;
pub(crate) mod run;
pub(crate) mod spectral;
pub(crate) mod stats;
pub(crate) mod table;
pub(crate) mod values;
pub(crate) mod working;

use std::cell::Cell;

pub(crate) use crate::number::wording::{as_power, compact, in_full};
pub(crate) use crate::text::{counted, joined, strings};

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
