//! The theorems and notes in IBM's manual, over ranges of words and moduli.

use num_bigint::BigUint;
use num_integer::Integer;

use super::Status::{self, Confirmed, Qualified};
use super::generators::{ENIAC_MODULUS, IBM650_MODULUS, IBM704_MODULUS, length_of, mixed, outputs, period_of, powers};
use super::{Entry, Finding, list, row};
use crate::Result;
use crate::claims::{Scope, Theorem, verify};
use crate::generator::Recipe;
use crate::number::{Factoring, inverse, order};
use crate::period::Options;
use crate::word::WordSize;

pub(super) const CLAIMS: &[Entry] = &[
    ("ibm-binary-period", Confirmed, || {
        with_period(
            theorem(&[Theorem::BinaryPeriod], 3, "2^(b-2); over 8.5 billion on the 704")?,
            &powers(IBM704_MODULUS, 5u64.pow(13)),
            1 << 33,
        )
    }),
    ("ibm-binary-others", Qualified, || {
        theorem(&[Theorem::BinaryClasses], 3, "the order of 8t\u{b1}1 divides 2^(b-3)")
    }),
    ("ibm-bit-periods", Confirmed, || {
        with_positions(theorem(&[Theorem::BitPeriods], 4, "bit r has period 2^(r-2), from r = 4")?, 1 << 7, &[3, 5])
    }),
    ("ibm-decimal-period", Confirmed, || {
        with_period(
            theorem(&[Theorem::DecimalPeriod], 4, "5\u{b7}10^(d-2) for d > 3; 500000000 on the 650")?,
            &powers(IBM650_MODULUS, 100_011u32),
            500_000_000,
        )
    }),
    ("ibm-decimal-classes", Qualified, || {
        theorem(&[Theorem::DecimalClasses], 4, "any other multiplier has a smaller order")
    }),
    ("ibm-digit-periods", Confirmed, || {
        with_positions(
            theorem(&[Theorem::DigitPeriods], 4, "a digit's period grows with its position")?,
            100_000,
            &[109, 3, 11],
        )
    }),
    ("ibm-fibonacci-period", Qualified, || {
        theorem(&[Theorem::FibonacciBinary, Theorem::FibonacciDecimal], 1, "3\u{b7}2^(b-1); 3 or 15\u{b7}10^(d-1)")
    }),
    ("ibm-negation", Confirmed, negation),
    ("ibm-reverse", Confirmed, reverse),
    ("ibm-lcm", Confirmed, lcm),
    ("ibm-subsequence", Confirmed, subsequence),
];

/// Checks a small word and a wide one, and looks for a word on which it fails. It is stated from `narrowest` up.
pub(super) fn theorem(theorems: &[Theorem], narrowest: u32, printed: &str) -> Result<Finding> {
    let (mut checks, mut edges) = (Vec::new(), Vec::new());
    for &theorem in theorems {
        let sizes = match theorem.radix() {
            Some(2) => [WordSize::binary(8)?, WordSize::binary(64)?],
            _ => [WordSize::decimal(5)?, WordSize::decimal(20)?],
        };
        for size in sizes {
            let outcome = verify(&[theorem], &Scope::Word(size), &Options::default())?;
            checks.extend(outcome.checks);
            edges.extend(outcome.edges.into_iter().filter(|edge| edge.word.width() >= narrowest));
        }
    }
    edges.dedup();
    let holding = checks.iter().filter(|check| check.holds).count();
    let exceptions: String =
        edges.iter().map(|edge| format!("; but at {}: {}, not {}", edge.word, edge.found, edge.stated)).collect();
    let finding = Finding::new(
        printed,
        format!("{holding} of {} checks hold{exceptions}", checks.len()),
        Status::within(holding == checks.len(), edges.is_empty()),
    );
    let rows = checks.iter().map(|check| row![check.machine, check.stated, check.found, check.method]);
    let finding = finding.with("The checks", "word|stated|found|method", rows);
    if edges.is_empty() {
        return Ok(finding);
    }
    let rows = edges.iter().map(|edge| row![edge.word, edge.stated, edge.found]);
    Ok(finding.with("The widest word on which it fails", "word|stated|found", rows))
}

fn with_period(finding: Finding, generator: &Recipe, printed: u64) -> Result<Finding> {
    let period = length_of(generator)?;
    let status = if period == printed.into() { finding.status } else { Status::Erratum };
    Ok(Finding { computed: format!("{period} on that machine; {}", finding.computed), status, ..finding })
}

fn with_positions(finding: Finding, modulus: u64, multipliers: &[u64]) -> Result<Finding> {
    let row = |x: &u64| Ok(row![x, list(period_of(&powers(modulus, *x))?.positions.unwrap_or_default())]);
    let rows = multipliers.iter().map(row).collect::<Result<Vec<_>>>()?;
    let computed = format!("{} for x = {}; {}", rows[0][1], rows[0][0], finding.computed);
    Ok(Finding { computed, ..finding }.with("Periods, from the low-order end", "x|periods", rows))
}

fn over_cases(printed: &str, range: &str, cases: impl Iterator<Item = Result<bool>>) -> Result<Finding> {
    let cases = cases.collect::<Result<Vec<_>>>()?;
    let holding = cases.iter().filter(|&&holds| holds).count();
    Ok(Finding::new(
        printed,
        format!("so in {holding} of {} cases: {range}", cases.len()),
        Status::of(holding == cases.len()),
    ))
}

/// Every modulus below `limit`, with every multiplier prime to it.
fn units(limit: u64) -> impl Iterator<Item = (u64, u64)> {
    (3..limit).flat_map(|m| (1..m).filter(move |x| x.gcd(&m) == 1).map(move |x| (m, x)))
}

fn order_of(x: u64, modulus: u64) -> Result<BigUint> {
    order(&(x % modulus).into(), &modulus.into(), &Factoring::default())
}

fn negation() -> Result<Finding> {
    let mut cases = Vec::new();
    for (m, x) in units(130).filter(|(m, _)| m % 2 == 1) {
        let factors = Factoring::default().factor(&m.into())?;
        if factors.iter().count() == 1 && order_of(x, m)? == factors.totient() {
            let terms = outputs(&powers(m, x), crate::word::low_u64(&factors.totient()) as usize)?;
            let (first, second) = terms.split_at(terms.len() / 2);
            cases.push(Ok(first.iter().zip(second).all(|(a, b)| a + b == m)));
        }
    }
    over_cases(
        "with a primitive root, the second half is minus the first",
        "odd prime powers below 130",
        cases.into_iter(),
    )
}

fn reverse() -> Result<Finding> {
    let case = |(m, x): (u64, u64)| {
        let forwards = outputs(&powers(m, x), 9)?;
        let y = inverse(&x.into(), &m.into()).unwrap_or_default();
        let backwards = outputs(&mixed(m, y, 0, forwards[8]), 8)?;
        Ok(backwards.iter().eq(forwards[..8].iter().rev()))
    };
    over_cases("the inverse of x gives the terms in reverse", "moduli below 100", units(100).map(case))
}

fn lcm() -> Result<Finding> {
    // The whole modulus is stepped, so that the two sides owe nothing to each other.
    let case = |(a, b): (u64, u64), x: u64| {
        let steps = outputs(&powers(a * b, x), (a * b) as usize)?.iter().position(|&u| u == 1);
        Ok(steps.map(|steps| BigUint::from(steps + 1)) == Some(order_of(x, a)?.lcm(&order_of(x, b)?)))
    };
    let pairs = units(16).filter(|&(_, b)| b > 1);
    let cases = pairs.flat_map(|(a, b)| (1..a * b).filter(move |x| x.gcd(&(a * b)) == 1).map(move |x| case((a, b), x)));
    over_cases("the order mod ab is the lcm of the orders mod a and b", "a and b below 16", cases)
}

fn subsequence() -> Result<Finding> {
    let case = |(m, x): (u64, u64), k: usize| {
        let (whole, power) = (powers(m, x), powers(m, BigUint::from(x).pow(k as u32)));
        let same = outputs(&whole, 20 * k)?.into_iter().skip(k - 1).step_by(k).eq(outputs(&power, 20)?);
        Ok(same && length_of(&power)? * k >= length_of(&whole)?)
    };
    let cases = [(IBM704_MODULUS, 5u64.pow(13)), (IBM650_MODULUS, 100_011), (ENIAC_MODULUS, 23)]
        .into_iter()
        .flat_map(|lcg| (1..=40).map(move |k| case(lcg, k)));
    over_cases(
        "every k-th term is the sequence of x^k, with at least 1/k of the period",
        "the 704, 650 and ENIAC, k to 40",
        cases,
    )
}
