//! Whether a first row of numbers is a heading: `0,1,2` from pandas, the heads of a printed table, or a count.

use super::head::{Cell, Head, Kind, Sketch};
use crate::sample::Options;

pub(super) enum Verdict {
    Heading,
    Values,
    /// Values are far likelier, but the reader should know.
    ValuesWithRemark,
    /// It could be either. This flag reads it as values.
    Either {
        flag: String,
    },
}

/// Fractions with more places than this are hardly ever exactly 0.
const FINE_PLACES: usize = 7;

/// The step between these numbers, if it is always the same.
fn step<'a>(cells: impl Iterator<Item = &'a Cell>) -> Option<f64> {
    let values: Vec<f64> = cells.map(|cell| cell.value).collect();
    let step = values.get(1)? - values[0];
    values.windows(2).all(|pair| pair[1] - pair[0] == step).then_some(step).filter(|&step| step != 0.0)
}

fn median_length<'a>(cells: impl Iterator<Item = &'a Cell>) -> usize {
    let mut lengths: Vec<usize> = cells.map(|cell| cell.text.len()).collect();
    lengths.sort_unstable();
    lengths.get(lengths.len() / 2).copied().unwrap_or(0)
}

fn are_fractions<'a>(mut cells: impl Iterator<Item = &'a Cell> + Clone) -> bool {
    cells.clone().any(|cell| cell.value > 0.0 && cell.value < 1.0) && cells.all(|cell| cell.value <= 1.0)
}

/// Whether a number in a row of words is more likely its column's name or unit than one of its values.
pub(super) fn could_name(cell: &Cell, column: usize, later: &[Sketch]) -> bool {
    let below = || later.iter().filter_map(|row| row.number(column)).take(20);
    let leads_on = step(std::iter::once(cell).chain(below().take(2))).is_some();
    let is_shorter = cell.text.len() <= 4 && cell.text.len() + 2 <= median_length(below());
    cell.kind == Kind::Whole && !leads_on && (are_fractions(below()) || is_shorter)
}

/// Judges row `index`, which has the shape of values. `body` is the rows of values after it.
pub(super) fn judge(head: &Head, index: usize, body: &[&Sketch], options: &Options) -> Verdict {
    let row = &head.rows[index];
    let could_be_names = row.numbers().all(|cell| cell.kind == Kind::Whole && !cell.text.contains('.'));
    if body.is_empty() || !could_be_names || head.is_free || head.has_offsets {
        return Verdict::Values;
    }
    let first = FirstRow { row, body, starts_file: index == 0 };
    let is_asked_for = |cell: &Cell| options.column.as_ref() == Some(&cell.text) && cell.value > row.cells.len() as f64;
    if first.has_no_corner() || first.is_hex_words() || (row.numbers().any(is_asked_for) && first.is_far_shorter()) {
        return Verdict::Heading;
    }
    let verdict = match row.numbers().count() {
        1 if options.split.is_some() => Verdict::Values,
        1 => first.judge_one(head.is_whole),
        _ => first.judge_several(),
    };
    let is_told = options.column.is_some() || options.split.is_some();
    match verdict {
        Verdict::Values if !is_told && is_alone_short(row, body) => Verdict::Either { flag: "--column all".to_owned() },
        verdict => verdict,
    }
}

struct FirstRow<'a> {
    row: &'a Sketch,
    /// At least one row.
    body: &'a [&'a Sketch],
    starts_file: bool,
}

impl FirstRow<'_> {
    fn below(&self, column: usize) -> impl Iterator<Item = &Cell> + Clone {
        self.body.iter().take(20).filter_map(move |row| row.number(column))
    }

    fn either(&self) -> Verdict {
        Verdict::Either { flag: format!("--lines {}-", self.row.line) }
    }

    /// 0, 1, 2 or 1, 2, 3.
    fn counts_up(&self) -> bool {
        let mut numbers = self.row.numbers();
        let starts_count = numbers.next().is_some_and(|first| matches!(first.value, 0.0 | 1.0));
        starts_count && (numbers.next().is_none() || step(self.row.numbers()) == Some(1.0))
    }

    fn are_rows_counted(&self) -> bool {
        self.body[0].filled() > 1 && step(self.below(0).take(3)).is_some()
    }

    /// Whether its first cell is the label that the labels below lead back to.
    fn is_counted_too(&self) -> bool {
        self.row.number(0).is_some_and(|corner| step(std::iter::once(corner).chain(self.below(0).take(3))).is_some())
    }

    fn is_far_shorter(&self) -> bool {
        let longest = self.row.numbers().map(|cell| cell.text.len()).max().unwrap_or(0);
        longest + 2 <= median_length(self.body[0].numbers().skip(self.are_rows_counted().into()))
    }

    /// Above row labels, a header's first cell is empty or left out.
    fn has_no_corner(&self) -> bool {
        let is_left_out = self.are_rows_counted() && self.row.filled() + 1 == self.body[0].filled();
        let is_empty = self.row.kind(0) == Kind::Empty && self.body[0].kind(0) != Kind::Empty;
        self.counts_up() && (is_empty || is_left_out)
    }

    /// `face` is a number in hexadecimal, but not one of a column that has eight digits.
    fn is_hex_words(&self) -> bool {
        let width = median_length(self.below(0));
        let is_word = |cell: &Cell| cell.text.chars().all(char::is_alphabetic) && cell.text.len() != width;
        let is_padded = self.body.len() > 2 && self.below(0).all(|cell| cell.text.len() == width);
        self.starts_file && is_padded && self.row.numbers().all(is_word)
    }

    /// How many of its numbers are above 1, over columns of fractions.
    fn misfits(&self) -> usize {
        let is_misfit = |&column: &usize| self.row.cells[column].value > 1.0 && are_fractions(self.below(column));
        (0..self.row.cells.len()).filter(is_misfit).count()
    }

    /// `is_whole` says that the body is all the file has.
    fn judge_one(&self, is_whole: bool) -> Verdict {
        let Some(only) = self.row.numbers().next().filter(|_| self.body.len() > 2) else { return Verdict::Values };
        let values: usize = self.body.iter().map(|row| row.numbers().count()).sum();
        let is_count = is_whole && [values, self.body.len()].contains(&(only.value as usize));
        let length_below = median_length(self.below(0));
        let is_alone = self.row.filled() == 1 && self.body[0].filled() == 1;
        // pandas calls a column that has no name 0, and 1 is the unit of a pure number.
        let is_name = is_alone && ((self.starts_file && only.text == "0") || only.text == "1");
        let is_fine = are_fractions(self.below(0)) && length_below > "0.".len() + FINE_PLACES;
        let is_year = (1900.0..2100.0).contains(&only.value) && length_below > 6;
        let stands_out = is_alone
            && self.starts_file
            && (only.text == "0" || is_year || (only.text.len() < 3 && self.is_far_shorter()));
        if self.misfits() > 0 {
            if is_count { Verdict::Heading } else { self.either() }
        } else if (is_count && length_below > only.text.len() + 1) || (is_name && is_fine) {
            self.either()
        } else if stands_out {
            Verdict::ValuesWithRemark
        } else {
            Verdict::Values
        }
    }

    fn judge_several(&self) -> Verdict {
        let (count, next) = (self.row.numbers().count(), self.body[0]);
        if self.misfits() > usize::from(self.is_counted_too()) {
            return Verdict::Heading;
        }
        // A generator that counts does so in every row.
        if step(next.numbers()).is_some() && next.numbers().count() > 2 {
            return Verdict::Values;
        }
        let is_unlike = self.is_far_shorter() && (count > 2 || !self.is_counted_too());
        if self.counts_up() {
            let is_pandas_pair = self.is_far_shorter() && self.row.cells[0].value == 0.0;
            return match (is_unlike, count > 3 || is_pandas_pair) {
                (true, _) => Verdict::Heading,
                (false, true) => self.either(),
                (false, false) => Verdict::Values,
            };
        }
        let is_round = |cell: &Cell| cell.value % 10.0 == 0.0 && cell.value > 0.0;
        if !is_unlike || self.is_counted_too() {
            Verdict::Values
        } else if step(self.row.numbers()) == Some(1.0) || self.row.numbers().all(is_round) {
            self.either()
        } else {
            // Seeds or multipliers may head their columns, but a small seed's first outputs are small too.
            Verdict::ValuesWithRemark
        }
    }
}

/// Whether the row is shorter than the rows of a table that follows it, as its size or its seed would be.
fn is_alone_short(row: &Sketch, body: &[&Sketch]) -> bool {
    let full = &body[..body.len() - 1];
    full.len() >= 2
        && row.cells.len() * 2 <= full[0].filled()
        && full.iter().all(|other| other.filled() == full[0].filled())
}
