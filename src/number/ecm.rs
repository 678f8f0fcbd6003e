//! Lenstra's elliptic-curve method, on Montgomery's curves with Suyama's parameters.
//!
//! It is written here because the search must stop at a deadline, which the factoring crates cannot do.

use num_bigint::BigUint;
use num_integer::Integer;
use num_modular::{Montgomery, Reducer};
use num_prime::nt_funcs::primes;
use num_traits::{One, ToPrimitive};
use rayon::prelude::*;

/// The first-stage bound and the number of curves for factors of about 10, 15, 20, 25 and 30 digits.
const SCHEDULE: [(u64, u64); 5] = [(300, 16), (2000, 40), (11_000, 400), (50_000, 600), (250_000, u64::MAX >> 1)];
/// The second stage looks for one more prime, up to this multiple of the first bound.
const SECOND_STAGE: u64 = 50;
/// The giant step of the second stage.
const WHEEL: u64 = 210;

/// A proper divisor of the odd composite `n`, unless `give_up` says so first.
pub(super) fn divisor(n: &BigUint, give_up: &(dyn Fn() -> bool + Sync)) -> Option<BigUint> {
    match n.to_u128() {
        Some(small) => search(&Montgomery::<u128>::new(small), n, give_up),
        None => search(n, n, give_up),
    }
}

fn search(ring: &impl Ring, n: &BigUint, give_up: &(dyn Fn() -> bool + Sync)) -> Option<BigUint> {
    let mut sigma = 6;
    for (bound, curves) in SCHEDULE {
        let primes = primes(bound * SECOND_STAGE);
        let outcome = (sigma..sigma + curves).par_bridge().find_map_any(|sigma| {
            if give_up() {
                return Some(None);
            }
            Curve::try_on(ring, n, sigma, bound, &primes, give_up).filter(|found| found != n).map(Some)
        });
        if let Some(found) = outcome {
            return found;
        }
        sigma += curves;
    }
    None
}

/// Arithmetic modulo the number being factored.
trait Ring: Sync {
    type Element: Clone;
    fn element(&self, value: u64) -> Self::Element;
    fn sum(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn difference(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn product(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// An integer that has the same divisors in common with the modulus.
    fn lift(a: &Self::Element) -> BigUint;
}

impl Ring for Montgomery<u128> {
    type Element = u128;

    fn element(&self, value: u64) -> u128 {
        self.transform(value.into())
    }

    fn sum(&self, a: &u128, b: &u128) -> u128 {
        self.add(a, b)
    }

    fn difference(&self, a: &u128, b: &u128) -> u128 {
        self.sub(a, b)
    }

    fn product(&self, a: &u128, b: &u128) -> u128 {
        self.mul(a, b)
    }

    fn lift(a: &u128) -> BigUint {
        (*a).into()
    }
}

impl Ring for BigUint {
    type Element = BigUint;

    fn element(&self, value: u64) -> BigUint {
        value.into()
    }

    fn sum(&self, a: &BigUint, b: &BigUint) -> BigUint {
        let sum = a + b;
        if sum < *self { sum } else { sum - self }
    }

    fn difference(&self, a: &BigUint, b: &BigUint) -> BigUint {
        if a < b { self - b + a } else { a - b }
    }

    fn product(&self, a: &BigUint, b: &BigUint) -> BigUint {
        a * b % self
    }

    fn lift(a: &BigUint) -> BigUint {
        a.clone()
    }
}

#[derive(Clone)]
struct Point<E> {
    x: E,
    z: E,
}

/// The curve whose (A + 2) / 4 is `numerator / denominator`. Keeping the ratio saves an inversion.
struct Curve<'a, R: Ring> {
    ring: &'a R,
    numerator: R::Element,
    denominator: R::Element,
}

impl<'a, R: Ring> Curve<'a, R> {
    /// A divisor of `n` above 1, if this curve finds one.
    fn try_on(
        ring: &'a R,
        n: &BigUint,
        sigma: u64,
        bound: u64,
        primes: &[u64],
        give_up: &dyn Fn() -> bool,
    ) -> Option<BigUint> {
        let cube = |a: &R::Element| ring.product(&ring.product(a, a), a);
        let (u, v) = (ring.element(sigma * sigma - 5), ring.element(4 * sigma));
        let numerator =
            ring.product(&cube(&ring.difference(&v, &u)), &ring.element(3 * sigma * sigma - 15 + 4 * sigma));
        let curve = Self { ring, numerator, denominator: ring.product(&cube(&u), &ring.element(64 * sigma)) };
        let common = |a: &R::Element| Some(R::lift(a).gcd(n)).filter(|divisor| !divisor.is_one());

        let (first, second) = primes.split_at(primes.partition_point(|&prime| prime <= bound));
        let mut point = Point { x: cube(&u), z: cube(&v) };
        for batch in first.chunks(64) {
            point = batch.iter().fold(point, |point, &prime| curve.multiple(&point, prime.pow(bound.ilog(prime))));
            // Looking often keeps two small factors from turning up together.
            if let Some(divisor) = common(&point.z) {
                return Some(divisor);
            }
            if give_up() {
                return None;
            }
        }

        // A prime q = giant ± baby kills the point just when those two multiples share an x.
        let babies: Vec<_> = (0..=WHEEL / 2).map(|j| (j.gcd(&WHEEL) == 1).then(|| curve.multiple(&point, j))).collect();
        let wheel = curve.multiple(&point, WHEEL);
        let mut at = WHEEL;
        let (mut giant, mut next) = (wheel.clone(), curve.double(&wheel));
        let mut product = ring.element(1);
        for batch in second.chunks(4096).take_while(|_| !give_up()) {
            for &prime in batch {
                while prime > at + WHEEL / 2 {
                    (next, giant) = (curve.sum(&next, &wheel, &giant), next);
                    at += WHEEL;
                }
                let baby = babies[prime.abs_diff(at) as usize].as_ref()?;
                let cross = ring.difference(&ring.product(&giant.x, &baby.z), &ring.product(&baby.x, &giant.z));
                product = ring.product(&product, &cross);
            }
        }
        common(&product)
    }

    fn double(&self, p: &Point<R::Element>) -> Point<R::Element> {
        let r = self.ring;
        let [plus, minus] = [r.sum(&p.x, &p.z), r.difference(&p.x, &p.z)].map(|a| r.product(&a, &a));
        let four_xz = r.difference(&plus, &minus);
        let scaled = r.product(&minus, &self.denominator);
        Point {
            x: r.product(&plus, &scaled),
            z: r.product(&four_xz, &r.sum(&scaled, &r.product(&self.numerator, &four_xz))),
        }
    }

    /// `p + q`, given `p - q`.
    fn sum(&self, p: &Point<R::Element>, q: &Point<R::Element>, gap: &Point<R::Element>) -> Point<R::Element> {
        let r = self.ring;
        let u = r.product(&r.difference(&p.x, &p.z), &r.sum(&q.x, &q.z));
        let v = r.product(&r.sum(&p.x, &p.z), &r.difference(&q.x, &q.z));
        let [plus, minus] = [r.sum(&u, &v), r.difference(&u, &v)].map(|a| r.product(&a, &a));
        Point { x: r.product(&gap.z, &plus), z: r.product(&gap.x, &minus) }
    }

    /// Montgomery's ladder, for `k` of 1 or more.
    fn multiple(&self, p: &Point<R::Element>, k: u64) -> Point<R::Element> {
        let (mut low, mut high) = (p.clone(), self.double(p));
        for bit in (0..k.ilog2()).rev() {
            let middle = self.sum(&low, &high, p);
            (low, high) = if k >> bit & 1 == 1 { (middle, self.double(&high)) } else { (self.double(&low), middle) };
        }
        low
    }
}
