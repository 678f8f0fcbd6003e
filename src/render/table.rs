//! The one style of table that every command prints.

use std::fmt;

/// Columns of numbers are set to the right, and the rest to the left.
pub(crate) struct Table {
    rows: Vec<Vec<String>>,
}

impl Table {
    pub(crate) fn new<T: ToString>(header: impl IntoIterator<Item = T>) -> Self {
        Self { rows: Vec::new() }.with_rows([header])
    }

    pub(crate) fn with_rows<T: ToString>(
        mut self,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = T>>,
    ) -> Self {
        self.rows.extend(rows.into_iter().map(|row| row.into_iter().map(|cell| cell.to_string()).collect()));
        self
    }

    fn column(&self, index: usize) -> impl Iterator<Item = &String> {
        self.rows.iter().filter_map(move |row| row.get(index))
    }

    pub(crate) fn is_numeric(&self, index: usize) -> bool {
        self.column(index).skip(1).all(|cell| matches!(cell.as_str(), "" | "-" | "...") || cell.parse::<f64>().is_ok())
    }

    /// The header, then the rows.
    pub(crate) fn rows(&self) -> &[Vec<String>] {
        &self.rows
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = |index| self.column(index).map(|cell| cell.chars().count()).max().unwrap_or(0);
        let layout: Vec<_> = (0..self.rows[0].len()).map(|index| (width(index), self.is_numeric(index))).collect();
        let rule = layout.iter().map(|&(width, _)| "-".repeat(width)).collect();
        for row in [&self.rows[0], &rule].into_iter().chain(&self.rows[1..]) {
            let cells = row.iter().zip(&layout).map(|(cell, &(width, numeric))| {
                let padding = " ".repeat(width - cell.chars().count());
                if numeric { padding + cell } else { cell.clone() + &padding }
            });
            writeln!(f, "{}", super::joined(cells, "  ").trim_end())?;
        }
        Ok(())
    }
}
