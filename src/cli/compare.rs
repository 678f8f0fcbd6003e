//! `wordsize compare`.

use super::arguments::GeneratorArguments;
use super::console::{Console, Outcome};
use super::sample::SampleArguments;
use crate::compare::{compare, identify};
use crate::generator::Request;
use crate::render::compare as render;
use crate::sample::Options;

const EXAMPLES: &str = "Examples:
  wordsize compare randu --seed 1 --file port.txt
  wordsize compare -m 2^31-1 -a 16807 --file results.csv --column u
  wordsize compare --file unknown.txt";

/// Where someone's sequence first departs from the right one, and why
///
/// With no generator, it says which preset gives the numbers, or recovers a, c and m from them.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Compare {
    #[command(flatten)]
    sample: SampleArguments,
    #[command(flatten)]
    generator: GeneratorArguments,
}

impl Compare {
    pub(super) fn run(mut self, console: &mut Console) -> Outcome {
        self.sample.adopt_file(&mut self.generator);
        let open = |options| self.sample.open(options, false);
        let only_a_word = self.generator.request() == self.generator.word.fill(Request::new("lcg"));
        if self.generator.name.is_none() && only_a_word {
            let word = self.generator.word.word()?.map(|word| word.size);
            let found = identify(
                open(word.iter().cloned().fold(Options::default().preferring_integers(), Options::word))?,
                word.as_ref(),
            )?;
            console.show(
                || render::identification_json(&found, word.is_some()),
                || render::identification(&found, word.is_some()),
            )?;
            return Ok((!found.matches.is_empty() || !found.rules.is_empty()).into());
        }
        let recipe = self.generator.recipe()?;
        let found = compare(&recipe, open(Options::default().word(recipe.output_size()))?)?;
        console.show(|| render::comparison_json(&recipe, &found), || render::comparison(&recipe, &found))?;
        Ok(found.difference.is_none().into())
    }
}
