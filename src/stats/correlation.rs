//! Serial correlation at a lag: Pearson's coefficient, and the C_h of IBM's manual.

use statrs::function::beta::beta_reg;

use super::catalogue::Setup;
use super::evidence::too_few;
use super::grain::{Ends, Grain, Moments};
use super::sway::Sway;
use super::{Evidence, Tally, to_f64};
use crate::Result;

const LANES: usize = 8;

/// Every number has 1/2 taken off, so that the sums lose nothing to cancellation.
struct Correlation {
    lag: usize,
    pearson: bool,
    grain: Grain,
    count: u64,
    /// Of the numbers, their squares, and their products at the lag.
    sums: [f64; 3],
    first: Vec<u64>,
    /// Up to `lag` of the latest numbers.
    latest: Vec<u64>,
}

pub(super) fn start(setup: &Setup, pearson: bool) -> Result<Box<dyn Tally>> {
    let (lag, grain) = (setup.claim(setup.whole("lag").into())? as usize, setup.grain);
    if !pearson {
        // C_h moves as far as the mean does, and its deviation is 0.3 over the root of the count.
        let unsure = if grain.ends == Ends::Unknown { grain.step() } else { grain.slack };
        setup.swayed_by(Sway::normal(unsure / 2.0 / 0.3));
    }
    Ok(Box::new(Correlation { lag, pearson, grain, count: 0, sums: [0.0; 3], first: Vec::new(), latest: Vec::new() }))
}

/// The sums of x, x² and xy.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn moments(xs: &[u64], ys: &[u64]) -> [f64; 3] {
    let mut sums = [[0.0; LANES]; 3];
    let mut add = |lane: usize, x: u64, y: u64| {
        let (x, y) = (to_f64(x) - 0.5, to_f64(y) - 0.5);
        sums[0][lane] += x;
        sums[1][lane] += x * x;
        sums[2][lane] += x * y;
    };
    let ((xs, x_rest), (ys, y_rest)) = (xs.as_chunks::<LANES>(), ys[..xs.len()].as_chunks::<LANES>());
    xs.iter().zip(ys).for_each(|(x, y)| (0..LANES).for_each(|lane| add(lane, x[lane], y[lane])));
    x_rest.iter().zip(y_rest).for_each(|(&x, &y)| add(0, x, y));
    sums.map(|lanes| lanes.iter().sum())
}

impl Tally for Correlation {
    fn add(&mut self, numbers: &[u64]) {
        let (lag, near) = (self.lag, self.lag.min(numbers.len()));
        // The first numbers of all have no partner; the next find theirs among the latest, and the rest in this stretch.
        let alone = (lag - self.latest.len()).min(near);
        self.first.extend(&numbers[..alone]);
        for part in [moments(&numbers[alone..near], &self.latest), moments(&numbers[near..], numbers)] {
            self.sums = std::array::from_fn(|index| self.sums[index] + part[index]);
        }
        self.latest.extend(&numbers[numbers.len() - near..]);
        self.latest.drain(..self.latest.len().saturating_sub(lag));
        self.count += numbers.len() as u64;
    }

    fn finish(&mut self) -> std::result::Result<Evidence, String> {
        let pairs = self.count.saturating_sub(self.lag as u64);
        if pairs < 4 {
            return Err(too_few("pairs at that lag"));
        }
        let (n, [later, later_squares, products]) = (pairs as f64, self.sums);
        let (first, last) = (moments(&self.first, &self.first), moments(&self.latest, &self.latest));
        let (earlier, earlier_squares) = (later + first[0] - last[0], later_squares + first[1] - last[1]);
        let note = (pairs < 30).then(|| "the sample is small, so the p-value is rough".to_owned());
        if !self.pearson {
            let c = (products + (earlier + later) / 2.0) / n + 0.25;
            let Moments { mean, variance, variance_of_square } = self.grain.moments();
            // Each number is in two products, which the manual's 0.22 leaves out.
            let shared = 2.0 * mean * mean * variance * (1.0 + (1.0 - self.lag as f64 / n).max(0.0));
            let (centre, spread) = if self.lag == 0 {
                (mean * mean + variance, variance_of_square)
            } else {
                (mean * mean, variance * variance + shared)
            };
            return Ok(Evidence { symbol: "C", statistic: c, note, ..Evidence::normal(c, centre, spread / n) });
        }
        let spreads = [earlier_squares - earlier * earlier / n, later_squares - later * later / n];
        if spreads.iter().any(|spread| *spread < 1e-11 * (earlier_squares + later_squares) || *spread <= 0.0) {
            return Err("the numbers do not vary, so they have no correlation".to_owned());
        }
        let r = ((products - earlier * later / n) / (spreads[0] * spreads[1]).sqrt()).clamp(-1.0, 1.0);
        // Student's t, which is the normal curve to five places by the time its own series grows slow.
        let shape = n / 2.0 - 1.0;
        let normal = Evidence::normal(r, 0.0, 1.0 / (n - 1.0));
        let tails = if pairs > 20_000 {
            (normal.lower_tail, normal.p_value)
        } else {
            (beta_reg(shape, shape, (1.0 + r) / 2.0), beta_reg(shape, shape, (1.0 - r) / 2.0))
        };
        Ok(Evidence {
            df: Some(pairs - 2),
            observed: normal.observed,
            expected: normal.expected,
            note,
            ..Evidence::new("r", r, tails)
        })
    }
}
