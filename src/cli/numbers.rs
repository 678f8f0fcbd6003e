//! The flags that say where numbers to test come from: a generator, a routine or a file; or that give their counts.

use std::num::NonZeroU64;

use super::arguments::{GeneratorArguments, count, optional_count, typed};
use super::console::tell;
use super::counts::CountArguments;
use super::sample::SampleArguments;
use crate::cpu::Program;
use crate::error::excerpt;
use crate::generator::window;
use crate::machine::Machine;
use crate::sample::Options;
use crate::stats::{Fractions, Test, Trigger};
use crate::text::quoted;
use crate::word::WordSize;
use crate::{Error, Result};

/// The numbers that are tested when no count is given.
const USUAL_COUNT: u64 = 100_000;
/// About an hour's work.
pub(super) const MAX_NUMBERS: u64 = 100_000_000_000;
/// Each takes some microseconds to start.
const MAX_SEEDS: u64 = 100_000_000;
const MAX_DROPPED: u64 = 1 << 32;

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(super) struct NumberArguments {
    /// Take only the ten numbers after each of Gebhardt's triggers
    #[arg(long, value_enum, value_name = "TRIGGER")]
    after: Option<Trigger>,
    /// Take one output from each seed: the first, or with --skip K-1 the K-th. A --seed such as '2*{}+1' says how to
    /// make them
    #[arg(long, value_name = "A..B", allow_hyphen_values = true, conflicts_with = "file")]
    seeds: Option<String>,
    /// Make no allowance for how few values the numbers can take, as textbooks make none
    #[arg(long)]
    continuous: bool,
    /// The file has numbers of any scale, such as marks or prices: run the tests that need no range
    #[arg(long, requires = "file", conflicts_with = "after")]
    pub(super) any_scale: bool,
    #[command(flatten)]
    pub(super) generator: GeneratorArguments,
    #[command(flatten)]
    sample: SampleArguments,
    #[command(flatten)]
    counts: CountArguments,
}

impl NumberArguments {
    pub(super) fn is_generator(&self) -> bool {
        !self.sample.is_given() && !self.counts.is_given() && self.seeds.is_none() && self.after.is_none()
    }

    /// Takes a file that is named where a generator would be.
    pub(super) fn adopt_file(&mut self) {
        if self.seeds.is_none() {
            self.sample.adopt_file(&mut self.generator);
        }
    }

    /// The flags for counts, if those were given in place of numbers. `count` is any -n.
    pub(super) fn counts(&self, count: Option<u64>) -> Result<Option<&CountArguments>> {
        if !self.counts.is_given() {
            return Ok(None);
        }
        if count.is_some() || self.words() != self.counts.words() {
            let fix = "leave out --observed, or else the generator, the file and their flags";
            return Err(Error::input("--observed stands in place of numbers, and both were given", fix));
        }
        Ok(Some(&self.counts))
    }

    /// Runs about a sample's own centre are set on marks and prices, so they need no --any-scale to take those.
    pub(super) fn suit(&mut self, tests: &[Test]) -> Result<()> {
        let need_no_range = tests.iter().all(Test::takes_any_scale) && !tests.iter().all(Test::is_usual);
        let is_plain_file = self.sample.is_given() && self.after.is_none() && self.generator.selection.window.is_none();
        self.any_scale |= need_no_range && is_plain_file && self.generator.word.word()?.is_none();
        Ok(())
    }

    /// The flags that were given, as they could be typed again.
    pub(super) fn words(&self) -> String {
        let mut words = [vec![self.generator.words(), self.counts.words()], self.sample.words()].concat();
        words.extend(self.after.map(|trigger| format!("--after {}", typed(trigger))));
        words.extend(self.seeds.as_deref().map(|range| format!("--seeds {}", quoted(range))));
        words.extend(self.continuous.then(|| "--continuous".to_owned()));
        words.extend(self.any_scale.then(|| "--any-scale".to_owned()));
        words.retain(|word| !word.is_empty());
        words.join(" ")
    }

    /// Whether there are only so many numbers, which are all taken unless a count is given.
    pub(super) fn has_an_end(&self) -> bool {
        self.sample.is_given() || self.seeds.is_some()
    }

    /// The numbers, and their name.
    pub(super) fn open(&self, count: Option<u64>) -> Result<(Fractions<'static>, String)> {
        let (numbers, name) = self.open_unlimited(count)?;
        Ok((if self.has_an_end() && count.is_none() { numbers } else { limited(numbers, count) }, name))
    }

    /// The same, for a user that will stop by itself. If that is known to be within `most` numbers, a device may be
    /// read.
    pub(super) fn open_unlimited(&self, most: Option<u64>) -> Result<(Fractions<'static>, String)> {
        let (numbers, name) = match &self.seeds {
            Some(range) => self.across_seeds(range)?,
            None if self.any_scale => self.of_measurements(most)?,
            None if self.sample.is_given() => self.of_file(most.is_some())?,
            None => self.of_generator()?,
        };
        let numbers = self.after.into_iter().fold(numbers, Fractions::after);
        Ok((if self.continuous { numbers.continuous() } else { numbers }, name))
    }

    fn of_file(&self, is_bounded: bool) -> Result<(Fractions<'static>, String)> {
        self.generator.allow_only("a file", &["machine", "bits", "digits", "modulus", "skip", "every", "window"])?;
        let word = self.generator.word.word()?;
        let sign = word.as_ref().and_then(|word| word.machine.as_ref()).map(Machine::sign);
        let size = word.map(|word| word.size);
        let sample = self.sample.open(size.iter().cloned().fold(Options::default(), Options::word), is_bounded)?;
        let size = size.or(sample.raw_bits().map(|bits| WordSize::positional(2, bits)));
        let name = sample.name().to_owned();
        Ok((self.selected(Fractions::of_signed_sample(sample, size.clone(), sign), size.as_ref())?, name))
    }

    fn of_measurements(&self, most: Option<u64>) -> Result<(Fractions<'static>, String)> {
        self.generator.allow_only("a file of any scale", &["skip", "every"])?;
        let sample = self.sample.open(Options::default(), most.is_some())?;
        let (name, (skip, every)) = (sample.name().to_owned(), self.stride()?);
        let wanted = most.map_or(u64::MAX, |most| most.saturating_mul(every.get()).saturating_add(skip));
        Ok((self.selected(Fractions::of_first_measurements(sample, wanted)?, None)?, name))
    }

    fn of_generator(&self) -> Result<(Fractions<'static>, String)> {
        let generator = &self.generator;
        let or_name_one =
            |error: Error| if generator.is_given() { error } else { error.or("name a preset, or give --file") };
        let recipe = generator.recipe().map_err(or_name_one)?;
        let numbers = match recipe.generator.routine().map(|routine| routine.program()) {
            // A whole program may halt, and its outputs then simply end.
            Some(program) if !program.is_called() && recipe.output.range.is_none() => self.of_program(program)?,
            _ => Fractions::of_recipe(&recipe)?,
        };
        if recipe.output.floating && !recipe.output.real {
            tell("note: the outputs are floating-point fractions, and are taken at their values");
        }
        Ok((numbers, recipe.to_string()))
    }

    fn across_seeds(&self, range: &str) -> Result<(Fractions<'static>, String)> {
        let malformed =
            || Error::input(format!("--seeds: `{}` is not a range", excerpt(range)), "write one as 1..1000");
        let (first, last) = range.split_once("..").ok_or_else(malformed)?;
        let (first, last) =
            (count("--seeds", first, 0..=u64::MAX)?, count("--seeds", last.trim_start_matches('='), 0..=u64::MAX)?);
        if last.saturating_sub(first) >= MAX_SEEDS {
            return Err(Error::limit(format!("--seeds: that is more than {MAX_SEEDS} seeds"), "give a shorter range"));
        }
        let numbers = Fractions::across_seeds(&self.generator.request(), first..=last)?;
        self.generator.warn_if_unverified();
        let after = if self.generator.selection.skip.is_some() { " after the skip" } else { "" };
        Ok((
            numbers,
            format!("{}: the first output{after}, from each of the seeds {first} to {last}", self.generator.words()),
        ))
    }

    fn of_program(&self, program: &Program) -> Result<Fractions<'static>> {
        self.selected(Fractions::of_program(program)?, Some(&program.require_port("the program")?.size))
    }

    /// The numbers to drop at the start, and the k of every k-th after those.
    fn stride(&self) -> Result<(u64, NonZeroU64)> {
        let selection = &self.generator.selection;
        let skip = optional_count("--skip", selection.skip.as_ref(), 0..=MAX_DROPPED)?;
        let every = optional_count("--every", selection.every.as_ref(), 1..=MAX_DROPPED)?.and_then(NonZeroU64::new);
        Ok((skip.unwrap_or(0), every.unwrap_or(NonZeroU64::MIN)))
    }

    /// What a generator does for itself.
    fn selected(&self, mut numbers: Fractions<'static>, size: Option<&WordSize>) -> Result<Fractions<'static>> {
        let (selection, (skip, every)) = (&self.generator.selection, self.stride()?);
        if skip > 0 || every.get() > 1 {
            numbers = numbers.every(every, skip);
        }
        let Some(text) = &selection.window else { return Ok(numbers) };
        let size = size.ok_or_else(|| Error::input("--window needs a word", "give --bits or --digits"))?;
        numbers.window(window(text, size).map_err(|error| error.about("--window"))?)
    }
}

/// `count` of the numbers. With none it is the usual count, or fewer if a generator would repeat itself in so many.
pub(super) fn limited(numbers: Fractions, count: Option<u64>) -> Fractions {
    match count {
        Some(count) => numbers.take(count),
        None => numbers.take_within_period(USUAL_COUNT),
    }
}
