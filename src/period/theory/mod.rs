//! Period proofs: which theory fits a generator, and the certificate that it leaves.

mod advice;
pub(super) mod congruential;
mod degrees;
mod linear;
mod positions;
pub(super) mod table;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

pub(crate) use advice::{hull_dobell_divisors, maximum_order};

use super::certificate::{Certificate, FORMAT, Part, PrimePower, Sequence};
use super::{Method, Period, Reason};
use crate::Result;
use crate::generator::recurrence::Linear;
use crate::generator::{AsGiven, Lcg, Recipe, Rule};
use crate::number::{Factoring, Factors, prove_prime};

/// A proof before it has been checked.
#[derive(Clone)]
struct Proof {
    period: BigUint,
    tail: BigUint,
    parts: Vec<Part>,
    reasons: Vec<Reason>,
    /// The period of the lowest position, of the lowest two, and so on.
    low_periods: Option<Vec<Factors>>,
}

impl Proof {
    fn of(sequence: Sequence, period: &Factors, tail: u32, factoring: &Factoring) -> Self {
        let factor = |(prime, exponent): (&BigUint, u32)| PrimePower {
            prime: prime.clone(),
            exponent,
            proof: prove_prime(prime, factoring),
        };
        let part = Part {
            sequence,
            tail,
            period_factors: period.iter().map(factor).collect(),
            terms_per_step: BigUint::one(),
        };
        Self { period: period.value(), tail: tail.into(), parts: vec![part], reasons: Vec::new(), low_periods: None }
    }

    /// Two states that step together.
    fn beside(self, other: Self) -> Self {
        Self {
            reasons: vec![Reason::Parts(vec![self.period.clone(), other.period.clone()])],
            period: self.period.lcm(&other.period),
            tail: self.tail.max(other.tail),
            parts: [self.parts, other.parts].concat(),
            low_periods: None,
        }
    }

    /// The state after every `steps` steps.
    fn striding(mut self, steps: &BigUint) -> Self {
        self.parts.iter_mut().for_each(|part| part.terms_per_step *= steps);
        self.period = thinned(&self.period, steps);
        self.tail = self.tail.div_ceil(steps);
        Self { low_periods: self.low_periods.filter(|_| steps.is_one()), ..self }
    }

    /// A generator that takes several terms of a sequence for each output.
    fn taking(mut self, terms: u32) -> Self {
        self.reasons.extend((terms > 1).then(|| Reason::TermsPerStep(terms.into())));
        self.striding(&terms.into())
    }

    /// Only every k-th output.
    fn every(mut self, k: &BigUint) -> Self {
        self.reasons = reasons_for_every(self.reasons, &self.period, k);
        self.striding(k)
    }

    /// Nothing is called proved until the checker agrees.
    fn checked(self) -> Result<Period> {
        let certificate = Certificate { format: FORMAT, period: self.period.clone(), parts: self.parts };
        Ok(Period {
            probable_primes: certificate.check()?,
            certificate: Some(certificate),
            reasons: self.reasons,
            ..Period::new(self.period, self.tail, Method::Proof)
        })
    }
}

/// The checked period and tail alone, for callers that have many generators.
pub(crate) fn prove_congruential(lcg: &Lcg, factoring: &Factoring) -> Result<Period> {
    congruential::Solution::find(lcg, factoring)?.proof(lcg, factoring).checked()
}

/// What keeping every k-th term leaves of a period.
fn thinned(period: &BigUint, k: &BigUint) -> BigUint {
    period / period.gcd(k)
}

/// The reasons for a period of `whole`, made into those for keeping every k-th output.
fn reasons_for_every(reasons: Vec<Reason>, whole: &BigUint, k: &BigUint) -> Vec<Reason> {
    if k.is_one() {
        return reasons;
    }
    let last = Reason::Every { k: k.clone(), whole: whole.clone(), kept: thinned(whole, k) };
    [Reason::WholeSequence(k.clone())].into_iter().chain(reasons).chain([last]).collect()
}

/// `None` if no theory fits.
pub(super) fn prove(recipe: &Recipe, factoring: &Factoring) -> Result<Option<Period>> {
    let (mut proof, positions, counsel) = if let Some(lcg) = recipe.rule.as_lcg() {
        let solution = congruential::Solution::find(&lcg, factoring)?;
        let mut proof = solution.proof(&lcg, factoring);
        let hinted = factoring.clone().knowing(solution.modulus.iter().map(|(prime, _)| prime.clone()));
        let counsel = recipe.given.as_deref().and_then(|given| {
            proof.reasons = congruential_reasons(given, &lcg, &solution, &hinted)?;
            advice::congruential(given, &solution.modulus, &proof.period, &hinted)
        });
        (proof, Some(positions::congruential(&lcg, &solution)), counsel)
    } else {
        let Some(proof) = prove_other(recipe, factoring)? else { return Ok(None) };
        let positions = positions::witnessed(recipe, &proof)?;
        let counsel = recipe.given.as_deref().and_then(|given| advice::seeds(given, &proof.period, factoring));
        (proof, positions, counsel)
    };
    let advice = counsel.and_then(|counsel| {
        proof.reasons.extend(counsel.reasons);
        counsel.advice.map(Box::new)
    });
    Period { advice, ..proof.checked()? }.with_outputs(recipe, positions).map(Some)
}

/// A skip or a stride makes another congruential generator, `solved`, and its period is what is proved. The reasons
/// are those of the constants that the user gave. `None` if these need factors that are out of reach.
fn congruential_reasons(
    given: &AsGiven,
    solved: &Lcg,
    solution: &congruential::Solution,
    factoring: &Factoring,
) -> Option<Vec<Reason>> {
    let lcg = given.rule.as_lcg()?;
    if lcg == *solved && given.every.is_one() {
        return Some(solution.reasons(solved));
    }
    let whole = congruential::Solution::find(&lcg, factoring).ok()?;
    let mut reasons = whole.reasons(&lcg);
    if let Some(steps) = given.skip.to_biguint().filter(|steps| whole.tail() > 0 && steps.bits() > 0) {
        let tail = whole.tail().saturating_sub(steps.to_u32().unwrap_or(u32::MAX));
        reasons.push(Reason::Skipped { steps, tail });
    }
    Some(reasons_for_every(reasons, &whole.period().value(), &given.every))
}

/// For a generator that is not congruential. With `every`, a linear one's period is that of the subsequence.
fn prove_other(recipe: &Recipe, factoring: &Factoring) -> Result<Option<Proof>> {
    match recipe.rule.as_linear() {
        Some(linear) => linear::prove(&linear, &recipe.every, factoring).map(Some),
        None => prove_state(recipe, factoring),
    }
}

/// The period of the source that a Bays-Durham shuffle draws on, which divides its own.
pub(super) fn known_divisor(recipe: &Recipe, factoring: &Factoring) -> BigUint {
    let Rule::BaysDurham { source, .. } = &recipe.rule else { return BigUint::one() };
    let proof =
        prove_state(source, factoring).ok().flatten().and_then(|proof| proof.every(&recipe.every).checked().ok());
    proof.map_or_else(BigUint::one, |period| period.length)
}

/// The period of the whole state, as one generator sees another that feeds it.
fn prove_state(recipe: &Recipe, factoring: &Factoring) -> Result<Option<Proof>> {
    let of_lcg =
        |lcg: &Lcg| congruential::Solution::find(lcg, factoring).map(|solution| solution.proof(lcg, factoring));
    let of_linear = |linear: &Linear| linear::prove(linear, &BigUint::one(), factoring);
    let proof = match (&recipe.rule, recipe.rule.as_lcg(), recipe.rule.as_linear()) {
        (_, Some(lcg), _) => Some(of_lcg(&lcg)?),
        (_, _, Some(linear)) => Some(of_linear(&linear)?),
        (Rule::Coveyou { size, seed }, ..) => size.bits().map(|bits| coveyou(bits, seed, factoring)),
        (Rule::Tausworthe { size, register, tap, stride, seed }, ..) => {
            let bits = of_linear(&Rule::shift_register(register, *tap, seed))?;
            // A stride that is prime to the period only reorders the bit sequence, so each position has all of it.
            let period = bits.low_periods.as_ref().and_then(|low| low.last().cloned());
            let whole = period.filter(|_| bits.period.gcd(&(&recipe.every * *stride)).is_one());
            Some(Proof { low_periods: whole.map(|period| vec![period; size.width() as usize]), ..bits.taking(*stride) })
        }
        (Rule::Uni { seed, c }, ..) => {
            let (lagged, arithmetic) = Rule::uni_parts(seed, *c);
            let lagged = of_linear(&lagged)?;
            let mut both = lagged.clone().beside(of_lcg(&arithmetic)?);
            both.reasons.splice(0..0, lagged.reasons);
            Some(both)
        }
        (Rule::Lagged { .. }, ..) => match recipe.rule.logarithms() {
            Some(logarithms) => Some(multiplicative(of_linear(&logarithms.signs)?, of_linear(&logarithms.exponents)?)),
            None => None,
        },
        (Rule::Westlake { source, selector, .. }, ..) => both(source, selector, factoring)?,
        (Rule::Gebhardt { size, terms, .. }, ..) => {
            let fibonacci = of_linear(&Linear::lagged(size, [2, 1], false, terms.to_vec()))?;
            table::prove(&recipe.rule, fibonacci.taking(2))?
        }
        (Rule::MacLarenMarsaglia { source, selector, .. }, ..) => match both(source, selector, factoring)? {
            Some(drivers) => table::prove(&recipe.rule, drivers)?,
            None => None,
        },
        _ => None,
    };
    Ok(proof.map(|mut proof| {
        proof.tail = proof.tail.max(recipe.warm_up.into()) - recipe.warm_up;
        proof.every(&recipe.every)
    }))
}

fn both(first: &Recipe, second: &Recipe, factoring: &Factoring) -> Result<Option<Proof>> {
    Ok(prove_state(first, factoring)?.zip(prove_state(second, factoring)?).map(|(first, second)| first.beside(second)))
}

/// Bit 0 is constant and bit 1 is the sign; each bit above adds one bit of the exponent of 5.
fn multiplicative(signs: Proof, exponents: Proof) -> Proof {
    let sign = signs.low_periods.iter().flatten().next().cloned().unwrap_or_default();
    let above = exponents.low_periods.iter().flatten().map(|low| sign.clone().lcm(low));
    let low_periods = Some([Factors::default(), sign.clone()].into_iter().chain(above).collect());
    let mut proof = Proof { low_periods, ..signs.beside(exponents) };
    proof.reasons.insert(0, Reason::Logarithms);
    proof
}

fn coveyou(bits: u32, seed: &BigUint, factoring: &Factoring) -> Proof {
    let on_cycle = if seed.is_odd() { seed + 1u8 } else { seed.clone() };
    let twos = on_cycle.trailing_zeros().map_or(bits, |twos| bits.min(twos as u32));
    let period = |bits: u32| Factors::prime_power(&2u8.into(), bits.saturating_sub(2 * twos));
    Proof {
        reasons: vec![Reason::Quadratic { twos, bits }],
        low_periods: Some((1..=bits).map(period).collect()),
        ..Proof::of(Sequence::Coveyou { bits, seed: seed.clone() }, &period(bits), seed.is_odd().into(), factoring)
    }
}
