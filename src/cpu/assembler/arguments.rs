//! Values for the parameters that a program declares with `PARAM`.

use std::collections::BTreeMap;

use num_bigint::BigInt;

use crate::error::excerpt;
use crate::{Error, Result};

/// Values for a program's `PARAM` lines. The shipped routines call the multiplier `A`, the increment `C` and the
/// number of outputs `N`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Arguments {
    named: BTreeMap<String, BigInt>,
    seeds: Vec<BigInt>,
    /// The seeds read as one number with commas between its thousands, for a program whose one seed is `SEED`.
    grouped: Option<BigInt>,
    /// For `N`, if the program has it.
    count: Option<u64>,
}

impl Arguments {
    /// Sets one parameter.
    #[must_use]
    pub fn set(mut self, name: &str, value: impl Into<BigInt>) -> Self {
        self.named.insert(name.to_uppercase(), value.into());
        self
    }

    /// Sets the parameters whose names start with `SEED`, in the order in which they are declared.
    #[must_use]
    pub fn seeds<T: Into<BigInt>>(self, seeds: impl IntoIterator<Item = T>) -> Self {
        Self { seeds: seeds.into_iter().map(Into::into).collect(), ..self }
    }

    pub(crate) fn seeds_or(self, seeds: Vec<BigInt>, grouped: Option<BigInt>) -> Self {
        Self { seeds, grouped, ..self }
    }

    pub(crate) fn counting(self, count: u64) -> Self {
        Self { count: Some(count), ..self }
    }

    /// The value for `name`, which is declared after `earlier`.
    pub(super) fn value(&self, name: &str, earlier: &[(String, i64)]) -> Option<BigInt> {
        let listed = self.seeds.get(seeds_among(earlier)).filter(|_| name.starts_with("SEED"));
        let seed = || self.grouped.as_ref().filter(|_| name == "SEED").or(listed);
        self.named.get(name).or_else(seed).cloned().or(self.count.filter(|_| name == "N").map(BigInt::from))
    }

    /// Refuses any value that the program had no use for.
    pub(in crate::cpu) fn check_taken(&self, program: &str, declared: &[(String, i64)]) -> Result<()> {
        let names: Vec<_> = declared.iter().map(|(name, _)| flag(name)).collect();
        let takes = if names.is_empty() {
            "it has no PARAM lines".to_owned()
        } else {
            format!("it takes {}", names.join(", "))
        };
        if let Some(name) = self.named.keys().find(|name| declared.iter().all(|(known, _)| known != *name)) {
            return Err(Error::input(format!("{program} takes no {}", flag(name)), format!("leave it out: {takes}")));
        }
        let (wanted, given) = (seeds_among(declared), self.seeds.len());
        let as_one = wanted == 1 && self.grouped.is_some() && declared.iter().any(|(name, _)| name == "SEED");
        if given != 0 && given != wanted && !as_one {
            return Err(Error::input(
                format!("{program} takes {wanted} for --seed, not {given}"),
                format!("give that many values: {takes}"),
            ));
        }
        Ok(())
    }
}

fn seeds_among(parameters: &[(String, i64)]) -> usize {
    parameters.iter().filter(|(name, _)| name.starts_with("SEED")).count()
}

/// How a parameter is given on the command line.
pub(super) fn flag(name: &str) -> String {
    match name {
        "A" | "C" | "N" => format!("-{}", name.to_lowercase()),
        "SEED" => "--seed".to_owned(),
        _ if name.starts_with("SEED") => format!("--seed ({})", excerpt(name)),
        _ => format!("--set {}", excerpt(name)),
    }
}
