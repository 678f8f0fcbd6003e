//! `wordsize verify`.

use serde_json::json;

use super::arguments::{WordArguments, metered};
use super::console::{Console, Outcome};
use crate::claims::{Scope, Theorem, Verification, verify, verify_on_processors};
use crate::render::table::Table;

const EXAMPLES: &str = "Examples:
  wordsize verify
  wordsize verify --bits 48
  wordsize verify decimal-period --machine ibm650
  wordsize verify --machine ibm704 --emulate";

/// Check the stated period theorems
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
        let kernel = options.vectors().name();
        console.show(|| as_json(&outcome, kernel), || as_text(&outcome, kernel))?;
        Ok(outcome.holds().into())
    }
}

fn as_json(outcome: &Verification, kernel: &str) -> serde_json::Value {
    let mut whole = json!(outcome);
    whole["kernel"] = kernel.into();
    whole
}

fn as_text(outcome: &Verification, kernel: &str) -> String {
    let rows = outcome.checks.iter().map(|check| {
        [
            check.theorem.name(),
            &check.machine,
            &check.stated,
            &check.found,
            check.method,
            if check.holds { "yes" } else { "NO" },
        ]
    });
    let mut text = Table::new(["theorem", "machine", "stated", "found", "method", "holds"]).with_rows(rows).to_string();
    if !outcome.edges.is_empty() {
        text += "\nWhere they stop holding:\n";
    }
    for edge in &outcome.edges {
        text += &format!("  {:17}  at {}: {}, not {}\n", edge.theorem.name(), edge.word, edge.found, edge.stated);
    }
    let holding = outcome.checks.iter().filter(|check| check.holds).count();
    text + &format!("\n{holding} of {} checks hold. Walks use the {kernel} path.\n", outcome.checks.len())
}
