//! The C_h of IBM's manual: the mean product of each number and the one h later.
//!
//! Courses in simulation take only the numbers i, i + h, i + 2h and so on. That is the same statistic on a part of the
//! sample, and they give it as a z.

use crate::Result;
use crate::stats::Evidence;
use crate::stats::contract::{Finish, Kind, MAX_CELLS, Parameter, Setup, Tally};
use crate::stats::grain::{Ends, Moments};
use crate::stats::law::Law;
use crate::stats::meaning::{BOTH, Meaning};
use crate::stats::scale::to_f64;
use crate::stats::sway::Sway;
use crate::stats::tally::products::{FEWEST_PAIRS, Pairs, tally};
use crate::stats::working::{MOST_BY_HAND, Sheet, Working};

pub(crate) const LAG: Parameter = Parameter::whole("lag", 1, 0..=MAX_CELLS);

/// The i of that, from 1. With none, every pair is taken.
const START: Parameter = Parameter::chosen("start", 1..=1 << 32);

/// A smaller change in a mean than this is lost in the rounding of a working.
const SHOWS_IN_A_WORKING: f64 = 1e-7;

const MEANING: Meaning = Meaning::extreme(
    BOTH,
    "the mean product of numbers at that lag is too large",
    "the mean product of numbers at that lag is too small",
);

pub(crate) const KIND: Kind =
    Kind::new("autocorrelation", "the manual's C_h, or a z from a start", &[LAG, START], MEANING, start);

fn start(setup: &Setup) -> Result<Box<dyn Tally>> {
    // C_h moves as far as the mean does, and its deviation is 0.3 over the root of the count.
    let grain = setup.grain;
    let unsure = if grain.ends == Ends::Unknown { grain.step() } else { grain.slack };
    let (sway, lag, moments) = (unsure / 2.0 / 0.3, setup.whole(LAG), grain.moments());
    let is_smooth = (moments.mean - 0.5).abs() + (12.0 * moments.variance - 1.0).abs() < SHOWS_IN_A_WORKING;
    if !is_smooth {
        setup.allows_for_grain();
    }
    let Some(passed_over) = setup.whole(START).checked_sub(1) else {
        setup.swayed_by(Sway::normal(sway));
        return tally(setup, lag, FEWEST_PAIRS, move |pairs| Ok(judge(pairs, &moments)));
    };
    if lag == 0 {
        return Err(setup.refuse("numbers from a start cannot be 0 apart", "give a lag of 1 or more"));
    }
    setup.swayed_by(Sway::normal(sway / (lag as f64).sqrt()));
    // An exercise may well leave only two or three products.
    let products = tally(setup, 1, 1, move |pairs| Ok(judge(pairs, &moments)))?;
    Ok(Box::new(Spaced {
        products,
        is_smooth,
        lag: lag as usize,
        to_pass: passed_over as usize,
        taken: 0,
        first: Vec::new(),
    }))
}

/// Hands on every `lag`-th number.
struct Spaced {
    products: Box<dyn Tally>,
    /// The numbers have the mean and variance of a continuum.
    is_smooth: bool,
    lag: usize,
    /// The numbers before the next that is taken.
    to_pass: usize,
    taken: usize,
    /// Those taken first, up to more than a sheet would show.
    first: Vec<u64>,
}

impl Tally for Spaced {
    fn add(&mut self, numbers: &[u64]) {
        let taken: Vec<u64> = numbers.iter().copied().skip(self.to_pass).step_by(self.lag).collect();
        self.to_pass = self.to_pass + taken.len() * self.lag - numbers.len();
        self.taken += taken.len();
        self.first.extend(taken.iter().take(MOST_BY_HAND + 1 - self.first.len()));
        self.products.add(&taken);
    }

    fn finish(&mut self) -> Finish {
        let of_c = self.products.finish()?;
        let (c, mean, sigma) = (of_c.statistic, of_c.expected[0], of_c.deviation.expect("C is one quantity"));
        let row = |(k, pair): (u32, &[u64])| {
            let (earlier, later) = (to_f64(pair[0]), to_f64(pair[1]));
            vec![k.into(), earlier, later, earlier * later]
        };
        let headings = &["k", "R(start + k*lag)", "the next", "product"];
        let rows = || (0..).zip(self.first.windows(2)).map(row).collect();
        let sheet = (self.first.len() <= MOST_BY_HAND).then(|| Sheet { headings, rows: rows() });
        let (of_rho, of_sigma) = if self.is_smooth {
            ("C - 1/4", "sqrt(13M + 7)/(12(M + 1))")
        } else {
            ("C less its mean for numbers of this grain", "its standard deviation")
        };
        let working = Working { sheet, ..Working::of("rho/sigma") }
            .then("m", "M", "the last k for which there is a next number", self.taken as f64 - 2.0)
            .then("mean_product", "C", "the mean of the M + 1 products", c)
            .then("rho", "rho", of_rho, c - mean)
            .then("sigma", "sigma", of_sigma, sigma);
        Ok(Evidence { working, note: of_c.note, ..Evidence::normal(c, mean, sigma * sigma) })
    }
}

fn judge(pairs: &Pairs, &Moments { mean, variance, variance_of_square }: &Moments) -> Evidence {
    let n = pairs.count as f64;
    // This puts back the halves that were taken off the numbers.
    let c = (pairs.later.products + (pairs.earlier.numbers + pairs.later.numbers) / 2.0) / n + 0.25;
    let (centre, spread) = if pairs.lag == 0 {
        (mean * mean + variance, variance_of_square)
    } else {
        // Each number is in two products, which the manual's 0.22 leaves out.
        let in_two_products = (1.0 - pairs.lag as f64 / n).max(0.0);
        let shared = 2.0 * mean * mean * variance * (1.0 + in_two_products);
        (mean * mean, variance * variance + shared)
    };
    let law = Law::Normal { mean: centre, deviation: (spread / n).sqrt() };
    let working = Working::of("the mean of the products")
        .then("pairs", "n", "the products of a number and the one that is `lag` later", n)
        .then("mean", "mean", "what C should be", centre)
        .then("sigma", "sigma", "its standard deviation", (spread / n).sqrt());
    Evidence { note: pairs.note(), working, ..Evidence::new("C", c, law).measuring(c, centre, spread / n) }
}
