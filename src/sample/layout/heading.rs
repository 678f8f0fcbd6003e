//! Where the heading ends and the rows of values begin.

use super::head::{Cell, Head, Kind, Sketch, commonest};
use super::numeric_heading::{self, Verdict};
use super::words::{is_summary_word, wording};
use crate::error::excerpt;
use crate::sample::Options;
use crate::sample::numbers::numeral::malformed;
use crate::{Error, Result};

/// What the rows of values have in common.
pub(super) struct Shape {
    /// The columns that hold numbers.
    numeric: Vec<usize>,
    cells: usize,
    /// The words that label each, as `u =` does, if there are any.
    pub(super) wording: Option<String>,
    /// Words such as `mean` label the rows of values themselves.
    pub(super) has_summary_words: bool,
}

pub(super) struct Heading {
    /// The index of the first row of values.
    pub(super) end: usize,
    pub(super) shape: Shape,
    /// GSLIB gives each name a line of its own.
    pub(super) listed_names: Option<Vec<String>>,
    pub(super) remark: Option<String>,
}

fn numeric_columns(row: &Sketch) -> Vec<usize> {
    (0..row.cells.len()).filter(|&column| row.cells[column].is_number()).collect()
}

/// The words of a line such as `u = 0.25`.
fn assigned(row: &Sketch) -> Option<String> {
    let words = || row.cells.iter().filter(|cell| cell.kind == Kind::Text).map(|cell| cell.text.as_str());
    words().any(|word| word.ends_with(['=', ':'])).then(|| wording(words()).collect())
}

fn has_summary_word(row: &Sketch) -> bool {
    row.cells.iter().any(|cell| is_summary_word(&cell.text))
}

impl Shape {
    fn of(head: &Head) -> Option<Self> {
        // Lines that each set a parameter do not add up to a shape.
        let keyed = head.rows.iter().map(|row| ((numeric_columns(row), assigned(row)), row.numbers().count()));
        let (numeric, words) = commonest(keyed.filter(|(_, numbers)| *numbers > 0))?;
        let alike: Vec<&Sketch> = head.rows.iter().filter(|row| numeric_columns(row) == numeric).collect();
        let worded = alike.iter().filter(|row| assigned(row) == words).count();
        Some(Self {
            cells: commonest(alike.iter().map(|row| (row.cells.len(), 1)))?,
            wording: words.filter(|_| !head.is_delimited && worded >= 2 && worded * 3 >= alike.len()),
            has_summary_words: alike.iter().filter(|row| has_summary_word(row)).count() * 2 > alike.len(),
            numeric,
        })
    }

    /// Whether a row is plainly one of values.
    pub(super) fn fits(&self, row: &Sketch) -> bool {
        let is_worded = || self.wording.is_none() || assigned(row) == self.wording;
        row.is_all_numbers() || (numeric_columns(row) == self.numeric && is_worded() && !self.is_summary(row))
    }

    fn is_summary(&self, row: &Sketch) -> bool {
        !self.has_summary_words && has_summary_word(row)
    }

    /// Whether a row is one of values with something else in place of some of them, or with more beside them.
    fn fits_in_part(&self, head: &Head, row: &Sketch, later: &[Sketch]) -> bool {
        let present = || self.numeric.iter().filter_map(|&column| Some((column, row.number(column)?)));
        if present().next().is_none() || !(head.is_delimited || row.cells.len() == self.cells) {
            return false;
        }
        let absent =
            || self.numeric.iter().filter_map(|&column| row.cells.get(column)).filter(|cell| !cell.is_number());
        if self.is_summary(row) && present().all(|(column, _)| column > 0) {
            return false;
        }
        if absent().all(|cell| cell.kind == Kind::Empty || is_spoilt(cell)) {
            return head.is_delimited || absent().next().is_some();
        }
        let is_above_header = later.iter().take_while(|row| !self.fits(row)).any(|row| row.numbers().count() == 0);
        let is_name = |(column, cell): (usize, &Cell)| numeric_heading::could_name(cell, column, later);
        head.is_delimited && !is_above_header && !present().all(is_name)
    }
}

impl Heading {
    pub(super) fn of(head: &Head, options: &Options) -> Result<Self> {
        let shape = Shape::of(head).ok_or_else(|| nothing_understood(head, options))?;
        if let Some((end, names)) = gslib(head) {
            return Ok(Self { end, shape, listed_names: Some(names), remark: None });
        }
        for (index, row) in head.rows.iter().enumerate() {
            let later = &head.rows[index + 1..];
            if !shape.fits(row) && !shape.fits_in_part(head, row, later) {
                check_heading(head, &shape, row, later)?;
                continue;
            }
            let is_vouched_for = options.first_line.is_some() && index == 0;
            let body: Vec<&Sketch> = later.iter().filter(|row| shape.fits(row)).collect();
            let verdict =
                if is_vouched_for { Verdict::Values } else { numeric_heading::judge(head, index, &body, options) };
            let remark = match verdict {
                Verdict::Heading => continue,
                Verdict::Values => None,
                Verdict::ValuesWithRemark => Some(format!(
                    "line {}, {}, is taken as a value and not as a header, which --lines {}- would pass over",
                    row.line,
                    row.quoted(),
                    row.line + 1
                )),
                Verdict::Either { flag } => return Err(head.blame(row, heading_or_values(row, body[0], &flag))),
            };
            return Ok(Self { end: index, shape, listed_names: None, remark });
        }
        Err(nothing_understood(head, options))
    }
}

fn heading_or_values(row: &Sketch, next: &Sketch, flag: &str) -> Error {
    Error::input(
        format!("{} may be a header or the first of the values", row.quoted()),
        format!(
            "give --lines {}- to take it as a heading and start at {}, or {flag} to read it as data",
            row.line + 1,
            next.quoted()
        ),
    )
}

/// Whether a cell looks more like a damaged number than a word.
pub(super) fn is_spoilt(cell: &Cell) -> bool {
    let text = cell.text.as_str();
    let digits = text.chars().filter(char::is_ascii_digit).count();
    let starts_as_number = text.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    let is_numeric =
        starts_as_number || digits * 4 >= text.len() * 3 || text.get(1..).is_some_and(|rest| rest.starts_with('.'));
    let is_mostly_digits = (digits + usize::from(text.contains('.'))) * 2 > text.len();
    let is_date = text.matches(['-', '/', ':']).count() >= 2;
    // Printed tables head their columns with ranges such as 00-04.
    let is_range =
        text.split_once('-').is_some_and(|(low, high)| low.parse::<u8>().is_ok() && high.parse::<u8>().is_ok());
    cell.kind == Kind::Missing || (cell.kind == Kind::Text && is_numeric && is_mostly_digits && !is_date && !is_range)
}

/// Refuses a row above the values that may be one of them.
fn check_heading(head: &Head, shape: &Shape, row: &Sketch, later: &[Sketch]) -> Result<()> {
    let Some(next) = later.iter().find(|row| shape.fits(row)) else { return Ok(()) };
    let pass_over = format!("if it is a heading, give --lines {}-", row.line + 1);
    let mut others = row.cells.iter().filter(|cell| !cell.is_number() && cell.kind != Kind::Empty);
    if let Some(first) = others.clone().next().filter(|_| others.all(is_spoilt)) {
        return Err(head.blame_cell(row, &first.text, malformed(&first.text, head.radix)));
    }
    let resembles = |column: usize| {
        let (Some(cell), Some(below)) = (row.number(column), next.number(column)) else { return false };
        let is_long_integer = cell.text.len() >= 5 && !cell.text.ends_with("00");
        let longest = later.iter().take(20).filter_map(|row| row.number(column)).map(|cell| cell.text.len()).max();
        match (cell.kind, below.kind) {
            (Kind::Real, Kind::Real) => column == 0 || cell.text.len() + 3 >= below.text.len(),
            (Kind::Whole, Kind::Whole) => column == 0 && is_long_integer && longest >= Some(cell.text.len()),
            _ => false,
        }
    };
    let is_laid_out_alike = row.cells.len() == shape.cells && !shape.is_summary(row);
    if resembles(0) || (is_laid_out_alike && shape.numeric.iter().any(|&column| resembles(column))) {
        let cause = format!("{} has a number like those below it, but is not laid out as they are", row.quoted());
        return Err(head.blame(row, Error::input(cause, format!("if it is data, write it as they are; {pass_over}"))));
    }
    Ok(())
}

/// GSLIB starts with a title, the number of variables, and a line for each one's name.
fn gslib(head: &Head) -> Option<(usize, Vec<String>)> {
    let counted = head.rows.iter().take(2).position(|row| row.line == 2)?;
    let count = head.rows[counted].text.split_whitespace().next()?.parse().ok().filter(|n| (1..=1000).contains(n))?;
    let end = counted + 1 + count;
    let names = head.rows.get(counted + 1..end)?;
    let is_name =
        |row: &Sketch| row.text.trim_start().starts_with(char::is_alphabetic) && !row.cells.iter().all(is_spoilt);
    let has_title = counted == 0 || !head.rows[0].is_all_numbers();
    let first = head.rows.get(end)?;
    let holds = has_title && names.iter().all(is_name) && first.is_all_numbers() && first.filled() >= count;
    holds.then(|| (end, names.iter().map(|row| row.text.trim().to_owned()).collect()))
}

/// For a file with no row of values: the first thing in it that might have been meant for one.
fn nothing_understood(head: &Head, options: &Options) -> Error {
    let cells = || head.rows.iter().flat_map(|row| row.cells.iter().map(move |cell| (row, cell)));
    let unread = || cells().filter(|(_, cell)| matches!(cell.kind, Kind::Text | Kind::Missing));
    let has_digit = |cell: &Cell| cell.text.contains(|c: char| c.is_ascii_digit());
    let likeliest = unread().find(|(_, cell)| is_spoilt(cell)).or_else(|| unread().find(|(_, cell)| has_digit(cell)));
    match (likeliest, unread().next(), &head.first_comment) {
        (Some((row, cell)), ..) => {
            let is_hex = head.radix != 16 && cell.text.chars().all(|c| c.is_ascii_hexdigit());
            let error = malformed(&cell.text, head.radix);
            head.blame_cell(row, &cell.text, if is_hex { error.or("give --notation hex") } else { error })
        }
        (None, Some((row, cell)), _) => {
            let cause = format!("`{}` is not a number, and no row of numbers follows it", excerpt(&cell.text));
            head.blame_cell(row, &cell.text, Error::input(cause, "check that it is the file you meant"))
        }
        (None, None, Some(comment)) => {
            let cause = "this is a comment, and so is every other line that has anything on it";
            head.blame(comment, Error::input(cause, "take the mark from the start of the lines that hold values"))
        }
        (None, None, None) if options.first_line.or(options.last_line).is_some() => {
            Error::input(format!("{} has nothing on those lines", head.name), "give --lines another range")
        }
        (None, None, None) => Error::input(
            format!("{} is empty, or has only punctuation", head.name),
            "check that it is the file you meant",
        ),
    }
}
