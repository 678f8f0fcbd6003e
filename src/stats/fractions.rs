//! The numbers that tests see: fractions of 2^64, from any source.

use std::cell::OnceCell;

use num_bigint::BigUint;

use super::contract::Conditions;
use super::from_file::FromFile;
use super::grain::Grain;
use super::repetition::Repetition;
use super::scale::{Scale, from_f64};
use super::source::{Reals, Source, Words, fill_from};
use crate::cpu::{Event, Program, Run, float_value};
use crate::generator::{Generator, Recipe};
use crate::sample::Sample;
use crate::word::{RealFormat, SignConvention, Word, WordSize};
use crate::{Error, Result};

/// A stream of numbers from 0 to 1, with what is known of their grain.
pub struct Fractions<'a> {
    source: Box<dyn Source + 'a>,
    pub(super) size: Option<WordSize>,
    endless: bool,
    /// The numbers are made as they are asked for, by a generator or a program.
    pub(super) is_made: bool,
    wanted: Option<u64>,
    given: u64,
    /// The recipe behind the numbers, whose period the sample should not pass.
    recipe: Option<Recipe>,
    /// The step of the floating point that they were made in, which can be coarser than the word that holds them.
    real_step: f64,
    is_continuous: bool,
    repetition: OnceCell<Option<Repetition>>,
    /// What was wanted, if that would have passed the period.
    pub(super) shortened_from: Option<u64>,
}

fn fraction_of_real(real: f64) -> Result<u64> {
    let outside = || {
        Error::input(
            format!("the program's output {real} is out of range"),
            "check that it makes fractions from 0 to 1",
        )
    };
    (0.0..=1.0).contains(&real).then(|| from_f64(real)).ok_or_else(outside)
}

impl<'a> Fractions<'a> {
    pub(super) fn new(source: impl Source + 'a, size: Option<WordSize>, endless: bool) -> Self {
        Self {
            source: Box::new(source),
            size,
            endless,
            is_made: endless,
            wanted: None,
            given: 0,
            recipe: None,
            real_step: 0.0,
            is_continuous: false,
            repetition: OnceCell::new(),
            shortened_from: None,
        }
    }

    /// A recipe's outputs over their modulus. They never end, so [`take`](Self::take) some.
    ///
    /// # Errors
    /// As [`Recipe::stream`].
    pub fn of_recipe(recipe: &Recipe) -> Result<Self> {
        let (mut stream, size) = (recipe.stream()?, recipe.output_size());
        if recipe.output.floating {
            let mut next = move || {
                let real = float_value(stream.next_low() as i64);
                stream.check().and_then(|()| fraction_of_real(real)).map(Some)
            };
            let numbers = Self::new(move |fractions: &mut [u64]| fill_from(fractions, &mut next), None, true);
            return Ok(Self { recipe: Some(recipe.clone()), ..numbers });
        }
        let numbers = match Scale::of(&size) {
            Scale::Wide(_) => Self::of_words(
                move || stream.next().map_or_else(|| stream.check().map(|()| None), |word| Ok(Some(word))),
                size,
                true,
            ),
            scale => {
                let fill = move |fractions: &mut [u64]| {
                    // Short stretches stay in the nearest cache between the two steps.
                    for stretch in fractions.chunks_mut(2048) {
                        stream.fill(stretch);
                        scale.apply(stretch);
                    }
                    stream.check().map(|()| fractions.len())
                };
                Self::new(fill, Some(size), true)
            }
        };
        // A sum of two fractions can pass 1, and is then a digit coarser than they are.
        let last_place_above_one = |format: RealFormat| f64::from(format.radix()).powi(1 - format.digits() as i32);
        let real_step = recipe.generator.fraction_format().map_or(0.0, last_place_above_one);
        Ok(Self { recipe: Some(recipe.clone()), real_step, ..numbers })
    }

    fn of_words(next: impl FnMut() -> Result<Option<BigUint>> + 'a, size: WordSize, endless: bool) -> Self {
        Self::new(Words::new(next, &size), Some(size), endless)
    }

    /// Any generator's outputs. They never end, so [`take`](Self::take) some.
    pub fn of_generator(mut generator: impl Generator + 'a) -> Self {
        let size = generator.clone().step().size();
        let next = move || {
            let word = generator.step();
            Error::raise(generator.fault())?;
            Ok(Some(word.to_integer()))
        };
        Self::of_words(next, size, true)
    }

    /// The outputs of a program on its emulated processor, until it halts.
    ///
    /// # Errors
    /// If the program has no `OUTPUT`.
    pub fn of_program(program: &Program) -> Result<Self> {
        let (port, mut run) = (program.require_port("the program")?.clone(), Run::new(program).for_outputs(u64::MAX));
        port.check_fits_a_run()?;
        let (scale, size) = (Scale::of(&port.size), (!port.floating).then(|| port.size.clone()));
        let mut next = move || {
            let Some(value) = run.find_map(Event::into_output) else {
                return run.fault().map_or(Ok(None), Err);
            };
            if port.floating {
                return fraction_of_real(float_value(value)).map(Some);
            }
            let word = BigUint::try_from(value).ok().filter(|word| word < port.size.modulus());
            let fraction = word.map(|word| scale.one(&word));
            let outside =
                || Error::input(format!("the program's output {value} is out of range"), "check its OUTPUT line");
            fraction.map(Some).ok_or_else(outside)
        };
        let numbers = Self::new(move |fractions: &mut [u64]| fill_from(fractions, &mut next), size, false);
        Ok(Self { is_made: true, ..numbers })
    }

    /// A file's numbers: fractions, or integers of the given size. A negative one is in two's complement.
    pub fn of_sample(sample: Sample, size: Option<WordSize>) -> Self {
        Self::of_signed_sample(sample, size, None)
    }

    /// The same, from a machine that has its own way with negative words.
    pub(crate) fn of_signed_sample(sample: Sample, size: Option<WordSize>, sign: Option<SignConvention>) -> Self {
        let size = size.or_else(|| sample.raw_bits().map(|bits| WordSize::positional(2, bits)));
        Self::new(FromFile::new(sample, size.clone(), sign), size, false)
    }

    /// Reals from 0 to 1. One outside that range is an error when it is read.
    pub fn of_reals(reals: &'a [f64]) -> Self {
        Self::new(Reals::new(reals), None, false)
    }

    /// Only the first `count`. Do this last, as it counts what the tests see.
    #[must_use]
    pub fn take(self, count: u64) -> Self {
        Self { wanted: Some(self.wanted.map_or(count, |wanted| wanted.min(count))), ..self }
    }

    /// The first `count`, unless a generator would repeat itself in those. It then takes a tenth of the period, but no
    /// fewer than 100 numbers if there are so many, and the report says so. One that is stuck within 10 numbers would
    /// leave nothing to test, so it is left to repeat itself.
    #[must_use]
    pub fn take_within_period(self, count: u64) -> Self {
        const FEWEST: u64 = 100;
        const STUCK: u64 = 10;
        match self.repetition(count).filter(|cycle| (STUCK..count).contains(&cycle.span())) {
            Some(cycle) => {
                Self { shortened_from: Some(count), ..self }.take(cycle.part(10).max(FEWEST.min(cycle.span())))
            }
            None => self.take(count),
        }
    }

    /// Makes no allowance for how few values the numbers can take, as textbooks make none.
    #[must_use]
    pub fn continuous(self) -> Self {
        Self { is_continuous: true, ..self }
    }

    /// The numbers that `source` makes from these, on words of `size`.
    pub(super) fn through<S: Source + 'a>(self, size: Option<WordSize>, source: impl FnOnce(Self) -> S) -> Self {
        let endless = self.endless && self.wanted.is_none();
        let (recipe, is_continuous, is_made) = (self.recipe.clone(), self.is_continuous, self.is_made);
        Self { recipe, is_continuous, is_made, ..Self::new(source(self), size, endless) }
    }

    /// This may read ahead, so it comes before the first number is taken.
    pub(super) fn grain(&mut self, most: u64) -> Grain {
        let most = self.wanted.map_or(most, |wanted| wanted.min(most));
        self.source.survey(most).unwrap_or_else(|| Grain { slack: self.real_step, ..Grain::of(self.size.as_ref()) })
    }

    /// The words behind the latest fractions, if they are too wide for those to hold.
    pub(super) fn wide_words(&self) -> &[BigUint] {
        self.source.wide_words()
    }

    pub(super) fn grain_note(&self) -> Option<String> {
        self.source.grain_note()
    }

    pub(super) fn source_notes(&self) -> Vec<String> {
        self.source.notes()
    }

    /// How many to ask for at a time.
    pub(super) fn chunk(&self) -> usize {
        self.wanted.map_or(usize::MAX, |all| all.try_into().unwrap_or(usize::MAX)).min(self.source.chunk())
    }

    /// This may read ahead, so it comes before the first number is taken.
    pub(super) fn conditions(&mut self) -> Result<Conditions> {
        if self.endless && self.wanted.is_none() {
            return Err(Error::input("the numbers never end", "say how many to take"));
        }
        let own_grain = self.grain(u64::MAX);
        let smoothed = Grain { modulus: None, slack: 0.0, ..own_grain };
        Ok(Conditions {
            grain: if self.is_continuous { smoothed } else { own_grain },
            own_grain,
            expected: self.wanted,
        })
    }

    pub(crate) fn fill(&mut self, fractions: &mut [u64]) -> Result<usize> {
        let room = self.wanted.map_or(u64::MAX, |wanted| wanted - self.given).min(fractions.len() as u64);
        let filled = self.source.fill(&mut fractions[..room as usize])?;
        self.given += filled as u64;
        Ok(filled)
    }

    /// It is looked for once, as far as would matter to the first `count` that is asked about.
    pub(super) fn repetition(&self, count: u64) -> Option<Repetition> {
        *self.repetition.get_or_init(|| Repetition::of_recipe(self.recipe.as_ref()?, count))
    }

    /// The most that will be given, if there is a limit.
    pub(super) fn wanted(&self) -> Option<u64> {
        self.wanted
    }

    /// The generator that the numbers come from, if they do.
    pub(crate) fn recipe(&self) -> Option<&Recipe> {
        self.recipe.as_ref()
    }

    /// Leaves the period out of the notes, where nobody will read them.
    pub(crate) fn without_period(self) -> Self {
        Self { recipe: None, ..self }
    }
}
