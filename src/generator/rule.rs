//! A generator's parameters and state as plain integers, before a word type is chosen.

use std::num::NonZeroUsize;

use num_bigint::BigUint;
use num_integer::Integer;

use super::recurrence::Linear;
use super::stream::{Engine, Words};
use super::{
    Acorn, BaysDurham, Congruential, Coveyou, Eniac, Fibonacci, Gebhardt, Khalique, LaggedFibonacci, MacLarenMarsaglia,
    MiddleSquare, Operation, RealAcorn, RealUni, Recipe, Slot, Tausworthe, Uni, UniSeed, Westlake, WichmannHill, acorn,
    uni, wichmann_hill,
};
use crate::Result;
use crate::number::chinese_remainder;
use crate::word::{Real, RealFormat, Word, WordSize, with_word};

/// u' = a·u + c.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lcg {
    pub(crate) size: WordSize,
    pub(crate) multiplier: BigUint,
    pub(crate) increment: BigUint,
    pub(crate) seed: BigUint,
}

impl Lcg {
    /// The parameters are reduced to the word.
    pub(crate) fn new(
        size: &WordSize,
        multiplier: impl Into<BigUint>,
        increment: impl Into<BigUint>,
        seed: impl Into<BigUint>,
    ) -> Self {
        let [multiplier, increment, seed] =
            [multiplier.into(), increment.into(), seed.into()].map(|n| n % size.modulus());
        Self { size: size.clone(), multiplier, increment, seed }
    }

    pub(crate) fn on<W: Word>(&self, zero: &W) -> Congruential<W> {
        let [a, c, seed] = [&self.multiplier, &self.increment, &self.seed].map(|n| zero.with_integer(n));
        Congruential::new(a, c, seed)
    }

    /// The generator that takes `steps` of this one's steps at a time.
    pub(crate) fn every(&self, steps: &BigUint) -> Self {
        with_word!(&self.size, |zero| {
            let map = self.on(&zero).map.repeated(steps);
            Self { multiplier: map.multiplier.to_integer(), increment: map.increment.to_integer(), ..self.clone() }
        })
    }

    /// Every state of the sequence differs from the seed by a multiple of this, as the first difference does.
    pub(crate) fn spacing(&self) -> BigUint {
        let modulus = self.size.modulus();
        (self.next(&self.seed) + modulus - &self.seed).gcd(modulus)
    }

    /// The state that follows `state`.
    pub(crate) fn next(&self, state: &BigUint) -> BigUint {
        (&self.multiplier * state + &self.increment) % self.size.modulus()
    }
}

/// A table and the way that a slot is picked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shuffle {
    pub(crate) slots: NonZeroUsize,
    pub(crate) slot: Slot,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    Congruential(Lcg),
    /// The number has `digits` of the accumulator's positions; `lcg` is the same sequence.
    Eniac {
        accumulator: WordSize,
        digits: u32,
        lcg: Lcg,
    },
    Fibonacci {
        size: WordSize,
        terms: [BigUint; 2],
    },
    Lagged {
        size: WordSize,
        lags: [usize; 2],
        operation: Operation,
        terms: Vec<BigUint>,
    },
    MiddleSquare {
        size: WordSize,
        seed: BigUint,
    },
    Coveyou {
        size: WordSize,
        seed: BigUint,
    },
    Tausworthe {
        size: WordSize,
        register: WordSize,
        tap: u32,
        stride: u32,
        seed: BigUint,
    },
    Acorn {
        size: WordSize,
        sums: Vec<BigUint>,
    },
    RealAcorn {
        format: RealFormat,
        sums: Vec<Real>,
    },
    Khalique {
        lcg: Lcg,
        square: WordSize,
    },
    Uni {
        seed: UniSeed,
        c: u64,
    },
    RealUni {
        seed: UniSeed,
        format: RealFormat,
    },
    WichmannHill([u64; 3]),
    Gebhardt {
        size: WordSize,
        terms: [BigUint; 2],
        shuffle: Shuffle,
    },
    MacLarenMarsaglia {
        source: Box<Recipe>,
        selector: Box<Recipe>,
        shuffle: Shuffle,
    },
    BaysDurham {
        source: Box<Recipe>,
        shuffle: Shuffle,
        downwards: bool,
    },
    Westlake {
        source: Box<Recipe>,
        selector: Box<Recipe>,
        rotation: Option<u32>,
    },
}

fn words<W: Word>(zero: &W, values: &[BigUint]) -> Vec<W> {
    values.iter().map(|value| zero.with_integer(value)).collect()
}

impl Rule {
    /// The size of the words that the rule gives.
    pub(crate) fn size(&self) -> WordSize {
        match self {
            Self::Congruential(lcg) | Self::Eniac { lcg, .. } | Self::Khalique { lcg, .. } => lcg.size.clone(),
            Self::Fibonacci { size, .. }
            | Self::Lagged { size, .. }
            | Self::MiddleSquare { size, .. }
            | Self::Coveyou { size, .. }
            | Self::Tausworthe { size, .. }
            | Self::Acorn { size, .. }
            | Self::Gebhardt { size, .. } => size.clone(),
            Self::RealAcorn { format, sums } => acorn::grain(*format, sums).expect("checked when the recipe was built"),
            Self::Uni { .. } | Self::RealUni { .. } => WordSize::positional(2, uni::BITS),
            Self::WichmannHill(_) => WordSize::of(wichmann_hill::MODULUS.into()),
            Self::MacLarenMarsaglia { source, .. }
            | Self::BaysDurham { source, .. }
            | Self::Westlake { source, .. } => source.output_size(),
        }
    }

    /// The congruential generator with the same outputs, if there is one.
    pub(crate) fn as_lcg(&self) -> Option<Lcg> {
        match self {
            Self::Congruential(lcg) | Self::Eniac { lcg, .. } => Some(lcg.clone()),
            Self::WichmannHill(seeds) => {
                let (multiplier, _) = chinese_remainder(&wichmann_hill::PARTS.map(|(a, m)| (a.into(), m.into())))?;
                Some(Lcg::new(&self.size(), multiplier, 0u8, WichmannHill::new(*seeds).numerator().low_u64()))
            }
            _ => None,
        }
    }

    /// The seed that puts this rule where `state` puts the generator of [`Self::as_lcg`].
    pub(crate) fn seed_for_lcg_state(&self, state: &BigUint) -> Vec<BigUint> {
        let part = |(_, modulus): (u64, u64)| {
            let weight = BigUint::from(wichmann_hill::MODULUS / modulus).modinv(&modulus.into());
            state * weight.expect("the three moduli are distinct primes") % modulus
        };
        if matches!(self, Self::WichmannHill(_)) {
            wichmann_hill::PARTS.map(part).to_vec()
        } else {
            vec![state.clone()]
        }
    }

    /// The linear recurrence whose next terms are the outputs, if there is one.
    pub(crate) fn as_linear(&self) -> Option<Linear> {
        match self {
            Self::Fibonacci { size, terms } => Some(Linear::lagged(size, [2, 1], false, terms.to_vec())),
            Self::Lagged { size, lags, operation, terms } if *operation != Operation::Multiply => {
                Some(Linear::lagged(size, *lags, *operation == Operation::Subtract, terms.clone()))
            }
            // The sums are the backward differences of the outputs, and the difference of order k + 1 is zero.
            Self::Acorn { size, sums } => {
                let (modulus, order) = (size.modulus(), sums.len());
                let mut binomial = BigUint::from(1u8);
                let coefficients = (0..order).map(|i| {
                    let residue = &binomial % modulus;
                    binomial = &binomial * (order - i) / (i + 1);
                    if (order - i) % 2 == 1 { residue } else { (modulus - residue) % modulus }
                });
                Some(Linear {
                    size: size.clone(),
                    coefficients: coefficients.collect(),
                    terms: differences(sums, modulus),
                })
            }
            _ => None,
        }
    }

    /// A shift register's bits, as a recurrence modulo 2.
    pub(crate) fn shift_register(register: &WordSize, tap: u32, seed: &BigUint) -> Linear {
        let bits = (0..register.width()).rev().map(|bit| u8::from(seed.bit(bit.into())).into()).collect();
        Linear::lagged(&WordSize::positional(2, 1), [register.width() as usize, tap as usize], false, bits)
    }

    /// UNI's lagged and arithmetic sequences.
    pub(crate) fn uni_parts(seed: &UniSeed, c: u64) -> (Linear, Lcg) {
        let terms = seed.terms.iter().map(|&term| term.into()).collect();
        let lagged = Linear::lagged(&WordSize::positional(2, uni::BITS), uni::LAGS, true, terms);
        (lagged, Lcg::new(&WordSize::of(uni::CM.into()), 1u8, uni::CM - uni::CD, c))
    }

    /// The rule running on the fastest word type that fits.
    pub(super) fn engine(&self) -> Result<Box<dyn Engine>> {
        fn boxed(generator: impl Engine + 'static) -> Box<dyn Engine> {
            Box::new(generator)
        }
        Ok(match self {
            Self::Congruential(lcg) => with_word!(&lcg.size, |zero| boxed(lcg.on(&zero))),
            Self::Eniac { accumulator, digits, lcg } => with_word!(accumulator, &lcg.size, |zero| {
                boxed(Eniac::new(zero.with_integer(&lcg.multiplier), *digits, zero.with_integer(&lcg.seed))?)
            }),
            Self::Fibonacci { size, terms } => with_word!(size, |zero| boxed(fibonacci(&zero, terms))),
            Self::Lagged { size, lags, operation, terms } => {
                with_word!(size, |zero| boxed(LaggedFibonacci::new(*lags, *operation, words(&zero, terms))?))
            }
            Self::MiddleSquare { size, seed } => {
                with_word!(size, |zero| boxed(MiddleSquare::new(zero.with_integer(seed))?))
            }
            Self::Coveyou { size, seed } => with_word!(size, |zero| boxed(Coveyou::new(zero.with_integer(seed)))),
            Self::Tausworthe { size, register, tap, stride, seed } => {
                with_word!(register, size, |zero| boxed(Tausworthe::new(
                    zero.with_integer(seed),
                    *tap,
                    size.width(),
                    *stride
                )?))
            }
            Self::Acorn { size, sums } => {
                with_word!(size, |zero| boxed(Acorn::new(zero.with_integer(&sums[0]), words(&zero, &sums[1..]))))
            }
            Self::RealAcorn { format, sums } => {
                fn on<W: Word>(_: W, format: RealFormat, sums: &[Real]) -> Result<RealAcorn<W>> {
                    RealAcorn::new(format, sums.to_vec())
                }
                with_word!(&self.size(), |zero| boxed(on(zero, *format, sums)?))
            }
            Self::Khalique { lcg, square } => {
                with_word!(&lcg.size, square, |zero| boxed(Khalique::new(lcg.on(&zero), square.width())?))
            }
            Self::Uni { seed, c } => boxed(Uni::resumed(seed, *c)),
            Self::RealUni { seed, format } => boxed(RealUni::new(seed, *format)),
            Self::WichmannHill(seeds) => boxed(WichmannHill::new(*seeds)),
            Self::Gebhardt { size, terms, shuffle } => {
                with_word!(size, |zero| boxed(Gebhardt::new(fibonacci(&zero, terms), shuffle.slots, shuffle.slot)))
            }
            Self::MacLarenMarsaglia { source, selector, shuffle } => {
                with_word!(&source.output_size(), &selector.output_size(), |zero| {
                    let [source, selector] = [Words::like(&zero, source)?, Words::like(&zero, selector)?];
                    boxed(MacLarenMarsaglia::new(source, selector, shuffle.slots, shuffle.slot))
                })
            }
            Self::BaysDurham { source, shuffle, downwards } => with_word!(&source.output_size(), |zero| {
                let fill = if *downwards { BaysDurham::filled_downwards } else { BaysDurham::new };
                boxed(fill(Words::like(&zero, source)?, shuffle.slots, shuffle.slot))
            }),
            Self::Westlake { source, selector, rotation } => {
                with_word!(&source.output_size(), &selector.output_size(), |zero| {
                    boxed(Westlake::new(Words::like(&zero, source)?, Words::like(&zero, selector)?, *rotation)?)
                })
            }
        })
    }
}

fn fibonacci<W: Word>(zero: &W, [u0, u1]: &[BigUint; 2]) -> Fibonacci<W> {
    Fibonacci::new(zero.with_integer(u0), zero.with_integer(u1))
}

/// The backward differences at the last value, highest order first. Done twice, it gives the values back, so it
/// turns ACORN's sums into its latest outputs and those into its sums.
pub(super) fn differences(values: &[BigUint], modulus: &BigUint) -> Vec<BigUint> {
    let (mut row, mut lasts) = (values.to_vec(), Vec::new());
    while let Some(last) = row.last() {
        lasts.push(last.clone());
        row = row.windows(2).map(|pair| (&pair[1] + modulus - &pair[0]) % modulus).collect();
    }
    lasts.reverse();
    lasts
}
