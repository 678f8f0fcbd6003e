//! Holding the start of a sample, for a test that needs all its numbers at once.

use crate::stats::contract::Setup;

pub(in crate::stats) struct Held {
    pub(in crate::stats) values: Vec<u64>,
    most: usize,
    is_cut_short: bool,
}

impl Held {
    /// Room for a value for every `numbers_each` numbers, as far as the test's share of memory goes. It will need so
    /// many `copies` of them at once.
    pub(in crate::stats) fn new(setup: &Setup, numbers_each: u64, copies: u64) -> Self {
        let most = setup.room / copies;
        let coming = setup.expected.map_or(most, |numbers| most.min(numbers / numbers_each));
        Self { values: Vec::with_capacity(coming as usize), most: most as usize, is_cut_short: false }
    }

    #[inline]
    pub(in crate::stats) fn push(&mut self, value: u64) {
        if self.values.len() < self.most {
            self.values.push(value);
        } else {
            self.is_cut_short = true;
        }
    }

    pub(in crate::stats) fn extend(&mut self, values: &[u64]) {
        let room = self.most - self.values.len();
        self.is_cut_short |= values.len() > room;
        self.values.extend(&values[..values.len().min(room)]);
    }

    /// If there was no room for them all, says that only the first `used` of `what` are used.
    pub(in crate::stats) fn note(&self, used: usize, what: &str) -> Option<String> {
        self.is_cut_short.then(|| format!("only the first {used} {what} are used, as they must be held in memory"))
    }
}
