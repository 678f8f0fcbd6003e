//! Lines that hold no cells: comments, and what programs print around their numbers.

use crate::sample::numbers::numeral::is_spreadsheet_error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::sample) enum Aside {
    Empty,
    /// Only the punctuation of a list.
    Brackets,
    Comment,
    /// A few `#` and nothing else, which is also how a spreadsheet shows a number that is too wide.
    Hashes,
    /// What comes before a list opens.
    Preamble,
    /// A line of dashes or the like.
    Rule,
    /// A prompt, a fence, or a program's remark on the array that it printed.
    Frame,
    /// MATLAB's `Columns 1 through 8`.
    Block,
    /// MATLAB's `1.0e+09 *`, with its power of ten.
    Scale(i32),
}

/// What can stand before or after a line's text and mean nothing: blanks, a byte-order mark, and DOS's Ctrl-Z.
pub(in crate::sample) fn is_margin(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{1a}' | '\u{200b}')
}

impl Aside {
    pub(in crate::sample) fn of(line: &str) -> Option<Self> {
        let text = line.trim_matches(is_margin);
        if text.is_empty() {
            return Some(Self::Empty);
        }
        if (5..=24).contains(&text.len()) && text.chars().all(|c| c == '#') {
            return Some(Self::Hashes);
        }
        if is_comment(text.trim_start_matches(['"', ',', ';'])) && !starts_with_cells(text) {
            return Some(Self::Comment);
        }
        if is_rule(text) {
            return Some(Self::Rule);
        }
        if is_frame(text) {
            return Some(Self::Frame);
        }
        scale(text).map(Self::Scale).or_else(|| is_block(text).then_some(Self::Block))
    }
}

/// `,#3,0.25` is a row whose first cell is empty.
fn starts_with_cells(text: &str) -> bool {
    text.starts_with([',', ';']) && text.trim_matches([',', ';']).contains([',', ';'])
}

/// A spreadsheet's errors start as a comment does, and their rows must not vanish.
pub(super) fn is_comment(text: &str) -> bool {
    let first_cell = || text.split([',', ';', '\t', ' ', '"']).next().unwrap_or(text);
    let is_banner = || first_cell().starts_with("##") && !text[first_cell().len()..].starts_with([',', ';', '\t']);
    match text.as_bytes() {
        [b'#', ..] => !is_spreadsheet_error(first_cell()) || is_banner(),
        // PARI/GP numbers its results `%1 = `.
        [b'%', b'1'..=b'9', ..] => !text[1..].trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(" = "),
        [b'%' | b'!', ..] | [b'/', b'/', ..] => true,
        [b'/', b'*', ..] => text[2..].find("*/").is_some_and(|end| end + 4 == text.len()),
        _ => false,
    }
}

fn is_rule(text: &str) -> bool {
    let is_stroke = |c: char| "-=_".contains(c) || ('\u{2500}'..='\u{257f}').contains(&c);
    text.chars().all(|c| is_stroke(c) || "+|: \t".contains(c)) && text.matches(is_stroke).count() >= 3
}

fn is_frame(text: &str) -> bool {
    let is_prompt = text.chars().all(|c| c == '>');
    let is_pandas_remark = ["dtype: ", "Name: ", "Length: "].iter().any(|start| text.starts_with(start))
        && text.contains("dtype: ")
        || (text.starts_with('[') && text.contains(" rows x ") && text.ends_with(" columns]"));
    is_prompt || is_pandas_remark || text.starts_with("```")
}

fn scale(text: &str) -> Option<i32> {
    let (mantissa, power) = text.strip_suffix('*')?.trim_end().split_once('e')?;
    power.parse::<i16>().ok().filter(|_| mantissa.trim_end_matches('0') == "1.").map(i32::from)
}

fn is_block(text: &str) -> bool {
    let is_count = |word: &str| word.parse::<u32>().is_ok();
    if !text.starts_with("Column") {
        return false;
    }
    match text.trim_end_matches(':').split_whitespace().collect::<Vec<_>>()[..] {
        ["Columns", first, "through" | "and", last] => is_count(first) && is_count(last),
        ["Column", only] => is_count(only) && only != "1",
        _ => false,
    }
}

/// R's remark that it stopped printing.
pub(super) fn is_omission(line: &str) -> bool {
    line.trim_start().starts_with("[ reached ")
}

/// The same from a tibble, which makes it in a comment.
pub(in crate::sample) fn tells_of_more_rows(comment: &str) -> bool {
    let words: Vec<&str> = comment.split_whitespace().take(8).collect();
    let is_count = |word: &str| word.starts_with(|c: char| c.is_ascii_digit());
    matches!(words[..], ["#", "\u{2139}" | "i", count, "more", "rows" | "row", ..] if is_count(count))
        || matches!(words[..], ["#", "\u{2026}" | "...", "with", count, "more", ..] if is_count(count))
}

/// R starts each line with the index of its first value, as `[7]` or `[7,]`, and heads a list's items `[[7]]`.
pub(super) fn is_index(word: &str, rest: &str) -> bool {
    let inside = |text: &str| -> Option<String> { Some(text.strip_prefix('[')?.strip_suffix(']')?.to_owned()) };
    let is_count = |text: &str| text.trim_end_matches(',').parse::<u64>().is_ok();
    let Some(index) = inside(word) else { return false };
    if rest.trim().is_empty() { inside(&index).is_some_and(|item| is_count(&item)) } else { is_count(&index) }
}
