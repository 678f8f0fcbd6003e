//! The permutation test: a group is as likely to be in one order as in any other.

use crate::Result;
use crate::stats::cell_names::CellNames;
use crate::stats::contract::{Kind, Parameter, Setup, Tally};
use crate::stats::meaning::{INDEPENDENT, Meaning};
use crate::stats::sway::Sway;
use crate::stats::tally::cells::tally;

const SIZE: Parameter = Parameter::whole("size", 4, 2..=10);

const MEANING: Meaning = Meaning::misfit(INDEPENDENT, "order", "the groups do not take each order equally often")
    .measuring("order of the group");

pub(super) const KIND: Kind = Kind::new("permutation", "orders of a group", &[SIZE], MEANING, start).of_any_scale();

fn start(setup: &Setup) -> Result<Box<dyn Tally>> {
    let size = setup.whole(SIZE);
    let orders = setup.claim((1..=u128::from(size)).product())?;
    setup.name_cells(CellNames::Orders { size: size as usize });
    // A tie is read as a rise, which changes an order's chance by the step times the size, for each descent that it
    // has above or below the mean. The descents have variance (size + 1)/12, and a group takes `size` numbers.
    let rise = setup.grain.step().powi(2) * (size * (size + 1)) as f64 / 12.0;
    setup.swayed_by(Sway::chi_square(rise, orders as usize));
    tally(setup, size, vec![1.0 / orders as f64; orders as usize], |group, counts| counts[order_of(group)] += 1)
}

/// The order's number in the factorial base, where each digit counts the smaller numbers that come later.
#[inline]
fn order_of(group: &[u64]) -> usize {
    let smaller_after = |at: usize| group[at..].iter().filter(|&&later| later < group[at]).count();
    (0..group.len()).fold(0, |order, at| order * (group.len() - at) + smaller_after(at))
}
