//! What a test that failed has seen, in one sentence.

use super::meaning::{CELL, Symptom};
use super::{Evidence, Judgement, Outcome, Report};
use crate::number::wording::shortly;

impl Report {
    /// What was seen, if the test failed.
    pub fn finding(&self, outcome: &Outcome) -> Option<String> {
        let evidence = outcome.evidence.as_ref()?;
        let is_low = match self.judge(outcome) {
            Judgement::Fail => false,
            Judgement::FailLow => true,
            _ => return None,
        };
        if let Some(seen) = evidence.seen.as_ref().filter(|_| !is_low) {
            return Some(seen.clone());
        }
        Some(match outcome.test.meaning().symptom {
            Symptom::Misfit { .. } if is_low => "the counts are closer to those expected than chance allows".to_owned(),
            Symptom::Misfit { heading, seen } => {
                let worst = evidence.worst_cell();
                let place = if heading == CELL { "in cell".to_owned() } else { format!("where the {heading} is") };
                format!("{seen}, most of all {place} {}: {}", evidence.cell_name(worst), evidence.compared(worst))
            }
            Symptom::Extreme { high, low } => format!("{}: {}", if is_low { low } else { high }, evidence.compared(0)),
        })
    }
}

impl Evidence {
    /// The one that is furthest from what was expected, in standard deviations.
    fn worst_cell(&self) -> usize {
        let furthest = self.deviations().map(f64::abs).enumerate().max_by(|one, other| one.1.total_cmp(&other.1));
        furthest.map_or(0, |(cell, _)| cell)
    }

    fn compared(&self, cell: usize) -> String {
        format!("{}, against {} expected", shortly(self.observed[cell]), shortly(self.expected[cell]))
    }
}
