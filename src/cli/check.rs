//! `wordsize period --check`: a saved result, read and held to account.

use std::path::Path;

use num_bigint::BigUint;
use serde::Deserialize;
use serde_json::{Value, json};

use super::console::{Console, Outcome, warn};
use crate::error::excerpt;
use crate::generator::Recipe;
use crate::period::audit::{Claims, audit, refuted};
use crate::period::{Certificate, Options};
use crate::render::{fields, joined, strings};
use crate::{Error, ErrorKind, Result, file};

pub(super) fn run(path: &Path, options: &Options, console: &mut Console) -> Outcome {
    let unreadable = |error: serde_json::Error| {
        Error::input(
            format!("{} holds no certificate: {}", path.display(), excerpt(&error.to_string())),
            "save one with `wordsize period --json`; only a period that is proved has one",
        )
    };
    let saved: Value = serde_json::from_str(&file::read_text(path)?).map_err(unreadable)?;
    let certificate = Certificate::deserialize(saved.get("certificate").unwrap_or(&saved)).map_err(unreadable)?;
    let saved = if saved.get("certificate").is_some() { saved } else { json!({ "period": saved["period"] }) };
    let mut audit = audit(&certificate, &claims(&saved)?, options)?;

    // Wording may differ between releases, and nothing shows that a walk was taken. Neither makes a file false.
    let reasons = audit.found.take().map(|found| json!(found.explanation()));
    audit.confirmed.extend((reasons.as_ref() == Some(&saved["reason"])).then_some("reason"));
    audit.confirmed.extend((saved["method"] == "proof").then_some("method"));
    audit.confirmed.extend((saved["method"] == "proof" && saved["steps_walked"] == "0").then_some("steps_walked"));
    let is_settled = |name: &str| name == "certificate" || audit.confirmed.contains(&name);
    let claimed = saved.as_object().into_iter().flatten().filter(|(_, value)| !value.is_null());
    let unchecked: Vec<String> = claimed.filter(|(name, _)| !is_settled(name)).map(|(name, _)| excerpt(name)).collect();

    let generator = saved["generator"].as_str().filter(|_| audit.confirmed.contains(&"generator"));
    let (period, probable) = (certificate.period().to_string(), &audit.probable_primes);
    console.show(
        || {
            json!({
                "generator": generator,
                "period": period,
                "holds": true,
                "probable_primes": strings(probable),
                "confirmed": audit.confirmed,
                "unchecked": unchecked,
            })
        },
        || {
            let caveat = if probable.is_empty() {
                String::new()
            } else {
                format!(", resting on a probable prime: {}", joined(probable, ", "))
            };
            let subject = generator.unwrap_or("the sequence in it");
            let listed = |names: String| if names.is_empty() { "nothing".to_owned() } else { names };
            let rows = [("confirmed", listed(audit.confirmed.join(", "))), ("unchecked", listed(unchecked.join(", ")))];
            format!("The certificate holds: {subject} has period {period}{caveat}.\n{}", fields(&rows))
        },
    )
}

fn claims(saved: &Value) -> Result<Claims> {
    fn claimed<T>(saved: &Value, name: &str, read: impl Fn(&str, &Value) -> Result<T>) -> Result<Option<T>> {
        saved.get(name).filter(|value| !value.is_null()).map(|value| read(name, value)).transpose()
    }
    let advice = |name: &str, advice: &Value| {
        let period = number(name, &advice["period"])?;
        Ok(generator(name, &advice["generator"])?.map(|recipe| (recipe, period)))
    };
    // The first release listed no probable primes beside a walk, which does not rest on them.
    let primes = claimed(saved, "probable_primes", numbers)?.filter(|all| saved["method"] != "walk" || !all.is_empty());
    Ok(Claims {
        generator: claimed(saved, "generator", generator)?.flatten(),
        period: claimed(saved, "period", number)?,
        tail: claimed(saved, "tail", number)?,
        output_period: claimed(saved, "output_period", number)?,
        position_periods: claimed(saved, "position_periods", numbers)?,
        probable_primes: primes,
        advice: claimed(saved, "advice", advice)?.flatten(),
    })
}

/// `None` if it names a machine file that is not at hand.
fn generator(name: &str, value: &Value) -> Result<Option<Recipe>> {
    match value.as_str().ok_or_else(|| refuted(name, "it names no generator"))?.parse() {
        Ok(recipe) => Ok(Some(recipe)),
        Err::<_, Error>(error) if error.kind() == ErrorKind::Io => {
            warn(format_args!("`{name}` is unchecked: {}", error.cause()));
            Ok(None)
        }
        Err(error) => Err(refuted(name, error.cause())),
    }
}

fn number(name: &str, value: &Value) -> Result<BigUint> {
    /// More digits than any period has, and few enough to read at once.
    const LONGEST: usize = 100_000;
    let written = value.as_str().filter(|text| text.len() <= LONGEST).and_then(|text| text.parse().ok());
    let found = written.or_else(|| value.as_u64().map(BigUint::from));
    found.ok_or_else(|| refuted(name, format_args!("{} is not a whole number", excerpt(&value.to_string()))))
}

fn numbers(name: &str, value: &Value) -> Result<Vec<BigUint>> {
    value.as_array().ok_or_else(|| refuted(name, "it is not a list"))?.iter().map(|item| number(name, item)).collect()
}
