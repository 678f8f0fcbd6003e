//! One output from each of a range of seeds, as a simulation takes when it seeds each process by its rank.

use std::ops::RangeInclusive;

use num_bigint::BigUint;
use rayon::prelude::*;

use super::Fractions;
use super::grain::Grain;
use super::source::Source;
use crate::generator::Request;
use crate::{Error, Result};

/// Where each number of the range goes, in a seed that has more to it.
const PLACEHOLDER: &str = "{}";

impl Fractions<'_> {
    /// The first output that the generator gives from each seed in turn. For the k-th, set `skip` to k - 1.
    ///
    /// If the request has a seed, each number of the range is put in it in place of `{}`, as in `2*{}+1` or `{},1,1`.
    ///
    /// ```
    /// use wordsize::stats::{Fractions, Test, run};
    ///
    /// let first_outputs = Fractions::across_seeds(&"minstd0".parse()?, 1..=1000)?;
    /// assert_eq!(run(&Test::list("frequency")?, first_outputs)?.failures(), 1);
    /// # Ok::<(), wordsize::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the range is empty, or the generator does not take its first seed. A later seed's error comes when it is
    /// read.
    pub fn across_seeds(request: &Request, seeds: RangeInclusive<u64>) -> Result<Self> {
        let pattern = request.get("seed").map_or(PLACEHOLDER.to_owned(), |seed| seed.text().into_owned());
        if !pattern.contains(PLACEHOLDER) {
            let fix = "leave it out, or put {} in it for each number of the range, as in --seed '{},1,1'";
            return Err(Error::input("--seed gives one seed, and --seeds many", fix));
        }
        let Some(after_the_first) = seeds.end().checked_sub(*seeds.start()) else {
            return Err(Error::input(
                "the range of seeds ends before it starts",
                "give the lowest first, as in 1..1000",
            ));
        };
        let seeding = Seeding { request: request.clone(), pattern };
        let mut first = seeding.numbers(*seeds.start()).map_err(|error| match seeding.pattern_for_parts() {
            Some(pattern) => {
                Error::input(error.cause(), format!("say where each number goes, as in --seed '{pattern}'"))
            }
            None => error,
        })?;
        let (size, grain, notes) = (first.size.clone(), first.grain(1), Vec::from_iter(first.note_on_range()));
        let source = AcrossSeeds { seeding, seeds, grain, notes, wide_words: Vec::new() };
        Ok(Self::new(source, size, false).take(after_the_first.saturating_add(1)))
    }
}

struct Seeding {
    request: Request,
    pattern: String,
}

impl Seeding {
    fn numbers(&self, seed: u64) -> Result<Fractions<'static>> {
        let written = self.pattern.replace(PLACEHOLDER, &seed.to_string());
        let recipe = self.request.clone().set("seed", written).build();
        Fractions::of_recipe(&recipe.map_err(|error| error.about(format_args!("with the seed {seed}")))?)
    }

    /// For a generator whose usual seed is several numbers, a pattern that puts the range in the first of them.
    fn pattern_for_parts(&self) -> Option<String> {
        let usual = self.request.build().ok().filter(|_| self.pattern == PLACEHOLDER)?;
        let seed = usual.given?.written.get("seed")?.text().into_owned();
        let (first, others) = seed.split_once(',')?;
        // A typed rule's seed names its values.
        let name = first.split_inclusive('=').next().filter(|name| name.ends_with('=')).unwrap_or("");
        Some(format!("{name}{PLACEHOLDER},{others}"))
    }

    /// With its word, if that is too wide for a fraction to hold.
    fn first_output(&self, seed: u64) -> Result<(u64, Option<BigUint>)> {
        let (mut numbers, mut fraction) = (self.numbers(seed)?, [0]);
        numbers.fill(&mut fraction).map_err(|error| error.about(format_args!("with the seed {seed}")))?;
        Ok((fraction[0], numbers.wide_words().first().cloned()))
    }
}

struct AcrossSeeds {
    seeding: Seeding,
    seeds: RangeInclusive<u64>,
    grain: Grain,
    notes: Vec<String>,
    wide_words: Vec<BigUint>,
}

impl Source for AcrossSeeds {
    fn fill(&mut self, fractions: &mut [u64]) -> Result<usize> {
        let seeds = Vec::from_iter(self.seeds.by_ref().take(fractions.len()));
        // Errors are gathered in order, so that the one reported is the first.
        let outputs: Vec<_> = seeds.par_iter().map(|&seed| self.seeding.first_output(seed)).collect();
        self.wide_words.clear();
        for (slot, output) in fractions.iter_mut().zip(outputs) {
            let (fraction, wide_word) = output?;
            *slot = fraction;
            self.wide_words.extend(wide_word);
        }
        Ok(seeds.len())
    }

    /// Starting a generator is slow beside stepping one, and progress is shown between chunks.
    fn chunk(&self) -> usize {
        256
    }

    fn survey(&mut self, _most: u64) -> Option<Grain> {
        Some(self.grain)
    }

    fn wide_words(&self) -> &[BigUint] {
        &self.wide_words
    }

    fn notes(&self) -> Vec<String> {
        self.notes.clone()
    }
}
