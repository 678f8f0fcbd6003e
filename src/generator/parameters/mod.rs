//! How a family takes its parameters: one by one, so that any left over can be refused.

mod reals;
mod value;
mod word;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

pub(crate) use reals::{FRACTION, REAL, REGISTER};
pub(crate) use value::Value;
pub(crate) use word::{ChosenWord, WORD};

use super::member::AnyGenerator;
use crate::error::excerpt;
use crate::{Error, Result};

/// How deep generators may feed one another.
pub(crate) const MAX_NESTING: usize = 4;

/// A parameter that only some families take. The command line makes a flag of it.
pub(crate) struct Flag {
    pub(crate) name: &'static str,
    /// What stands for its value in the help.
    pub(crate) placeholder: &'static str,
    pub(crate) help: &'static str,
}

pub(crate) const SOURCE: Flag =
    Flag { name: "source", placeholder: "GEN", help: "The generator that fills a table or is rotated, in quotes" };
pub(crate) const SELECTOR: Flag =
    Flag { name: "selector", placeholder: "GEN", help: "The generator that picks slots or rotations, in quotes" };

/// A family of generators, as its line of the list shows it.
pub(crate) struct Family {
    /// The first is the usual one.
    pub(crate) names: &'static [&'static str],
    /// What it is and whose, as a sentence with no stop.
    pub(crate) origin: &'static str,
    pub(crate) rule: &'static str,
    /// Its chief flags, in a line.
    pub(crate) takes: &'static str,
    /// All that it takes but a word, a multiplier, an increment and a seed.
    pub(crate) flags: &'static [Flag],
    pub(crate) build: fn(&mut Parameters) -> Result<AnyGenerator>,
}

/// Makes a generator that feeds another, from its words and any seed that replaces its own.
pub(crate) type BuildFeeder<'a> = &'a dyn Fn(&Value, Option<&Value>) -> Result<AnyGenerator>;

pub(crate) struct Parameters<'a> {
    /// Of the generator, for errors.
    name: String,
    unread: BTreeMap<String, Value>,
    taken: Vec<(String, Value)>,
    /// `None` where feeders would lie too deep.
    build_feeder: Option<BuildFeeder<'a>>,
}

impl<'a> Parameters<'a> {
    pub(crate) fn new(name: &str, values: BTreeMap<String, Value>, build_feeder: Option<BuildFeeder<'a>>) -> Self {
        Self { name: name.to_owned(), unread: values, taken: Vec::new(), build_feeder }
    }

    pub(crate) fn has(&self, key: &str) -> bool {
        self.unread.contains_key(key)
    }

    pub(crate) fn has_taken(&self, key: &str) -> bool {
        self.taken.iter().any(|(taken, _)| taken == key)
    }

    /// Reads one value, naming its flag in any error.
    fn take<T>(&mut self, key: &str, value: Value, read: impl FnOnce(&Value) -> Result<T>) -> Result<T> {
        // An error in a file, such as a machine's, already says where it is.
        let name_flag = |error: Error| if error.place().is_some() { error } else { error.about(format!("--{key}")) };
        let found = read(&value).map_err(name_flag)?;
        self.taken.push((key.to_owned(), value));
        Ok(found)
    }

    pub(crate) fn optional<T>(&mut self, key: &str, read: impl FnOnce(&Value) -> Result<T>) -> Result<Option<T>> {
        self.unread.remove(key).map(|value| self.take(key, value, read)).transpose()
    }

    /// `example` is for the error that asks for it.
    pub(crate) fn required<T>(
        &mut self,
        key: &str,
        example: impl FnOnce() -> String,
        read: impl FnOnce(&Value) -> Result<T>,
    ) -> Result<T> {
        let Some(value) = self.unread.remove(key) else {
            let example = example();
            let fix = format!("give one, such as --{key} {}", excerpt(&example));
            return Err(Error::input(format!("{} needs --{key}", self.name), fix).with_flag(key, Some(&example)));
        };
        self.take(key, value, read)
    }

    pub(crate) fn or_default<T>(
        &mut self,
        key: &str,
        default: Value,
        read: impl FnOnce(&Value) -> Result<T>,
    ) -> Result<T> {
        let value = self.unread.remove(key).unwrap_or(default);
        self.take(key, value, read)
    }

    /// The value that was taken last.
    pub(crate) fn latest(&self) -> Option<&Value> {
        self.taken.last().map(|(_, value)| value)
    }

    /// Has the generator's words give a parameter that was taken in another way, which means the same.
    pub(crate) fn restate(&mut self, key: &str, value: Value) {
        self.taken.iter_mut().filter(|(taken, _)| taken == key).for_each(|(_, old)| *old = value.clone());
    }

    pub(crate) fn count(&mut self, key: &str, default: u32, range: RangeInclusive<u64>) -> Result<u32> {
        self.or_default(key, Value::number(default), |value| Ok(value.count(range)? as u32))
    }

    /// One of `choices`, of which the first is the default.
    pub(crate) fn choice<T: Copy>(&mut self, key: &str, choices: &[(&str, T)]) -> Result<T> {
        let (default, _) = choices[0];
        self.or_default(key, default.into(), |value| {
            let text = value.text();
            let found = choices.iter().find(|(name, _)| *name == text).map(|(_, choice)| *choice);
            found.ok_or_else(|| Error::unknown("value", &text, choices.iter().map(|(name, _)| *name)))
        })
    }

    /// The generators that feed this one. `--seed`, if given, has one value for each.
    pub(crate) fn feeders<const N: usize>(&mut self, flags: [Flag; N]) -> Result<[AnyGenerator; N]> {
        let Some(build) = self.build_feeder else {
            let cause = format!("generators feed one another more than {MAX_NESTING} deep");
            return Err(Error::limit(cause, "nest fewer"));
        };
        // A lone feeder takes the whole seed, commas and all.
        let split = |seed: &Value| if N == 1 { Ok(vec![seed.clone()]) } else { seed.list_of(N, |one| Ok(one.clone())) };
        let seeds = self.optional("seed", split)?.unwrap_or_default();
        let mut feeders = Vec::new();
        for (index, flag) in flags.iter().enumerate() {
            let example = || "'lcg --bits 35 -a 5^13'".to_owned();
            feeders.push(self.required(flag.name, example, |words| build(words, seeds.get(index)))?);
        }
        Ok(feeders.try_into().expect("there is a feeder for each flag"))
    }

    /// Everything that was taken, defaults too, in order.
    pub(crate) fn finish(self) -> Result<Vec<(String, Value)>> {
        if let Some(key) = self.unread.keys().next() {
            let fix = "leave it out; `wordsize list generators` shows what each one takes";
            return Err(Error::input(format!("{} takes no --{}", self.name, excerpt(key)), fix));
        }
        Ok(self.taken)
    }
}
