//! The flags that say which tests to run.

use crate::stats::{BATTERIES, STRONG, Test};
use crate::{Error, Result};

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(super) struct Choice {
    /// Tests from `wordsize list tests`, with any parameters, as in uniformity:dim=4:cells=8 [default: the usual 21]
    #[arg(long, value_name = "TEST,...")]
    only: Vec<String>,
    /// One publication's tests, or `strong`, which looks for lattices and linearity and chooses its own sample sizes
    #[arg(long, value_name = "NAME", value_parser = batteries())]
    battery: Option<String>,
    /// The cells of each test in --only that has them, or else of the frequency test
    #[arg(long, value_name = "K")]
    cells: Option<String>,
    /// The end of a cell that belongs to it: left for [a, b), right for (a, b] [default: left]
    #[arg(long, value_name = "SIDE", value_parser = ["left", "right"])]
    closed: Option<String>,
    /// Keep apart the cells that expect fewer than 5
    #[arg(long)]
    no_merge: bool,
}

fn batteries() -> Vec<&'static str> {
    BATTERIES.into_iter().map(|(name, _)| name).chain([STRONG]).collect()
}

impl Choice {
    fn names(&self) -> Vec<&str> {
        self.battery.iter().chain(&self.only).map(String::as_str).collect()
    }

    pub(super) fn is_strong(&self) -> bool {
        self.names() == [STRONG]
    }

    /// Whether tests were picked one by one.
    pub(super) fn is_by_name(&self) -> bool {
        !self.only.is_empty() && !self.is_strong()
    }

    /// For numbers, of which there may be a `count`. `None` stands for the strong battery.
    pub(super) fn for_numbers(&self, usual: Vec<Test>, count: Option<u64>) -> Result<Option<Vec<Test>>> {
        if self.is_strong() {
            if self.cells.is_some() || self.closed.is_some() || self.no_merge {
                let fix = "leave out --cells, --closed and --no-merge";
                return Err(Error::input("the strong battery chooses its own cells", fix));
            }
            return Ok(None);
        }
        let tests = self.adjusted(if self.names().is_empty() { usual } else { self.named()? })?;
        let passed = |test: &Test| test.most_numbers().filter(|&most| count.is_some_and(|count| count > most));
        if let Some(most) = tests.iter().find_map(passed).filter(|_| self.is_by_name()) {
            let cause = format!("ks holds its whole sample, and takes at most {most} numbers");
            return Err(Error::limit(cause, "lower -n, or leave ks out"));
        }
        Ok(Some(tests))
    }

    /// The one test whose cells some counts are of, if any is named.
    pub(super) fn for_counts(&self) -> Result<Option<Test>> {
        if self.names().is_empty() {
            if self.cells.is_some() || self.closed.is_some() {
                return Err(Error::input("the counts are already in their cells", "leave out --cells and --closed"));
            }
            return Ok(None);
        }
        let not_one = || Error::input("counts are of the cells of one test", "name it with --only, or name none");
        if self.is_strong() {
            return Err(not_one());
        }
        let [test] = self.adjusted(self.named()?)?.try_into().map_err(|_| not_one())?;
        Ok(Some(test))
    }

    fn named(&self) -> Result<Vec<Test>> {
        Test::list(&self.names().join(","))
    }

    /// With the parameters that have flags of their own.
    fn adjusted(&self, mut tests: Vec<Test>) -> Result<Vec<Test>> {
        if let Some(cells) = &self.cells {
            set_on_each(&mut tests, "cells", cells, |test| self.is_by_name() || test.name() == "frequency")?;
        }
        if let Some(side) = &self.closed
            && set_on_each(&mut tests, "closed", side, |_| true)? == 0
        {
            let fix = "leave it out, or name frequency, serial or uniformity";
            return Err(Error::input("--closed is for none of these tests", fix));
        }
        if self.no_merge && set_on_each(&mut tests, "merge", "no", |_| true)? == 0 {
            let fix = "leave it out, or name a test that has `merge` in `wordsize list tests`";
            return Err(Error::input("--no-merge is for none of these tests", fix));
        }
        Ok(tests)
    }
}

/// Sets a parameter on those of the tests that have it and are `chosen`, and says how many those were.
fn set_on_each(tests: &mut [Test], parameter: &str, value: &str, chosen: impl Fn(&Test) -> bool) -> Result<usize> {
    let mut changed = 0;
    for test in tests.iter_mut().filter(|test| test.parameters().any(|(name, _)| name == parameter) && chosen(test)) {
        *test = test.clone().with(parameter, value)?;
        changed += 1;
    }
    Ok(changed)
}
