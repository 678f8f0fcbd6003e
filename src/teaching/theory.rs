//! The number theory of IBM's manual, worked: powers, orders, φ, inverses, primitive roots and remainders.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Zero};

use super::{Step, Table};
use crate::number::{Factoring, Factors, chinese_remainder, inverse, order, primitive_root};
use crate::text::strings;
use crate::word::{MAX_BITS, WordSize};
use crate::{Error, Result};

/// The name of each, how it is written, and its arguments. A last `m` may be left to the word.
const FUNCTIONS: [(&str, &str, usize); 10] = [
    ("pow", "pow(x, n, m)", 3),
    ("order", "order(x, m)", 2),
    ("phi", "phi(m)", 1),
    ("factor", "factor(m)", 1),
    ("inverse", "inverse(x, m)", 2),
    ("root", "root(m)", 1),
    ("isroot", "isroot(x, m)", 2),
    ("gcd", "gcd(x, m)", 2),
    ("lcm", "lcm(x, m)", 2),
    ("crt", "crt(r1, m1, r2, m2, ...)", 0),
];

const MAX_DERIVED_PRIMES: usize = 4;

type Worked = (BigUint, Vec<Step>);

pub(crate) fn is_function(name: &str) -> bool {
    FUNCTIONS.iter().any(|(own, ..)| *own == name)
}

fn table(title: String, header: &'static [&'static str], rows: Vec<Vec<BigUint>>, conclusion: String) -> Step {
    Step::Table(Table { title, header, rows: rows.into_iter().map(strings).collect(), conclusion })
}

pub(super) fn work(name: &str, arguments: &[BigInt], word: Option<&WordSize>, factoring: &Factoring) -> Result<Worked> {
    let name = match name {
        "totient" => "phi",
        "primroot" | "primitive_root" => "root",
        "inv" => "inverse",
        _ => name,
    };
    let &(_, usage, count) = FUNCTIONS
        .iter()
        .find(|(known, ..)| *known == name)
        .ok_or_else(|| Error::unknown("function", name, FUNCTIONS.map(|(name, ..)| name)))?;
    let misused = |cause: &str| Error::input(format!("{name}: {cause}"), format!("write {usage}"));
    let mut values = arguments.to_vec();
    values.extend(word.filter(|_| values.len() + 1 == count).map(|word| word.modulus().clone().into()));
    if if count == 0 { values.len() % 2 == 1 } else { values.len() != count } {
        return Err(misused("wrong number of arguments"));
    }
    if values.iter().any(|value| value.bits() > u64::from(MAX_BITS) + 1) {
        return Err(Error::limit(format!("{name}: an argument passes {MAX_BITS} bits"), "use smaller numbers"));
    }
    // A value and its modulus, with the value reduced.
    let residue = |value: &BigInt, modulus: &BigInt| {
        let positive = modulus
            .to_biguint()
            .filter(|modulus| !modulus.is_zero())
            .ok_or_else(|| misused("the modulus must be 1 or more"))?;
        Ok::<_, Error>((value.mod_floor(modulus).into_parts().1, positive))
    };
    let (x, m) = residue(&values[0], &values[values.len() - 1])?;
    match name {
        "pow" if values[1] < BigInt::ZERO => {
            let (inverse, before) = invert(&x, &m)?;
            let (value, after) = power(&inverse, values[1].magnitude(), &m);
            Ok((value, before.into_iter().chain(after).collect()))
        }
        "pow" => Ok(power(&x, values[1].magnitude(), &m)),
        "order" => orders(&x, &m, factoring),
        "phi" | "factor" => {
            let factors = factoring.factor(&m)?;
            let rows = factors
                .iter()
                .map(|(prime, power)| vec![prime.clone(), power.into(), Factors::prime_power(prime, power).totient()])
                .collect();
            let step = table(
                format!("{m} = {factors}"),
                &["p", "e", "(p-1) p^(e-1)"],
                rows,
                format!("The product of the last column is phi = {}.", factors.totient()),
            );
            Ok((if name == "phi" { factors.totient() } else { m }, vec![step]))
        }
        "inverse" => invert(&x, &m),
        "root" => {
            let none = || {
                Error::input(
                    format!("{m} has no primitive root"),
                    "only 2, 4, an odd prime's powers and twice those have one",
                )
            };
            let root = primitive_root(&m, factoring)?.ok_or_else(none)?;
            Ok((root.clone(), root_test(&root, &m, factoring)?.1))
        }
        "isroot" => root_test(&x, &m, factoring),
        "gcd" | "lcm" => {
            let (x, step) =
                (values[0].magnitude(), euclid(&x, &m, format!("The greatest common divisor is {}.", x.gcd(&m))));
            Ok((if name == "gcd" { x.gcd(&m) } else { x.lcm(&m) }, vec![step]))
        }
        _ => remainders(&values.chunks(2).map(|pair| residue(&pair[0], &pair[1])).collect::<Result<Vec<_>>>()?),
    }
}

fn power(x: &BigUint, exponent: &BigUint, modulus: &BigUint) -> Worked {
    let mut value = BigUint::one() % modulus;
    let rows = (0..exponent.bits()).rev().map(|bit| {
        value = if exponent.bit(bit) { &value * &value * x } else { &value * &value } % modulus;
        vec![u8::from(exponent.bit(bit)).into(), exponent >> bit, value.clone()]
    });
    let (rows, title) = (
        rows.collect(),
        format!("{x}^{exponent} mod {modulus}: square for each bit of the exponent, and multiply by {x} for a 1"),
    );
    (value, vec![table(title, &["bit", "exponent so far", "power"], rows, String::new())])
}

fn orders(x: &BigUint, modulus: &BigUint, factoring: &Factoring) -> Result<Worked> {
    let (whole, factors) = (order(x, modulus, factoring)?, factoring.factor(modulus)?);
    let row = |(prime, exponent)| {
        let part = Factors::prime_power(prime, exponent);
        Ok(vec![part.value(), part.totient(), order(&(x % part.value()), &part.value(), factoring)?])
    };
    let (rows, title) = (
        factors.iter().map(row).collect::<Result<_>>()?,
        format!("The order of {x} modulo each prime power of {modulus} = {factors}"),
    );
    let conclusion = format!("Each order divides its phi, and their least common multiple is {whole}.");
    let derived = super::order::of_residue(x, &factors, factoring)?.into_iter().map(Step::Table);
    // A modulus of very many primes would have too long a working.
    let derived = derived.filter(|_| factors.iter().count() <= MAX_DERIVED_PRIMES);
    Ok((whole, derived.chain([table(title, &["prime power", "phi", "order"], rows, conclusion)]).collect()))
}

fn euclid(x: &BigUint, modulus: &BigUint, conclusion: String) -> Step {
    let (mut pair, mut factors, mut rows) = ([modulus.clone(), x.clone()], [BigUint::ZERO, BigUint::one()], Vec::new());
    while !pair[1].is_zero() {
        let (quotient, remainder) = pair[0].div_rem(&pair[1]);
        rows.push(vec![pair[0].clone(), pair[1].clone(), quotient.clone(), remainder.clone(), factors[1].clone()]);
        factors = [factors[1].clone(), (&factors[0] + modulus - quotient * &factors[1] % modulus) % modulus];
        pair = [pair[1].clone(), remainder];
    }
    table(
        format!("Euclid's algorithm, where each divisor is y \u{b7} {x} mod {modulus}"),
        &["dividend", "divisor", "quotient", "remainder", "y"],
        rows,
        conclusion,
    )
}

fn invert(x: &BigUint, modulus: &BigUint) -> Result<Worked> {
    let none = || {
        Error::input(
            format!("{x} has no inverse, as it shares the factor {} with {modulus}", x.gcd(modulus)),
            "give a number that is prime to the modulus",
        )
    };
    let y = inverse(x, modulus).ok_or_else(none)?;
    Ok((y.clone(), vec![euclid(x, modulus, format!("So {x} \u{b7} {y} = 1 mod {modulus}."))]))
}

fn root_test(x: &BigUint, modulus: &BigUint, factoring: &Factoring) -> Result<Worked> {
    let phi = factoring.factor(modulus)?.totient();
    let factors = factoring.factor(&phi)?;
    let rows: Vec<_> = factors
        .iter()
        .map(|(prime, _)| vec![prime.clone(), &phi / prime, x.modpow(&(&phi / prime), modulus)])
        .collect();
    let (is_root, reason) = if !x.gcd(modulus).is_one() {
        (false, "It shares a factor with the modulus")
    } else if rows.iter().any(|row| row[2].is_one()) {
        (false, "One of the powers is 1")
    } else {
        (true, "None of the powers is 1")
    };
    let conclusion = format!("{reason}, so {x} is {}a primitive root of {modulus}.", if is_root { "" } else { "not " });
    Ok((
        u8::from(is_root).into(),
        vec![table(
            format!("The test of {x}, with phi = {phi} = {factors}"),
            &["prime p", "phi/p", "x^(phi/p)"],
            rows,
            conclusion,
        )],
    ))
}

fn remainders(congruences: &[(BigUint, BigUint)]) -> Result<Worked> {
    let (mut solved, mut rows) = ((BigUint::ZERO, BigUint::one()), Vec::new());
    for next in congruences {
        let clash = || {
            Error::input(
                format!("no number is both {} mod {} and {} mod {}", solved.0, solved.1, next.0, next.1),
                "make the remainders agree modulo each common factor",
            )
        };
        let joined = chinese_remainder(&[solved.clone(), next.clone()]).ok_or_else(clash)?;
        rows.push(vec![
            next.0.clone(),
            next.1.clone(),
            (&joined.0 - &solved.0) / &solved.1,
            joined.0.clone(),
            joined.1.clone(),
        ]);
        solved = joined;
    }
    let title = "Each congruence is met by adding the last modulus k times, which keeps those before it".to_owned();
    Ok((
        solved.0.clone(),
        vec![table(
            title,
            &["remainder", "modulus", "k", "x", "modulo"],
            rows,
            format!("So x = {} mod {}.", solved.0, solved.1),
        )],
    ))
}
