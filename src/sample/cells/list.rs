//! Lists and arrays, as they are pasted from C, Python, NumPy, R, MATLAB or JSON.

use std::ops::Range;

use super::aside::{is_comment, is_index, is_margin};
use crate::error::excerpt;
use crate::sample::numbers::numeral::{MAX_LENGTH, is_ellipsis, is_missing, is_numeral};
use crate::{Error, Result};

/// Functions that only gather numbers or give them a type. In any other call the numbers are not the values.
const WRAPPERS: [&str; 10] = ["array", "asarray", "c", "list", "tensor", "vec!", "double", "single", "Decimal", "mpf"];

/// Where a list starts.
#[derive(Clone, Debug)]
pub(in crate::sample) struct Opening {
    pub(in crate::sample) line: usize,
    /// What comes before the first value or bracket, such as `values = `.
    pub(in crate::sample) prefix: String,
    /// Without brackets the prefix is only a label, and what is above it is a heading like any other.
    pub(super) has_brackets: bool,
}

impl Opening {
    /// The length of what comes before a line's cells, or `None` if it is above the list.
    pub(super) fn prefix_of(&self, number: usize, line: &str) -> Result<Option<usize>> {
        if number == self.line && line.starts_with(&self.prefix) {
            return Ok(Some(self.prefix.len()));
        }
        if !self.has_brackets || number == self.line {
            return Ok(Some(0));
        }
        if number < self.line {
            return Ok(None);
        }
        let wording = |prefix: &str| prefix.replace(|c: char| c.is_ascii_digit() || c.is_whitespace(), "");
        let is_repeat =
            |prefix: &str| prefix == self.prefix || (prefix.contains(':') && wording(prefix) == wording(&self.prefix));
        match prefix(line) {
            Some(prefix) if wording(prefix).is_empty() || is_repeat(prefix) => Ok(Some(prefix.len())),
            Some(prefix) => Err(Error::input(
                format!("a second list starts here, at `{}`", excerpt(prefix.trim())),
                format!("give --lines {}-{} to read the first, or --lines {number}- for this", self.line, number - 1),
            )),
            None => Ok(Some(0)),
        }
    }
}

fn is_wrapper(word: &str) -> bool {
    let name = word.rsplit('.').next().unwrap_or(word);
    let is_type = ["float", "int", "uint"].contains(&name.trim_end_matches(|c: char| c.is_ascii_digit()));
    is_type || WRAPPERS.contains(&name)
}

fn is_opener(c: char) -> bool {
    matches!(c, '[' | '(' | '{')
}

fn is_closer(c: char) -> bool {
    matches!(c, ']' | ')' | '}')
}

/// Whether a list starts here, with a number or at the end of the line.
fn opens(text: &str) -> bool {
    let text = text.trim_start_matches(is_margin);
    let Some(bracket) = text.find(is_opener) else { return false };
    let (word, rest) = text.split_once(' ').unwrap_or((text, ""));
    if !(bracket == 0 || is_wrapper(&text[..bracket])) || is_index(word, rest) || text.starts_with("[,") {
        return false;
    }
    // The first cell is enough, and the line may be very long.
    let start = text.char_indices().nth(2 * MAX_LENGTH).map_or(text, |(end, _)| &text[..end]);
    let mut cells = Vec::new();
    split(start, 0, false, &mut false, &mut cells);
    match cells.first().map(|first| &start[first.clone()]) {
        Some(first) => is_numeral(first) || is_missing(first),
        None => !text.contains(is_closer) || text.contains("/*"),
    }
}

/// What comes before the list that starts on this line, if one does.
pub(super) fn prefix(line: &str) -> Option<&str> {
    const LONGEST: usize = 200;
    let ends = line.char_indices().take(LONGEST).filter(|&(at, c)| match c {
        '=' | ':' | '>' | '&' => true,
        '-' => line[..at].ends_with('<'),
        ']' => line[..at].ends_with('['),
        _ => false,
    });
    let mut lengths = std::iter::once(0).chain(ends.map(|(at, _)| at + 1));
    lengths.find(|&length| opens(&line[length..])).map(|length| &line[..length])
}

/// The list among these lines, if it holds all their numbers.
pub(super) fn find(lines: &[(usize, &str)]) -> Option<Opening> {
    let is_number = |word: &str| is_numeral(word.trim_end_matches([',', ';']));
    // The brace that opens a JSON object is followed by a name.
    let is_start = |&index: &usize| {
        let is_name =
            |line: &str| line.trim_start().starts_with('"') && line.contains("\":") && !opens(&format!("{{{line}"));
        let (line, next) = (lines[index].1, lines.get(index + 1));
        prefix(line).is_some() && !(line.trim() == "{" && next.is_some_and(|(_, next)| is_name(next)))
    };
    let start = (0..lines.len()).find(is_start)?;
    if lines[..start].iter().any(|(_, line)| line.split_whitespace().all(is_number)) {
        return None;
    }
    let mut depth = 0usize;
    for (_, line) in &lines[start..] {
        let opened = if depth == 0 { prefix(line) } else { None };
        let mut outside = String::new();
        for c in line[opened.map_or(0, str::len)..].chars() {
            if is_opener(c) {
                depth += 1;
            } else if is_closer(c) {
                depth = depth.saturating_sub(1);
            } else if depth == 0 {
                outside.push(c);
            }
        }
        let mut words = outside.split([' ', '\t', ',', ';']).filter(|word| !word.is_empty());
        if words.next().is_some_and(is_number) {
            return None;
        }
    }
    let (line, text) = lines[start];
    Some(Opening { line, prefix: prefix(text)?.to_owned(), has_brackets: true })
}

/// Whether `...` at the end of a line is MATLAB's continuation. NumPy puts it between three values and three more.
pub(super) fn continues(opening: &Opening, lines: &[(usize, &str)]) -> bool {
    let mut cells = Vec::new();
    for (number, line) in lines.iter().filter(|(number, _)| *number >= opening.line).take(3) {
        split(line, if *number == opening.line { opening.prefix.len() } else { 0 }, true, &mut false, &mut cells);
    }
    opening.prefix.contains('=') && cells.len() != 6
}

/// Where [`split`] stopped.
#[derive(Default)]
pub(super) struct Stop {
    pub(super) next_row: Option<usize>,
    pub(super) has_met_index: bool,
    pub(super) has_met_comment: bool,
}

/// Adds the cells of one row, which a closing bracket or a semicolon ends.
pub(super) fn split(
    line: &str,
    mut at: usize,
    continues: bool,
    is_in_comment: &mut bool,
    cells: &mut Vec<Range<usize>>,
) -> Stop {
    let (known, mut stop) = (cells.len(), Stop::default());
    // The brackets of `np.float64(0.25)` are round one value, and do not end a row.
    let mut is_in_scalar = false;
    while let Some(first) = line[at..].chars().next() {
        let rest = &line[at..];
        if *is_in_comment || rest.starts_with("/*") {
            let end = rest.find("*/");
            *is_in_comment = end.is_none();
            stop.has_met_comment = true;
            at = end.map_or(line.len(), |end| at + end + 2);
        } else if ends_row(first) {
            at += 1;
            if !std::mem::take(&mut is_in_scalar) && cells.len() > known {
                return Stop { next_row: Some(at), ..stop };
            }
        } else if is_opener(first) || is_between(first) {
            at += first.len_utf8();
        } else if !first.is_ascii_digit() && is_comment(rest) {
            return Stop { has_met_comment: true, ..stop };
        } else {
            let (word, after) = rest.split_at(word_length(rest));
            if word.starts_with("dtype=") || (continues && after.trim_ascii().is_empty() && is_ellipsis(word)) {
                break;
            }
            if let Some(value) = after.trim_start_matches(['"', '\'']).strip_prefix(':')
                && word.parse::<u64>().is_ok()
            {
                stop.has_met_index = true;
                at = line.len() - value.len();
                continue;
            }
            if after.starts_with(is_opener) && is_wrapper(word) {
                let end = after.find([',', '[', ']', ')']);
                is_in_scalar = end.is_some_and(|end| after[end..].starts_with(')'));
            } else {
                cells.push(at..at + without_suffix(word).len());
            }
            at += word.len();
        }
    }
    stop
}

fn ends_row(c: char) -> bool {
    is_closer(c) || c == ';'
}

fn is_between(c: char) -> bool {
    matches!(c, ',' | '"' | '\'' | '\\') || is_margin(c)
}

/// Never 0, so that there is always progress.
fn word_length(text: &str) -> usize {
    let plain = text.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'.').count();
    let from = if plain > 0 { plain } else { text.chars().next().map_or(0, char::len_utf8) };
    let ends_word = |c: char| is_between(c) || is_opener(c) || ends_row(c) || c == ':';
    text[from..].find(ends_word).map_or(text.len(), |length| from + length)
}

/// A number less what gives its type: C's `UL` or `f`, or R's `L`.
fn without_suffix(word: &str) -> &str {
    let is_real = || word.contains('.') && !word.starts_with("0x");
    match word.as_bytes().last() {
        _ if word.starts_with(|c: char| c.is_ascii_alphabetic()) => word,
        Some(b'u' | b'U' | b'l' | b'L') => word.trim_end_matches(['u', 'U', 'l', 'L']),
        Some(b'f' | b'F') if is_real() => &word[..word.len() - 1],
        _ => word,
    }
}
