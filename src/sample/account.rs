//! One line that says how a file was read: how many values, from where, and what was passed over.

use std::fmt;

use crate::text::{counted, joined, line_span};

#[derive(Clone, Debug, Default)]
pub(super) struct Account {
    pub(super) name: String,
    pub(super) wrappers: Vec<String>,
    pub(super) values: u64,
    pub(super) has_ended: bool,
    /// The first and last lines that had values.
    pub(super) lines: Option<(usize, usize)>,
    pub(super) columns: Option<String>,
    /// The fewest and most values in a row, where whole rows were read.
    pub(super) row_lengths: Option<(usize, usize)>,
    pub(super) passed_over: Vec<String>,
    pub(super) remarks: Vec<String>,
}

impl Account {
    /// What was passed over or decided, a sentence each.
    pub(super) fn notes(&self) -> Vec<String> {
        let passed = self.passed_over.iter().map(|passed| format!("passed over {passed}"));
        passed.chain(self.remarks.iter().cloned()).collect()
    }

    /// The account of things other than values.
    pub(super) fn of(&self, noun: &str) -> String {
        let mut text = format!("read {} from ", counted(self.values, noun));
        let place = [self.columns.clone(), self.lines.map(|(first, last)| line_span(first, last))];
        if place.iter().any(Option::is_some) {
            text += &format!("{} of ", joined(place.into_iter().flatten(), " of "));
        }
        text += &self.name;
        if !self.wrappers.is_empty() {
            text += &format!(" ({})", self.wrappers.join(", "));
        }
        match self.row_lengths {
            Some((fewest, most)) if fewest == most => text += &format!(", across rows of {most}"),
            Some((fewest, most)) => text += &format!(", across rows of {fewest} to {most}"),
            None => {}
        }
        if !self.has_ended {
            text += ", and no further";
        }
        if !self.passed_over.is_empty() {
            text += &format!("; passed over {}", self.passed_over.join(", "));
        }
        self.remarks.iter().fold(text, |text, remark| text + "; " + remark)
    }
}

impl fmt::Display for Account {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.of("value"))
    }
}
