//! The classical decision: one test on its own, at a stated level, in the tails that textbooks use.

use super::Evidence;
use super::law::Sides;

/// Whether a test rejects the hypothesis that the numbers are random.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Decision {
    /// The level: the chance of rejecting a perfect source.
    pub alpha: f64,
    /// A statistic above this is rejected.
    pub critical_value: f64,
    /// So is one below this, if the test is two-sided.
    pub lower_critical_value: Option<f64>,
    /// The least level at which it would be rejected: the upper tail, or twice the smaller tail if it is two-sided.
    pub p_value: f64,
    /// The decision itself.
    pub rejects: bool,
}

impl Decision {
    /// `alpha` lies strictly between 0 and 1.
    pub(crate) fn of(evidence: &Evidence, alpha: f64) -> Self {
        let law = evidence.law;
        let (critical_value, lower_critical_value, p_value) = match law.sides() {
            Sides::Upper => (law.upper_point(alpha), None, evidence.p_value),
            Sides::Both => {
                let both_tails = (2.0 * evidence.p_value.min(evidence.lower_tail)).min(1.0);
                (law.upper_point(alpha / 2.0), Some(law.lower_point(alpha / 2.0)), both_tails)
            }
        };
        Self { alpha, critical_value, lower_critical_value, p_value, rejects: p_value < alpha }
    }

    /// Whether it is the lower tail that `evidence` lies in, of a test that has two.
    pub(crate) fn is_low(&self, evidence: &Evidence) -> bool {
        self.lower_critical_value.is_some() && evidence.lower_tail < evidence.p_value
    }
}
