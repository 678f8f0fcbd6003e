//! The linear complexity of blocks of bits: the length of the shortest linear shift register that makes each.
//!
//! A random block needs a register of about half its own length. A generator that is linear in its bits never needs
//! more than it has in its state.

use num_bigint::BigUint;

use crate::Result;
use crate::stats::cell_names::CellNames;
use crate::stats::contract::{Kind, Parameter, Setup, Tally};
use crate::stats::meaning::{BITS, Meaning};
use crate::stats::sway::Sway;
use crate::stats::tally::cells::tally;

/// The bits in a block, one from each number.
pub(in crate::stats) const SIZE: Parameter = Parameter::whole("size", 500, 64..=100_000);
/// Which bit of each fraction, from 1 at the high-order end.
const PLACE: Parameter = Parameter::whole("place", 1, 1..=32);
/// Complexities this far from half the block, or further, are counted together.
const FURTHEST: usize = 3;

const MEANING: Meaning =
    Meaning::misfit(BITS, "length", "the shortest shift registers that make the bits have the wrong lengths")
        .measuring("length of the shift register");

pub(in crate::stats) const KIND: Kind =
    Kind::new("linear-complexity", "the shortest shift register", &[SIZE, PLACE], MEANING, start).only_if_named();

fn start(setup: &Setup) -> Result<Box<dyn Tally>> {
    /// A bit may be as uneven as the first of a die of three faces, which leaves the law as good as exact.
    const MOST_UNEVEN: f64 = 0.125;
    let (size, place) = (setup.whole(SIZE) as usize, setup.whole(PLACE) as u32);
    if setup.grain.unevenness(1 << place) > MOST_UNEVEN {
        setup.swayed_by(Sway::normal(f64::INFINITY));
    }
    let (least, most) = (size.div_ceil(2) - FURTHEST, size.div_ceil(2) + FURTHEST);
    setup.name_cells(CellNames::NumbersOrBeyond { first: least });
    let mut chances = vec![0.0; most - least + 1];
    for length in 0..=size {
        chances[length.clamp(least, most) - least] += chance_of_complexity(size, length);
    }
    tally(setup, size as u64, chances, move |numbers, counts| {
        let packed = |numbers: &[u64]| {
            numbers.iter().rev().fold(0, |word, number| word << 1 | (number >> (u64::BITS - place) & 1) as u32)
        };
        let bits = BigUint::new(numbers.chunks(u32::BITS as usize).map(packed).collect());
        counts[complexity(bits, size).clamp(least, most) - least] += 1;
    })
}

/// Rueppel's count of the blocks that have it, over all that there are.
fn chance_of_complexity(size: usize, length: usize) -> f64 {
    let doublings = (2 * (size - length)).min((2 * length).saturating_sub(1));
    0.5f64.powi((size - doublings) as i32)
}

/// Berlekamp and Massey's method, on `size` bits from the lowest. The register itself is not wanted, so in its place
/// this keeps a 1 for each bit that it would get wrong.
fn complexity(bits: BigUint, size: usize) -> usize {
    let (mut misses, mut length) = (bits, 0);
    // The misses of the register that was last outgrown, and how many bits had been read when it was.
    let (mut outgrown, mut read_by_then) = (misses.clone(), 0);
    for read in 1..=size {
        if !misses.bit(read as u64 - 1) {
            continue;
        }
        let mended = (&outgrown << (read - read_by_then)) ^ &misses;
        let before = std::mem::replace(&mut misses, mended);
        if 2 * length < read {
            (outgrown, read_by_then, length) = (before, read, read - length);
        }
    }
    length
}
