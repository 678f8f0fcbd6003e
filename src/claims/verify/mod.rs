//! The period theorems of IBM's "Random Number Generation and Testing", checked in three ways.

mod emulation;
mod exhaustive;
mod single;
mod statements;
mod theorem;

use rayon::prelude::*;

pub use theorem::Theorem;

use crate::machine::Machine;
use crate::period::{Method, Options};
use crate::progress::Job;
use crate::word::WordSize;
use crate::{Error, Result};

/// The wide words of the full check.
const WIDE_BITS: [u32; 2] = [48, 1024];
const WIDE_DIGITS: [u32; 2] = [14, 100];

/// One theorem, checked on one word or a range of words.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Check {
    /// The theorem.
    pub theorem: Theorem,
    /// The machine, or the words.
    pub machine: String,
    /// What the theorem says.
    pub stated: String,
    /// What came out.
    pub found: String,
    /// `exhaustive walk`, `walk`, `proof`, `emulation` or `emulated walk`.
    pub method: &'static str,
    /// Whether what came out is what the theorem says.
    pub holds: bool,
}

/// Where a theorem stops holding, as found by trying ever smaller words.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Edge {
    /// The theorem.
    pub theorem: Theorem,
    /// The widest word on which it fails.
    pub word: WordSize,
    /// What it would say there.
    pub stated: String,
    /// What is so.
    pub found: String,
}

/// The outcome of [`verify`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verification {
    /// In the order of [`Theorem::ALL`].
    pub checks: Vec<Check>,
    /// For those theorems that have one.
    pub edges: Vec<Edge>,
}

impl Verification {
    /// Whether every check holds.
    pub fn holds(&self) -> bool {
        self.checks.iter().all(|check| check.holds)
    }
}

/// The words to check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Scope {
    /// Small words exhaustively, the real machines by a full walk, and wide words by certificate.
    Everything,
    /// One word, in every way that is quick enough.
    Word(WordSize),
    /// One machine's word, and its processor.
    Machine(Machine),
}

/// Checks `theorems`, or all that suit the scope if there are none.
///
/// On one word, a theorem is left to [`Verification::edges`] if it is known to stop short of that word, unless it is
/// named or is the word's own period theorem.
///
/// # Errors
/// If a named theorem says nothing about the word, or a walk or a certificate faults.
pub fn verify(theorems: &[Theorem], scope: &Scope, options: &Options) -> Result<Verification> {
    let chosen = Theorem::ALL.iter().copied().filter(|theorem| theorems.is_empty() || theorems.contains(theorem));
    let chosen: Vec<_> = chosen.filter(|theorem| theorem.suits(scope)).collect();
    if let Some(unsuited) = theorems.iter().find(|theorem| !chosen.contains(theorem)) {
        return Err(Error::input(
            format!("{} says nothing about this word", unsuited.name()),
            "leave out the theorem or the word",
        ));
    }
    if chosen.is_empty() {
        let fix = "give --bits, --digits or --machine, or use `wordsize period` for this modulus";
        return Err(Error::input("the theorems are about binary and decimal words", fix));
    }
    let edges: Vec<_> = chosen.par_iter().filter_map(|&theorem| exhaustive::edge(theorem)).collect();
    let (mut checks, mut walker) = (Vec::new(), single::Checker::new(options));
    let (count, job) = (chosen.len() as u64, Job::start("theorems", None));
    for (done, theorem) in (0..).zip(chosen) {
        job.set(done, Some(count));
        let (label, size) = match scope {
            Scope::Everything if theorem == Theorem::Emulation => {
                let rows = theorem.machines().par_iter().map(|name| emulation::check(&Machine::named(name)?));
                checks.extend(rows.collect::<Result<Vec<_>>>()?);
                continue;
            }
            Scope::Machine(machine) if theorem == Theorem::Emulation => {
                checks.push(emulation::check(machine)?);
                continue;
            }
            Scope::Everything => {
                checks.extend(everywhere(theorem, &edges, &mut walker)?);
                continue;
            }
            Scope::Word(size) => (size.to_string(), size),
            Scope::Machine(machine) => (machine.id().to_owned(), machine.low_word()),
        };
        let stops_short = edges.iter().any(|edge| edge.theorem == theorem && size.width() <= edge.word.width());
        if stops_short && theorems.is_empty() && !matches!(theorem, Theorem::BinaryPeriod | Theorem::DecimalPeriod) {
            continue;
        }
        checks.extend(
            exhaustive::check(theorem, size.width()..=size.width())
                .map(|check| Check { machine: label.clone(), ..check }),
        );
        for method in [Method::Walk, Method::Proof] {
            checks.extend(walker.check(theorem, &label, size, method)?);
        }
    }
    Ok(Verification { checks, edges })
}

/// Checks the period theorems among `theorems`, or both if there are none, by making every call of a period on the
/// processors in `scope`. On the IBM machines that takes minutes.
///
/// # Errors
/// If the scope has no processor, none of the theorems is about its word, or a walk faults.
pub fn verify_on_processors(theorems: &[Theorem], scope: &Scope, options: &Options) -> Result<Vec<Check>> {
    let machines = match scope {
        Scope::Everything => Theorem::Emulation.machines().iter().map(|name| Machine::named(name)).collect(),
        Scope::Machine(machine) => Machine::emulated(Some(machine)).map(|_| vec![machine.clone()]),
        Scope::Word(_) => Err(Error::input("a word alone has no processor to emulate", "give --machine, or no word")),
    }?;
    let walked = machines.iter().filter_map(|machine| emulation::walk(machine, theorems, options).transpose());
    let checks = walked.collect::<Result<Vec<_>>>()?;
    if checks.is_empty() {
        let cause = "only binary-period and decimal-period are walked on a processor";
        return Err(Error::input(cause, "name the one that is about its word, or leave out the theorem"));
    }
    Ok(checks)
}

fn everywhere(theorem: Theorem, edges: &[Edge], checker: &mut single::Checker) -> Result<Vec<Check>> {
    let narrowest = edges.iter().find(|edge| edge.theorem == theorem).map_or(1, |edge| edge.word.width() + 1);
    let mut checks = Vec::from_iter(exhaustive::check(theorem, narrowest..=theorem.widest_exhaustive()));
    for name in theorem.machines() {
        checks.extend(checker.check(theorem, name, Machine::named(name)?.low_word(), Method::Walk)?);
    }
    let wide = match theorem.radix() {
        Some(2) => WIDE_BITS.map(|bits| WordSize::positional(2, bits)).to_vec(),
        Some(_) => WIDE_DIGITS.map(|digits| WordSize::positional(10, digits)).to_vec(),
        None => Vec::new(),
    };
    for size in wide {
        checks.extend(checker.check(theorem, &size.to_string(), &size, Method::Proof)?);
    }
    Ok(checks)
}
