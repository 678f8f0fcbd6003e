//! The steps of a proof, as values for a front end to put into words.

use num_bigint::BigUint;

use crate::number::{BitPolynomial, Factors};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    /// The generator is not one of the families, so its algebra is its own statement. That was tested on so many steps.
    Declared {
        steps_tested: u64,
    },
    /// The prime powers that are looked at one by one.
    Modulus(Factors),
    /// The multiplier is a multiple of the prime, so the state stops changing after `tail` steps.
    Absorbed {
        prime: BigUint,
        exponent: u32,
        tail: u32,
    },
    /// The first step is a multiple of `prime^idle`, so only the rest of the prime power comes into play.
    Order {
        prime: BigUint,
        exponent: u32,
        idle: u32,
        mixed: bool,
        period: Factors,
    },
    /// A linear recurrence's period modulo the prime, and modulo its power.
    Lifted {
        prime: BigUint,
        exponent: u32,
        first: Factors,
        period: Factors,
    },
    /// The least common multiple of several periods.
    Lcm(Factors),
    Condition(Condition),
    /// The multiplier is this modulo 8, which is the best kind on a binary word.
    ThreeOrFiveModEight(u8),
    /// The longest period that can be had by choosing `among` these, with the generator's own `every`.
    Maximum {
        period: BigUint,
        reached: bool,
        among: Choices,
        every: BigUint,
    },
    /// Hull and Dobell's conditions hold.
    FullPeriod,
    /// Their conditions leave no multiplier but 1.
    OnlyMultiplierOne,
    /// Coveyou's cycle lies among the odd multiples of 2^twos.
    Quadratic {
        twos: u32,
        bits: u32,
    },
    /// The step is linear over GF(2) on a state of so many bits. The states of the cycle obey this polynomial, whose
    /// order is the period.
    LinearInBits {
        bits: u64,
        polynomial: BitPolynomial,
        period: Factors,
    },
    /// The terms and the carry stand for one number, which each step divides by the base. It shares a factor with the
    /// modulus, and the period is the order of the base modulo the rest.
    Carry {
        base: BigUint,
        modulus: BigUint,
        shared: BigUint,
        period: Factors,
    },
    /// The seed is on no cycle, and takes so many steps to reach one.
    OffTheCycle {
        tail: u64,
    },
    /// Odd words were written as ±5^k.
    Logarithms,
    /// The state is made of parts with these periods.
    Parts(Vec<BigUint>),
    /// A table holds only recent numbers, so it repeats with whatever drives it.
    TableForgets {
        slots: usize,
    },
    /// Each step takes this many terms.
    TermsPerStep(BigUint),
    /// What follows is said of all the terms, although only every k-th is given out.
    WholeSequence(BigUint),
    /// Keeping every k-th output makes one period of another.
    Every {
        k: BigUint,
        whole: BigUint,
        kept: BigUint,
    },
    /// A skip has used up some of the tail.
    Skipped {
        steps: BigUint,
        tail: u32,
    },
    /// Only every k-th term is looked at.
    Subsequence(BigUint),
}

/// What may be changed in looking for a longer period.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Choices {
    /// The multiplier and seed, with no increment.
    Multiplicative,
    /// The multiplier, increment and seed.
    Mixed,
    Seeds,
}

/// A condition for the longest period, which fails.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Condition {
    MultiplierSharesFactor(BigUint),
    SeedSharesFactor(BigUint),
    IncrementSharesFactor(BigUint),
    /// a - 1 is not a multiple of this prime of the modulus, or of 4.
    MultiplierLessOneLacks(BigUint),
    /// On a binary word the multiplier is this modulo 8, and not 3 or 5.
    NotThreeModEight(u8),
    /// On a decimal word the multiplier is this modulo 200, which is none of the 32 classes.
    OutsideClasses(u8),
    OrderTooSmall,
    /// ACORN's y0 shares this factor with the modulus. Other sums that are not 0 can make up for that.
    FirstSeedSharesFactor {
        factor: BigUint,
        binary: bool,
        alone: bool,
    },
}
