//! The two-sided Kolmogorov-Smirnov test, and the distribution of its statistic.

use std::f64::consts::{PI, TAU};

use statrs::function::factorial::ln_binomial;

use super::catalogue::Setup;
use super::cells::in_batches;
use super::evidence::too_few;
use super::sway::Sway;
use super::{Evidence, Tally, to_f64};
use crate::Result;

/// The test must hold its sample, at 8 bytes a number.
pub(super) const MOST_NUMBERS: u64 = 50_000_000;
/// Up to here the distribution is exact; beyond, the corrected limit is within 2e-5.
const MOST_EXACT: usize = 2000;
const BUCKET_BITS: u32 = 15;

struct Kolmogorov {
    /// `None` once there are too many.
    stretches: Option<Vec<Vec<u64>>>,
    buckets: Vec<u32>,
    count: u64,
}

pub(super) fn start(setup: &Setup) -> Result<Box<dyn Tally>> {
    // A step adds between a half and all of itself to D, whose deviation is 0.26 over the root of the count.
    setup.swayed_by(Sway::normal(0.75 * setup.grain.step() / 0.26));
    let stretches = setup.expected.is_none_or(|count| count <= MOST_NUMBERS).then(Vec::new);
    Ok(Box::new(Kolmogorov { stretches, buckets: vec![0; 1 << BUCKET_BITS], count: 0 }))
}

fn bucket(fraction: u64) -> usize {
    (fraction >> (64 - BUCKET_BITS)) as usize
}

impl Tally for Kolmogorov {
    fn add(&mut self, numbers: &[u64]) {
        self.count += numbers.len() as u64;
        self.stretches.take_if(|_| self.count > MOST_NUMBERS);
        if let Some(stretches) = &mut self.stretches {
            let buckets = &mut self.buckets[..1 << BUCKET_BITS];
            in_batches(numbers, |number| buckets[bucket(number)] += 1);
            stretches.push(numbers.to_vec());
        }
    }

    /// The counts of the buckets show which few can hold the largest gap, and only those are sorted.
    fn finish(&mut self) -> std::result::Result<Evidence, String> {
        let too_many =
            || format!("the sample is too large: this test holds it all, and takes at most {MOST_NUMBERS} numbers");
        let (stretches, n, width) =
            (self.stretches.take().ok_or_else(too_many)?, self.count as f64, 1.0 / self.buckets.len() as f64);
        if self.count == 0 {
            return Err(too_few("numbers"));
        }
        let below: Vec<u32> = self
            .buckets
            .iter()
            .scan(0, |sum, count| Some(std::mem::replace(sum, *sum + count)))
            .chain([self.count as u32])
            .collect();
        let gap = |counted: usize, edge: usize| (f64::from(below[counted]) / n - edge as f64 * width).abs();
        let at_least = (0..below.len()).map(|edge| gap(edge, edge)).fold(0.0, f64::max);
        let open: Vec<bool> =
            (0..self.buckets.len()).map(|index| gap(index + 1, index).max(gap(index, index + 1)) >= at_least).collect();
        let mut kept: Vec<u64> = stretches.into_iter().flatten().filter(|&number| open[bucket(number)]).collect();
        kept.sort_unstable();
        let ranked = kept.chunk_by(|&a, &b| bucket(a) == bucket(b)).flat_map(|run| (below[bucket(run[0])]..).zip(run));
        let gaps = ranked.map(|(rank, &number)| {
            (f64::from(rank + 1) / n - to_f64(number)).max(to_f64(number) - f64::from(rank) / n)
        });
        let d = gaps.fold(at_least, f64::max);
        let sixteenths = self.buckets.chunks(self.buckets.len() / 16).map(|part| part.iter().sum::<u32>().into());
        Ok(Evidence {
            observed: sixteenths.collect(),
            expected: vec![n / 16.0; 16],
            ..Evidence::new("D", d, tails(self.count as usize, d))
        })
    }
}

/// The chances of a statistic below and above `d`, for `n` numbers.
fn tails(n: usize, d: f64) -> (f64, f64) {
    let (count, root) = (n as f64, (n as f64).sqrt());
    let (area, is_upper) = match count * d * d {
        _ if d <= 0.5 / count => (0.0, false),
        _ if d >= 1.0 => (0.0, true),
        // Both sides are then as good as never passed together.
        square if n <= MOST_EXACT && (square > 4.0 || d >= 0.5) => (2.0 * one_sided(n, d), true),
        _ if n <= MOST_EXACT => (within_band(n, d), false),
        // Vrbik, "Small-Sample Corrections to Kolmogorov-Smirnov Test Statistic" (2018).
        _ => match root * d + 1.0 / (6.0 * root) + (root * d - 1.0) / (4.0 * count) {
            x if x < 1.0 => (
                TAU.sqrt() / x
                    * [1.0f64, 3.0, 5.0, 7.0].iter().map(|k| (-(k * PI / x).powi(2) / 8.0).exp()).sum::<f64>(),
                false,
            ),
            x => ((1..=6).map(|k| -2.0 * (-1f64).powi(k) * (-2.0 * (f64::from(k) * x).powi(2)).exp()).sum(), true),
        },
    };
    let area = area.clamp(0.0, 1.0);
    if is_upper { (1.0 - area, area) } else { (area, 1.0 - area) }
}

/// Birnbaum and Tingey's sum.
fn one_sided(n: usize, d: f64) -> f64 {
    let term = |j: usize| {
        let height = d + j as f64 / n as f64;
        (height < 1.0).then(|| {
            (ln_binomial(n as u64, j as u64) + (n - j) as f64 * (1.0 - height).ln() + (j as f64 - 1.0) * height.ln())
                .exp()
        })
    };
    d * (0..n).map_while(term).sum::<f64>()
}

/// The chance that the i-th smallest lies within d of its place, for every i.
///
/// The numbers are taken as a Poisson process, followed from one end of a band to the next, and then the total is
/// held to n.
fn within_band(n: usize, d: f64) -> f64 {
    let spread = n as f64 * d;
    // At each time, the count must be at least `rank`, or else below it.
    let mut gates: Vec<_> = (1..=n)
        .flat_map(|rank| [(rank as f64 - spread, rank, false), ((rank - 1) as f64 + spread, rank, true)])
        .collect();
    gates.retain(|&(time, ..)| time > 0.0 && time < n as f64);
    gates.push((n as f64, n, true));
    gates.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut chances, mut least, mut now) = (vec![0.0; n + 1], 0, 0.0);
    chances[0] = 1.0;
    for (time, rank, reached) in gates {
        let step = time - std::mem::replace(&mut now, time);
        let arrivals: Vec<f64> = (1..=20)
            .scan((-step).exp(), |term, count| Some(std::mem::replace(term, *term * step / f64::from(count))))
            .collect();
        let most = if reached { n.min((time + spread) as usize + 1) } else { rank - 1 };
        for count in (least..=most).rev() {
            chances[count] = chances[least..=count].iter().rev().zip(&arrivals).map(|(before, new)| before * new).sum();
        }
        chances[most + 1..n.min(most + 3) + 1].fill(0.0);
        least = if reached { rank } else { least };
    }
    chances[n] / (n as f64 * (n as f64).ln() - n as f64 - statrs::function::gamma::ln_gamma(n as f64 + 1.0)).exp()
}
