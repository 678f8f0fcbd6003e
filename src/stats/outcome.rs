//! What one test found.

use super::contract::Started;
use super::grain::Grain;
use super::{Decision, Evidence, Test, sway};

/// What one test found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The test.
    pub test: Test,
    /// The numbers that it was given, from the start of the sample.
    pub count: u64,
    /// `None` if the sample was too small, too large or too coarse for it; the notes then say so.
    pub evidence: Option<Evidence>,
    /// What a reader should know before trusting it.
    pub notes: Vec<String>,
    /// The classical decision, in a report that was judged [at a level](super::Report::at_level).
    pub decision: Option<Decision>,
    /// The numbers are coarse, and so it is not what a textbook would get by taking them as continuous.
    pub(crate) allows_for_grain: bool,
}

impl Outcome {
    pub(super) fn new(test: Test, count: u64, evidence: Option<Evidence>, notes: Vec<String>) -> Self {
        Self { test, count, evidence, notes, decision: None, allows_for_grain: false }
    }
}

impl Started {
    /// Once it has had all `count` of its numbers.
    pub(super) fn finish(mut self, test: &Test, grain: Grain, count: u64) -> Outcome {
        let sway = self.sway.at(count);
        let finished = if sway >= sway::DECISIVE { Err(grain.leaves_out()) } else { self.tally.finish() };
        let (evidence, notes) = match finished {
            Ok(mut evidence) => {
                let notes = [evidence.note.take(), self.note, (sway >= sway::NOTICEABLE).then(|| grain.may_sway())];
                (Some(Evidence { cells: self.cells, ..evidence }), notes.into_iter().flatten().collect())
            }
            Err(reason) => (None, vec![reason]),
        };
        let allows_for_grain = self.allows_for_grain || sway >= sway::DECISIVE;
        Outcome { allows_for_grain, ..Outcome::new(test.clone(), count, evidence, notes) }
    }
}
