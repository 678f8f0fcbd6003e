//! The straight line from a sample's own numbers to the fractions that tests see.

const ONE: f64 = (1u128 << 64) as f64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Axis {
    /// The number that the fraction 0 stands for.
    origin: f64,
    /// Half the way from there to the number for 1. The whole way might be too much for a double.
    half_range: f64,
    /// The most by which rounding can have parted a fraction from a mean of fractions that its number equals.
    pub(super) blur: u64,
}

impl Axis {
    pub(super) const OF_FRACTIONS: Self = Self { origin: 0.0, half_range: 0.5, blur: 2 };

    pub(super) fn spanning(least: f64, greatest: f64) -> Self {
        /// A number is rounded when it is read and twice more on its way to a fraction, and so are those of the mean.
        const ROUNDINGS: f64 = 4.0;
        let half_range = (greatest / 2.0 - least / 2.0).max(f64::MIN_POSITIVE);
        let last_place = least.abs().max(greatest.abs()) * f64::EPSILON;
        Self { origin: least, half_range, blur: (ROUNDINGS * last_place / 2.0 / half_range * ONE) as u64 }
    }

    pub(super) fn fraction_of(self, value: f64) -> u64 {
        ((value / 2.0 - self.origin / 2.0) / self.half_range * ONE) as u64
    }

    pub(super) fn value_of(self, fraction: u64) -> f64 {
        2.0 * (self.origin / 2.0 + self.half_range * (fraction as f64 / ONE))
    }

    /// How many times wider the numbers' range is than that of the fractions.
    pub(super) fn range(self) -> f64 {
        2.0 * self.half_range
    }
}
