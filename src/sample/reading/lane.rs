//! A fast lane for the rows that need no thought: plain numbers, laid out exactly as the first rows were.
//!
//! It reads them where they lie, with no cells or spans in between. It never decides anything: at a row that is unusual
//! in any way it stops, and leaves that row to the careful reader. A test holds the two to the same results.

use super::totals::{Measure, Totals};
use crate::sample::layout::Labels;
use crate::sample::layout::columns::Picks;
use crate::sample::layout::words::is_summary_word;
use crate::sample::numbers::plain::{past_digits, plain};
use crate::sample::numbers::{Convert, Value};

/// Less text than this is read before another thread could wake.
const SHARED_BYTES: usize = if cfg!(test) { 40 } else { 1 << 15 };

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Value,
    /// It must start with a digit.
    Count,
    Label,
}

pub(super) struct Lane {
    /// `None` if blanks part the cells.
    mark: Option<u8>,
    point: u8,
    /// One for each cell of a row.
    roles: Vec<Role>,
    pub(super) values: usize,
    /// The bytes in a row, if the latest run was long enough for the next to be worth sharing between two threads.
    row_bytes: Option<usize>,
}

/// Some whole lines.
#[derive(Clone, Copy)]
pub(super) struct Stretch<'a> {
    pub(super) text: &'a str,
    pub(super) first_line: usize,
    pub(super) most_rows: usize,
}

/// How far the lane went.
pub(super) struct Run {
    pub(super) bytes: usize,
    pub(super) rows: usize,
    /// These mean something if each row has one value.
    pub(super) totals: Totals,
}

impl Lane {
    /// For rows of `cells` cells, if the columns are read in their own order.
    pub(super) fn new(picks: &Picks, labels: &Labels, cells: usize, mark: Option<u8>, point: u8) -> Option<Self> {
        let mut roles = vec![Role::Label; cells];
        match picks {
            Picks::Along { first, usual } if usual.is_none_or(|usual| usual == cells) => {
                roles.get_mut(*first..)?.fill(Role::Value);
            }
            Picks::Columns(columns) if columns.chosen.is_sorted() && columns.width == cells => {
                columns.chosen.iter().for_each(|&column| roles[column] = Role::Value);
            }
            _ => return None,
        }
        for &column in &labels.counting {
            *roles.get_mut(column)? = Role::Count;
        }
        let values = roles.iter().filter(|&&role| role == Role::Value).count();
        let needs_thought = labels.wording.is_some() || labels.has_numbered_columns || labels.are_offsets;
        (values > 0 && !needs_thought && mark != Some(point)).then_some(Self {
            mark,
            point,
            roles,
            values,
            row_bytes: None,
        })
    }

    /// Fills the start of `converted` from the start of `stretch`.
    pub(super) fn run(&mut self, stretch: Stretch, converted: &mut [u64], convert: &impl Convert) -> Run {
        let room = (converted.len() / self.values).min(stretch.most_rows);
        let wanted_bytes = self.row_bytes.map_or(0, |row_bytes| stretch.text.len().min(room * row_bytes));
        let shared = self.run_in_halves(stretch, wanted_bytes, converted, convert);
        let run = shared.unwrap_or_else(|| self.run_alone(stretch, converted, convert));
        let was_stopped = run.rows < room && run.bytes < stretch.text.len();
        if run.bytes >= SHARED_BYTES || was_stopped {
            self.row_bytes = (run.bytes >= SHARED_BYTES).then(|| run.bytes / run.rows);
        }
        run
    }

    /// Starts a second thread half way through `bytes`. What it reads counts only if the first gets that far.
    fn run_in_halves(
        &self,
        stretch: Stretch,
        bytes: usize,
        converted: &mut [u64],
        convert: &impl Convert,
    ) -> Option<Run> {
        let half = stretch.text.as_bytes().get(..bytes / 2).filter(|_| bytes >= SHARED_BYTES)?;
        let (early, late) = stretch.text.split_at(memchr::memrchr(b'\n', half)? + 1);
        let early_rows = memchr::memchr_iter(b'\n', early.as_bytes()).count();
        let most_rows = stretch.most_rows.checked_sub(early_rows)?;
        let (early_slots, late_slots) = converted.split_at_mut_checked(early_rows * self.values)?;
        let late = Stretch { text: late, first_line: stretch.first_line + early_rows, most_rows };
        let mut more = Run { bytes: 0, rows: 0, totals: Totals::NONE };
        let mut run = rayon::in_place_scope(|scope| {
            scope.spawn(|_| more = self.run_alone(late, late_slots, convert));
            self.run_alone(Stretch { text: early, ..stretch }, early_slots, convert)
        });
        if run.rows == early_rows && more.rows > 0 {
            run.bytes += more.bytes;
            run.rows += more.rows;
            run.totals.append(more.totals);
        }
        Some(run)
    }

    fn run_alone(&self, stretch: Stretch, converted: &mut [u64], convert: &impl Convert) -> Run {
        let Stretch { text, first_line, most_rows } = stretch;
        let (mut at, mut rows, mut totals) = (0, 0, Totals::NONE);
        if self.roles.len() == 1 {
            // The commonest file has a loop of its own.
            for slot in converted.iter_mut().take(most_rows) {
                let Some((value, end)) = self.value(text.as_bytes(), at) else { break };
                let (Some(next), Some(number)) = (past_ending(text.as_bytes(), end), convert(&value)) else { break };
                totals.add(Measure::of(&value), first_line + rows - 1);
                (*slot, at, rows) = (number, next, rows + 1);
            }
        } else {
            for slots in converted.chunks_exact_mut(self.values).take(most_rows) {
                let Some((only, next)) = self.row(text, at, slots, convert) else { break };
                totals.add(only, first_line + rows - 1);
                (at, rows) = (next, rows + 1);
            }
        }
        Run { bytes: at, rows, totals }
    }

    /// Converts the row at `at`. Gives its value if it has only one, and where the next line starts.
    #[inline(always)]
    fn row(&self, text: &str, mut at: usize, slots: &mut [u64], convert: &impl Convert) -> Option<(Measure, usize)> {
        let (bytes, mut slots, mut only) = (text.as_bytes(), slots.iter_mut(), Measure::NOTHING);
        for (column, &role) in self.roles.iter().enumerate() {
            if column > 0 {
                let byte = *bytes.get(at)?;
                at += self.mark.map_or(matches!(byte, b' ' | b'\t'), |mark| byte == mark).then_some(1)?;
            }
            if role == Role::Value {
                let (value, end) = self.value(bytes, at)?;
                *slots.next()? = convert(&value)?;
                if self.values == 1 {
                    only = Measure::of(&value);
                }
                at = end;
            } else {
                at = self.past_label(text, at, role == Role::Count || column == 0)?;
            }
        }
        Some((only, past_ending(bytes, at)?))
    }

    #[inline(always)]
    fn value(&self, bytes: &[u8], at: usize) -> Option<(Value, usize)> {
        plain(bytes, past_spaces(bytes, at), self.point)
    }

    /// Where a cell that is not read ends, if it is a number or a plain word. `must_be_there` rules out an empty one.
    #[inline(always)]
    fn past_label(&self, text: &str, at: usize, must_be_there: bool) -> Option<usize> {
        let (bytes, mark) = (text.as_bytes(), self.mark.unwrap_or(b' '));
        let at = past_spaces(bytes, at);
        let is_quoted = bytes.get(at) == Some(&b'"');
        let start = at + usize::from(is_quoted);
        let mut end = past_digits(bytes, start);
        let is_number = end > start;
        let is_plain =
            |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'-' | b'+' | b'_' | b':' | b' ');
        while bytes.get(end).is_some_and(|&byte| byte != mark && is_plain(byte)) {
            end = past_digits(bytes, end + 1);
        }
        let is_word = || {
            let starts_as_word =
                bytes.get(start).is_some_and(u8::is_ascii_alphabetic) && !is_summary_word(&text[start..end]);
            starts_as_word || (start == end && self.mark.is_some())
        };
        if !(is_number || (!must_be_there && is_word())) || is_quoted != (bytes.get(end) == Some(&b'"')) {
            return None;
        }
        Some(end + usize::from(is_quoted))
    }
}

#[inline(always)]
fn past_spaces(bytes: &[u8], mut at: usize) -> usize {
    while bytes.get(at) == Some(&b' ') {
        at += 1;
    }
    at
}

/// Where the next line starts, if this one ends here.
#[inline(always)]
fn past_ending(bytes: &[u8], at: usize) -> Option<usize> {
    let at = past_spaces(bytes, at);
    match bytes[at..] {
        [b'\n', ..] => Some(at + 1),
        [b'\r', b'\n', ..] => Some(at + 2),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use std::hash::{DefaultHasher, Hash, Hasher};

    use proptest::prelude::*;
    use proptest::sample::{Index, select};

    use crate::Result;
    use crate::sample::{Options, Sample, Value};

    #[rustfmt::skip]
    const PIECES: &[&str] = &[
        "", " ", "\t", "\n", "\n\n", "\r", "\r\n", ",", ";", ".", "-", "\"", "#", "%", "e", "e+03", "0", "7", "mean", "NaN", "x",
        "\n######\n", "\u{a0}", "99999999999999999999", "[", "]", "...", "=", ":",
    ];
    /// How row n is written, with `N` for n and `V` for digits that vary.
    const ROWS: &[&str] = &[
        "0.V\n",
        "V\r\n",
        " -V \n",
        "N 0.V\n",
        "N,run N,0.V\n",
        "\"N\";0,V\n",
        "V V V\n",
        "N\t1.Ve-01\t\n",
        "V N\n",
        "N,,V\n",
    ];

    fn digest(value: &Value) -> Option<u64> {
        let mut hasher = DefaultHasher::new();
        format!("{value:?}").hash(&mut hasher);
        // As in a test, an integer that may be rounded needs thought.
        (!matches!(value, Value::Decimal { places: ..0, .. })).then(|| hasher.finish())
    }

    /// The values and the account.
    type Reading = (Vec<Option<u64>>, String);

    /// What was read, and how many of the values went by the lane.
    fn read(text: &str, room: usize) -> (Result<Reading>, usize) {
        let mut by_lane = 0;
        let mut all = || {
            let mut sample = Sample::from_reader("s", std::io::Cursor::new(text.to_owned()), &Options::default())?;
            let (mut values, mut stretch) = (Vec::new(), vec![0; room]);
            while let Some(value) = sample.next_value()? {
                values.push(digest(&value));
                let filled = sample.fill_plain(&mut stretch, digest);
                values.extend(stretch[..filled].iter().copied().map(Some));
                by_lane += filled;
            }
            Ok((values, sample.account()))
        };
        (all(), by_lane)
    }

    fn clean(row: &str) -> String {
        let written =
            |n: u64| row.replace('N', &n.to_string()).replace('V', &(n.pow(3) * 48_271 % 999_983 + 1000).to_string());
        (1..=40).map(written).collect()
    }

    #[test]
    fn clean_rows_go_by_the_lane() {
        for row in ROWS {
            assert!(read(&clean(row), 200).1 >= 38, "{row}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 3000, failure_persistence: None, ..ProptestConfig::default() })]
        #[test]
        #[ignore = "slow"]
        fn the_lane_changes_nothing(
            row in select(ROWS),
            edits in prop::collection::vec((any::<Index>(), 0..4usize, select(PIECES)), 0..3),
            room in 1..50usize,
        ) {
            let mut text: Vec<char> = clean(row).chars().collect();
            for (at, length, piece) in edits {
                let start = at.index(text.len() + 1);
                text.splice(start..text.len().min(start + length), piece.chars());
            }
            let text = String::from_iter(text);
            prop_assert_eq!(read(&text, room).0, read(&text, 0).0);
        }
    }
}
