//! Outputs against published values and plain arithmetic; jumps and bulk fills against stepping.

use std::collections::BTreeSet;

use rand_core::Rng;
use rstest::rstest;
use wordsize::generator::variates::{self, Weights};
use wordsize::generator::{Congruential, Preset};
use wordsize::word::{Word, Word64, WordSize};

use crate::support::{outputs, printed, recipe, rows, text};

/// Each row of the table has its origin.
#[test]
fn presets_give_their_known_answers() {
    let mut checked = 0;
    for row in rows(include_str!("../data/known-answers.tsv")) {
        let [name, seed, n, value, _, form] = row[..] else { panic!("{row:?}") };
        let format = match form {
            "integer" => "decimal",
            "state triple" => "state",
            _ => "real",
        };
        let listed = text(&format!("generate {name} --seed {seed} -n {n} --format {format}"));
        let found = listed.lines().last().unwrap();
        let [real, expected] = [found, value].map(|text| text.parse().unwrap_or(f64::NAN));
        match form {
            "real, rounded" => {
                assert!((real - expected).abs() < 0.1f64.powi(value.len() as i32 - 2), "{row:?}: {found}")
            }
            "real, IEEE double" => assert_eq!(real, expected, "{row:?}"),
            _ => assert_eq!(found, value, "{row:?}"),
        }
        checked += 1;
    }
    assert_eq!(checked, 346);
}

const FAMILIES: [&str; 14] = [
    "lcg --digits 10 -a 100011 -c 7",
    "lcg --bits 100 -a 5^33",
    "lcg -m 4294967291 -a 1588635695 -c 4294967290",
    "fibonacci --bits 35",
    "fibonacci --digits 10 --every 7",
    "green-smith-klem --bits 35",
    "lagged-fibonacci --bits 32 --lags 17,5 --operation sub",
    "lagged-fibonacci --bits 32 --lags 17,5 --operation mul",
    "tausworthe --bits 16",
    "westlake --source randu --selector 'lcg --bits 31 -a 69069'",
    "gebhardt --bits 35",
    "khalique -m 1021 -a 65 -c 3",
    "acorn --digits 12 --order 5 --seed 1234567",
    "uni",
];

fn everything() -> impl Iterator<Item = &'static str> {
    FAMILIES.into_iter().chain(Preset::all().iter().map(Preset::name))
}

#[test]
fn a_bulk_fill_is_the_same_as_stepping() {
    for words in everything() {
        let (mut filled, mut stepped) = (recipe(words).stream().unwrap(), recipe(words).stream().unwrap());
        for length in [3, 5000, 1, 257] {
            let mut block = vec![0; length];
            filled.fill(&mut block);
            let low = |value: num_bigint::BigUint| value.iter_u64_digits().next().unwrap_or(0);
            assert_eq!(block, stepped.by_ref().take(length).map(low).collect::<Vec<_>>(), "{words}");
        }
    }
}

#[test]
fn a_jump_is_the_same_as_stepping() {
    for words in everything() {
        let (start, mut stepped) = (recipe(words), recipe(words).stream().unwrap());
        let later = start.skipped(&1234.into()).unwrap();
        assert!(later.stream().unwrap().take(100).eq(stepped.by_ref().skip(1234).take(100)), "{words}");
        if let Ok(back) = later.skipped(&(-1200).into()) {
            assert!(back.stream().unwrap().take(100).eq(start.stream().unwrap().skip(34).take(100)), "{words}");
        }
    }
}

#[rstest]
fn linear_generators_jump_far_in_both_directions(
    #[values("randu", "uni", "gslib-acorni", "fibonacci --digits 10", "tausworthe")] words: &str,
) {
    let far = num_bigint::BigInt::from(10).pow(30);
    let back = recipe(words).skipped(&far).unwrap().skipped(&-far).unwrap();
    assert!(back.stream().unwrap().take(200).eq(recipe(words).stream().unwrap().take(200)));
}

#[rstest]
fn every_takes_a_subsequence(#[values("randu", "fibonacci --bits 35", "uni", "knuth-b", "gslib-acorni")] words: &str) {
    let thinned: Vec<_> = outputs(words, 70).into_iter().skip(6).step_by(7).collect();
    assert_eq!(outputs(&format!("{words} --every 7"), 10), thinned);
}

#[test]
fn families_follow_their_rules() {
    let follows = |words: &str, from: usize, rule: &dyn Fn(&[u64]) -> u64| {
        let terms = outputs(words, 500);
        assert!((from..500).all(|n| terms[n] == rule(&terms[n - from..n])), "{words}");
    };
    follows("green-smith-klem --digits 10 --lag 15", 16, &|u| (u[0] + u[15]) % 10u64.pow(10));
    follows("lagged-fibonacci --bits 32 --lags 97,33 --operation mul", 97, &|u| u[0] * u[64] % (1 << 32));
    follows("lehmer-eniac", 1, &|u| u[0] * 23 % 100_000_001);
    follows("middle-square --bits 30 --seed 663608941", 1, &|u| (u[0] * u[0]) >> 15 & ((1 << 30) - 1));
    follows("tausworthe --lags 31,13 --bits 1", 31, &|bits| bits[0] ^ bits[18]);

    let (source, selector) = (outputs("randu", 99), outputs("bsd-rand", 99));
    let rotated = source.iter().zip(selector).map(|(x, y)| (x << 5 | x >> 26) & ((1 << 31) - 1) ^ y);
    assert_eq!(outputs("westlake --source randu --selector bsd-rand --rotation 5", 99), Vec::from_iter(rotated));

    let terms = outputs("fibonacci --bits 35", 16 + 400);
    let mut table = terms[..16].to_vec();
    let shuffled = terms[16..].chunks(2).map(|pair| std::mem::replace(&mut table[pair[0] as usize >> 31], pair[1]));
    assert_eq!(outputs("gebhardt --bits 35", 200), Vec::from_iter(shuffled));
}

/// IBM's manual, and mistakes that people have reported in public.
#[rstest]
#[case("--bits 4 -a 0b0101 --seed 0b1001 -n 4 --format binary", "1101 0001 0101 1001")]
#[case("--digits 4 -a 109 --seed 2357 -n 5", "6913 3517 3353 5477 6993")]
#[case("-m 31 -a 5 -n 4", "5 25 1 5")]
#[case("-m 31 -a 3 -n 30", "3 9 27 19 26 16 17 20 29 25 13 8 24 10 30 28 22 4 12 5 15 14 11 2 6 18 23 7 21 1")]
#[case("-m 24 -a 2 -n 7", "2 4 8 16 8 16 8")]
#[case("-m 100 -a 3 --seed 7 -n 20", "21 63 89 67 1 3 9 27 81 43 29 87 61 83 49 47 41 23 69 7")]
#[case("-m 100 -a 3 --seed 5 -n 4", "15 45 35 5")]
#[case("-m 2^31 -a 1103515245 -c 12345 --seed 42 -n 3", "1250496027 1116302264 1000676753")]
#[case("-m 2^15 -a 899 -n 3", "899 21769 7835")]
#[case("middle-square --digits 4 --seed 8065 -n 4 --format word", "0442 1953 8142 2921")]
#[case("-m 2^32 -a 134775813 -c 1 --seed 0 -n 5 --window 16..31 --remainder 100", "0 56 29 76 86")]
#[case("-m 2^32 -a 134775813 -c 1 --seed 0 -n 5 --below 100", "0 3 86 20 27")]
#[case("gslib-acorni --seed 69069 --skip 1000 -n 1", "22721334")]
#[case("-m 16 -a 5 -c 1 --seed 0 --skip 3 -n 1", "12")]
#[case("vax --seed 0 --skip 10^9-1 -n 1", "398347776")]
#[case("ranmar --seed 54217137 --skip 4639168 -n 1", "0")]
#[case("ranmar --seed 54217137 --skip 4639168 -n 1 --inverse exponential:1", "0")]
#[case("--bits 4 -a 5 --seed 9 -n 2 --format fraction", "0.8125 0.0625")]
#[case("--machine ibm704 -a 5^13 -n 2 --format octal", "011060471625 346200632271")]
#[case("--bits 16 -a 899 -n 2 --format hex", "0383 5509")]
#[case("--bits 4 -a 5 --seed 9 -n 1 --format csv", "n,value,fraction 1,13,0.8125")]
fn generate_prints(#[case] words: &str, #[case] expected: &str) {
    assert_eq!(printed(&format!("generate {words}")), expected);
}

/// Keeping the low 20 bits of a 6-digit word would make the top one a 1 only 47.6% of the time.
#[rstest]
fn bits_from_decimal_and_odd_moduli_are_even(
    #[values((1_000_000, 3_141, 7), (700_001, 4_003, 0))] parameters: (u64, u64, u64),
) {
    let (m, a, c) = parameters;
    let seed = Word64::new(&WordSize::from_modulus(m).unwrap(), 1u8).unwrap();
    let mut generator = Congruential::new(seed.with_u64(a), seed.with_u64(c), seed);
    let words: Vec<_> = (0..100_000).map(|_| generator.next_u32()).collect();
    for bit in 0..32 {
        let ones: u32 = words.iter().map(|word| word >> bit & 1).sum();
        assert!(ones.abs_diff(50_000) < 800, "bit {bit}: {ones}");
    }
}

#[test]
fn variates_have_the_stated_laws() {
    // One whole period holds each value once.
    let mut stream = recipe("lcg -m 6000 -a 61 -c 7").stream().unwrap();
    let (weights, mut counts) = (Weights::new(&[1, 2, 3]).unwrap(), [0; 3]);
    (0..6000).for_each(|_| counts[weights.decide(&mut stream)] += 1);
    assert_eq!(counts, [1000, 2000, 3000]);

    let mut stream = recipe("uni").stream().unwrap();
    let normals: Vec<_> = (0..100_000).map(|_| variates::normal(&mut stream, 10.0, 2.0)).collect();
    let moment = |power| normals.iter().map(|x| (x - 10.0).powi(power)).sum::<f64>() / 1e5;
    assert!(moment(1).abs() < 0.03 && (moment(2) - 4.0).abs() < 0.08);
}

#[test]
fn both_shuffles_give_permutations() {
    for k in 1..200 {
        let prime: Vec<_> = variates::prime_permutation(k, None, 1).unwrap().collect();
        for order in [prime, variates::binary_permutation(k, None, 1).unwrap().collect()] {
            assert_eq!((order.len() as u64, BTreeSet::from_iter(order)), (k, (1..=k).collect()));
        }
    }
}
