//! The two-sided Kolmogorov-Smirnov test: the largest gap between the share of numbers below a point and that point.

use crate::Result;
use crate::stats::Evidence;
use crate::stats::contract::{Finish, Kind, Setup, Tally};
use crate::stats::evidence::too_few;
use crate::stats::law::Law;
use crate::stats::scale::to_f64;
use crate::stats::sway::Sway;
use crate::stats::tally::cells::in_batches;

/// The test must hold its sample, at 8 bytes a number.
const MOST_NUMBERS: u64 = 50_000_000;
const BUCKET_BITS: u32 = 15;
const BUCKETS: usize = 1 << BUCKET_BITS;
/// The cells in which the counts are shown.
const SHOWN_CELLS: usize = 16;

pub(crate) const KIND: Kind = Kind::new("ks", "Kolmogorov-Smirnov", &[], start).holding_at_most(MOST_NUMBERS);

struct Kolmogorov {
    /// `None` once there are too many.
    stretches: Option<Vec<Vec<u64>>>,
    buckets: Vec<u32>,
    count: u64,
}

fn start(setup: &Setup) -> Result<Box<dyn Tally>> {
    // A step adds between a half and all of itself to D, whose deviation is 0.26 over the root of the count.
    setup.swayed_by(Sway::normal(0.75 * setup.grain.step() / 0.26));
    let stretches = setup.expected.is_none_or(|count| count <= MOST_NUMBERS).then(Vec::new);
    Ok(Box::new(Kolmogorov { stretches, buckets: vec![0; BUCKETS], count: 0 }))
}

fn bucket(fraction: u64) -> usize {
    (fraction >> (u64::BITS - BUCKET_BITS)) as usize
}

impl Kolmogorov {
    /// The counts of the buckets show which few can hold the largest gap, and only those are sorted.
    fn largest_gap(&self, stretches: Vec<Vec<u64>>) -> f64 {
        let n = self.count as f64;
        let mut below_edge = vec![0];
        for count in &self.buckets {
            below_edge.push(below_edge[below_edge.len() - 1] + count);
        }
        let gap =
            |counted: usize, edge: usize| (f64::from(below_edge[counted]) / n - edge as f64 / BUCKETS as f64).abs();
        let at_the_edges = (0..=BUCKETS).map(|edge| gap(edge, edge)).fold(0.0, f64::max);
        // Within a bucket the gap is widest if all its numbers lie at one end.
        let could_beat_that = |index: usize| gap(index + 1, index).max(gap(index, index + 1)) >= at_the_edges;
        let is_open: Vec<bool> = (0..BUCKETS).map(could_beat_that).collect();
        let mut kept: Vec<u64> = stretches.into_iter().flatten().filter(|&number| is_open[bucket(number)]).collect();
        kept.sort_unstable();
        let by_bucket = kept.chunk_by(|&one, &other| bucket(one) == bucket(other));
        let ranked = by_bucket.flat_map(|numbers| (below_edge[bucket(numbers[0])]..).zip(numbers));
        let gaps = ranked.map(|(rank, &number)| {
            (f64::from(rank + 1) / n - to_f64(number)).max(to_f64(number) - f64::from(rank) / n)
        });
        gaps.fold(at_the_edges, f64::max)
    }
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
        let d = self.largest_gap(stretches);
        let shown = self.buckets.chunks(BUCKETS / SHOWN_CELLS).map(|cell| cell.iter().sum::<u32>().into());
        Ok(Evidence {
            observed: shown.collect(),
            expected: vec![self.count as f64 / SHOWN_CELLS as f64; SHOWN_CELLS],
            ..Evidence::new("D", d, Law::Kolmogorov { count: self.count })
        })
    }
}
