//! The rows of values among the first, seen as columns: what each holds, and what it is called.

use super::head::{Cell, Head, Kind, Sketch, commonest};
use super::heading::{Heading, is_spoilt};
use super::labels::{self, Label, Series};
use super::selection::Names;
use crate::error::excerpt;
use crate::sample::numbers::numeral::is_numeral;
use crate::{Error, Result};

/// Columns beyond this many are not studied one by one.
const STUDIED_COLUMNS: usize = 1000;

pub(super) struct Table<'a> {
    pub(super) head: &'a Head,
    /// The first row of values, and the later ones that plainly are.
    pub(super) rows: Vec<&'a Sketch>,
    pub(super) width: usize,
    /// The columns that hold numbers, whether labels or values.
    pub(super) numeric: Vec<usize>,
    pub(super) labels: Vec<Label>,
    pub(super) names: Vec<Names>,
    /// A header names the columns as separate things, and does not just number them.
    pub(super) has_header: bool,
    /// A header that has one cell too few, and nothing to show which column it leaves out.
    pub(super) unaligned_header: Option<&'a Sketch>,
}

impl<'a> Table<'a> {
    pub(super) fn of(head: &'a Head, heading: &Heading) -> Self {
        let later = head.rows[heading.end + 1..].iter();
        let is_values = |row: &&Sketch| heading.shape.fits(row) || (head.is_delimited && row.number(0).is_some());
        let mut rows: Vec<&Sketch> = std::iter::once(&head.rows[heading.end]).chain(later.filter(is_values)).collect();
        if head.has_offsets {
            rows.pop_if(|row| row.filled() == 1);
        }
        let width = if head.is_sheet {
            rows.iter().map(|row| row.filled()).max()
        } else {
            commonest(rows.iter().rev().map(|row| (row.cells.len(), 1)))
        };
        let mut table = Self {
            head,
            rows,
            width: width.unwrap_or(1),
            numeric: Vec::new(),
            labels: Vec::new(),
            names: Vec::new(),
            has_header: false,
            unaligned_header: None,
        };
        table.study_columns();
        match &heading.listed_names {
            Some(names) => table.add_names(names.iter().map(String::as_str), 0),
            None => table.find_names(&head.rows[..heading.end]),
        }
        table.has_header |= heading.listed_names.is_some();
        if head.is_delimited && table.names.len() > table.width {
            table.width = table.names.len();
            table.study_columns();
        }
        table
    }

    pub(super) fn cells(&self, column: usize) -> impl Iterator<Item = &'a Cell> + Clone {
        self.rows.iter().filter_map(move |row| row.cells.get(column))
    }

    pub(super) fn holds(&self, column: usize, kind: Kind) -> bool {
        self.cells(column).any(|cell| cell.kind == kind)
    }

    pub(super) fn label(&self, column: usize) -> Option<&Label> {
        self.labels.iter().find(|label| label.column == column)
    }

    /// Whether most rows have nothing in this column, as beside a spreadsheet's working.
    pub(super) fn is_sparse(&self, column: usize) -> bool {
        self.cells(column).filter(|cell| cell.kind != Kind::Empty).count() * 2 < self.rows.len()
    }

    /// Refuses rows that are longer than their header because a comma in a number was not quoted.
    pub(super) fn check_numbers_are_whole(&self, heading: &[Sketch]) -> Result<()> {
        let Some(header) = heading.last().filter(|header| (2..self.width).contains(&header.cells.len())) else {
            return Ok(());
        };
        let is_digits = |cell: &Cell| !cell.text.is_empty() && cell.text.bytes().all(|byte| byte.is_ascii_digit());
        let is_cut_after = |column: usize| {
            let (mut before, mut after) = (self.cells(column), self.cells(column + 1));
            let is_fraction = before.clone().all(|cell| cell.text == "0");
            let is_grouped = before.all(|cell| is_digits(cell) && cell.text.len() <= 3)
                && after.clone().all(|cell| cell.text.len() == 3);
            self.label(column).is_none_or(|label| !label.is_certain)
                && (is_fraction || is_grouped)
                && after.all(is_digits)
        };
        let first = self.rows[0];
        let is_by_commas = self.head.is_delimited
            && header.text.contains(',')
            && !header.text.contains(", ")
            && !first.text.contains([';', '\t']);
        let Some(column) =
            (0..first.cells.len().min(STUDIED_COLUMNS) - 1).find(|&column| is_by_commas && is_cut_after(column))
        else {
            return Ok(());
        };
        let number = format!("{},{}", first.cells[column].text, first.cells[column + 1].text);
        Err(Error::input(
            format!(
                "the rows have more cells than the header, and `{}` looks like one number cut at its comma",
                excerpt(&number)
            ),
            "save the file with semicolons between the cells, or with no commas in the numbers",
        ))
    }

    fn study_columns(&mut self) {
        let holds_any = |kinds: &[Kind]| -> Vec<usize> {
            let is_beyond_study = |column: usize| (STUDIED_COLUMNS..self.rows[0].filled()).contains(&column);
            let holds = |&column: &usize| is_beyond_study(column) || kinds.iter().any(|&kind| self.holds(column, kind));
            (0..self.width).filter(holds).collect()
        };
        let (plain, all) = (holds_any(&[Kind::Whole, Kind::Real]), holds_any(&[Kind::Whole, Kind::Real, Kind::Share]));
        let find_labels = |columns: &[usize]| {
            let studied = columns.iter().take_while(|_| self.width <= STUDIED_COLUMNS);
            labels::find(&studied.map(|&column| self.series(column)).collect::<Vec<_>>())
        };
        let mut labels = find_labels(&all);
        let has_plain_values = plain.iter().any(|&column| !labels.iter().any(|label| label.column == column));
        self.numeric = if has_plain_values && self.head.is_delimited { plain } else { all };
        // One row cannot show that a column is of labels, so what looks like a damaged value is taken for one.
        if let ([only], 2..) = (&self.rows[..], self.numeric.len()) {
            let ends_in_number = |cell: &Cell| cell.text.split_whitespace().last().is_some_and(is_numeral);
            let is_value = |cell: &Cell| cell.is_number() || is_spoilt(cell) || ends_in_number(cell);
            self.numeric = (0..only.cells.len()).filter(|&column| is_value(&only.cells[column])).collect();
        }
        labels.retain(|label| self.numeric.contains(&label.column));
        if self.head.has_offsets && labels.first().is_none_or(|label| label.column != 0 || !label.is_certain) {
            labels.retain(|label| label.column != 0);
            labels.insert(0, Label { column: 0, is_certain: true, sign: "counts the rows", step: 0.0 });
        }
        self.labels = labels;
    }

    /// A column's numbers, in whichever of decimal and the file's own radix they step more evenly.
    fn series(&self, column: usize) -> Series {
        // The cells of a short row may be in the wrong columns.
        let is_short = |row: &Sketch| row.cells.len() < self.rows[0].cells.len().min(self.width) && !self.head.is_sheet;
        let numbers = || self.rows.iter().filter(|row| !is_short(row)).filter_map(|row| row.number(column));
        let own = Series::new(column, numbers().map(|cell| cell.value).filter(|value| value.is_finite()).collect());
        let decimal: Option<Vec<f64>> = numbers().map(|cell| cell.text.parse().ok()).collect();
        match decimal.filter(|_| self.head.radix != 10).map(|values| Series::new(column, values)) {
            Some(decimal) if decimal.steps_alike() > own.steps_alike() => decimal,
            _ => own,
        }
    }

    fn find_names(&mut self, heading: &'a [Sketch]) {
        let outside = self.head.outside.iter().filter(|row| row.numbers().count() * 2 < row.filled());
        let candidates: Vec<&Sketch> = outside.chain(heading).collect();
        let mut headers = Vec::new();
        for &row in candidates.iter().rev() {
            match self.alignment(row) {
                Some(offset) => headers.push((row, offset)),
                None if headers.is_empty() => {}
                None => break,
            }
            if self.unaligned_header.is_some() {
                return;
            }
        }
        // A row of units may come under the names, and a title above them may have as many words.
        let names_in =
            |row: &Sketch| row.cells.iter().filter(|cell| cell.text.starts_with(char::is_alphabetic)).count();
        headers.truncate(2);
        if let [(lower, _), (upper, _)] = headers[..] {
            let is_units = names_in(lower) < names_in(upper) || lower.text.trim_start().starts_with(['(', '[', '<']);
            let is_title =
                names_in(upper) < names_in(lower) || upper.text.contains(['=', ':']) || upper.text.contains(", ");
            if is_units || (self.head.is_delimited && !is_title) {
                headers.reverse();
            }
        }
        for &(row, offset) in &headers {
            self.add_names(row.cells[..row.filled()].iter().map(|cell| cell.text.as_str()), offset);
            // A comment of many words is more likely a title, and numbers may only count the columns.
            let is_remark = !heading.iter().any(|above| above.line == row.line) && self.width > 4;
            let counts_columns =
                row.cells.iter().filter(|cell| cell.text.starts_with(|c: char| c.is_ascii_digit())).count();
            self.has_header |= !is_remark && counts_columns * 2 < row.filled();
            // R leaves out the cell above its row names, which may be in any order.
            if offset == 1
                && (self.rows[0].starts_quoted || self.head.is_delimited)
                && self.label(0).is_none_or(|label| !label.is_certain)
                && row.filled() > 1 - usize::from(row.starts_quoted)
                && self.numeric.len() > 1
                && self.numeric[0] == 0
            {
                self.labels.retain(|label| label.column != 0);
                self.labels.insert(0, Label { column: 0, is_certain: true, sign: "is of row names", step: 0.0 });
            }
        }
    }

    /// The column that a row's first cell is above, if the row could be a header.
    fn alignment(&mut self, row: &'a Sketch) -> Option<usize> {
        let filled = self.rows.iter().map(|row| row.filled()).max().unwrap_or(0).min(self.width);
        if !self.head.is_delimited && row.cells.iter().any(|cell| cell.text == "=") {
            return None;
        }
        let is_one_short = row.cells.len() + 1 == self.width && filled == self.width && !self.head.is_sheet;
        let is_alone_whole = !self.holds(0, Kind::Real) && (1..self.width).all(|column| self.holds(column, Kind::Real));
        let has_row_names =
            self.rows[0].starts_quoted || is_alone_whole || !self.numeric.contains(&0) || self.label(0).is_some();
        let ends_in_notes = self.head.is_delimited && !self.numeric.contains(&(self.width - 1));
        if is_one_short && has_row_names && !ends_in_notes {
            return Some(1);
        }
        if is_one_short && !ends_in_notes && self.head.is_delimited && row.filled() > 1 {
            self.unaligned_header = Some(row);
            return None;
        }
        let is_title = row.filled() == 1 && (1..filled.min(STUDIED_COLUMNS)).any(|column| !self.is_sparse(column));
        // A title may have more commas than the table has, but seldom has them with no space after.
        let is_sentence = row.filled() > self.width && row.text.contains(", ");
        let fits = if self.head.is_delimited { !is_title && !is_sentence } else { row.cells.len() == self.width };
        fits.then_some(0)
    }

    fn add_names<'n>(&mut self, names: impl Iterator<Item = &'n str>, offset: usize) {
        for (column, name) in (offset..).zip(names).filter(|(_, name)| !name.is_empty()) {
            if self.names.len() <= column {
                self.names.resize(column + 1, Vec::new());
            }
            self.names[column].push(name.to_owned());
        }
    }
}
