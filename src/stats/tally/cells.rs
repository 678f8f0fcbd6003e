//! Sorting each number, or each group of numbers, into cells, and comparing the counts.

use crate::Result;
use crate::stats::Evidence;
use crate::stats::contract::{Finish, Parameter, Setup, Tally};
use crate::stats::evidence::Sparse;
use crate::stats::grain::Closed;
use crate::stats::sway::{Sway, unevenness};

/// The test takes its numbers from the start of each group of this many.
pub(in crate::stats) const GROUP: Parameter = Parameter::chosen("group", 1..=1000);
/// The cells of a test that keeps a bit for each.
pub(in crate::stats) const KINDS_OF_CARD: Parameter = Parameter::whole("cells", 10, 2..=u128::BITS as u64);

/// Whether a number on the edge between two cells is in the higher one, as in [0.1, 0.2), or the lower, as in (0, 0.1].
pub(in crate::stats) const CLOSED: Parameter = Parameter::one_of("closed", &["left", "right"]);

/// Whether a cell that expects fewer than 5 is joined to its neighbours. Some books leave it.
pub(in crate::stats) const MERGE: Parameter = Parameter::one_of("merge", &["yes", "no"]);

pub(in crate::stats) fn sparse(setup: &Setup) -> Sparse {
    [Sparse::Merged, Sparse::Kept][setup.whole(MERGE) as usize]
}

pub(in crate::stats) fn closed(setup: &Setup) -> Closed {
    [Closed::Left, Closed::Right][setup.whole(CLOSED) as usize]
}

/// The chance of each of so many equal parts of the unit interval.
pub(in crate::stats) fn chances(setup: &Setup, cells: u64) -> Vec<f64> {
    /// A smaller mean square difference does not show in the first four figures of an expected count.
    const SHOWS: f64 = 1e-9;
    let chances = setup.grain.cells_closed(cells, closed(setup));
    if unevenness(&chances) > SHOWS {
        setup.allows_for_grain();
    }
    chances
}

/// Groups that do not overlap, so that their cells are independent.
pub(in crate::stats) struct Groups {
    size: usize,
    partial: Vec<u64>,
}

impl Groups {
    pub(in crate::stats) fn of(size: usize) -> Self {
        Self { size, partial: Vec::new() }
    }

    #[inline]
    pub(in crate::stats) fn each(&mut self, mut numbers: &[u64], mut visit: impl FnMut(&[u64])) {
        if !self.partial.is_empty() {
            let lacking = self.size - self.partial.len();
            let (head, rest) = numbers.split_at(numbers.len().min(lacking));
            self.partial.extend(head);
            numbers = rest;
            if self.partial.len() < self.size {
                return;
            }
            visit(&std::mem::take(&mut self.partial));
        }
        let groups = numbers.chunks_exact(self.size);
        self.partial.extend(groups.remainder());
        groups.for_each(visit);
    }
}

/// Loads several numbers before visiting any, so that no load has to wait to learn which count was last stored.
#[inline]
pub(in crate::stats) fn in_batches(numbers: &[u64], mut visit: impl FnMut(u64)) {
    let (batches, rest) = numbers.as_chunks::<8>();
    for &batch in batches {
        batch.into_iter().for_each(&mut visit);
    }
    rest.iter().copied().for_each(visit);
}

struct Cells<F> {
    groups: Groups,
    /// The leading numbers of each group that are looked at.
    used: usize,
    count: F,
    counts: Vec<u64>,
    probabilities: Vec<f64>,
    sparse: Sparse,
}

impl<F: Fn(&[u64], &mut [u64]) + Send> Tally for Cells<F> {
    fn add(&mut self, numbers: &[u64]) {
        let (count, counts, used) = (&self.count, &mut self.counts[..], self.used);
        match self.groups.size {
            1 => in_batches(numbers, |number| count(&[number], counts)),
            _ => self.groups.each(numbers, |group| count(&group[..used], counts)),
        }
    }

    fn counts(&mut self) -> Option<&mut [u64]> {
        Some(&mut self.counts)
    }

    fn finish(&mut self) -> Finish {
        let what = if self.groups.size == 1 { "numbers to fill two cells" } else { "groups to fill two cells" };
        Evidence::chi_square(&self.counts, self.probabilities.iter().copied(), self.sparse, what)
    }
}

/// `count` is given the first `used` numbers of each group, and adds 1 to the count of its cell.
pub(in crate::stats) fn tally(
    setup: &Setup,
    used: u64,
    probabilities: Vec<f64>,
    count: impl Fn(&[u64], &mut [u64]) + Send + 'static,
) -> Result<Box<dyn Tally>> {
    let groups = Groups::of(used.max(setup.whole(GROUP)) as usize);
    Ok(Box::new(Cells {
        groups,
        used: used as usize,
        count,
        counts: vec![0; probabilities.len()],
        probabilities,
        sparse: sparse(setup),
    }))
}

/// Adds one draw to the chances of having seen 0, 1, 2... of `kinds` equally likely kinds.
pub(in crate::stats) fn draw(seen: &mut [f64], kinds: u64) {
    for count in (0..seen.len()).rev() {
        let new = if count == 0 { 0.0 } else { seen[count - 1] * (kinds + 1).saturating_sub(count as u64) as f64 };
        seen[count] = (seen[count] * count as f64 + new) / kinds as f64;
    }
}

/// For a test that takes `kinds` cells to be equally likely, and looks at how often they repeat. Uneven chances raise
/// that of a repeat by their mean square difference.
pub(in crate::stats) fn assume_even(setup: &Setup, kinds: u64) {
    let uneven = unevenness(&setup.grain.cells(kinds)) + (setup.grain.slack * kinds as f64).powi(2);
    setup.swayed_by(Sway::normal(2.0 * uneven));
}
