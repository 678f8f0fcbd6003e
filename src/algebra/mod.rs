//! What a generator's step can be, as mathematics.
//!
//! A generator [says what it is](crate::generator::Generator::algebra), and proofs, jumps and the census ask. Nothing
//! here knows any family of generators.

mod affine;
mod bit_map;
mod bit_matrix;
mod bit_sequence;
mod carry;
mod leapfrog;
mod logarithms;
mod recurrence;
mod ring;
mod solutions;
mod system;
mod table;
mod variables;

use std::iter::successors;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::One;

pub(crate) use affine::{Affine, AffineMap};
pub(crate) use bit_map::BitMap;
pub(crate) use bit_matrix::{BitMatrix, Span, ones};
pub(crate) use bit_sequence::BitSequence;
pub(crate) use carry::Carry;
pub(crate) use leapfrog::LANES;
pub(crate) use logarithms::Logarithms;
pub(crate) use recurrence::Recurrence;
pub(crate) use ring::Strided;
pub(crate) use solutions::Solutions;
pub(crate) use system::{Row, System};
pub(crate) use table::{Refill, Table};
pub(crate) use variables::{Piece, Readout, Shape, Variables};

use crate::word::{Word, WordSize};
use crate::{Error, Result};

/// A generator's step and its present state, in a form whose period can be proved.
///
/// Each form but [`side_by_side`](Self::side_by_side) also says what the outputs are. Where a generator gives out
/// something else, it adds [`scrambled`](Self::scrambled).
#[derive(Clone, Debug, PartialEq)]
pub struct Algebra(pub(crate) Form);

impl Algebra {
    /// u' = `multiplier`·u + `increment` on the word of `state`. The output is u'.
    pub fn affine<W: Word>(multiplier: &W, increment: &W, state: &W) -> Self {
        let affine = Affine::new(&state.size(), multiplier.to_integer(), increment.to_integer(), state.to_integer());
        Self(Form::Affine(affine))
    }

    /// The next term, which is the output, is the sum of each of `terms` times its coefficient. Both lists start with
    /// the oldest.
    ///
    /// `None` unless the lists have one length, and the first coefficient is prime to the modulus.
    pub fn recurrence<W: Word>(coefficients: &[W], terms: &[W]) -> Option<Self> {
        let size = terms.first()?.size();
        let residues = |words: &[W]| words.iter().map(|word| word.to_integer() % size.modulus()).collect::<Vec<_>>();
        let (coefficients, terms) = (residues(coefficients), residues(terms));
        let can_step_back = coefficients.first()?.gcd(size.modulus()).is_one();
        let is_whole = coefficients.len() == terms.len();
        (can_step_back && is_whole).then_some(Self(Form::Recurrence(Recurrence { size, coefficients, terms })))
    }

    /// A step in which each new bit is the exclusive or of some old ones, as one made of shifts, rotations, masks and
    /// `^` is. `step` is tried on each bit alone to learn which. The output is the last word of the new state.
    ///
    /// `None` unless `state` is binary words of one size, with no more than 4,096 bits in all.
    pub fn linear_in_bits<W: Word>(state: &[W], step: impl FnMut(&mut [W])) -> Option<Self> {
        BitMap::of(state, step).map(Form::BitMap).map(Self)
    }

    /// Several states that step together. The output may be any function of them.
    pub fn side_by_side(parts: impl IntoIterator<Item = Self>) -> Self {
        Self(Form::Parts(parts.into_iter().map(|part| part.0).collect()))
    }

    /// The same state, with an output that may be any function of it.
    #[must_use]
    pub fn scrambled(self) -> Self {
        Self::side_by_side([self])
    }
}

/// The forms that the analyses know.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Form {
    Affine(Affine),
    Recurrence(Recurrence),
    System(System),
    BitSequence(BitSequence),
    BitMap(BitMap),
    Logarithms(Logarithms),
    Carry(Carry),
    /// u' = u·(u + 1) on a binary word.
    Quadratic {
        bits: u32,
        state: BigUint,
    },
    Parts(Vec<Form>),
    Variables(Box<Variables>),
    Table(Table),
    /// A generator that feeds another, which draws on every so-manyth output after some were passed over.
    Feeder {
        whole: Box<Form>,
        passed_over: u64,
        every: BigUint,
    },
    /// A state that holds this and more, of which nothing is known.
    Holding(Box<Form>),
}

impl From<Form> for Algebra {
    fn from(form: Form) -> Self {
        Self(form)
    }
}

impl Form {
    pub(crate) fn as_affine(&self) -> Option<&Affine> {
        if let Self::Affine(sequence) = self { Some(sequence) } else { None }
    }

    pub(crate) fn as_recurrence(&self) -> Option<&Recurrence> {
        if let Self::Recurrence(recurrence) = self { Some(recurrence) } else { None }
    }

    /// The same step from the state `steps` steps on, or back if that is negative, in logarithmic time. `None` for a
    /// form that cannot jump.
    pub(crate) fn after(&self, steps: &BigInt) -> Result<Option<Self>> {
        Ok(match self {
            Self::Affine(affine) => Some(Self::Affine(affine.after(steps)?)),
            Self::Recurrence(recurrence) => Some(Self::Recurrence(recurrence.after(steps))),
            Self::System(system) => Some(Self::System(system.after(steps)?)),
            Self::Variables(variables) => variables.after(steps)?.map(Box::new).map(Self::Variables),
            Self::BitSequence(sequence) => Some(Self::BitSequence(sequence.after(steps))),
            Self::BitMap(map) => Some(Self::BitMap(map.after(steps)?)),
            Self::Logarithms(logarithms) => Some(Self::Logarithms(logarithms.after(steps))),
            Self::Carry(carry) => Some(Self::Carry(carry.after(steps)?)),
            Self::Parts(parts) => {
                let moved: Result<Option<_>> = parts.iter().map(|part| part.after(steps)).collect();
                moved?.map(Self::Parts)
            }
            Self::Quadratic { .. } | Self::Table(_) | Self::Feeder { .. } | Self::Holding(_) => None,
        })
    }

    /// So many [states](Self::state), from its own on, each `stride` steps after the last. None if it cannot jump.
    pub(crate) fn states_every(&self, stride: &BigUint, count: usize) -> Vec<Vec<BigUint>> {
        match self {
            Self::Affine(affine) => {
                let leap = affine.every(stride);
                let states = successors(Some(affine.seed.clone()), |state| Some(leap.next(state)));
                states.take(count).map(|state| vec![state]).collect()
            }
            Self::Recurrence(recurrence) => recurrence.states_every(stride, count),
            Self::BitMap(map) => map.states_every(stride, count),
            Self::Variables(variables) if variables.lead_in == 0 => variables.states_every(stride, count),
            _ => {
                let stride = BigInt::from(stride.clone());
                let forms = successors(Some(self.clone()), |form| form.after(&stride).ok().flatten());
                forms.take(count).map(|form| form.state()).collect()
            }
        }
    }

    /// Whether a jump of `steps` takes no more than a few seconds. Only a long recurrence can take more.
    pub(crate) fn is_quick_to_jump(&self, steps: &BigUint) -> bool {
        match self {
            Self::Recurrence(recurrence)
            | Self::BitSequence(BitSequence { bits: recurrence, .. })
            | Self::Logarithms(Logarithms { exponents: recurrence, .. }) => recurrence.is_quick_to_jump(steps.bits()),
            Self::Parts(parts) => parts.iter().all(|part| part.is_quick_to_jump(steps)),
            Self::System(system) => system.is_quick_to_jump(steps.bits()),
            Self::Variables(variables) => variables.pieces.iter().all(|piece| piece.form.is_quick_to_jump(steps)),
            Self::Table(table) => table.drivers.is_quick_to_jump(steps),
            Self::Feeder { whole, .. } | Self::Holding(whole) => whole.is_quick_to_jump(steps),
            _ => true,
        }
    }

    /// The state of a form that can jump, as a seed would list it.
    pub(crate) fn state(&self) -> Vec<BigUint> {
        match self {
            Self::Affine(affine) => vec![affine.seed.clone()],
            Self::Recurrence(recurrence) => recurrence.terms.clone(),
            Self::System(system) => system.state.clone(),
            Self::Variables(variables) => variables.values.clone(),
            Self::BitSequence(sequence) => vec![sequence.register()],
            Self::BitMap(map) => map.words(),
            Self::Logarithms(logarithms) => logarithms.terms(),
            Self::Carry(carry) => carry.state(),
            Self::Parts(parts) => parts.iter().flat_map(Self::state).collect(),
            Self::Quadratic { .. } | Self::Table(_) | Self::Feeder { .. } | Self::Holding(_) => Vec::new(),
        }
    }

    /// The size of the outputs, for a form that can [make them](Self::step).
    pub(crate) fn output_size(&self) -> Option<&WordSize> {
        match self {
            Self::Affine(Affine { size, .. }) | Self::Recurrence(Recurrence { size, .. }) => Some(size),
            Self::BitMap(map) => Some(map.word_size()),
            Self::Carry(carry) => Some(carry.base()),
            _ => None,
        }
    }

    /// Takes one step in big integers, and gives its output. `None` for a form that does not make its outputs.
    pub(crate) fn step(&mut self) -> Option<BigUint> {
        match self {
            Self::Affine(affine) => Some(affine.step()),
            Self::Recurrence(recurrence) => Some(recurrence.step()),
            Self::BitMap(map) => Some(map.step()),
            Self::Carry(carry) => Some(carry.step()),
            _ => None,
        }
    }
}

/// The error for stepping back from a state that no cycle holds.
fn off_the_cycle() -> Error {
    let cause = "cannot step back: the seed is on a tail, where a step loses information";
    Error::input(cause, "start from an earlier seed and skip forwards")
}
