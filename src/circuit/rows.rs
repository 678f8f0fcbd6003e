//! Running a circuit on many states at once.
//!
//! Each pass is a plain loop over a row, which the compiler turns into vector instructions of every width. The choice
//! of what to do next is made once for the whole row.

use std::sync::Arc;

use fearless_simd::dispatch;

use super::gates::{Op, Width};
use super::graph::Graph;
use super::lower::circuits;
use super::schedule::{Pass, Schedule, Work};
use crate::vector::Vectors;

/// A dozen rows of so many stay in the nearest cache.
const LANES: usize = 512;

/// What one lane of a row holds.
trait Lane: Copy + Ord + Default + Into<u64> + std::ops::BitAnd<Output = Self> {
    const WIDTH: Width;

    fn low_bits(value: u64) -> Self;

    /// [`Op::apply`], in the forms that vector instructions have.
    fn apply(op: Op, left: Self, right: Self) -> Self;
}

macro_rules! lane {
    ($integer:ty, $double:ty, $width:ident) => {
        impl Lane for $integer {
            const WIDTH: Width = Width::$width;

            #[inline(always)]
            fn low_bits(value: u64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn apply(op: Op, left: Self, right: Self) -> Self {
                match op {
                    Op::MultiplyHigh => ((<$double>::from(left) * <$double>::from(right)) >> Self::BITS) as Self,
                    Op::ShiftLeft => left.wrapping_shl(right as u32),
                    Op::ShiftRight => left.wrapping_shr(right as u32),
                    Op::Reduce => left.min(left.wrapping_sub(right)),
                    _ => op.apply(left.into(), right.into(), Self::WIDTH) as Self,
                }
            }
        }
    };
}

lane!(u32, u64, Narrow);
lane!(u64, u128, Wide);

#[derive(Clone)]
#[repr(align(64))]
struct Row<T>([T; LANES]);

#[derive(Clone)]
enum Store {
    Narrow(Vec<Row<u32>>),
    Wide(Vec<Row<u64>>),
}

/// Evaluates the body with `$rows` bound to the rows of either width.
macro_rules! with_rows {
    ($store:expr, |$rows:ident| $body:expr) => {
        match $store {
            Store::Narrow($rows) => $body,
            Store::Wide($rows) => $body,
        }
    };
}

/// [`Self::LANES`] states of one generator.
#[derive(Clone)]
pub(crate) struct Rows {
    schedule: Arc<Schedule>,
    vectors: Vectors,
    store: Store,
    /// The row that each register stands for now.
    places: Vec<usize>,
    /// Room for the next such list.
    renamed: Vec<usize>,
}

impl Rows {
    pub(crate) const LANES: usize = LANES;

    /// With every state 0. `None` if the step has no circuit.
    pub(crate) fn of(graph: &Graph, vectors: Vectors) -> Option<Self> {
        Self::in_each_width(graph, vectors).min_by_key(Self::cost)
    }

    pub(crate) fn in_each_width(graph: &Graph, vectors: Vectors) -> impl Iterator<Item = Self> {
        circuits(graph).map(move |circuit| {
            let schedule = Arc::new(Schedule::of(&circuit));
            let count = schedule.renaming.len();
            let mut store = match schedule.width {
                Width::Narrow => Store::Narrow(vec![Row([0; LANES]); count]),
                Width::Wide => Store::Wide(vec![Row([0; LANES]); count]),
            };
            for &(register, constant) in &schedule.constants {
                with_rows!(&mut store, |rows| rows[register].0.fill(Lane::low_bits(constant)));
            }
            Self { schedule, vectors, store, places: (0..count).collect(), renamed: vec![0; count] }
        })
    }

    /// About how long a step takes, where a single sum of narrow words takes 2.
    pub(crate) fn cost(&self) -> u64 {
        self.schedule.cost()
    }

    pub(crate) fn get(&self, lane: usize, word: usize) -> u64 {
        match &self.store {
            Store::Narrow(rows) => rows[self.places[word]].0[lane].into(),
            Store::Wide(rows) => rows[self.places[word]].0[lane],
        }
    }

    pub(crate) fn set(&mut self, lane: usize, word: usize, value: u64) {
        with_rows!(&mut self.store, |rows| rows[self.places[word]].0[lane] = Lane::low_bits(value));
    }

    fn step(&mut self) {
        let (passes, places) = (&self.schedule.passes[..], &self.places[..]);
        with_rows!(&mut self.store, |rows| dispatch!(self.vectors.level(), _ => run_passes(passes, rows, places)));
        for (place, &register) in self.renamed.iter_mut().zip(&self.schedule.renaming) {
            *place = self.places[register];
        }
        std::mem::swap(&mut self.places, &mut self.renamed);
    }

    /// Takes `count` times `every` steps. Gives the lanes that were at `anchor` after any `every` of them.
    pub(crate) fn watch(&mut self, count: u64, every: u64, anchor: &[u64]) -> Vec<usize> {
        let mut met = [false; LANES];
        for _ in 0..count {
            (0..every).for_each(|_| self.step());
            let (places, met) = (&self.places[..], &mut met);
            with_rows!(&self.store, |rows| dispatch!(self.vectors.level(), _ => mark(rows, places, anchor, met)));
        }
        (0..LANES).filter(|&lane| met[lane]).collect()
    }

    /// Replaces each of any number of states by its next. A state must be one word.
    pub(crate) fn map(&mut self, states: &mut [u64]) {
        for states in states.chunks_mut(LANES) {
            let (place, level) = (self.places[0], self.vectors.level());
            with_rows!(&mut self.store, |rows| dispatch!(level, _ => load(&mut rows[place], states)));
            self.step();
            let place = self.places[0];
            with_rows!(&self.store, |rows| dispatch!(level, _ => unload(&rows[place], states)));
        }
    }
}

#[inline(always)]
fn load<T: Lane>(row: &mut Row<T>, values: &[u64]) {
    for (lane, &value) in row.0.iter_mut().zip(values) {
        *lane = T::low_bits(value);
    }
}

#[inline(always)]
fn unload<T: Lane>(row: &Row<T>, values: &mut [u64]) {
    for (value, &lane) in values.iter_mut().zip(&row.0) {
        *value = lane.into();
    }
}

/// Marks the lanes whose whole state is the anchor. The newest word alone nearly always shows that none is.
#[inline(always)]
fn mark<T: Lane>(rows: &[Row<T>], places: &[usize], anchor: &[u64], met: &mut [bool; LANES]) {
    let difference =
        |word: usize, lane: usize| T::apply(Op::Xor, rows[places[word]].0[lane], T::low_bits(anchor[word]));
    let (newest, zero) = (anchor.len() - 1, T::default());
    let mut least = T::low_bits(u64::MAX);
    for lane in 0..LANES {
        least = least.min(difference(newest, lane));
    }
    if least != zero {
        return;
    }
    let mut differences = [zero; LANES];
    for word in (0..anchor.len()).rev() {
        let mut least = T::low_bits(u64::MAX);
        for (lane, so_far) in differences.iter_mut().enumerate() {
            *so_far = T::apply(Op::Or, *so_far, difference(word, lane));
            least = least.min(*so_far);
        }
        if least != zero {
            return;
        }
    }
    met.iter_mut().zip(differences).for_each(|(met, difference)| *met |= difference == zero);
}

/// Evaluates the body with `$op` bound to a constant, so that each of these operations gets a loop of its own.
macro_rules! specialised {
    ($op:ident in [$($name:ident)*], $body:expr) => {
        match $op {
            $(Op::$name => {
                let $op = Op::$name;
                $body
            })*
            #[allow(unreachable_patterns)]
            _ => unreachable!("the schedule joins a shift to no other operation"),
        }
    };
    ($op:ident, $body:expr) => {
        specialised!(
            $op in [Add Subtract Multiply MultiplyHigh Divide And Or Xor ShiftLeft ShiftRight Below Equal Reduce],
            $body
        )
    };
}

#[inline(always)]
fn run_passes<T: Lane>(passes: &[Pass], rows: &mut [Row<T>], places: &[usize]) {
    for pass in passes {
        let (before, rest) = rows.split_at_mut(places[pass.result]);
        let (Row(result), after) = rest.split_first_mut().expect("every register has a row");
        let row = |register: usize| match places[register].checked_sub(before.len() + 1) {
            Some(index) => &after[index].0,
            None => &before[places[register]].0,
        };
        let mask = T::low_bits(pass.mask);
        macro_rules! each {
            (|$lane:ident| $value:expr) => {
                for ($lane, result) in result.iter_mut().enumerate() {
                    *result = $value & mask;
                }
            };
        }
        match pass.work {
            Work::Rows(op, [left, right]) => {
                let (left, right) = (row(left), row(right));
                specialised!(op, each!(|lane| T::apply(op, left[lane], right[lane])));
            }
            Work::WithConstant(op, left, right) => {
                let (left, right) = (row(left), T::low_bits(right));
                specialised!(op, each!(|lane| T::apply(op, left[lane], right)));
            }
            Work::WithShiftedLeft(op, [left, right], count) => {
                let (left, right, count) = (row(left), row(right), T::low_bits(count.into()));
                specialised!(op in [Add Or Xor], each!(|lane| {
                    T::apply(op, left[lane], T::apply(Op::ShiftLeft, right[lane], count))
                }));
            }
            Work::WithShiftedRight(op, [left, right], count) => {
                let (left, right, count) = (row(left), row(right), T::low_bits(count.into()));
                specialised!(op in [Add Or Xor], each!(|lane| {
                    T::apply(op, left[lane], T::apply(Op::ShiftRight, right[lane], count))
                }));
            }
            Work::Choice([condition, then, otherwise]) => {
                let (condition, then, otherwise) = (row(condition), row(then), row(otherwise));
                each!(|lane| std::hint::select_unpredictable(
                    condition[lane] == T::default(),
                    otherwise[lane],
                    then[lane]
                ));
            }
        }
    }
}
