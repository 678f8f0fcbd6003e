//! Where a word belongs that was typed with no flag before it.

use std::path::Path;

use clap::Command;

use super::formula;
use super::line::{Line, flag_of};
use crate::claims::Theorem;
use crate::cli::plot::is_picture;
use crate::generator::{Preset, Request};
use crate::machine::{Machine, Model};
use crate::number::parse_natural;
use crate::stats::Test;

pub(in crate::cli) fn is_generator(name: &str) -> bool {
    Preset::find(name).is_some() || Request::new(name).family().is_some()
}

pub(super) fn machine(word: &str) -> Option<String> {
    let is_its_file = word.ends_with(".toml") && Path::new(word).is_file();
    if is_its_file { Some(word.to_owned()) } else { Machine::named(word).ok().map(|machine| machine.id().to_owned()) }
}

/// The first machine that has a routine of this name.
pub(super) fn home_of(routine: &str) -> Option<&'static str> {
    Model::DISTINCT.into_iter().find(|model| model.routines().any(|(name, _)| name == routine)).map(Model::home)
}

/// The machine whose listings are usually named so.
pub(super) fn machine_of_listing(file: &str) -> Option<&'static str> {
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
    // What is meant by leaving a word out.
    line.loose.retain(|word| word != "all" && (word != "lcg" || line.command == "list"));
    if matches!(line.command.as_str(), "calc" | "list" | "reproduce" | "completions") {
        return Some(());
    }
    join_split_names(&mut line.loose);
    if flag_of(command, "--rule").is_some() {
        formula::place(line);
    }
    if flag_of(command, "--multiplier").is_some() {
        place_constants(line);
    }
    for word in std::mem::take(&mut line.loose) {
        let takes = |name: &str| flag_of(command, &format!("--{name}")).is_some() && !line.has(name);
        match flag_for(line, &word, takes) {
            Some((flag, value)) => line.set(flag, value),
            None if is_own_argument(line, &word) => line.loose.push(word),
            None if line.command == "verify" && theorems_about(&word).next().is_some() => {
                // A word picks out the theorems that apply to it.
                if !line.has_word() {
                    line.loose.extend(theorems_about(&word).map(str::to_owned));
                }
            }
            // Its generator is chosen on the page.
            None if line.command == "lab" && (is_generator(&word) || machine(&word).is_some()) => {}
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

/// Such as `IBM 704` and `middle square`.
fn join_split_names(words: &mut Vec<String>) {
    words.dedup_by(|second, first| {
        let name = format!("{first}-{second}");
        let is_one = first.starts_with(char::is_alphabetic) && (is_generator(&name) || machine(&name).is_some());
        if is_one {
            *first = name;
        }
        is_one
    });
}

/// Bare numbers. One that is small is a count or a width. Of several, the largest is the modulus, and the others are
/// left to be the multiplier, the increment and the seed.
fn place_constants(line: &mut Line) {
    let is_elsewhere = ["rule", "routine"].iter().any(|flag| line.has(flag));
    let is_preset = line.loose.iter().any(|word| Preset::find(word).is_some());
    if is_elsewhere || is_preset || matches!(line.command.as_str(), "run" | "panel") {
        return;
    }
    let is_family = line.loose.iter().any(|word| is_generator(word));
    let has_word = line.has_word() || line.loose.iter().any(|word| machine(word).is_some());
    let constants = line.loose.iter().enumerate().filter(|(_, word)| machine(word).is_none());
    let numbers: Vec<_> = constants.filter_map(|(at, word)| Some((parse_natural(word).ok()?, at))).collect();
    let Some((largest, at)) = numbers.iter().max() else { return };
    let is_at_most = |most: u32| *largest <= most.into();
    let is_of_cycles = line.command == "cycles" || line.loose.iter().any(|word| word == "cycles");
    let flag = match line.command.as_str() {
        "generate" | "test" if numbers.len() == 1 && is_at_most(1000) && !line.has("count") => "count",
        _ if has_word => return,
        _ if is_family && is_at_most(64) => "bits",
        _ if is_family => return,
        _ if numbers.len() > 1 => "modulus",
        _ if is_of_cycles && is_at_most(8) => "bits",
        _ if is_of_cycles => "modulus",
        "multipliers" if is_at_most(64) => "bits",
        _ => return,
    };
    let number = line.loose.remove(*at);
    line.set(flag, number);
}

/// Those with `subject` as a part of their name.
fn theorems_about(subject: &str) -> impl Iterator<Item = &'static str> {
    Theorem::ALL.iter().map(|theorem| theorem.name()).filter(move |name| name.split('-').any(|part| part == subject))
}

/// The test that goes by this name.
pub(super) fn test(word: &str) -> Option<&str> {
    let name = if matches!(word, "chi-square" | "chi-squared" | "chi2" | "chisq") { "frequency" } else { word };
    name.parse::<Test>().is_ok().then_some(name)
}

fn is_own_argument(line: &Line, word: &str) -> bool {
    match line.command.as_str() {
        "verify" => word.parse::<Theorem>().is_ok(),
        "run" | "panel" => {
            home_of(word).is_some()
                || Path::new(word).is_file()
                || (word.contains('/') && Machine::source(word).is_some())
        }
        "lab" => false,
        "plot" => is_generator(word) || is_picture(word),
        _ => is_generator(word),
    }
}

/// `takes` says whether the command has a flag that has not been given.
fn flag_for(line: &Line, word: &str, takes: impl Fn(&str) -> bool) -> Option<(&'static str, String)> {
    if is_own_argument(line, word) {
        return None;
    }
    let as_it_is = |flag: &'static str| takes(flag).then(|| (flag, word.to_owned()));
    let has_word = line.has_word();
    if [".html", ".svg", ".png"].iter().any(|ending| word.ends_with(ending)) {
        return as_it_is("out");
    }
    if let Some(machine) = machine(word).filter(|_| !has_word && takes("machine")) {
        return Some(("machine", machine));
    }
    if let Some((flag, value)) = assigned(word) {
        return takes(flag).then(|| (flag, value.to_owned()));
    }
    if let Ok(number) = parse_natural(word) {
        const LARGEST_USUAL_COUNT: u32 = 1_000_000;
        let is_named = line.loose.iter().any(|word| is_generator(word));
        let choices: &[&str] = match line.command.as_str() {
            "verify" => &["bits"],
            "run" | "panel" => &["count"],
            "spectral" if is_named => &["max-dim"],
            _ if is_named && number > LARGEST_USUAL_COUNT.into() => &["seed"],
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
    Some((["only", "test"].into_iter().find(|flag| takes(flag))?, test(word)?.to_owned()))
}
