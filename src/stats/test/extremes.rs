//! The largest or the smallest of each group, in cells that are equally likely for a continuous source.

use crate::Result;
use crate::stats::contract::{Kind, Parameter, Setup, Tally};
use crate::stats::grain::edge;
use crate::stats::meaning::{BOTH, CELL, Meaning};
use crate::stats::scale::to_f64;
use crate::stats::tally::cells::{GROUP, tally};

const SIZE: Parameter = Parameter::whole("size", 5, 1..=1000);
const CELLS: Parameter = Parameter::cells(100);
const PARAMETERS: &[Parameter] = &[SIZE, CELLS, GROUP];

const MEANING: Meaning =
    Meaning::misfit(BOTH, CELL, "the extremes of the groups are spread unevenly").measuring("extreme of the group");

pub(super) const MAXIMUM: Kind =
    Kind::new("maximum", "largest of a group", PARAMETERS, MEANING, |setup| start(setup, Extreme::Largest));
pub(super) const MINIMUM: Kind =
    Kind::new("minimum", "smallest of a group", PARAMETERS, MEANING, |setup| start(setup, Extreme::Smallest));

#[derive(Clone, Copy)]
enum Extreme {
    Largest,
    Smallest,
}

impl Extreme {
    fn of(self, group: &[u64]) -> u64 {
        let keep = |best: u64, &number: &u64| match self {
            Self::Largest => best.max(number),
            Self::Smallest => best.min(number),
        };
        group.iter().fold(group[0], keep)
    }

    /// The smallest is the largest, seen from the other end.
    fn mirrored(self, chance: f64) -> f64 {
        match self {
            Self::Largest => chance,
            Self::Smallest => 1.0 - chance,
        }
    }

    /// The chance that the extreme of `size` numbers is below a point, from the chance that one number is.
    fn chance_below(self, of_one: f64, size: u64) -> f64 {
        self.mirrored(self.mirrored(of_one).powi(size as i32))
    }

    /// The point that the extreme is below with this chance.
    fn quantile(self, chance: f64, size: u64) -> f64 {
        self.mirrored(self.mirrored(chance).powf(1.0 / size as f64))
    }
}

fn start(setup: &Setup, extreme: Extreme) -> Result<Box<dyn Tally>> {
    let size = setup.whole(SIZE);
    let cells = setup.claim(setup.whole(CELLS).into())?;
    let edges: Vec<u128> = (0..=cells).map(|index| edge(extreme.quantile(index as f64 / cells as f64, size))).collect();
    let below = |edge: u128| extreme.chance_below(setup.grain.below(edge), size);
    let probabilities = edges.windows(2).map(|ends| below(ends[1]) - below(ends[0])).collect();
    setup.swayed_by_slack((size * cells) as f64, cells as usize);
    tally(setup, size, probabilities, move |group, counts| {
        let number = extreme.of(group);
        // The formula comes within a cell, and the edges themselves settle it.
        let estimate = extreme.chance_below(to_f64(number), size) * cells as f64;
        let mut index = (estimate as usize).min(counts.len() - 1);
        while edges[index] > number.into() {
            index -= 1;
        }
        while edges[index + 1] <= number.into() {
            index += 1;
        }
        counts[index] += 1;
    })
}
