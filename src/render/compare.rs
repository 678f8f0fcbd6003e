//! What `compare` found, in words and as JSON.

use num_traits::One;
use serde_json::{Value, json};

use super::{counted, fields, hanging, strings};
use crate::compare::{Comparison, Difference, FittedRule, Identification, Mistake, Search};
use crate::generator::Recipe;

const FIFTEEN_DIGITS: &str =
    "only 15 digits of each value were compared: the rest are zeros, as a spreadsheet prints them";

/// The likeliest cause, with all that is known of it.
fn cause(recipe: &Recipe, difference: &Difference) -> String {
    let Some(mistake) = difference.causes.first() else {
        return if difference.searched {
            "cannot tell: none of the usual mistakes gives all these numbers".to_owned()
        } else {
            "cannot tell: the first difference comes too late in the file for a cause to be looked for".to_owned()
        };
    };
    match (mistake, &difference.seed, &difference.unreduced_multiplier) {
        (Mistake::WrongSeed, Some(seed), _) => format!("another seed: {seed}"),
        (Mistake::WarmUp(count), ..) => format!("{mistake}; use --skip {}", recipe.skip_past(&(*count).into())),
        (_, _, Some(multiplier)) => {
            let said = mistake.to_string();
            let (what, fix) = said.split_at(said.find(';').unwrap_or(said.len()));
            format!("{what}, with the unreduced multiplier {multiplier}{fix}")
        }
        _ => mistake.to_string(),
    }
}

pub(crate) fn comparison(recipe: &Recipe, comparison: &Comparison) -> String {
    let Comparison { compared, differing, complete, .. } = comparison;
    let rounded = (comparison.rounded > 0).then(|| {
        format!(
            "the file has {} rounded in writing, whose lost digits were not compared",
            counted(comparison.rounded, "integer")
        )
    });
    let note = comparison.fifteen_digits.then(|| FIFTEEN_DIGITS.to_owned()).or(rounded).map(|note| ("note", note));
    let Some(difference) = &comparison.difference else {
        let note = note.map(|(_, note)| hanging("note: ", &note)).unwrap_or_default();
        return format!("The file agrees with {recipe} in {}.\n{note}", counted(compared, "value"));
    };
    let line = difference.line.map(|line| format!(", on line {line}")).unwrap_or_default();
    let extent = if *complete { compared.to_string() } else { format!("the first {compared}; the rest were not read") };
    let mut rows = vec![
        ("generator", recipe.to_string()),
        ("first difference", format!("output {}{line}", difference.position)),
        ("expected", difference.expected.to_string()),
        ("found", difference.found.to_string()),
        ("differing", format!("{differing} of {extent}")),
        ("cause", cause(recipe, difference)),
    ];
    rows.extend(difference.causes.iter().skip(1).map(|other| ("or", other.to_string())));
    rows.extend(note);
    fields(&rows)
}

pub(crate) fn comparison_json(recipe: &Recipe, comparison: &Comparison) -> Value {
    let difference = comparison.difference.as_ref();
    json!({
        "generator": recipe.to_string(),
        "compared": comparison.compared,
        "complete": comparison.complete,
        "fifteen_digits": comparison.fifteen_digits,
        "rounded": comparison.rounded,
        "differing": comparison.differing,
        "first_difference": difference.map(|d| d.position),
        "line": difference.map(|d| d.line),
        "expected": difference.map(|d| d.expected.to_string()),
        "found": difference.map(|d| d.found.to_string()),
        "cause": difference.map(|d| cause(recipe, d)),
        "causes": strings(difference.iter().flat_map(|d| &d.causes).map(Mistake::name)),
        "seed": difference.and_then(|d| d.seed.as_ref()),
    })
}

/// The rule of the first match, or the first that was fitted.
fn first_rule(found: &Identification) -> Option<FittedRule> {
    let Some(recipe) = found.matches.first() else { return found.rules.first().cloned() };
    recipe.affine().cloned().map(FittedRule::of)
}

/// Why nothing is named, if nothing is.
fn unidentified(found: &Identification, modulus_given: bool) -> Option<String> {
    let rules = match found.search {
        _ if !found.matches.is_empty() || !found.rules.is_empty() => return None,
        Search::Complete if modulus_given => "no congruential rule with this modulus has them as its whole states",
        Search::Complete => "no congruential rule of any modulus has them as its whole states",
        Search::TooFew => {
            "they are too few or too regular to single out a congruential rule; give more, or the modulus"
        }
        Search::NotStates => "a congruential rule is recovered only from its whole states, as integers from 0 up",
        Search::TooManyModuli => "they leave too many moduli to try for a congruential rule; give more, or the modulus",
    };
    let rules = if modulus_given { rules.trim_end_matches(", or the modulus") } else { rules };
    Some(format!("cannot tell: no preset gives these numbers from the seeds that were tried, and {rules}"))
}

fn extent(found: &Identification) -> String {
    format!("it gives these {}, and no more than that is known", counted(found.compared, "value"))
}

pub(crate) fn identification(found: &Identification, modulus_given: bool) -> String {
    let mut rows = vec![("values", found.compared.to_string())];
    if let Some(why) = unidentified(found, modulus_given) {
        rows.push(("generator", why));
        return fields(&rows);
    }
    let shown = if found.rules.is_empty() { found.matches.len() } else { 1 };
    let labels = std::iter::once("generator").chain(std::iter::repeat("or"));
    rows.extend(labels.zip(strings(found.matches.iter().take(shown))));
    rows.extend(found.typed_rule.as_ref().map(|rule| ("rule", format!("{rule} (linear over GF(2))"))));
    let first = first_rule(found);
    rows.extend(first.as_ref().map(|rule| ("rule", rule.to_string())));
    rows.extend(found.rules.iter().filter(|rule| Some(*rule) != first.as_ref()).map(|rule| ("or", rule.to_string())));
    if !found.rules.is_empty() {
        let scope = if modulus_given { "with this modulus" } else { "among congruential rules of any modulus" };
        let listed = found.rules.len();
        rows.push((
            "solutions",
            match &found.solutions {
                only if only.is_one() => format!("1: the only solution {scope}"),
                all if *all == listed.into() => format!("{all}, which is all {scope}"),
                all => format!("{all} {scope}, of which {listed} are listed"),
            },
        ));
    }
    if found.matches.is_empty() {
        rows.push(("seed", "the first value itself, since no state leads to it".to_owned()));
    }
    rows.push(("checked", extent(found)));
    fields(&rows)
}

pub(crate) fn identification_json(found: &Identification, modulus_given: bool) -> Value {
    let (first, why) = (first_rule(found), unidentified(found, modulus_given));
    json!({
        "generator": found.matches.first().map(ToString::to_string),
        "matches": strings(&found.matches),
        "multiplier": first.as_ref().map(|rule| rule.multiplier.to_string()),
        "increment": first.as_ref().map(|rule| rule.increment.to_string()),
        "modulus": first.as_ref().map(|rule| rule.modulus.to_string()),
        "rules": found.rules,
        "typed_rule": found.typed_rule,
        "solutions": (found.search == Search::Complete).then(|| found.solutions.to_string()),
        "compared": found.compared,
        "checked": why.is_none().then(|| extent(found)),
        "first_difference": null,
        "cause": why,
    })
}
