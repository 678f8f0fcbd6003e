//! The rows of values among the first, seen as columns: what each holds.

use super::head::{Cell, Head, Kind, Sketch, commonest};
use super::heading::{Heading, is_spoilt};
use super::labels::{self, Label, Series};
use super::selection::Names;
use crate::sample::numbers::numeral::is_numeral;

/// Columns beyond this many are not studied one by one.
pub(super) const STUDIED_COLUMNS: usize = 1000;

pub(super) struct Table<'a> {
    pub(super) head: &'a Head,
    /// The first row of values, and the later ones that plainly are.
    pub(super) rows: Vec<&'a Sketch>,
    /// The cells of most rows, and of the row that has most filled.
    pub(super) width: usize,
    pub(super) widest: usize,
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
            rows.retain(|row| row.filled() > 1 || row.line == head.rows[heading.end].line);
        }
        let widest = rows.iter().map(|row| row.filled()).max().unwrap_or(1);
        let usual = commonest(rows.iter().rev().map(|row| (row.cells.len(), 1))).filter(|_| !head.is_sheet);
        let mut table = Self {
            head,
            rows,
            width: usual.unwrap_or(widest),
            widest,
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

    /// Whether a column of numbers is certainly one of labels.
    pub(super) fn is_label(&self, column: usize) -> bool {
        self.label(column).is_some_and(|label| label.is_certain)
    }

    /// For a first column that something other than its numbers shows to be of labels.
    pub(super) fn take_first_for_labels(&mut self, sign: &'static str) {
        if !self.is_label(0) {
            self.labels.retain(|label| label.column != 0);
            self.labels.insert(0, Label { column: 0, is_certain: true, sign, step: 0.0 });
        }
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
        self.labels = labels;
        if self.head.has_offsets {
            self.take_first_for_labels("counts the rows");
        }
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
}
