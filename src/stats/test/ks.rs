//! The two-sided Kolmogorov-Smirnov test: the largest gap between the share of numbers below a point and that point.

use crate::Result;
use crate::number::wording::shortly;
use crate::stats::Evidence;
use crate::stats::cell_names::CellNames;
use crate::stats::contract::{Finish, Kind, Setup, Tally};
use crate::stats::evidence::too_few;
use crate::stats::grain::Closed;
use crate::stats::law::Law;
use crate::stats::meaning::{CELL, Meaning, UNIFORM};
use crate::stats::scale::to_f64;
use crate::stats::sway::Sway;
use crate::stats::tally::cells::in_batches;
use crate::stats::working::{MOST_BY_HAND, Sheet, Working};

/// The test must hold its sample, at 8 bytes a number.
const MOST_NUMBERS: u64 = 50_000_000;
const BUCKET_BITS: u32 = 15;
const BUCKETS: usize = 1 << BUCKET_BITS;
/// The cells in which the counts are shown.
const SHOWN_CELLS: usize = 16;

const MEANING: Meaning = Meaning::misfit(UNIFORM, CELL, "the numbers are spread unevenly").measuring("output");

pub(crate) const KIND: Kind = Kind::new("ks", "Kolmogorov-Smirnov", &[], MEANING, start).holding_at_most(MOST_NUMBERS);

struct Kolmogorov {
    /// `None` once there are too many.
    stretches: Option<Vec<Vec<u64>>>,
    buckets: Vec<u32>,
    count: u64,
}

fn start(setup: &Setup) -> Result<Box<dyn Tally>> {
    // A step adds between a half and all of itself to D, whose deviation is 0.26 over the root of the count.
    setup.swayed_by(Sway::normal(0.75 * setup.grain.step() / 0.26));
    setup.name_cells(CellNames::Intervals(Closed::Left));
    let stretches = setup.expected.is_none_or(|count| count <= MOST_NUMBERS).then(Vec::new);
    Ok(Box::new(Kolmogorov { stretches, buckets: vec![0; BUCKETS], count: 0 }))
}

fn bucket(fraction: u64) -> usize {
    (fraction >> (u64::BITS - BUCKET_BITS)) as usize
}

/// The most by which the share of the numbers up to a point is above that point, or below it.
#[derive(Clone, Copy)]
struct Gap {
    width: f64,
    at: f64,
}

impl Gap {
    fn widen(&mut self, width: f64, at: f64) {
        if width > self.width {
            *self = Self { width, at };
        }
    }
}

impl Kolmogorov {
    /// D+ and D-. The counts of the buckets show which few can hold them, and only those are sorted.
    fn largest_gaps(&self, stretches: Vec<Vec<u64>>) -> [Gap; 2] {
        let n = self.count as f64;
        let mut below_edge = vec![0];
        for count in &self.buckets {
            below_edge.push(below_edge[below_edge.len() - 1] + count);
        }
        let point = |edge: usize| edge as f64 / BUCKETS as f64;
        let excess = |counted: usize, edge: usize| f64::from(below_edge[counted]) / n - point(edge);
        let [mut above, mut below] = [Gap { width: 0.0, at: 0.0 }; 2];
        for edge in 0..=BUCKETS {
            above.widen(excess(edge, edge), point(edge));
            below.widen(-excess(edge, edge), point(edge));
        }
        // Within a bucket a gap is widest if all its numbers lie at one end.
        let could_beat_those =
            |index: usize| excess(index + 1, index) >= above.width || -excess(index, index + 1) >= below.width;
        let is_open: Vec<bool> = (0..BUCKETS).map(could_beat_those).collect();
        let mut kept: Vec<u64> = stretches.into_iter().flatten().filter(|&number| is_open[bucket(number)]).collect();
        kept.sort_unstable();
        let by_bucket = kept.chunk_by(|&one, &other| bucket(one) == bucket(other));
        for (rank, &number) in by_bucket.flat_map(|numbers| (below_edge[bucket(numbers[0])]..).zip(numbers)) {
            let number = to_f64(number);
            above.widen(f64::from(rank + 1) / n - number, number);
            below.widen(number - f64::from(rank) / n, number);
        }
        [above, below]
    }
}

fn sheet(mut numbers: Vec<u64>) -> Sheet {
    numbers.sort_unstable();
    let n = numbers.len() as f64;
    let row = |(i, number): (u32, u64)| {
        let (i, number) = (f64::from(i), to_f64(number));
        vec![i, number, i / n, i / n - number, number - (i - 1.0) / n]
    };
    let headings = &["i", "R(i)", "i/n", "i/n - R(i)", "R(i) - (i-1)/n"];
    Sheet { headings, rows: (1..).zip(numbers).map(row).collect() }
}

impl Tally for Kolmogorov {
    fn add(&mut self, numbers: &[u64]) {
        self.count += numbers.len() as u64;
        if self.count > MOST_NUMBERS {
            self.stretches = None;
        }
        if let Some(stretches) = &mut self.stretches {
            let buckets = &mut self.buckets[..BUCKETS];
            in_batches(numbers, |number| buckets[bucket(number)] += 1);
            stretches.push(numbers.to_vec());
        }
    }

    fn finish(&mut self) -> Finish {
        let Some(stretches) = self.stretches.take() else {
            return Err(format!(
                "the sample is too large: this test holds it all, and takes at most {MOST_NUMBERS} numbers"
            ));
        };
        if self.count == 0 {
            return Err(too_few("numbers"));
        }
        let sheet = (self.count <= MOST_BY_HAND as u64).then(|| sheet(stretches.concat()));
        let [above, below] = self.largest_gaps(stretches);
        let d = above.width.max(below.width);
        let working = Working { sheet, ..Working::of("the larger of D+ and D-") }
            .then("d_plus", "D+", "the largest i/n - R(i), where R(i) is the i-th smallest number", above.width)
            .then("d_minus", "D-", "the largest R(i) - (i-1)/n", below.width);
        let seen = if above.width >= below.width {
            format!(
                "too many numbers are small: {}% are {} or less",
                shortly(100.0 * (above.at + d)),
                shortly(above.at)
            )
        } else {
            // The share is a whole count over n, which rounding must not leave a hair above 0.
            let share = ((below.at - d) * self.count as f64).round() / self.count as f64;
            format!("too few numbers are small: {}% are below {}", shortly(100.0 * share), shortly(below.at))
        };
        let shown = self.buckets.chunks(BUCKETS / SHOWN_CELLS).map(|cell| cell.iter().sum::<u32>().into());
        Ok(Evidence {
            observed: shown.collect(),
            expected: vec![self.count as f64 / SHOWN_CELLS as f64; SHOWN_CELLS],
            working,
            seen: Some(seen),
            ..Evidence::new("D", d, Law::Kolmogorov { count: self.count })
        })
    }
}
