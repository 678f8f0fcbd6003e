//! `wordsize verify`.

use super::arguments::{WordArguments, metered};
use super::console::{Console, Outcome};
use crate::claims::{Scope, Theorem, verify, verify_on_processors};
use crate::render::verify as render;

const EXAMPLES: &str = "Examples:
  wordsize verify
  wordsize verify --bits 48
  wordsize verify decimal-period --machine ibm650
  wordsize verify --machine ibm704 --emulate";

/// State the period theorems, and check each
///
/// Each is checked on every multiplier and seed of small words, by a full walk on the real machines, and by
/// certificate on wide words.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Verify {
    /// The theorems to check, from `wordsize list theorems` [default: all]
    #[arg(value_name = "THEOREM")]
    theorems: Vec<String>,
    /// Also make every call of a period on each processor's own instructions, which takes minutes on IBM's
    #[arg(long)]
    emulate: bool,
    /// Use only the vector instructions that every processor of this kind has
    #[arg(long)]
    portable: bool,
    #[command(flatten)]
    word: WordArguments,
}

impl Verify {
    pub(super) fn run(self, console: &mut Console) -> Outcome {
        let theorems = self.theorems.iter().map(|name| name.parse()).collect::<Result<Vec<Theorem>, _>>()?;
        let scope = self
            .word
            .word()?
            .map_or(Scope::Everything, |word| word.machine.map_or(Scope::Word(word.size), Scope::Machine));
        let options = if self.portable { metered("steps").portable() } else { metered("steps") };
        let mut outcome = verify(&theorems, &scope, &options)?;
        if self.emulate {
            outcome.checks.extend(verify_on_processors(&theorems, &scope, &options)?);
        }
        let vectors = options.vectors();
        let is_one_word = !matches!(scope, Scope::Everything);
        console.show(|| render::json(&outcome, vectors), || render::text(&outcome, vectors, is_one_word))?;
        Ok(outcome.holds().into())
    }
}
