//! `wordsize report`.

use std::path::PathBuf;

use super::arguments::{GeneratorArguments, optional_count};
use super::console::{Console, Outcome};
use super::numbers::{MAX_NUMBERS, limited};
use super::output::Output;
use super::plot::brief;
use crate::lattice::spectral;
use crate::machine::Machine;
use crate::period;
use crate::render::joined;
use crate::render::report::Page;
use crate::stats::{self, Fractions, Test};
use crate::teaching::{explain::explain, figures};
use crate::text::quoted;

const EXAMPLES: &str = "Examples:
  wordsize report randu -o randu.html
  wordsize report --machine ibm650 -a 100011 -o 650.html";

/// One HTML page on a generator: its history, a verdict, and the evidence
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Report {
    /// The page to write, or - for standard output
    #[arg(short = 'o', long = "out", value_name = "FILE")]
    out: PathBuf,
    /// How many numbers to test [default: 100000, or fewer if the period is shorter]
    #[arg(short = 'n', long, value_name = "N")]
    count: Option<String>,
    #[command(flatten)]
    generator: GeneratorArguments,
}

impl Report {
    pub(super) fn run(self, console: &mut Console) -> Outcome {
        let (recipe, count) = (self.generator.recipe()?, optional_count("-n", self.count.as_ref(), 1..=MAX_NUMBERS)?);
        let output = Output::checked(&self.out)?;
        let words = std::env::args_os().skip(1).map(|word| quoted(&word.to_string_lossy()));
        let period = period::find(&recipe, &brief());
        let machine = self.generator.word.machine_again();
        let page = Page {
            command: format!("wordsize {}", joined(words, " ")),
            machine: machine.as_ref().map(|machine| machine.name().to_owned()),
            notation: machine.as_ref().map(Machine::notation),
            steps: explain(&recipe).and_then(|steps| steps.take(8).collect()),
            spectrum: spectral(&recipe, 8),
            planes: figures::planes(&recipe, 96, period.as_ref().ok())?,
            pairs: figures::pairs(&recipe, None, None, 1500)?,
            triples: figures::triples(&recipe, 5000)?,
            tests: stats::run(&Test::all(), limited(Fractions::of_recipe(&recipe)?, count))?,
            period,
            recipe,
        };
        output.write("page", page.html().as_bytes(), console)
    }
}
