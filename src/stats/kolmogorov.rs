//! The distribution of the Kolmogorov-Smirnov statistic.

use std::f64::consts::{PI, TAU};

use statrs::function::factorial::ln_binomial;
use statrs::function::gamma::ln_gamma;

/// Up to here the distribution is exact; beyond, the corrected limit is within 2e-5.
const MOST_EXACT: usize = 2000;

/// A tail area. The smaller tail is worked out, since one less the larger would lose its digits.
enum Area {
    Below(f64),
    Above(f64),
}

/// The chances of a statistic below and above `d`, for `n` numbers.
pub(super) fn tails(n: usize, d: f64) -> (f64, f64) {
    let count = n as f64;
    let area = if d <= 0.5 / count {
        Area::Below(0.0)
    } else if d >= 1.0 {
        Area::Above(0.0)
    } else if n > MOST_EXACT {
        in_the_limit(count, d)
    } else if count * d * d > 4.0 || d >= 0.5 {
        // Both sides are then as good as never passed together.
        Area::Above(2.0 * one_sided(n, d))
    } else {
        Area::Below(within_band(n, d))
    };
    match area {
        Area::Below(below) => (below.clamp(0.0, 1.0), 1.0 - below.clamp(0.0, 1.0)),
        Area::Above(above) => (1.0 - above.clamp(0.0, 1.0), above.clamp(0.0, 1.0)),
    }
}

/// Kolmogorov's two series, after Vrbik, "Small-Sample Corrections to Kolmogorov-Smirnov Test Statistic" (2018).
fn in_the_limit(count: f64, d: f64) -> Area {
    let root = count.sqrt();
    let x = root * d + 1.0 / (6.0 * root) + (root * d - 1.0) / (4.0 * count);
    if x < 1.0 {
        let term = |k: f64| (-(k * PI / x).powi(2) / 8.0).exp();
        Area::Below(TAU.sqrt() / x * [1.0, 3.0, 5.0, 7.0].into_iter().map(term).sum::<f64>())
    } else {
        let term = |k: i32| -2.0 * (-1f64).powi(k) * (-2.0 * (f64::from(k) * x).powi(2)).exp();
        Area::Above((1..=6).map(term).sum())
    }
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
    chances[n] / (n as f64 * (n as f64).ln() - n as f64 - ln_gamma(n as f64 + 1.0)).exp()
}
