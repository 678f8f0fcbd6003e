//! Marsaglia's test of the rank of square matrices of bits, over GF(2).
//!
//! Each row is the leading bits of a few numbers. A generator that is linear in its bits, with fewer of them in its
//! state than a matrix has rows, can never fill one of full rank.

use crate::Result;
use crate::stats::cell_names::CellNames;
use crate::stats::contract::{Kind, Parameter, Setup, Tally};
use crate::stats::grain::Grain;
use crate::stats::meaning::{BITS as EVEN_BITS, Meaning};
use crate::stats::sway::Sway;
use crate::stats::tally::cells::tally;

const MOST_BITS: u32 = 32;
/// The rows, and the columns.
pub(in crate::stats) const SIZE: Parameter = Parameter::whole("size", 64, 8..=1024);
/// The leading bits of each number that are used.
pub(in crate::stats) const BITS: Parameter = Parameter::chosen("bits", 1..=MOST_BITS as u64);
/// A rank that is short of full by this or more is counted in one cell.
const MOST_SHORT: usize = 3;
const WORD: usize = u64::BITS as usize;

const MEANING: Meaning =
    Meaning::misfit(EVEN_BITS, "rank", "matrices of the bits have the wrong ranks").measuring("rank of the matrix");

pub(in crate::stats) const KIND: Kind =
    Kind::new("rank", "matrices of bits", &[SIZE, BITS], MEANING, start).only_if_named();

/// The leading bits that can be trusted to be even.
pub(in crate::stats) fn usual_bits(grain: Grain) -> u32 {
    /// Fractions of no known word might come from one that is only a little longer than this, and not show it.
    const OF_NO_WORD: u32 = 24;
    let is_of_a_word = grain.modulus.is_some() || grain.positions.is_some();
    grain.even_bits().clamp(1, if is_of_a_word { MOST_BITS } else { OF_NO_WORD })
}

fn start(setup: &Setup) -> Result<Box<dyn Tally>> {
    let size = setup.whole(SIZE) as usize;
    let bits = match setup.whole(BITS) {
        0 => usual_bits(setup.own_grain) as usize,
        bits => bits as usize,
    };
    let numbers = size * size.div_ceil(bits);
    // Uneven bits matter only as they make a whole column alike, which is all but impossible in a large matrix.
    let likelier_value = (1.0 + setup.grain.unevenness(1 << bits).sqrt()).min(2.0) / 2.0;
    let chance_of_that = size as f64 * (likelier_value.powi(size as i32) - 0.5f64.powi(size as i32));
    setup.swayed_by(Sway::chi_square(size as f64 * chance_of_that.powi(2) / numbers as f64, MOST_SHORT + 1));
    setup.name_cells(CellNames::NumbersOrLess { first: size });
    let mut chances = Vec::from_iter((0..MOST_SHORT).map(|short| chance_of_rank(size, size - short)));
    chances.push(1.0 - chances.iter().sum::<f64>());
    tally(setup, numbers as u64, chances, move |numbers, counts| {
        counts[(size - rank(matrix(numbers, size, bits), size)).min(MOST_SHORT)] += 1;
    })
}

fn chance_of_rank(size: usize, rank: usize) -> f64 {
    let less_half_to = |power: usize| 1.0 - 0.5f64.powi(power as i32);
    let product: f64 = (0..rank).map(|row| less_half_to(size - row).powi(2) / less_half_to(rank - row)).product();
    product * 0.5f64.powi((size - rank).pow(2) as i32)
}

/// The rows, one after another, each from the high-order end of its first word. Each starts with a new number.
fn matrix(numbers: &[u64], size: usize, bits: usize) -> Vec<u64> {
    let words = size.div_ceil(WORD);
    let mut matrix = vec![0; size * words];
    for (row, numbers) in matrix.chunks_mut(words).zip(numbers.chunks(size.div_ceil(bits))) {
        for (column, &number) in (0..).step_by(bits).zip(numbers) {
            let leading = number & !(u64::MAX >> bits.min(size - column));
            row[column / WORD] |= leading >> (column % WORD);
            if let Some(next) = row.get_mut(column / WORD + 1) {
                *next |= leading.unbounded_shl((WORD - column % WORD) as u32);
            }
        }
    }
    matrix
}

/// Each row in turn clears its first 1 from all the rows below. Those that come to be empty are not counted.
fn rank(mut matrix: Vec<u64>, size: usize) -> usize {
    let words = size.div_ceil(WORD);
    let (mut rest, mut rank) = (&mut matrix[..], 0);
    while let Some((row, below)) = rest.split_at_mut_checked(words) {
        if let Some(first) = row.iter().position(|&word| word != 0) {
            let place = row[first].ilog2();
            for other in below.chunks_exact_mut(words) {
                // A mask in place of a branch, which could not be foreseen.
                let all_if_it_has_one = (other[first] >> place & 1).wrapping_neg();
                other[first..].iter_mut().zip(&row[first..]).for_each(|(word, own)| *word ^= own & all_if_it_has_one);
            }
            rank += 1;
        }
        rest = below;
    }
    rank
}
