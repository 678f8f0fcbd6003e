//! The worked examples in IBM's manual.

use num_bigint::BigUint;

use super::Status::{self, Confirmed};
use super::generators::{ENIAC_MODULUS, IBM704_MODULUS, length_of, mixed, outputs, period_of, powers, preset};
use super::{Entry, Finding, list, row};
use crate::Result;
use crate::generator::variates::{Weights, binary_permutation, normal, prime_permutation};
use crate::generator::{Congruential, Recipe};
use crate::number::Factoring;
use crate::word::{Notation, Word, Word64, WordSize};

pub(super) const CLAIMS: &[Entry] = &[
    ("ibm-binary-example", Confirmed, || {
        appendix(WordSize::binary(4)?, 0b0101, 0b1001, "00101101, 01000001, 00000101, 00011001; period 4")
    }),
    ("ibm-decimal-example", Confirmed, || {
        appendix(WordSize::decimal(4)?, 109, 2357, "00256913, 00753517, 00383353, 00365477, 00596993; period 500")
    }),
    ("ibm-congruences", Confirmed, congruences),
    ("ibm-power-residues", Confirmed, power_residues),
    ("ibm-lehmer", Confirmed, lehmer),
    ("ibm-shuffle", Confirmed, shuffle),
    ("ibm-variates", Confirmed, variates),
];

fn appendix(size: WordSize, multiplier: u64, seed: u64, printed: &str) -> Result<Finding> {
    let notation = if size.bits().is_some() { Notation::Binary } else { Notation::Decimal };
    let (x, mut u) = (Word64::new(&size, multiplier)?, Word64::new(&size, seed)?);
    let rows: Vec<_> = (0..printed.split(',').count())
        .map(|n| {
            let (before, product) = (u.print(notation), x.widening_mul(&u));
            u = product.low;
            row![
                format!("x u{n}"),
                format!("({}) ({before})", x.print(notation)),
                product.high.print(notation) + &u.print(notation),
                format!("u{} = {}", n + 1, u.print(notation))
            ]
        })
        .collect();
    let period = length_of(&Recipe::of(Congruential::new(x, x.with_u64(0), x.with_u64(seed))))?;
    let computed = format!("{}; period {period}", list(rows.iter().map(|row| &row[2])));
    Ok(Finding::compared(printed, computed).with(
        "The low half of each product is the next number",
        "step|factors|product|therefore",
        rows,
    ))
}

fn congruences() -> Result<Finding> {
    let number = (BigUint::from(147u8) << 147u8) + 1u8;
    let computed = format!(
        "5591 = {} mod 8; 1 + 147*2^147 has {} digits and is {} mod 31",
        5591 % 8,
        number.to_string().len(),
        &number % 31u8
    );
    Ok(Finding::compared("5591 = 7 mod 8; 1 + 147*2^147 has 47 digits and is 0 mod 31", computed).with(
        "In full",
        "N|N / 31",
        [row![number, &number / 31u8]],
    ))
}

fn power_residues() -> Result<Finding> {
    // The modulus, the multiplier and the seed, and the terms that are printed.
    let examples = [
        ([31, 5, 1], "5, 25, 1"),
        (
            [31, 3, 1],
            "3, 9, 27, 19, 26, 16, 17, 20, 29, 25, 13, 8, 24, 10, 30, 28, 22, 4, 12, 5, 15, 14, 11, 2, 6, 18, 23, 7, 21, 1",
        ),
        ([24, 2, 1], "2, 4, 8, 16, 8, 16, 8"),
        ([100, 3, 7], "21, 63, 89, 67, 1, 3, 9, 27, 81, 43, 29, 87, 61, 83, 49, 47, 41, 23, 69, 7"),
        ([100, 3, 5], "15, 45, 35, 5"),
    ];
    let (mut rows, mut agreeing) = (Vec::new(), 0);
    for ([modulus, multiplier, seed], printed) in examples {
        let generator = mixed(modulus, multiplier, 0, seed);
        let terms = list(outputs(&generator, printed.split(',').count())?);
        let period = period_of(&generator)?;
        let from_seed = if seed == 1 { String::new() } else { format!(" --seed {seed}") };
        let label = format!("-m {modulus} -a {multiplier}{from_seed}");
        agreeing += usize::from(terms == printed);
        rows.push(row![label, period.length, period.tail, terms]);
    }
    let computed = format!("{agreeing} sequences; periods {}", list(rows.iter().map(|row| &row[1])));
    Ok(Finding::compared("5 sequences; periods 3, 30, 2, 20, 4", computed).with(
        "The sequences",
        "generator|period|tail|terms",
        rows,
    ))
}

fn lehmer() -> Result<Finding> {
    const LEHMERS_SEED: u64 = 47_594_118;
    let eniac = preset("lehmer-eniac", &[LEHMERS_SEED])?;
    let rule = outputs(&eniac, 100_000)?;
    let residues = outputs(&mixed(ENIAC_MODULUS, 23u8, 0, LEHMERS_SEED), 100_000)?;
    let primes = Factoring::default().factor(&ENIAC_MODULUS.into())?;
    let same = if rule == residues { "is" } else { "is not" };
    let computed = format!(
        "the rule {same} 23u mod 10^8+1, whose primes are {}; period {}",
        list(primes.iter().map(|(prime, _)| prime)),
        length_of(&eniac)?
    );
    let rows = rule
        .windows(2)
        .take(5)
        .map(|pair| row![format!("{:08}", pair[0]), format!("{:010}", 23 * pair[0]), format!("{:08}", pair[1])]);
    Ok(Finding::compared("the rule is 23u mod 10^8+1, whose primes are 17, 5882353; period 5882352", computed).with(
        "The top two digits are taken from the rest",
        "u|23u|next u",
        rows,
    ))
}

fn shuffle() -> Result<Finding> {
    let is_permutation = |mut items: Vec<u64>, count: u64| {
        items.sort_unstable();
        items.into_iter().eq(1..=count)
    };
    let mut good = 0;
    for count in 1..=200 {
        good += usize::from(is_permutation(prime_permutation(count, None, 1)?.collect(), count));
        good += usize::from(is_permutation(binary_permutation(count, None, 1)?.collect(), count));
    }
    let rows = [
        row!["a primitive root", list(prime_permutation(16, None, 1)?)],
        row!["x = 5 mod 8", list(binary_permutation(16, None, 1)?)],
    ];
    Ok(Finding::new(
        "both methods give a permutation",
        format!("{good} of 400 do, for 1 to 200 items"),
        Status::of(good == 400),
    )
    .with("16 items", "method|order", rows))
}

fn variates() -> Result<Finding> {
    // This generator gives each of 6000 fractions once.
    let (weights, mut stream) = (Weights::new(&[1, 2, 3])?, mixed(6000, 61u8, 1, 1).stream()?);
    let (mut counts, mut furthest) = ([0; 3], 0f64);
    for _ in 0..6000 {
        let u = stream.clone().next_fraction();
        let printed = if u < 1.0 / 6.0 {
            6.0 * u
        } else if u < 0.5 {
            (6.0 * u + 1.0) / 2.0
        } else {
            (6.0 * u + 3.0) / 3.0
        };
        furthest = furthest.max((weights.inverse(&mut stream.clone()) - printed).abs());
        counts[weights.decide(&mut stream)] += 1;
    }
    let mut stream = powers(IBM704_MODULUS, 5u64.pow(13)).stream()?;
    let normals: Vec<f64> = (0..100_000).map(|_| normal(&mut stream, 0.0, 1.0)).collect();
    let [mean, square] = [1, 2].map(|power| normals.iter().map(|value| value.powi(power)).sum::<f64>() / 1e5);
    // Four standard errors each.
    let holds = counts == [1000, 2000, 3000] && furthest < 1e-9 && mean.abs() < 0.013 && (square - 1.0).abs() < 0.018;
    let computed =
        format!("{} in 6000, with the printed inverse; mean {mean:.3}, deviation {:.3}", list(counts), square.sqrt());
    Ok(Finding::new(
        "decisions at 1/6, 2/6, 3/6; a sum of 12, less 6, has mean 0 and deviation 1",
        computed,
        Status::of(holds),
    ))
}
