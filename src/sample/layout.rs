//! Telling from a file's first lines where its numbers are.

use std::collections::VecDeque;
use std::ops::Range;

use super::Options;
use super::lines::Line;
use super::number::{Number, is_grouped};
use crate::error::excerpt;
use crate::{Error, Result};

/// What stands for a missing number, and so is no title.
const MISSING: [&str; 9] = ["nan", "-nan", "inf", "-inf", "infinity", "na", "n/a", "#n/a", "null"];

pub(super) struct Layout {
    /// `None` is any run of spaces.
    separator: Option<char>,
    radix: u32,
    /// The column and the number of columns; `None` reads across each row.
    column: Option<(usize, usize)>,
    pub(super) first_line: usize,
}

impl Layout {
    pub(super) fn of(name: &str, head: Vec<&Line>, options: &Options, notes: &mut Vec<String>) -> Result<Self> {
        let radix = options.radix.unwrap_or(10);
        let mut layout =
            Self { separator: separator(&head, options.column.is_some()), radix, column: None, first_line: 0 };
        let rows: Vec<Vec<&str>> = head.iter().map(|line| layout.texts(&line.text)).collect();
        let gslib = layout.gslib_names(&head, &rows);
        let start = match &gslib {
            Some((start, _)) => Some(*start),
            None => layout.first_data_row(&rows),
        };
        let Some(start) = start.filter(|&start| start < rows.len()) else {
            let empty =
                Error::input(format!("{name} holds no numbers"), "check the file; for hexadecimal give --notation hex");
            return Err(head.last().map_or(empty.clone(), |line| line.blame_all(name, empty)));
        };
        for (line, row) in head.iter().zip(&rows).take(if gslib.is_some() { 0 } else { start }) {
            if let Some(cell) = layout.damaged(row) {
                return Err(line.blame_all(name, Number::malformed(cell)));
            }
        }
        if start > 0 {
            let (first, last) = (head[0], head[start - 1]);
            let lines = if start == 1 {
                format!("line {}", last.number)
            } else {
                format!("lines {} to {}", first.number, last.number)
            };
            notes.push(format!("{lines} of {name} taken as a heading: `{}`", excerpt(first.text.trim())));
        }
        layout.first_line = head[start].number;

        let data = &rows[start..];
        let filled = |row: &Vec<&str>| row.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        let width = data.iter().map(filled).max().unwrap_or(0);
        let names = gslib.map(|(_, names)| names).or_else(|| {
            let header = &rows[start.checked_sub(1)?];
            (filled(header) == width || (filled(header) > 1 && layout.separator.is_some())).then(|| header.clone())
        });
        let names = names.unwrap_or_default();
        let width = width.max(filled(&names));
        let column = match options.column.as_deref() {
            Some(asked) => named_column(asked, &names, width),
            None => layout.plain_column(data, &names, width, notes),
        };
        layout.column = column.map_err(|error| head[start].blame_all(name, error))?.map(|column| (column, width));
        Ok(layout)
    }

    pub(super) fn number(&self, cell: &str) -> Result<Number> {
        Number::parse(cell, self.radix).ok_or_else(|| Number::malformed(cell))
    }

    fn is_number(&self, cell: &str) -> bool {
        Number::parse(cell, self.radix).is_some()
    }

    /// The cells of `line` that hold the sample.
    pub(super) fn pick(&self, line: &str, cells: &mut VecDeque<Range<usize>>) -> Result<()> {
        self.split(line, cells);
        while cells.back().is_some_and(|cell| cell.is_empty()) {
            cells.pop_back();
        }
        match self.column {
            None if cells.iter().any(|cell| cell.is_empty()) => {
                Err(Error::input("a cell of this row is empty", "fill it in, or choose a column with --column"))
            }
            None => Ok(()),
            // With only spaces between them, a missing cell would move the others along.
            Some((_, width)) if cells.len() > width || (self.separator.is_none() && cells.len() < width) => {
                let cause = format!("this row has {} cells, and the table has {width}", cells.len());
                Err(Error::input(cause, "correct the row, or give --column all to read across every row"))
            }
            Some((column, _)) => {
                let cell = cells.remove(column).filter(|cell| !cell.is_empty());
                cells.clear();
                cells.extend(cell);
                Ok(())
            }
        }
    }

    /// Gives spans and not strings, so that an error can point at its cell.
    fn split(&self, line: &str, cells: &mut VecDeque<Range<usize>>) {
        let padding = |c: char| c.is_whitespace() || "\"'[](){}\u{feff}\u{1a}".contains(c);
        let mut quoted = false;
        let parts = line.split(|c: char| {
            quoted ^= c == '"';
            !quoted && self.separator.map_or(c == ' ' || c == '\t', |separator| c == separator)
        });
        for (index, part) in parts.enumerate() {
            // R starts each line with the index of its first value, as `[7]`.
            let is_index = self.separator.is_none() && cells.is_empty() && part.starts_with('[') && part.ends_with(']');
            let cell = part.trim_matches(padding);
            if (self.separator.is_some() || !cell.is_empty())
                && !(is_index && line.split(' ').skip(index + 1).any(|rest| !rest.is_empty()))
            {
                let start = cell.as_ptr().addr() - line.as_ptr().addr();
                cells.push_back(start..start + cell.len());
            }
        }
    }

    fn texts<'a>(&self, line: &'a str) -> Vec<&'a str> {
        let mut cells = VecDeque::new();
        self.split(line, &mut cells);
        cells.into_iter().map(|cell| &line[cell]).collect()
    }

    /// GSLIB starts with a title, the number of variables, and a line for each one's name.
    fn gslib_names<'a>(&self, head: &[&'a Line], rows: &[Vec<&str>]) -> Option<(usize, Vec<&'a str>)> {
        let counted = head.iter().take(2).position(|line| line.number == 2)?;
        let count =
            head[counted].text.split_whitespace().next()?.parse::<usize>().ok().filter(|n| (1..=1000).contains(n))?;
        let (names, start) = (head.get(counted + 1..=counted + count)?, counted + 1 + count);
        let is_name = |line: &&Line| {
            line.text.trim_start().starts_with(char::is_alphabetic) && self.damaged(&[line.text.trim()]).is_none()
        };
        let titled = counted == 0 || !rows[0].iter().all(|cell| self.is_number(cell));
        let holds = titled && names.iter().all(is_name) && rows.get(start)?.iter().all(|cell| self.is_number(cell));
        holds.then(|| (start, names.iter().map(|line| line.text.trim()).collect()))
    }

    /// The first row that is all numbers, or that has them where the last such row has.
    fn first_data_row(&self, rows: &[Vec<&str>]) -> Option<usize> {
        let shape = |row: &Vec<&str>| -> Vec<usize> { (0..row.len()).filter(|&i| self.is_number(row[i])).collect() };
        let usual = rows.iter().map(shape).rfind(|shape| !shape.is_empty())?;
        // pandas heads an unnamed table `,0`.
        let unnamed = |index: usize| index == 0 && rows[0] == ["", "0"] && usual == [0, 1];
        (0..rows.len()).find(|&index| {
            let (row, found) = (&rows[index], shape(&rows[index]));
            let all_numbers = !found.is_empty() && found.len() == row.iter().filter(|cell| !cell.is_empty()).count();
            let labelled =
                self.separator.is_some() && found.first().is_some_and(|first| usual.contains(first)) && row.len() > 1;
            !unnamed(index) && (all_numbers || found == usual || labelled)
        })
    }

    /// A cell that makes this row look more like spoilt data than a heading.
    fn damaged<'a>(&self, row: &[&'a str]) -> Option<&'a str> {
        let spoilt = |cell: &str| {
            let digits = cell.chars().filter(char::is_ascii_digit).count();
            let numeric = cell.starts_with(|c: char| c.is_ascii_digit() || c == '.') || digits * 4 >= cell.len() * 3;
            let is_date = cell.matches(['-', '/', ':']).count() >= 2;
            (numeric && (digits + usize::from(cell.contains('.'))) * 2 > cell.len() && !is_date)
                || MISSING.contains(&cell.to_lowercase().as_str())
                || (cell.len() < 20 && cell.starts_with("**") && cell.chars().all(|c| c == '*'))
        };
        let others: Vec<_> = row.iter().filter(|cell| !cell.is_empty() && !self.is_number(cell)).collect();
        others.first().filter(|_| others.iter().all(|cell| spoilt(cell))).map(|cell| **cell)
    }

    /// The column that needs no asking for, or `None` to read across.
    fn plain_column(
        &self,
        data: &[Vec<&str>],
        names: &[&str],
        width: usize,
        notes: &mut Vec<String>,
    ) -> Result<Option<usize>> {
        if width == 1 {
            return Ok(self.separator.map(|_| 0));
        }
        let counts_rows = |column: usize| {
            let index = |row: &Vec<&str>| row.get(column)?.trim_end_matches([':', '.']).parse::<u64>().ok();
            let first = index(&data[0]);
            data.len() > 1
                && first.is_some_and(|first| (0..).zip(data).all(|(n, row)| index(row) == first.checked_add(n)))
        };
        let holds_numbers =
            |&column: &usize| data.iter().any(|row| row.get(column).is_some_and(|cell| self.is_number(cell)));
        let numeric: Vec<usize> = (0..width.min(1000)).filter(holds_numbers).collect();
        let indexed = numeric.len() > 1 && counts_rows(numeric[0]);
        let filled = |row: &Vec<&str>| row.iter().filter(|cell| !cell.is_empty()).count();
        let ragged = data.iter().any(|row| filled(row) != filled(&data[0]));
        let listed = self.separator == Some(',') && data[0].last().is_some_and(|cell| cell.is_empty());
        match numeric[usize::from(indexed)..] {
            [only] => {
                let name = names.get(only).map(|name| format!(" (`{}`)", excerpt(name))).unwrap_or_default();
                notes.push(format!("column {}{name} is read; give --column for another", only + 1));
                Ok(Some(only))
            }
            _ if !indexed && self.separator.is_none() && (names.is_empty() || ragged) => Ok(None),
            _ if !indexed && names.is_empty() && (data.len() == 1 || listed) => Ok(None),
            _ => Err(Error::input(
                format!("the file has {width} columns"),
                format!(
                    "choose one with --column ({}), or read across each row with --column all",
                    choices(names, width)
                ),
            )),
        }
    }
}

fn choices(names: &[&str], width: usize) -> String {
    let named: String =
        names.iter().take(12).filter(|name| !name.is_empty()).map(|name| excerpt(name) + ", ").collect();
    format!("{named}{}1 to {width}", if named.is_empty() { "" } else { "or " })
}

fn named_column(asked: &str, names: &[&str], width: usize) -> Result<Option<usize>> {
    let having = |same: &dyn Fn(&str) -> bool| -> Vec<usize> { (0..names.len()).filter(|&i| same(names[i])).collect() };
    let exact = having(&|name| name == asked);
    let named =
        if exact.is_empty() { having(&|name| name.to_lowercase() == asked.trim().to_lowercase()) } else { exact };
    let fix = format!("choose from {}", choices(names, width));
    match (asked.parse::<usize>(), &named[..]) {
        (Ok(number), _) if (1..=width).contains(&number) => Ok(Some(number - 1)),
        (_, [only]) => Ok(Some(*only)),
        (_, []) if asked == "all" => Ok(None),
        (_, []) => Err(Error::input(format!("there is no column `{}`", excerpt(asked)), fix)),
        _ => Err(Error::input(format!("several columns are named `{}`", excerpt(asked)), "give its number")),
    }
}

/// Judged from the later lines, which are past any title.
fn separator(head: &[&Line], column_asked: bool) -> Option<char> {
    let has_digits = |line: &&&Line| line.text.bytes().any(|byte| byte.is_ascii_digit());
    let lines: Vec<&str> = head.iter().filter(has_digits).map(|line| line.text.trim_matches(' ')).collect();
    let wordless: Vec<&str> = lines
        .iter()
        .copied()
        .filter(|line| line.chars().filter(|c| c.is_alphabetic()).count() * 4 < line.len())
        .collect();
    let lines = if wordless.is_empty() { &lines[lines.len() / 2..] } else { &wordless[wordless.len() / 4..] };
    let bare = |line: &'_ str| line.split('"').step_by(2).collect::<Vec<_>>().join(" ");
    let found = [';', '\t', '|', ',']
        .into_iter()
        .find(|&mark| lines.iter().any(|line| bare(line).trim_start().contains(mark)))?;
    if found != ',' {
        return Some(found);
    }
    // A comma may be inside each number: `0,25` is a fraction, and `1,000,000` has a group that no column would.
    let words: Vec<String> = lines
        .iter()
        .flat_map(|line| bare(line).split_whitespace().map(str::to_owned).collect::<Vec<_>>())
        .filter(|word| word.contains(','))
        .collect();
    let is_fraction = |word: &String| {
        let (whole, rest) = word.split_once(',').unwrap_or_default();
        let scientific = whole.len() == 1 && rest.contains(['e', 'E']);
        (whole == "0" || scientific || (whole == "1" && rest.bytes().all(|byte| byte == b'0')))
            && !rest.is_empty()
            && Number::parse(word, 10).is_some()
    };
    let groups = |word: &String| word.matches(',').count();
    let uneven = || {
        words.iter().any(|word| word.contains(",0") || groups(word) != groups(&words[0])) || words.len() < lines.len()
    };
    let grouped = words.iter().all(|word| is_grouped(word.trim_start_matches('-'))) && uneven();
    let two_names = head[0].text.contains(',')
        && !head[0].text.contains(", ")
        && !head[0].text.contains(|c: char| c.is_ascii_digit());
    let inside = (grouped && !column_asked) || words.iter().all(is_fraction);
    (two_names || !inside).then_some(',')
}
