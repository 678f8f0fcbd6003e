//! `wordsize generate`.

use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use clap::ValueEnum;
use rand_core::Rng;

use super::arguments::{GeneratorArguments, count, optional_count, real};
use super::console::{Console, Outcome, Verdict, warn};
use crate::generator::variates::{self, Weights};
use crate::generator::{Recipe, Request, Stream};
use crate::number::Factoring;
use crate::period::{self, Reason};
use crate::progress::Job;
use crate::render::compact;
use crate::render::page;
use crate::render::paper::Paper;
use crate::render::values::{Printer, Style};
use crate::render::working::{explained, notation_for};
use crate::teaching::explain::explain;
use crate::word::{Notation, Word};
use crate::{Error, Result};

const EXAMPLES: &str = "Examples:
  wordsize generate --digits 4 -a 109 --seed 2357 -n 5 --explain
  wordsize generate randu --skip 1e9 -n 3 --format fraction
  wordsize generate java-random --seed 42 --call 'nextInt(10)'
  wordsize generate minstd --normal 0,1 -n 5
  wordsize generate ranmar --format raw32 | dieharder -g 200 -d 0";

/// The outputs, one to a line
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Generate {
    /// How many [default: 10, or endless for raw output]
    #[arg(short = 'n', long = "count", value_name = "N", allow_hyphen_values = true)]
    count: Option<String>,
    /// How to write them [default: decimal, or as the preset's original did]
    #[arg(long, value_enum, group = "kind")]
    format: Option<Format>,
    /// Show the arithmetic of each step
    #[arg(long, group = "kind")]
    explain: bool,
    /// Decide among alternatives 0, 1, ... with these whole-number weights
    #[arg(long, value_name = "W,W...", group = "kind", help_heading = "Variates")]
    weights: Option<String>,
    /// Invert a distribution function: exponential:MEAN, or steps:W,W... for a density of steps
    #[arg(long, value_name = "LAW", group = "kind", help_heading = "Variates")]
    inverse: Option<String>,
    /// Nearly normal values, each from a sum of 12
    #[arg(long, value_name = "MEAN,SD", group = "kind", allow_hyphen_values = true, help_heading = "Variates")]
    normal: Option<String>,
    /// Shuffle 1 to K; takes only -a and --seed
    #[arg(long, value_name = "K", group = "kind", conflicts_with = "count", help_heading = "Variates")]
    permute: Option<String>,
    /// Shuffle by the powers of a primitive root, or by a binary word less its two low bits [default: prime]
    #[arg(long, value_enum, requires = "permute", help_heading = "Variates")]
    method: Option<Permutation>,
    #[command(flatten)]
    generator: GeneratorArguments,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// Integers
    Decimal,
    /// The full word in octal
    Octal,
    /// The full word in binary
    Binary,
    /// The full word in hexadecimal
    Hex,
    /// The full word as its machine prints it, leading zeros too
    Word,
    /// The exact fraction of the modulus
    Fraction,
    /// That fraction as a double
    Real,
    /// The congruential state behind each output
    State,
    /// n, the integer and the double, under a header
    Csv,
    /// Little-endian 32-bit words, packed from the high-order end of the outputs
    #[value(alias = "raw")]
    Raw32,
    /// The same in 64-bit words
    Raw64,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Permutation {
    Prime,
    Binary,
}

impl Generate {
    pub(super) fn run(self, console: &mut Console) -> Outcome {
        if let Some(items) = &self.permute {
            return self.permute(count("--permute", items, 1..=1 << 60)?, console);
        }
        let asked = optional_count("-n", self.count.as_ref(), 0..=u64::MAX)?;
        let (recipe, n) = (self.generator.recipe()?, asked.unwrap_or(10));
        warn_if_poor(&recipe);
        if self.explain {
            return self.explain(&recipe, n, console);
        }
        if let Some(mut variate) = self.variate()? {
            return list_drawn(console, n, recipe.stream()?, |stream, _| variate(stream));
        }
        let format = self.format.unwrap_or(match &recipe.output {
            output if output.exact_fraction => Format::Fraction,
            output if output.real => Format::Real,
            _ => Format::Decimal,
        });
        if console.json && matches!(format, Format::Csv | Format::Raw32 | Format::Raw64) {
            return Err(Error::input("that format is not JSON", "leave out --json or --format").into());
        }
        let style = match format {
            Format::Raw32 | Format::Raw64 => return raw(recipe.stream()?, format, asked, console),
            Format::Csv => return csv(&recipe, n, console),
            Format::Decimal => Style::Integer,
            Format::Octal => Style::Padded(Notation::Octal),
            Format::Binary => Style::Padded(Notation::Binary),
            Format::Hex => Style::Padded(Notation::Hex),
            Format::Word => {
                let machine = self.generator.word.word()?.and_then(|word| word.machine);
                Style::Padded(machine.map_or_else(|| recipe.output_size().notation(), |machine| machine.notation()))
            }
            Format::Fraction => Style::Fraction,
            Format::Real => recipe.output.figures.filter(|_| self.format.is_none()).map_or(Style::Real, Style::Figures),
            Format::State if recipe.affine().is_some() => Style::State,
            Format::State => {
                let fix = "name one, such as randu, or give -a and a word";
                return Err(Error::input("--format state needs a congruential generator on a whole word", fix).into());
            }
        };
        let recipe = if style == Style::State { recipe.whole_words() } else { recipe };
        let (mut stream, printer) = (recipe.stream()?, Printer::new(&recipe, style));
        if style != Style::Integer
            || recipe.output.signed
            || stream.size().value_bits() > 64
            || recipe.generator.may_have_faults()
        {
            return list_drawn(console, n, stream, |stream, _| printer.print(&stream.next_integer()));
        }
        let mut block = vec![0; n.min(1024) as usize];
        list(console, n, |index, text| {
            if index % 1024 == 0 {
                stream.fill(&mut block);
            }
            text.push_str(itoa::Buffer::new().format(block[index as usize % 1024]));
            Ok(())
        })
    }

    fn explain(&self, recipe: &Recipe, count: u64, console: &mut Console) -> Outcome {
        let (mut steps, printer) = (explain(recipe)?, Printer::new(recipe, Style::Integer));
        let own = self.generator.word.machine_again().map(|machine| machine.notation());
        let between_lines = if console.json { "\\n" } else { "\n" };
        let mut chosen = None;
        list(console, count, |index, text| {
            let Some(step) = steps.next().transpose()? else { return Ok(()) };
            let notation = *chosen.get_or_insert_with(|| {
                let notation = notation_for(&step, &Paper::new(&step.word.size(), own, page::width()));
                if notation != step.word.size().notation() {
                    text.push_str(&format!("The words are in {}.\n", notation.name()));
                }
                notation
            });
            let after = if recipe.gives_whole_words() {
                String::new()
            } else {
                format!(", which gives {}", printer.print(&recipe.output_of(&step.word.to_integer())))
            };
            text.push_str(&explained(index + 1, &step, &after, notation, page::width()).replace('\n', between_lines));
            Ok(())
        })
    }

    fn variate(&self) -> Result<Option<Variate>> {
        let weights = |flag: &str, text: &str| {
            Weights::new(&text.split(',').map(|w| count(flag, w, 0..=u64::MAX)).collect::<Result<Vec<_>>>()?)
        };
        Ok(Some(
            match (
                &self.weights,
                &self.normal,
                self.inverse.as_ref().map(|law| law.split_once(':').unwrap_or((law, "1"))),
            ) {
                (Some(text), ..) => {
                    let weights = weights("--weights", text)?;
                    Box::new(move |stream| weights.decide(stream).to_string())
                }
                (_, Some(text), _) => {
                    let (mean, deviation) = text
                        .split_once(',')
                        .ok_or_else(|| Error::input("--normal takes two numbers", "write --normal 0,1"))?;
                    let (mean, deviation) = (real("--normal", mean)?, real("--normal", deviation)?);
                    Box::new(move |stream| variates::normal(stream, mean, deviation).to_string())
                }
                (.., Some(("steps", text))) => {
                    let weights = weights("--inverse", text)?;
                    Box::new(move |stream| weights.inverse(stream).to_string())
                }
                // 1 - u is never 0, so an output of exactly 0 has a logarithm to take.
                (.., Some(("exponential", mean))) => {
                    let mean = real("--inverse", mean)?;
                    Box::new(move |stream| variates::inverse(stream, |u| -mean * (-u).ln_1p()).to_string())
                }
                (.., Some((law, _))) => return Err(Error::unknown("distribution", law, ["exponential", "steps"])),
                _ => return Ok(None),
            },
        ))
    }

    fn permute(&self, items: u64, console: &mut Console) -> Outcome {
        let constants = &self.generator.constants;
        if constants.increment.is_some() || self.generator.request() != constants.fill(Request::new("lcg")) {
            return Err(Error::input(
                "--permute chooses its own generator and modulus",
                "give only -a and --seed with it",
            )
            .into());
        }
        let multiplier = optional_count("--multiplier", constants.multiplier.as_ref(), 0..=u64::MAX)?;
        let seed = optional_count("--seed", constants.seed.as_ref(), 0..=u64::MAX)?.unwrap_or(1);
        let mut order: Box<dyn Iterator<Item = u64>> = match self.method {
            Some(Permutation::Binary) => Box::new(variates::binary_permutation(items, multiplier, seed)?),
            _ => Box::new(variates::prime_permutation(items, multiplier, seed)?),
        };
        list(console, items, |_, text| {
            text.extend(order.next().map(|item| item.to_string()));
            Ok(())
        })
    }
}

type Variate = Box<dyn FnMut(&mut Stream) -> String>;

/// Writes `count` values as they are made, so that memory does not grow with the count. Those before one that cannot
/// be made are not lost.
fn list(console: &mut Console, count: u64, mut value: impl FnMut(u64, &mut String) -> Result<()>) -> Outcome {
    let [open, first, later, after, close] =
        if console.json { ["{\"values\": [", "\n  \"", ",\n  \"", "\"", "\n]}\n"] } else { ["", "", "", "\n", ""] };
    let mut text = open.to_owned();
    let job = if console.is_to_file() { Job::start("values", Some(count)) } else { Job::default() };
    for index in 0..count {
        let before = text.len();
        text.push_str(if index == 0 { first } else { later });
        if let Err(error) = value(index, &mut text) {
            write!(console.out, "{}{close}", &text[..before])?;
            return Err(error.into());
        }
        text.push_str(after);
        if text.len() >= 1 << 16 {
            console.out.write_all(text.as_bytes())?;
            text.clear();
            job.set(index, Some(count));
        }
    }
    write!(console.out, "{text}{close}")?;
    Ok(Verdict::Holds)
}

/// Values that are each made from the next outputs of a stream.
fn list_drawn(
    console: &mut Console,
    count: u64,
    mut stream: Stream,
    mut value: impl FnMut(&mut Stream, u64) -> String,
) -> Outcome {
    list(console, count, |index, text| {
        text.push_str(&value(&mut stream, index));
        stream.check()
    })
}

fn csv(recipe: &Recipe, count: u64, console: &mut Console) -> Outcome {
    let (stream, [integer, real]) =
        (recipe.stream()?, [Style::Integer, Style::Real].map(|style| Printer::new(recipe, style)));
    writeln!(console.out, "n,value,fraction")?;
    list_drawn(console, count, stream, |stream, index| {
        let value = stream.next_integer();
        format!("{},{},{}", index + 1, integer.print(&value), real.print(&value))
    })
}

fn raw(mut stream: Stream, format: Format, words: Option<u64>, console: &mut Console) -> Outcome {
    if io::stdout().is_terminal() {
        return Err(Error::input(
            "raw output would garble the terminal",
            "pipe it to a program, or redirect it to a file",
        )
        .into());
    }
    for _ in 0..words.unwrap_or(u64::MAX) {
        let (word, bytes) =
            if format == Format::Raw32 { (stream.next_u32().into(), 4) } else { (stream.next_u64(), 8) };
        stream.check()?;
        console.out.write_all(&word.to_le_bytes()[..bytes])?;
    }
    Ok(Verdict::Holds)
}

/// Poor parameters are run as given, but not in silence.
fn warn_if_poor(recipe: &Recipe) {
    // Only a modulus that is quick to factor is worth the wait.
    let size = recipe.generator.size();
    let most_bits = if size.radix().is_some() { 256 } else { 64 };
    if !recipe.generator.is_congruential() || size.value_bits() > most_bits {
        return;
    }
    let options = period::Options::default().factoring(Factoring::within(Duration::from_secs(1)));
    // The warning is about the state, so the period of a window or a reduction need not be found.
    if let Ok(period::Finding::Exact(found)) = period::find(&recipe.whole_words(), &options)
        && let Some(failed) = found.reasons.iter().find(|reason| matches!(reason, Reason::Condition(_)))
        && found.advice.is_some()
        && !found.reasons.contains(&Reason::OnlyMultiplierOne)
    {
        warn(format_args!("the period is only {}. {failed}", compact(&found.length)));
    }
}
