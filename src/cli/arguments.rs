//! The flags that several commands share.

use std::ops::RangeInclusive;
use std::time::Duration;

use clap::Args;

use super::bases::warn_of_other_bases;
use super::console::warn;
use super::family_flags::FamilyArguments;
use crate::Result;
use crate::generator::{ChosenWord, Preset, Recipe, Request};
use crate::machine::Machine;
use crate::number::expression::parse_count;
use crate::number::{Factoring, parse_natural};
use crate::period::Options;
use crate::progress::Job;
use crate::text::{joined, quoted};

/// Declares flags that pass to a [`Request`] as text, under their own long names.
macro_rules! parameters {
    ($(#[$about:meta])* $name:ident, $heading:literal { $($(#[$attribute:meta])* $field:ident: $value:literal,)* }) => {
        $(#[$about])*
        #[derive(Args, Clone, Default)]
        #[command(about = None, long_about = None)]
        pub(super) struct $name {
            $(
                $(#[$attribute])*
                #[arg(long, value_name = $value, allow_hyphen_values = true, help_heading = $heading)]
                pub(super) $field: Option<String>,
            )*
        }

        impl $name {
            pub(super) fn fill(&self, mut request: Request) -> Request {
                $(if let Some(value) = &self.$field {
                    request = request.set(&stringify!($field).replace('_', "-"), value);
                })*
                request
            }
        }
    };
}

parameters! {
    /// One of the ways to give a word.
    WordArguments, "Word" {
        /// A built-in machine such as ibm704, or your own machine.toml
        machine: "NAME|FILE",
        /// A binary word of 1 to 4096 bits
        #[arg(short)]
        bits: "B",
        /// A decimal word of 1 to 1000 digits
        #[arg(short)]
        digits: "D",
        /// Any modulus, such as 2^31-1
        #[arg(short)]
        modulus: "M",
    }
}

parameters! {
    /// What most generators take.
    Constants, "Generator" {
        /// The multiplier, such as 5^13
        #[arg(short = 'a')]
        multiplier: "A",
        /// The increment, added at each step [default: 0]
        #[arg(short = 'c')]
        increment: "C",
        /// The number to start from, which is not an output; Fibonacci takes u0,u1, and a rule x=1,y=2
        #[arg(short)]
        seed: "S[,S...]",
    }
}

parameters! {
    /// Which outputs are given, and in what form.
    Selection, "Outputs" {
        /// Call a preset as programs do, such as 'nextInt(10)' or nextDouble; or a routine at this label
        call: "CALL",
        /// Start K steps later, or earlier if K is negative
        skip: "K",
        /// Take every K-th output, after any skip
        every: "K",
        /// Keep these bits or digits, counted from 0 at the low end
        window: "LOW..HIGH",
        /// Scale each output to an integer below N
        below: "N",
        /// Take each output modulo N
        remainder: "N",
    }
}

impl WordArguments {
    pub(super) fn word(&self) -> Result<Option<ChosenWord>> {
        self.fill(Request::new("lcg")).word()
    }

    /// The machine that a generator was built on, unless it came down a pipe, which cannot be read again.
    pub(super) fn machine_again(&self) -> Option<Machine> {
        self.machine.as_deref().filter(|name| can_be_read_again(name)).and_then(|name| Machine::load(name).ok())
    }
}

/// Whether `name` is anything but a pipe or a device.
pub(super) fn can_be_read_again(name: &str) -> bool {
    std::fs::metadata(name).ok().is_none_or(|found| found.is_file() || found.is_dir())
}

/// A generator and everything that it can take.
#[derive(Args, Clone)]
#[command(about = None, long_about = None)]
pub(super) struct GeneratorArguments {
    /// A family or a preset, such as fibonacci or randu [default: lcg]
    #[arg(value_name = "GEN")]
    pub(super) name: Option<String>,
    #[command(flatten)]
    pub(super) word: WordArguments,
    #[command(flatten)]
    pub(super) constants: Constants,
    #[command(flatten)]
    pub(super) selection: Selection,
    #[command(flatten)]
    pub(super) family: FamilyArguments,
}

impl GeneratorArguments {
    pub(super) fn request(&self) -> Request {
        let request = self.selection.fill(self.family.fill(self.constants.fill(self.word.fill(Request::unnamed()))));
        request.named(self.name.as_deref())
    }

    /// Whether anything at all was said about a generator.
    pub(super) fn is_given(&self) -> bool {
        self.name.is_some() || self.request() != Request::new("lcg")
    }

    /// What was said about it, as it could be typed again.
    pub(super) fn words(&self) -> String {
        let name = self.name.as_deref().map(quoted).unwrap_or_default();
        (name + &self.request().flags()).trim_start().to_owned()
    }

    /// Refuses any flag that `user` would otherwise ignore.
    pub(super) fn allow_only(&self, user: &str, flags: &[&str]) -> Result<()> {
        let request = self.request();
        let extra = request.parameters().find(|flag| !flags.contains(flag)).map(|flag| format!("--{flag}"));
        let refusal = |what| crate::Error::input(format!("{user} takes no {what}"), "leave it out");
        extra.or(self.name.as_ref().map(|_| "generator".to_owned())).map(refusal).map_or(Ok(()), Err)
    }

    pub(super) fn recipe(&self) -> Result<Recipe> {
        let recipe = self.request().build()?;
        self.warn_if_unverified();
        if recipe.word_size().bits().is_some() && self.name.as_deref().and_then(Preset::find).is_none() {
            let Constants { multiplier, increment, seed } = &self.constants;
            let constants = joined([multiplier, increment, seed].into_iter().flatten(), " ");
            warn_of_other_bases(&constants, Some(&recipe.word_size()), self.word.machine_again().as_ref());
        }
        Ok(recipe)
    }

    pub(super) fn warn_if_unverified(&self) {
        let preset = self.name.as_deref().and_then(Preset::find);
        if let Some(name) = preset.filter(|preset| preset.status() == "unverified").map(Preset::name) {
            warn(format_args!("{name} is unverified: its constants have not been checked against the source"));
        }
    }
}

/// How hard to try at factoring.
#[derive(Args)]
#[command(about = None, long_about = None)]
pub(super) struct FactoringArguments {
    /// Known factors of the modulus, or of a cofactor that was left
    #[arg(long, value_name = "P,Q...", value_delimiter = ',')]
    factors: Vec<String>,
    /// The time allowed for factoring numbers above 2^128
    #[arg(long, value_name = "SECONDS", default_value = "10")]
    budget: String,
}

impl FactoringArguments {
    /// The budget starts now.
    pub(super) fn factoring(&self) -> Result<Factoring> {
        let known = self.factors.iter().map(|factor| parse_natural(factor).map_err(|error| error.about("--factors")));
        let budget = Duration::from_secs(count("--budget", &self.budget, 0..=1_000_000)?);
        Ok(Factoring::within(budget).knowing(known.collect::<Result<Vec<_>>>()?))
    }
}

/// Options that show progress in `unit`s.
pub(super) fn metered(unit: &'static str) -> Options {
    let job = Job::start(unit, None);
    Options::default().progress(move |progress| job.set(progress.done, progress.expected))
}

pub(super) fn count(flag: &str, text: &str, range: RangeInclusive<u64>) -> Result<u64> {
    parse_count(text, range).map_err(|error| error.about(flag))
}

pub(super) fn optional_count(flag: &str, text: Option<&String>, range: RangeInclusive<u64>) -> Result<Option<u64>> {
    text.map(|text| count(flag, text, range)).transpose()
}

/// A value of a flag that has a few, as it is typed.
pub(super) fn typed(choice: impl clap::ValueEnum) -> String {
    choice.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

/// A finite real number.
pub(super) fn real(flag: &str, text: &str) -> Result<f64> {
    let not_real = || {
        crate::Error::input(
            format!("{flag}: `{}` is not a number", crate::error::excerpt(text)),
            "write one such as 0.5",
        )
    };
    text.trim().parse().ok().filter(|value: &f64| value.is_finite()).ok_or_else(not_real)
}
