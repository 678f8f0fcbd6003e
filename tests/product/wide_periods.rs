//! Periods of long registers and wide words, and the members and tails that `cycles` lists.

use num_bigint::BigUint;
use proptest::prelude::*;
use proptest::sample::select;
use rstest::rstest;
use serde_json::json as value;
use wordsize::number::parse_natural;
use wordsize::period::Method;

use crate::support::{Desk, exact, json, least_period, orbit, seeded, text};

/// Those of the lagged generators are by Brent, "On the Periods of Generalized Fibonacci Recurrences". ACORN's is by
/// Wikramaratna: the modulus, times the greatest power of 2 that is not above the order.
#[rstest]
#[case("tausworthe --lags 2281,715", "2^2281 - 1")]
#[case("lagged-fibonacci --bits 128 --lags 607,273", "(2^607 - 1) * 2^127")]
#[case("lagged-fibonacci --bits 4096", "(2^55 - 1) * 2^4095")]
#[case("lagged-fibonacci --bits 4096 --lags 127,97 --operation sub", "(2^127 - 1) * 2^4095")]
#[case("lagged-fibonacci --bits 4096 --operation mul", "(2^55 - 1) * 2^4093")]
#[case("lagged-fibonacci --bits 4096 --lags 3,1 --seed 2^4000,0,0", "7 * 2^95")]
#[case("lagged-fibonacci --bits 24 --lags 250,103", "(2^250 - 1) * 2^23")]
#[case("acorn --bits 4096", "2^4096 * 8")]
#[case("acorn --bits 4096 --order 100", "2^4096 * 64")]
#[ignore = "slow"]
fn a_wide_period_is_proved(#[case] words: &str, #[case] period: &str) {
    let found = exact(words);
    assert_eq!((found.length, found.method), (parse_natural(period).unwrap(), Method::Proof));
    assert!(found.probable_primes.is_empty());
}

#[rstest]
#[case("2^607-1", "3")]
#[case("2^128", "(2^607-1)*2^126")]
fn the_checker_rejects_a_wide_period_that_is_false(#[case] modulus_or_prime: &str, #[case] instead: &str) {
    let mut certificate = json("period lagged-fibonacci --bits 128 --lags 607,273")["certificate"].clone();
    let [old, new] = [modulus_or_prime, instead].map(|number| parse_natural(number).unwrap().to_string());
    if modulus_or_prime == "2^128" {
        certificate["parts"][0]["period_factors"][0]["exponent"] = value!(126);
        certificate["period"] = value!(new);
    } else {
        assert_eq!(certificate["parts"][0]["period_factors"][1]["prime"], old);
        certificate["parts"][0]["period_factors"][1] =
            value!({ "prime": new, "exponent": 1, "proof": { "method": "small" } });
    }
    let told = Desk::new().with("saved", certificate.to_string()).exits(1, "period --check saved").1;
    assert!(told.contains("returns after the period"), "{told}");
}

proptest! {
    #![proptest_config(seeded(200))]

    /// These words are wide enough that their high positions are lifted from the low ones.
    #[test]
    fn lifted_periods_are_those_that_stepping_shows(
        (radix, width) in select(vec![(2u64, 5u32), (2, 7), (2, 9), (2, 11), (3, 6), (3, 7), (5, 5)]),
        (long, short) in select(vec![(2usize, 1usize), (3, 1), (3, 2), (4, 2), (4, 1), (5, 1), (6, 3)]),
        terms in prop::collection::vec((0..4000u64, 0..8u32), 6),
        subtracts in any::<bool>(),
        every in select(vec![1usize, 1, 2, 3, 7]),
    ) {
        prop_assume!(radix == 2 || long <= 3);
        let modulus = radix.pow(width);
        let seed: Vec<u64> = terms[..long].iter().map(|(term, power)| term * radix.pow(*power) % modulus).collect();
        let step = |terms: &Vec<u64>| {
            let other = if subtracts { modulus - terms[long - short] } else { terms[long - short] };
            [&terms[1..], &[(terms[0] + other) % modulus]].concat()
        };
        let (_, cycle) = orbit(seed.clone(), step);
        let kept: Vec<u64> = cycle.iter().cycle().step_by(every).take(cycle.len()).map(|terms| terms[long - 1]).collect();
        let listed = seed.iter().map(u64::to_string).collect::<Vec<_>>().join(",");
        let operation = if subtracts { "sub" } else { "add" };
        let found = exact(&format!(
            "lagged-fibonacci -m {modulus} --lags {long},{short} --operation {operation} --seed {listed} --every {every}"
        ));
        prop_assert_eq!(found.length, least_period(&kept));
        if let Some(positions) = found.positions {
            let of_bit = |bit| least_period(&kept.iter().map(|term| term >> bit & 1).collect::<Vec<_>>());
            prop_assert_eq!(positions, (0..width).map(of_bit).collect::<Vec<BigUint>>());
        }
    }
}

#[test]
fn the_longest_middle_square_path_is_found() {
    assert_eq!(json("cycles middle-square --digits 4")["longest_tail"], value!({ "length": "107", "seed": ["6239"] }));
    assert!(text("cycles middle-square --digits 4").contains("107, from the seed 6239"));
    assert_eq!(json("cycles middle-square --digits 4 --every 10")["longest_tail"]["length"], "11");
}

#[test]
fn short_cycles_are_listed_with_their_members() {
    let census = json("cycles -m 100 -a 17 -c 43");
    assert_eq!([0, 1].map(|class| census["cycles"][class]["members"].as_array().unwrap().len()), [4, 5]);
    assert_eq!(census["cycles"][1]["members"][0], value!(["2", "77", "52", "27"]));
    assert!(text("cycles -m 100 -a 17 -c 43").contains("(2 77 52 27)"));
    // The multiplier of RANDU is 3 modulo 8, so it takes 2^28 to three times that, and back.
    assert!(text("cycles randu").contains(&format!("({} {})", 1 << 28, 3 << 28)));
    let halves = &json("cycles fibonacci --bits 2 --every 2")["cycles"][0];
    assert_eq!((&halves["count"], &halves["members"][0]), (&value!("5"), &value!(["0,1", "1,2", "3,1"])));
}
