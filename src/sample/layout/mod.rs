//! The third stage: which of a file's rows and columns are values, which are labels and which are headings.
//!
//! It is told from the first rows, and every later row is held to it. Where two readings are plausible the file is
//! refused, with the flag that picks each.

pub(super) mod columns;
mod head;
mod heading;
pub(super) mod labels;
mod names;
mod numeric_heading;
pub(crate) mod selection;
mod table;
pub(super) mod words;

use super::Options;
use super::bytes::lines::Start;
use super::cells::dialect::Dialect;
use super::numbers::conventions::{Conventions, are_hex};
use crate::Result;
use crate::text::line_span;
use columns::Picks;
use head::{Head, Kind, Sketch};
use heading::Heading;
use labels::Label;
use selection::describe;
use table::Table;

pub(super) struct Layout {
    /// The rows before the first of values.
    pub(super) heading_rows: usize,
    pub(super) picks: Picks,
    /// The cells of most rows.
    pub(super) width: usize,
    pub(super) labels: Labels,
    pub(super) conventions: Conventions,
    /// The columns that are read, in words, unless that is all there are.
    pub(super) columns: Option<String>,
    pub(super) passed_over: Vec<String>,
    pub(super) remarks: Vec<String>,
}

/// What the cells that are not read have in the rows of values. A row with anything else there is something else.
pub(super) struct Labels {
    /// The columns that count the rows.
    pub(super) counting: Vec<usize>,
    /// The columns that are empty in most rows.
    pub(super) sparse: Vec<usize>,
    /// As in `u = 0.25`.
    pub(super) wording: Option<String>,
    pub(super) has_summary_words: bool,
    /// A heading numbers the columns, and so may come again.
    pub(super) has_numbered_columns: bool,
    /// The file is a dump, whose last row is an offset alone.
    pub(super) are_offsets: bool,
}

impl Layout {
    pub(super) fn of(start: &Start, dialect: &Dialect, options: &Options) -> Result<Self> {
        let head = Head::read(start, dialect, options)?;
        let heading = Heading::of(&head, options)?;
        let table = Table::of(&head, &heading);
        let blame = |error| head.blame(table.rows[0], error);
        table.check_numbers_are_whole(&head.rows[..heading.end]).map_err(blame)?;
        let picks = table.picks(options).map_err(blame)?;

        let chosen = match &picks {
            Picks::Along { first, .. } => (*first..table.widest).collect(),
            Picks::Columns(columns) => columns.chosen.clone(),
        };
        let conventions = conventions_of(&table, &chosen, options).map_err(blame)?;

        let mut is_read = vec![false; table.width.max(table.widest)];
        chosen.iter().for_each(|&column| is_read[column] = true);
        let is_unread = |&column: &usize| !is_read[column] && table.cells(column).any(|cell| cell.kind != Kind::Empty);
        let unread: Vec<usize> = (0..is_read.len()).filter(is_unread).collect();
        let is_named = chosen.iter().any(|&column| table.names.get(column).is_some_and(|names| !names.is_empty()));

        let mut passed_over = Vec::from_iter(heading_in_words(&head, heading.end));
        passed_over.extend(unread_in_words(&table, &unread));
        let mut remarks = Vec::from_iter(heading.remark.clone());
        // One column that was asked for may be as poor as it likes.
        let is_worth_a_word = |label: &&Label| is_read[label.column] && (label.is_certain || chosen.len() > 1);
        for label in table.labels.iter().filter(is_worth_a_word) {
            remarks.push(format!("column {} is read, though it {}", label.column + 1, label.sign));
        }
        remarks.extend(conventions.remarks.clone());
        Ok(Self {
            heading_rows: heading.end,
            width: table.width,
            columns: (!unread.is_empty() || is_named).then(|| describe(&chosen, &table.names)),
            labels: Labels::of(&table, &heading, &unread),
            picks,
            conventions,
            passed_over,
            remarks,
        })
    }
}

impl Labels {
    fn of(table: &Table, heading: &Heading, unread: &[usize]) -> Self {
        let is_counting =
            |&column: &usize| table.label(column).is_some_and(|label| label.is_certain && label.step != 0.0);
        let numbers_columns = |row: &Sketch| row.is_all_numbers() && row.filled() > 2;
        Self {
            counting: unread.iter().copied().filter(is_counting).collect(),
            sparse: unread.iter().copied().filter(|&column| table.is_sparse(column)).collect(),
            wording: heading.shape.wording.clone(),
            has_summary_words: heading.shape.has_summary_words,
            has_numbered_columns: table.head.rows[..heading.end].iter().any(numbers_columns),
            are_offsets: table.head.has_offsets && unread.contains(&0),
        }
    }
}

fn conventions_of(table: &Table, chosen: &[usize], options: &Options) -> Result<Conventions> {
    let cells = table.rows.iter().flat_map(|row| chosen.iter().map_while(|&column| row.cells.get(column)));
    let texts: Vec<&str> = cells.map(|cell| cell.text.as_str()).filter(|text| !text.is_empty()).collect();
    // What looked like hexadecimal may all be in columns that are not read.
    let are_others_unread = chosen.len() + 1 < table.widest && !table.head.has_offsets;
    let is_decimal = options.notation.is_none() && are_others_unread && !are_hex(&texts, options);
    Conventions::of(&texts, if is_decimal { 10 } else { table.head.radix }, options)
}

fn heading_in_words(head: &Head, end: usize) -> Option<String> {
    let (first, last) = (head.rows[..end].first()?, &head.rows[end - 1]);
    let shown = match end {
        1 => first.quoted(),
        2 => format!("{} and {}", first.quoted(), last.quoted()),
        _ => format!("{} to {}", first.quoted(), last.quoted()),
    };
    Some(format!("{} as a heading ({shown})", line_span(first.line, last.line)))
}

fn unread_in_words(table: &Table, unread: &[usize]) -> Vec<String> {
    let is_label = |&column: &usize| table.is_label(column) || table.numeric.binary_search(&column).is_err();
    let (labels, values): (Vec<usize>, Vec<usize>) = unread.iter().copied().partition(is_label);
    let groups = [(labels, " as labels"), (values, "")].into_iter().filter(|(columns, _)| !columns.is_empty());
    groups.map(|(columns, role)| describe(&columns, &table.names) + role).collect()
}
