//! Marsaglia's birthday spacings: how many of the gaps between sorted birthdays repeat.

use crate::Result;
use crate::stats::Evidence;
use crate::stats::cell_names::CellNames;
use crate::stats::contract::{Finish, Kind, Parameter, Setup, Tally};
use crate::stats::evidence::Sparse;
use crate::stats::meaning::{BOTH, Meaning};
use crate::stats::sway::Sway;
use crate::stats::tally::cells::Groups;
use crate::stats::tally::points::repeats;

/// The birthdays in a year.
const SIZE: Parameter = Parameter::whole("size", 512, 128..=1 << 16);
/// A year has 2 to this power of days.
const BITS: Parameter = Parameter::chosen("bits", 8..=60);
/// Years with this many repeated spacings or more are counted together.
const MOST: Parameter = Parameter::chosen("most", 1..=1000);
/// As in Marsaglia, Zaman and Tsang's own test.
const USUAL_BITS: u32 = 25;

const MEANING: Meaning = Meaning::misfit(BOTH, "count", "the years have the wrong numbers of repeated spacings")
    .measuring("repeated spacings in a year");

pub(super) const KIND: Kind = Kind::new("birthday", "repeated spacings", &[SIZE, BITS, MOST], MEANING, start);

/// Poisson's law is only the limit for a long year, and more years than this would show the difference.
const MOST_YEARS: u64 = 2000;

struct Birthdays {
    groups: Groups,
    bits: u32,
    mean: f64,
    /// Years by their repeated spacings, with the last cell for more.
    counts: Vec<u64>,
    left_over: bool,
}

fn start(setup: &Setup) -> Result<Box<dyn Tally>> {
    let size = setup.whole(SIZE);
    // Every day must be possible. A modulus a little short of a power of 2 leaves out too few to matter.
    let finest = (setup.grain.step().recip() * (1.0 + 1.0 / 64.0)).log2() as u32;
    let bits = match setup.whole(BITS) as u32 {
        0 => finest.clamp(1, USUAL_BITS),
        bits => bits,
    };
    if bits > finest {
        setup.swayed_by(Sway::normal(f64::INFINITY));
    }
    let mean = (size as f64).powi(3) / 2f64.powi(bits as i32 + 2);
    let cells = match setup.whole(MOST) {
        0 => (mean + 6.0 * mean.sqrt()).min(size as f64) as usize + 2,
        most => most as usize + 1,
    };
    setup.name_cells(CellNames::NumbersOrMore { first: 0 });
    let is_too_crowded_for_poisson = mean > size as f64 / 128.0;
    let counts = if is_too_crowded_for_poisson { Vec::new() } else { vec![0; cells] };
    Ok(Box::new(Birthdays { groups: Groups::of(size as usize), bits, mean, counts, left_over: false }))
}

fn repeated_spacings(fractions: &[u64], bits: u32) -> usize {
    let mut days: Vec<u64> = fractions.iter().map(|fraction| fraction >> (u64::BITS - bits)).collect();
    days.sort_unstable();
    // The first spacing is from the start of the year.
    let mut spacings = days;
    for at in (1..spacings.len()).rev() {
        spacings[at] -= spacings[at - 1];
    }
    spacings.sort_unstable();
    repeats(&spacings)
}

impl Tally for Birthdays {
    fn add(&mut self, numbers: &[u64]) {
        let Some(last) = self.counts.len().checked_sub(1) else { return };
        let mut years: u64 = self.counts.iter().sum();
        self.groups.each(numbers, |group| {
            self.left_over = years == MOST_YEARS;
            if self.left_over {
                return;
            }
            self.counts[repeated_spacings(group, self.bits).min(last)] += 1;
            years += 1;
        });
    }

    fn finish(&mut self) -> Finish {
        if self.counts.is_empty() {
            return Err(format!("left out: a year of 2^{} days is too short for that many birthdays", self.bits));
        }
        let evidence = Evidence::chi_square(
            &self.counts,
            poisson(self.mean, self.counts.len()),
            Sparse::Merged,
            "years of birthdays",
        )?;
        Ok(Evidence {
            note: self
                .left_over
                .then(|| format!("only the first {MOST_YEARS} years are used, as Poisson's law is approximate")),
            ..evidence
        })
    }
}

/// The last of the cells takes the whole upper tail.
pub(crate) fn poisson(mean: f64, cells: usize) -> Vec<f64> {
    let term =
        |count: usize| (count as f64 * mean.ln() - mean - statrs::function::gamma::ln_gamma(count as f64 + 1.0)).exp();
    let mut chances: Vec<f64> = (0..cells - 1).map(term).collect();
    chances.push((1.0 - chances.iter().sum::<f64>()).max(0.0));
    chances
}
