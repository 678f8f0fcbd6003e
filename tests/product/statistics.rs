//! The statistical tests, the spectral test, and the claims that rest on them.

use num_bigint::{BigInt, BigUint};
use proptest::prelude::*;
use rstest::rstest;
use serde_json::json;
use wordsize::stats::{Evidence, Fractions, Judgement, Report, Test, run, spectral, spectral_of_multiplier};

use crate::support::{Desk, json, modern, outputs, recipe, rows, seeded, text};

fn report(tests: &str, generator: &str, count: u64) -> Report {
    run(&Test::list(tests).unwrap(), Fractions::of_recipe(&recipe(generator)).unwrap().take(count)).unwrap()
}

fn evidence(test: &str, reals: &[f64]) -> Evidence {
    run(&Test::list(test).unwrap(), Fractions::of_reals(reals)).unwrap().outcomes.remove(0).evidence.unwrap()
}

#[test]
fn statistics_and_p_values_are_scipys() {
    for row in rows(include_str!("../data/scipy.tsv")) {
        let [statistic, p_value] = [row[3], row[4]].map(|text| text.parse::<f64>().unwrap());
        let found = report(row[2], &format!("minstd --seed {}", row[0]), row[1].parse().unwrap())
            .outcomes
            .remove(0)
            .evidence
            .unwrap();
        assert!((found.statistic - statistic).abs() < 1e-5 * statistic.abs().max(0.01), "{row:?}: {}", found.statistic);
        assert!((found.p_value - p_value).abs() < 5e-5, "{row:?}: {}", found.p_value);
    }
}

/// Over many samples, each test's p-values must themselves pass for uniform, on a coarse word too where it allows for that.
#[rstest]
#[case::fine(None)]
#[case::coarse(Some(251))]
#[ignore = "slow"]
fn p_values_are_uniform(#[case] modulus: Option<u32>) {
    let allowing = "frequency,low-tail,serial,uniformity:cells=4,autocorrelation,runs-above-below:threshold=0.3,gap,maximum,minimum";
    let tests = if modulus.is_some() { Test::list(allowing).unwrap() } else { Test::all() };
    let mut areas = vec![Vec::new(); tests.len()];
    for seed in 0..300 {
        let reals = modern(seed, if modulus.is_some() { 10_000 } else { 50_000 });
        let numbers = modulus.map_or(Fractions::of_reals(&reals), |modulus| {
            let bytes = std::io::Cursor::new(Vec::from_iter(reals.iter().map(|u| (u * f64::from(modulus)) as u8)));
            let options = wordsize::sample::Options::default().raw(wordsize::sample::Raw::U8, false);
            Fractions::of_sample(
                wordsize::sample::Sample::from_reader("bytes", bytes, &options).unwrap(),
                wordsize::word::WordSize::from_modulus(modulus).ok(),
            )
        });
        areas
            .iter_mut()
            .zip(run(&tests, numbers).unwrap().outcomes)
            .for_each(|(areas, outcome)| areas.push(outcome.evidence.unwrap().p_value));
    }
    for (test, areas) in tests.iter().zip(areas) {
        assert!(evidence("ks", &areas).p_value > 0.001, "{test}");
        assert!(areas.iter().filter(|area| !(0.005..0.995).contains(*area)).count() <= 10, "{test}");
    }
}

const FIBONACCI: &str = "fibonacci --bits 35 --seed 5^13,3^21";
const SMALL_MULTIPLIER: &str = "-m 2^31-1 -a 7";

#[rstest]
#[case("frequency,low-tail,high-tail,digits,ks", "middle-square --digits 6 --seed 675248")]
#[case("serial,correlation,autocorrelation,runs-above-below,above-below-lengths,gap,digit-gap", SMALL_MULTIPLIER)]
#[case("runs-up-down,up-down-lengths,permutation,maximum,minimum,poker,coupon", FIBONACCI)]
#[case("uniformity", "randu")]
#[case("birthday", "lagged-fibonacci --bits 32 --operation sub")]
#[case("frequency,ks", "lcorn")]
#[case("serial", "bsd-rand --window 0..7")]
#[case("gap,coupon", "-m 100 -a 1 --seed 50")]
fn each_test_catches_a_known_failure(#[case] tests: &str, #[case] generator: &str) {
    let report = report(tests, generator, 4 * 65536);
    for outcome in &report.outcomes {
        assert!(matches!(report.judge(outcome), Judgement::Fail | Judgement::FailLow), "{}", outcome.test);
    }
}

#[test]
fn reals_must_lie_from_zero_to_one() {
    assert_eq!(evidence("frequency:cells=2", &[-0.0, 1e-300, 0.49, 0.5, 1.0].repeat(4)).observed, [12.0, 8.0]);
    for outside in [-1e-300, 1.0 + f64::EPSILON, f64::INFINITY, f64::NAN] {
        assert!(run(&Test::all(), Fractions::of_reals(&[0.5, outside])).is_err(), "{outside}");
    }
}

#[test]
fn a_reader_is_told_what_to_doubt() {
    let notes = |words: &str, status| {
        Desk::new().exits(status, &format!("test {words}")).0.split_whitespace().collect::<Vec<_>>().join(" ")
    };
    assert!(notes("--digits 4 -a 109 -n 2000", 1).contains("longer than the generator's period of 500"));
    assert!(notes("lcorn -n 65536 --only frequency", 1).contains("FAIL: too even"));
    assert!(notes("minstd -n 8 --seed 12345 --only serial", 2).contains("too small"));
    assert!(notes("uni --window 20..23 --only ks", 2).contains("only 16 possible values"));
    assert_eq!(json("test uni")["failures"], 0);
    Desk::new().refuses("test uni -n 1e8 --only ks", "at most 50000000");
    Desk::new().refuses("test uni --only uniformity:dim=9", "cells");
}

#[rstest]
fn a_generator_its_file_and_its_routine_agree(
    #[values("", "--every 3 --skip 5", "--window 4..9", "--after small", "--after close")] choice: &str,
) {
    let desk = Desk::new().with("words", text("generate --digits 10 -a 100011 -n 40000"));
    let results = |source: &str| {
        let output =
            desk.feed(&format!("test {source} {choice} -n 3000 --only frequency,ks,runs-up-down,gap --json"), b"");
        serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap()["results"].clone()
    };
    assert_eq!(results("--digits 10 -a 100011"), results("--file words --digits 10"));
    assert_eq!(results("--digits 10 -a 100011"), results("--routine power-residue --machine ibm650"));
}

#[test]
fn a_file_is_binned_exactly_and_never_rescaled() {
    let desk = Desk::new()
        .with("tenths", "0.0\n0.1\n0.2\n0.3\n0.4\n0.5\n0.6\n0.7\n0.8\n1.0\n".repeat(5))
        .with("counts", "0\n1\n17\n")
        .with("mixed", "3\n0.5\n");
    assert_eq!(
        desk.json_exiting(1, "test --file tenths --only frequency --cells 10")["results"][0]["observed"],
        json!(vec![5; 10])
    );
    desk.refuses("test --file counts", "line 3: 17 is not a fraction");
    desk.refuses("test --file counts --bits 4", "17 is not from 0 to");
    desk.refuses("test --file mixed --bits 4", "mixes integers and fractions");
    desk.refuses("test --file tenths -a 5", "takes no --multiplier");
}

#[test]
fn the_spectral_test_agrees_with_pari() {
    for row in rows(include_str!("../data/spectral.tsv")) {
        let [a, m, lattice] = [row[1], row[2], row[3]].map(|text| text.parse::<BigUint>().unwrap());
        let spectrum = spectral(
            &recipe(&format!("-m {m} -a {a} -c {} --seed {}", u8::from(m == lattice), u8::from(m != lattice))),
            row[4].parse().unwrap(),
        )
        .unwrap();
        assert_eq!(
            (spectrum.lattice_modulus, spectrum.dimensions.last().unwrap().nu_squared.to_string()),
            (lattice, row[5].to_owned()),
            "{row:?}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn no_vector_is_shorter(m in 2..400i64, a in 0..400i64) {
        let found = spectral_of_multiplier(&(a as u64).into(), &(m as u64).into(), 3).unwrap();
        let all = (-9..=9i64).flat_map(|x| (-9..=9).flat_map(move |y| (-9..=9).map(move |z| [x, y, z])));
        let lengths = all.filter(|[x, y, z]| (x + a * y + a * a * z) % m == 0).map(|q| q.iter().map(|q| q * q).sum::<i64>() as u64);
        prop_assert_eq!(&found.dimensions[1].nu_squared, &lengths.filter(|&length| length > 0).min().unwrap().into());
    }

    /// A multiplier and its inverse have the same lattice, mirrored; a small one makes it very skewed.
    #[test]
    fn wide_lattices_are_solved(a: u128, shift in 0..127u32, bits in 128..=400u32) {
        let (a, m) = (BigUint::from(a >> shift | 1), BigUint::from(1u8) << bits);
        let [forwards, backwards] = [a.clone(), a.modinv(&m).unwrap()].map(|a| spectral_of_multiplier(&a, &m, 8).unwrap().dimensions);
        for (one, other) in forwards.iter().zip(&backwards) {
            let sum = one.vector.iter().rev().fold(BigInt::ZERO, |sum, q| sum * BigInt::from(a.clone()) + q);
            prop_assert_eq!((&one.nu_squared, sum.magnitude() % &m), (&other.nu_squared, BigUint::ZERO));
        }
    }
}

#[test]
fn randus_triples_lie_on_the_planes_that_are_counted() {
    let planes: std::collections::BTreeSet<_> =
        outputs("randu", 100_000).windows(3).map(|u| 9 * u[0] as i64 - 6 * u[1] as i64 + u[2] as i64).collect();
    let found = &json("spectral randu")["dimensions"][1];
    assert_eq!((&found["planes"], &found["vector"]), (&json!(planes.len().to_string()), &json!(["9", "-6", "1"])));
}

/// L'Ecuyer, "Tables of Linear Congruential Generators of Different Sizes and Good Lattice Structure" (1999).
#[rstest]
#[case(251, 33, 0.70617)]
#[case(1021, 65, 0.69069)]
fn the_search_finds_the_published_best(#[case] modulus: u32, #[case] multiplier: u32, #[case] merit: f64) {
    let best = |words: String| {
        json(&format!("multipliers -m {modulus} --max-dim 8 {words}"))["multipliers"][0]["merit"].as_f64().unwrap()
    };
    assert!((best(String::new()) - merit).abs() < 1e-5 && (best(format!("-a {multiplier}")) - merit).abs() < 1e-5);
}

#[test]
#[ignore = "slow"]
fn every_claim_comes_out_as_it_is_known_to() {
    let found = json("reproduce");
    let claim = |id: &str| found["claims"].as_array().unwrap().iter().find(|claim| claim["id"] == id).unwrap();
    assert_eq!((found["claims"].as_array().unwrap().len(), &found["unexpected"]), (43, &json!(0)));
    assert!(claim("ortiz-acorn")["computed"].as_str().unwrap().starts_with("340 of 342"));
    assert_eq!(claim("ortiz-lcorn")["computed"], "342 of 342 agree");
    assert_eq!(claim("ibm-autocorrelation")["status"], "erratum");
    Desk::new().refuses("reproduce knuth", "unknown publication");
    let claims = found["claims"].as_array().unwrap();
    for claim in claims.iter().filter(|claim| claim["status"] != "confirmed" && claim["status"] != "unreproducible") {
        assert!(claim["working"][0]["rows"][0].is_array(), "{}", claim["id"]);
    }
    let says =
        |id: &str, phrase: &str| assert!(claim(id)["computed"].as_str().unwrap().contains(phrase), "{}", claim(id));
    // These counts were made independently, in Python and PARI/GP.
    says("ibm-sqrt-multiplier", "857 of 927");
    says("ibm-sqrt-multiplier", "the nearest, 185363");
    says("khalique-tables", "30 of their 30 run statistics pass the 1% point");
    says("khalique-misprints", "8 of the 42");
    assert_eq!(claim("khalique-tables")["status"], "not-replicated");
}
