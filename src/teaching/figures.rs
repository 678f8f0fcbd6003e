//! The numbers behind the pictures of bits, pairs and triples.

use bitvec::vec::BitVec;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::corner;
use crate::generator::Recipe;
use crate::lattice::{Dimension, spectral};
use crate::number::ratio;
use crate::period::Finding;
use crate::stats::{Fractions, planes, to_f64};
use crate::{Error, Result};

/// More points than this only blacken a picture.
pub(crate) const MAX_POINTS: usize = 20_000;
pub(crate) const MAX_COLUMNS: usize = 512;
/// Two points closer than one part in this of the side are drawn once.
const PIXELS: usize = 1024;
/// A lattice's lengths must stay within a double's range.
const MAX_LATTICE_BITS: u32 = 400;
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
    let mut stream = recipe.stream()?;
    let words: Vec<_> = stream.by_ref().take(steps.min(MAX_COLUMNS)).map(|word| word.to_radix_le(radix)).collect();
    stream.check()?;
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
    /// The whole square, if this is only a corner of it.
    pub(crate) whole: Option<Box<Pairs>>,
}

/// Whether its pairs are a lattice that can be drawn.
pub(crate) fn fills_a_lattice(recipe: &Recipe) -> bool {
    recipe.gives_whole_words() && recipe.affine().is_some_and(|lcg| lcg.size.value_bits() <= MAX_LATTICE_BITS)
}

/// With no zoom given, a large lattice is magnified until it shows, unless `count` asks for a sample.
pub(crate) fn pairs(recipe: &Recipe, count: Option<u64>, zoom: Option<f64>, wanted: usize) -> Result<Pairs> {
    let shown = in_corner(recipe, count, zoom, wanted)?;
    let whole = (shown.side < 1.0).then(|| in_corner(recipe, Some(wanted as u64), None, wanted)).transpose()?;
    Ok(Pairs { whole: whole.map(Box::new), ..shown })
}

fn in_corner(recipe: &Recipe, count: Option<u64>, zoom: Option<f64>, wanted: usize) -> Result<Pairs> {
    if let Some(lcg) = recipe.affine().filter(|_| fills_a_lattice(recipe) && count.is_none()) {
        let spacing = lcg.spacing();
        let states = (lcg.size.modulus() / &spacing).to_f64().unwrap_or(f64::MAX);
        let zoom = zoom.unwrap_or(if states > 8.0 * wanted as f64 { (states / wanted as f64).sqrt() } else { 1.0 });
        if zoom > 1.0 {
            return Ok(Pairs {
                side: zoom.recip(),
                points: corner::pairs(lcg, spacing, zoom, MAX_POINTS),
                searched: None,
                whole: None,
            });
        }
    }
    let zoom = zoom.unwrap_or(1.0);
    let count = count.unwrap_or((4.0 * wanted as f64 * zoom * zoom) as u64).min(MAX_SEARCHED);
    let mut numbers = Fractions::of_recipe(recipe)?.take(count + 1);
    let mut buffer = vec![0; 4096];
    let mut is_drawn = BitVec::<usize>::repeat(false, PIXELS * PIXELS);
    let pixel = |coordinate: f64| (coordinate * PIXELS as f64) as usize;
    let mut points = Vec::new();
    let mut before = None;
    let mut searched = 0;
    while let filled @ 1.. = numbers.fill(&mut buffer)? {
        for y in buffer[..filled].iter().map(|&fraction| to_f64(fraction) * zoom) {
            let Some(x) = before.replace(y) else { continue };
            searched += 1;
            if x < 1.0 && y < 1.0 && !is_drawn.replace(pixel(x) * PIXELS + pixel(y), true) {
                points.push([x, y]);
            }
            if points.len() == MAX_POINTS {
                return Ok(Pairs { side: zoom.recip(), points, searched: Some(searched), whole: None });
            }
        }
    }
    Ok(Pairs { side: zoom.recip(), points, searched: Some(searched), whole: None })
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
    let in_the_sample = || {
        let step = ratio(&1u8.into(), recipe.output_size().modulus());
        let planes = planes::through(&Vec::from_iter(fractions.windows(3)), step)?;
        Some([0, 1, 2].map(|axis| planes.normal[axis] as f64))
    };
    // The spectral test is of whole words, and a part of each may lie on planes of its own.
    let is_whole = recipe.gives_whole_words();
    let of_a_part = if is_whole { None } else { in_the_sample() };
    let spectral = if of_a_part.is_some() { None } else { spectral(recipe, 3).ok() };
    let spectral = spectral.and_then(|mut spectrum| spectrum.dimensions.pop());
    let normal = match &spectral {
        Some(dimension) => Some([0, 1, 2].map(|axis| dimension.vector[axis].to_f64().unwrap_or(0.0))),
        None if of_a_part.is_some() => of_a_part,
        None if recipe.is_fibonacci() => Some([-1.0, -1.0, 1.0]),
        None if is_whole => in_the_sample(),
        None => None,
    };
    Ok(Triples {
        points: fractions.windows(3).map(|triple| [0, 1, 2].map(|axis| to_f64(triple[axis]))).collect(),
        normal,
        spectral,
    })
}

pub(crate) fn check_zoom(zoom: f64) -> Result<f64> {
    if !(1.0..=1e70).contains(&zoom) {
        return Err(Error::input("--zoom is out of range", "give 1 or more, such as 1000"));
    }
    Ok(zoom)
}
