//! `wordsize compare`.

use serde_json::json;

use super::arguments::{GeneratorArguments, SampleArguments};
use super::console::{Console, Outcome, Verdict};
use crate::Error;
use crate::compare::{Comparison, Identification, Mistake, compare, identify};
use crate::generator::Request;
use crate::render::{counted, fields, strings};

const EXAMPLES: &str = "Examples:
  wordsize compare randu --seed 1 --file port.txt
  wordsize compare -m 2^31-1 -a 16807 --file results.csv --column u
  wordsize compare --file unknown.txt";

const UNEXPLAINED: &str = "cannot tell: none of the usual mistakes gives these numbers";
const UNIDENTIFIED: &str = "cannot tell: no preset gives these numbers, and no congruential rule fits them. \
    Recovering one takes about ten whole outputs in a row, as integers";

/// Where someone's sequence first departs from the right one, and why
///
/// With no generator, it says which preset gives the numbers, or recovers a, c and m from them.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Compare {
    #[command(flatten)]
    sample: SampleArguments,
    #[command(flatten)]
    generator: GeneratorArguments,
}

impl Compare {
    pub(super) fn run(self, console: &mut Console) -> Outcome {
        let open = || {
            let missing =
                || Error::input("there is nothing to compare", "give --file FILE, or --file - for standard input");
            self.sample.open(false)?.ok_or_else(missing)
        };
        let only_a_word = self.generator.request() == self.generator.word.fill(Request::new("lcg"));
        if self.generator.name.is_none() && only_a_word {
            let word = self.generator.word.word()?.map(|word| word.size);
            return show_matches(&identify(open()?, word.as_ref())?, console);
        }
        let recipe = self.generator.recipe()?;
        show_comparison(&recipe.to_string(), &compare(&recipe, open()?)?, console)
    }
}

fn show_comparison(generator: &str, comparison: &Comparison, console: &mut Console) -> Outcome {
    let Comparison { compared, differing, difference, .. } = comparison;
    let causes = difference.as_ref().map_or(&[][..], |difference| &difference.causes);
    let cause = difference.as_ref().map(|_| causes.first().map_or(UNEXPLAINED.to_owned(), Mistake::to_string));
    console.show(
        || {
            json!({
                "generator": generator,
                "compared": compared,
                "differing": differing,
                "first_difference": difference.as_ref().map(|d| d.position),
                "line": difference.as_ref().map(|d| d.line),
                "expected": difference.as_ref().map(|d| d.expected.to_string()),
                "found": difference.as_ref().map(|d| d.found.to_string()),
                "cause": cause,
                "causes": strings(causes.iter().map(Mistake::name)),
            })
        },
        || {
            let Some(difference) = difference else {
                return format!("The file agrees with {generator} in {}.\n", counted(compared, "value"));
            };
            let line = difference.line.map(|line| format!(", on line {line}")).unwrap_or_default();
            let mut rows = vec![
                ("generator", generator.to_owned()),
                ("first difference", format!("output {}{line}", difference.position)),
                ("expected", difference.expected.to_string()),
                ("found", difference.found.to_string()),
                ("differing", format!("{differing} of {compared}")),
                ("cause", cause.clone().unwrap_or_default()),
            ];
            rows.extend(causes.iter().skip(1).map(|other| ("or", other.to_string())));
            fields(&rows)
        },
    )?;
    Ok(difference.is_none().into())
}

fn show_matches(Identification { compared, matches, .. }: &Identification, console: &mut Console) -> Outcome {
    let lcg = matches.first().and_then(|recipe| recipe.rule.as_lcg());
    console.show(
        || {
            json!({
                "generator": matches.first().map(ToString::to_string),
                "matches": strings(matches),
                "multiplier": lcg.as_ref().map(|lcg| lcg.multiplier.to_string()),
                "increment": lcg.as_ref().map(|lcg| lcg.increment.to_string()),
                "modulus": lcg.as_ref().map(|lcg| lcg.size.modulus().to_string()),
                "compared": compared,
                "first_difference": null,
                "cause": matches.is_empty().then_some(UNIDENTIFIED),
            })
        },
        || {
            let mut rows = vec![("values", compared.to_string())];
            rows.extend(
                matches
                    .iter()
                    .enumerate()
                    .map(|(i, recipe)| (if i == 0 { "generator" } else { "or" }, recipe.to_string())),
            );
            rows.extend(matches.is_empty().then(|| ("generator", UNIDENTIFIED.to_owned())));
            rows.extend(lcg.as_ref().map(|lcg| {
                ("rule", format!("a = {}, c = {}, m = {}", lcg.multiplier, lcg.increment, lcg.size.modulus()))
            }));
            fields(&rows)
        },
    )?;
    Ok(Verdict::from(!matches.is_empty()))
}
