//! The grain of a sample: the values that its numbers can take, and so the chance of any interval.

use num_traits::ToPrimitive;

use super::axis::Axis;
use super::scale::to_f64;
use crate::word::WordSize;

/// A finer step than this is not worth a note.
pub(super) const FELT_STEP: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Grain {
    /// The numbers are multiples of one over this. `None` if the values are too many to matter, or unevenly spaced.
    pub(super) modulus: Option<u64>,
    pub(super) ends: Ends,
    /// The radix and width of the word, if the numbers are whole words that have them.
    pub(super) positions: Option<(u32, u32)>,
    /// How far the chance of lying below some point may be from what [`Self::below`] gives.
    pub(super) slack: f64,
    /// For numbers that had a scale of their own. Their slack is then the chance of a tie.
    pub(super) axis: Option<Axis>,
}

/// What happens at 0 and 1, where the ways of making a coarse number differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ends {
    /// A word over its modulus, or a number with its last digits chopped: 1 does not occur.
    Chopped,
    /// Rounded to the nearest: 0 and 1 each have half the chance of the other values.
    Rounded,
    /// A word over its largest value, as with C's `rand() / RAND_MAX`: 1 is as likely as any other value.
    Closed,
    /// The sample is too small to tell. Cells are then given the chances of `Chopped`.
    Unknown,
}

/// The end of an interval that belongs to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Closed {
    Left,
    Right,
}

impl Closed {
    /// Which of `cells` equal parts a fraction falls in.
    #[inline]
    pub(super) fn cell(self, fraction: u64, cells: u64) -> usize {
        // The fraction of a number on an edge is less than 2 above that edge, for it was rounded up.
        cell(fraction.saturating_sub(if self == Self::Right { 2 } else { 0 }), cells)
    }
}

/// The mean and variance of a number, and the variance of its square.
pub(super) struct Moments {
    pub(super) mean: f64,
    pub(super) variance: f64,
    pub(super) variance_of_square: f64,
}

/// Which of `cells` equal parts a fraction falls in.
#[inline]
pub(super) fn cell(fraction: u64, cells: u64) -> usize {
    ((u128::from(fraction) * u128::from(cells)) >> 64) as usize
}

impl Grain {
    pub(super) const FINE: Self = Self { modulus: None, ends: Ends::Chopped, positions: None, slack: 0.0, axis: None };

    pub(super) fn of(size: Option<&WordSize>) -> Self {
        let modulus = size.and_then(|size| size.modulus().to_u64()).filter(|&modulus| modulus <= 1 << 40);
        Self { modulus, positions: size.and_then(|size| Some((size.radix()?, size.width()))), ..Self::FINE }
    }

    /// The widest gap between neighbouring values, which is also about the chance that two numbers are equal.
    pub(super) fn step(self) -> f64 {
        self.modulus.map_or(0.0, |modulus| 1.0 / modulus as f64).max(self.slack)
    }

    /// How much of the chance lies below `over / under`, in halves of a step, with the halves that there are in all.
    fn halves_below(self, modulus: u64, over: u128, under: u128) -> (u128, u128) {
        let modulus = u128::from(modulus);
        let all = 2 * modulus + if self.ends == Ends::Closed { 2 } else { 0 };
        let values = (over * modulus).div_ceil(under);
        // A number that is exactly 1 is counted in the top cell.
        let below = if over == under { all } else { (2 * values).saturating_sub((self.ends == Ends::Rounded).into()) };
        (below, all)
    }

    /// The same for the chance that lies at that point or below it. 0 is counted in the bottom cell.
    fn halves_up_to(self, modulus: u64, over: u128, under: u128) -> (u128, u128) {
        let (below, all) = self.halves_below(modulus, over, under);
        let is_a_value = (over * u128::from(modulus)).is_multiple_of(under);
        let up_to = match self.ends {
            _ if over == 0 || over == under => below,
            // With nothing to show otherwise, the values are taken to run from just above 0 to 1, as the cells do.
            Ends::Unknown => below - 2 * u128::from(!is_a_value),
            _ => below + 2 * u128::from(is_a_value),
        };
        (up_to, all)
    }

    /// The chance of each of `cells` equal parts.
    pub(super) fn cells(self, cells: u64) -> Vec<f64> {
        self.cells_closed(cells, Closed::Left)
    }

    pub(super) fn cells_closed(self, cells: u64, closed: Closed) -> Vec<f64> {
        let Some(modulus) = self.modulus else { return vec![1.0 / cells as f64; cells as usize] };
        let below = |edge: u64| match closed {
            Closed::Left => self.halves_below(modulus, edge.into(), cells.into()),
            Closed::Right => self.halves_up_to(modulus, edge.into(), cells.into()),
        };
        (0..cells).map(|index| (below(index + 1).0 - below(index).0) as f64 / below(0).1 as f64).collect()
    }

    /// The chance that a number lies below `edge`, which is in units of 2^-64.
    pub(super) fn below(self, edge: u128) -> f64 {
        let (below, all) = self.modulus.map_or((edge, 1 << 64), |modulus| self.halves_below(modulus, edge, 1 << 64));
        below as f64 / all as f64
    }

    /// The mean square of the relative differences between the chances of `cells` equal parts and equal chances.
    pub(super) fn unevenness(self, cells: u64) -> f64 {
        let of_slack = (self.slack * cells as f64).powi(2);
        let Some(modulus) = self.modulus else { return of_slack };
        // Some share of the cells have one value more than the rest, and those at the ends may be out by another.
        let (share, cells_a_value) = ((modulus % cells) as f64 / cells as f64, cells as f64 / modulus as f64);
        let at_the_ends = if matches!(self.ends, Ends::Rounded | Ends::Closed) { 1.0 / cells as f64 } else { 0.0 };
        of_slack + (share * (1.0 - share) + at_the_ends) * cells_a_value.powi(2)
    }

    /// The leading bits that are each as likely 0 as 1, or all but.
    pub(super) fn even_bits(self) -> u32 {
        const ALL_BUT_EVEN: f64 = 1e-3;
        (1..u64::BITS).take_while(|bits| self.unevenness(1 << bits) < ALL_BUT_EVEN).count() as u32
    }

    /// Fractions that come with no word may be from one that is too long for a survey to find. If no two of many are as
    /// close as chance would bring them, then the least gap between them is their step.
    pub(super) fn as_shown_by(self, numbers: &[u64]) -> Self {
        const MOST_SORTED: usize = 1 << 20;
        /// The least gap of n random numbers passes this over n^2 with a chance of e to the minus this.
        const BEYOND_CHANCE: f64 = 32.0;
        if self.modulus.is_some() || self.positions.is_some() {
            return self;
        }
        let mut sorted = numbers[..numbers.len().min(MOST_SORTED)].to_vec();
        sorted.sort_unstable();
        sorted.dedup();
        let least_gap = sorted.windows(2).map(|pair| to_f64(pair[1] - pair[0])).fold(1.0, f64::min);
        let is_a_step = least_gap * (sorted.len() as f64).powi(2) > BEYOND_CHANCE;
        if is_a_step { Self { slack: self.slack.max(least_gap), ..self } } else { self }
    }

    pub(super) fn moments(self) -> Moments {
        /// Beyond this the variance of a square is the continuous one to five places.
        const MOST_SUMMED: u64 = 1 << 16;
        let smooth = Moments { mean: 0.5, variance: 1.0 / 12.0, variance_of_square: 4.0 / 45.0 };
        let Some(modulus) = self.modulus.filter(|_| self.ends != Ends::Unknown) else { return smooth };
        let step = 1.0 / modulus as f64;
        if modulus > MOST_SUMMED {
            return Moments { mean: if self.ends == Ends::Chopped { (1.0 - step) / 2.0 } else { 0.5 }, ..smooth };
        }
        let weight = |value: u64| match self.ends {
            Ends::Rounded if value == 0 || value == modulus => 0.5,
            Ends::Chopped if value == modulus => 0.0,
            _ => 1.0,
        };
        let sum =
            |power: i32| (0..=modulus).map(|value| weight(value) * (value as f64 * step).powi(power)).sum::<f64>();
        let [mean, square, fourth] = [1, 2, 4].map(|power| sum(power) / sum(0));
        Moments { mean, variance: square - mean * mean, variance_of_square: fourth - square * square }
    }

    /// Why a test is not run.
    pub(super) fn leaves_out(self) -> String {
        format!("left out: with {}, even a good source could fail", self.describe())
    }

    pub(super) fn may_sway(self) -> String {
        format!("with {}, the grain may itself sway this p-value", self.describe())
    }

    /// For a note: "only 6 possible values".
    pub(super) fn describe(self) -> String {
        match self.modulus.filter(|&modulus| self.slack * (modulus as f64) < 1.0) {
            Some(modulus) => {
                format!(
                    "only {} possible values",
                    modulus + u64::from(matches!(self.ends, Ends::Rounded | Ends::Closed))
                )
            }
            None if self.axis.is_some() => format!("{:.1}% of all pairs tied", 100.0 * self.slack),
            None => format!("numbers that are known only to {:.0e}", self.slack),
        }
    }
}

/// A threshold given as a short decimal, in units of 2^-64. It is rounded down and fractions are rounded up, so a
/// number that is exactly 0.1 is not below 0.1.
pub(super) fn edge(threshold: f64) -> u128 {
    const PLACES: u128 = 10u128.pow(15);
    (((threshold * PLACES as f64).round() as u128) << 64) / PLACES
}
