//! Tests as people name them, and each publication's battery.

use std::str::FromStr;

use super::contract::{MAX_CELLS, Test};
use super::test::KINDS;
use crate::error::excerpt;
use crate::number::expression::parse_count;
use crate::{Error, Result};

const MAX_TESTS: usize = 200;

/// The battery that is no fixed list.
pub(crate) const STRONG: &str = "strong";

/// The name and tests of each of the others.
pub(crate) const BATTERIES: [(&str, &str); 5] = [
    (
        "ibm",
        "frequency,autocorrelation:lag=0..2,serial,runs-up-down,up-down-lengths,runs-above-below,above-below-lengths,digits,poker,digit-gap",
    ),
    (
        "gebhardt",
        "frequency:cells=16:group=10,frequency:cells=128:group=10,serial:cells=8:group=10,uniformity:cells=4:group=10,\
         maximum:size=2..10:cells=16:group=10,minimum:size=2..10:cells=16:group=10",
    ),
    (
        "khalique",
        "frequency:cells=10,digits:places=2,digit-gap:places=2:longest=19,coupon,ks,up-down-lengths,autocorrelation:lag=1..5",
    ),
    ("uni", "birthday:most=3"),
    (
        "ortiz",
        "correlation:lag=1..5,frequency,low-tail,high-tail,uniformity:cells=15,uniformity:dim=4:cells=8,\
         uniformity:dim=5:cells=5,runs-up-down,up-down-lengths,runs-above-below,above-below-lengths,maximum:size=1..5",
    ),
];

impl Test {
    /// The tests that are run when none is named, with their defaults.
    pub fn all() -> Vec<Self> {
        KINDS.iter().map(Self::of).filter(Self::is_usual).collect()
    }

    /// Every test that [takes numbers of any scale](Self::takes_any_scale), with its defaults.
    pub fn all_of_any_scale() -> Vec<Self> {
        KINDS.iter().map(Self::of).filter(Self::takes_any_scale).collect()
    }

    /// Tests and batteries with commas between them. A parameter may be a range, as in `correlation:lag=1..5`.
    ///
    /// # Errors
    /// If a name or a parameter is unknown or out of range.
    pub fn list(text: &str) -> Result<Vec<Self>> {
        let mut tests = Vec::new();
        for item in text.split(',').map(str::trim) {
            let is_battery = BATTERIES.iter().any(|(name, _)| *name == item);
            tests.extend(if is_battery { Self::battery(item)? } else { Self::expand(item)? });
            check_count(tests.len())?;
        }
        Ok(tests)
    }

    /// One publication's tests: `ibm`, `gebhardt`, `khalique`, `uni` or `ortiz`.
    ///
    /// # Errors
    /// If there is no battery of that name.
    pub fn battery(name: &str) -> Result<Vec<Self>> {
        if name == STRONG {
            return Err(not_a_list());
        }
        let Some((_, tests)) = BATTERIES.iter().find(|(known, _)| *known == name) else {
            return Err(Error::unknown("battery", name, BATTERIES.map(|(known, _)| known)));
        };
        Self::list(tests)
    }

    /// One name with its parameters, which is several tests if any is a range.
    fn expand(text: &str) -> Result<Vec<Self>> {
        let mut parts = text.split(':');
        let name = parts.next().unwrap_or_default().to_lowercase();
        if name == STRONG {
            return Err(not_a_list());
        }
        let unknown =
            || Error::unknown("test", &name, KINDS.iter().map(|kind| kind.name).chain(BATTERIES.map(|(name, _)| name)));
        let mut tests = vec![Self::of(KINDS.iter().find(|kind| kind.name == name).ok_or_else(unknown)?)];
        for part in parts {
            let malformed = || {
                Error::input(format!("{name}: `{}` has no value", excerpt(part)), "write it as in `frequency:cells=20`")
            };
            let (key, value) = part.split_once('=').ok_or_else(malformed)?;
            let values = match value.split_once("..") {
                Some((low, high)) => {
                    let low = parse_count(low, 0..=MAX_CELLS)?;
                    (low..=parse_count(high, low..=low + MAX_TESTS as u64)?).map(|value| value.to_string()).collect()
                }
                None => vec![value.to_owned()],
            };
            check_count(tests.len() * values.len())?;
            tests = tests
                .iter()
                .flat_map(|test| values.iter().map(|value| test.clone().with(key, value)))
                .collect::<Result<_>>()?;
        }
        Ok(tests)
    }
}

fn not_a_list() -> Error {
    Error::input("the strong battery chooses its own tests and their sizes", "run it alone, with --battery strong")
}

fn check_count(tests: usize) -> Result<()> {
    if tests > MAX_TESTS {
        Err(Error::limit(format!("that is more than {MAX_TESTS} tests"), "run fewer at a time"))
    } else {
        Ok(())
    }
}

impl FromStr for Test {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let [test] = Self::list(text)?
            .try_into()
            .map_err(|_| Error::input(format!("`{}` is several tests", excerpt(text)), "name one"))?;
        Ok(test)
    }
}
