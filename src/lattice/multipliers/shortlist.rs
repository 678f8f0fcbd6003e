//! The multipliers that a search may yet have to show.

use std::cmp::Ordering;

use num_bigint::BigUint;

/// A multiplier with the longest period, as far as it is rated in a search.
pub(super) struct Candidate {
    pub(super) merit: f64,
    pub(super) weight: u32,
    pub(super) multiplier: BigUint,
}

impl Candidate {
    /// Of equal merits the lighter comes first, and of equal weights the smaller.
    fn best_first(&self, other: &Self) -> Ordering {
        let by_merit = other.merit.total_cmp(&self.merit);
        by_merit.then(self.weight.cmp(&other.weight)).then(self.multiplier.cmp(&other.multiplier))
    }
}

/// The best few, and after them each that is lighter than all before it. Best first.
pub(super) struct Shortlist {
    keep: usize,
    candidates: Vec<Candidate>,
}

impl Shortlist {
    pub(super) fn new(keep: usize) -> Self {
        Self { keep, candidates: Vec::new() }
    }

    pub(super) fn add(&mut self, more: impl IntoIterator<Item = Candidate>) {
        self.candidates.extend(more);
        self.candidates.sort_by(Candidate::best_first);
        let (mut place, mut lightest) = (0, u32::MAX);
        self.candidates.retain(|candidate| {
            let is_kept = place < self.keep || candidate.weight < lightest;
            place += 1;
            lightest = lightest.min(candidate.weight);
            is_kept
        });
    }

    /// The merit that a multiplier of each weight up to `heaviest` must reach to get on the list.
    pub(super) fn bars(&self, heaviest: u32) -> Vec<f64> {
        let last_of_the_best = self.keep.checked_sub(1).map(|last| self.candidates.get(last));
        let among_the_best = last_of_the_best.map_or(f64::INFINITY, |last| last.map_or(0.0, |last| last.merit));
        let bar = |weight: u32| {
            let as_light = self.candidates.iter().find(|candidate| candidate.weight <= weight);
            among_the_best.min(as_light.map_or(0.0, |candidate| candidate.merit))
        };
        (0..=heaviest).map(bar).collect()
    }

    /// The best, and the cheaper.
    pub(super) fn parts(&self) -> (&[Candidate], &[Candidate]) {
        self.candidates.split_at(self.keep.min(self.candidates.len()))
    }
}
