//! The command that was probably meant, for one that has been refused. It is only ever shown, and never run.

mod calculation;
mod formula;
mod generator;
mod line;
mod loose;
mod required;
mod spelling;

use std::path::Path;

use clap::{ArgMatches, Command, FromArgMatches};

use super::arguments::GeneratorArguments;
use crate::error::Remedy;
use crate::number::parse_natural;
use crate::teaching::theory::is_function;

use generator::Unsound;
use line::{Line, flag_of};
pub(super) use loose::{is_generator, is_listing};

/// A family may lack its word, and then each of a few parameters.
const MOST_REMEDIES: usize = 5;

/// `words` follow the program's name, and `remedy` is that of the error that refused them. What is given is a command
/// line that `root` takes.
pub(super) fn meant(mut root: Command, words: &[String], remedy: Option<&Remedy>) -> Option<String> {
    if words == ["version"] {
        return Some("wordsize --version".to_owned());
    }
    root.build();
    let mended = spelling::with_a_command(&root, words)?;
    mend(&root, words, &mended, remedy).or_else(|| mend(&root, words, &spelling::with_dashes(&root, &mended)?, None))
}

/// `mended` are the `words` that were typed, with a real command first.
fn mend(root: &Command, words: &[String], mended: &[String], remedy: Option<&Remedy>) -> Option<String> {
    let command = root.find_subcommand(&mended[0])?;
    let as_typed = Line::read(command, &mended[1..], |typed| spelling::respelt(command, typed))?;
    let is_respelt = mended != words || Line::read(command, &mended[1..], |_| None).is_none();

    let mut line = as_typed.clone();
    // A word that has a place of its own, such as `704`, is no misspelling.
    if loose::place(&mut line, command).is_none() {
        line = as_typed.clone();
        apply(remedy?, &mut line);
        loose::place(&mut line, command)?;
    }
    // A file in a generator's place is taken as it stands, so the fault was in the file.
    let was_taken = parse(root, words).is_some();
    if was_taken && line.command == as_typed.command && line.has("file") && !as_typed.has("file") {
        let placed = line.clone();
        apply(remedy?, &mut line);
        if line == placed {
            return None;
        }
    } else if let Some(remedy) = remedy.filter(|_| line == as_typed && !is_respelt) {
        apply(remedy, &mut line);
    }
    if flag_of(command, "--multiplier").is_some() {
        generator::complete(&mut line)?;
    }
    required::add(&mut line);
    if !is_respelt && line == as_typed {
        return None;
    }
    made_sound(root, line).map(|line| line.typed())
}

fn parse(root: &Command, words: &[String]) -> Option<ArgMatches> {
    root.clone().try_get_matches_from(["wordsize"].into_iter().chain(words.iter().map(String::as_str))).ok()
}

fn apply(remedy: &Remedy, line: &mut Line) {
    match remedy {
        Remedy::GiveWord => generator::add_usual_word(line),
        // Tests that were asked for by name may need the range that is missing.
        Remedy::GiveFlag { name, .. } if name == "any-scale" && !leaves_the_tests_open(line) => {}
        Remedy::GiveFlag { name, value: Some(value) } => line.set(name, value),
        Remedy::GiveFlag { name, value: None } => line.switch_on(name),
        Remedy::Rename { typed, nearest } => line.rename(typed, nearest),
    }
}

fn leaves_the_tests_open(line: &Line) -> bool {
    line.command == "test" && !["only", "battery", "cells", "after", "window"].iter().any(|flag| line.has(flag))
}

/// A mended line may have a second mistake, and is then not worth offering.
fn has_sound_values(line: &Line) -> bool {
    let is_number = |word: &str| parse_natural(word).is_ok();
    let has_sound_words = match (line.command.as_str(), &line.loose[..]) {
        ("list", [subject]) => super::list::is_subject(subject),
        ("calc", [name, arguments @ ..]) if is_function(name) => {
            !arguments.is_empty() && arguments.iter().all(|word| is_number(word))
        }
        ("calc", words) => words.iter().any(|word| word.contains(|c: char| c.is_ascii_digit())),
        _ => true,
    };
    has_sound_words
        && ["count", "bits", "digits"].iter().filter_map(|flag| line.get(flag)).all(is_number)
        && line.get("machine").is_none_or(|name| loose::machine(name).is_some() || Path::new(name).exists())
}

/// The line, with whatever its generator still lacks. `None` if it would be refused all the same.
fn made_sound(root: &Command, mut line: Line) -> Option<Line> {
    let takes_a_generator = flag_of(root.find_subcommand(&line.command)?, "--rule").is_some();
    if !has_sound_values(&line) {
        return None;
    }
    for _ in 0..MOST_REMEDIES {
        let matches = parse(root, &line.words())?;
        if !takes_a_generator {
            return Some(line);
        }
        match generator::try_out(&line, &GeneratorArguments::from_arg_matches(matches.subcommand()?.1).ok()?) {
            Ok(()) => return Some(line),
            Err(Unsound::Lacks(remedy)) => apply(&remedy, &mut line),
            Err(Unsound::Hopeless) => return None,
        }
    }
    None
}
