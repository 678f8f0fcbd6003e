//! A generator as someone asked for it: a name and parameters, not yet checked.

use std::collections::BTreeMap;
use std::str::FromStr;

use crate::algebra::Affine;
use crate::error::excerpt;
use crate::generator::parameters::{ChosenWord, Parameters, Value};
use crate::text::quoted;
use crate::{Error, Result};

/// The parameters that have a flag of one letter.
const SHORT_FLAGS: [(&str, &str); 3] = [("multiplier", "-a"), ("increment", "-c"), ("modulus", "-m")];

/// The name of a family or preset, and parameters named as the command line's long flags are.
///
/// ```
/// use wordsize::generator::Request;
///
/// let recipe = Request::new("lcg").set("machine", "ibm650").set("multiplier", 100011).build()?;
/// assert_eq!(recipe.stream()?.nth(1), Some(2200121u32.into()));
/// # Ok::<(), wordsize::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    pub(super) name: String,
    pub(super) values: BTreeMap<String, Value>,
}

impl Request {
    /// The parameters that may be given several times, and are then one list.
    pub(crate) const LISTS: [&str; 2] = ["deposit", "set"];

    /// A request with no parameters yet.
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), values: BTreeMap::new() }
    }

    /// One that is [named](Self::named) once its parameters are set.
    pub(crate) fn unnamed() -> Self {
        Self::new("lcg")
    }

    /// With no name, it is a typed rule or a routine if it has one, and else a congruential generator.
    pub(crate) fn named(self, name: Option<&str>) -> Self {
        let usual = ["rule", "routine"].into_iter().find(|&own| self.values.contains_key(own)).unwrap_or("lcg");
        Self { name: name.unwrap_or(usual).to_owned(), ..self }
    }

    /// Sets a parameter, such as `bits`, `multiplier` or `seed`.
    #[must_use]
    pub fn set(self, parameter: &str, value: impl ToString) -> Self {
        self.with(parameter, Value::Written(value.to_string()))
    }

    /// The plain generator of a sequence.
    pub(crate) fn congruential(sequence: &Affine) -> Self {
        Self::new("lcg")
            .with("modulus", Value::Modulus(sequence.size.clone()))
            .with("multiplier", Value::number(sequence.multiplier.clone()))
            .with("increment", Value::number(sequence.increment.clone()))
            .with("seed", Value::number(sequence.seed.clone()))
    }

    pub(crate) fn with(mut self, parameter: &str, value: Value) -> Self {
        self.put(parameter, value);
        self
    }

    pub(crate) fn without(mut self, parameter: &str) -> Self {
        self.values.remove(parameter);
        self
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn put(&mut self, parameter: &str, value: Value) {
        self.values.insert(parameter.to_owned(), value);
    }

    pub(crate) fn get(&self, parameter: &str) -> Option<&Value> {
        self.values.get(parameter)
    }

    pub(crate) fn parameters(&self) -> impl Iterator<Item = &str> {
        self.values.keys().map(String::as_str)
    }

    /// Its parameters as the command line takes them, each after a space.
    pub(crate) fn flags(&self) -> String {
        describe("", &Vec::from_iter(self.values.clone()))
    }

    /// The word that the request names, if it names one.
    pub(crate) fn word(&self) -> Result<Option<ChosenWord>> {
        Parameters::new(&self.name, self.values.clone(), None).optional_word()
    }
}

/// The words that make a generator again.
pub(super) fn describe(name: &str, parameters: &[(String, Value)]) -> String {
    let mut words = name.to_owned();
    for (parameter, value) in parameters {
        let short = SHORT_FLAGS.iter().find(|(long, _)| long == parameter);
        let flag = short.map_or_else(|| format!("--{parameter}"), |(_, flag)| (*flag).to_owned());
        let text = value.text();
        let typed = if text.chars().all(|c| c.is_alphanumeric() || "^+-_,./=:".contains(c)) {
            text.into_owned()
        } else if parameter == "rule" && !text.contains('\'') {
            // shlex would break a rule up at each `^`.
            format!("'{text}'")
        } else {
            quoted(&text)
        };
        words += &format!(" {flag} {typed}");
    }
    words
}

impl FromStr for Request {
    type Err = Error;

    /// Reads words such as `lcg --bits 35 -a 5^13`, quoted as in a shell.
    fn from_str(text: &str) -> Result<Self> {
        let malformed = |cause: String| Error::input(cause, "write a name and flags, such as `lcg --bits 35 -a 5^13`");
        let words = shlex::split(text).ok_or_else(|| malformed(format!("`{}` leaves a quote open", excerpt(text))))?;
        let mut words = words.into_iter().peekable();
        let name = words.next_if(|word| !word.starts_with('-'));
        let mut request = Self::unnamed();
        while let Some(word) = words.next() {
            let (flag, attached) =
                word.split_once('=').map_or((word.as_str(), None), |(flag, value)| (flag, Some(value)));
            let long = SHORT_FLAGS.iter().find(|(_, short)| *short == flag).map(|(long, _)| *long);
            let parameter = long.or(flag.strip_prefix("--"));
            let parameter = parameter.ok_or_else(|| malformed(format!("`{}` is not a flag", excerpt(flag))))?;
            let value = attached.map(str::to_owned).or_else(|| words.next());
            let value = value.ok_or_else(|| malformed(format!("{} has no value", excerpt(flag))))?;
            let earlier = request.values.get(parameter).filter(|_| Self::LISTS.contains(&parameter)).cloned();
            if let Some(earlier) = earlier {
                request.put(parameter, Value::Written(format!("{earlier},{value}")));
            } else if request.values.insert(parameter.to_owned(), Value::Written(value)).is_some() {
                return Err(malformed(format!("{} is given twice", excerpt(flag))));
            }
        }
        Ok(request.named(name.as_deref()))
    }
}
