//! Arithmetic worked step by step, for teaching. This gives the steps as values, and `render` lays them out.

pub(crate) mod calc;
mod corner;
pub(crate) mod explain;
pub(crate) mod figures;
pub(crate) mod graph;
pub(crate) mod longhand;
pub(crate) mod order;
pub(crate) mod stored;
pub(crate) mod theory;

pub(crate) use crate::generator::working::Multiplication;
use crate::word::{BigWord, Signed};

pub(crate) type Value = Signed<BigWord>;

pub(crate) enum Step {
    OnWord(Box<calc::Operation>, calc::Outcome),
    Table(Table),
}

/// A step of number theory.
pub(crate) struct Table {
    pub(crate) title: String,
    pub(crate) header: &'static [&'static str],
    pub(crate) rows: Vec<Vec<String>>,
    pub(crate) conclusion: String,
}
