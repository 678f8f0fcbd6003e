//! Results as text, tables and pictures. Nothing here computes a result.

pub(crate) mod calc;
pub(crate) mod compare;
pub(crate) mod cycles;
pub(crate) mod error;
mod html;
pub(crate) mod lab;
pub(crate) mod page;
pub(crate) mod panel;
pub(crate) mod paper;
pub(crate) mod period;
pub(crate) mod picture;
pub(crate) mod report;
pub(crate) mod run;
pub(crate) mod spectral;
pub(crate) mod stats;
pub(crate) mod table;
pub(crate) mod values;
pub(crate) mod verify;
pub(crate) mod working;

use std::cell::Cell;

pub(crate) use crate::number::wording::{as_power, compact, in_full};
pub(crate) use crate::text::{counted, joined, strings};
pub(crate) use page::{fields, hanging};

/// A JSON list that is written as it is made, for one that may be too long to hold as values.
pub(crate) struct Listed<I>(Cell<Option<I>>);

impl<I> Listed<I> {
    /// It can be written once.
    pub(crate) fn new(items: I) -> Self {
        Self(Cell::new(Some(items)))
    }
}

impl<I: Iterator<Item: serde::Serialize>> serde::Serialize for Listed<I> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.take().into_iter().flatten())
    }
}
