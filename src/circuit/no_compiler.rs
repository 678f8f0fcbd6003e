//! What stands for `native.rs` without the `compiler` feature. No step is compiled, so each is interpreted.

use super::graph::Graph;

pub(crate) enum Native {}

impl Native {
    pub(crate) fn of(_: &Graph) -> Option<Self> {
        None
    }

    pub(crate) fn fill(&self, _: &mut [u64], _: &mut [u64]) {
        match *self {}
    }

    pub(crate) fn run_until(&self, _: &mut [u64], _: &[u64], _: u64) -> Option<u64> {
        match *self {}
    }
}
