//! Taking a request's parameters one by one, so that any left over can be refused.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use num_bigint::BigUint;

use super::Request;
use crate::error::excerpt;
use crate::machine::Machine;
use crate::number::expression::parse_count;
use crate::number::parse_natural;
use crate::word::{MAX_BITS, MAX_DIGITS, WordSize};
use crate::{Error, Result};

/// The ways to give a word.
pub(super) const WORD: [&str; 4] = ["machine", "bits", "digits", "modulus"];

/// A word, and the machine that it came from.
#[derive(Clone, Debug)]
pub(crate) struct ChosenWord {
    pub(crate) size: WordSize,
    pub(crate) machine: Option<Machine>,
}

impl Request {
    /// The word that the request names, if it names one.
    pub(crate) fn word(&self) -> Result<Option<ChosenWord>> {
        Parameters::new(self).optional_word()
    }
}

pub(super) struct Parameters {
    name: String,
    unread: BTreeMap<String, String>,
    taken: Vec<(String, String)>,
}

impl Parameters {
    pub(super) fn new(request: &Request) -> Self {
        Self { name: request.name.clone(), unread: request.values.clone(), taken: Vec::new() }
    }

    pub(super) fn has(&self, key: &str) -> bool {
        self.unread.contains_key(key)
    }

    /// Reads a parameter, or else its default, naming the flag in any error.
    pub(super) fn optional<T>(
        &mut self,
        key: &str,
        default: Option<&str>,
        read: impl FnOnce(&str) -> Result<T>,
    ) -> Result<Option<T>> {
        let Some(text) = self.unread.remove(key).or(default.map(str::to_owned)) else { return Ok(None) };
        let value = read(&text)
            .map_err(|error| if error.place().is_some() { error } else { error.about(format_args!("--{key}")) })?;
        self.taken.push((key.to_owned(), text));
        Ok(Some(value))
    }

    pub(super) fn required<T>(&mut self, key: &str, example: &str, read: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        let missing =
            Error::input(format!("{} needs --{key}", self.name), format!("give one, such as --{key} {example}"));
        self.optional(key, None, read)?.ok_or(missing)
    }

    pub(super) fn or_default<T>(
        &mut self,
        key: &str,
        default: &str,
        read: impl FnOnce(&str) -> Result<T>,
    ) -> Result<T> {
        self.optional(key, Some(default), read).map(|value| value.expect("the default stands in"))
    }

    pub(super) fn count(&mut self, key: &str, default: u32, range: RangeInclusive<u64>) -> Result<u32> {
        self.or_default(key, &default.to_string(), |text| parse_count(text, range).map(|count| count as u32))
    }

    /// One of `choices`, of which the first is the default.
    pub(super) fn choice<T: Copy>(&mut self, key: &str, choices: &[(&str, T)]) -> Result<T> {
        self.or_default(key, choices[0].0, |text| {
            let found = choices.iter().find(|(name, _)| *name == text).map(|(_, value)| *value);
            found.ok_or_else(|| Error::unknown("value", text, choices.iter().map(|(name, _)| *name)))
        })
    }

    pub(super) fn optional_word(&mut self) -> Result<Option<ChosenWord>> {
        let machine = self.optional("machine", None, Machine::load)?;
        let width = |text: &str, widest: u32| parse_count(text, 1..=widest.into()).map(|width| width as u32);
        let sizes = [
            self.optional("bits", None, |text| WordSize::binary(width(text, MAX_BITS)?))?,
            self.optional("digits", None, |text| WordSize::decimal(width(text, MAX_DIGITS)?))?,
            self.optional("modulus", None, |text| WordSize::from_modulus(parse_natural(text)?))?,
        ];
        let mut sizes = sizes.into_iter().flatten();
        let size = sizes.next();
        if sizes.next().is_some() {
            return Err(Error::input("the word is given twice", "give one of --machine, --bits, --digits and -m"));
        }
        let machine = match (machine, &size) {
            (Some(machine), Some(size)) => Some(machine.with_word(size.clone())?),
            (machine, _) => machine,
        };
        let size = machine.as_ref().map(|machine| machine.low_word().clone()).or(size);
        Ok(size.map(|size| ChosenWord { size, machine }))
    }

    pub(super) fn word(&mut self) -> Result<WordSize> {
        let fix = "give --machine ibm704, --bits 35, --digits 10 or -m 2^31-1";
        let missing = Error::input(format!("{} needs a word", self.name), fix);
        Ok(self.optional_word()?.ok_or(missing)?.size)
    }

    /// Everything that was taken, defaults too, in order.
    pub(super) fn finish(self) -> Result<Vec<(String, String)>> {
        if let Some(key) = self.unread.keys().next() {
            let fix = "leave it out; `wordsize list generators` shows what each one takes";
            return Err(Error::input(format!("{} takes no --{}", self.name, excerpt(key)), fix));
        }
        Ok(self.taken)
    }
}

/// The words that make a generator again.
pub(super) fn describe<'a>(name: &str, parameters: impl Iterator<Item = (&'a String, &'a String)>) -> String {
    parameters.fold(name.to_owned(), |words, (key, value)| {
        let plain = value.chars().all(|c| c.is_alphanumeric() || "^+-_,./".contains(c));
        let value = if plain { value.clone() } else { shlex::try_quote(value).unwrap_or_default().into_owned() };
        match key.as_str() {
            "multiplier" => format!("{words} -a {value}"),
            "increment" => format!("{words} -c {value}"),
            "modulus" => format!("{words} -m {value}"),
            _ => format!("{words} --{key} {value}"),
        }
    })
}

/// A number that fits in the word.
pub(super) fn fitting(size: &WordSize, text: &str) -> Result<BigUint> {
    let value = parse_natural(text)?;
    size.check_fits(&value).map(|()| value)
}

/// Numbers with commas between them.
pub(super) fn list<T>(text: &str, read: impl Fn(&str) -> Result<T>) -> Result<Vec<T>> {
    text.split(',').map(read).collect()
}

/// Exactly `N` numbers.
pub(super) fn tuple<T, const N: usize>(text: &str, read: impl Fn(&str) -> Result<T>) -> Result<[T; N]> {
    list(text, read)?.try_into().map_err(|values: Vec<T>| {
        Error::input(format!("{N} numbers are needed, not {}", values.len()), "put commas between them and none inside")
    })
}
