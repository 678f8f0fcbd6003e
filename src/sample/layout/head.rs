//! A file's first rows, with each cell classed, for the layout to be told from.

use crate::error::excerpt;
use crate::sample::Options;
use crate::sample::bytes::lines::{HEAD_LINES, Lines, Start};
use crate::sample::cells::aside::{Aside, tells_of_more_rows};
use crate::sample::cells::dialect::Dialect;
use crate::sample::cells::{Found, Row, Rows};
use crate::sample::numbers::conventions::are_hex;
use crate::sample::numbers::digits::run_of;
use crate::sample::numbers::numeral::{MAX_LENGTH, Numerals, abbreviated, is_ellipsis, is_missing};
use crate::sample::numbers::{Number, Value};
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Empty,
    Whole,
    Real,
    /// A percentage or a ratio. Beside plainer numbers it is more likely a share or a date than the sample.
    Share,
    /// `NaN`, `#DIV/0!` and the like.
    Missing,
    Text,
}

pub(super) struct Cell {
    pub(super) text: String,
    pub(super) kind: Kind,
    /// NaN unless it is a number.
    pub(super) value: f64,
}

impl Cell {
    pub(super) fn is_number(&self) -> bool {
        matches!(self.kind, Kind::Whole | Kind::Real | Kind::Share)
    }

    fn classify(&mut self, radix: u32, is_run: bool) {
        let text = self.text.as_str();
        let number = Numerals::in_radix(radix).parse(text, 0);
        let run = run_of(text, radix).filter(|_| is_run || text.len() > MAX_LENGTH);
        self.kind = match &number {
            _ if text.is_empty() => Kind::Empty,
            _ if run.is_some() => Kind::Whole,
            None if is_missing(text) => Kind::Missing,
            None => Kind::Text,
            Some(_) if text.contains(['%', '/']) => Kind::Share,
            Some(Value::Decimal { places: ..=0, .. } | Value::Natural(_) | Value::Negative(_)) => Kind::Whole,
            Some(Value::Other(wide)) if wide.as_integer().is_some() => Kind::Whole,
            Some(_) => Kind::Real,
        };
        self.value = number.map_or(f64::NAN, |number| Number::from(number).to_f64());
    }
}

/// One of the first rows.
pub(super) struct Sketch {
    pub(super) line: usize,
    /// The start of the line, for messages.
    pub(super) text: String,
    /// The bytes of the line, less any blanks at its end.
    pub(super) length: usize,
    pub(super) cells: Vec<Cell>,
    pub(super) starts_quoted: bool,
    /// As a line of a list does.
    pub(super) ends_in_comma: bool,
}

impl Sketch {
    fn of(row: &Row) -> Self {
        const SHOWN: usize = 400;
        let cell = |index| Cell { text: row.unquoted(index), kind: Kind::Text, value: f64::NAN };
        Self {
            line: row.line,
            text: row.text.chars().take(SHOWN).collect(),
            length: row.text.trim_end().len(),
            cells: (0..row.cells.len()).map(cell).collect(),
            starts_quoted: row.is_quoted(0),
            ends_in_comma: row.text.trim_end().ends_with(','),
        }
    }

    pub(super) fn kind(&self, column: usize) -> Kind {
        self.cells.get(column).map_or(Kind::Empty, |cell| cell.kind)
    }

    pub(super) fn number(&self, column: usize) -> Option<&Cell> {
        self.cells.get(column).filter(|cell| cell.is_number())
    }

    pub(super) fn numbers(&self) -> impl Iterator<Item = &Cell> + Clone {
        self.cells.iter().filter(|cell| cell.is_number())
    }

    /// The cells up to the last that is not empty.
    pub(super) fn filled(&self) -> usize {
        self.cells.iter().rposition(|cell| cell.kind != Kind::Empty).map_or(0, |last| last + 1)
    }

    pub(super) fn is_all_numbers(&self) -> bool {
        self.filled() > 0 && self.cells.iter().all(|cell| cell.is_number() || cell.kind == Kind::Empty)
    }

    pub(super) fn quoted(&self) -> String {
        format!("`{}`", excerpt(self.text.replace('\t', " ").trim().trim_start_matches('\u{feff}')))
    }
}

pub(super) struct Head {
    pub(super) name: String,
    pub(super) rows: Vec<Sketch>,
    /// Rows that may name the columns though they are not read: a comment just above the first row, and those above
    /// the lines that were asked for.
    pub(super) outside: Vec<Sketch>,
    /// The first comment, which is all there is to show of a file that has nothing else.
    pub(super) first_comment: Option<Sketch>,
    pub(super) radix: u32,
    pub(super) is_whole: bool,
    pub(super) is_delimited: bool,
    pub(super) is_sheet: bool,
    /// The first column is of offsets, as in a dump, which ends with one more alone.
    pub(super) has_offsets: bool,
    /// Where a row ends means nothing: it is a list, R has numbered its values, or it is a piece of a long line.
    pub(super) is_free: bool,
}

impl Head {
    pub(super) fn read(start: &Start, dialect: &Dialect, options: &Options) -> Result<Self> {
        let mut rows = Rows::new(start.lines(), dialect.clone());
        let mut head = Self {
            name: rows.name().to_owned(),
            rows: Vec::new(),
            outside: Vec::new(),
            first_comment: None,
            radix: 10,
            is_whole: false,
            is_delimited: rows.is_delimited(),
            is_sheet: dialect.is_sheet,
            has_offsets: false,
            is_free: dialect.is_list() || start.has_pieces,
        };
        let mut last_comment = None;
        while head.rows.len() < HEAD_LINES {
            match rows.advance() {
                Ok(Some(Found::Cells)) => head.rows.push(Sketch::of(&rows.row)),
                Ok(Some(Found::Aside(Aside::Comment))) if tells_of_more_rows(&rows.row.text) => {
                    return Err(rows.blame_row(abbreviated()));
                }
                Ok(Some(Found::Aside(Aside::Comment))) if head.rows.is_empty() => {
                    head.first_comment.get_or_insert_with(|| Sketch::of(&rows.row));
                    last_comment = Some((rows.row.line, rows.row.text.clone()));
                }
                Ok(Some(Found::Aside(_))) => {}
                Ok(None) => {
                    head.is_whole = start.is_whole;
                    break;
                }
                // The quote may be closed just beyond the head.
                Err(_) if !start.is_whole && head.is_delimited && !head.rows.is_empty() => break,
                Err(error) => return Err(error),
            }
        }
        head.is_free |= rows.splitter().has_met_index;
        let outside = start.above.iter().chain(&last_comment);
        head.outside = outside.filter_map(|(line, text)| uncommented(*line, text, dialect)).collect();
        head.classify(options);
        head.check_complete()?;
        Ok(head)
    }

    fn classify(&mut self, options: &Options) {
        // The first column may be of labels, and the first rows of titles.
        let are_hex_from = |first: usize| {
            let cells =
                self.rows[first..].iter().flat_map(|row| &row.cells[usize::from(row.filled() > 1)..row.filled()]);
            are_hex(&Vec::from_iter(cells.map(|cell| cell.text.as_str())), options)
        };
        self.radix = match options.notation {
            Some(notation) => notation.radix(),
            None if are_hex_from(self.rows.len() / 4) || are_hex_from(0) => 16,
            None => 10,
        };
        // Labels are counted in decimal, whatever the values are written in.
        let radix = self.radix;
        for cell in self.rows.iter_mut().chain(&mut self.outside).flat_map(|row| &mut row.cells) {
            cell.classify(radix, options.split.is_some());
            if cell.kind == Kind::Text && radix != 10 {
                cell.classify(10, false);
            }
        }
        let Some(first) = first_offset(&self.rows) else { return };
        self.has_offsets = true;
        for cell in self.rows[first..].iter_mut().map(|row| &mut row.cells[0]).filter(|cell| offset(cell, 16).is_some())
        {
            cell.kind = Kind::Whole;
        }
    }

    /// An ellipsis among numbers, or in place of rows of them, is no label or heading.
    fn check_complete(&self) -> Result<()> {
        let mut has_met_numbers = false;
        for row in &self.rows {
            let is_gap = |cell: &Cell| is_ellipsis(&cell.text) && (cell.text != "*" || row.filled() == 1);
            let numbers = row.numbers().count();
            let is_only_numbers = numbers + row.cells.iter().filter(|cell| is_gap(cell)).count() == row.filled();
            if is_only_numbers && row.cells.iter().any(is_gap) && (has_met_numbers || numbers > 1) {
                return Err(self.blame(row, abbreviated()));
            }
            has_met_numbers |= row.is_all_numbers();
        }
        Ok(())
    }

    pub(super) fn blame(&self, row: &Sketch, error: Error) -> Error {
        error.on_line(&self.name, row.line, &row.text, 0..row.text.len())
    }

    pub(super) fn blame_cell(&self, row: &Sketch, cell: &str, error: Error) -> Error {
        let start = row.text.find(cell).unwrap_or(0);
        error.on_line(&self.name, row.line, &row.text, start..start + cell.len())
    }
}

fn offset(cell: &Cell, radix: u32) -> Option<u64> {
    const NARROWEST: usize = 6;
    let digits = cell.text.trim_end_matches(':');
    u64::from_str_radix(digits, radix).ok().filter(|_| digits.len() >= NARROWEST)
}

/// The row from which each starts with its offset in a dump: from zero, by equal steps in some radix.
fn first_offset(rows: &[Sketch]) -> Option<usize> {
    let first = rows.iter().take(5).position(|row| row.filled() > 1 && offset(&row.cells[0], 16) == Some(0))?;
    let full = || rows[first..].iter().take_while(|row| row.filled() > 1);
    let offsets = |radix| full().map(|row| offset(&row.cells[0], radix)).collect::<Option<Vec<u64>>>();
    let steps_evenly = |offsets: Vec<u64>| match offsets[..] {
        [_, step, ..] => (2..=256).contains(&step) && (0..).zip(&offsets).all(|(row, &offset)| offset == row * step),
        _ => rows.get(first + 1).is_some_and(|end| end.cells[0].text.starts_with("0000")),
    };
    [16, 8, 10].into_iter().filter_map(offsets).any(steps_evenly).then_some(first)
}

/// NumPy and gnuplot write a header as a comment.
fn uncommented(line: usize, text: &str, dialect: &Dialect) -> Option<Sketch> {
    let text = text.trim_start_matches(['\u{feff}', '#', '%', '!']).to_owned();
    let mut rows = Rows::new(Lines::of_text("", text, line), Dialect::separated_by(dialect.separator));
    matches!(rows.advance(), Ok(Some(Found::Cells))).then(|| Sketch::of(&rows.row))
}

/// The commonest of some things, and of those that are equally common the latest.
pub(super) fn commonest<T: Ord>(weighted: impl Iterator<Item = (T, usize)>) -> Option<T> {
    let mut tally = std::collections::BTreeMap::new();
    for (position, (thing, weight)) in weighted.enumerate() {
        let (total, latest) = tally.entry(thing).or_insert((0, 0));
        *total += weight;
        *latest = position;
    }
    tally.into_iter().max_by_key(|(_, score)| *score).map(|(thing, _)| thing)
}
