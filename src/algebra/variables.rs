//! Named variables that fall into independent pieces, each with an algebra of its own. This is what a typed rule is.

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;

use super::{Affine, Form, Row, System, off_the_cycle};
use crate::Result;
use crate::word::WordSize;

/// A seed can hold more than a piece has room for, as a word does under `% m`. A few steps then lead into the pieces'
/// own states, and no step leads out again.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Variables {
    pub(crate) size: WordSize,
    pub(crate) names: Vec<String>,
    /// The steps that the seed takes to come into the pieces' states.
    pub(crate) lead_in: u64,
    /// The variables after those steps. One that is in no piece never changes.
    pub(crate) values: Vec<BigUint>,
    /// As they stand after those steps.
    pub(crate) pieces: Vec<Piece>,
    /// The most steps that any seed takes to come in. `None` if the pieces are right only for the states that this
    /// seed leads to, and so do not show every cycle.
    pub(crate) longest_lead_in: Option<u64>,
    pub(crate) readout: Readout,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Piece {
    pub(crate) form: Form,
    /// The variable that holds each number of the form's state. One alone may hold both a term and, above it, a carry.
    pub(crate) places: Vec<usize>,
}

/// What is known of the output.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Readout {
    pub(crate) shape: Shape,
    /// No output is above this.
    pub(crate) largest: BigUint,
    /// Each piece that it is made from, with the lowest position that the piece can reach.
    pub(crate) pieces: Vec<(usize, u32)>,
    /// The congruential pieces whose lowest bits add up to its own, if some do.
    pub(crate) parity: Option<Vec<usize>>,
    /// Each of its positions is made from no higher ones of any affine piece whose modulus is a multiple of the radix.
    pub(crate) is_from_low_positions: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    /// It is cut from an affine function of one piece, which is itself affine.
    Affine {
        piece: usize,
        row: Row,
        /// The positions that are dropped from the low end, and the most that are kept above them.
        field: Option<(u32, u32)>,
    },
    /// Each of its bits is the exclusive or of some among so many bits of the state.
    InBits(u64),
    Other,
}

impl Piece {
    /// Puts a state of its form into the variables.
    pub(crate) fn store(&self, state: &[BigUint], values: &mut [BigUint]) {
        match (&self.form, &self.places[..], state) {
            (Form::Carry(carry), &[place], [term, above]) => values[place] = term + above * carry.base().modulus(),
            _ => self.places.iter().zip(state).for_each(|(&place, value)| values[place] = value.clone()),
        }
    }

    /// What its variables are reduced by, if it is affine.
    pub(crate) fn affine_size(&self) -> Option<&WordSize> {
        match &self.form {
            Form::Affine(Affine { size, .. }) | Form::System(System { size, .. }) => Some(size),
            _ => None,
        }
    }

    /// The term and the carry that one variable holds.
    pub(crate) fn unpacked(value: &BigUint, base: &WordSize) -> Vec<BigUint> {
        let (carry, term) = value.div_rem(base.modulus());
        vec![term, carry]
    }
}

impl Variables {
    /// `None` if that is within the lead-in, which has no algebra.
    pub(crate) fn after(&self, steps: &BigInt) -> Result<Option<Self>> {
        let beyond = steps - self.lead_in;
        if self.lead_in > 0 && beyond.sign() == Sign::Minus {
            return if steps.sign() == Sign::Minus { Err(off_the_cycle()) } else { Ok(None) };
        }
        let mut later = Self { lead_in: 0, ..self.clone() };
        for piece in &mut later.pieces {
            let Some(form) = piece.form.after(&beyond)? else { return Ok(None) };
            piece.form = form;
            piece.store(&piece.form.state(), &mut later.values);
        }
        Ok(Some(later))
    }

    /// There must be no lead-in.
    pub(super) fn states_every(&self, stride: &BigUint, count: usize) -> Vec<Vec<BigUint>> {
        let mut states = vec![self.values.clone(); count];
        for piece in &self.pieces {
            let of_piece = piece.form.states_every(stride, count);
            states.truncate(of_piece.len());
            states.iter_mut().zip(of_piece).for_each(|(values, state)| piece.store(&state, values));
        }
        states
    }

    /// The congruential sequence whose states, after the lead-in, are what the output is cut from.
    pub(crate) fn congruential_source(&self) -> Option<&Affine> {
        let Shape::Affine { piece, row, .. } = &self.readout.shape else { return None };
        let lcg = self.pieces[*piece].form.as_affine()?;
        (*row == Row::variable(0) || *row == Row::of_affine(lcg)).then_some(lcg)
    }

    /// That sequence, less any positions above those of the output, which never reach it.
    pub(crate) fn congruential_outputs(&self) -> Option<Affine> {
        let lcg = self.congruential_source()?;
        let (Shape::Affine { field: Some((dropped, kept)), .. }, Some(radix)) = (&self.readout.shape, lcg.size.radix())
        else {
            return Some(lcg.clone());
        };
        let size = WordSize::positional(radix, lcg.size.width().min(dropped + kept));
        Some(Affine::new(&size, lcg.multiplier.clone(), lcg.increment.clone(), lcg.seed.clone()))
    }

    /// The affine piece that the output is cut from, and the function of it.
    pub(crate) fn affine_source(&self) -> Option<(System, &Row)> {
        let Shape::Affine { piece, row, .. } = &self.readout.shape else { return None };
        let system = match &self.pieces[*piece].form {
            Form::System(system) => system.clone(),
            Form::Affine(lcg) => System::new(lcg.size.clone(), vec![Row::of_affine(lcg)], vec![lcg.seed.clone()])?,
            _ => return None,
        };
        Some((system, row))
    }
}
