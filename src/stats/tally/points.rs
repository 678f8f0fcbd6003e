//! Throwing points into a cube of far more cells than could be listed, and counting coincidences among them.
//!
//! Each point is a tuple of numbers, and is kept only as the index of its cell. Coincidences are rare, so their count
//! follows Poisson's law.

use rayon::slice::ParallelSliceMut;

use super::cells::Groups;
use super::held::Held;
use crate::Result;
use crate::stats::Evidence;
use crate::stats::contract::{Finish, Parameter, Setup, Tally};
use crate::stats::evidence::too_few;
use crate::stats::grain::{Grain, cell};
use crate::stats::law::{Law, Sides};
use crate::stats::sway;
use crate::stats::working::Working;

const LONGEST_SIDE: u64 = 1 << 32;
/// The index of a cell must fit in 64 bits.
const MOST_CELLS: f64 = (1u128 << 64) as f64;
pub(in crate::stats) const FEWEST_POINTS: u64 = 128;

pub(in crate::stats) const DIMENSIONS: Parameter = Parameter::whole("dim", 2, 1..=64);
/// The leading bits of each number that are used, which is one way to give the cells along a side.
pub(in crate::stats) const BITS: Parameter = Parameter::chosen("bits", 1..=LONGEST_SIDE.ilog2() as u64);
pub(in crate::stats) const CELLS: Parameter = Parameter::chosen("cells", 2..=LONGEST_SIDE);
pub(in crate::stats) const PARAMETERS: &[Parameter] = &[DIMENSIONS, BITS, CELLS];

/// What a test counts among the points.
pub(in crate::stats) struct Coincidences {
    pub(in crate::stats) symbol: &'static str,
    pub(in crate::stats) definition: &'static str,
    pub(in crate::stats) sides: Sides,
    /// Is given the points' cells in order, and may spoil them.
    pub(in crate::stats) count: fn(&mut [u64]) -> usize,
    /// What chance gives for so many points and cells.
    pub(in crate::stats) mean: fn(f64, f64) -> f64,
    pub(in crate::stats) formula_of_mean: &'static str,
    /// The cells that suit so many points.
    pub(in crate::stats) cells_for: fn(f64) -> f64,
    /// The most points for which Poisson's law holds in so many cells.
    pub(in crate::stats) most_points: fn(f64) -> f64,
}

#[derive(Clone, Copy)]
pub(in crate::stats) struct Cube {
    pub(in crate::stats) dimensions: u32,
    pub(in crate::stats) side: u64,
}

impl Cube {
    fn cells(self) -> f64 {
        (self.side as f64).powi(self.dimensions as i32)
    }

    #[inline]
    fn index(self, tuple: &[u64]) -> u64 {
        tuple.iter().fold(0, |index, &number| index * self.side + cell(number, self.side) as u64)
    }
}

impl Coincidences {
    /// Of those that there are.
    pub(in crate::stats) fn points_used(&self, cube: Cube, points: u64) -> u64 {
        points.min((self.most_points)(cube.cells()) as u64)
    }

    /// How far the grain could move the count, in standard deviations. Cells of uneven chances make coincidences
    /// commoner.
    fn sway(&self, cube: Cube, grain: Grain, points: u64) -> f64 {
        let commoner_by = (1.0 + grain.unevenness(cube.side)).powi(cube.dimensions as i32) - 1.0;
        let mean = (self.mean)(self.points_used(cube, points) as f64, cube.cells());
        2.0 * commoner_by * mean.max(1.0).sqrt()
    }

    /// The cube whose cells come nearest to suiting the points, of those that the grain fills evenly.
    pub(in crate::stats) fn cube_for(&self, grain: Grain, dimensions: u32, points: u64) -> Option<Cube> {
        let wanted = (self.cells_for)(points as f64);
        let exact = wanted.powf(f64::from(dimensions).recip()).ceil() as u64;
        let powers = |radix: u64| (1..=LONGEST_SIDE.ilog(radix)).map(move |places| radix.pow(places));
        let sides = powers(2).chain([exact]).chain(grain.modulus).chain(powers(10));
        let cubes = sides.filter(|side| (2..=LONGEST_SIDE).contains(side)).map(|side| Cube { dimensions, side });
        let sound =
            cubes.filter(|&cube| cube.cells() <= MOST_CELLS && self.sway(cube, grain, points) < sway::NOTICEABLE);
        // Within a factor of 2 the first will do, so that a side is a whole number of bits where it can be.
        let misfit = |cube: &Cube| {
            let doublings = (cube.cells() / wanted).log2();
            // Too few cells cost points, which is worse than too many.
            if doublings < -1.0 { -4.0 * doublings } else { doublings.max(1.0) }
        };
        sound.min_by(|one, other| misfit(one).total_cmp(&misfit(other)))
    }
}

struct Points {
    counted: &'static Coincidences,
    grain: Grain,
    dimensions: u32,
    /// With none, the numbers themselves are held until it is known how many there are.
    cube: Option<Cube>,
    groups: Groups,
    held: Held,
}

pub(in crate::stats) fn tally(setup: &Setup, counted: &'static Coincidences) -> Result<Box<dyn Tally>> {
    let dimensions = setup.whole(DIMENSIONS) as u32;
    let side = match (setup.whole(BITS), setup.whole(CELLS)) {
        (0, 0) => None,
        (0, cells) => Some(cells),
        (bits, 0) => Some(1 << bits),
        _ => return Err(setup.refuse("bits and cells both say how a side is cut", "give one of them")),
    };
    if side.is_some_and(|side| u128::from(side).saturating_pow(dimensions) > 1 << 64) {
        return Err(setup.refuse("that is more than 2^64 cells", "use fewer bits, cells or dimensions"));
    }
    let cube = side.map(|side| Cube { dimensions, side });
    let held = Held::new(setup, cube.map_or(1, |_| dimensions.into()), 1);
    Ok(Box::new(Points {
        counted,
        grain: setup.grain,
        dimensions,
        cube,
        groups: Groups::of(dimensions as usize),
        held,
    }))
}

impl Points {
    /// Puts the cells of the points in place of the numbers that were held.
    fn choose_cube(&mut self) -> std::result::Result<Cube, String> {
        let (numbers, size) = (&mut self.held.values, self.dimensions as usize);
        let points = numbers.len() / size;
        let cube = self.counted.cube_for(self.grain.as_shown_by(numbers), self.dimensions, points as u64);
        let cube = cube.ok_or_else(|| self.grain.leaves_out())?;
        for point in 0..points {
            numbers[point] = cube.index(&numbers[point * size..][..size]);
        }
        numbers.truncate(points);
        Ok(cube)
    }
}

impl Tally for Points {
    fn add(&mut self, numbers: &[u64]) {
        match self.cube {
            Some(cube) => self.groups.each(numbers, |tuple| self.held.push(cube.index(tuple))),
            None => self.held.extend(numbers),
        }
    }

    fn finish(&mut self) -> Finish {
        let (counted, values_each) = (self.counted, self.cube.map_or(self.dimensions.into(), |_| 1));
        let points = self.held.values.len() as u64 / values_each;
        if points < FEWEST_POINTS {
            return Err(too_few("points"));
        }
        let cube = self.cube.map_or_else(|| self.choose_cube(), Ok)?;
        let (used, swayed) = (counted.points_used(cube, points), counted.sway(cube, self.grain, points));
        if used < FEWEST_POINTS {
            let along = format!("with {} along a side, the cells are too few for this test", cube.side);
            return Err(format!("left out: {along}; more dimensions would make more"));
        }
        if swayed >= sway::DECISIVE {
            return Err(self.grain.leaves_out());
        }
        let mut cells = std::mem::take(&mut self.held.values);
        cells.truncate(used as usize);
        cells.par_sort_unstable();
        let (count, mean) = ((counted.count)(&mut cells) as f64, (counted.mean)(used as f64, cube.cells()));
        let working = Working::of(counted.definition)
            .then("points", "n", "the points, each of `dim` numbers", used as f64)
            .then("side", "d", "the cells along a side, so that there are k = d^dim in all", cube.side as f64)
            .then("mean", "mean", counted.formula_of_mean, mean);
        let crowded = || format!("only the first {used} points are used, as more would crowd these cells");
        let note = ((swayed >= sway::NOTICEABLE).then(|| self.grain.may_sway()))
            .or_else(|| (used < points).then(crowded))
            .or_else(|| self.held.note(used as usize, "points"));
        let evidence = Evidence::new(counted.symbol, count, Law::Poisson { mean, sides: counted.sides });
        Ok(Evidence { working, note, ..evidence.measuring(count, mean, mean) })
    }
}

/// Of values that are in order, how many equal the one before.
pub(in crate::stats) fn repeats(sorted: &[u64]) -> usize {
    sorted.windows(2).filter(|pair| pair[0] == pair[1]).count()
}
