//! One self-contained HTML page on a generator. Every piece of text goes through `escaped`.

use serde_json::json;

use super::picture::{Picture, charts, counts, escaped};
use super::table::Table;
use super::{joined, period, spectral, stats, working};
use crate::Result;
use crate::generator::Recipe;
use crate::generator::working::Part;
use crate::lattice::Spectrum;
use crate::period::Finding;
use crate::stats::Report;
use crate::teaching::explain::Explained;
use crate::teaching::figures::{Pairs, Planes, Triples};
use crate::word::Word;

/// A part that does not apply to this generator holds the reason.
pub(crate) struct Page {
    pub(crate) command: String,
    pub(crate) machine: Option<String>,
    pub(crate) recipe: Recipe,
    pub(crate) period: Result<Finding>,
    pub(crate) steps: Result<Vec<Explained>>,
    pub(crate) spectrum: Result<Spectrum>,
    pub(crate) planes: Planes,
    pub(crate) pairs: Pairs,
    pub(crate) triples: Triples,
    pub(crate) tests: Report,
}

fn tag(name: &str, text: &str) -> String {
    format!("<{name}>{}</{name}>\n", escaped(text))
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

fn stepper(steps: &[Explained]) -> String {
    let step = |(n, step): (u64, &Explained)| {
        let long = match step.working.first() {
            Some(Part::Product(long)) if long.multiplier.size().radix().is_some() => {
                let paper = super::paper::Paper::new(&step.word.size(), None, 92);
                super::calc::long_multiplication(long, &paper).map(|long| tag("pre", &long.text)).unwrap_or_default()
            }
            _ => String::new(),
        };
        format!(
            "<div class=step>{}{long}{}</div>\n",
            tag("h3", &format!("Step {n} of {}", steps.len())),
            tag("code", &working::explained(n, step, "", step.word.size().notation(), 92))
        )
    };
    format!(
        "<p class=live><button id=back>Back</button> <button id=next>Next</button></p>\n{}",
        joined((1..).zip(steps).map(step), "")
    )
}

impl Page {
    pub(crate) fn html(&self) -> String {
        let name = self.recipe.to_string();
        let points: Vec<_> =
            self.triples.points.iter().map(|point| point.map(|share| (share * 1e4).round() / 1e4)).collect();
        let frequency = self
            .tests
            .outcomes
            .iter()
            .find(|outcome| outcome.test.name() == "frequency")
            .and_then(|outcome| outcome.evidence.as_ref());
        let body = [
            tag("h1", &name),
            self.machine.iter().map(|machine| tag("p", &format!("Machine: {machine}"))).collect(),
            format!("<p>Made by <code>{}</code></p>\n", escaped(&self.command)),
            section("Period", &self.period, |finding| {
                let facts = period::summary(&self.recipe, finding).into_iter().skip(1).map(|(label, value)| tag("dt", label) + &tag("dd", &value));
                format!("<dl>\n{}</dl>\n{}", joined(facts, ""), list("ol", &period::reasons(finding)))
            }),
            figure(&charts::bits(&name, &self.planes)),
            section("The arithmetic, step by step", &self.steps, |steps| stepper(steps)),
            tag("h2", "Pairs and triples"),
            figure(&charts::pairs(&name, &self.pairs)),
            figure(&charts::triples(&name, &self.triples)),
            "<div class=live><p>Drag the cube to turn it, or use the arrow keys. <button id=reset>First view</button></p>\n\
             <canvas id=cube width=900 height=900 tabindex=0 aria-label=\"The same triples, in a cube that turns\"></canvas></div>\n"
                .to_owned(),
            section("Spectral test", &self.spectrum, |spectrum| {
                tag("p", &format!("The lattice modulus is {}. A merit of 1 is the best possible.", spectral::lattice_modulus(spectrum))) + &table(&spectral::table(spectrum))
            }),
            tag("h2", "Statistical tests"),
            tag("p", &stats::summary(&self.tests)),
            format!("<div id=tests>{}</div>", table(&stats::table(&self.tests))),
            list("ul", &stats::findings(&self.tests)),
            list("ul", &stats::notes(&self.tests)),
            frequency.map(|evidence| figure(&counts::histogram(&name, &"frequency".parse().expect("a test"), evidence))).unwrap_or_default(),
        ];
        format!(
            "<!doctype html>\n<html lang=en>\n<meta charset=utf-8>\n<meta name=viewport content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=Content-Security-Policy content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n\
             {}<style>\n{}</style>\n<body>\n{}<script type=application/json id=triples>{}</script>\n<script>\n{}</script>\n</body>\n</html>\n",
            tag("title", &name),
            include_str!("page.css"),
            body.concat(),
            json!({ "points": points, "view": charts::view(&self.triples) }),
            include_str!("page.js"),
        )
    }
}
