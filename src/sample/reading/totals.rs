//! Noticing a last value that is the sum, mean or count of the others, as under a spreadsheet's column, with no label.

use crate::sample::numbers::Value;

/// Fewer values than this can add up by a generator's own rule, as Fibonacci's do.
const FEWEST: u64 = 5;
/// A mean is believed if a value would come that near it by chance only this seldom.
const CHANCE: f64 = 2e-4;

/// Ten to the power of minus each index.
const UNITS: [f64; 32] = {
    let (mut units, mut index) = ([1.0; 32], 1);
    while index < units.len() {
        units[index] = units[index - 1] / 10.0;
        index += 1;
    }
    units
};

/// A value as a double, and the unit of its last place.
#[derive(Clone, Copy)]
pub(super) struct Measure {
    value: f64,
    unit: f64,
}

impl Measure {
    pub(super) const NOTHING: Self = Self { value: 0.0, unit: 0.0 };

    #[inline(always)]
    pub(super) fn of(value: &Value) -> Self {
        let (value, unit) = match *value {
            Value::Natural(natural) => (natural as f64, 1.0),
            Value::Negative(magnitude) => (-(magnitude as f64), 1.0),
            Value::Decimal { digits, places } => {
                // A number that is rounded to tens, or has dozens of places, counts as nothing.
                let unit = UNITS.get(places as usize).copied().unwrap_or(0.0);
                (digits as f64 * unit, unit)
            }
            Value::Binary(real) => (real, 0.0),
            Value::Other(ref number) => (number.to_f64(), 0.0),
        };
        Self { value, unit }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Totals {
    count: u64,
    /// Of all but the latest value.
    sum: f64,
    least: f64,
    most: f64,
    latest: Measure,
    /// The line of the value before that.
    line_before: usize,
}

impl Totals {
    pub(super) const NONE: Self = Self {
        count: 0,
        sum: 0.0,
        least: f64::INFINITY,
        most: f64::NEG_INFINITY,
        latest: Measure::NOTHING,
        line_before: 0,
    };

    /// `line_before` is that of the value before this one.
    #[inline(always)]
    pub(super) fn add(&mut self, latest: Measure, line_before: usize) {
        if self.count > 0 {
            self.sum += self.latest.value;
            self.least = if self.latest.value < self.least { self.latest.value } else { self.least };
            self.most = if self.latest.value > self.most { self.latest.value } else { self.most };
        }
        self.latest = latest;
        self.count += 1;
        self.line_before = line_before;
    }

    /// Adds the values of `later`, which has at least one.
    pub(super) fn append(&mut self, later: Self) {
        self.add(later.latest, later.line_before);
        self.count += later.count - 1;
        self.sum += later.sum;
        self.least = self.least.min(later.least);
        self.most = self.most.max(later.most);
    }

    /// Which total the latest value is, if any, and the line of the value before it.
    pub(super) fn last_is_total(&self) -> Option<(&'static str, usize)> {
        let before = self.count.checked_sub(1).filter(|&before| before >= FEWEST)?;
        // Half a unit for the printing, and a little for adding up in another order.
        let tolerance = self.latest.unit / 2.0 + self.latest.value.abs() * 1e-11;
        let is_near = |total: f64| (self.latest.value - total).abs() <= tolerance;
        // Doubling from 1 all but adds up to the next term, which is twice the largest.
        if is_near(self.sum) && self.latest.value > 2.5 * self.most && self.least >= 0.0 {
            return Some(("sum", self.line_before));
        }
        if self.latest.value == before as f64 && self.latest.value < self.least && CHANCE * self.most >= 1.0 {
            return Some(("count", self.line_before));
        }
        let is_telling = self.most > self.least && 2.0 * tolerance <= CHANCE * (self.most - self.least);
        (is_telling && is_near(self.sum / before as f64)).then_some(("mean", self.line_before))
    }
}
