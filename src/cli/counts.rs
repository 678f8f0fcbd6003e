//! The flags that give counts in place of numbers.

use super::arguments::{count, optional_count};
use crate::error::excerpt;
use crate::number::wording::shortly;
use crate::sample::Number;
use crate::stats::{self, Expected, Report, Test};
use crate::text::quoted;
use crate::{Error, Result};

const HEADING: &str = "Counts in place of numbers";
/// What such a sample is called.
pub(super) const NAME: &str = "the counts that were given";

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(super) struct CountArguments {
    /// How many fell in each cell
    #[arg(long, value_name = "N,N,...", num_args = 1.., allow_negative_numbers = true, help_heading = HEADING)]
    observed: Vec<String>,
    /// Counts as 720,270,10; chances as 0.72,0.27,0.01 or 1/6,5/6; or a ratio as 9:3:3:1 [default: equal]
    #[arg(long, value_name = "E,E,...", num_args = 1.., allow_negative_numbers = true)]
    #[arg(requires = "observed", help_heading = HEADING)]
    expected: Vec<String>,
    /// How many parameters were estimated from these counts, each at the cost of a degree of freedom
    #[arg(long, value_name = "K", requires = "observed", help_heading = HEADING)]
    estimated: Option<String>,
}

impl CountArguments {
    pub(super) fn is_given(&self) -> bool {
        !self.observed.is_empty()
    }

    /// The flags that were given, as they could be typed again.
    pub(super) fn words(&self) -> String {
        let flags =
            [("observed", &self.observed[..]), ("expected", &self.expected), ("estimated", self.estimated.as_slice())];
        let given = flags.into_iter().filter(|(_, values)| !values.is_empty());
        let is_plain = |text: &str| text.chars().all(|c| c.is_ascii_digit() || ",.:/".contains(c));
        let typed = |text: String| if is_plain(&text) { text } else { quoted(&text) };
        Vec::from_iter(given.map(|(flag, values)| format!("--{flag} {}", typed(values.join(" "))))).join(" ")
    }

    /// `test` is one whose cells the counts are of.
    pub(super) fn run(&self, test: Option<&Test>) -> Result<Report> {
        let observed = items(&self.observed.join(" ")).map_err(|error| error.about("--observed"))?;
        let observed: Vec<u64> =
            observed.iter().map(|item| count("--observed", item, 0..=1 << 53)).collect::<Result<_>>()?;
        let expected = match test {
            Some(test) if !self.expected.is_empty() && test.name() != "frequency" => {
                return Err(Error::input(
                    format!("{test} has its own expected counts"),
                    "leave out the test, or --expected",
                ));
            }
            _ if !self.expected.is_empty() => {
                expected(&self.expected.join(" "), &observed).map_err(|error| error.about("--expected"))?
            }
            Some(test) if test.name() == "frequency" && has_usual_cells(test) && observed.len() > 1 => {
                Expected::AsIn(test.clone().with("cells", observed.len())?)
            }
            Some(test) => Expected::AsIn(test.clone()),
            None => Expected::Equal,
        };
        let estimated = optional_count("--estimated", self.estimated.as_ref(), 0..=u32::MAX.into())?;
        stats::run_on_counts(&observed, &expected, estimated.unwrap_or(0))
    }
}

/// Whether the user left its cells unsaid.
fn has_usual_cells(test: &Test) -> bool {
    let cells = |test: &Test| test.parameters().find(|(name, _)| *name == "cells");
    test.name().parse().is_ok_and(|usual: Test| cells(&usual) == cells(test))
}

/// The values of a list, which may have commas, semicolons or spaces between them, and brackets round it.
fn items(list: &str) -> Result<Vec<String>> {
    let list = list.trim().trim_start_matches(['[', '(', '{']).trim_end_matches([']', ')', '}']);
    let spaced: Vec<&str> =
        list.split(|c: char| c.is_whitespace() || c == ';').filter(|part| !part.is_empty()).collect();
    let has_comma_within = |part: &&str| part.trim_matches(',').contains(',');
    let is_group_of_thousands =
        |item: &str| item.len() == 3 && item.starts_with('0') && !item.contains(['.', '/', '%']);
    let might_be_one_number = |part: &&str| {
        let groups = || part.trim_matches(',').split(',').skip(1);
        groups().any(is_group_of_thousands) || (spaced.len() > 1 && groups().all(|group| group.len() == 3))
    };
    if let Some(part) = spaced.iter().copied().filter(has_comma_within).find(might_be_one_number) {
        let cause = format!("the commas in `{}` might be between numbers or within one", excerpt(part));
        return Err(Error::input(cause, "write each number with no comma in it, as in 1024,998"));
    }
    if spaced.concat().contains(",,") {
        return Err(Error::input("there is nothing between two commas", "write 0 for an empty cell"));
    }
    Ok(spaced.iter().flat_map(|part| part.split(',')).filter(|item| !item.is_empty()).map(str::to_owned).collect())
}

/// A number, and how far from it the one that was rounded to it may lie.
struct Stated {
    value: f64,
    doubt: f64,
}

fn stated(item: &str) -> Result<Stated> {
    let (figures, scale) = item.strip_suffix('%').map_or((item, 1.0), |figures| (figures, 0.01));
    let Some(number) = Number::parse(figures) else {
        return Err(Error::input(format!("`{}` is not a number", excerpt(item)), "write one such as 12.5, 1/6 or 25%"));
    };
    let doubt = match number {
        Number::Decimal { places, .. } => 10f64.powi(-places) / 2.0,
        _ => 0.0,
    };
    Ok(Stated { value: number.to_f64() * scale, doubt: doubt * scale })
}

/// Counts add up to the observed total, and chances to 1. Anything else is a slip, unless it is written as a ratio.
fn expected(list: &str, observed: &[u64]) -> Result<Expected> {
    let is_ratio = list.contains(':');
    let mut numbers: Vec<Stated> =
        items(&list.replace(':', " "))?.iter().map(|item| stated(item)).collect::<Result<_>>()?;
    if let [Stated { value, doubt }] = numbers[..] {
        numbers.resize_with(observed.len(), || Stated { value, doubt });
    }
    let values: Vec<f64> = numbers.iter().map(|number| number.value).collect();
    let (sum, doubt) = (values.iter().sum::<f64>(), numbers.iter().map(|number| number.doubt).sum::<f64>());
    let adds_up_to = |whole: f64| (sum - whole).abs() <= doubt.min(stats::ROUNDING * whole) + 1e-9 * whole;
    let total: f64 = observed.iter().map(|&count| count as f64).sum();
    if is_ratio || adds_up_to(1.0) {
        return Ok(Expected::Proportions(values));
    }
    // A list of the wrong length is refused for that, which is the likelier slip.
    if adds_up_to(total) || values.len() != observed.len() {
        return Ok(Expected::Counts(values));
    }
    let sum = shortly(sum);
    let cause = format!("these add up to {sum}, which is neither 1 nor the {total} that were observed");
    Err(Error::input(cause, "check both lists; write a ratio with colons, as in 9:3:3:1, and percentages with %"))
}
