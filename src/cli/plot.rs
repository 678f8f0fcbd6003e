//! `wordsize plot`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::json;

use super::arguments::{optional_count, real};
use super::console::{Console, Outcome, warn};
use super::cycles::seedless;
use super::numbers::{MAX_NUMBERS, NumberArguments};
use crate::number::{Factoring, parse_natural, ratio};
use crate::period::{self, Options};
use crate::render::picture::{Picture, charts, graph, terminal};
use crate::stats::{self, Test};
use crate::working::figures::{self, MAX_COLUMNS, MAX_POINTS};
use crate::{Error, Result, file, working};

const EXAMPLES: &str = "Examples:
  wordsize plot bits --machine i8086 -a 259
  wordsize plot pairs minstd0 -o pairs.svg
  wordsize plot triples randu -o randu.png
  wordsize plot cycles middle-square --digits 2 -o cycles.svg
  wordsize plot histogram fibonacci --bits 35 --test up-down-lengths -o runs.png";

/// Pictures, as SVG or PNG
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Plot {
    /// What to draw
    #[arg(value_enum)]
    kind: Kind,
    /// A name ending in .svg or .png; with none, bits and pairs draw in the terminal
    #[arg(short = 'o', long = "out", value_name = "FILE")]
    out: Option<PathBuf>,
    /// How many outputs to use
    #[arg(short = 'n', long, value_name = "N")]
    count: Option<String>,
    /// For pairs: show only the corner of side 1/Z [default: enough to show a large lattice]
    #[arg(long, value_name = "Z")]
    zoom: Option<String>,
    /// For a histogram: the test whose counts to show [default: the values]
    #[arg(long, value_name = "TEST")]
    test: Option<String>,
    /// For a histogram: the cells
    #[arg(long, value_name = "K")]
    cells: Option<String>,
    #[command(flatten)]
    numbers: NumberArguments,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Kind {
    /// Each bit or digit against time, with its period
    Bits,
    /// Each output against the one before
    Pairs,
    /// Triples in a cube, edge on to their planes
    Triples,
    /// The state graph of a small word
    Cycles,
    /// Observed counts beside expected ones
    Histogram,
}

/// For what is only a caption, and not worth a wait.
pub(super) fn brief() -> Options {
    Options::default().max_time(Duration::from_secs(1)).factoring(Factoring::within(Duration::from_secs(2)))
}

fn is_png(path: &Path) -> Result<bool> {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some(ending @ ("png" | "svg")) => file::check_writable(path).map(|()| ending == "png"),
        _ => {
            Err(Error::input(format!("cannot tell the format of {}", path.display()), "end the name with .svg or .png"))
        }
    }
}

impl Plot {
    pub(super) fn run(self, console: &mut Console) -> Outcome {
        let (png, count) =
            (self.out.as_deref().map(is_png).transpose()?, optional_count("-n", self.count.as_ref(), 1..=MAX_NUMBERS)?);
        let misplaced = match self.kind {
            kind if kind != Kind::Pairs && self.zoom.is_some() => Some(("--zoom is for pairs", "leave it out")),
            Kind::Histogram | Kind::Triples | Kind::Cycles if png.is_none() => {
                Some(("this picture needs a file", "add -o picture.svg"))
            }
            Kind::Histogram => None,
            _ if self.test.is_some() || self.cells.is_some() || !self.numbers.is_generator() => {
                Some(("only a histogram takes --test, --cells, --file, --routine or --after", "leave it out"))
            }
            _ => None,
        };
        if let Some((cause, fix)) = misplaced {
            return Err(Error::input(cause, fix).into());
        }
        let capped = |usual: usize, most: usize| {
            count
                .filter(|&count| count > most as u64)
                .inspect(|_| warn(format_args!("only the first {most} are drawn")));
            count.map_or(usual, |count| count.min(most as u64) as usize)
        };
        let picture = if self.kind == Kind::Histogram {
            self.histogram(count)?
        } else {
            let recipe = if self.kind == Kind::Cycles {
                seedless(&self.numbers.generator)
            } else {
                self.numbers.generator.recipe()
            }?;
            let mut in_terminal = |text: String| console.show(|| json!({ "picture": text }), || &text);
            match (self.kind, recipe.to_string()) {
                (Kind::Bits, name) => {
                    let steps = capped(if png.is_some() { 96 } else { 60 }, MAX_COLUMNS);
                    match figures::planes(&recipe, steps, period::find(&recipe, &brief()).ok().as_ref())? {
                        planes if png.is_none() => return in_terminal(terminal::bits(&name, &planes)),
                        planes => charts::bits(&name, &planes),
                    }
                }
                (Kind::Pairs, name) => {
                    match figures::pairs(&recipe, count, self.zoom()?, if png.is_some() { 1500 } else { 300 })? {
                        pairs if png.is_none() => return in_terminal(terminal::pairs(&name, &pairs)),
                        pairs => charts::pairs(&name, &pairs),
                    }
                }
                (Kind::Triples, name) => charts::triples(&name, &figures::triples(&recipe, capped(6000, MAX_POINTS))?),
                (_, name) => graph::cycles(&name, &working::graph::graph(&recipe)?),
            }
        };
        let bytes = if png == Some(true) { picture.png()? } else { picture.svg(true).into_bytes() };
        console.write_file(&self.out.unwrap_or_default(), &bytes)
    }

    fn zoom(&self) -> Result<Option<f64>> {
        let read =
            |text: &String| parse_natural(text).map(|zoom| ratio(&zoom, &1u8.into())).or_else(|_| real("--zoom", text));
        self.zoom.as_ref().map(|text| figures::check_zoom(read(text)?)).transpose()
    }

    fn histogram(&self, count: Option<u64>) -> Result<Picture> {
        let test: Test = self.test.as_deref().unwrap_or("frequency:cells=50").parse()?;
        let test = self.cells.iter().try_fold(test, |test, cells| test.with("cells", cells))?;
        let (numbers, name) = self.numbers.open(count, 10_000)?;
        let outcome = stats::run(std::slice::from_ref(&test), numbers)?.outcomes.swap_remove(0);
        let evidence =
            outcome.evidence.ok_or_else(|| Error::input(outcome.notes.join("; "), "change -n or the test"))?;
        if evidence.observed.len() < 2 {
            return Err(Error::input(
                format!("{test} has no counts to draw"),
                "choose a test with cells, such as up-down-lengths or gap",
            ));
        }
        let of_values =
            test.name() == "ks" || (test.name() == "frequency" && evidence.observed.len() == evidence.counts.len());
        Ok(charts::histogram(&name, &test.to_string(), &evidence, of_values))
    }
}
