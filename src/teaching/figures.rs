//! The numbers behind the pictures of bits, pairs and triples.

use bitvec::vec::BitVec;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::ToPrimitive;

use crate::algebra::Affine;
use crate::generator::Recipe;
use crate::lattice::{Dimension, spectral};
use crate::number::ratio;
use crate::period::Finding;
use crate::stats::{Fractions, to_f64};
use crate::{Error, Result};

/// More points than this only blacken a picture.
pub(crate) const MAX_POINTS: usize = 20_000;
pub(crate) const MAX_COLUMNS: usize = 512;
const MAX_POSITIONS: usize = 64;
/// The outputs that are searched for pairs in a corner.
const MAX_SEARCHED: u64 = 200_000_000;

/// Bits or digits against time.
pub(crate) struct Planes {
    pub(crate) radix: u32,
    pub(crate) width: u32,
    /// Lowest position first, with its digit at each step.
    pub(crate) rows: Vec<Vec<u8>>,
    pub(crate) periods: Option<Vec<BigUint>>,
}

/// `period` is what has been found of the recipe's period, if anything.
pub(crate) fn planes(recipe: &Recipe, steps: usize, period: Option<&Finding>) -> Result<Planes> {
    let size = recipe.output_size();
    let (radix, shown) =
        (size.radix().unwrap_or(2), if size.radix().is_some() { size.width() } else { size.value_bits() });
    let words: Vec<_> = recipe.stream()?.take(steps.min(MAX_COLUMNS)).map(|word| word.to_radix_le(radix)).collect();
    let rows = (0..MAX_POSITIONS.min(shown as usize))
        .map(|at| words.iter().map(|digits| digits.get(at).copied().unwrap_or(0)).collect());
    let known = period.filter(|_| recipe.output.range.is_none());
    let low = recipe.output.window.as_ref().map_or(0, |window| window.start as usize);
    let periods =
        known.and_then(|finding| if let Finding::Exact(period) = finding { period.positions.as_ref() } else { None });
    Ok(Planes { radix, width: shown, rows: rows.collect(), periods: periods.map(|all| all[low..].to_vec()) })
}

pub(crate) struct Pairs {
    /// The side of the corner that is shown.
    pub(crate) side: f64,
    /// As fractions of that side.
    pub(crate) points: Vec<[f64; 2]>,
    /// The pairs of outputs that were looked at; `None` if the points are the lattice itself.
    pub(crate) searched: Option<u64>,
}

/// With no zoom given, a large lattice is magnified until it shows, unless `count` asks for a sample.
pub(crate) fn pairs(recipe: &Recipe, count: Option<u64>, zoom: Option<f64>, wanted: usize) -> Result<Pairs> {
    if let Some(lcg) =
        recipe.affine().filter(|lcg| count.is_none() && recipe.gives_whole_words() && lcg.size.value_bits() <= 400)
    {
        let spacing = lcg.spacing();
        let states = (lcg.size.modulus() / &spacing).to_f64().unwrap_or(f64::MAX);
        let zoom = zoom.unwrap_or(if states > 8.0 * wanted as f64 { (states / wanted as f64).sqrt() } else { 1.0 });
        if zoom > 1.0 {
            return Ok(Pairs { side: zoom.recip(), points: lattice_corner(lcg, spacing, zoom), searched: None });
        }
    }
    let zoom = zoom.unwrap_or(1.0);
    let count = count.unwrap_or((4.0 * wanted as f64 * zoom * zoom) as u64).min(MAX_SEARCHED);
    let (mut numbers, mut buffer) = (Fractions::of_recipe(recipe)?.take(count + 1), vec![0; 4096]);
    let (mut seen, mut points, mut before, mut searched) =
        (BitVec::<usize>::repeat(false, 1 << 20), Vec::new(), None, 0);
    while let filled @ 1.. = numbers.fill(&mut buffer)? {
        for y in buffer[..filled].iter().map(|&fraction| to_f64(fraction) * zoom) {
            let Some(x) = before.replace(y) else { continue };
            searched += 1;
            if x < 1.0 && y < 1.0 && !seen.replace((x * 1024.0) as usize * 1024 + (y * 1024.0) as usize, true) {
                points.push([x, y]);
            }
            if points.len() == MAX_POINTS {
                return Ok(Pairs { side: zoom.recip(), points, searched: Some(searched) });
            }
        }
    }
    Ok(Pairs { side: zoom.recip(), points, searched: Some(searched) })
}

/// The pairs (u, next u) in a corner, for every u that differs from the seed by a multiple of `spacing`. No walk
/// could find them, so they are listed from a reduced basis.
fn lattice_corner(lcg: &Affine, spacing: BigUint, zoom: f64) -> Vec<[f64; 2]> {
    /// So that rounding cannot lose a point that lies on an axis.
    const EDGE: f64 = 1e-9;
    type Vector = [BigInt; 2];
    let modulus = lcg.size.modulus();
    let (dot, cross) = (
        |u: &Vector, v: &Vector| &u[0] * &v[0] + &u[1] * &v[1],
        |u: &Vector, v: &Vector| &u[0] * &v[1] - &u[1] * &v[0],
    );
    let less = |u: &Vector, times: &BigInt, v: &Vector| [0, 1].map(|axis| &u[axis] - times * &v[axis]);
    let (mut short, mut long): (Vector, Vector) =
        ([spacing.clone(), spacing * &lcg.multiplier % modulus].map(Into::into), [0.into(), modulus.clone().into()]);
    loop {
        long = less(
            &long,
            &(dot(&long, &short) * 2u8 + dot(&short, &short)).div_floor(&(dot(&short, &short) * 2u8)),
            &short,
        );
        if dot(&long, &long) >= dot(&short, &short) {
            break;
        }
        std::mem::swap(&mut short, &mut long);
    }
    let (start, area): (Vector, _) = ([lcg.seed.clone(), lcg.next(&lcg.seed)].map(Into::into), cross(&short, &long));
    let origin = less(&less(&start, &(cross(&start, &long) / &area), &short), &(cross(&short, &start) / &area), &long);
    let scaled =
        |value: BigInt| ratio(value.magnitude(), modulus) * zoom * if value < BigInt::ZERO { -1.0 } else { 1.0 };
    let [short, long, origin] = [short, long, origin].map(|vector| vector.map(scaled));
    // The lines of the lattice run along the short vector; each is cut to the square.
    let lines =
        (1.5 * short[0].hypot(short[1]) / (short[0] * long[1] - short[1] * long[0]).abs()).min(1000.0) as i32 + 2;
    let cut = |line: i32| {
        let base = [0, 1].map(|axis| origin[axis] + f64::from(line) * long[axis]);
        let ends = [0, 1]
            .map(|axis| [(-EDGE - base[axis]) / short[axis], (1.0 - base[axis]) / short[axis]])
            .map(|[a, b]| [a.min(b), a.max(b)]);
        (base, ends[0][0].max(ends[1][0]).ceil(), ends[0][1].min(ends[1][1]).floor())
    };
    let spans: Vec<_> =
        (-lines..=lines).map(cut).filter(|(_, from, to)| from <= to && (to - from).is_finite()).collect();
    let stride = (spans.iter().map(|(_, from, to)| to - from + 1.0).sum::<f64>() / MAX_POINTS as f64).ceil();
    let along = |(base, from, to): ([f64; 2], f64, f64)| {
        (0..=((to - from) / stride) as u32)
            .map(move |step| [0, 1].map(|axis| base[axis] + (from + stride * f64::from(step)) * short[axis]))
    };
    spans.into_iter().flat_map(along).collect()
}

pub(crate) struct Triples {
    pub(crate) points: Vec<[f64; 3]>,
    /// Across the planes, if any are known.
    pub(crate) normal: Option<[f64; 3]>,
    pub(crate) spectral: Option<Dimension>,
}

pub(crate) fn triples(recipe: &Recipe, count: usize) -> Result<Triples> {
    let mut fractions = vec![0; count.min(MAX_POINTS) + 2];
    Fractions::of_recipe(recipe)?.fill(&mut fractions)?;
    let spectral = spectral(recipe, 3).ok().and_then(|mut spectrum| spectrum.dimensions.pop());
    let normal = match &spectral {
        Some(dimension) => Some([0, 1, 2].map(|axis| dimension.vector[axis].to_f64().unwrap_or(0.0))),
        None if recipe.is_fibonacci() => Some([-1.0, -1.0, 1.0]),
        None => None,
    };
    Ok(Triples {
        points: fractions.windows(3).map(|triple| [0, 1, 2].map(|axis| to_f64(triple[axis]))).collect(),
        normal,
        spectral,
    })
}

pub(crate) fn check_zoom(zoom: f64) -> Result<f64> {
    (1.0..=1e70)
        .contains(&zoom)
        .then_some(zoom)
        .ok_or_else(|| Error::input("--zoom is out of range", "give 1 or more, such as 1000"))
}
