//! What a congruential generator lacks: a word, a multiplier, or a prefix on its digits.

use super::line::Line;
use crate::cli::arguments::{GeneratorArguments, can_be_read_again};
use crate::cli::bases::add_prefixes;
use crate::error::Remedy;
use crate::generator::{ChosenWord, Preset, Request, WORD};
use crate::number::parse_natural;
use crate::word::WordSize;

const CONSTANTS: [&str; 3] = ["multiplier", "increment", "seed"];
/// With any of these, the command is about something else.
const OTHER_SUBJECTS: [&str; 7] = ["routine", "file", "observed", "batch", "check", "merge", "seeds"];

/// `None` if the line could not run.
pub(super) fn complete(line: &mut Line) -> Option<()> {
    if matches!(line.command.as_str(), "run" | "panel" | "compare") || OTHER_SUBJECTS.iter().any(|flag| line.has(flag))
    {
        return Some(());
    }
    let word = chosen_word(line)?;
    if let Some(word) = &word {
        add_prefixes(line.values_of(&CONSTANTS), word);
    }
    if line.loose.iter().any(|word| super::loose::is_generator(word)) {
        return Some(());
    }
    match (word, line.get("multiplier")) {
        (None, _) if line.has("rule") => line.set("bits", "32"),
        _ if line.has("rule") => {}
        (None, Some(multiplier)) => {
            let multiplier = parse_natural(multiplier).ok()?;
            add_word(line, &multiplier);
        }
        (None, None) if line.command == "multipliers" => line.set("machine", "ibm704"),
        (None, None) => line.loose.push("randu".to_owned()),
        (Some(word), None) if line.command != "multipliers" => line.set("multiplier", usual_multiplier(&word.size)),
        _ => {}
    }
    Some(())
}

/// Any word that the line gives. `None` if it cannot be made.
pub(super) fn chosen_word(line: &Line) -> Option<Option<ChosenWord>> {
    if !line.get("machine").is_none_or(can_be_read_again) {
        return None;
    }
    let given = WORD.into_iter().filter_map(|flag| Some((flag, line.get(flag)?)));
    given.fold(Request::new("lcg"), |request, (flag, value)| request.set(flag, value)).word().ok()
}

/// Why the line's generator cannot be made.
pub(super) enum Unsound {
    /// With this it might be.
    Lacks(Remedy),
    Hopeless,
}

/// Makes the line's generator, if the line needs one.
pub(super) fn try_out(line: &Line, generator: &GeneratorArguments) -> Result<(), Unsound> {
    let files = ["machine", "routine", "rule"].into_iter().filter_map(|flag| line.get(flag));
    let can_be_tried =
        files.map(|name| name.trim_start_matches('@')).all(|name| name != "-" && can_be_read_again(name));
    let has_two_subjects = line.command != "compare" && line.has("file") && generator.name.is_some();
    if !can_be_tried || has_two_subjects || (line.command == "compare" && !line.has("file")) {
        return Err(Unsound::Hopeless);
    }
    let is_named = generator.name.is_some() || ["multiplier", "rule", "routine"].iter().any(|flag| line.has(flag));
    if !is_named && OTHER_SUBJECTS.iter().any(|flag| line.has(flag)) {
        return Ok(());
    }
    match generator.request().build() {
        Ok(recipe) if line.command == "spectral" && recipe.require_affine("it").is_err() => Err(Unsound::Hopeless),
        Ok(_) => Ok(()),
        Err(error) => Err(error.remedy().cloned().map_or(Unsound::Hopeless, Unsound::Lacks)),
    }
}

/// For a family that was named and given no word. A middle square is at home on digits, and `cycles` needs few states.
pub(super) fn add_usual_word(line: &mut Line) {
    match line.loose.iter().find(|word| super::loose::is_generator(word)) {
        Some(family) if family.contains("square") => line.set("digits", "4"),
        Some(_) => line.set("bits", if line.command == "cycles" { "8" } else { "16" }),
        None => {}
    }
}

/// The word of the first preset that has this multiplier, or else a usual one that holds it.
fn add_word(line: &mut Line, multiplier: &num_bigint::BigUint) {
    let of_preset = Preset::all().iter().find_map(|preset| {
        let lcg = Request::new(preset.name()).build().ok()?.affine()?.clone();
        (lcg.multiplier == *multiplier && multiplier.bits() > 8).then_some((preset, lcg))
    });
    match of_preset {
        Some((preset, _)) if line.command != "multipliers" && !line.has("increment") => {
            line.remove("multiplier");
            line.loose.push(preset.name().to_owned());
        }
        Some((_, lcg)) => line.set("modulus", lcg.size.power()),
        None => line.set("bits", multiplier.bits().max(16).next_power_of_two().to_string()),
    }
}

/// One of the literature's that fits.
fn usual_multiplier(size: &WordSize) -> &'static str {
    let choices: &[&str] = match size.radix() {
        Some(2) => &["5^13", "259", "5", "3"],
        Some(_) => &["100011", "109", "3"],
        None => &["16807", "23", "2"],
    };
    let fits = |choice: &&str| parse_natural(choice).is_ok_and(|value| value < *size.modulus());
    choices.iter().copied().find(fits).unwrap_or("1")
}
