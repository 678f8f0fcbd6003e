//! The results of tests in a line of text, and as the JSON that the command line gives.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;
use serde::ser::{SerializeStruct, Serializer};

use super::parameter::Setting;
use super::{Decision, Evidence, Judgement, Outcome, Report, Test};
use crate::number::wording::probability;
use crate::text::{counted, serialize_as_text};

impl Display for Judgement {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Pass => "pass",
            Self::Suspect => "suspect",
            Self::Fail => "fail",
            Self::FailLow => "fail-low",
            Self::NotRun => "not-run",
        })
    }
}

serialize_as_text!(Judgement, Test);

impl Display for Evidence {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {}", self.symbol, self.printed(self.statistic))?;
        if let Some(df) = self.df {
            write!(f, " on {} of freedom", counted(df, "degree"))?;
        }
        write!(f, ", p = {}", probability(self.p_value))
    }
}

impl Display for Outcome {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.evidence {
            Some(evidence) => write!(f, "{}: {evidence}", self.test)?,
            None => write!(f, "{}: no evidence", self.test)?,
        }
        self.notes.iter().try_for_each(|note| write!(f, " ({note})"))
    }
}

/// A line for each test and each note, and one for the whole.
impl Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for outcome in &self.outcomes {
            writeln!(f, "{outcome}: {}", self.judge(outcome))?;
        }
        for note in &self.notes {
            writeln!(f, "note: {note}")?;
        }
        let (tests, numbers) = (counted(self.tests_run(), "test"), counted(self.count, "number"));
        write!(f, "{} of {tests} failed, on {numbers}", self.failures())
    }
}

/// A number that is written with no point if it is whole.
struct Plain(f64);

impl Serialize for Plain {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let is_whole = self.0.fract() == 0.0 && self.0.abs() < 2f64.powi(f64::MANTISSA_DIGITS as i32);
        if is_whole { serializer.serialize_i64(self.0 as i64) } else { serializer.serialize_f64(self.0) }
    }
}

/// Written as they are read, since there can be millions.
struct Counts<'a>(&'a [f64]);

impl Serialize for Counts<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().copied().map(Plain))
    }
}

impl Serialize for Setting {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Number(number) => Plain(number).serialize(serializer),
            Self::Word(word) => word.serialize(serializer),
        }
    }
}

struct Parameters<'a>(&'a Test);

impl Serialize for Parameters<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.settings())
    }
}

struct Details<'a>(Option<&'a Evidence>);

impl Serialize for Details<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.into_iter().flat_map(Evidence::details).map(|(key, value)| (key, Plain(value))))
    }
}

/// An outcome with every key, whether or not it has evidence.
#[derive(Serialize)]
struct Row<'a> {
    test: &'static str,
    parameters: Parameters<'a>,
    count: u64,
    symbol: Option<&'static str>,
    statistic: Option<f64>,
    df: Option<u64>,
    p_value: Option<f64>,
    lower_tail: Option<f64>,
    critical_value: Option<f64>,
    decision: Option<Decision>,
    details: Details<'a>,
    /// It depends on how many tests were run, so only a report has it.
    #[serde(skip_serializing_if = "Option::is_none")]
    verdict: Option<Judgement>,
    finding: Option<String>,
    notes: &'a [String],
    observed: Counts<'a>,
    expected: &'a [f64],
}

impl<'a> Row<'a> {
    fn of(outcome: &'a Outcome, report: Option<&Report>) -> Self {
        let evidence = outcome.evidence.as_ref();
        Self {
            test: outcome.test.name(),
            parameters: Parameters(&outcome.test),
            count: outcome.count,
            symbol: evidence.map(|evidence| evidence.symbol),
            statistic: evidence.map(|evidence| evidence.statistic),
            df: evidence.and_then(|evidence| evidence.df),
            p_value: evidence.map(|evidence| evidence.p_value),
            lower_tail: evidence.map(|evidence| evidence.lower_tail),
            critical_value: outcome.decision.map(|decision| decision.critical_value),
            decision: outcome.decision,
            details: Details(evidence),
            verdict: report.map(|report| report.judge(outcome)),
            finding: report.and_then(|report| report.finding(outcome)),
            notes: &outcome.notes,
            observed: Counts(evidence.map_or(&[], |evidence| &evidence.observed)),
            expected: evidence.map_or(&[], |evidence| &evidence.expected),
        }
    }
}

impl Serialize for Outcome {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Row::of(self, None).serialize(serializer)
    }
}

impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let rows: Vec<Row> = self.outcomes.iter().map(|outcome| Row::of(outcome, Some(self))).collect();
        let mut fields = serializer.serialize_struct("Report", 6)?;
        fields.serialize_field("count", &self.count)?;
        fields.serialize_field("failures", &self.failures())?;
        fields.serialize_field("threshold", &self.threshold())?;
        fields.serialize_field("alpha", &self.alpha())?;
        fields.serialize_field("notes", &self.notes)?;
        fields.serialize_field("results", &rows)?;
        fields.end()
    }
}
