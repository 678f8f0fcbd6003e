//! What each test supplies, and what it is given. This names no test: the list of those is in `test/mod.rs`.

use std::cell::Cell;
use std::fmt;

use num_bigint::BigUint;

use super::Evidence;
use super::cell_names::CellNames;
use super::grain::Grain;
use super::meaning::Meaning;
use super::parameter::Setting;
pub(super) use super::parameter::{MAX_CELLS, Parameter};
use super::sway::Sway;
use crate::{Error, Result};

/// The 64-bit values that the tests of one run may hold between them, apart from `ks`.
const MOST_HELD: u64 = 1 << 25;

/// A test, apart from the values of its parameters.
#[derive(Debug)]
pub(crate) struct Kind {
    pub(crate) name: &'static str,
    pub(crate) about: &'static str,
    pub(crate) parameters: &'static [Parameter],
    meaning: Meaning,
    /// The most numbers that it takes, if it has to hold them.
    pub(super) most_numbers: Option<u64>,
    /// It is run when no test is named.
    pub(crate) is_usual: bool,
    takes_any_scale: bool,
    /// It holds as many numbers as its share of [`MOST_HELD`] allows.
    holds_its_share: bool,
    start: fn(&Setup) -> Result<Box<dyn Tally>>,
}

impl Kind {
    pub(super) const fn new(
        name: &'static str,
        about: &'static str,
        parameters: &'static [Parameter],
        meaning: Meaning,
        start: fn(&Setup) -> Result<Box<dyn Tally>>,
    ) -> Self {
        Self {
            name,
            about,
            parameters,
            meaning,
            most_numbers: None,
            is_usual: true,
            takes_any_scale: false,
            holds_its_share: false,
            start,
        }
    }

    pub(super) const fn only_if_named(self) -> Self {
        Self { is_usual: false, ..self }
    }

    pub(super) const fn of_any_scale(self) -> Self {
        Self { takes_any_scale: true, ..self }
    }

    pub(super) const fn holding_its_share(self) -> Self {
        Self { holds_its_share: true, ..self }
    }

    pub(super) const fn holding_at_most(self, numbers: u64) -> Self {
        Self { most_numbers: Some(numbers), ..self }
    }
}

/// A test's evidence, or why there is none.
pub(super) type Finish = std::result::Result<Evidence, String>;

/// One test, part way through its numbers.
pub(super) trait Tally: Send {
    fn add(&mut self, numbers: &[u64]);

    /// The same, with the words behind the numbers if those are too wide for a fraction to hold.
    fn add_words(&mut self, numbers: &[u64], _wide_words: &[BigUint]) {
        self.add(numbers);
    }

    /// The count in each of its cells, if those are all that it keeps, so that they can be set from elsewhere.
    fn counts(&mut self) -> Option<&mut [u64]> {
        None
    }

    fn finish(&mut self) -> Finish;
}

/// A test with its parameters, written as `frequency` or `uniformity:dim=4:cells=8`.
#[derive(Clone, Debug)]
pub struct Test {
    kind: &'static Kind,
    values: Vec<f64>,
}

impl PartialEq for Test {
    fn eq(&self, other: &Self) -> bool {
        (self.name(), &self.values) == (other.name(), &other.values)
    }
}

impl Test {
    /// With its defaults.
    pub(crate) fn of(kind: &'static Kind) -> Self {
        Self { kind, values: kind.parameters.iter().map(|parameter| parameter.default).collect() }
    }

    /// Sets one of its parameters to a value that is known to be in range.
    pub(crate) fn set(mut self, parameter: Parameter, value: u32) -> Self {
        let index = self.kind.parameters.iter().position(|known| *known == parameter);
        self.values[index.expect("the parameter is this test's")] = value.into();
        self
    }

    /// Sets a parameter.
    ///
    /// # Errors
    /// If the test has none of that name, or the value is out of range.
    pub fn with(mut self, parameter: &str, value: impl ToString) -> Result<Self> {
        let parameters = self.kind.parameters;
        let Some(index) = parameters.iter().position(|known| known.name == parameter) else {
            let names = parameters.iter().map(|known| known.name);
            return Err(Error::unknown("parameter", parameter, names).about(self.name()));
        };
        let value = parameters[index].read(&value.to_string());
        self.values[index] = value.map_err(|error| error.about(format_args!("{}:{parameter}", self.name())))?;
        Ok(self)
    }

    /// The name, with no parameters.
    pub fn name(&self) -> &'static str {
        self.kind.name
    }

    /// Whether it gives the same answer when the numbers are shifted or stretched, and so needs no range for them.
    pub fn takes_any_scale(&self) -> bool {
        self.kind.takes_any_scale
    }

    /// Whether it is one of [`Self::all`].
    pub(crate) fn is_usual(&self) -> bool {
        self.kind.is_usual
    }

    pub(crate) fn meaning(&self) -> Meaning {
        self.kind.meaning
    }

    /// Each parameter's name and value. Where 0 is out of range, it means that the test chooses. A choice of words has
    /// the word's place among them, from 0.
    pub fn parameters(&self) -> impl Iterator<Item = (&'static str, f64)> {
        self.kind.parameters.iter().map(|parameter| parameter.name).zip(self.values.clone())
    }

    /// The same, as the user writes them.
    pub(super) fn settings(&self) -> impl Iterator<Item = (&'static str, Setting)> {
        let parameters = self.kind.parameters.iter().zip(&self.values);
        parameters.map(|(parameter, &value)| (parameter.name, parameter.setting(value)))
    }

    /// The most numbers that it takes, if it has to hold them.
    pub fn most_numbers(&self) -> Option<u64> {
        self.kind.most_numbers
    }
}

/// The name, and the parameters that are not at their defaults.
impl fmt::Display for Test {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut changed =
            self.kind.parameters.iter().zip(&self.values).filter(|(parameter, value)| parameter.default != **value);
        f.write_str(self.name())?;
        changed.try_for_each(|(parameter, &value)| write!(f, ":{}={}", parameter.name, parameter.setting(value)))
    }
}

/// What is known of the numbers before any is tested. The fields are as in [`Setup`].
#[derive(Clone, Copy)]
pub(super) struct Conditions {
    pub(super) grain: Grain,
    pub(super) own_grain: Grain,
    pub(super) expected: Option<u64>,
}

/// What a test starts from.
pub(super) struct Setup<'a> {
    test: &'a Test,
    /// What is to be allowed for.
    pub(super) grain: Grain,
    /// What the numbers have, even if they are to be taken as continuous.
    pub(super) own_grain: Grain,
    /// The most numbers that there will be, if that is known.
    pub(super) expected: Option<u64>,
    /// The values that it may hold.
    pub(super) room: u64,
    claimed: &'a Cell<u128>,
    sway: Cell<Sway>,
    note: Cell<Option<String>>,
    cells: Cell<CellNames>,
    allows_for_grain: Cell<bool>,
}

/// A test that is ready for its numbers.
pub(super) struct Started {
    pub(super) tally: Box<dyn Tally>,
    pub(super) sway: Sway,
    pub(super) note: Option<String>,
    pub(super) cells: CellNames,
    pub(super) allows_for_grain: bool,
}

impl Setup<'_> {
    /// 0 for a parameter that this test lacks.
    pub(super) fn real(&self, parameter: Parameter) -> f64 {
        self.test.parameters().find(|(name, _)| *name == parameter.name).map_or(0.0, |(_, value)| value)
    }

    pub(super) fn whole(&self, parameter: Parameter) -> u64 {
        self.real(parameter) as u64
    }

    /// Takes `cells` from what all the tests may use, and gives the number back.
    pub(super) fn claim(&self, cells: u128) -> Result<u64> {
        self.claimed.set(self.claimed.get().saturating_add(cells));
        if self.claimed.get() > MAX_CELLS.into() {
            let cause = format!("{}: the tests need more than {MAX_CELLS} cells", self.test);
            return Err(Error::limit(cause, "use fewer cells or dimensions"));
        }
        Ok(cells as u64)
    }

    /// Declares what the grain could do to the statistic, beyond what the test allows for.
    pub(super) fn swayed_by(&self, sway: Sway) {
        self.sway.set(self.sway.get().plus(sway));
    }

    /// The same for a chi-square on `cells` cells, of which the narrowest is one part in `fineness`. Their chances
    /// are exact but for the grain's slack.
    pub(super) fn swayed_by_slack(&self, fineness: f64, cells: usize) {
        self.swayed_by(Sway::chi_square((self.grain.slack * fineness).powi(2), cells));
    }

    /// Something to say beside the test's result.
    pub(super) fn note(&self, note: String) {
        self.note.set(Some(note));
    }

    /// Says what its cells stand for, if they are not simply numbered.
    pub(super) fn name_cells(&self, names: CellNames) {
        self.cells.set(names);
    }

    /// Declares that the grain has changed what the test expects, by enough to show in a working.
    pub(super) fn allows_for_grain(&self) {
        self.allows_for_grain.set(true);
    }

    pub(super) fn refuse(&self, cause: &str, fix: &str) -> Error {
        Error::input(cause, fix).about(self.test)
    }
}

pub(super) fn start(tests: &[Test], conditions: Conditions) -> Result<Vec<Started>> {
    let Conditions { grain, own_grain, expected } = conditions;
    if tests.iter().filter(|test| test.most_numbers().is_some()).count() > 1 {
        return Err(Error::input("ks is named twice, and would hold the sample twice", "name it once"));
    }
    if let Some(test) = tests.iter().find(|test| own_grain.axis.is_some() && !test.takes_any_scale()) {
        let cause = format!("{test} needs numbers of a known range, and these are of any scale");
        return Err(Error::input(cause, "leave it out, or test it on fractions or on integers with their word"));
    }
    let claimed = Cell::new(0);
    let room = MOST_HELD / tests.iter().filter(|test| test.kind.holds_its_share).count().max(1) as u64;
    let start = |test: &Test| {
        let (sway, note, cells, allows_for_grain) = Default::default();
        let setup =
            Setup { test, grain, own_grain, expected, room, claimed: &claimed, sway, note, cells, allows_for_grain };
        let tally = (test.kind.start)(&setup)?;
        Ok(Started {
            tally,
            sway: setup.sway.get(),
            note: setup.note.take(),
            cells: setup.cells.take(),
            allows_for_grain: setup.allows_for_grain.get(),
        })
    };
    tests.iter().map(start).collect()
}

pub(super) fn start_alone(test: &Test, conditions: Conditions) -> Result<Started> {
    Ok(start(std::slice::from_ref(test), conditions)?.swap_remove(0))
}
