//! The flags that say where numbers to test come from: a generator, a routine or a file.

use std::num::NonZeroU64;

use super::arguments::{GeneratorArguments, optional_count};
use super::program::{ProgramArguments, emulated};
use super::sample::SampleArguments;
use crate::generator::window;
use crate::machine::Machine;
use crate::sample::Options;
use crate::stats::{Fractions, Trigger};
use crate::word::WordSize;
use crate::{Error, Result};

/// About an hour's work.
pub(super) const MAX_NUMBERS: u64 = 100_000_000_000;
const MAX_DROPPED: u64 = 1 << 32;

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(super) struct NumberArguments {
    /// Take the outputs of this routine or program, run on --machine
    #[arg(long, value_name = "PROGRAM", conflicts_with_all = ["file", "name"])]
    routine: Option<String>,
    /// Take only the ten numbers after each of Gebhardt's triggers
    #[arg(long, value_enum, value_name = "TRIGGER")]
    after: Option<Trigger>,
    #[command(flatten)]
    pub(super) generator: GeneratorArguments,
    #[command(flatten)]
    sample: SampleArguments,
    #[command(flatten)]
    program: ProgramArguments,
}

impl NumberArguments {
    pub(super) fn is_generator(&self) -> bool {
        self.routine.is_none() && !self.sample.is_given() && self.after.is_none()
    }

    /// The numbers, and their name. A generator or routine gives `usual` of them if there is no `count`.
    pub(super) fn open(&self, count: Option<u64>, usual: u64) -> Result<(Fractions<'static>, String)> {
        let generator = &self.generator;
        if self.routine.is_none() && self.program.is_given() {
            return Err(Error::input("--set and --output are for a program", "add --routine, or leave them out"));
        }
        let (numbers, name, count) = if let Some(name) = &self.routine {
            generator
                .allow_only("a routine", &["machine", "multiplier", "increment", "seed", "skip", "every", "window"])?;
            let (machine, model) = emulated(generator.word.machine.as_deref())?;
            // The tests stop the routine, so it is only asked for as many as any machine can count.
            let program =
                self.program.load(model, name, &self.program.arguments(&generator.constants)?.counting(1 << 32))?;
            let size = program.require_port(name)?.size.clone();
            (
                self.selected(Fractions::of_program(&program)?, Some(&size))?,
                format!("{name} on {}", machine.id()),
                count.or(Some(usual)),
            )
        } else if self.sample.is_given() {
            generator.allow_only("a file", &["machine", "bits", "digits", "modulus", "skip", "every", "window"])?;
            let word = generator.word.word()?;
            let sign = word.as_ref().and_then(|word| word.machine.as_ref()).map(Machine::sign);
            let size = word.map(|word| word.size);
            let sample =
                self.sample.open(size.iter().cloned().fold(Options::default(), Options::word), count.is_some())?;
            let size = size.or(sample.raw_bits().map(|bits| WordSize::positional(2, bits)));
            let name = sample.name().to_owned();
            (self.selected(Fractions::of_signed_sample(sample, size.clone(), sign), size.as_ref())?, name, count)
        } else {
            let recipe = generator.recipe().map_err(|error| {
                if generator.is_given() { error } else { error.or("name a preset, or give --file") }
            })?;
            (Fractions::of_recipe(&recipe)?, recipe.to_string(), count.or(Some(usual)))
        };
        let numbers = self.after.into_iter().fold(numbers, Fractions::after);
        Ok((count.into_iter().fold(numbers, Fractions::take), name))
    }

    /// What a generator does for itself.
    fn selected(&self, mut numbers: Fractions<'static>, size: Option<&WordSize>) -> Result<Fractions<'static>> {
        let selection = &self.generator.selection;
        let skip = optional_count("--skip", selection.skip.as_ref(), 0..=MAX_DROPPED)?;
        let every = optional_count("--every", selection.every.as_ref(), 1..=MAX_DROPPED)?.and_then(NonZeroU64::new);
        if skip.is_some() || every.is_some() {
            numbers = numbers.every(every.unwrap_or(NonZeroU64::MIN), skip.unwrap_or(0));
        }
        let Some(text) = &selection.window else { return Ok(numbers) };
        let size = size.ok_or_else(|| Error::input("--window needs a word", "give --bits or --digits"))?;
        numbers.window(window(text, size).map_err(|error| error.about("--window"))?)
    }
}
