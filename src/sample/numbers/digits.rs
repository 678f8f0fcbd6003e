//! Runs of bits or digits, cut into numbers of equal length.

use std::num::NonZeroUsize;

use super::Value;
use super::numeral::{MAX_LENGTH, integer, is_numeral, malformed};
use crate::error::excerpt;
use crate::text::counted;
use crate::{Error, Result};

pub(in crate::sample) struct DigitRuns {
    length: usize,
    radix: u32,
    /// The digits of a number that the next cell will finish.
    begun: String,
    has_met_point: bool,
}

/// The digits of a cell, if it is a run. Of 3.14159 they are the decimals.
pub(in crate::sample) fn run_of(cell: &str, radix: u32) -> Option<&str> {
    let is_run = |text: &str| text.chars().all(|c| c.is_digit(radix));
    let digits = match cell.split_once('.') {
        Some((whole, decimals)) if whole.len() <= 1 && is_run(whole) && cell != "." => decimals,
        _ if radix == 16 => cell.strip_prefix("0x").unwrap_or(cell),
        _ => cell,
    };
    (!cell.is_empty() && is_run(digits)).then_some(digits)
}

impl DigitRuns {
    pub(in crate::sample) fn new(length: NonZeroUsize, radix: u32) -> Result<Self> {
        if length.get() > MAX_LENGTH {
            return Err(Error::limit(format!("no number has over {MAX_LENGTH} digits"), "lower --split"));
        }
        Ok(Self { length: length.get(), radix, begun: String::new(), has_met_point: false })
    }

    /// Gives each number that `cell` finishes to `found`.
    pub(in crate::sample) fn cut(&mut self, cell: &str, mut found: impl FnMut(Value)) -> Result<()> {
        let digits = run_of(cell, self.radix).ok_or_else(|| self.no_run(cell))?;
        self.has_met_point |= cell.contains('.');
        if self.length == 1 {
            let values = digits.chars().filter_map(|digit| digit.to_digit(self.radix));
            values.for_each(|value| found(Value::Natural(value.into())));
            return Ok(());
        }
        self.begun.push_str(digits);
        let finished = self.begun.len() / self.length * self.length;
        let starts = (0..finished).step_by(self.length);
        starts.filter_map(|start| integer(&self.begun[start..start + self.length], self.radix)).for_each(found);
        self.begun.drain(..finished);
        Ok(())
    }

    fn no_run(&self, cell: &str) -> Error {
        if !is_numeral(cell) && cell.len() <= MAX_LENGTH {
            return malformed(cell, self.radix);
        }
        let cause = format!("`{}` is no run of digits in base {}", excerpt(cell), self.radix);
        Error::input(cause, "correct it, check --notation, or leave out --split")
    }

    pub(in crate::sample) fn remark(&self, has_ended: bool) -> String {
        let mut remark = format!("each value is {}", counted(self.length, "digit"));
        if self.has_met_point {
            remark += ", and a digit before a point is passed over";
        }
        if has_ended && !self.begun.is_empty() {
            remark += &format!(", with {} left over", counted(self.begun.len(), "digit"));
        }
        remark
    }
}
