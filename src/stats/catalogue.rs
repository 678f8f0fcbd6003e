//! The tests by name, with their parameters, and each publication's battery.

use std::cell::Cell;
use std::fmt;
use std::str::FromStr;

use super::grain::Grain;
use super::sway::Sway;
use super::{Tally, birthday, cells, correlation, digits, kolmogorov, runs, waiting};
use crate::error::excerpt;
use crate::number::expression::parse_count;
use crate::word::MAX_BITS;
use crate::{Error, Result};

/// The cells and held lags of all the tests in one run.
const MAX_CELLS: u64 = 1 << 22;
const MAX_TESTS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Parameter {
    pub(crate) name: &'static str,
    /// 0 outside the range means that the test chooses.
    pub(crate) default: f64,
    /// `None` for a real from 0 to 1.
    range: Option<(u64, u64)>,
}

const fn whole(name: &'static str, default: u64, least: u64, most: u64) -> Parameter {
    Parameter { name, default: default as f64, range: Some((least, most)) }
}

const fn real(name: &'static str, default: f64) -> Parameter {
    Parameter { name, default, range: None }
}

const fn cells(default: u64) -> Parameter {
    whole("cells", default, 2, MAX_CELLS)
}

/// The test takes its numbers from the start of each group of this many.
const GROUP: Parameter = whole("group", 0, 1, 1000);
const RADIX: Parameter = whole("radix", 10, 2, 256);
const PLACES: Parameter = whole("places", 0, 1, MAX_BITS as u64);
const LONGEST: Parameter = whole("longest", 0, 1, 100_000);
const KINDS_OF_CARD: Parameter = whole("cells", 10, 2, 128);

#[derive(Debug)]
pub(crate) struct Kind {
    pub(crate) name: &'static str,
    pub(crate) about: &'static str,
    pub(crate) parameters: &'static [Parameter],
    start: fn(&Setup) -> Result<Box<dyn Tally>>,
}

const fn kind(
    name: &'static str,
    about: &'static str,
    parameters: &'static [Parameter],
    start: fn(&Setup) -> Result<Box<dyn Tally>>,
) -> Kind {
    Kind { name, about, parameters, start }
}

pub(crate) static KINDS: [Kind; 21] = [
    kind("frequency", "equal cells", &[cells(100), GROUP], cells::frequency),
    kind("low-tail", "equal cells below 0.1", &[cells(100)], |setup| cells::tail(setup, false)),
    kind("high-tail", "equal cells above 0.9", &[cells(100)], |setup| cells::tail(setup, true)),
    kind("digits", "frequency of leading digits", &[RADIX, PLACES], digits::frequency),
    kind("ks", "Kolmogorov-Smirnov", &[], kolmogorov::start),
    kind("serial", "pairs in Juncosa's matrix", &[cells(10), GROUP], |setup| cells::uniformity(setup, 2)),
    kind("uniformity", "tuples in a cube", &[whole("dim", 3, 1, 22), cells(20), GROUP], |setup| {
        cells::uniformity(setup, setup.whole("dim"))
    }),
    kind("correlation", "Pearson's r at a lag", &[whole("lag", 1, 1, MAX_CELLS)], |setup| {
        correlation::start(setup, true)
    }),
    kind("autocorrelation", "the manual's C_h", &[whole("lag", 1, 0, MAX_CELLS)], |setup| {
        correlation::start(setup, false)
    }),
    kind("runs-up-down", "their number", &[], |setup| runs::up_and_down(setup, false)),
    kind("up-down-lengths", "their lengths, with covariances", &[], |setup| runs::up_and_down(setup, true)),
    kind("runs-above-below", "their number", &[real("threshold", 0.5)], |setup| match setup.real("threshold") {
        1e-9..=0.999_999_999 => runs::above_and_below(setup, setup.real("threshold"), false),
        _ => Err(setup.refuse("every number is on one side", "give a threshold between 0 and 1")),
    }),
    kind("above-below-lengths", "their lengths, about 1/2", &[], |setup| runs::above_and_below(setup, 0.5, true)),
    kind("gap", "waits for an interval", &[real("low", 0.0), real("high", 0.1), LONGEST], waiting::gap),
    kind("digit-gap", "waits for a digit", &[whole("digit", 0, 0, 255), RADIX, PLACES, LONGEST], digits::gap),
    kind("poker", "kinds in a hand", &[whole("size", 5, 2, 1000), KINDS_OF_CARD], cells::poker),
    kind("coupon", "waits for a full set", &[KINDS_OF_CARD], waiting::coupon),
    kind("permutation", "orders of a group", &[whole("size", 4, 2, 10)], cells::permutation),
    kind("maximum", "largest of a group", &[whole("size", 5, 1, 1000), cells(100), GROUP], |setup| {
        cells::extreme(setup, true)
    }),
    kind("minimum", "smallest of a group", &[whole("size", 5, 1, 1000), cells(100), GROUP], |setup| {
        cells::extreme(setup, false)
    }),
    kind(
        "birthday",
        "repeated spacings",
        &[whole("size", 512, 128, 1 << 16), whole("bits", 0, 8, 60), whole("most", 0, 1, 1000)],
        birthday::start,
    ),
];

/// The name and tests of each.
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
    fn plain(kind: &'static Kind) -> Self {
        Self { kind, values: kind.parameters.iter().map(|parameter| parameter.default).collect() }
    }

    /// Every test, with its defaults.
    pub fn all() -> Vec<Self> {
        KINDS.iter().map(Self::plain).collect()
    }

    /// Tests and batteries with commas between them. A parameter may be a range, as in `correlation:lag=1..5`.
    ///
    /// # Errors
    /// If a name or a parameter is unknown or out of range.
    pub fn list(text: &str) -> Result<Vec<Self>> {
        let mut tests = Vec::new();
        for item in text.split(',').map(str::trim) {
            match BATTERIES.iter().find(|(name, _)| *name == item) {
                Some((_, battery)) => tests.extend(Self::list(battery)?),
                None => tests.extend(Self::expand(item)?),
            }
            check_count(tests.len())?;
        }
        Ok(tests)
    }

    fn expand(text: &str) -> Result<Vec<Self>> {
        let mut parts = text.split(':');
        let name = parts.next().unwrap_or_default().to_lowercase();
        let unknown =
            || Error::unknown("test", &name, KINDS.iter().map(|kind| kind.name).chain(BATTERIES.map(|(name, _)| name)));
        let mut tests = vec![Self::plain(KINDS.iter().find(|kind| kind.name == name).ok_or_else(unknown)?)];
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

    /// Sets a parameter.
    ///
    /// # Errors
    /// If the test has none of that name, or the value is out of range.
    pub fn with(mut self, parameter: &str, value: impl ToString) -> Result<Self> {
        let (parameters, text) = (self.kind.parameters, value.to_string());
        let unknown =
            || Error::unknown("parameter", parameter, parameters.iter().map(|known| known.name)).about(self.name());
        let index = parameters.iter().position(|known| known.name == parameter).ok_or_else(unknown)?;
        let value = match parameters[index].range {
            Some((least, most)) => parse_count(&text, least..=most).map(|value| value as f64),
            None => text.parse().ok().filter(|value| (0.0..=1.0).contains(value)).ok_or_else(|| {
                Error::input(format!("`{}` is not from 0 to 1", excerpt(&text)), "give a fraction such as 0.25")
            }),
        };
        self.values[index] = value.map_err(|error| error.about(format_args!("{}:{parameter}", self.name())))?;
        Ok(self)
    }

    /// The name, with no parameters.
    pub fn name(&self) -> &'static str {
        self.kind.name
    }

    /// Each parameter's name and value. Where 0 is out of range, it means that the test chooses.
    pub fn parameters(&self) -> impl Iterator<Item = (&'static str, f64)> {
        self.kind.parameters.iter().map(|parameter| parameter.name).zip(self.values.clone())
    }

    /// The most numbers that it takes, if it has to hold them.
    pub fn most_numbers(&self) -> Option<u64> {
        (self.name() == "ks").then_some(kolmogorov::MOST_NUMBERS)
    }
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

/// The name, and the parameters that are not at their defaults.
impl fmt::Display for Test {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut changed =
            self.kind.parameters.iter().zip(&self.values).filter(|(parameter, value)| parameter.default != **value);
        f.write_str(self.name())?;
        changed.try_for_each(|(parameter, value)| write!(f, ":{}={value}", parameter.name))
    }
}

/// What a test starts from.
pub(super) struct Setup<'a> {
    test: &'a Test,
    pub(super) grain: Grain,
    /// The most numbers that there will be, if that is known.
    pub(super) expected: Option<u64>,
    claimed: &'a Cell<u128>,
    sway: Cell<Sway>,
    note: Cell<Option<String>>,
}

/// A test that is ready for its numbers.
pub(super) struct Started {
    pub(super) tally: Box<dyn Tally>,
    pub(super) sway: Sway,
    pub(super) note: Option<String>,
}

impl Setup<'_> {
    /// 0 for a parameter that this test lacks.
    pub(super) fn real(&self, name: &str) -> f64 {
        self.test.parameters().find(|(known, _)| *known == name).map_or(0.0, |(_, value)| value)
    }

    pub(super) fn whole(&self, name: &str) -> u64 {
        self.real(name) as u64
    }

    /// Takes `cells` from what all the tests may use, and gives the number back.
    pub(super) fn claim(&self, cells: u128) -> Result<u64> {
        self.claimed.set(self.claimed.get().saturating_add(cells));
        let too_many = || {
            Error::limit(
                format!("{}: the tests need more than {MAX_CELLS} cells", self.test),
                "use fewer cells or dimensions",
            )
        };
        (self.claimed.get() <= MAX_CELLS.into()).then_some(cells as u64).ok_or_else(too_many)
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

    pub(super) fn refuse(&self, cause: &str, fix: &str) -> Error {
        Error::input(cause, fix).about(self.test)
    }
}

pub(super) fn start(tests: &[Test], grain: Grain, expected: Option<u64>) -> Result<Vec<Started>> {
    if tests.iter().filter(|test| test.most_numbers().is_some()).count() > 1 {
        return Err(Error::input("ks is named twice, and would hold the sample twice", "name it once"));
    }
    let claimed = Cell::new(0);
    let start = |test: &Test| {
        let setup = Setup { test, grain, expected, claimed: &claimed, sway: Cell::default(), note: Cell::default() };
        let tally = (test.kind.start)(&setup)?;
        Ok(Started { tally, sway: setup.sway.get(), note: setup.note.take() })
    };
    tests.iter().map(start).collect()
}
