//! The second stage: lines become rows of cells. What is only the furniture of a printout is set aside here.

pub(super) mod aside;
pub(super) mod dialect;
mod fortran;
mod list;
mod separator;
pub(super) mod split;

use std::ops::Range;

use super::bytes::lines::Lines;
use super::numbers::numeral::abbreviated;
use crate::{Error, Result};
use aside::Aside;
use dialect::Dialect;
use split::{Separator, Split, Splitter};

/// A quoted cell may hold this many line breaks.
const MAX_JOINED_LINES: usize = 100;

/// A line, or the part of one that is a row.
#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    pub(super) line: usize,
    pub(super) text: String,
    /// Spans and not strings, so that an error can point at its cell. Quotes and padding are outside them.
    pub(super) cells: Vec<Range<usize>>,
}

impl Row {
    #[inline]
    pub(super) fn cell(&self, index: usize) -> &str {
        self.cells.get(index).map_or("", |span| &self.text[span.clone()])
    }

    /// The cells up to the last that is not empty.
    #[inline]
    pub(super) fn filled(&self) -> usize {
        self.cells.iter().rposition(|span| !span.is_empty()).map_or(0, |last| last + 1)
    }

    pub(super) fn is_quoted(&self, index: usize) -> bool {
        self.cells.get(index).is_some_and(|span| self.text[..span.start].ends_with('"'))
    }

    /// The text of a cell, with each doubled quote made single.
    pub(super) fn unquoted(&self, index: usize) -> String {
        let cell = self.cell(index);
        if self.is_quoted(index) { cell.replace("\"\"", "\"") } else { cell.to_owned() }
    }
}

/// What the next line turned out to be.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Found {
    Cells,
    Aside(Aside),
}

pub(super) struct Rows {
    lines: Lines,
    dialect: Dialect,
    splitter: Splitter,
    /// What was found last.
    pub(super) row: Row,
    /// Where the next row starts, if a line of a list holds several.
    resume_at: Option<usize>,
    /// The power of ten that MATLAB printed above the numbers.
    pub(super) scale: i32,
    /// The rows since MATLAB last said which columns follow, if it has.
    rows_in_block: Option<usize>,
}

impl Rows {
    pub(super) fn new(lines: Lines, dialect: Dialect) -> Self {
        let (splitter, scale) = (Splitter::new(dialect.separator), dialect.scale);
        Self { lines, dialect, splitter, row: Row::default(), resume_at: None, scale, rows_in_block: None }
    }

    pub(super) fn name(&self) -> &str {
        self.lines.name()
    }

    pub(super) fn splitter(&self) -> &Splitter {
        &self.splitter
    }

    pub(super) fn blame(&self, span: Range<usize>, error: Error) -> Error {
        error.on_line(self.name(), self.row.line, &self.row.text, span)
    }

    pub(super) fn blame_row(&self, error: Error) -> Error {
        self.blame(0..self.row.text.len(), error)
    }

    /// Moves to the next row or aside, unless the file has ended.
    #[inline]
    pub(super) fn advance(&mut self) -> Result<Option<Found>> {
        let (from, is_new_line) = match self.resume_at.take() {
            Some(from) => (from, false),
            None => {
                let Some((number, line)) = self.lines.next()? else { return Ok(None) };
                self.row.line = number;
                self.row.text.clear();
                self.row.text.push_str(line);
                match self.start_of_cells()? {
                    Ok(from) => (from, true),
                    Err(aside) => return self.set_aside(aside).map(Some),
                }
            }
        };
        self.split(from)?;
        if self.row.filled() == 0 {
            let is_empty_row = is_new_line && self.resume_at.is_none() && !self.dialect.is_list();
            return Ok(Some(Found::Aside(if is_empty_row { Aside::Empty } else { Aside::Brackets })));
        }
        self.rows_in_block.iter_mut().for_each(|rows| *rows += 1);
        Ok(Some(Found::Cells))
    }

    /// Where the cells of a new line start, or else what the line is.
    #[inline]
    fn start_of_cells(&mut self) -> Result<std::result::Result<usize, Aside>> {
        let text = &self.row.text;
        let is_plain = text.trim_ascii_start().starts_with(|c: char| c.is_ascii_digit()) && !text.ends_with('*');
        if is_plain && self.dialect.opening.as_ref().is_none_or(|opening| opening.line < self.row.line) {
            return Ok(Ok(0));
        }
        let from = self.dialect.margin(text);
        if let Some(aside) = Aside::of(&text[from..]).filter(|_| !self.splitter.is_in_comment()) {
            return Ok(Err(aside));
        }
        if aside::is_omission(&text[from..]) {
            return Err(self.blame_row(abbreviated()));
        }
        let Some(opening) = &self.dialect.opening else { return Ok(Ok(from)) };
        let prefix = opening.prefix_of(self.row.line, &text[from..]).map_err(|error| self.blame_row(error))?;
        Ok(prefix.map(|length| from + length).ok_or(Aside::Preamble))
    }

    fn set_aside(&mut self, aside: Aside) -> Result<Found> {
        self.row.cells.clear();
        match aside {
            Aside::Scale(power) => self.scale = power,
            Aside::Block if self.rows_in_block.replace(0).is_some_and(|rows| rows > 1) => {
                let cause = "this matrix was printed a few columns at a time, so its order is lost";
                return Err(self.blame_row(Error::input(cause, "save it with writematrix, or print x(:)")));
            }
            _ => {}
        }
        Ok(Found::Aside(aside))
    }

    #[inline]
    fn split(&mut self, from: usize) -> Result<()> {
        for _ in 0..MAX_JOINED_LINES {
            self.row.cells.clear();
            let label = self.dialect.row_label.and_then(|label| label.span(&self.row.text));
            let from = label.as_ref().map_or(from, |label| label.end);
            self.row.cells.extend(label);
            match self.splitter.split(&self.row.text, from, &mut self.row.cells) {
                Split::Done => return Ok(()),
                Split::MoreRows(at) => {
                    self.resume_at = Some(at);
                    return Ok(());
                }
                Split::TooWide => {
                    let cause = format!("this row has over {} cells", split::MAX_CELLS);
                    return Err(self.blame_row(Error::limit(cause, "leave out --column, to read along the line")));
                }
                Split::QuoteOpen => {
                    let Some((_, more)) = self.lines.next()? else { break };
                    self.row.text.push(' ');
                    self.row.text.push_str(more);
                }
            }
        }
        Err(self.blame_row(Error::input("a quote on this line is never closed", "close it, or remove it")))
    }

    /// The lines, if the next is cut at a mark or at blanks with nothing else to allow for.
    #[inline]
    pub(super) fn plain_lines(&mut self) -> Option<&mut Lines> {
        let is_plain = self.resume_at.is_none() && self.scale == 0 && self.rows_in_block.is_none();
        is_plain.then_some(&mut self.lines)
    }

    /// Whether a missing cell shows as an empty one, and does not move the others along.
    pub(super) fn is_delimited(&self) -> bool {
        matches!(self.dialect.separator, Separator::Mark(_))
    }
}
