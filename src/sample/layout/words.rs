//! The words that label a row.

/// What labels a figure about the values, or a setting that made them, in a few languages.
#[rustfmt::skip]
const SUMMARY_WORDS: [&str; 31] = [
    "average", "avg", "count", "gesamt", "max", "maximum", "mean", "media", "median", "min", "minimum", "mittelwert",
    "moyenne", "period", "promedio", "sd", "seed", "soma", "somme", "std", "stddev", "stdev", "subtotal", "sum", "suma",
    "summe", "total", "totale", "totals", "var", "variance",
];

const SUMMARY_PHRASES: [&str; 3] = ["grand total", "standard deviation", "overall mean"];

#[inline]
pub(crate) fn is_summary_word(cell: &str) -> bool {
    if !cell.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return false;
    }
    let (first, rest) = cell.split_at(cell.find(|c: char| !c.is_alphabetic()).unwrap_or(cell.len()));
    // `seed 3` and `var1` are the names of rows.
    let is_numbered = || rest.contains(|c: char| c.is_ascii_digit());
    let is_among = |known: &[&str], text: &str| known.iter().any(|word| word.eq_ignore_ascii_case(text));
    (is_among(&SUMMARY_WORDS, first) && !is_numbered()) || is_among(&SUMMARY_PHRASES, cell)
}

/// Some labels less their digits, so that `u(1) =` and `u(2) =` are worded alike.
pub(in crate::sample) fn wording<'a>(labels: impl Iterator<Item = &'a str>) -> impl Iterator<Item = char> {
    labels.flat_map(str::chars).filter(|c| c.is_alphabetic() || matches!(c, '=' | ':'))
}
