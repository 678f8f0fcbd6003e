//! Telling from a file's first lines how they are to be cut into cells.

use std::ops::Range;

use super::aside::is_index;
use super::aside::{Aside, is_margin};
use super::fortran;
use super::list::{self, Opening};
use super::separator::{self, has_decimal_commas};
use super::split::{Blanks, Separator, without_gutter};
use crate::Result;
use crate::error::excerpt;
use crate::sample::Options;
use crate::sample::bytes::lines::Start;
use crate::sample::numbers::numeral::is_numeral;

/// What knitr and reprex put before each line that R printed.
const ECHO_MARKS: [&str; 2] = ["##", "#>"];

/// A number that counts the rows, where the usual separator does not part it from the first value.
#[derive(Clone, Copy, Debug)]
pub(super) enum RowLabel {
    /// A Fortran field of this width.
    Field(usize),
    /// It is followed by a space, and so is each group of the value's digits.
    FirstWord,
}

impl RowLabel {
    pub(super) fn span(self, line: &str) -> Option<Range<usize>> {
        let start = line.len() - line.trim_start().len();
        let end = match self {
            Self::Field(width) => width,
            Self::FirstWord => start + line[start..].find(' ')?,
        };
        line.get(start..end)?.parse::<u64>().ok().map(|_| start..end)
    }

    fn of(lines: &[(usize, &str)]) -> Option<Self> {
        let is_numbers = |line: &&str| line.chars().all(|c| c.is_ascii_digit() || " .+-ED".contains(c));
        let numbers: Vec<&str> = lines.iter().map(|(_, line)| *line).filter(is_numbers).collect();
        if let Some(width) = fortran::find_label_width(&numbers) {
            return Some(Self::Field(width));
        }
        let parts: Vec<(&str, &str)> = numbers.iter().map(|line| line.trim().split_once(' ')).collect::<Option<_>>()?;
        let labels: Vec<u64> = parts.iter().map(|(label, _)| label.parse().ok()).collect::<Option<_>>()?;
        let is_one_number = |value: &str| is_numeral(value.trim());
        let counts = labels.len() > 2 && labels.windows(2).all(|pair| pair[1].checked_sub(pair[0]) == Some(1));
        let is_spaced = parts.iter().any(|(_, value)| value.trim().contains(' '));
        (counts && is_spaced && parts.iter().all(|(_, value)| is_one_number(value))).then_some(Self::FirstWord)
    }
}

#[derive(Clone, Debug)]
pub(in crate::sample) struct Dialect {
    pub(in crate::sample) separator: Separator,
    echo_mark: Option<&'static str>,
    pub(super) row_label: Option<RowLabel>,
    pub(in crate::sample) opening: Option<Opening>,
    /// The power of ten that MATLAB printed above the first line that is read.
    pub(super) scale: i32,
    /// A row of a workbook stops at its last value, and is not short for that.
    pub(in crate::sample) is_sheet: bool,
}

impl Dialect {
    pub(in crate::sample) fn separated_by(separator: Separator) -> Self {
        Self { separator, echo_mark: None, row_label: None, opening: None, scale: 0, is_sheet: false }
    }

    pub(in crate::sample) fn of_sheet() -> Self {
        Self { is_sheet: true, ..Self::separated_by(Separator::Mark(b'\t')) }
    }

    pub(in crate::sample) fn of(name: &str, start: &Start, options: &Options) -> Result<Self> {
        let blanks = Self::separated_by(Separator::Blanks(Blanks::default()));
        let mut dialect = Self { echo_mark: echo_mark(start), scale: scale_above(start), ..blanks };
        let contents = start.numbered().map(|(number, line)| (number, &line[dialect.margin(line)..]));
        let mut lines: Vec<(usize, &str)> = contents.filter(|(_, line)| Aside::of(line).is_none()).collect();

        if lines.iter().filter(|(_, line)| without_gutter(line).is_some()).count() * 2 >= lines.len().max(1) {
            let dump = Blanks { has_gutter: true, ..Blanks::default() };
            return Ok(Self { separator: Separator::Blanks(dump), ..dialect });
        }
        let commas_do_both = separator::commas_do_both(name, &lines, options)?;
        let has_commas_inside = commas_do_both || has_decimal_commas(lines.iter().map(|(_, line)| *line));
        if let Some(opening) = list::find(&lines).filter(|_| !has_commas_inside) {
            let separator = Separator::List { continues: list::continues(&opening, &lines) };
            return Ok(Self { separator, opening: Some(opening), ..dialect });
        }
        dialect.opening = leading_label(&lines);
        if commas_do_both {
            return Ok(Self {
                separator: Separator::Blanks(Blanks { commas_follow: true, ..Blanks::default() }),
                ..dialect
            });
        }
        dialect.row_label = RowLabel::of(&lines);
        for (number, line) in &mut lines {
            let (word, rest) = line.trim_start().split_once(' ').unwrap_or_default();
            match &dialect.opening {
                Some(opening) if opening.line == *number => *line = &line[opening.prefix.len()..],
                _ if is_index(word, rest) => *line = rest,
                // R's heads for the columns of a matrix have commas that part nothing.
                _ if line.trim_start().starts_with("[,") => *line = "",
                _ => *line = &line[dialect.row_label.and_then(|label| label.span(line)).map_or(0, |span| span.end)..],
            }
        }
        Ok(Self { separator: separator::find(name, &lines, options)?, ..dialect })
    }

    pub(in crate::sample) fn is_list(&self) -> bool {
        matches!(self.separator, Separator::List { .. })
    }

    /// Whether a line of plain numbers has nothing to it but those and the separator.
    pub(in crate::sample) fn is_plain(&self) -> bool {
        let is_simple =
            matches!(self.separator, Separator::Mark(_)) || self.separator == Separator::Blanks(Blanks::default());
        is_simple && self.echo_mark.is_none() && self.row_label.is_none() && self.opening.is_none()
    }

    /// The length of what stands before a line's own text.
    pub(in crate::sample) fn margin(&self, line: &str) -> usize {
        let text = line.trim_start_matches('\u{feff}');
        line.len() - self.echo_mark.and_then(|mark| text.trim_start().strip_prefix(mark)).unwrap_or(text).len()
    }

    /// What the reader should be told that was passed over.
    pub(in crate::sample) fn passed_over(&self) -> Vec<String> {
        let echo = self.echo_mark.map(|mark| format!("the `{mark}` that starts each line"));
        let prefix = self.opening.as_ref().filter(|opening| !opening.prefix.trim().is_empty());
        let prefix = prefix.map(|opening| format!("`{}` on line {}", excerpt(opening.prefix.trim()), opening.line));
        let is_dump = matches!(self.separator, Separator::Blanks(Blanks { has_gutter: true, .. }));
        [echo, prefix, is_dump.then(|| "the text at the end of each line".to_owned())].into_iter().flatten().collect()
    }

    /// What the reader should be told of how the cells were found.
    pub(in crate::sample) fn remark(&self) -> Option<String> {
        match self.separator {
            Separator::Fields(width) => Some(format!("the fields touch, and each is {width} characters wide")),
            Separator::Blanks(Blanks { touching: Some(tail), .. }) => {
                Some(format!("the fields touch, and each ends {tail} characters after its point"))
            }
            _ => match self.row_label? {
                RowLabel::Field(width) => Some(format!("the first {width} characters of each line count the rows")),
                RowLabel::FirstWord => None,
            },
        }
    }
}

/// The mark before R's output, if the only rows of numbers are behind it.
fn echo_mark(start: &Start) -> Option<&'static str> {
    let is_numbers = |text: &str| {
        let is_number = |word: &str| is_numeral(word.trim_matches(['[', ']', ',', '"', '|', ';']));
        text.split_whitespace().next().is_some_and(is_number) && text.split_whitespace().last().is_some_and(is_number)
    };
    let lines = || start.numbered().map(|(_, line)| line.trim_start_matches(is_margin));
    let has_numbers = |mark: &&str| lines().any(|line| line.strip_prefix(*mark).is_some_and(is_numbers));
    let is_data = |line: &str| is_numbers(line) || line.starts_with(|c: char| c.is_ascii_digit());
    ECHO_MARKS.into_iter().find(has_numbers).filter(|_| !lines().any(is_data))
}

fn scale_above(start: &Start) -> i32 {
    let is_next_variable = |line: &str| line.trim_end().ends_with('=');
    if start.numbered().take(3).any(|(_, line)| is_next_variable(line)) {
        return 0;
    }
    let since_variable = start.above.iter().rev().take_while(|(_, line)| !is_next_variable(line));
    let mut asides = since_variable.filter_map(|(_, line)| Aside::of(line));
    asides.find_map(|aside| if let Aside::Scale(power) = aside { Some(power) } else { None }).unwrap_or(0)
}

/// `Values: 0.25 0.5 0.75`, where those are the first of the numbers and no other line has such a label.
fn leading_label(lines: &[(usize, &str)]) -> Option<Opening> {
    fn numbers(text: &str) -> Option<Vec<&str>> {
        let words: Vec<&str> = text.split([' ', '\t', ',', ';']).filter(|word| !word.is_empty()).collect();
        let is_number = |word: &&str| is_numeral(word) || ["...", "\u{2026}"].contains(word);
        (!words.is_empty() && words.iter().all(is_number)).then_some(words)
    }
    let labelled = |line: &str| {
        let length = line.rfind([':', '='])? + 1;
        let is_label = line[..length].contains(char::is_alphabetic) && !line[..length].to_lowercase().contains("seed");
        numbers(&line[length..]).filter(|words| is_label && words.len() >= 3).map(|_| length)
    };
    let mut candidates = lines.iter().enumerate().filter_map(|(index, (_, line))| Some((index, labelled(line)?)));
    let (index, length) = candidates.next().filter(|_| candidates.next().is_none())?;
    let (line, text) = lines[index];
    if lines[..index].iter().any(|(_, line)| numbers(line).is_some()) {
        return None;
    }
    let first = numbers(&text[length..])?;
    let is_like = |next: Vec<&str>| {
        let longest = |words: &[&str]| words.iter().map(|word| word.len()).max().unwrap_or(0);
        let has_points = |words: &[&str]| words.iter().any(|word| word.contains('.'));
        let is_as_full = next.len() + 2 >= first.len() || index + 2 == lines.len();
        is_as_full
            && next.len() > 1
            && has_points(&first) == has_points(&next)
            && longest(&first).abs_diff(longest(&next)) <= 1
    };
    let goes_on = match lines.get(index + 1).and_then(|(_, next)| numbers(next)) {
        Some(next) => is_like(next),
        None => !lines[index + 1..].iter().any(|(_, line)| line.trim_start().starts_with(|c: char| c.is_ascii_digit())),
    };
    goes_on.then(|| Opening { line, prefix: text[..length].to_owned(), has_brackets: false })
}
