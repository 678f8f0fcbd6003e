//! The distributions that statistics have when the numbers are random: their tail areas, and their critical values.

use std::f64::consts::SQRT_2;

use statrs::function::beta::beta_reg;
use statrs::function::erf::erfc;
use statrs::function::gamma::{gamma_lr, gamma_ur};

use super::kolmogorov;

/// With more pairs than this, Student's t is the normal curve to five places, and its own series grows slow.
const MOST_FOR_STUDENT: u64 = 20_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Law {
    ChiSquare {
        df: u64,
    },
    Normal {
        mean: f64,
        deviation: f64,
    },
    /// Of the two-sided D.
    Kolmogorov {
        count: u64,
    },
    /// Of Pearson's r.
    Correlation {
        pairs: u64,
    },
    Poisson {
        mean: f64,
        sides: Sides,
    },
    /// Of a wait, which is counted in whole stretches. Each has this `chance` of passing with no end to the wait.
    Wait {
        stretch: u64,
        chance: f64,
    },
}

/// The tails in which the classical test rejects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sides {
    Upper,
    Both,
}

/// The chances of a statistic at least so small, and at least so large.
#[derive(Clone, Copy)]
pub(super) struct Tails {
    pub(super) lower: f64,
    pub(super) upper: f64,
}

/// The lower and upper tail areas of chi-square.
pub(crate) fn chi_square_tails(statistic: f64, df: u64) -> (f64, f64) {
    let (shape, half) = (df as f64 / 2.0, statistic / 2.0);
    if half > 0.0 && half.is_finite() {
        (gamma_lr(shape, half), gamma_ur(shape, half))
    } else {
        (f64::from(half > 0.0), f64::from(half <= 0.0))
    }
}

impl Law {
    pub(super) const STANDARD_NORMAL: Self = Self::Normal { mean: 0.0, deviation: 1.0 };

    pub(super) fn tails(self, statistic: f64) -> Tails {
        let (lower, upper) = match self {
            Self::ChiSquare { df } => chi_square_tails(statistic, df),
            Self::Normal { mean, deviation } => {
                let z = (statistic - mean) / deviation;
                (erfc(-z / SQRT_2) / 2.0, erfc(z / SQRT_2) / 2.0)
            }
            Self::Kolmogorov { count } => kolmogorov::tails(count as usize, statistic),
            Self::Correlation { pairs } if pairs > MOST_FOR_STUDENT => {
                return Self::STANDARD_NORMAL.tails(statistic * (pairs as f64 - 1.0).sqrt());
            }
            Self::Correlation { pairs } => {
                let (shape, r) = (pairs as f64 / 2.0 - 1.0, statistic.clamp(-1.0, 1.0));
                (beta_reg(shape, shape, (1.0 + r) / 2.0), beta_reg(shape, shape, (1.0 - r) / 2.0))
            }
            Self::Poisson { mean, .. } => {
                let count = statistic.floor();
                (gamma_ur(count + 1.0, mean), if count > 0.0 { gamma_lr(count, mean) } else { 1.0 })
            }
            Self::Wait { stretch, chance } => (1.0, chance.powf((statistic / stretch as f64).floor())),
        };
        Tails { lower, upper }
    }

    pub(super) fn is_of_a_count(self) -> bool {
        matches!(self, Self::Poisson { .. } | Self::Wait { .. })
    }

    pub(super) fn sides(self) -> Sides {
        match self {
            Self::ChiSquare { .. } | Self::Kolmogorov { .. } | Self::Wait { .. } => Sides::Upper,
            Self::Normal { .. } | Self::Correlation { .. } => Sides::Both,
            Self::Poisson { sides, .. } => sides,
        }
    }

    /// The largest statistic whose upper tail is still `area` or more.
    pub(super) fn upper_point(self, area: f64) -> f64 {
        let [last_inside, _] = self.boundary(|tails| tails.upper < area);
        last_inside
    }

    /// The least statistic whose lower tail is `area` or more.
    pub(super) fn lower_point(self, area: f64) -> f64 {
        let [_, first_inside] = self.boundary(|tails| tails.lower >= area);
        first_inside
    }

    /// The statistics on either side of the point from which `is_past` holds, by halving. Those of a count are whole.
    fn boundary(self, is_past: impl Fn(Tails) -> bool) -> [f64; 2] {
        /// No tail area that a double holds is further out, in standard deviations.
        const FURTHEST: f64 = 40.0;
        const PRECISION: f64 = 1e-13;
        let is_count = self.is_of_a_count();
        let [mut before, mut past] = match self {
            Self::Normal { mean, deviation } => [-FURTHEST, FURTHEST].map(|z| mean + z * deviation),
            Self::Correlation { .. } => [-1.0, 1.0],
            _ if is_count => [-1.0, 1.0],
            _ => [0.0, 1.0],
        };
        while past.is_finite() && !is_past(self.tails(past)) {
            past *= 2.0;
        }
        let finest = if is_count { 1.0 } else { (past - before) * PRECISION };
        loop {
            let middle = if is_count { before.midpoint(past).floor() } else { before.midpoint(past) };
            if past - before <= finest || middle == before || middle == past {
                return [before, past];
            }
            *(if is_past(self.tails(middle)) { &mut past } else { &mut before }) = middle;
        }
    }
}
