//! The one style of table that every command prints.

use std::fmt::{self, Write};

/// Columns of numbers are set to the right, and the rest to the left.
///
/// It may have millions of rows, so all its cells are kept in one string.
pub(crate) struct Table {
    text: String,
    /// Where each cell ends in `text`, and where each row ends in that list.
    cell_ends: Vec<u32>,
    row_ends: Vec<u32>,
}

impl Table {
    pub(crate) fn new<T: fmt::Display>(header: impl IntoIterator<Item = T>) -> Self {
        Self { text: String::new(), cell_ends: Vec::new(), row_ends: Vec::new() }.with_rows([header])
    }

    pub(crate) fn with_rows<T: fmt::Display>(
        mut self,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = T>>,
    ) -> Self {
        let offset = |length: usize| u32::try_from(length).expect("no limit lets a table reach 4 GiB");
        for row in rows {
            for cell in row {
                write!(self.text, "{cell}").expect("a string takes any text");
                self.cell_ends.push(offset(self.text.len()));
            }
            self.row_ends.push(offset(self.cell_ends.len()));
        }
        self
    }

    /// The header, then the rows.
    pub(crate) fn rows(&self) -> impl Iterator<Item = Vec<&str>> {
        let span = |ends: &[u32], index: usize| {
            index.checked_sub(1).map_or(0, |before| ends[before] as usize)..ends[index] as usize
        };
        let row = move |row| span(&self.row_ends, row).map(|cell| &self.text[span(&self.cell_ends, cell)]).collect();
        (0..self.row_ends.len()).map(row)
    }

    /// Whether each column is of numbers.
    pub(crate) fn numeric_columns(&self) -> Vec<bool> {
        let mut are_numeric = vec![true; self.row_ends[0] as usize];
        for row in self.rows().skip(1) {
            for (is_numeric, cell) in are_numeric.iter_mut().zip(row) {
                *is_numeric = *is_numeric && (matches!(cell, "" | "-" | "...") || cell.parse::<f64>().is_ok());
            }
        }
        are_numeric
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let are_numeric = self.numeric_columns();
        let mut widths = vec![0; are_numeric.len()];
        for row in self.rows() {
            widths.iter_mut().zip(row).for_each(|(width, cell)| *width = cell.chars().count().max(*width));
        }
        let rules: Vec<String> = widths.iter().map(|&width| "-".repeat(width)).collect();
        let rule = rules.iter().map(String::as_str).collect();
        for row in self.rows().take(1).chain([rule]).chain(self.rows().skip(1)) {
            let cells = row.iter().zip(&widths).zip(&are_numeric).map(|((&cell, &width), &is_numeric)| {
                let padding = " ".repeat(width - cell.chars().count());
                if is_numeric { padding + cell } else { cell.to_owned() + &padding }
            });
            writeln!(f, "{}", super::joined(cells, "  ").trim_end())?;
        }
        Ok(())
    }
}
