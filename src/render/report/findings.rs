//! What a report opens with: the generator's step and history, and a verdict in three lines.

use super::Page;
use crate::generator::{Preset, Recipe, Request};
use crate::lattice::Spectrum;
use crate::period::{Finding, Method, Reason};
use crate::render::{counted, in_full};
use crate::stats::Report;
use crate::text::listed;

/// Below this merit the planes are over ten times as far apart as they need be.
const POOR_MERIT: f64 = 0.1;

/// Labelled facts about the generator itself.
pub(super) fn about(page: &Page) -> Vec<(&'static str, String)> {
    let request: Option<Request> = page.recipe.to_string().parse().ok();
    let preset = request.as_ref().and_then(Request::preset);
    let spelt_out = preset.and_then(|preset| preset.family().ok()).or(request);
    let family = spelt_out.as_ref().and_then(Request::family);

    let mut rows = Vec::new();
    rows.extend(family.map(|family| ("What it is", format!("{}.", family.origin))));
    let typed = spelt_out.as_ref().and_then(|request| request.get("rule")).map(|rule| rule.text().into_owned());
    let step = congruence(&page.recipe).or(typed).or(family.map(|family| family.rule.to_owned()));
    rows.extend(step.map(|step| ("Each step", step)));
    rows.extend(
        preset.filter(|_| page.recipe.affine().is_none()).map(|preset| ("Constants", preset.recipe().to_owned())),
    );
    rows.push(("Word", page.recipe.word_size().to_string()));
    rows.extend(page.machine.clone().map(|machine| ("Machine", machine)));
    rows.extend(preset.map(|preset| ("History", history(preset))));
    rows
}

fn congruence(recipe: &Recipe) -> Option<String> {
    let lcg = recipe.affine()?;
    let (a, modulus) = (&lcg.multiplier, lcg.size.power());
    Some(if lcg.increment.bits() == 0 {
        format!("u(n+1) = {a}\u{b7}u(n) mod {modulus}")
    } else {
        format!("u(n+1) = ({a}\u{b7}u(n) + {}) mod {modulus}", lcg.increment)
    })
}

fn history(preset: &Preset) -> String {
    let known = [preset.year(), preset.machine()].into_iter().filter(|fact| !matches!(*fact, "" | "-" | "?"));
    let when = Vec::from_iter(known).join(", ");
    let parts = [
        (!when.is_empty()).then(|| format!("{when}.")),
        Some(format!("Source: {}.", preset.source())),
        preset.note().map(str::to_owned),
        (preset.status() != "verified").then(|| format!("Its constants are {}.", preset.status())),
    ];
    Vec::from_iter(parts.into_iter().flatten()).join(" ")
}

pub(super) fn verdict(page: &Page) -> [String; 3] {
    let period = page.period.as_ref().map_or_else(|error| format!("not found, since {}", error.cause()), of_period);
    let lattice = match &page.spectrum {
        Ok(spectrum) => of_lattice(spectrum),
        Err(error) => format!("not measured, since {}", error.cause()),
    };
    [format!("Period: {period}."), format!("Lattice: {lattice}."), format!("Tests: {}.", of_tests(&page.tests))]
}

fn of_period(finding: &Finding) -> String {
    let period = match finding {
        Finding::Exact(period) => period,
        Finding::Bounded(bound) => {
            return format!("not known, but no state came back in {}", counted(bound.steps_walked, "step"));
        }
    };
    let how = match period.method {
        Method::Proof => "proved",
        Method::Walk => "found by taking every step",
        Method::Matched => "proved for a rule that the routine was seen to match",
    };
    let against_the_best = period.reasons.iter().find_map(|reason| match reason {
        Reason::FullPeriod => Some("; every state occurs".to_owned()),
        Reason::Maximum { .. } => Some(format!(". {}", reason.to_string().trim_end_matches('.'))),
        _ => None,
    });
    let tail = if period.tail.bits() == 0 {
        String::new()
    } else {
        format!(", after a lead-in of {}", counted(&period.tail, "step"))
    };
    let of_outputs = match &period.output_length {
        Some(length) if *length != period.length => {
            format!(". The outputs repeat sooner, every {}", counted(length, "step"))
        }
        _ => String::new(),
    };
    format!("{}{tail}, {how}{}{of_outputs}", in_full(&period.length), against_the_best.unwrap_or_default())
}

fn of_lattice(spectrum: &Spectrum) -> String {
    let Some(worst) = spectrum.dimensions.iter().min_by(|one, other| one.merit.total_cmp(&other.merit)) else {
        return String::new();
    };
    let quality = if worst.merit < POOR_MERIT { "poor. " } else { "" };
    let (tuples, planes) = match worst.t {
        2 => ("pairs".to_owned(), "line"),
        3 => ("triples".to_owned(), "plane"),
        t => (format!("runs of {t} outputs"), "plane"),
    };
    format!(
        "{quality}{} lowest merit is {:.4}, where 1 is the best possible: its {tuples} lie on {}",
        if quality.is_empty() { "its" } else { "Its" },
        worst.merit,
        counted(&worst.planes, planes)
    )
}

fn of_tests(report: &Report) -> String {
    let made = report.outcomes.iter().filter(|outcome| outcome.evidence.is_some()).count();
    let failed: Vec<_> = report.outcomes.iter().filter(|outcome| report.finding(outcome).is_some()).collect();
    let on = counted(report.count, "number");
    match failed.len() {
        0 if made == 0 => format!("none could be made on {on}"),
        0 => format!("none of {made} failed on {on}, which does not prove the generator good"),
        count => format!("{count} of {made} failed on {on}: {}", listed(failed.iter().map(|outcome| &outcome.test))),
    }
}
