//! One self-contained HTML page on a generator.

mod findings;

use serde_json::json;

use super::calc::long_multiplication;
use super::html::{document, escaped, tag};
use super::paper::Paper;
use super::picture::{Picture, charts, counts};
use super::table::Table;
use super::{joined, period, spectral, stats, working};
use crate::Result;
use crate::generator::Recipe;
use crate::generator::working::Part;
use crate::lattice::Spectrum;
use crate::period::Finding;
use crate::stats::{Judgement, Outcome, Report};
use crate::teaching::explain::Explained;
use crate::teaching::figures::{Pairs, Planes, Triples};
use crate::word::{Notation, Word};

/// The characters of working that the page has room for.
const WORKING_WIDTH: usize = 92;

/// A part that does not apply to this generator holds the reason.
pub(crate) struct Page {
    pub(crate) command: String,
    pub(crate) machine: Option<String>,
    pub(crate) notation: Option<Notation>,
    pub(crate) recipe: Recipe,
    pub(crate) period: Result<Finding>,
    pub(crate) steps: Result<Vec<Explained>>,
    pub(crate) spectrum: Result<Spectrum>,
    pub(crate) planes: Planes,
    pub(crate) pairs: Pairs,
    pub(crate) triples: Triples,
    pub(crate) tests: Report,
}

fn list(name: &str, items: &[String]) -> String {
    if items.is_empty() {
        String::new()
    } else {
        format!("<{name}>\n{}</{name}>\n", joined(items.iter().map(|item| tag("li", item)), ""))
    }
}

fn table(table: &Table) -> String {
    let are_numeric = table.numeric_columns();
    let row = |(index, cells): (usize, Vec<&str>)| {
        let name = if index == 0 { "th" } else { "td" };
        let cell = |(column, text): (usize, &str)| {
            let class = if text.starts_with("FAIL") {
                " class=fail"
            } else if are_numeric[column] {
                " class=number"
            } else {
                ""
            };
            format!("<{name}{class}>{}</{name}>", escaped(text))
        };
        format!("<tr>{}</tr>\n", joined(cells.into_iter().enumerate().map(cell), ""))
    };
    format!("<div class=scroll><table>\n{}</table></div>\n", joined(table.rows().enumerate().map(row), ""))
}

fn figure(picture: &Picture) -> String {
    format!("<figure>{}</figure>\n", picture.svg(false))
}

fn section<T>(title: &str, part: &Result<T>, show: impl FnOnce(&T) -> String) -> String {
    tag("h2", title) + &part.as_ref().map_or_else(|error| tag("p", &format!("Not shown: {}.", error.cause())), show)
}

fn definitions(rows: impl IntoIterator<Item = (&'static str, String)>) -> String {
    format!("<dl>\n{}</dl>\n", joined(rows.into_iter().map(|(label, value)| tag("dt", label) + &tag("dd", &value)), ""))
}

impl Page {
    pub(crate) fn html(&self) -> String {
        let name = self.recipe.to_string();
        let body = [
            tag("h1", &name),
            definitions(findings::about(self)),
            format!("<ul id=verdict>\n{}</ul>\n", joined(findings::verdict(self).map(|line| tag("li", &line)), "")),
            section("Period", &self.period, |finding| {
                tag(
                    "p",
                    "The period is the number of steps after which it repeats. The tail is the steps before it starts \
                     to.",
                ) + &definitions(period::summary(&self.recipe, finding).into_iter().skip(1))
                    + &list("ol", &period::reasons(finding))
            }),
            figure(&charts::bits(&name, &self.planes)),
            section("The arithmetic, step by step", &self.steps, |steps| self.stepper(steps)),
            "<h2 id=points>Pairs and triples</h2>\n".to_owned(),
            figure(&charts::pairs(&name, &self.pairs)),
            self.cube(&name),
            section("Spectral test", &self.spectrum, |spectrum| {
                let modulus = spectral::lattice_modulus(spectrum);
                tag("p", &format!("{} The lattice modulus is {modulus}.", spectral::KEY))
                    + &table(&spectral::table(spectrum))
            }),
            tag("h2", "Statistical tests"),
            tag("p", &stats::summary(&self.tests)),
            format!("<div id=tests>{}</div>\n", table(&stats::table(&self.tests))),
            list("ul", &stats::notes(&self.tests)),
            self.tests.outcomes.iter().filter_map(|outcome| self.failure(&name, outcome)).collect(),
            format!("<p>Made by <code>{}</code></p>\n", escaped(&self.command)),
        ];
        let points: Vec<_> =
            self.triples.points.iter().map(|point| point.map(|share| (share * 1e4).round() / 1e4)).collect();
        let data = json!({ "points": points, "view": charts::view(&self.triples), "axes": charts::CUBE_AXES });
        document(&name, include_str!("page.css"), &body.concat(), &data, include_str!("page.js"))
    }

    fn stepper(&self, steps: &[Explained]) -> String {
        let step = |(n, step): (u64, &Explained)| {
            let paper = Paper::new(&step.word.size(), self.notation, WORKING_WIDTH);
            let long = match step.working.first() {
                Some(Part::Product(long)) if long.multiplier.size().radix().is_some() => {
                    long_multiplication(long, &paper)
                }
                _ => None,
            };
            let notation = long.as_ref().map_or_else(|| working::notation_for(step, &paper), |long| long.notation);
            let base = if notation == Notation::Decimal { String::new() } else { format!(", in {}", notation.name()) };
            format!(
                "<div class=step>{}{}{}</div>\n",
                tag("h3", &format!("Step {n} of {}{base}", steps.len())),
                long.map(|long| tag("pre", &long.text)).unwrap_or_default(),
                tag("code", &working::explained(n, step, "", notation, WORKING_WIDTH))
            )
        };
        let buttons = "<p class=live><button id=back>Back</button> <button id=next>Next</button></p>";
        format!("{buttons}\n{}", joined((1..).zip(steps).map(step), ""))
    }

    /// One that turns, or a still one for a reader who runs no scripts.
    fn cube(&self, name: &str) -> String {
        format!(
            "<noscript>{}</noscript>\n<figure class=live>\
             <canvas id=cube width=900 height=900 tabindex=0 role=img aria-label=\"Triples, in a cube that \
             turns\"></canvas>\n\
             <figcaption>{}. Drag the cube to turn it, or use the arrow keys. \
             <button id=reset>First view</button></figcaption></figure>\n",
            figure(&charts::triples(name, &self.triples)),
            escaped(&charts::about_triples(&self.triples))
        )
    }

    /// What a test saw, if it failed, and the picture of that.
    fn failure(&self, name: &str, outcome: &Outcome) -> Option<String> {
        let (seen, evidence) = (self.tests.finding(outcome)?, outcome.evidence.as_ref()?);
        let is_high = self.tests.judge(outcome) == Judgement::Fail;
        let picture = match evidence.planes_in {
            Some(2) if is_high => "<p>The <a href=#points>square of pairs</a> above shows it.</p>\n".to_owned(),
            Some(3) if is_high => "<p>The <a href=#cube>cube of triples</a> above shows it.</p>\n".to_owned(),
            _ if is_high && counts::is_plain_in_a_histogram(evidence) => {
                figure(&counts::histogram(name, &outcome.test, evidence))
            }
            _ => figure(&counts::deviations(name, &outcome.test, evidence)),
        };
        let heading = tag("h3", &format!("Failed: {}", outcome.test));
        Some(format!(
            "<section class=failure>{heading}{}{picture}</section>\n",
            tag("p", &format!("What it saw: {seen}."))
        ))
    }
}
