//! Tests that sort each number, or each group of numbers, into cells and compare the counts.

use super::catalogue::Setup;
use super::grain::{cell, edge};
use super::sway::{Sway, unevenness};
use super::{Evidence, Tally, to_f64};
use crate::Result;

/// Groups that do not overlap, so that their cells are independent.
pub(super) struct Groups {
    size: usize,
    partial: Vec<u64>,
}

impl Groups {
    pub(super) fn of(size: usize) -> Self {
        Self { size, partial: Vec::new() }
    }

    #[inline]
    pub(super) fn each(&mut self, mut numbers: &[u64], mut visit: impl FnMut(&[u64])) {
        if !self.partial.is_empty() {
            let head;
            (head, numbers) = numbers.split_at(numbers.len().min(self.size - self.partial.len()));
            self.partial.extend(head);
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
pub(super) fn in_batches(numbers: &[u64], mut visit: impl FnMut(u64)) {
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
}

impl<F: Fn(&[u64], &mut [u64]) + Send> Tally for Cells<F> {
    fn add(&mut self, numbers: &[u64]) {
        let (count, counts, used) = (&self.count, &mut self.counts[..], self.used);
        match self.groups.size {
            1 => in_batches(numbers, |number| count(&[number], counts)),
            _ => self.groups.each(numbers, |group| count(&group[..used], counts)),
        }
    }

    fn finish(&mut self) -> std::result::Result<Evidence, String> {
        let what = if self.groups.size == 1 { "numbers to fill two cells" } else { "groups to fill two cells" };
        Evidence::chi_square(&self.counts, self.probabilities.iter().copied(), what)
    }
}

pub(super) fn tally(
    setup: &Setup,
    used: u64,
    probabilities: Vec<f64>,
    count: impl Fn(&[u64], &mut [u64]) + Send + 'static,
) -> Result<Box<dyn Tally>> {
    let groups = Groups::of(used.max(setup.whole("group")) as usize);
    Ok(Box::new(Cells { groups, used: used as usize, count, counts: vec![0; probabilities.len()], probabilities }))
}

pub(super) fn frequency(setup: &Setup) -> Result<Box<dyn Tally>> {
    let cells = setup.claim(setup.whole("cells").into())?;
    setup.swayed_by_slack(cells as f64, cells as usize);
    match setup.whole("group") {
        0 | 1 => Ok(Box::new(Frequency { counts: vec![0; cells as usize], probabilities: setup.grain.cells(cells) })),
        _ => tally(setup, 1, setup.grain.cells(cells), move |group, counts| counts[cell(group[0], cells)] += 1),
    }
}

/// The commonest test has a loop of its own.
struct Frequency {
    counts: Vec<u64>,
    probabilities: Vec<f64>,
}

impl Tally for Frequency {
    fn add(&mut self, numbers: &[u64]) {
        let counts = &mut self.counts[..];
        in_batches(numbers, |number| counts[cell(number, counts.len() as u64)] += 1);
    }

    fn finish(&mut self) -> std::result::Result<Evidence, String> {
        Evidence::chi_square(&self.counts, self.probabilities.iter().copied(), "numbers to fill two cells")
    }
}

/// A tenth of the range in fine cells, from the end inwards, and one more cell for all the rest.
pub(super) fn tail(setup: &Setup, high: bool) -> Result<Box<dyn Tally>> {
    let (kept, cells) = (setup.whole("cells") as usize, setup.claim(10 * u128::from(setup.whole("cells")))?);
    let mut probabilities = setup.grain.cells(cells);
    if high {
        probabilities.reverse();
    }
    let rest = probabilities.drain(kept..).sum();
    probabilities.push(rest);
    setup.swayed_by_slack(cells as f64, kept);
    tally(setup, 1, probabilities, move |group, counts| {
        let index = cell(group[0], cells);
        counts[kept.min(if high { cells as usize - 1 - index } else { index })] += 1;
    })
}

/// Pairs in a square, triples in a cube, and so on.
pub(super) fn uniformity(setup: &Setup, dimensions: u64) -> Result<Box<dyn Tally>> {
    let cells = setup.whole("cells");
    let all = setup.claim(u128::from(cells).saturating_pow(dimensions as u32))?;
    setup.swayed_by_slack(cells as f64, all as usize);
    let side = setup.grain.cells(cells);
    let product = |all: Vec<f64>, _| all.iter().flat_map(|outer| side.iter().map(move |inner| outer * inner)).collect();
    tally(setup, dimensions, (0..dimensions).fold(vec![1.0], product), move |group, counts| {
        counts[group.iter().fold(0, |index, &number| index * cells as usize + cell(number, cells))] += 1;
    })
}

/// Adds one draw to the chances of having seen 0, 1, 2... of `kinds` equally likely kinds.
pub(super) fn draw(seen: &mut [f64], kinds: u64) {
    for count in (0..seen.len()).rev() {
        let new = if count == 0 { 0.0 } else { seen[count - 1] * (kinds + 1).saturating_sub(count as u64) as f64 };
        seen[count] = (seen[count] * count as f64 + new) / kinds as f64;
    }
}

/// For a test that takes `kinds` cells to be equally likely, and looks at how often they repeat. Uneven chances raise
/// that of a repeat by their mean square difference.
pub(super) fn assume_even(setup: &Setup, kinds: u64) {
    let uneven = unevenness(&setup.grain.cells(kinds)) + (setup.grain.slack * kinds as f64).powi(2);
    setup.swayed_by(Sway::normal(2.0 * uneven));
}

/// Hands are told apart by how many kinds they hold, as in Knuth's form of the test.
pub(super) fn poker(setup: &Setup) -> Result<Box<dyn Tally>> {
    let (size, kinds) = (setup.whole("size"), setup.whole("cells"));
    let mut seen = vec![0.0; size.min(kinds) as usize + 1];
    seen[0] = 1.0;
    (0..size).for_each(|_| draw(&mut seen, kinds));
    assume_even(setup, kinds);
    tally(setup, size, seen.split_off(1), move |hand, counts| {
        counts[hand.iter().fold(0u128, |set, &number| set | 1 << cell(number, kinds)).count_ones() as usize - 1] += 1;
    })
}

pub(super) fn permutation(setup: &Setup) -> Result<Box<dyn Tally>> {
    let size = setup.whole("size");
    let orders = setup.claim((1..=u128::from(size)).product())?;
    // A tie is read as a rise, which changes an order's chance by the step times the size, for each descent that it
    // has above or below the mean. The descents have variance (size + 1)/12, and a group takes `size` numbers.
    let rise = setup.grain.step().powi(2) * (size * (size + 1)) as f64 / 12.0;
    setup.swayed_by(Sway::chi_square(rise, orders as usize));
    tally(setup, size, vec![1.0 / orders as f64; orders as usize], |group, counts| {
        let smaller_after = |at: usize| group[at..].iter().filter(|&&later| later < group[at]).count();
        counts[(0..group.len()).fold(0, |index, at| index * (group.len() - at) + smaller_after(at))] += 1;
    })
}

/// The largest or smallest of each group, in cells that are equally likely for a continuous source.
pub(super) fn extreme(setup: &Setup, largest: bool) -> Result<Box<dyn Tally>> {
    let (size, cells) = (setup.whole("size"), setup.claim(setup.whole("cells").into())?);
    let turned = move |chance: f64| if largest { chance } else { 1.0 - chance };
    let edges: Vec<u128> =
        (0..=cells).map(|index| edge(turned(turned(index as f64 / cells as f64).powf(1.0 / size as f64)))).collect();
    let below = |edge: u128| turned(turned(setup.grain.below(edge)).powi(size as i32));
    setup.swayed_by_slack((size * cells) as f64, cells as usize);
    tally(setup, size, edges.windows(2).map(|ends| below(ends[1]) - below(ends[0])).collect(), move |group, counts| {
        let extreme =
            group.iter().fold(group[0], |best, &number| if largest { best.max(number) } else { best.min(number) });
        // The formula comes within a cell, and the edges themselves settle it.
        let mut index =
            ((turned(turned(to_f64(extreme)).powi(size as i32)) * cells as f64) as usize).min(counts.len() - 1);
        while edges[index] > extreme.into() {
            index -= 1;
        }
        while edges[index + 1] <= extreme.into() {
            index += 1;
        }
        counts[index] += 1;
    })
}
