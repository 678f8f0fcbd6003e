//! Each theorem, the evidence for it, and where it stops holding.

use serde_json::{Value, json};

use super::table::Table;
use super::{hanging, joined};
use crate::claims::{Check, Theorem, Verification};
use crate::machine::Machine;
use crate::vector::Vectors;

const TERMS: &str = "Most of these generators multiply their last number by a constant, the multiplier, and keep what \
    fits in a word. Each starts from a seed, and its period is the number of steps after which it repeats. A walk \
    takes every step, and an exhaustive one does so for every multiplier and seed. A proof is by algebra, and is \
    confirmed by a separate checker.";

/// What a check was made on, in the order in which they are shown.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Ground {
    SmallWords,
    RealMachines,
    WideWords,
}

impl Ground {
    fn of(check: &Check) -> Self {
        match check.method {
            _ if Machine::names().any(|name| name == check.machine) => Self::RealMachines,
            "proof" => Self::WideWords,
            _ => Self::SmallWords,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::SmallWords => "small words",
            Self::RealMachines => "real machines",
            Self::WideWords => "wide words",
        }
    }
}

/// Those that were checked, or that stop short of the word.
fn theorems(outcome: &Verification) -> impl Iterator<Item = Theorem> {
    let is_met = |theorem: &Theorem| {
        outcome.checks.iter().any(|check| check.theorem == *theorem)
            || outcome.edges.iter().any(|edge| edge.theorem == *theorem)
    };
    Theorem::ALL.iter().copied().filter(is_met)
}

/// `vectors` are those that walks use.
pub(crate) fn json(outcome: &Verification, vectors: Vectors) -> Value {
    let stated = |theorem: Theorem| {
        let (sentence, source) = (theorem.sentence(), theorem.source());
        json!({ "theorem": theorem, "sentence": sentence, "source": source, "classes": theorem.classes() })
    };
    let mut whole = json!(outcome);
    whole["theorems"] = theorems(outcome).map(stated).collect();
    // Scripts rely on `kernel` having only these two values.
    whole["kernel"] = if vectors.includes_avx2() { "avx2" } else { "portable" }.into();
    whole["vectors"] = vectors.name().into();
    whole
}

/// `is_one_word` says that the checks were all made on one word or machine.
pub(crate) fn text(outcome: &Verification, vectors: Vectors, is_one_word: bool) -> String {
    let (mut text, mut has_listed_classes) = (hanging("", TERMS), false);
    for theorem in theorems(outcome) {
        text += &format!("\n{theorem}\n{}", hanging("  ", theorem.sentence()));
        if theorem.classes().len() > 2 && !std::mem::replace(&mut has_listed_classes, true) {
            text += &hanging("  The 32 classes: ", &(joined(theorem.classes(), ", ") + "."));
        }
        text += &hanging("  Source: ", &format!("{}.", theorem.source()));
        text += &evidence(outcome.checks.iter().filter(|check| check.theorem == theorem).collect(), is_one_word);
        text += &limit(theorem, outcome);
    }
    let holding = outcome.checks.iter().filter(|check| check.holds).count();
    text + &format!("\n{holding} of {} checks hold. Walks use the {} path.\n", outcome.checks.len(), vectors.name())
}

fn evidence(mut checks: Vec<&Check>, is_one_word: bool) -> String {
    if checks.is_empty() {
        return "\n  It is not checked, since this word is too narrow for it.\n".to_owned();
    }
    checks.sort_by_key(|check| Ground::of(check));
    let skipped = usize::from(is_one_word);
    let rows = checks.chunk_by(|one, next| Ground::of(one) == Ground::of(next)).flat_map(|group| {
        group.iter().enumerate().map(move |(index, check)| {
            let ground = if index == 0 { Ground::of(check).name() } else { "" };
            let holds = if check.holds { "yes".to_owned() } else { format!("NO, not {}", check.stated) };
            let cells = [ground, &check.machine, &check.found, check.method, &holds];
            cells.map(str::to_owned).into_iter().skip(skipped)
        })
    });
    let header = ["evidence", "on", "found", "method", "holds"].into_iter().skip(skipped);
    format!("\n{}", Table::new(header).indented().keyed_by(2 - skipped).with_rows(rows))
}

fn limit(theorem: Theorem, outcome: &Verification) -> String {
    let sentence = match (outcome.edges.iter().find(|edge| edge.theorem == theorem), theorem) {
        (Some(edge), Theorem::BinaryClasses | Theorem::DecimalClasses) => {
            format!("It stops holding at {}, where {}.", edge.word, edge.found)
        }
        (Some(edge), _) => {
            format!(
                "It stops holding at {}, where it would give {} but the period is {}.",
                edge.word, edge.stated, edge.found
            )
        }
        (None, Theorem::Lehmer | Theorem::Emulation) => return String::new(),
        (None, _) => "It does not stop holding: it is true of even the narrowest word.".to_owned(),
    };
    format!("\n{}", hanging("  ", &sentence))
}
