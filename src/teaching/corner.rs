//! The pairs (u, next u) of a congruential generator in a small corner of the unit square.
//!
//! No walk could find so rare a pair, so they are listed from a reduced basis of their lattice.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use crate::algebra::Affine;
use crate::number::ratio;

/// The square is made this much larger, so that rounding cannot lose a point that lies on an axis.
const EDGE: f64 = 1e-9;
/// The lines of the lattice that are looked at, on each side of the origin.
const MOST_LINES: f64 = 1000.0;

type Vector = [BigInt; 2];
type Point = [f64; 2];

fn dot(u: &Vector, v: &Vector) -> BigInt {
    &u[0] * &v[0] + &u[1] * &v[1]
}

fn cross(u: &Vector, v: &Vector) -> BigInt {
    &u[0] * &v[1] - &u[1] * &v[0]
}

/// `u` less a multiple of `v`.
fn less(u: &Vector, times: &BigInt, v: &Vector) -> Vector {
    [0, 1].map(|axis| &u[axis] - times * &v[axis])
}

/// Gauss's reduction: the two shortest vectors that make the same lattice, the shorter first.
fn reduced(mut short: Vector, mut long: Vector) -> (Vector, Vector) {
    loop {
        let square = dot(&short, &short);
        let nearest_multiple = (dot(&long, &short) * 2u8 + &square).div_floor(&(&square * 2u8));
        long = less(&long, &nearest_multiple, &short);
        if dot(&long, &long) >= square {
            return (short, long);
        }
        std::mem::swap(&mut short, &mut long);
    }
}

/// The part of one line of the lattice that lies in the square: its points `from` to `to`, counted from `base`.
struct Stretch {
    base: Point,
    from: f64,
    to: f64,
}

impl Stretch {
    fn within_square(base: Point, step: Point) -> Option<Self> {
        // The steps at which it enters and leaves the band of each axis.
        let band = |axis: usize| {
            let (at_zero, at_one) = ((-EDGE - base[axis]) / step[axis], (1.0 - base[axis]) / step[axis]);
            (at_zero.min(at_one), at_zero.max(at_one))
        };
        let ((enters_x, leaves_x), (enters_y, leaves_y)) = (band(0), band(1));
        let (from, to) = (enters_x.max(enters_y).ceil(), leaves_x.min(leaves_y).floor());
        (from <= to && (to - from).is_finite()).then_some(Self { base, from, to })
    }
}

/// The pairs for every u that differs from the seed by a multiple of `spacing`, in the corner of side 1/`zoom`, as
/// fractions of that side. Where there are more than about `most`, they are thinned evenly.
pub(super) fn pairs(lcg: &Affine, spacing: BigUint, zoom: f64, most: usize) -> Vec<Point> {
    let modulus = lcg.size.modulus();
    let next_state = [spacing.clone(), spacing * &lcg.multiplier % modulus].map(BigInt::from);
    let wrap_round = [BigInt::ZERO, modulus.clone().into()];
    let (short, long) = reduced(next_state, wrap_round);

    // The first pair, moved along the lattice to lie near the origin.
    let first: Vector = [lcg.seed.clone(), lcg.next(&lcg.seed)].map(BigInt::from);
    let area = cross(&short, &long);
    let (along_short, along_long) = (cross(&first, &long) / &area, cross(&short, &first) / &area);
    let origin = less(&less(&first, &along_short, &short), &along_long, &long);

    let scaled = |value: BigInt| {
        let length = ratio(value.magnitude(), modulus) * zoom;
        if value < BigInt::ZERO { -length } else { length }
    };
    let [short, long, origin] = [short, long, origin].map(|vector| vector.map(scaled));

    // The lines run along the short vector, and the square's diagonal is under 1.5.
    let lines_across_diagonal = 1.5 * short[0].hypot(short[1]) / (short[0] * long[1] - short[1] * long[0]).abs();
    let lines = lines_across_diagonal.min(MOST_LINES) as i32 + 2;
    let base_of = |line: i32| [0, 1].map(|axis| origin[axis] + f64::from(line) * long[axis]);
    let stretches: Vec<_> = (-lines..=lines).filter_map(|line| Stretch::within_square(base_of(line), short)).collect();

    let all: f64 = stretches.iter().map(|stretch| stretch.to - stretch.from + 1.0).sum();
    let stride = (all / most as f64).ceil();
    let points = |Stretch { base, from, to }: Stretch| {
        let steps = (0..=((to - from) / stride) as u32).map(move |count| from + stride * f64::from(count));
        steps.map(move |steps| [0, 1].map(|axis| base[axis] + steps * short[axis]))
    };
    stretches.into_iter().flat_map(points).collect()
}
