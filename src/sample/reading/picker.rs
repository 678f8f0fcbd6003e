//! Taking the chosen cells from a row, once it is seen to be a row of values like the first.

use std::ops::Range;

use crate::Error;
use crate::error::excerpt;
use crate::sample::cells::Row;
use crate::sample::layout::Labels;
use crate::sample::layout::columns::{Columns, Picks};
use crate::sample::layout::words::{is_summary_word, wording};
use crate::sample::numbers::numeral::{is_missing, is_numeral, malformed};
use crate::text::counted;

/// An error with its row, which may be one that has been left behind.
pub(super) struct Fault {
    error: Error,
    line: usize,
    text: String,
    span: Range<usize>,
}

type Checked<T = ()> = Result<T, Box<Fault>>;

impl Fault {
    #[cold]
    fn in_row(row: &Row, cause: impl Into<String>, fix: impl Into<String>) -> Box<Self> {
        let error = Error::input(cause, fix);
        Box::new(Self { error, line: row.line, text: row.text.clone(), span: 0..row.text.len() })
    }

    #[cold]
    pub(super) fn in_cell(row: &Row, index: usize, error: Error) -> Box<Self> {
        let span = row.cells.get(index).cloned().unwrap_or(0..row.text.len());
        Box::new(Self { error, line: row.line, text: row.text.clone(), span })
    }

    pub(super) fn line(&self) -> usize {
        self.line
    }

    pub(super) fn placed(self, name: &str) -> Error {
        self.error.on_line(name, self.line, &self.text, self.span)
    }
}

pub(super) struct Picker {
    picks: Picks,
    labels: Labels,
    is_delimited: bool,
    /// The user has said that this line is one of values.
    vouched_line: Option<usize>,
    picked: Vec<usize>,
    /// A row that is at fault only if one with more values follows it, and how many it has.
    unfilled: Option<(usize, Box<Fault>)>,
}

impl Picker {
    pub(super) fn new(picks: Picks, labels: Labels, is_delimited: bool, vouched_line: Option<usize>) -> Self {
        Self { picks, labels, is_delimited, vouched_line, picked: Vec::new(), unfilled: None }
    }

    /// The indices of the cells to read.
    #[inline]
    pub(super) fn pick(&mut self, row: &Row) -> Checked<&[usize]> {
        self.picked.clear();
        if self.labels.are_offsets && row.cells.len() == 1 && row.cell(0).starts_with(|c: char| c.is_ascii_digit()) {
            return Ok(&self.picked);
        }
        let shortfall = match &self.picks {
            Picks::Along { first, usual } => along(row, *first, *usual, &mut self.picked),
            Picks::Columns(columns) => in_columns(row, columns, self.is_delimited, &mut self.picked),
        };
        let shortfall = shortfall.map_err(|fault| self.check_summary(row).err().unwrap_or(fault))?;
        if self.vouched_line != Some(row.line) {
            if (1..row.cells.len()).contains(&self.picked.len()) {
                self.check_summary(row)?;
                self.check_labels(row)?;
            }
            if self.labels.has_numbered_columns {
                self.check_is_no_heading(row)?;
            }
        }
        if shortfall.is_some() || self.unfilled.is_some() {
            self.follow_shortfall(row, shortfall)?;
        }
        Ok(&self.picked)
    }

    /// The last row may be unfilled, and a delimited column may end before the others. Values after either show that
    /// some were missing.
    fn follow_shortfall(&mut self, row: &Row, shortfall: Option<Box<Fault>>) -> Checked {
        let values = self.picked.len();
        let columns_may_end = self.is_delimited && matches!(self.picks, Picks::Columns(_));
        let goes_on = |before: usize| values > if columns_may_end { before } else { 0 };
        // If this row is a footer, that is the thing to speak of.
        let is_values = self.picked.iter().all(|&index| is_numeric(row.cell(index)));
        match self.unfilled.take() {
            Some((before, fault)) if goes_on(before) && is_values => return Err(fault),
            Some((before, fault)) if values >= before => self.unfilled = Some((before, fault)),
            _ => self.unfilled = shortfall.map(|fault| (values, fault)),
        }
        Ok(())
    }

    /// Whether the latest row leaves nothing for the next to settle.
    pub(super) fn is_settled(&self) -> bool {
        self.unfilled.is_none()
    }

    pub(super) fn finish(&mut self, has_values: bool) -> Checked {
        match self.unfilled.take() {
            Some((_, mut fault)) if !has_values => {
                fault.error = Error::input("the column holds no values", "choose another with --column");
                Err(fault)
            }
            _ => Ok(()),
        }
    }

    fn check_summary(&self, row: &Row) -> Checked {
        // `mean, 0.5` in a spreadsheet's margin says nothing of the values on its row.
        let is_in_margin = |index: usize| self.labels.sparse.contains(&(index + 1)) && !row.cell(index + 1).is_empty();
        let is_summary = |&index: &usize| is_summary_word(row.cell(index)) && !is_in_margin(index);
        let Some(index) = (0..row.cells.len()).find(is_summary).filter(|_| !self.labels.has_summary_words) else {
            return Ok(());
        };
        let cause = format!("`{}` marks a summary, and not a row of values", excerpt(row.cell(index)));
        Err(Fault::in_cell(row, index, Error::input(cause, "remove the line")))
    }

    /// R prints the names of a vector's values above each row of them, and a printed table has heads on every page.
    fn check_is_no_heading(&self, row: &Row) -> Checked {
        let integers: Option<Vec<u32>> = self.picked.iter().map(|&index| row.cell(index).parse().ok()).collect();
        let counts_up =
            |integers: &Vec<u32>| integers.len() > 3 && integers.is_sorted_by(|a, b| a.checked_add(1) == Some(*b));
        match integers.filter(counts_up) {
            Some(_) => Err(Fault::in_row(row, "this row numbers the columns, as the heading did", "remove such rows")),
            None => Ok(()),
        }
    }

    fn check_labels(&self, row: &Row) -> Checked {
        let is_uncounted = |&&column: &&usize| column < row.cells.len() && !is_numeric(row.cell(column));
        if let Some(&column) = self.labels.counting.iter().find(is_uncounted) {
            let cause = format!("column {} counts the rows of values, and this row has no number there", column + 1);
            return Err(Fault::in_cell(row, column, Error::input(cause, "number the row, or remove it")));
        }
        let words =
            || (0..row.cells.len()).map(|index| row.cell(index)).filter(|cell| !is_missing(cell) && !is_numeral(cell));
        match &self.labels.wording {
            Some(usual) if !wording(words()).eq(usual.chars()) => {
                let cause = format!("the values are labelled `{}`, and this line is not", excerpt(usual));
                Err(Fault::in_row(row, cause, "keep only the lines of one label"))
            }
            _ => Ok(()),
        }
    }
}

/// Whether a cell is a number in some radix, or starts as one.
#[inline]
fn is_numeric(cell: &str) -> bool {
    let is_hex = || !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_hexdigit());
    cell.starts_with(|c: char| c.is_ascii_digit()) || is_hex() || is_numeral(cell)
}

/// Picks every cell from `first` on. Gives the fault that a short row is, if it proves not to be the last.
#[inline]
fn along(row: &Row, first: usize, usual: Option<usize>, picked: &mut Vec<usize>) -> Checked<Option<Box<Fault>>> {
    let filled = row.filled();
    picked.extend(first..filled);
    if let Some(&empty) = picked.iter().find(|&&index| row.cells[index].is_empty()) {
        let error = Error::input("a cell of this row is empty", "fill it in, or choose a column with --column");
        return Err(Fault::in_cell(row, empty, error));
    }
    if filled <= first {
        return Err(Fault::in_row(row, "this row has no value", "put its values there, or remove the line"));
    }
    let Some(usual) = usual.filter(|&usual| usual != filled) else { return Ok(None) };
    // A word among the cells says more than their count does.
    if let Some(&word) =
        picked.iter().find(|&&index| row.cell(index).starts_with(char::is_alphabetic) && filled > usual)
    {
        return Err(Fault::in_cell(row, word, malformed(row.cell(word), 10)));
    }
    let cause = format!("this row has {}, and the others have {usual}", counted(filled, "cell"));
    let flag = if first == 0 { "all".to_owned() } else { format!("{}-", first + 1) };
    let fault =
        Fault::in_row(row, cause, format!("correct it; if the rows may be of any length, give --column {flag}"));
    if filled > usual { Err(fault) } else { Ok(Some(fault)) }
}

/// Picks the chosen columns. Gives the fault that an unfilled row is, if its columns prove not to have ended.
#[inline]
fn in_columns(
    row: &Row,
    columns: &Columns,
    is_delimited: bool,
    picked: &mut Vec<usize>,
) -> Checked<Option<Box<Fault>>> {
    let cells = row.cells.len();
    let miscount = |fix: &str| {
        Fault::in_row(row, format!("this row has {}, and the table has {}", counted(cells, "cell"), columns.width), fix)
    };
    // A note may follow a delimited row. A number there shows that a cell was cut in two.
    if (columns.width..cells).any(|index| !is_delimited || is_numeral(row.cell(index))) && columns.least > 0 {
        return Err(miscount(if is_delimited {
            "correct it; put quotes round a cell that holds the separator"
        } else {
            "correct it"
        }));
    }
    let is_short = cells < columns.least;
    if is_short && !columns.may_end_short {
        return Err(miscount("correct it"));
    }
    let end = cells - usize::from(is_short && columns.ends_in_label);
    picked.extend(columns.chosen.iter().copied().filter(|&index| index < end && !row.cells[index].is_empty()));
    if picked.len() == columns.chosen.len() && !is_short {
        return Ok(None);
    }
    let Some(&empty) = columns.chosen.iter().find(|index| !picked.contains(index)).filter(|_| !is_short) else {
        return Ok(Some(miscount("correct it")));
    };
    let error = Error::input(format!("this row has no value in column {}", empty + 1), "fill it in, or remove the row");
    let fault = Fault::in_cell(row, empty, error);
    if columns.chosen.starts_with(picked) { Ok(Some(fault)) } else { Err(fault) }
}
