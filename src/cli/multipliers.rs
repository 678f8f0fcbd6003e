//! `wordsize multipliers`.

use serde_json::{Value, json};

use super::arguments::{FactoringArguments, WordArguments, count, optional_count};
use super::console::{Console, Outcome};
use crate::Error;
use crate::lattice::multipliers::{Judge, Rating};
use crate::machine::{Machine, MultiplyCost};
use crate::number::parse_natural;
use crate::render::run::{duration, timing};
use crate::render::table::Table;
use crate::render::{compact, counted, fields, in_full};

/// Days of work.
const MOST_TRIES: u64 = 1 << 40;
/// Above 64 bits each one gets the full test, and is remembered.
const MOST_WIDE_TRIES: u64 = 3_000_000;

const EXAMPLES: &str = "Examples:
  wordsize multipliers --machine ibm650
  wordsize multipliers --machine ibm7090 --max-weight 8
  wordsize multipliers -m 2^31-1 --all
  wordsize multipliers --bits 31 -a 65539";

/// Judge a multiplier, or search a word for the best, by period, merit and cost
///
/// The manual's advice, a multiplier near the square root of the modulus, is shown beside the result.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Multipliers {
    /// Judge this multiplier, and do not search
    #[arg(short = 'a', long, value_name = "A")]
    multiplier: Option<String>,
    /// The increment
    #[arg(short = 'c', long, value_name = "C", default_value = "0")]
    increment: String,
    /// Take the merit over tuples up to this length
    #[arg(long, value_name = "T", default_value = "6")]
    max_dim: String,
    /// Candidates to try; a word with no more than this is searched whole [default: a few seconds' worth]
    #[arg(long, value_name = "N")]
    tries: Option<String>,
    /// Try every multiplier, which takes minutes on a word of 31 bits
    #[arg(long, conflicts_with_all = ["tries", "multiplier"])]
    all: bool,
    /// The largest sum of bits or digits to allow
    #[arg(long, value_name = "W")]
    max_weight: Option<String>,
    /// How many of the best to show
    #[arg(short = 'n', long, value_name = "N", default_value = "5")]
    count: String,
    #[command(flatten)]
    factoring: FactoringArguments,
    #[command(flatten)]
    word: WordArguments,
}

impl Multipliers {
    pub(super) fn run(self, console: &mut Console) -> Outcome {
        let word = self.word.word()?.ok_or_else(|| {
            Error::input("multipliers are judged for a word", "give --machine, --bits, --digits or -m")
        })?;
        let number = |flag: &str, text: &str| parse_natural(text).map_err(|error| error.about(flag));
        let most = count("--max-dim", &self.max_dim, 2..=8)? as usize;
        let judge =
            Judge::new(&word.size, &number("--increment", &self.increment)?, most, &self.factoring.factoring()?)?;
        let judge = word.machine.iter().fold(judge, Judge::timed_on);
        let mut head = vec![("word", word.size.to_string()), ("longest period", in_full(&judge.longest_period()))];
        let (mut rows, mut search) = (Vec::new(), Value::Null);
        if let Some(text) = &self.multiplier {
            rows.push((
                "given",
                judge.rate(&number("--multiplier", text)?).map_err(|error| error.about("--multiplier"))?,
            ));
        } else {
            let weight = optional_count("--max-weight", self.max_weight.as_ref(), 1..=10_000)?
                .map_or(u32::MAX, |weight| weight as u32);
            let most_tries = if word.size.value_bits() > 64 { MOST_WIDE_TRIES } else { MOST_TRIES };
            let tries = match optional_count("--tries", self.tries.as_ref(), 1..=most_tries)? {
                Some(tries) => tries,
                None if self.all => every_choice(&judge, most_tries)?,
                None => judge.usual_tries(weight),
            };
            let found = judge.search(tries, weight, count("-n", &self.count, 1..=1000)? as usize)?;
            head.push((
                "tried",
                format!(
                    "{} of that period{}",
                    counted(found.tried, "multiplier"),
                    if found.exhaustive { ", which is all of them" } else { "" }
                ),
            ));
            search = json!({ "tried": found.tried, "exhaustive": found.exhaustive });
            rows.extend(
                found
                    .best
                    .into_iter()
                    .map(|rating| ("best", rating))
                    .chain(found.cheaper.into_iter().map(|rating| ("cheaper", rating))),
            );
        }
        rows.extend(
            judge
                .near_root()
                .map(|multiplier| judge.rate(&multiplier))
                .transpose()?
                .map(|rating| ("near-root", rating)),
        );
        head.extend(word.machine.as_ref().map(|machine| ("cost", cost(machine))));
        let json = || json!({ "longest_period": judge.longest_period().to_string(), "search": search, "multipliers": Vec::from_iter(rows.iter().map(as_json)) });
        console.show(json, || format!("{}\n{}", fields(&head), table(&rows, most)))
    }
}

fn every_choice(judge: &Judge, most: u64) -> Result<u64, Error> {
    u64::try_from(judge.choices()).ok().filter(|&choices| choices <= most).ok_or_else(|| {
        let cause = format!(
            "there are {} multipliers to try, and the limit is {}",
            compact(&judge.choices()),
            compact(&most.into())
        );
        Error::limit(cause, "leave out --all, and give --tries for a longer search")
    })
}

fn cost(machine: &Machine) -> String {
    let follows = match machine.multiply_cost() {
        MultiplyCost::Fixed => "a multiplication's time hardly depends on the weight",
        MultiplyCost::OneBits => "a multiplication's time follows the weight, which is the count of 1 bits",
        MultiplyCost::DigitSum => "a multiplication's time follows the weight, which is the digit sum",
    };
    machine.model().map_or(follows.to_owned(), |model| {
        format!("{follows}; times are for one output of the shipped routines ({})", timing(model))
    })
}

fn table(rows: &[(&str, Rating)], most: usize) -> Table {
    let timed = rows.iter().any(|(_, rating)| rating.times.is_some());
    let header = ["why", "multiplier", "period", "merit"]
        .map(str::to_owned)
        .into_iter()
        .chain((2..=most).map(|t| format!("t={t}")));
    let header = header.chain(["weight", "multiply", "shift-and-add"].map(str::to_owned).into_iter().take(if timed {
        3
    } else {
        1
    }));
    Table::new(header).keyed_by(2).with_rows(rows.iter().map(|(why, Rating { period, spectrum, weight, times })| {
        let merits = spectrum.dimensions.iter().map(|dimension| format!("{:.2}", dimension.merit));
        let first =
            [why.to_string(), spectrum.multiplier.to_string(), compact(period), format!("{:.4}", spectrum.merit())];
        first.into_iter().chain(merits).chain([weight.to_string()]).chain(times.iter().flatten().copied().map(duration))
    }))
}

fn as_json((why, rating): &(&str, Rating)) -> Value {
    let mut row = json!(rating);
    row["why"] = (*why).into();
    row
}
