//! The students' page. It is the same for everyone: its script steps and walks whatever generator is chosen.

use serde_json::{Value, json};

use super::html::document;
use crate::Result;
use crate::algebra::Affine;
use crate::generator::{Preset, Request};

/// The two worked examples of IBM's manual, which the page opens with.
const EXAMPLES: [(&str, &str); 2] = [
    ("IBM's 4-bit example (1959)", "--bits 4 -a 5 --seed 9"),
    ("IBM's 4-digit example (1959)", "--digits 4 -a 109 --seed 2357"),
];

/// The page's fields, under the names that they have in its address.
fn choice(label: &str, source: &str, lcg: &Affine) -> Value {
    let (kind, size) = match (lcg.size.bits(), lcg.size.digits()) {
        (Some(bits), _) => ("bits", bits.to_string()),
        (_, Some(digits)) => ("digits", digits.to_string()),
        _ => ("m", lcg.size.modulus().to_string()),
    };
    let [a, c, seed] = [&lcg.multiplier, &lcg.increment, &lcg.seed].map(ToString::to_string);
    json!({ "label": label, "source": source, "kind": kind, "size": size, "a": a, "c": c, "seed": seed })
}

pub(crate) fn html() -> Result<String> {
    let mut presets = Vec::new();
    for (label, words) in EXAMPLES {
        let recipe = words.parse::<Request>()?.build()?;
        presets.extend(recipe.affine().map(|lcg| choice(label, "IBM, Random Number Generation and Testing", lcg)));
    }
    // One that gives out only a part of its word would not be the generator that the page shows.
    for preset in Preset::all().iter().filter(|preset| preset.status() != "unverified") {
        let recipe = Request::new(preset.name()).build()?;
        let label = format!(
            "{} ({})",
            preset.name(),
            [preset.year(), preset.machine()].join(", ").trim_matches([',', ' ', '-'])
        );
        presets.extend(
            recipe.affine().filter(|_| recipe.gives_whole_words()).map(|lcg| choice(&label, preset.source(), lcg)),
        );
    }
    let script = [include_str!("model.js"), include_str!("pictures.js"), include_str!("page.js")].join("\n");
    Ok(document("wordsize lab", include_str!("page.css"), include_str!("body.html"), &presets.into(), &script))
}
