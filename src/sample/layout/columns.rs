//! Which cells of a row are read: those that were asked for, or the only ones that could be meant.

use super::head::{Cell, Kind, Sketch, commonest};
use super::labels::Label;
use super::selection::{Selection, describe, spelt};
use super::table::Table;
use super::words::wording;
use crate::error::excerpt;
use crate::sample::Options;
use crate::sample::numbers::numeral::grouping_mark;
use crate::text::joined;
use crate::{Error, Result};

/// The two columns in which `wordsize generate --format csv` gives the same numbers.
const OWN_COLUMNS: [&str; 2] = ["value", "fraction"];
/// With more rows than this of another length, the rows were not meant to be of one length.
const MOST_DAMAGED: usize = 2;

pub(in crate::sample) enum Picks {
    /// Every cell from `first` on. If `usual` is given, each row but the last must have that many cells.
    Along {
        first: usize,
        usual: Option<usize>,
    },
    Columns(Columns),
}

pub(in crate::sample) struct Columns {
    pub(in crate::sample) chosen: Vec<usize>,
    pub(in crate::sample) width: usize,
    /// A row with fewer cells is short.
    pub(in crate::sample) least: usize,
    /// The values run on from row to row, so the last row need not be full.
    pub(in crate::sample) may_end_short: bool,
    pub(in crate::sample) ends_in_label: bool,
}

impl Table<'_> {
    pub(super) fn picks(&self, options: &Options) -> Result<Picks> {
        let Some(asked) = options.column.as_deref() else { return self.unasked(options) };
        let widest = self.widest.max(self.width);
        let selection =
            Selection::parse(asked, &self.names, widest).or_else(|error| self.by_letter(asked).ok_or(error));
        match (selection, self.unaligned_header) {
            (Ok(Selection::Listed(chosen)), _) => Ok(self.columns(chosen)),
            (Ok(Selection::From(first)), _) => Ok(Picks::Along { first, usual: None }),
            (Ok(Selection::All), _) => {
                let values = self.values();
                match values.first() {
                    Some(&first) if self.run_to_end(&values) && !(self.has_header && self.head.is_delimited) => {
                        Ok(Picks::Along { first, usual: None })
                    }
                    _ => Ok(self.columns(values)),
                }
            }
            (Err(_), Some(header)) => Err(Error::input(
                format!(
                    "the header has {} names for {} columns, so it is not known which is which",
                    header.filled(),
                    self.width
                ),
                format!("give --column a number from 1 to {}, or add the missing name", self.width),
            )),
            (Err(error), None) => Err(error),
        }
    }

    /// A spreadsheet's columns go by letters too.
    fn by_letter(&self, asked: &str) -> Option<Selection> {
        let &[letter @ b'A'..=b'Z'] = asked.as_bytes() else { return None };
        let column = usize::from(letter - b'A');
        (self.head.is_sheet && column < self.width).then(|| Selection::Listed(vec![column]))
    }

    /// The columns of numbers, less those that are certainly labels.
    fn values(&self) -> Vec<usize> {
        self.numeric.iter().copied().filter(|&column| !self.is_label(column)).collect()
    }

    /// Whether these are all the columns from the first of them on that have anything in them.
    fn run_to_end(&self, columns: &[usize]) -> bool {
        let filled = self.widest.min(self.width);
        columns.first().is_some_and(|&first| columns.iter().copied().eq(first..filled))
    }

    fn unasked(&self, options: &Options) -> Result<Picks> {
        let values = self.values();
        let named = |wanted: &str| {
            let has_name = |&&column: &&usize| {
                self.names.get(column).is_some_and(|names| names.iter().any(|name| name.eq_ignore_ascii_case(wanted)))
            };
            values.iter().find(has_name).copied()
        };
        if let [Some(integers), Some(fractions)] = OWN_COLUMNS.map(named)
            && !self.holds(integers, Kind::Real)
        {
            return Ok(self.columns(vec![if options.prefers_integers { integers } else { fractions }]));
        }
        let first_row = self.rows[0];
        let is_listed = self.rows.len() == 1 || self.head.is_free || first_row.ends_in_comma;
        let may_run_on = !self.head.is_delimited || is_listed;
        if let Some(doubt) = self.labels.iter().find(|label| !label.is_certain) {
            return Err(self.labels_or_values(doubt, &values, may_run_on && !self.has_header));
        }
        let along = |first: usize| Picks::Along { first, usual: self.usual_length(first, options) };
        match values[..] {
            [0] if self.width == 1 && !self.head.is_delimited => return Ok(along(0)),
            // A list may start with one number to a line and go on with more.
            [only] if only > 0 || !self.head.is_free => return Ok(self.columns(values)),
            _ => {}
        }
        let is_ragged = self.rows.iter().any(|row| row.filled() != first_row.filled());
        let is_one_series =
            may_run_on && (!self.has_header || is_ragged) && self.are_alike(&values) && self.labels_run_on(&values);
        match values.first() {
            Some(&first) if is_one_series && self.run_to_end(&values) => Ok(along(first)),
            Some(_) if is_one_series && self.are_unbroken(&values) => Ok(self.columns(values)),
            _ => Err(self.which_column(&values)),
        }
    }

    /// Whether only punctuation, such as LaTeX's `&`, stands between these columns. With labels between them, a table
    /// runs down one column and then down the next.
    fn are_unbroken(&self, columns: &[usize]) -> bool {
        let is_punctuation = |column| self.cells(column).all(|cell| !cell.text.contains(char::is_alphanumeric));
        columns.windows(2).all(|pair| (pair[0] + 1..pair[1]).all(is_punctuation))
    }

    /// Whether no column is of integers while another is of fractions.
    fn are_alike(&self, columns: &[usize]) -> bool {
        // A few reals may all be whole by chance.
        let is_integer = |cell: &Cell| {
            cell.kind == Kind::Whole && cell.value > 1.0 && (self.rows.len() > 3 || !cell.text.contains('.'))
        };
        let is_real =
            |cell: &Cell| matches!(cell.kind, Kind::Real | Kind::Share) && grouping_mark(&cell.text).is_none();
        let is_of_integers = |&column: &usize| self.cells(column).all(is_integer);
        let is_of_reals = |&column: &usize| self.cells(column).any(is_real);
        let studied = &columns[..columns.len().min(100)];
        self.rows.len() == 1 || !(studied.iter().any(is_of_integers) && studied.iter().any(is_of_reals))
    }

    /// Whether the labels, if there are any, show or allow that each row carries on from the last.
    fn labels_run_on(&self, values: &[usize]) -> bool {
        let counts_values = self.labels.iter().all(|label| label.step == values.len() as f64);
        let worded = |row: &Sketch| -> String {
            let words = row.cells.iter().filter(|cell| cell.kind == Kind::Text).map(|cell| cell.text.as_str());
            wording(words).collect()
        };
        self.head.has_offsets || (counts_values && self.rows.iter().all(|row| worded(row) == worded(self.rows[0])))
    }

    fn labels_or_values(&self, doubt: &Label, values: &[usize], may_run_on: bool) -> Error {
        let sure: Vec<usize> = values.iter().copied().filter(|&column| self.label(column).is_none()).collect();
        let first_alone = (sure.len() > 1 && !may_run_on).then(|| self.reading(&sure[..1]));
        let readings = first_alone.into_iter().chain([self.reading(&sure), self.reading(values)]);
        let cause = format!("{} {}, and may not be of values", describe(&[doubt.column], &self.names), doubt.sign);
        Error::input(cause, format!("give {}", joined(readings, "; or ")))
    }

    fn which_column(&self, values: &[usize]) -> Error {
        const MOST_OFFERED: usize = 3;
        let mut readings: Vec<String> =
            values.iter().take(MOST_OFFERED).map(|&column| self.reading(&[column])).collect();
        if values.len() > MOST_OFFERED {
            readings[MOST_OFFERED - 1] += ", and so on";
        }
        if self.are_alike(values) && self.are_unbroken(values) {
            readings.push(self.reading(values));
        }
        let cause = format!("{} may each be a sample, or all be one", describe(values, &self.names));
        Error::input(cause, format!("give {}", joined(readings, "; or ")))
    }

    /// The flag that reads these columns, and what it would give first.
    fn reading(&self, columns: &[usize]) -> String {
        let cells = self.rows.iter().flat_map(|row| columns.iter().filter_map(|&column| row.number(column)));
        let first = joined(cells.take(3).map(|cell| excerpt(&cell.text)), ", ");
        let is_ragged = self.rows.iter().rev().skip(1).any(|row| row.filled() != self.rows[0].filled());
        let flag = match columns {
            [first, _, ..] if is_ragged && self.run_to_end(columns) => format!("{}-", first + 1),
            _ => spelt(columns, &self.names),
        };
        let how = match columns {
            [only] => {
                self.names.get(*only).and_then(|names| names.first()).map(|name| format!("`{}`: ", excerpt(name)))
            }
            _ => Some("across each row: ".to_owned()),
        };
        format!("--column {flag} to read {}{first}, ...", how.unwrap_or_default())
    }

    fn columns(&self, chosen: Vec<usize>) -> Picks {
        let needed = chosen.iter().max().map_or(0, |last| last + 1);
        let least = match self.rows[..] {
            _ if self.head.is_sheet => 0,
            _ if !self.head.is_delimited => self.width.max(needed),
            // Columns that were typed by hand may simply stop.
            [.., before, last] if last.cells.len() < self.width && before.cells.len() == last.cells.len() => {
                needed.min(last.cells.len())
            }
            _ => {
                let last_full = self.numeric.iter().rfind(|&&column| !self.is_sparse(column));
                last_full.map_or(0, |last| last + 1).max(needed)
            }
        };
        Picks::Columns(Columns {
            width: self.width.max(needed),
            least,
            may_end_short: chosen.len() > 1 && !self.has_header,
            ends_in_label: !self.head.is_delimited && self.label(self.width - 1).is_some() && needed < self.width,
            chosen,
        })
    }

    /// The cells that every row but the last was meant to have, if the rows were meant to be equally long.
    fn usual_length(&self, first: usize, options: &Options) -> Option<usize> {
        let (last, full) = self.rows.split_last()?;
        let usual = commonest(full.iter().map(|row| (row.filled(), 1)))?;
        let odd: Vec<usize> = full.iter().map(|row| row.filled()).filter(|&cells| cells != usual).collect();
        if self.head.is_free || self.head.is_delimited || (options.split.is_some() && first == 0) {
            return None;
        }
        if first > 0 && self.label(0).is_some_and(|label| label.step + first as f64 == usual as f64) {
            return Some(usual);
        }
        // Fortran starts a new line for each WRITE, so each ends with the same short row.
        let are_records = usual > last.filled() && !odd.is_empty() && odd.iter().all(|&cells| cells == last.filled());
        let is_even = odd.is_empty() && last.filled() <= usual;
        let is_regular = odd.len() <= MOST_DAMAGED && odd.len() * 3 <= full.len() && (full.len() >= 3 || first > 0);
        (is_regular && !are_records && (is_even || !self.is_wrapped(usual))).then_some(usual)
    }

    /// Whether the numbers are of different lengths, and each line has as many as would go on it.
    fn is_wrapped(&self, usual: usize) -> bool {
        let longest = self.rows.iter().map(|row| row.length).max().unwrap_or(0);
        let varies = |row: &&Sketch| {
            row.filled() == usual && row.cells.iter().any(|cell| cell.text.len() != row.cells[0].text.len())
        };
        let lengths_vary = self.rows.iter().any(varies) && !self.rows.iter().any(|row| row.text.trim().contains("  "));
        let is_full = |pair: &[&Sketch]| pair[0].length + 1 + pair[1].cells[0].text.len() >= longest;
        usual >= 3 && lengths_vary && self.rows.windows(2).all(is_full)
    }
}
