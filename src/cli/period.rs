//! `wordsize period`.

use std::path::PathBuf;

use serde_json::json;

use super::arguments::{FactoringArguments, GeneratorArguments, count, metered, optional_count};
use super::console::{Console, Outcome};
use super::output::Output;
use super::{batch, check};
use crate::error::excerpt;
use crate::generator::Recipe;
use crate::period::{self, Finding, Options, Receipt};
use crate::teaching::order::derive;
use crate::{Error, Result, file, render, sample};

const EXAMPLES: &str = "Examples:
  wordsize period --machine ibm704 -a 5^13
  wordsize period --digits 4 -a 109 --explain
  wordsize period -m 10^8+1 -a 23 --walk
  wordsize period middle-square --digits 4 --seed 8065
  wordsize period --bits 16 --rule 'x ^= x << 7; x ^= x >> 9; x ^= x << 8'
  wordsize period --routine power-residue --machine ibm650 -a 100011";

/// The period and tail, the period of each bit or digit, and the reason
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Period {
    /// Derive the period step by step, in tables that can be checked by hand
    #[arg(long, conflicts_with_all = ["batch", "check", "shard"])]
    explain: bool,
    /// Take every step, and do not take the period on trust
    #[arg(long)]
    walk: bool,
    #[command(flatten)]
    factoring: FactoringArguments,
    /// Take one generator from each line of a file
    #[arg(long, value_name = "FILE", conflicts_with_all = ["shard", "merge", "check", "checkpoint"])]
    batch: Option<PathBuf>,
    /// The sheet of a batch that is a workbook, by name or by number from 1
    #[arg(long, value_name = "SHEET", requires = "batch")]
    sheet: Option<String>,
    /// Check the certificate and the other claims in the saved output of `period --json`
    #[arg(long, value_name = "FILE", conflicts_with_all = ["shard", "merge", "walk", "checkpoint"])]
    check: Option<PathBuf>,
    /// The most steps that a walk may take
    #[arg(long, value_name = "N", help_heading = "Long walks")]
    max_steps: Option<String>,
    /// Use only the vector instructions that every processor of this kind has
    #[arg(long, help_heading = "Long walks")]
    portable: bool,
    /// Walk, saving to this file every second, and resume from it
    #[arg(long, value_name = "FILE", help_heading = "Long walks")]
    checkpoint: Option<PathBuf>,
    /// Walk part I of N, counted from 1, and print its receipt
    #[arg(long, value_name = "I/N", help_heading = "Long walks")]
    shard: Option<String>,
    /// Write the shard's receipt to this file, or - for standard output
    #[arg(long, short = 'o', value_name = "FILE", requires = "shard", help_heading = "Long walks")]
    receipt: Option<PathBuf>,
    /// Join the receipts of all the shards
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with_all = ["shard", "checkpoint"], help_heading = "Long walks")]
    merge: Vec<PathBuf>,
    #[command(flatten)]
    generator: GeneratorArguments,
}

impl Period {
    pub(super) fn run(self, console: &mut Console) -> Outcome {
        if (self.batch.is_some() || self.check.is_some() || !self.merge.is_empty()) && self.generator.is_given() {
            return Err(Error::input("the file gives the generator", "leave out the generator's name and flags").into());
        }
        if let Some(path) = &self.check {
            return check::run(path, &self.options(Options::default())?, console);
        }
        let options = self.options(metered("steps"))?;
        if let Some(path) = &self.batch {
            let reading = self.sheet.iter().fold(sample::Options::default(), |reading, sheet| reading.sheet(sheet));
            return batch::run(path, &reading, &|recipe| self.solve_briefly(recipe), console);
        }
        let (recipe, finding) = if self.merge.is_empty() {
            let recipe = self.generator.recipe()?;
            if let Some(shard) = &self.shard {
                return self.walk_shard(&recipe, shard, &options, console);
            }
            let finding = self.solve(&recipe, &options)?;
            (recipe, finding)
        } else {
            let receipts = self.merge.iter().map(|path| Receipt::load(path)).collect::<Result<Vec<_>>>()?;
            period::merge_receipts(&receipts, &options).map(|(recipe, period)| (recipe, Finding::Exact(period)))?
        };
        drop(options);
        let working = match &finding {
            Finding::Exact(period) if self.explain => derive(&recipe, period, &self.factoring.factoring()?)?,
            _ => Vec::new(),
        };
        let working: Vec<_> = working.iter().map(render::calc::table).collect();
        console.show(
            || render::period::json(&recipe, &finding, &working),
            || render::period::text(&recipe, &finding, &working),
        )
    }

    fn options(&self, start: Options) -> Result<Options> {
        let mut options = start.factoring(self.factoring.factoring()?);
        if let Some(steps) = optional_count("--max-steps", self.max_steps.as_ref(), 1..=1 << 63)? {
            options = options.max_steps(steps);
        }
        if let Some(path) = &self.checkpoint {
            if Output::checked(path)?.is_stdout() || (path.exists() && !path.is_file()) {
                return Err(Error::input(
                    "a checkpoint is read back, so it must be a file",
                    "give --checkpoint a name",
                ));
            }
            options = options.checkpoint(path);
        }
        Ok(if self.portable { options.portable() } else { options })
    }

    fn solve(&self, recipe: &Recipe, options: &Options) -> Result<Finding> {
        if self.walk || self.checkpoint.is_some() {
            period::walk(recipe, options).map(Finding::Exact)
        } else {
            period::find(recipe, options)
        }
    }

    /// A batch shows no reasons or positions, so a congruential generator is spared them.
    fn solve_briefly(&self, recipe: &Recipe) -> Result<Finding> {
        match recipe.affine().filter(|_| !self.walk) {
            Some(lcg) => period::prove_congruential(lcg, &self.factoring.factoring()?).map(Finding::Exact),
            None => self.solve(recipe, &self.options(metered("steps"))?),
        }
    }

    fn walk_shard(&self, recipe: &Recipe, shard: &str, options: &Options, console: &mut Console) -> Outcome {
        let malformed = || Error::input(format!("--shard: `{}` is not I/N", excerpt(shard)), "write one such as 3/64");
        let (index, total) = shard.split_once('/').ok_or_else(malformed)?;
        let (index, total) = (count("--shard", index, 0..=1 << 32)?, count("--shard", total, 1..=1 << 32)?);
        let output = self.receipt.as_deref().map(Output::checked).transpose()?;
        if let Some((path, checkpoint)) = self.receipt.as_ref().zip(self.checkpoint.as_ref())
            && file::are_same(path, checkpoint)
        {
            let cause = format!("the receipt would replace {}, which is the checkpoint", file::name(path));
            return Err(Error::input(cause, "give each a file of its own").into());
        }
        let receipt = period::walk_shard(recipe, index, total, options)?;
        let Some((path, output)) = self.receipt.as_ref().zip(output).filter(|(_, output)| !output.is_stdout()) else {
            console.json = false;
            return console.show_as_it_is(|| json!(null), || receipt.to_json());
        };
        output.save(receipt.to_json().as_bytes())?;
        console.show(
            || json!({ "shard": index, "shards": total, "steps_walked": receipt.steps_walked().to_string(), "receipt": path.display().to_string() }),
            || format!("Shard {index} of {total} took {} steps. Its receipt is {}.\n", receipt.steps_walked(), file::name(path)),
        )
    }
}
