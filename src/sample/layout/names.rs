//! Finding the header, and which column each of its names is above.

use super::head::{Cell, Kind, Sketch};
use super::table::{STUDIED_COLUMNS, Table};
use crate::error::excerpt;
use crate::{Error, Result};

/// What people call a column that counts the rows. Over R's row names there is no name at all.
const COUNTER_NAMES: [&str; 13] =
    ["n", "i", "k", "t", "#", "id", "no", "nr", "idx", "index", "row", "step", "iteration"];
/// A comment above more columns than this that has as many words is more likely a title than their names.
const MOST_NAMED_IN_COMMENT: usize = 4;

enum Alignment {
    /// Its first cell is above this column.
    From(usize),
    /// It has a name too few, and nothing shows which column has none.
    Unknown,
    NoHeader,
}

impl<'a> Table<'a> {
    pub(super) fn find_names(&mut self, heading: &'a [Sketch]) {
        let outside = self.head.outside.iter().filter(|row| row.numbers().count() * 2 < row.filled());
        let candidates: Vec<&Sketch> = outside.chain(heading).collect();
        // The nearest that fits, and the one above it: a row of units may come under the names.
        let mut headers = Vec::new();
        for &row in candidates.iter().rev() {
            match self.alignment(row) {
                Alignment::From(column) if headers.len() < 2 => headers.push((row, column)),
                Alignment::Unknown if headers.is_empty() => return self.unaligned_header = Some(row),
                _ if headers.is_empty() => {}
                _ => break,
            }
        }
        if let [(lower, _), (upper, _)] = headers[..]
            && self.is_units_under(lower, upper)
        {
            headers.reverse();
        }
        for (row, first_column) in headers {
            self.add_names(row.cells.iter().map(|cell| cell.text.as_str()), first_column);
            let is_remark = self.width > MOST_NAMED_IN_COMMENT && !heading.iter().any(|above| above.line == row.line);
            let numbering = row.cells.iter().filter(|cell| cell.text.starts_with(|c: char| c.is_ascii_digit())).count();
            self.has_header |= !is_remark && numbering * 2 < row.filled();
            // One word above two columns may be a title.
            let is_from_r = self.rows[0].starts_quoted || (self.head.is_delimited && row.filled() > 1);
            if first_column == 1 && is_from_r && self.numeric.len() > 1 && self.numeric[0] == 0 {
                self.take_first_for_labels("is of row names");
            }
        }
    }

    pub(super) fn add_names<'n>(&mut self, names: impl Iterator<Item = &'n str>, first_column: usize) {
        for (column, name) in (first_column..).zip(names).filter(|(_, name)| !name.is_empty()) {
            if self.names.len() <= column {
                self.names.resize(column + 1, Vec::new());
            }
            self.names[column].push(name.to_owned());
        }
    }

    /// Whether the upper of two rows has the names, and is not a title with as many cells.
    fn is_units_under(&self, lower: &Sketch, upper: &Sketch) -> bool {
        let words = |row: &Sketch| row.cells.iter().filter(|cell| cell.text.starts_with(char::is_alphabetic)).count();
        let is_units = words(lower) < words(upper) || lower.text.trim_start().starts_with(['(', '[', '<']);
        let is_title = words(upper) < words(lower) || upper.text.contains(['=', ':']) || upper.text.contains(", ");
        is_units || (self.head.is_delimited && !is_title)
    }

    fn alignment(&self, row: &Sketch) -> Alignment {
        let is_delimited = self.head.is_delimited;
        if !is_delimited && row.cells.iter().any(|cell| cell.text == "=") {
            return Alignment::NoHeader;
        }
        let filled = self.widest.min(self.width);
        if row.filled() + 1 == filled && !self.is_sparse(filled - 1) {
            return self.alignment_one_short(row);
        }
        let is_title = row.filled() == 1 && (1..filled.min(STUDIED_COLUMNS)).any(|column| !self.is_sparse(column));
        // A title may have more commas than the table has, but seldom has them with no space after.
        let is_sentence = row.filled() > self.width && row.text.contains(", ");
        let fits = if is_delimited { !is_title && !is_sentence } else { row.cells.len() == self.width };
        if fits { Alignment::From(0) } else { Alignment::NoHeader }
    }

    /// R and pandas leave out the cell above their row names. People leave out the one above their remarks.
    fn alignment_one_short(&self, row: &Sketch) -> Alignment {
        let is_alone_whole = !self.holds(0, Kind::Real) && (1..self.width).all(|column| self.holds(column, Kind::Real));
        let could_be_row_names = is_alone_whole || !self.numeric.contains(&0) || self.label(0).is_some();
        let is_left_out = row.cells.len() < self.width && !self.head.is_sheet;
        if is_left_out && self.rows[0].starts_quoted && (row.starts_quoted || could_be_row_names) {
            return Alignment::From(1);
        }
        if !self.head.is_delimited {
            return if could_be_row_names { Alignment::From(1) } else { Alignment::NoHeader };
        }
        let first_name = row.cells[0].text.to_lowercase();
        let names_counter =
            (first_name.is_empty() || COUNTER_NAMES.contains(&first_name.as_str())) && self.label(1).is_none();
        let ends_in_remarks = !self.numeric.contains(&row.filled());
        match (could_be_row_names && !names_counter, ends_in_remarks) {
            (true, false) if is_left_out => Alignment::From(1),
            (false, true) => Alignment::From(0),
            (false, false) if !is_left_out && row.filled() > 1 => Alignment::From(0),
            (true, true) if self.label(0).is_none() => Alignment::From(0),
            _ if row.filled() == 1 => Alignment::NoHeader,
            _ => Alignment::Unknown,
        }
    }

    /// Refuses rows that are longer than their header because a comma in a number was not quoted.
    pub(super) fn check_numbers_are_whole(&self, heading: &[Sketch]) -> Result<()> {
        let first = self.rows[0];
        let is_outgrown = |header: &Sketch| {
            let is_by_commas =
                header.text.contains(',') && !header.text.contains(", ") && !first.text.contains([';', '\t']);
            self.head.is_delimited && is_by_commas && (2..self.width).contains(&header.cells.len())
        };
        if !heading.last().is_some_and(is_outgrown) {
            return Ok(());
        }
        let is_digits = |cell: &Cell| !cell.text.is_empty() && cell.text.bytes().all(|byte| byte.is_ascii_digit());
        let is_cut_after = |&column: &usize| {
            let (before, after) = (|| self.cells(column), || self.cells(column + 1));
            let is_fraction = before().all(|cell| cell.text == "0");
            let is_grouped = before().all(|cell| is_digits(cell) && cell.text.len() <= 3)
                && after().all(|cell| cell.text.len() == 3);
            !self.is_label(column) && (is_fraction || is_grouped) && after().all(is_digits)
        };
        let Some(column) = (0..first.cells.len().min(STUDIED_COLUMNS) - 1).find(is_cut_after) else { return Ok(()) };
        let number = excerpt(&format!("{},{}", first.cells[column].text, first.cells[column + 1].text));
        Err(Error::input(
            format!("the rows have more cells than the header, and `{number}` looks like one number cut at its comma"),
            "save the file with semicolons between the cells, or with no commas in the numbers",
        ))
    }
}
