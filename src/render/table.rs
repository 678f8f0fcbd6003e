//! The one style of table that every command prints.

use std::cmp::Reverse;
use std::fmt::{self, Write};

use super::page::{self, filled, length};

const GAP: &str = "  ";
/// A cell as short as this is folded only if nothing else makes room.
const SHORT_CELL: usize = 14;
/// One as short as this is never folded.
const TWO_SHORT_WORDS: usize = 9;

/// Columns of numbers are set to the right, and the rest to the left.
///
/// One that is too wide for the page has its text folded, or else is printed a few columns at a time, or else a cell
/// to a line.
///
/// It may have millions of rows, so all its cells are kept in one string.
pub(crate) struct Table {
    text: String,
    /// Where each cell ends in `text`, and where each row ends in that list.
    cell_ends: Vec<u32>,
    row_ends: Vec<u32>,
    margin: usize,
    /// How many of the first columns say which row is which.
    keys: usize,
}

#[derive(Clone, Copy)]
struct Column {
    index: usize,
    width: usize,
    longest_word: usize,
    /// Those that are longer than two short words.
    long_cells: usize,
    is_numeric: bool,
}

impl Table {
    pub(crate) fn new<T: fmt::Display>(header: impl IntoIterator<Item = T>) -> Self {
        Self { text: String::new(), cell_ends: Vec::new(), row_ends: Vec::new(), margin: 0, keys: 1 }
            .with_rows([header])
    }

    pub(crate) fn indented(self) -> Self {
        Self { margin: 2, ..self }
    }

    /// It takes this many of the first columns to tell the rows apart.
    pub(crate) fn keyed_by(self, keys: usize) -> Self {
        Self { keys, ..self }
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

impl Table {
    /// Whether it fits the page with no cell folded.
    pub(crate) fn fits(&self) -> bool {
        self.span(&self.columns()) <= page::width()
    }

    fn columns(&self) -> Vec<Column> {
        let column = |(index, is_numeric)| Column { index, width: 0, longest_word: 0, long_cells: 0, is_numeric };
        let mut columns: Vec<_> = self.numeric_columns().into_iter().enumerate().map(column).collect();
        for row in self.rows() {
            for (column, cell) in columns.iter_mut().zip(row) {
                column.width = column.width.max(length(cell));
                column.long_cells += usize::from(length(cell) > TWO_SHORT_WORDS);
                if cell.len() > column.longest_word {
                    column.longest_word = cell.split(' ').map(length).fold(column.longest_word, usize::max);
                }
            }
        }
        columns
    }

    fn span(&self, columns: &[Column]) -> usize {
        self.margin + columns.iter().map(|column| column.width + GAP.len()).sum::<usize>().saturating_sub(GAP.len())
    }

    /// The columns, with the widest narrowed until all fit. None is taken below `least`, nor below its longest word.
    fn narrowed(&self, columns: &[Column], least: usize) -> Option<Vec<Column>> {
        let mut columns = columns.to_vec();
        while self.span(&columns) > page::width() {
            let foldable = columns.iter_mut().filter(|column| column.width > column.longest_word.max(least));
            // Among short columns, the one that folds the fewest rows gives way.
            let readiness = |column: &&mut Column| {
                (column.width.saturating_sub(column.longest_word.max(SHORT_CELL)), Reverse(column.long_cells))
            };
            foldable.max_by_key(readiness)?.width -= 1;
        }
        Some(columns)
    }

    /// The columns of each part that is printed. Every part starts with the keys.
    fn parts(&self) -> Option<Vec<Vec<Column>>> {
        let columns = self.columns();
        if let Some(whole) = self.narrowed(&columns, SHORT_CELL).or_else(|| self.narrowed(&columns, TWO_SHORT_WORDS)) {
            return Some(vec![whole]);
        }
        let (keys, others) = columns.split_at_checked(self.keys)?;
        let mut parts = vec![keys.to_vec()];
        for &column in others {
            let last = parts.last_mut()?;
            last.push(column);
            if last.len() > keys.len() + 1 && self.narrowed(last, 2 * SHORT_CELL).is_none() {
                last.pop();
                parts.push([keys, &[column]].concat());
            }
        }
        parts.iter().map(|part| self.narrowed(part, SHORT_CELL)).collect()
    }

    fn write_part(&self, f: &mut fmt::Formatter<'_>, columns: &[Column]) -> fmt::Result {
        let rules: Vec<String> = columns.iter().map(|column| "-".repeat(column.width)).collect();
        for (index, row) in self.rows().enumerate() {
            let cells: Vec<_> = columns.iter().map(|column| row.get(column.index).copied().unwrap_or("")).collect();
            self.write_row(f, columns, &cells)?;
            if index == 0 {
                self.write_line(f, columns, rules.iter().map(String::as_str))?;
            }
        }
        Ok(())
    }

    fn write_row(&self, f: &mut fmt::Formatter<'_>, columns: &[Column], cells: &[&str]) -> fmt::Result {
        if cells.iter().zip(columns).all(|(cell, column)| length(cell) <= column.width) {
            return self.write_line(f, columns, cells.iter().copied());
        }
        let folded: Vec<_> =
            cells.iter().zip(columns).map(|(cell, column)| filled("", cell, 0, column.width)).collect();
        let folded: Vec<Vec<&str>> = folded.iter().map(|cell| cell.lines().collect()).collect();
        let height = folded.iter().map(Vec::len).max().unwrap_or(0);
        (0..height).try_for_each(|line| {
            self.write_line(f, columns, folded.iter().map(|cell| cell.get(line).copied().unwrap_or("")))
        })
    }

    fn write_line<'a>(
        &self,
        f: &mut fmt::Formatter<'_>,
        columns: &[Column],
        cells: impl Iterator<Item = &'a str>,
    ) -> fmt::Result {
        let mut line = " ".repeat(self.margin);
        for (cell, column) in cells.zip(columns) {
            let padding = " ".repeat(column.width - length(cell));
            line.extend(if column.is_numeric { [&padding, cell, GAP] } else { [cell, &padding, GAP] });
        }
        writeln!(f, "{}", line.trim_end())
    }

    fn write_by_cells(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rows = self.rows();
        let margin = " ".repeat(self.margin);
        let labels: Vec<_> = rows.next().into_iter().flatten().map(|name| format!("{margin}{name}")).collect();
        for (index, row) in rows.enumerate() {
            let cells: Vec<_> = labels.iter().zip(row).map(|(label, cell)| (label.as_str(), cell.to_owned())).collect();
            write!(f, "{}{}", if index == 0 { "" } else { "\n" }, page::fields(&cells))?;
        }
        Ok(())
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(parts) = self.parts() else { return self.write_by_cells(f) };
        for (index, part) in parts.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { "\n" })?;
            self.write_part(f, part)?;
        }
        Ok(())
    }
}
