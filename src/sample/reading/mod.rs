//! Reading a text file to its end, with every row held to the layout that its first rows showed.

mod lane;
mod picker;
mod tally;
mod totals;

use std::ops::Range;

use super::Options;
use super::account::Account;
use super::bytes::Bytes;
use super::bytes::lines::Lines;
use super::cells::aside::Aside;
use super::cells::dialect::Dialect;
use super::cells::split::Separator;
use super::cells::{Found, Rows};
use super::layout::Layout;
use super::layout::columns::Picks;
use super::numbers::digits::DigitRuns;
use super::numbers::numeral::{Numerals, is_missing, is_numeral, malformed};
use super::numbers::{Convert, Number, Value};
use crate::{Error, Result};
use lane::{Lane, Stretch};
use picker::{Fault, Picker};
use tally::Tally;
use totals::{Measure, Totals};

/// What follows the values is taken for a footer if it has no more rows than this.
const FOOTER_ROWS: usize = 20;

/// A summary with no labels has no more lines than this.
const SUMMARY_LINES: usize = 6;

/// Some last rows that may be about the values, and not among them.
#[derive(Clone, Copy)]
struct Summary {
    line: usize,
    line_before: usize,
    /// Which total the first of them is. `None` if it is only under a rule.
    total: Option<&'static str>,
}

pub(super) struct Text {
    rows: Rows,
    picker: Picker,
    lane: Option<Lane>,
    numerals: Numerals,
    runs: Option<DigitRuns>,
    /// The digits of the longest integer that the first rows have in full.
    longest_integer: usize,
    heading_rows_left: usize,
    /// The values of the latest row, each with the index of its cell, and how many have been given out.
    values: Vec<(Value, usize)>,
    given: usize,
    /// `None` once a row has had several values.
    totals: Option<Totals>,
    /// Rows that are set apart from those above, and are a summary if the file ends soon after.
    set_apart: Option<Summary>,
    has_stated_end: bool,
    tally: Tally,
    /// What was settled before any value was read.
    settled: Account,
}

impl Text {
    pub(super) fn open(name: &str, bytes: Bytes, is_sheet: bool, options: &Options) -> Result<Self> {
        let (lines, start) = Lines::open(name, bytes, options)?;
        let dialect = if is_sheet { Dialect::of_sheet() } else { Dialect::of(name, &start, options)? };
        let Layout { heading_rows, picks, width, labels, conventions, columns, mut passed_over, mut remarks } =
            Layout::of(&start, &dialect, options)?;
        passed_over.extend(dialect.passed_over());
        remarks.extend(dialect.remark());
        let numerals = conventions.numerals;
        let mark = if let Separator::Mark(mark) = dialect.separator { Some(mark) } else { None };
        let point = numerals.plain_point().filter(|_| dialect.is_plain() && options.split.is_none());
        let lane = point.and_then(|point| Lane::new(&picks, &labels, width, mark, point));
        let rows = Rows::new(lines, dialect);
        let counts_across = matches!(picks, Picks::Along { .. }) && columns.is_none();
        Ok(Self {
            picker: Picker::new(picks, labels, rows.is_delimited(), options.last_line),
            lane,
            rows,
            numerals,
            runs: options.split.map(|length| DigitRuns::new(length, numerals.radix)).transpose()?,
            longest_integer: conventions.longest_integer,
            heading_rows_left: heading_rows,
            values: Vec::new(),
            given: 0,
            totals: options.split.is_none().then_some(Totals::NONE),
            set_apart: None,
            has_stated_end: options.last_line.is_some(),
            tally: Tally::new(counts_across, options),
            settled: Account { columns, passed_over, remarks, ..Account::default() },
        })
    }

    /// The line of the value that was given last.
    pub(super) fn line(&self) -> usize {
        self.rows.row.line
    }

    fn span(&self) -> Range<usize> {
        let cell = self.values.get(self.given.wrapping_sub(1)).and_then(|(_, cell)| self.rows.row.cells.get(*cell));
        cell.cloned().unwrap_or_default()
    }

    /// The cell of the value that was given last, as it was written, unless it was cut from a run.
    pub(super) fn cell(&self) -> Option<&str> {
        self.runs.is_none().then(|| &self.rows.row.text[self.span()])
    }

    /// Whether that cell is alone in round brackets.
    pub(super) fn is_in_brackets(&self) -> bool {
        let (text, span) = (&self.rows.row.text, self.span());
        text[..span.start].trim_end().ends_with('(') && text[span.end..].trim_start().starts_with(')')
    }

    pub(super) fn blame(&self, error: Error) -> Error {
        self.rows.blame(self.span(), error)
    }

    pub(super) fn account(&self, has_ended: bool) -> Account {
        let mut account = self.settled.clone();
        self.tally.tell(&mut account, self.rows.splitter());
        account.remarks.extend(self.runs.as_ref().map(|runs| runs.remark(has_ended)));
        account
    }

    #[inline]
    pub(super) fn next(&mut self) -> Result<Option<Value>> {
        while self.given == self.values.len() {
            if !self.next_row()? {
                return Ok(None);
            }
        }
        let value = std::mem::replace(&mut self.values[self.given].0, Value::Natural(0));
        self.given += 1;
        Ok(Some(value))
    }

    /// Converts the values of as many rows as can go by the fast lane. It is entered only straight after values.
    #[inline]
    pub(super) fn fill_plain(&mut self, converted: &mut [u64], convert: &impl Convert) -> usize {
        let is_between_rows = self.given == self.values.len() && self.picker.is_settled() && self.tally.has_values();
        let (Some(lane), Some(lines), true) = (&mut self.lane, self.rows.plain_lines(), is_between_rows) else {
            return 0;
        };
        let (text, first_line, most_rows) = lines.in_hand();
        if first_line != self.tally.last_line() + 1 {
            return 0;
        }
        let run = lane.run(Stretch { text, first_line, most_rows }, converted, convert);
        if run.rows > 0 {
            lines.pass(run.bytes, run.rows);
            self.tally.count_rows(run.rows, lane.values);
            self.totals.take_if(|_| lane.values > 1);
            self.totals.iter_mut().for_each(|totals| totals.append(run.totals));
        }
        run.rows * lane.values
    }

    /// Reads the values of one more row, unless the file has ended. A row may have none.
    fn next_row(&mut self) -> Result<bool> {
        self.values.clear();
        self.given = 0;
        match self.rows.advance()? {
            None => return self.finish().map(|()| false),
            Some(Found::Aside(aside)) => self.tally.set_aside(aside, &self.rows.row),
            Some(Found::Cells) if self.heading_rows_left > 0 => self.heading_rows_left -= 1,
            Some(Found::Cells) => {
                if let Err(fault) = self.read_values() {
                    return Err(self.explain(*fault));
                }
                if !self.values.is_empty() || self.runs.is_some() {
                    self.count_row()?;
                }
            }
        }
        Ok(true)
    }

    #[inline]
    fn read_values(&mut self) -> std::result::Result<(), Box<Fault>> {
        let row = &self.rows.row;
        for &index in self.picker.pick(row)? {
            let cell = row.cell(index);
            let fault = |error| Fault::in_cell(row, index, error);
            if let Some(runs) = &mut self.runs {
                runs.cut(cell, |value| self.values.push((value, index))).map_err(fault)?;
            } else {
                let value = self.numerals.parse(cell, self.rows.scale);
                self.values.push((value.ok_or_else(|| fault(malformed(cell, self.numerals.radix)))?, index));
            }
        }
        Ok(())
    }

    #[inline]
    fn count_row(&mut self) -> Result<()> {
        if let Some(hashes) = self.tally.lost_value(self.rows.row.line) {
            let error = malformed(hashes.text.trim(), 10).or("if it is a comment, write a word in it");
            return Err(error.on_line(self.rows.name(), hashes.line, &hashes.text, 0..hashes.text.len()));
        }
        for position in 0..self.values.len() {
            if matches!(self.values[position].0, Value::Decimal { places: ..0, .. }) {
                self.weigh_exponent(position);
            }
        }
        match (&mut self.totals, &self.values[..]) {
            (Some(totals), [(only, _)]) => totals.add(Measure::of(only), self.tally.last_line()),
            _ => self.totals = None,
        }
        if self.tally.is_at_first_rule() || self.tally.is_at_gap() {
            self.note_set_apart();
        }
        self.tally.count_row(self.rows.row.line, self.values.len());
        Ok(())
    }

    #[cold]
    fn note_set_apart(&mut self) {
        let total = self.totals.as_ref().and_then(Totals::last_is_total).map(|(total, _)| total);
        let (line, line_before) = (self.rows.row.line, self.tally.last_line());
        let is_under_many = line_before - self.tally.first_line() >= SUMMARY_LINES;
        if total.is_some() || (self.tally.is_at_first_rule() && is_under_many) {
            self.set_apart = Some(Summary { line, line_before, total });
        }
    }

    /// R writes 100000 as `1e+05` because that is shorter, and a spreadsheet writes `2.15E+09` because it has no room.
    /// Only the first writes integers of the same length in full.
    #[cold]
    fn weigh_exponent(&mut self, position: usize) {
        let (value, index) = &mut self.values[position];
        let cell = self.rows.row.cell(*index);
        let Some(rounded) = Number::from(value.clone()).as_rounded() else { return };
        if cell.contains('e') && rounded.value.to_string().len() <= self.longest_integer {
            *value = Number::Integer(rounded.value).into();
            self.tally.remark_once("exact", || format!("`{cell}` on line {} is taken as exact", self.rows.row.line));
        }
    }

    fn finish(&mut self) -> Result<()> {
        let name = self.rows.name().to_owned();
        self.picker.finish(self.tally.has_values()).map_err(|fault| fault.placed(&name))?;
        let (first, last) = (self.tally.first_line(), self.tally.last_line());
        let last_total = self.totals.as_ref().and_then(Totals::last_is_total);
        let last_alone = last_total.map(|(total, line_before)| Summary { line: last, line_before, total: Some(total) });
        let summary = self.set_apart.filter(|summary| last - summary.line < SUMMARY_LINES).or(last_alone);
        let Some(Summary { line, line_before, total }) = summary else { return Ok(()) };
        if self.has_stated_end || line_before == line {
            return Ok(());
        }
        let sign =
            total.map_or("under a rule, as totals are".to_owned(), |total| format!("the {total} of all before it"));
        Err(Error::input(
            format!("line {line} of {name} is {sign}"),
            format!("give --lines {first}-{line_before} to stop before it, or --lines {first}-{last} to read it too"),
        ))
    }

    /// Adds the way to read round a row that is not one of values, where what follows shows that there is one.
    #[cold]
    fn explain(&mut self, fault: Fault) -> Error {
        let (first, last, row) = (self.tally.first_line(), self.tally.last_line(), &self.rows.row);
        let is_word = |index: usize| row.cell(index).starts_with(char::is_alphabetic) && !is_missing(row.cell(index));
        let is_header = (0..row.filled()).any(is_word) && !(0..row.filled()).any(|index| is_numeral(row.cell(index)));
        let (line, is_this_row) = (row.line, fault.line() == row.line);
        let error = fault.placed(self.rows.name());
        if !self.tally.has_values() || last == line || !is_this_row {
            return error;
        }
        match self.more_values_follow() {
            false => error.or(&format!("give --lines {first}-{last} to stop before it")),
            true if is_header => error.or(&format!(
                "if another table starts here, give --lines {first}-{last} for the one above or --lines {line}- for it"
            )),
            true => error,
        }
    }

    fn more_values_follow(&mut self) -> bool {
        let mut rows = 0;
        while rows < FOOTER_ROWS {
            match self.rows.advance() {
                Ok(None) => return false,
                Ok(Some(Found::Cells)) if self.read_values().is_ok() => return true,
                Ok(Some(Found::Aside(Aside::Empty))) => {}
                Ok(Some(_)) => rows += 1,
                Err(_) => return true,
            }
        }
        true
    }
}
