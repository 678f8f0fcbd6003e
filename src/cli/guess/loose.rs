//! Where a word belongs that was typed with no flag before it.

use std::path::Path;

use clap::Command;

use super::line::{Line, flag_of};
use crate::claims::Theorem;
use crate::cpu::{Arguments, Program};
use crate::generator::Preset;
use crate::generator::family::FAMILIES;
use crate::machine::{Machine, Model};
use crate::number::parse_natural;
use crate::stats::Test;
use crate::teaching::calc::Question;
use crate::word::Notation;

pub(in crate::cli) fn is_generator(name: &str) -> bool {
    let plain = name.trim().to_lowercase().replace(['_', ' '], "-");
    Preset::find(&plain).is_some() || FAMILIES.iter().any(|family| family.names.contains(&plain.as_str()))
}

pub(super) fn machine(word: &str) -> Option<String> {
    let is_its_file = word.ends_with(".toml") && Path::new(word).is_file();
    if is_its_file { Some(word.to_owned()) } else { Machine::named(word).ok().map(|machine| machine.id().to_owned()) }
}

/// The first machine that has a routine of this name.
fn home_of(routine: &str) -> Option<&'static str> {
    Model::DISTINCT.into_iter().find(|model| model.routines().any(|(name, _)| name == routine)).map(Model::home)
}

/// The machine whose listings are usually named so.
fn machine_of_listing(file: &str) -> Option<&'static str> {
    match Path::new(file).extension()?.to_ascii_lowercase().to_str()? {
        "fap" => Some("ibm7090"),
        "soap" => Some("ibm650"),
        "s" | "a65" => Some("mos6502"),
        "z80" => Some("z80"),
        _ => None,
    }
}

pub(in crate::cli) fn is_listing(file: &str) -> bool {
    machine_of_listing(file).is_some() || file.to_lowercase().ends_with(".asm")
}

/// The flag that `name=value` stands for.
fn assigned(word: &str) -> Option<(&'static str, &str)> {
    let (name, value) = word.split_once('=').filter(|(_, value)| parse_natural(value).is_ok())?;
    let flag = match name.trim() {
        "a" | "multiplier" => "multiplier",
        "c" | "increment" => "increment",
        "m" | "modulus" => "modulus",
        "s" | "seed" | "x0" | "u0" => "seed",
        "b" | "bits" => "bits",
        "d" | "digits" => "digits",
        "n" => "count",
        _ => return None,
    };
    Some((flag, value.trim()))
}

/// Gives each loose word its flag, unless it is the command's own argument. `None` if one makes no sense.
pub(super) fn place(line: &mut Line, command: &Command) -> Option<()> {
    if matches!(line.command.as_str(), "calc" | "list" | "reproduce" | "completions") {
        return Some(());
    }
    for word in std::mem::take(&mut line.loose) {
        let takes = |name: &str| flag_of(command, &format!("--{name}")).is_some() && !line.has(name);
        match flag_for(line, &word, takes) {
            Some((flag, value)) => line.set(flag, value),
            None if is_own_argument(line, &word) => line.loose.push(word),
            None if line.command == "verify" && is_generator(&word) => {
                line.command = "period".to_owned();
                line.loose.push(word);
            }
            None if line.command == "run" && is_generator(&word) => {
                line.command = "generate".to_owned();
                line.loose.push(word);
            }
            // A file of numbers has no period of its own, but the generator that made it may be found.
            None if line.command == "period" && Path::new(&word).is_file() => {
                line.command = "compare".to_owned();
                line.set("file", word);
            }
            None => return None,
        }
    }
    Some(())
}

const PICTURES: [&str; 6] = ["bits", "pairs", "triples", "cycles", "histogram", "deviations"];

fn is_own_argument(line: &Line, word: &str) -> bool {
    match line.command.as_str() {
        "verify" => word.parse::<Theorem>().is_ok(),
        "run" | "panel" => {
            home_of(word).is_some()
                || Path::new(word).is_file()
                || (word.contains('/') && Machine::source(word).is_some())
        }
        "plot" => is_generator(word) || PICTURES.contains(&word),
        _ => is_generator(word),
    }
}

/// `takes` says whether the command has a flag that has not been given.
fn flag_for(line: &Line, word: &str, takes: impl Fn(&str) -> bool) -> Option<(&'static str, String)> {
    if is_own_argument(line, word) {
        return None;
    }
    let as_it_is = |flag: &'static str| takes(flag).then(|| (flag, word.to_owned()));
    let has_word = ["machine", "bits", "digits", "modulus"].iter().any(|flag| line.has(flag));
    if let Some(machine) = machine(word).filter(|_| !has_word && takes("machine")) {
        return Some(("machine", machine));
    }
    if let Some((flag, value)) = assigned(word) {
        return takes(flag).then(|| (flag, value.to_owned()));
    }
    if parse_natural(word).is_ok() {
        let is_named = line.loose.iter().any(|word| is_generator(word));
        let choices: &[&str] = match line.command.as_str() {
            "verify" => &["bits"],
            "run" | "panel" => &["count"],
            _ if is_named => &["count", "seed"],
            _ => &["multiplier", "modulus", "increment", "seed"],
        };
        return choices.iter().copied().filter(|&flag| flag != "modulus" || !has_word).find_map(as_it_is);
    }
    if Path::new(word).is_file() {
        return match line.command.as_str() {
            _ if is_listing(word) => as_it_is("routine"),
            "period" if word.ends_with(".json") => as_it_is("check"),
            _ => as_it_is("file"),
        };
    }
    if word.contains('=') {
        return as_it_is("rule");
    }
    if home_of(word).is_some() {
        return as_it_is("routine");
    }
    let test = if matches!(word, "chi-square" | "chi2" | "chisq") { "frequency" } else { word };
    test.parse::<Test>()
        .ok()
        .and(["only", "test"].into_iter().find(|flag| takes(flag)))
        .map(|flag| (flag, test.to_owned()))
}

fn has_a_fraction(expression: &str) -> bool {
    Question::read(expression, Notation::Decimal).is_ok_and(|question| question.first_fraction().is_some())
}

/// For a shipped routine or a listing that was given no machine.
fn add_machine_and_entry(line: &mut Line) -> Option<()> {
    let is_program = matches!(line.command.as_str(), "run" | "panel");
    let program = if is_program { line.loose.first()?.clone() } else { line.get("routine")?.to_owned() };
    let home = home_of(&program).or(machine_of_listing(&program)).filter(|_| !line.has("machine"))?;
    if line.command == "panel" && home == "ibm704" {
        return None;
    }
    line.set("machine", home);
    if !Path::new(&program).is_file() || line.has("call") {
        return None;
    }
    let listing = Program::load(Machine::named(home).ok()?.model()?, &program, &Arguments::default()).ok()?;
    line.set("call", listing.usual_entry()?);
    Some(())
}

/// What the command cannot do without, and has a usual value for.
pub(super) fn add_what_is_required(line: &mut Line) {
    if line.command == "run" && line.loose.is_empty() {
        line.loose.push("power-residue".to_owned());
    }
    add_machine_and_entry(line);
    if line.command == "calc" && line.words().len() == line.loose.len() + 1 && has_a_fraction(&line.loose.join(" ")) {
        line.set("real", "ieee-double");
    }
    if line.command == "plot" && !line.loose.first().is_some_and(|kind| PICTURES.contains(&kind.as_str())) {
        let usual = if line.has("file") || line.has("test") { "histogram" } else { "pairs" };
        let kind = line.loose.iter().position(|word| PICTURES.contains(&word.as_str())).map(|at| line.loose.remove(at));
        line.loose.insert(0, kind.unwrap_or_else(|| usual.to_owned()));
    }
    let file = match (line.command.as_str(), line.loose.first()) {
        ("report" | "lab", _) => format!("{}.html", line.command),
        ("plot", Some(kind)) if kind != "bits" && kind != "pairs" => format!("{kind}.svg"),
        _ => return,
    };
    if !line.has("out") {
        line.set("out", file);
    }
}
