//! The outcomes of a run of tests, and how each stands.

use super::{Decision, Outcome};
use crate::{Error, Result};

/// The chance that a perfect source fails a whole report.
pub(crate) const FALSE_ALARM: f64 = 0.001;

/// How an outcome stands, given how many tests were run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Judgement {
    /// Within the central 99%, or not rejected at the level that was given.
    Pass,
    /// Outside the central 99%, as one test in a hundred will be.
    Suspect,
    /// Too far into the upper tail.
    Fail,
    /// Too far into the lower tail: too even, or too few.
    FailLow,
    /// There is no evidence.
    NotRun,
}

/// The outcome of [`run`](super::run).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The numbers that were tested.
    pub count: u64,
    /// In the order of the tests.
    pub outcomes: Vec<Outcome>,
    /// About the sample as a whole.
    pub notes: Vec<String>,
    alpha: Option<f64>,
}

impl Report {
    pub(super) fn new(count: u64, outcomes: Vec<Outcome>, notes: Vec<String>) -> Self {
        Self { count, outcomes, notes, alpha: None }
    }

    /// The same, with each test judged on its own at the level `alpha`, as textbooks do.
    ///
    /// # Errors
    /// If `alpha` is not between 0 and 1.
    pub fn at_level(mut self, alpha: f64) -> Result<Self> {
        Self::check_level(alpha)?;
        for outcome in &mut self.outcomes {
            outcome.decision = outcome.evidence.as_ref().map(|evidence| Decision::of(evidence, alpha));
        }
        Ok(Self { alpha: Some(alpha), ..self })
    }

    pub(crate) fn check_level(alpha: f64) -> Result<()> {
        /// Below this, the tail areas are not known well enough to find where they reach it.
        const LEAST: f64 = 1e-12;
        if (LEAST..1.0).contains(&alpha) {
            return Ok(());
        }
        let cause = format!("a level of {alpha} is not from {LEAST:e} to just under 1");
        Err(Error::input(cause, "give one such as 0.05, or 5%"))
    }

    /// The level that each test is judged at on its own, if one was given.
    pub fn alpha(&self) -> Option<f64> {
        self.alpha
    }

    /// The tests that gave evidence.
    pub fn tests_run(&self) -> usize {
        self.outcomes.iter().filter(|outcome| outcome.evidence.is_some()).count()
    }

    /// The p-value below which a test fails: the level, if one was given, and else Bonferroni's share of 1 in 1,000
    /// over both tails of every test.
    pub fn threshold(&self) -> f64 {
        self.alpha.unwrap_or(FALSE_ALARM / (2 * self.tests_run().max(1)) as f64)
    }

    /// How one of the outcomes stands.
    pub fn judge(&self, outcome: &Outcome) -> Judgement {
        let Some(evidence) = &outcome.evidence else { return Judgement::NotRun };
        match outcome.decision {
            Some(decision) if !decision.rejects => Judgement::Pass,
            Some(decision) if decision.is_low(evidence) => Judgement::FailLow,
            Some(_) => Judgement::Fail,
            None if evidence.p_value < self.threshold() => Judgement::Fail,
            None if evidence.lower_tail < self.threshold() => Judgement::FailLow,
            None if evidence.p_value.min(evidence.lower_tail) < 0.005 => Judgement::Suspect,
            None => Judgement::Pass,
        }
    }

    /// The tests that failed, in either tail.
    pub fn failures(&self) -> usize {
        self.outcomes
            .iter()
            .filter(|outcome| matches!(self.judge(outcome), Judgement::Fail | Judgement::FailLow))
            .count()
    }
}
