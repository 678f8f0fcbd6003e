//! The record of one stretch of a walk. A finished one is a shard's receipt; an unfinished one is a checkpoint.

use std::path::Path;

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use super::lanes::{Lanes, Reach};
use crate::error::excerpt;
use crate::number::decimal;
use crate::{Error, Result, file};

const FORMAT: u32 = 1;

/// What was seen on one stretch of a walk. Steps count from the anchor, the state whose return ends the walk.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Receipt {
    format: u32,
    generator: String,
    #[serde(with = "decimal")]
    from: u64,
    /// Where a shard is to end; "open" for a whole walk.
    to: String,
    #[serde(with = "decimal::list")]
    start: Vec<BigUint>,
    #[serde(with = "decimal")]
    position: u64,
    #[serde(with = "decimal::list")]
    state: Vec<BigUint>,
    /// The anchor was met at `position`, and at no step of this stretch before it.
    returned: bool,
    /// CRC-32 of the rest. It shows damage; it is no signature.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    checksum: Option<u32>,
}

impl Receipt {
    pub(super) fn start(lanes: &dyn Lanes, from: u64, to: Option<u64>) -> Self {
        let (generator, start) = (lanes.generator().to_owned(), lanes.jumped(from));
        let to = to.map_or_else(|| "open".to_owned(), |to| to.to_string());
        Self {
            format: FORMAT,
            generator,
            from,
            to,
            state: start.clone(),
            start,
            position: from,
            returned: false,
            checksum: None,
        }
    }

    /// Walks on for a moment, but not beyond step `last`. The whole stretch should have so many steps.
    pub(super) fn advance(&mut self, lanes: &dyn Lanes, last: u64, expected: Option<u64>) -> Result<()> {
        let most = last - self.position;
        let left = expected.map(|steps| steps.saturating_sub(self.steps_walked())).filter(|&left| left > 0);
        let reach = Reach { most, expected: left.unwrap_or(most).min(most), is_first: self.position == self.from };
        let run = lanes.run(&self.state, reach)?;
        self.position += run.steps;
        self.state = run.end;
        self.returned = run.returned;
        Ok(())
    }

    /// The saved progress of this same stretch.
    pub(super) fn resume(self, path: &Path, lanes: &dyn Lanes) -> Result<Self> {
        let saved = Self::load(path)?;
        if (&saved.generator, saved.from, &saved.to, &saved.start)
            != (&self.generator, self.from, &self.to, &self.start)
        {
            let cause = format!(
                "{} belongs to another walk: `{}`, steps {} to {}",
                path.display(),
                saved.generator,
                saved.from,
                saved.to
            );
            return Err(Error::input(cause, "give those parameters, or name another file"));
        }
        if saved.state != lanes.jumped(saved.position) || (saved.returned && saved.state != lanes.jumped(0)) {
            return Err(damaged(path, "its state does not belong to its step"));
        }
        Ok(saved)
    }

    /// The generator, as words that parse to it.
    pub fn generator(&self) -> &str {
        &self.generator
    }

    /// The step that the stretch has reached.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// The steps taken in this stretch.
    pub fn steps_walked(&self) -> u64 {
        self.position - self.from
    }

    /// Whether the stretch ended by meeting the anchor.
    pub fn returned(&self) -> bool {
        self.returned
    }

    fn crc(&self) -> u32 {
        crc32fast::hash(
            &serde_json::to_vec(&Self { checksum: None, ..self.clone() }).expect("strings and numbers serialise"),
        )
    }

    /// The receipt as it is stored.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(&Self { checksum: Some(self.crc()), ..self.clone() })
            .expect("strings and numbers serialise")
            + "\n"
    }

    /// Writes the file whole, or not at all.
    ///
    /// # Errors
    /// If it cannot be written.
    pub fn save(&self, path: &Path) -> Result<()> {
        file::write_atomically(path, self.to_json().as_bytes())
    }

    /// # Errors
    /// If the file cannot be read, is damaged, or has a later format.
    pub fn load(path: &Path) -> Result<Self> {
        let unreadable = |error: serde_json::Error| damaged(path, &excerpt(&error.to_string()));
        let value: serde_json::Value = serde_json::from_str(&file::read_text(path)?).map_err(unreadable)?;
        if let Some(format) = value["format"].as_u64().filter(|&format| format != u64::from(FORMAT)) {
            let fix = format!("this release reads format {FORMAT}; a later one needs a newer wordsize");
            return Err(Error::input(format!("{} has format {format}", path.display()), fix));
        }
        let receipt = Self::deserialize(value).map_err(unreadable)?;
        if receipt.checksum != Some(receipt.crc()) || receipt.position < receipt.from {
            return Err(damaged(path, "its checksum does not match"));
        }
        Ok(Self { checksum: None, ..receipt })
    }
}

fn damaged(path: &Path, why: &str) -> Error {
    let cause = format!("{} is damaged, or is no checkpoint or receipt: {why}", path.display());
    Error::input(
        cause,
        "check that it is the file you meant; if so, restore it, or remove it and walk that stretch again",
    )
}

/// The step of the first return, if the receipts cover every step up to it.
pub(super) fn join(receipts: &[Receipt], lanes: &dyn Lanes) -> Result<u64> {
    if let Some(other) = receipts.iter().find(|receipt| receipt.generator != lanes.generator()) {
        let cause =
            format!("the receipts are of two generators: `{}` and `{}`", lanes.generator(), excerpt(&other.generator));
        return Err(Error::input(cause, "merge the receipts of one walk"));
    }
    let mut sorted: Vec<_> = receipts.iter().filter(|receipt| receipt.steps_walked() > 0).collect();
    sorted.sort_by_key(|receipt| (receipt.from, std::cmp::Reverse(receipt.position)));
    sorted.dedup_by_key(|receipt| receipt.from);
    let gap = |cause: String| {
        Error::check(
            format!("the period is not proved: {cause}"),
            "walk the missing shard, and merge all of one split again",
        )
    };
    let (anchor, mut position) = (lanes.jumped(0), 0);
    let mut state = &anchor;
    for receipt in sorted {
        match receipt.from.cmp(&position) {
            std::cmp::Ordering::Greater => {
                return Err(gap(format!("there is a gap from step {position} to step {}", receipt.from)));
            }
            std::cmp::Ordering::Less => {
                return Err(gap(format!("receipts overlap from step {} to step {position}", receipt.from)));
            }
            std::cmp::Ordering::Equal if receipt.start != *state => {
                return Err(gap(format!(
                    "at step {position} one stretch ends in another state than the next begins in"
                )));
            }
            std::cmp::Ordering::Equal if receipt.returned && receipt.state == anchor => return Ok(receipt.position),
            std::cmp::Ordering::Equal => (position, state) = (receipt.position, &receipt.state),
        }
    }
    Err(gap(format!("there is a gap after step {position}, where the starting state has not yet returned")))
}
