//! `wordsize cycles`.

use std::io::Write;

use super::arguments::{FactoringArguments, GeneratorArguments, metered};
use super::console::{Console, Outcome, Verdict};
use crate::Result;
use crate::generator::Recipe;
use crate::period::{Census, CycleClass, Method, cycles};
use crate::render::table::Table;
use crate::render::{fields, joined};

const EXAMPLES: &str = "Examples:
  wordsize cycles -m 64 -a 13
  wordsize cycles randu-1130
  wordsize cycles middle-square --digits 4";

/// Every cycle of the state space, and the states that lie on tails
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Cycles {
    #[command(flatten)]
    factoring: FactoringArguments,
    #[command(flatten)]
    generator: GeneratorArguments,
}

/// For work on all the states, where a family that needs a seed can have any.
pub(super) fn seedless(generator: &GeneratorArguments) -> Result<Recipe> {
    generator.recipe().or_else(|error| match generator.constants.seed {
        None => generator.request().set("seed", 0).build().map_err(|_| error),
        Some(_) => Err(error),
    })
}

impl Cycles {
    pub(super) fn run(self, console: &mut Console) -> Outcome {
        let census = cycles(&seedless(&self.generator)?, &metered("states").factoring(self.factoring.factoring()?))?;
        console.show(|| &census, || table(&census))?;
        if !console.json {
            let method = if census.method == Method::Walk { "walk of every state" } else { "proof" };
            let totals = [
                ("states", census.states.to_string()),
                ("on tails", census.transient_states.to_string()),
                ("method", method.to_owned()),
            ];
            write!(console.out, "\n{}", fields(&totals))?;
        }
        Ok(Verdict::Holds)
    }
}

fn table(census: &Census) -> Table {
    let row = |class: &CycleClass| [class.length.to_string(), class.count.to_string(), joined(&class.example, ",")];
    Table::new(["length", "cycles", "example seed"]).with_rows(census.cycles.iter().map(row))
}
