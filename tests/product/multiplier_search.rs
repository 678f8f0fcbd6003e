//! The search for multipliers, which passes over most of them, against rating every one.

use rstest::rstest;
use wordsize::BigUint;
use wordsize::lattice::multipliers::{Judge, Rating};
use wordsize::number::Factoring;
use wordsize::word::WordSize;

use crate::support::{Desk, json};

#[rstest]
#[case::binary(1 << 13, 0, u32::MAX)]
#[case::binary_with_an_increment(1 << 13, 1, u32::MAX)]
#[case::decimal(10_000, 0, u32::MAX)]
#[case::decimal_with_an_increment(100_000, 7, 20)]
#[case::small_prime(4093, 0, 5)]
#[case::large_prime(65_539, 0, 4)]
#[case::prime_power(3u64.pow(8), 0, u32::MAX)]
#[case::two_primes(251 * 271, 0, 4)]
#[ignore = "slow"]
fn trying_them_all_misses_none(#[case] modulus: u64, #[case] increment: u8, #[case] max_weight: u32) {
    const KEEP: usize = 4;
    let size = WordSize::from_modulus(modulus).unwrap();
    let judge = Judge::new(&size, &increment.into(), 6, &Factoring::default()).unwrap();
    let weight = |a: &BigUint| a.to_radix_le(size.radix().unwrap_or(2)).into_iter().map(u32::from).sum::<u32>();
    let light =
        (2..modulus).map(BigUint::from).filter(|a| weight(a) <= max_weight && a.modinv(size.modulus()).is_some());
    let spaced = light.filter(|a| increment == 0 || size.radix() == Some(2) || a % 10u8 == 1u8.into());
    let mut all: Vec<Rating> =
        spaced.filter_map(|a| judge.rate(&a).ok()).filter(|rating| rating.period == judge.longest_period()).collect();
    all.sort_by(|a, b| b.spectrum.merit().total_cmp(&a.spectrum.merit()).then(a.weight.cmp(&b.weight)));
    let is_cheaper = |&place: &usize| all[..place].iter().all(|better| better.weight > all[place].weight);
    let cheaper: Vec<Rating> = (KEEP..all.len()).filter(is_cheaper).map(|place| all[place].clone()).collect();

    let found = judge.search(modulus, max_weight, KEEP).unwrap();
    assert_eq!((found.tried, found.exhaustive), (all.len(), true));
    assert_eq!((&found.best[..], found.cheaper), (&all[..KEEP], cheaper));
}

#[test]
#[ignore = "slow"]
fn more_tries_find_a_better_multiplier_on_any_number_of_threads() {
    let search = |flags: &str| json(&format!("multipliers --bits 64 -c 1 --max-dim 8 {flags}"));
    let [few, one, three] = ["--tries 10000", "--tries 300000 --threads 1", "--tries 300000 --threads 3"].map(search);
    assert!(one["multipliers"][0]["merit"].as_f64() > few["multipliers"][0]["merit"].as_f64());
    assert_eq!(one, three);
}

#[test]
fn all_is_every_primitive_root_or_is_refused() {
    // 131070 = 2 · 3 · 5 · 17 · 257
    let found = json("multipliers -m 2^17-1 --all");
    assert_eq!(found["search"], serde_json::json!({ "tried": 2 * 4 * 16 * 256, "exhaustive": true }));
    Desk::new().refuses("multipliers --bits 64 --all", "--tries");
}
