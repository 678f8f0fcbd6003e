//! A generator as someone asked for it: a name and parameters, still as text.

use std::collections::BTreeMap;
use std::str::FromStr;

use super::{Recipe, build};
use crate::error::excerpt;
use crate::{Error, Result};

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
    pub(super) values: BTreeMap<String, String>,
}

impl Request {
    /// A request with no parameters yet.
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), values: BTreeMap::new() }
    }

    /// Sets a parameter, such as `bits`, `multiplier` or `seed`.
    #[must_use]
    pub fn set(mut self, parameter: &str, value: impl ToString) -> Self {
        self.values.insert(parameter.to_owned(), value.to_string());
        self
    }

    pub(crate) fn get(&self, parameter: &str) -> Option<&str> {
        self.values.get(parameter).map(String::as_str)
    }

    pub(crate) fn parameters(&self) -> impl Iterator<Item = &str> {
        self.values.keys().map(String::as_str)
    }

    /// Checks everything, and gives the recipe.
    ///
    /// # Errors
    /// If the name is unknown, or a parameter is missing, malformed, too wide, or not one of this generator's.
    pub fn build(&self) -> Result<Recipe> {
        build::recipe(self, 0)
    }
}

impl FromStr for Request {
    type Err = Error;

    /// Reads words such as `lcg --bits 35 -a 5^13`, quoted as in a shell.
    fn from_str(text: &str) -> Result<Self> {
        let malformed = |cause: String| Error::input(cause, "write a name and flags, such as `lcg --bits 35 -a 5^13`");
        let words = shlex::split(text).ok_or_else(|| malformed(format!("`{}` leaves a quote open", excerpt(text))))?;
        let mut words = words.into_iter().peekable();
        let mut request = Self::new(&words.next_if(|word| !word.starts_with('-')).unwrap_or_else(|| "lcg".to_owned()));
        while let Some(word) = words.next() {
            let (flag, attached) =
                word.split_once('=').map_or((word.as_str(), None), |(flag, value)| (flag, Some(value)));
            let parameter = match flag {
                "-a" => "multiplier",
                "-c" => "increment",
                "-m" => "modulus",
                _ => flag.strip_prefix("--").ok_or_else(|| malformed(format!("`{}` is not a flag", excerpt(flag))))?,
            };
            let value = attached.map(str::to_owned).or_else(|| words.next());
            let value = value.ok_or_else(|| malformed(format!("{} has no value", excerpt(flag))))?;
            if request.values.insert(parameter.to_owned(), value).is_some() {
                return Err(malformed(format!("{} is given twice", excerpt(flag))));
            }
        }
        Ok(request)
    }
}
