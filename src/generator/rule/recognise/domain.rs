//! The states that a rule keeps to, once it has taken a few steps.
//!
//! `x = 16807 * x % m` leaves x below m, whatever it was. And where x is below m, `t = 16807 * x` may lose nothing to
//! the word. So the bounds of the new state are taken for those of the old, again and again until they shrink no more.

use num_bigint::BigUint;
use num_traits::One;

use crate::algebra::{Form, Piece};
use crate::circuit::Bounds;
use crate::circuit::Graph;
use crate::circuit::Operator;
use crate::generator::rule::program::Program;

/// The most rounds of shrinking, and so the most steps that a seed takes to come in.
pub(in crate::generator::rule) const MOST_LEAD_IN: u64 = 512;
/// In operations, over all the rounds.
const MOST_WORK: u64 = 500_000;

/// No step leads out of it.
pub(in crate::generator::rule) struct Domain {
    /// Of each variable. One that is never assigned keeps the value of the seed, and the others start at 0.
    bounds: Vec<Bounds>,
    /// The step within it.
    pub(super) graph: Graph,
    /// Every state is within it after so many steps.
    pub(super) rounds: u64,
}

impl Domain {
    /// All that the words can hold.
    pub(in crate::generator::rule) fn whole(program: &Program, seed: &[BigUint]) -> Self {
        let any_word = Bounds::up_to(&(program.size.modulus() - 1u8));
        let at_first = program.state.iter().zip(seed).map(|(variable, value)| {
            if variable.is_assigned { any_word.clone() } else { Bounds::exactly(value.clone().into()) }
        });
        let bounds: Vec<_> = at_first.collect();
        Self { graph: program.graph(&bounds), bounds, rounds: 0 }
    }

    pub(in crate::generator::rule) fn of(program: &Program, seed: &[BigUint]) -> Self {
        let mut domain = Self::whole(program, seed);
        let cost = domain.graph.nodes.len() as u64 * u64::from(program.size.value_bits().div_ceil(256));
        while domain.rounds < MOST_LEAD_IN.min(1 + MOST_WORK / cost) {
            let bounds = domain.shrunk(program);
            if bounds == domain.bounds {
                break;
            }
            domain = Self { graph: program.graph(&bounds), bounds, rounds: domain.rounds + 1 };
        }
        domain
    }

    /// Each bound is rounded up to the top of a word or of a modulus, which are what an algebra can have.
    fn shrunk(&self, program: &Program) -> Vec<Bounds> {
        let graph = &self.graph;
        let divisors = (0..graph.nodes.len()).filter_map(|id| graph.by_constant(id, Operator::Remainder));
        // A flag has two values on any word.
        let two = BigUint::from(2u8);
        let moduli: Vec<&BigUint> = divisors.map(|(_, modulus)| modulus.magnitude()).chain([&two]).collect();
        let shrunk = |(place, old): (usize, &Bounds)| {
            if old.only_value().is_some() {
                return old.clone();
            }
            let most = graph.bounds[graph.next[place]].most.magnitude().max(&BigUint::one()).clone();
            let word = match program.size.radix() {
                Some(radix) => BigUint::from(radix).pow(most.to_radix_le(radix).len() as u32),
                None => program.size.modulus().clone(),
            };
            let above = moduli.iter().copied().filter(|&modulus| *modulus > most).fold(&word, Ord::min);
            Bounds::up_to((&(above - 1u8)).min(old.most.magnitude()))
        };
        self.bounds.iter().enumerate().map(shrunk).collect()
    }

    pub(super) fn holds(&self, state: &[BigUint]) -> bool {
        state.iter().enumerate().all(|(place, value)| value <= self.most(place))
    }

    pub(super) fn most(&self, place: usize) -> &BigUint {
        self.bounds[place].most.magnitude()
    }

    pub(in crate::generator::rule) fn states(&self) -> BigUint {
        self.bounds.iter().map(|bounds| (&bounds.most - &bounds.least).magnitude() + 1u8).product()
    }

    pub(in crate::generator::rule) fn largest_output(&self) -> BigUint {
        self.graph.bounds[self.graph.output].most.magnitude().clone()
    }

    /// Whether every cycle that the piece's form has, from any state, lies within it.
    pub(super) fn has_all_cycles_of(&self, piece: &Piece) -> bool {
        match &piece.form {
            Form::BitMap(_) => {
                piece.places.iter().all(|&place| self.most(place).count_ones() == self.most(place).bits())
            }
            // The largest state on a cycle is the fixed point m.
            Form::Carry(carry) => {
                let mut largest = vec![BigUint::ZERO; self.bounds.len()];
                piece.store(&carry.on_cycle(carry.modulus()).state(), &mut largest);
                self.holds(&largest)
            }
            _ => piece
                .affine_size()
                .is_some_and(|size| piece.places.iter().all(|&place| self.most(place) + 1u8 == *size.modulus())),
        }
    }
}
