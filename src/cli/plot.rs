//! `wordsize plot`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::json;

use super::arguments::{optional_count, real};
use super::console::{Console, Outcome, warn};
use super::cycles::seedless;
use super::numbers::{MAX_NUMBERS, NumberArguments};
use super::output::Output;
use crate::number::{Factoring, parse_natural, ratio};
use crate::period::{self, Options};
use crate::render::picture::{Picture, charts, counts, graph, terminal};
use crate::stats::{self, Test};
use crate::teaching::figures::{self, MAX_COLUMNS, MAX_POINTS};
use crate::{Error, Result, file, teaching};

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
    /// A name ending in .svg or .png, or - for standard output; with none, bits and pairs draw in the terminal
    #[arg(short = 'o', long = "out", value_name = "FILE")]
    out: Option<PathBuf>,
    /// The format, where the name does not show it [default for standard output: svg]
    #[arg(long, value_enum, requires = "out")]
    format: Option<Format>,
    /// How many outputs to use
    #[arg(short = 'n', long, value_name = "N")]
    count: Option<String>,
    /// For pairs: show only the corner of side 1/Z [default: enough to show a large lattice]
    #[arg(long, value_name = "Z")]
    zoom: Option<String>,
    /// For a histogram or deviations: the test whose counts to show [default: the values]
    #[arg(long, value_name = "TEST")]
    test: Option<String>,
    /// For a histogram or deviations: the cells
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
    /// How far a test's counts are from those expected, in standard deviations
    Deviations,
}

pub(super) fn is_picture(name: &str) -> bool {
    <Kind as clap::ValueEnum>::from_str(name, false).is_ok()
}

/// For what is only a caption, and not worth a wait.
pub(super) fn brief() -> Options {
    Options::default().max_time(Duration::from_secs(1)).factoring(Factoring::within(Duration::from_secs(2)))
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Svg,
    Png,
}

impl Format {
    fn of(path: &Path, output: &Output, asked: Option<Self>) -> Result<Self> {
        let by_name = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("svg") => Some(Self::Svg),
            Some("png") => Some(Self::Png),
            _ => None,
        };
        match (by_name, asked) {
            (Some(named), Some(asked)) if named != asked => {
                Err(Error::input(format!("{} is named for the other format", file::name(path)), "leave out --format"))
            }
            (Some(format), _) | (None, Some(format)) => Ok(format),
            (None, None) if output.is_stdout() => Ok(Self::Svg),
            (None, None) => Err(Error::input(
                format!("cannot tell the format of {}", file::name(path)),
                "end the name with .svg or .png, or give --format",
            )),
        }
    }
}

impl Plot {
    pub(super) fn run(mut self, console: &mut Console) -> Outcome {
        self.numbers.adopt_file();
        let test = self.test.as_deref().map(str::parse::<Test>).transpose()?;
        self.numbers.suit(test.as_slice())?;
        let output = self.out.as_deref().map(Output::checked).transpose()?;
        let format =
            self.out.as_deref().zip(output.as_ref()).map(|(path, output)| Format::of(path, output, self.format));
        let format = format.transpose()?;
        let count = optional_count("-n", self.count.as_ref(), 1..=MAX_NUMBERS)?;
        let misplaced = match self.kind {
            kind if kind != Kind::Pairs && self.zoom.is_some() => Some(("--zoom is for pairs", "leave it out")),
            Kind::Histogram | Kind::Deviations | Kind::Triples | Kind::Cycles if format.is_none() => {
                Some(("this picture needs a file", "add -o picture.svg"))
            }
            Kind::Histogram | Kind::Deviations => None,
            _ if self.test.is_some() || self.cells.is_some() || !self.numbers.is_generator() => Some((
                "only a histogram or deviations take --test, --cells, --file, --after, --seeds or --observed",
                "leave it out",
            )),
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
        let picture = if matches!(self.kind, Kind::Histogram | Kind::Deviations) {
            self.of_a_test(test, count)?
        } else {
            let recipe = if self.kind == Kind::Cycles {
                seedless(&self.numbers.generator)
            } else {
                self.numbers.generator.recipe()
            }?;
            let mut in_terminal = |text: String| console.show(|| json!({ "picture": text }), || &text);
            match (self.kind, recipe.to_string()) {
                (Kind::Bits, name) => {
                    let steps = capped(if format.is_some() { 96 } else { terminal::steps_that_fit() }, MAX_COLUMNS);
                    match figures::planes(&recipe, steps, period::find(&recipe, &brief()).ok().as_ref())? {
                        planes if format.is_none() => return in_terminal(terminal::bits(&name, &planes)),
                        planes => charts::bits(&name, &planes),
                    }
                }
                (Kind::Pairs, name) => {
                    match figures::pairs(&recipe, count, self.zoom()?, if format.is_some() { 1500 } else { 300 })? {
                        pairs if format.is_none() => return in_terminal(terminal::pairs(&name, &pairs)),
                        pairs => charts::pairs(&name, &pairs),
                    }
                }
                (Kind::Triples, name) => charts::triples(&name, &figures::triples(&recipe, capped(6000, MAX_POINTS))?),
                (_, name) => graph::cycles(&name, &teaching::graph::graph(&recipe)?),
            }
        };
        let bytes = if format == Some(Format::Png) { picture.png()? } else { picture.svg(true).into_bytes() };
        output.expect("a picture for the terminal has been shown").write("picture", &bytes, console)
    }

    fn zoom(&self) -> Result<Option<f64>> {
        let read =
            |text: &String| parse_natural(text).map(|zoom| ratio(&zoom, &1u8.into())).or_else(|_| real("--zoom", text));
        self.zoom.as_ref().map(|text| figures::check_zoom(read(text)?)).transpose()
    }

    fn of_a_test(&self, named: Option<Test>, count: Option<u64>) -> Result<Picture> {
        let with_cells = |test: Test| self.cells.iter().try_fold(test, |test, cells| test.with("cells", cells));
        let (mut report, name) = if let Some(given) = self.numbers.counts(count)? {
            (given.run(named.map(with_cells).transpose()?.as_ref())?, super::counts::NAME.to_owned())
        } else {
            let test = with_cells(named.map_or_else(|| "frequency:cells=50".parse(), Ok)?)?;
            let (numbers, name) = self.numbers.open(count.or((!self.numbers.has_an_end()).then_some(10_000)))?;
            (stats::run(&[test], numbers)?, name)
        };
        let outcome = report.outcomes.swap_remove(0);
        let test = outcome.test;
        let evidence =
            outcome.evidence.ok_or_else(|| Error::input(outcome.notes.join("; "), "change -n or the test"))?;
        if self.kind == Kind::Deviations {
            return Ok(counts::deviations(&name, &test, &evidence));
        }
        if evidence.observed.len() < 2 {
            return Err(Error::input(
                format!("{test} has no counts to draw"),
                "draw its deviations, or choose a test with cells, such as gap",
            ));
        }
        Ok(counts::histogram(&name, &test, &evidence))
    }
}
