//! A period and the reason for it, in words and as JSON.

use num_bigint::BigUint;
use serde::Serialize;

use super::run::{long_time, timing};
use super::{compact, counted, fields, hanging, in_full, joined};
use crate::generator::Recipe;
use crate::period::{Bound, Finding, Method, Period, RoutineFacts};
use crate::text::listed;

/// The labelled facts, for the terminal and for the report page.
pub(crate) fn summary(recipe: &Recipe, finding: &Finding) -> Vec<(&'static str, String)> {
    let mut rows = vec![("generator", recipe.to_string())];
    match finding {
        Finding::Exact(period) => rows.extend(exact(recipe, period)),
        Finding::Bounded(bound) => rows.extend(bounded(bound)),
    }
    let (Finding::Exact(Period { routine, .. }) | Finding::Bounded(Bound { routine, .. })) = finding;
    if let Some(facts) = routine {
        let state = if facts.state.is_empty() {
            "none: calls change nothing that a later call reads".to_owned()
        } else {
            few_of(&facts.state)
        };
        rows.insert(1, ("state", state));
        rows.extend(of_routine(recipe, facts));
    }
    rows
}

fn few_of(names: &[String]) -> String {
    const MOST_SHOWN: usize = 12;
    let others = names
        .len()
        .checked_sub(MOST_SHOWN)
        .filter(|&others| others > 1)
        .map(|others| format!("{others} more (--json has all)"));
    listed(names[..if others.is_some() { MOST_SHOWN } else { names.len() }].iter().chain(&others))
}

fn of_routine(recipe: &Recipe, facts: &RoutineFacts) -> Vec<(&'static str, String)> {
    let matches = facts.matches.as_ref().map_or("no rule of known algebra was found".to_owned(), |rule| {
        let is_typed = !rule.generator.generator.variables().is_empty();
        let after =
            if rule.after_calls > 0 { format!(", after {}", counted(rule.after_calls, "call")) } else { String::new() };
        format!("{}, {} {}{after}", rule.generator, if is_typed { "where" } else { "on" }, listed(&rule.variables))
    });
    let trust = recipe.generator.routine().map_or("", |routine| timing(routine.program().model()));
    let whole = facts.seconds_a_period.map(|seconds| format!(", {} a period", long_time(seconds))).unwrap_or_default();
    vec![("matches", matches), ("time", format!("{} a call{whole} ({trust})", long_time(facts.seconds_a_call)))]
}

fn exact(recipe: &Recipe, period: &Period) -> Vec<(&'static str, String)> {
    let mut rows = vec![("period", in_full(&period.length))];
    if !recipe.gives_whole_words() || period.output_length.as_ref() != Some(&period.length) {
        rows.push((
            "output period",
            period.output_length.as_ref().map_or("a divisor of the period".to_owned(), in_full),
        ));
    }
    rows.push(("tail", period.tail.to_string()));
    let steps = counted(period.steps_walked, if period.routine.is_some() { "call" } else { "step" });
    let tested = period.routine.as_ref().and_then(|facts| facts.matches.as_ref()).map_or(0, |rule| rule.states_tested);
    rows.push((
        "method",
        match (period.method, &period.certificate, &period.probable_primes[..]) {
            (Method::Walk, Some(_), _) => format!("walk of {steps}; the proof agrees"),
            (Method::Walk, None, _) => format!("walk of {steps}"),
            (Method::Matched, _, []) => {
                format!("matched: the rule's period is proved, and the match is only tested, on {tested} calls")
            }
            (Method::Matched, _, primes) => format!(
                "matched on {tested} calls, with a rule whose proof rests on a probable prime: {}",
                joined(primes, ", ")
            ),
            (Method::Proof, _, []) => "proof; its certificate was checked".to_owned(),
            (Method::Proof, _, primes) => format!("proof, resting on a probable prime: {}", joined(primes, ", ")),
        },
    ));
    if let Some(positions) = &period.positions {
        let mut shown: Vec<_> = positions.iter().map(compact).collect();
        let is_uniform = shown.len() > 8 && shown.iter().all(|period| *period == shown[0]);
        if shown.len() > 128 {
            shown.splice(32..shown.len() - 4, ["... (--json has all)".to_owned()]);
        }
        let label = if recipe.word_size().bits().is_some() { "bit periods" } else { "digit periods" };
        rows.push((
            label,
            if is_uniform { format!("{} for each", shown[0]) } else { format!("{} (lowest first)", shown.join(", ")) },
        ));
    }
    rows
}

fn bounded(bound: &Bound) -> Vec<(&'static str, String)> {
    let size = |n: &BigUint| if n.bits() > 128 { format!("2^{}", (n - 1u8).bits()) } else { compact(n) };
    let steps = if bound.routine.is_some() { "calls" } else { "steps" };
    let mut rows = vec![
        ("period", "not known".to_owned()),
        ("method", format!("bound only: no proof is in reach, and no cycle closed in {} {steps}", bound.steps_walked)),
        ("lower bound", format!("{} for the tail and period together", compact(&bound.at_least))),
    ];
    rows.extend(
        bound.at_most.as_ref().map(|states| ("upper bound", format!("{}, the number of states", size(states)))),
    );
    rows.extend(
        (bound.multiple_of.bits() > 1)
            .then(|| ("multiple of", format!("{}, since its source must repeat too", bound.multiple_of))),
    );
    rows
}

pub(crate) fn reasons(finding: &Finding) -> Vec<String> {
    let Finding::Exact(period) = finding else { return Vec::new() };
    period.explanation()
}

/// `working` has the steps of any derivation.
pub(crate) fn text(recipe: &Recipe, finding: &Finding, working: &[String]) -> String {
    let why: String = reasons(finding).iter().map(|line| hanging("  ", line)).collect();
    let section = |title: &str, text: String| if text.is_empty() { text } else { format!("\n{title}:\n{text}") };
    fields(&summary(recipe, finding)) + &section("Why", why) + &section("Step by step", working.join("\n"))
}

pub(crate) fn json<'a>(recipe: &'a Recipe, finding: &'a Finding, working: &'a [String]) -> impl Serialize {
    #[derive(Serialize)]
    struct Whole<'a> {
        generator: &'a Recipe,
        #[serde(flatten)]
        finding: &'a Finding,
        #[serde(skip_serializing_if = "<[_]>::is_empty")]
        working: &'a [String],
    }
    Whole { generator: recipe, finding, working }
}
