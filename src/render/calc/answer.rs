//! The word that a calculation ends with, and the ways to read it.

use super::worked::number;
use crate::render::paper::columns;
use crate::render::{fields, joined};
use crate::teaching::stored::{SignPlace, Stored};
use crate::word::{Notation, Word};

/// The word, its fraction, and its pattern read under each convention.
pub(crate) fn rows(stored: &Stored, notation: Notation, is_bcd: bool) -> Vec<(&'static str, String)> {
    let (value, pattern) = (&stored.value, &stored.pattern);
    let minus = if value.is_minus() { "-" } else { "" };
    let sign = match stored.sign {
        SignPlace::Beside if value.is_minus() => "-",
        SignPlace::Beside => "+",
        SignPlace::Within | SignPlace::ExtraBit => "",
    };
    let mut word = format!("{sign}{}", columns(pattern));
    if pattern.print(notation) != columns(pattern) {
        word += &format!(" ({} {sign}{})", notation.name(), pattern.print(notation));
    }
    let fraction = format!("{minus}{}", value.magnitude().fraction());
    let mut rows = vec![("result", number(value)), ("word", word), ("fraction", fraction)];
    if is_bcd {
        rows.push(("bcd", joined(columns(pattern).bytes().map(|digit| format!("{:04b}", digit - b'0')), " ")));
    }
    if sign != "-" {
        rows.push(("unsigned", pattern.to_integer().to_string()));
        rows.extend(stored.readings().iter().map(|reading| (reading.convention().name(), number(reading))));
    }
    rows
}

pub(crate) fn text(stored: &Stored, rows: &[(&str, String)]) -> String {
    let (own, others) = rows.split_at(rows.iter().position(|(name, _)| *name == "unsigned").unwrap_or(rows.len()));
    if others.is_empty() {
        return fields(own);
    }
    let size = stored.value.word().size();
    let which = match stored.sign {
        SignPlace::Within => format!("The same {}s", size.unit()),
        SignPlace::ExtraBit => format!("The sign bit and the {size} after it"),
        SignPlace::Beside => "The digits without their sign".to_owned(),
    };
    format!("{}\n{which}, read as\n{}", fields(own), fields(others))
}
