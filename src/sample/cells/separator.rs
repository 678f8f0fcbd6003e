//! What parts the cells of a table. A comma or a space may also be inside a number, and the whole file must show which.

use num_traits::ToPrimitive;

use super::fortran;
use super::split::{Blanks, Separator, Splitter};
use crate::error::excerpt;
use crate::sample::numbers::numeral::{grouping_mark, has_spaced_decimals, is_numeral};
use crate::sample::{Options, Thousands};
use crate::text::joined;
use crate::{Error, Result};

/// In the order in which they are believed: a comma is the likeliest to have another use.
const MARKS: [u8; 4] = [b';', b'\t', b'|', b','];
/// An integer of more groups than this is rare enough for a row of three-digit numbers to be likelier.
const USUAL_GROUPS: usize = 4;

/// `lines` are a file's first, with their numbers.
pub(super) fn find(name: &str, lines: &[(usize, &str)], options: &Options) -> Result<Separator> {
    let body = body(lines);
    let texts: Vec<&str> = body.iter().map(|(_, line)| *line).collect();
    // A title may have any mark in it, and look like numbers too.
    let later = &texts[texts.len() / 4..];
    let unquoted: Vec<String> = later.iter().copied().map(outside_quotes).collect();
    let is_used = |mark: &u8| unquoted.iter().any(|line| line.trim_start().contains(char::from(*mark)));
    let blame = |error: Error| {
        let (number, line) = body.iter().find(|(_, line)| line.trim().contains([',', ' '])).unwrap_or(&body[0]);
        error.on_line(name, *number, line, 0..line.len())
    };
    let mark = match MARKS.into_iter().find(is_used) {
        Some(b',') if commas_are_inside(lines, &texts, options).map_err(blame)? => None,
        found => found.filter(|&mark| gives_numbers(mark, later)),
    };
    match mark {
        Some(mark) => Ok(Separator::Mark(mark)),
        None => blanks(&texts, options).map_err(blame),
    }
}

fn outside_quotes(line: &str) -> String {
    joined(line.split('"').step_by(2), " ")
}

/// The lines that are mostly numbers, or else the later half of those that have any.
fn body<'a>(lines: &[(usize, &'a str)]) -> Vec<(usize, &'a str)> {
    let mut with_digits: Vec<_> =
        lines.iter().copied().filter(|(_, line)| line.contains(|c: char| c.is_ascii_digit())).collect();
    let is_wordless = |(_, line): &(usize, &str)| line.matches(char::is_alphabetic).count() * 4 < line.trim().len();
    let wordless: Vec<_> = with_digits.iter().copied().filter(is_wordless).collect();
    if wordless.is_empty() { with_digits.split_off(with_digits.len() / 2) } else { wordless }
}

/// Whether cutting at this mark is as good as cutting at blanks. It is not in `Step 1, value 0.25`.
fn gives_numbers(mark: u8, lines: &[&str]) -> bool {
    let count = |separator: Separator| {
        let mut splitter = Splitter::new(separator);
        let cells = lines.iter().flat_map(|line| splitter.texts(line));
        cells.fold((0, 0), |(numbers, words), cell| match cell {
            "" => (numbers, words),
            _ if is_numeral(cell) => (numbers + 1, words),
            _ => (numbers, words + 1),
        })
    };
    let (numbers, words) = count(Separator::Mark(mark));
    let (spaced_numbers, spaced_words) = count(Separator::Blanks(Blanks::default()));
    let is_sentences = numbers == 0 && spaced_numbers > 0 && lines.iter().all(|line| line.contains(' '));
    let is_only_spacing = mark == b'\t' && words > 0 && spaced_words == 0;
    !is_sentences && !is_only_spacing
}

fn with_commas<'a>(lines: impl Iterator<Item = &'a str>) -> impl Iterator<Item = &'a str> {
    let words = lines.flat_map(|line| line.split(|c: char| c.is_whitespace() || c == ';'));
    words.map(|word| word.trim_matches(['[', ']', '(', ')', '{', '}'])).filter(|word| word.contains(','))
}

/// Whether a word's comma can only be a point, as in `0,25`, `7,8E-06`, `13,2%` or `16.807,00`.
fn has_decimal_comma(word: &str) -> bool {
    let (whole, rest) = word.split_once(',').unwrap_or_default();
    let is_scaled = (whole.len() == 1 && rest.contains(['e', 'E'])) || rest.ends_with('%');
    let is_whole = rest == "00" || (whole == "1" && rest.bytes().all(|byte| byte == b'0'));
    (whole == "0" || is_scaled || is_whole) && !rest.is_empty() && is_numeral(word)
}

pub(super) fn has_decimal_commas<'a>(lines: impl Iterator<Item = &'a str>) -> bool {
    let mut words = with_commas(lines).peekable();
    words.peek().is_some() && words.all(has_decimal_comma)
}

/// Whether commas both part the numbers and stand inside them, as in `16,807, 282,475,249` or `0,25, 0,5`.
pub(super) fn commas_do_both(name: &str, lines: &[(usize, &str)], options: &Options) -> Result<bool> {
    let body = body(lines);
    if body.iter().any(|(_, line)| line.contains('"')) || !body.iter().any(|(_, line)| line.contains(", ")) {
        return Ok(false);
    }
    let words =
        |line| str::split_whitespace(line).map(|word| word.trim_matches([',', ';', '[', ']', '(', ')', '{', '}']));
    let all_words = || body.iter().flat_map(|&(_, line)| words(line));
    let with_comma: Vec<&str> = all_words().filter(|word| word.contains(',')).collect();
    if with_comma.len() * 2 > all_words().count() && with_comma.iter().all(|word| has_decimal_comma(word)) {
        return Ok(true);
    }
    if with_comma.is_empty() || !with_comma.iter().all(|word| grouping_mark(word) == Some(',')) {
        return Ok(false);
    }
    if options.thousands.is_some() || are_too_large(&with_comma, options) {
        return Ok(options.thousands == Some(Thousands::Comma));
    }
    if with_comma.len() * 4 >= all_words().count() {
        return Ok(true);
    }
    // The space after a comma may just have been left out.
    let word = with_comma[0];
    let &(number, line) = body.iter().find(|(_, line)| line.contains(word)).unwrap_or(&body[0]);
    let start = line.find(word).unwrap_or(0);
    Err(one_or_several(word, "comma", "--thousands none").on_line(name, number, line, start..start + word.len()))
}

/// Whether the user's word is a small one, and could not hold these if each were one number.
fn are_too_large(grouped: &[&str], options: &Options) -> bool {
    let Some(modulus) = options.word.as_ref().and_then(|word| word.modulus().to_u32()).filter(|&m| m < 10_000) else {
        return false;
    };
    let value = |word: &str| word.replace(|c: char| !c.is_ascii_digit(), "").parse::<u32>().unwrap_or(u32::MAX);
    grouped.iter().any(|word| value(word) >= modulus)
}

fn commas_are_inside(lines: &[(usize, &str)], body: &[&str], options: &Options) -> Result<bool> {
    if options.thousands == Some(Thousands::Comma) {
        return Ok(true);
    }
    let header = lines[0].1;
    let names_columns =
        header.contains(',') && !header.contains(", ") && !header.contains(|c: char| c.is_ascii_digit());
    if names_columns {
        return Ok(false);
    }
    let unquoted: Vec<String> = body.iter().map(|line| outside_quotes(line).replace(" %", "%")).collect();
    // Where there are enough lines to judge by, the first may be a title.
    let later = &unquoted[unquoted.len() / 4..];
    if has_decimal_commas(later.iter().map(String::as_str)) {
        return Ok(true);
    }
    let is_grouped = |word: &str| grouping_mark(word) == Some(',');
    if options.thousands.is_some() || !with_commas(later.iter().map(String::as_str)).all(is_grouped) {
        return Ok(false);
    }
    let words: Vec<&str> = with_commas(unquoted.iter().map(String::as_str)).filter(|word| is_grouped(word)).collect();
    let groups = Groups::of(&words, ',');
    // Commas that part cells are not mixed with blanks that do.
    let has_blanks = later.iter().any(|line| line.split_whitespace().nth(1).is_some());
    let has_ungrouped = unquoted[..unquoted.len() - 1].iter().any(|line| !line.contains(','));
    if options.column.is_some() || are_too_large(&words, options) {
        return Ok(has_blanks);
    }
    if has_blanks || has_ungrouped || (groups.could_not_be_columns() && !groups.count_rows) {
        return Ok(true);
    }
    if words.len() == 1 || groups.count_rows {
        return Ok(false);
    }
    Err(one_or_several(words[0], "comma", "--column all"))
}

/// What some words in groups of three digits show of whether each is one number.
struct Groups {
    most: usize,
    /// They differ in their number of groups, by more than the last having fewer.
    are_uneven: bool,
    has_short_first: bool,
    has_leading_zero: bool,
    /// The first groups count up, as labels of rows would.
    count_rows: bool,
}

impl Groups {
    fn of(words: &[&str], mark: char) -> Self {
        let parts: Vec<Vec<&str>> =
            words.iter().map(|word| word.trim_start_matches('-').split(mark).collect()).collect();
        let firsts: Vec<i32> = parts.iter().filter_map(|groups| groups[0].parse().ok()).collect();
        let steps: Vec<i32> = firsts.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let is_usual_step =
            |step: &i32| *step > 0 && steps.iter().filter(|other| *other == step).count() * 2 > steps.len();
        Self {
            most: parts.iter().map(Vec::len).max().unwrap_or(0),
            are_uneven: parts.iter().rev().skip(1).any(|groups| groups.len() != parts[0].len())
                || parts.last().is_some_and(|last| last.len() > parts[0].len()),
            has_short_first: parts.iter().any(|groups| groups[0].len() < 3),
            has_leading_zero: parts.iter().flatten().any(|group| group.len() == 3 && group.starts_with('0')),
            count_rows: steps.len() >= 2 && steps.iter().take(4).any(is_usual_step),
        }
    }

    /// Columns are padded with zeros or they are not, and a table's rows are equally long.
    fn could_not_be_columns(&self) -> bool {
        self.are_uneven || (self.has_short_first && self.has_leading_zero)
    }
}

/// `apart` is the flag that reads each group by itself.
fn one_or_several(word: &str, mark: &str, apart: &str) -> Error {
    let groups: Vec<&str> = word.split([',', ' ']).collect();
    Error::input(
        format!("`{}` may be one number or {}", excerpt(word), groups.len()),
        format!(
            "give --thousands {mark} to read {}, or {apart} to read {}",
            excerpt(&groups.concat()),
            excerpt(&joined(&groups, " then "))
        ),
    )
}

fn blanks(body: &[&str], options: &Options) -> Result<Separator> {
    let words = || body.iter().flat_map(|line| line.split([' ', '\t']));
    let mut with_no_break = words().map(str::trim).filter(|word| word.contains(char::is_whitespace)).peekable();
    let no_break_groups = match options.thousands {
        Some(mark) => mark == Thousands::Space,
        None => {
            with_no_break.peek().is_some()
                && with_no_break.all(|word| grouping_mark(word).is_some() || has_spaced_decimals(word))
        }
    };
    let is_assignment = |word: &str| word.rsplit_once('=').is_some_and(|(_, value)| is_numeral(value));
    let after_equals = !body.is_empty()
        && body.iter().filter(|line| line.split_whitespace().last().is_some_and(is_assignment)).count() * 2
            > body.len();
    let is_numbers = |line: &&str| !line.contains(char::is_alphabetic);
    let numbers: Vec<&str> = body.iter().copied().filter(is_numbers).collect();
    if let Some(width) = fortran::find_width(&numbers).filter(|_| options.split.is_none()) {
        return Ok(Separator::Fields(width));
    }
    Ok(Separator::Blanks(Blanks {
        no_break_groups,
        single_spaces_group: spaces_are_inside(&numbers, options)?,
        after_equals,
        touching: fortran::find_tail(body),
        ..Blanks::default()
    }))
}

fn spaces_are_inside(lines: &[&str], options: &Options) -> Result<bool> {
    if options.thousands.is_some() || options.column.is_some() || options.split.is_some() {
        return Ok(options.thousands == Some(Thousands::Space));
    }
    let runs = lines.iter().flat_map(|line| line.split("  ")).flat_map(|run| run.split('\t')).map(str::trim);
    let spaced: Vec<&str> = runs.filter(|run| run.contains(' ')).collect();
    if let Some(first) = spaced.first().filter(|_| spaced.iter().all(|run| has_spaced_decimals(run))) {
        return Err(one_or_several(first, "space", "--column all"));
    }
    if lines.len() < 2 || spaced.is_empty() || !spaced.iter().all(|run| grouping_mark(run) == Some(' ')) {
        return Ok(false);
    }
    let groups = Groups::of(&spaced, ' ');
    // Numbers below 1000 that are set to the right have a wider gap only before the short ones.
    let is_aligned = lines.iter().any(|line| line.trim().contains("  ")) && !groups.has_leading_zero;
    let is_plausible = groups.most <= USUAL_GROUPS || (groups.has_short_first && groups.has_leading_zero);
    if is_plausible && !groups.count_rows && !is_aligned && !are_too_large(&spaced, options) {
        Err(one_or_several(spaced[0], "space", "--column all"))
    } else {
        Ok(false)
    }
}
