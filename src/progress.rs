//! How far the long jobs have come, for whoever is watching.
//!
//! A job may lie deep under a call that knows nothing of it, as a skip does under the building of a recipe. So jobs post
//! themselves on one board, and the command line reads it. Until [`watch`] is called nothing is posted.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

static IS_WATCHED: AtomicBool = AtomicBool::new(false);
static BOARD: Mutex<Vec<Arc<Posting>>> = Mutex::new(Vec::new());

pub(crate) struct Posting {
    /// What is counted, in the plural: `steps skipped`.
    pub(crate) unit: &'static str,
    pub(crate) started: Instant,
    /// The longest that the whole job should take, where its first steps would be no guide to the rest.
    pub(crate) forecast: Option<Duration>,
    done: AtomicU64,
    /// 0 if it is not known.
    expected: AtomicU64,
}

impl Posting {
    pub(crate) fn done(&self) -> u64 {
        self.done.load(Relaxed)
    }

    pub(crate) fn expected(&self) -> Option<u64> {
        Some(self.expected.load(Relaxed)).filter(|&expected| expected > 0)
    }
}

fn board() -> MutexGuard<'static, Vec<Arc<Posting>>> {
    BOARD.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn watch() {
    IS_WATCHED.store(true, Relaxed);
}

/// The jobs that are under way, oldest first.
pub(crate) fn postings() -> Vec<Arc<Posting>> {
    board().clone()
}

/// A job, which is on the board until it is dropped. The default is one too short to post.
#[derive(Default)]
pub(crate) struct Job(Option<Arc<Posting>>);

impl Job {
    pub(crate) fn start(unit: &'static str, expected: Option<u64>) -> Self {
        Self::post(unit, expected, || None)
    }

    /// `forecast` is called only if someone is watching.
    pub(crate) fn with_forecast(unit: &'static str, expected: u64, forecast: impl FnOnce() -> Duration) -> Self {
        Self::post(unit, Some(expected), || Some(forecast()))
    }

    fn post(unit: &'static str, expected: Option<u64>, forecast: impl FnOnce() -> Option<Duration>) -> Self {
        if !IS_WATCHED.load(Relaxed) {
            return Self(None);
        }
        let (done, expected) = (AtomicU64::new(0), AtomicU64::new(expected.unwrap_or(0)));
        let posting = Arc::new(Posting { unit, forecast: forecast(), started: Instant::now(), done, expected });
        board().push(posting.clone());
        Self(Some(posting))
    }

    #[inline]
    pub(crate) fn advance(&self, by: u64) {
        if let Some(posting) = &self.0 {
            posting.done.fetch_add(by, Relaxed);
        }
    }

    pub(crate) fn set(&self, done: u64, expected: Option<u64>) {
        if let Some(posting) = &self.0 {
            posting.done.store(done, Relaxed);
            posting.expected.store(expected.unwrap_or(0), Relaxed);
        }
    }

    /// Gives `work` all of `count` a stretch at a time, and counts each as it is done.
    #[inline]
    pub(crate) fn in_stretches(&self, count: u64, mut work: impl FnMut(u64)) {
        const STRETCH: u64 = 1 << 10;
        let mut left = count;
        while left > 0 {
            let stretch = left.min(STRETCH);
            work(stretch);
            self.advance(stretch);
            left -= stretch;
        }
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        if let Some(own) = &self.0 {
            board().retain(|posting| !Arc::ptr_eq(posting, own));
        }
    }
}
