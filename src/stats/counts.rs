//! Pearson's test of counts that were made elsewhere.

use super::contract::{self, Conditions, Kind, Test};
use super::evidence::note_on_sparse;
use super::grain::Grain;
use super::law::Law;
use super::meaning::{CELL, Meaning};
use super::{Evidence, Outcome, Report};
use crate::number::wording::shortly;
use crate::text::counted;
use crate::{Error, Result};

/// A double counts exactly as far as this.
const MOST_IN_ALL: u64 = 1 << 53;
/// Expected counts that were rounded may miss the total by this share of it.
pub(crate) const ROUNDING: f64 = 0.0101;

const MEANING: Meaning =
    Meaning::misfit("each cell has the chance that its expected count gives", CELL, "the counts are not as expected");

static KIND: Kind = Kind::new("counts", "counts that were given", &[], MEANING, |setup| {
    Err(setup.refuse("it takes counts, and not numbers", "name frequency for numbers"))
});

/// What counts are compared with.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Expected {
    /// The same in every cell.
    Equal,
    /// These counts, which must add up to the observed ones but for rounding.
    Counts(Vec<f64>),
    /// Counts in these proportions, such as 9, 3, 3 and 1.
    Proportions(Vec<f64>),
    /// What this test expects in its own cells. Those that expect fewer than 5 are treated as they are for numbers.
    AsIn(Test),
}

/// Tests counts in place of numbers. `estimated` is how many parameters were estimated from these same counts, each of
/// which costs a degree of freedom.
///
/// ```
/// use wordsize::stats::{Expected, run_on_counts};
///
/// let mendels = Expected::Proportions(vec![9.0, 3.0, 3.0, 1.0]);
/// let peas = run_on_counts(&[315, 108, 101, 32], &mendels, 0)?.at_level(0.05)?;
/// let decision = peas.outcomes[0].decision.unwrap();
/// assert!(!decision.rejects && (decision.critical_value - 7.815).abs() < 0.001);
/// # Ok::<(), wordsize::Error>(())
/// ```
///
/// # Errors
/// If there are too few counts, or what is expected does not match them in number or in total.
pub fn run_on_counts(observed: &[u64], expected: &Expected, estimated: u64) -> Result<Report> {
    if observed.len() < 2 {
        return Err(Error::input("one count cannot be tested", "give one for each cell, as in 12,8,10"));
    }
    let total = match observed.iter().try_fold(0u64, |sum, &count| sum.checked_add(count)) {
        Some(0) => return Err(Error::input("every count is 0", "give how many fell in each cell")),
        Some(total @ ..=MOST_IN_ALL) => total,
        _ => return Err(Error::limit("the counts add up to more than 2^53", "give smaller ones")),
    };
    let mut outcome = match expected {
        Expected::AsIn(test) => in_cells_of(test, observed, total)?,
        Expected::Equal => against(observed, total, in_proportion(&vec![1.0; observed.len()], total))?,
        Expected::Proportions(parts) => against(observed, total, in_proportion(all_positive(parts)?, total))?,
        Expected::Counts(counts) => against(observed, total, all_positive(counts)?.to_vec())?,
    };
    if let Some(evidence) = outcome.evidence.as_mut().filter(|_| estimated > 0) {
        lose_freedom(evidence, estimated)?;
    }
    Ok(Report::new(total, vec![outcome], Vec::new()))
}

fn all_positive(expected: &[f64]) -> Result<&[f64]> {
    /// Sums and quotients of these stay within a double's range.
    const SOUND: std::ops::RangeInclusive<f64> = 1e-100..=1e100;
    let Some(place) = expected.iter().position(|value| !SOUND.contains(value)) else { return Ok(expected) };
    let cause = format!("cell {} expects {}, which cannot be divided by", place + 1, shortly(expected[place]));
    Err(Error::input(cause, "give every cell a positive expectation, or leave out one that has no chance"))
}

fn in_proportion(parts: &[f64], total: u64) -> Vec<f64> {
    let whole: f64 = parts.iter().sum();
    parts.iter().map(|part| total as f64 * part / whole).collect()
}

/// The cells are the user's own, and may have no order, so none is merged.
fn against(observed: &[u64], total: u64, expected: Vec<f64>) -> Result<Outcome> {
    if expected.len() != observed.len() {
        let cause = format!("there are {} observed counts and {} expected", observed.len(), expected.len());
        return Err(Error::input(cause, "give one of each for every cell"));
    }
    let in_all: f64 = expected.iter().sum();
    let (miss, totals) =
        ((in_all / total as f64 - 1.0).abs(), format!("{}, and the observed to {total}", shortly(in_all)));
    if miss > ROUNDING {
        let cause = format!("the expected counts add up to {totals}");
        return Err(Error::input(cause, "check both, or give proportions, as in 9:3:3:1"));
    }
    let mut notes = Vec::from_iter((miss > 1e-6).then(|| format!("the expected counts add up to {totals}")));
    notes.extend(note_on_sparse(&expected));
    let evidence =
        Evidence::pearson(observed.iter().map(|&count| count as f64).collect(), expected, observed.len() - 1);
    Ok(Outcome::new(Test::of(&KIND), total, Some(evidence), notes))
}

fn in_cells_of(test: &Test, observed: &[u64], total: u64) -> Result<Outcome> {
    let conditions = Conditions { grain: Grain::FINE, own_grain: Grain::FINE, expected: Some(0) };
    let mut started = contract::start_alone(test, conditions)?;
    let Some(counts) = started.tally.counts() else {
        return Err(Error::input(
            format!("{test} needs the numbers themselves"),
            "name a test with cells, such as gap",
        ));
    };
    let cells = counts.len();
    if cells != observed.len() {
        let [first, last] = [0, cells - 1].map(|cell| started.cells.name(cell..=cell, cells));
        let cause =
            format!("{test} has {cells} cells, from `{first}` to `{last}`, and there are {} counts", observed.len());
        let fix = "give a count for each, or set its parameters, as in digit-poker:places=3 or gap:longest=10";
        return Err(Error::input(cause, fix));
    }
    counts.copy_from_slice(observed);
    // Any note so far is on how numbers would be read.
    started.note = None;
    Ok(started.finish(test, Grain::FINE, total))
}

fn lose_freedom(evidence: &mut Evidence, estimated: u64) -> Result<()> {
    let Some(df) = evidence.df.and_then(|df| df.checked_sub(estimated)).filter(|&df| df > 0) else {
        let (cells, parameters) = (evidence.observed.len(), counted(estimated, "estimated parameter"));
        return Err(Error::input(
            format!("{cells} cells and {parameters} leave no degree of freedom"),
            "use more cells",
        ));
    };
    evidence.df = Some(df);
    evidence.law = Law::ChiSquare { df };
    let tails = evidence.law.tails(evidence.statistic);
    (evidence.p_value, evidence.lower_tail) = (tails.upper, tails.lower.max(evidence.lower_tail));
    Ok(())
}
