//! Summing the products of numbers that lie a fixed distance apart.

use std::ops::Add;

use crate::Result;
use crate::stats::contract::{Finish, Setup, Tally};
use crate::stats::evidence::too_few;
use crate::stats::scale::to_f64;

const LANES: usize = 8;
/// For a test of all the pairs at a lag.
pub(in crate::stats) const FEWEST_PAIRS: u64 = 4;
/// Below this many pairs, the distributions are only roughly right.
const FEW_PAIRS: u64 = 30;

/// Of some numbers x, each with a partner y. Every number has 1/2 taken off, so that nothing is lost to cancellation.
#[derive(Clone, Copy, Default)]
pub(in crate::stats) struct Sums {
    pub(in crate::stats) numbers: f64,
    pub(in crate::stats) squares: f64,
    pub(in crate::stats) products: f64,
}

impl Add for Sums {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            numbers: self.numbers + other.numbers,
            squares: self.squares + other.squares,
            products: self.products + other.products,
        }
    }
}

/// All the pairs at one lag, with the sums of their earlier and of their later numbers.
pub(in crate::stats) struct Pairs {
    pub(in crate::stats) lag: usize,
    pub(in crate::stats) count: u64,
    pub(in crate::stats) earlier: Sums,
    pub(in crate::stats) later: Sums,
}

impl Pairs {
    pub(in crate::stats) fn note(&self) -> Option<String> {
        (self.count < FEW_PAIRS).then(|| "the sample is small, so the p-value is rough".to_owned())
    }
}

struct Products<F> {
    lag: usize,
    fewest_pairs: u64,
    count: u64,
    of_later: Sums,
    /// The numbers that have no earlier partner.
    first: Vec<u64>,
    /// Up to `lag` of the latest numbers.
    latest: Vec<u64>,
    judge: F,
}

pub(in crate::stats) fn tally(
    setup: &Setup,
    lag: u64,
    fewest_pairs: u64,
    judge: impl Fn(&Pairs) -> Finish + Send + 'static,
) -> Result<Box<dyn Tally>> {
    let lag = setup.claim(lag.into())? as usize;
    Ok(Box::new(Products {
        lag,
        fewest_pairs,
        count: 0,
        of_later: Sums::default(),
        first: Vec::new(),
        latest: Vec::new(),
        judge,
    }))
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn sums(xs: &[u64], ys: &[u64]) -> Sums {
    let [mut numbers, mut squares, mut products] = [[0.0; LANES]; 3];
    let mut add = |lane: usize, x: u64, y: u64| {
        let (x, y) = (to_f64(x) - 0.5, to_f64(y) - 0.5);
        numbers[lane] += x;
        squares[lane] += x * x;
        products[lane] += x * y;
    };
    let (x_chunks, x_rest) = xs.as_chunks::<LANES>();
    let (y_chunks, y_rest) = ys[..xs.len()].as_chunks::<LANES>();
    for (x, y) in x_chunks.iter().zip(y_chunks) {
        (0..LANES).for_each(|lane| add(lane, x[lane], y[lane]));
    }
    for (&x, &y) in x_rest.iter().zip(y_rest) {
        add(0, x, y);
    }
    Sums { numbers: numbers.iter().sum(), squares: squares.iter().sum(), products: products.iter().sum() }
}

impl<F: Fn(&Pairs) -> Finish + Send> Tally for Products<F> {
    fn add(&mut self, numbers: &[u64]) {
        // The first numbers of all have no partner; the next find theirs among the latest, and the rest in this
        // stretch.
        let near = self.lag.min(numbers.len());
        let alone = (self.lag - self.latest.len()).min(near);
        self.first.extend(&numbers[..alone]);
        self.of_later = self.of_later + sums(&numbers[alone..near], &self.latest) + sums(&numbers[near..], numbers);
        self.latest.extend(&numbers[numbers.len() - near..]);
        self.latest.drain(..self.latest.len().saturating_sub(self.lag));
        self.count += numbers.len() as u64;
    }

    fn finish(&mut self) -> Finish {
        let count = self.count.saturating_sub(self.lag as u64);
        if count < self.fewest_pairs {
            return Err(too_few("pairs at that lag"));
        }
        // The earlier numbers are the later ones, with the first few and without the last.
        let later = self.of_later;
        let (first, last) = (sums(&self.first, &self.first), sums(&self.latest, &self.latest));
        let earlier = Sums {
            numbers: later.numbers + first.numbers - last.numbers,
            squares: later.squares + first.squares - last.squares,
            products: later.products,
        };
        (self.judge)(&Pairs { lag: self.lag, count, earlier, later })
    }
}
