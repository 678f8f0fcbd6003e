//! Proofs, walks and cycle counts against brute force in the host's integers.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use proptest::prelude::*;
use rayon::prelude::*;
use rstest::rstest;
use wordsize::claims::{Scope, verify};
use wordsize::period::{Certificate, Method, Options, cycles, walk};
use wordsize::word::WordSize;

use crate::support::{exact, least_period, orbit, outputs, recipe, sampled, seeded};

fn assert_proved(words: &str, tail: usize, cycle: &[u64]) {
    let (period, size) = (exact(words), recipe(words).word_size());
    assert_eq!(
        (period.method, period.tail, period.length),
        (Method::Proof, tail.into(), cycle.len().into()),
        "{words}"
    );
    if let Some((radix, found)) = size.radix().map(u64::from).zip(period.positions) {
        let position = |i| least_period(&cycle.iter().map(|u| u / radix.pow(i) % radix).collect::<Vec<_>>());
        assert_eq!(found, (0..size.width()).map(position).collect::<Vec<_>>(), "{words}");
    }
}

fn check_congruential(m: u64, a: u64, c: u64, seed: u64) {
    let (tail, cycle) = orbit(seed, |u| (a * u + c) % m);
    assert_proved(&format!("lcg -m {m} -a {a} -c {c} --seed {seed}"), tail, &cycle);
}

#[test]
fn every_congruential_generator_on_a_small_word_is_proved() {
    sampled((2..=18u64).chain([24, 27, 32])).collect::<Vec<_>>().into_par_iter().for_each(|m| {
        (0..m.pow(3)).for_each(|n| check_congruential(m, n % m, n / m % m, n / m / m));
    });
}

#[rstest]
fn every_fibonacci_seed_pair_is_proved(#[values(2, 4, 8, 10, 16, 21, 25, 32, 100)] m: u64) {
    for (u0, u1) in sampled(0..m * m).map(|n| (n % m, n / m)) {
        let (tail, cycle) = orbit((u0, u1), |&(older, newer)| (newer, (older + newer) % m));
        assert_proved(&format!("fibonacci -m {m} --seed {u0},{u1}"), tail, &Vec::from_iter(cycle.iter().map(|s| s.1)));
    }
}

#[rstest]
fn every_coveyou_seed_is_proved(#[values(1, 2, 3, 4, 7, 10)] bits: u32) {
    for seed in 0..1 << bits {
        let (tail, cycle) = orbit(seed, |u| u * (u + 1) % (1 << bits));
        assert_proved(&format!("coveyou --bits {bits} --seed {seed}"), tail, &cycle);
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn larger_congruential_generators_are_proved(
        m in prop_oneof![Just(100), Just(1000), Just(10_000), Just(100_000), Just(1024), Just(1 << 14), 2..20_000u64],
        [a, c, seed]: [u32; 3],
        mixed: bool,
    ) {
        let [a, c, seed] = [a, c * u32::from(mixed), seed].map(|n| u64::from(n) % m);
        check_congruential(m, a, c, seed);
    }

    #[test]
    fn lagged_generators_are_proved(
        m in prop::sample::select(vec![2u64, 4, 6, 8, 9, 10, 16]),
        (r, s) in prop::sample::select(vec![(3, 1), (3, 2), (4, 1), (4, 2), (5, 2)]),
        operation in prop::sample::select(vec!["add", "sub", "mul"]),
        terms: [u8; 5],
    ) {
        let terms: Vec<u64> = terms[..r].iter().map(|&term| u64::from(term) % m).collect();
        let (tail, cycle) = orbit(terms.clone(), |terms| {
            let (x, y) = (terms[0], terms[r - s]);
            [&terms[1..], &[match operation { "add" => x + y, "sub" => m + x - y, _ => x * y } % m]].concat()
        });
        let seed = terms.iter().map(u64::to_string).collect::<Vec<_>>().join(",");
        let period = exact(&format!("lagged-fibonacci -m {m} --lags {r},{s} --operation {operation} --seed {seed}"));
        prop_assert_eq!((period.tail, period.length), (tail.into(), cycle.len().into()));
    }

    #[test]
    fn cycle_counts_match_brute_force(m in 2..400u64, [a, c]: [u16; 2]) {
        let (a, c) = (u64::from(a) % m, u64::from(c) % m);
        let mut states = BTreeMap::<usize, usize>::new();
        for (tail, cycle) in (0..m).map(|seed| orbit(seed, |u| (a * u + c) % m)) {
            *states.entry(if tail == 0 { cycle.len() } else { 0 }).or_default() += 1;
        }
        let census = cycles(&recipe(&format!("lcg -m {m} -a {a} -c {c}")), &Options::default()).unwrap();
        prop_assert_eq!(census.transient_states, states.remove(&0).unwrap_or(0).into());
        prop_assert_eq!(census.cycles.len(), states.len());
        for (class, (length, count)) in census.cycles.iter().zip(states.into_iter().rev()) {
            prop_assert_eq!((&class.length, &class.count), (&length.into(), &(count / length).into()));
            let (tail, cycle) = orbit(u64::try_from(&class.example[0]).unwrap(), |u| (a * u + c) % m);
            prop_assert_eq!((tail, cycle.len()), (0, length));
        }
    }
}

#[test]
fn middle_square_matches_brute_force() {
    let orbits: Vec<_> = (0..10_000u64).map(|seed| orbit(seed, |u| u * u / 100 % 10_000)).collect();
    for (seed, (tail, cycle)) in orbits.iter().enumerate().step_by(7) {
        let period = exact(&format!("middle-square --digits 4 --seed {seed}"));
        assert_eq!((period.tail, period.length), ((*tail).into(), cycle.len().into()));
    }
    let census = cycles(&recipe("middle-square --digits 4 --seed 0"), &Options::default()).unwrap();
    assert_eq!(census.transient_states, orbits.iter().filter(|(tail, _)| *tail > 0).count().into());
}

/// The walk takes every step and the proof takes none.
#[rstest]
fn walks_agree_with_proofs(
    #[values(
        "lcg --bits 26 -a 5^9",
        "lcg --bits 24 -a 69069 -c 1 --seed 77",
        "lcg --bits 64 -a 2^40+1 -c 2^39 --seed 3",
        "lcg --bits 100 -a 2^80+1",
        "lcg --digits 8 -a 31415821",
        "lcg --digits 8 -a 3141592 -c 7 --seed 12",
        "lcg -m 16777213 -a 6423135 --seed 8388606",
        "lcg -m 2^49-1 -a 2 --seed 5",
        "fibonacci --bits 22 --seed 2,1",
        "fibonacci --digits 5",
        "fibonacci --bits 14 --every 6",
        "lehmer-eniac",
        "acorn --bits 10 --order 5 --seed 3",
        "acorn --digits 3 --order 4 --seed 4,1,2",
        "tausworthe --lags 15,1 --bits 8 --stride 14",
        "green-smith-klem --bits 6 --lag 6",
        "gebhardt --bits 12"
    )]
    words: &str,
    #[values(Options::default(), Options::default().portable())] options: Options,
) {
    let (proved, walked) = (exact(words), walk(&recipe(words), &options).unwrap());
    assert_eq!((proved.method, walked.method), (Method::Proof, Method::Walk));
    assert_eq!((&walked.length, walked.tail), (&proved.length, proved.tail));
    assert!(BigUint::from(walked.steps_walked) >= proved.length);
}

/// Published periods, and orders from PARI/GP's `znorder`.
#[rstest]
#[case("lehmer-eniac", "5882352")]
#[case("minstd0", "2147483646")]
#[case("cray-ranf", "70368744177664")]
#[case("wichmann-hill", "6953607871644")]
#[case("uni", "22300741210846635786788099561086443201757184")]
#[case("coveyou", "1073741824")]
#[case("lcg -m 10^38+1 -a 3", "155090697039628774579778472162600")]
#[case("lcg -m 18446744073709551557*18446744073709551533 -a 3", "85070591730234615201760865204398195948")]
#[case("lcg -m 2^127-1 -a 43", "170141183460469231731687303715884105726")]
fn long_periods_are_proved(#[case] words: &str, #[case] length: BigUint) {
    let period = exact(words);
    assert_eq!((period.method, period.length, period.probable_primes), (Method::Proof, length, vec![]));
}

#[rstest]
#[case::a_multiple(11_764_704)]
#[case::a_divisor(2_941_176)]
fn a_certificate_for_another_period_is_rejected(#[case] other: u32) {
    let period = exact("lcg -m 10^8+1 -a 23");
    let honest = serde_json::to_string(&period.certificate).unwrap();
    let check = |text: &str| serde_json::from_str::<Certificate>(text).unwrap().check();
    assert!(check(&honest).is_ok());
    let forged = honest.replace("\"period\":\"5882352\"", &format!("\"period\":\"{other}\""));
    assert!(check(&forged).is_err());
}

#[rstest]
#[case(WordSize::binary(20), true)]
#[case(WordSize::binary(200), true)]
#[case(WordSize::decimal(6), true)]
#[case(WordSize::decimal(3), false)]
#[case(WordSize::binary(2), false)]
fn theorems_hold_down_to_their_edges(#[case] size: wordsize::Result<WordSize>, #[case] holds: bool) {
    assert_eq!(verify(&[], &Scope::Word(size.unwrap()), &Options::default()).unwrap().holds(), holds);
}

#[test]
fn a_window_can_repeat_before_the_state() {
    let words = "lcg -m 2^32 -a 16843009 -c 826366247 --seed 1 --window 8..22";
    assert_eq!(outputs(words, 3), [16986, 1499, 29059]);
    let period = exact(words);
    assert_eq!((period.length, period.output_length), ((1u64 << 32).into(), Some((1u32 << 23).into())));
}
