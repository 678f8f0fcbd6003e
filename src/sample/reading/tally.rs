//! What has been read and what passed over, so far.

use std::collections::BTreeMap;

use crate::sample::Options;
use crate::sample::account::Account;
use crate::sample::cells::Row;
use crate::sample::cells::aside::Aside;
use crate::sample::cells::split::Splitter;
use crate::text::{counted, line_span};

/// Some lines of one sort.
struct Passed {
    count: u64,
    first: usize,
    last: usize,
}

pub(super) struct Tally {
    /// The first and last lines that had values.
    lines: Option<(usize, usize)>,
    /// The fewest and most values in a row, less the last row, and those in that.
    row_lengths: (usize, usize),
    last_row_length: usize,
    counts_across: bool,
    is_ranged: bool,
    passed: BTreeMap<&'static str, Passed>,
    /// Empty lines since the last values. Those before the first and after the last are not worth a word.
    empty_since: u64,
    empty_between: u64,
    /// The same for rules.
    rules_since: u64,
    rules_between: u64,
    /// A line of `#` straight after values.
    hashes: Option<Row>,
    remarks: BTreeMap<&'static str, String>,
}

impl Tally {
    pub(super) fn new(counts_across: bool, options: &Options) -> Self {
        Self {
            lines: None,
            row_lengths: (usize::MAX, 0),
            last_row_length: 0,
            counts_across: counts_across && options.split.is_none(),
            is_ranged: options.first_line.is_some_and(|first| first > 1) || options.last_line.is_some(),
            passed: BTreeMap::new(),
            empty_since: 0,
            empty_between: 0,
            hashes: None,
            rules_since: 0,
            rules_between: 0,
            remarks: BTreeMap::new(),
        }
    }

    pub(super) fn has_values(&self) -> bool {
        self.lines.is_some()
    }

    pub(super) fn first_line(&self) -> usize {
        self.lines.map_or(0, |(first, _)| first)
    }

    pub(super) fn last_line(&self) -> usize {
        self.lines.map_or(0, |(_, last)| last)
    }

    #[inline]
    pub(super) fn count_row(&mut self, line: usize, values: usize) {
        if let Some((_, last)) = &mut self.lines {
            *last = line;
            self.empty_between += self.empty_since;
            self.rules_between += self.rules_since;
            let (fewest, most) = self.row_lengths;
            self.row_lengths = (fewest.min(self.last_row_length), most.max(self.last_row_length));
        } else {
            self.lines = Some((line, line));
        }
        (self.last_row_length, self.empty_since, self.rules_since) = (values, 0, 0);
    }

    /// Counts rows of equal length on the lines straight after the last.
    pub(super) fn count_rows(&mut self, rows: usize, values: usize) {
        let last = self.last_line() + rows;
        // The length of a row is counted when the next one comes.
        (0..rows.min(2)).for_each(|_| self.count_row(last, values));
    }

    /// Whether the next row of values is the first that a rule parts from those before.
    #[inline]
    pub(super) fn is_at_first_rule(&self) -> bool {
        self.rules_since > 0 && self.rules_between == 0 && self.has_values()
    }

    /// Whether an empty line parts it from them.
    #[inline]
    pub(super) fn is_at_gap(&self) -> bool {
        self.empty_since > 0 && self.has_values()
    }

    /// A line of `#` between this row of values and the one just before, which is a value that did not fit its cell.
    #[inline]
    pub(super) fn lost_value(&self, line: usize) -> Option<&Row> {
        self.hashes.as_ref().filter(|hashes| hashes.line + 1 == line)
    }

    pub(super) fn set_aside(&mut self, aside: Aside, row: &Row) {
        let role = match aside {
            Aside::Brackets => return,
            Aside::Empty => return self.empty_since += 1,
            Aside::Scale(power) => {
                return self.remark_once("scale", || format!("line {} scales the numbers by 10^{power}", row.line));
            }
            Aside::Comment | Aside::Hashes => "comment",
            Aside::Preamble | Aside::Block => "heading",
            Aside::Frame | Aside::Rule => "decoration",
        };
        self.rules_since += u64::from(aside == Aside::Rule);
        if aside == Aside::Hashes && self.has_values() && self.last_line() + 1 == row.line {
            self.hashes = Some(row.clone());
        }
        let passed = self.passed.entry(role).or_insert(Passed { count: 0, first: row.line, last: row.line });
        passed.count += 1;
        passed.last = row.line;
    }

    pub(super) fn remark_once(&mut self, subject: &'static str, remark: impl FnOnce() -> String) {
        self.remarks.entry(subject).or_insert_with(remark);
    }

    pub(super) fn tell(&self, account: &mut Account, splitter: &Splitter) {
        account.lines = self.lines;
        account.row_lengths = match self.row_lengths {
            _ if !self.counts_across => None,
            (_, ..=1) => None,
            (fewest, most) => Some((fewest, most.max(self.last_row_length))),
        };
        for (role, &Passed { count, first, last }) in &self.passed {
            account.passed_over.push(match count {
                1 if *role != "decoration" => format!("line {first} as a {role}"),
                _ if count == (last - first + 1) as u64 => format!("{} as {role}", line_span(first, last)),
                _ => format!("{count} lines of {role} from line {first} to {last}"),
            });
        }
        let others = [
            (self.empty_between > 0).then(|| counted(self.empty_between, "empty line")),
            splitter.has_met_index.then(|| "the indices beside the values".to_owned()),
            splitter.has_met_comment.then(|| "comments beside the values".to_owned()),
            self.is_ranged.then(|| "all lines outside --lines".to_owned()),
        ];
        account.passed_over.extend(others.into_iter().flatten());
        account.remarks.extend(self.remarks.values().cloned());
    }
}
