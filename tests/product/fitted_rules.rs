//! `compare` with no generator, on sequences that are linear over GF(2).

use rstest::rstest;

use crate::support::{Desk, modern, outputs};

fn desk_with(values: &[u64]) -> Desk {
    Desk::new().with("values", values.iter().map(|value| format!("{value}\n")).collect::<String>())
}

/// The rule that is found must go on as the true one does.
#[rstest]
#[case("xorshift --bits 16 --seed 77", 5, "x ^= x << 7; x ^= x >> 9; x ^= x << 8")]
#[case("xorshift --bits 32 --shifts R5,L7,R22 --seed 987654321", 4, "x ^= x >> 5; x ^= x << 7; x ^= x >> 22")]
#[case("xorshift64 --seed 5555555555555", 4, "x ^= x << 13; x ^= x >> 7; x ^= x << 17")]
#[case("lfsr --bits 16 --mask 0xB400 --seed 0xACE1", 8, "x = x >> 1 ^ (x & 1 ? 0xB400 : 0)")]
#[case("--bits 16 --rule 'x = x << 1 ^ (x >> 15 ? 0x39 : 0)' --seed 0xFFFF", 8, "(x >> 15 ? 0x39 : 0)")]
#[case("lfsr --taps 16,14,13,11 --seed 0xACE1", 40, "x >> 1")]
#[case("--bits 8 --rule 'x = x << 1 | ~(x >> 7 ^ x >> 5 ^ x >> 4 ^ x >> 3) & 1'", 40, "^ 0x1")]
#[case("--bits 64 --rule 'x ^= x << 3; x ^= x >> 11; x ^= x << 20; x ^= x >> 7' --seed 99", 80, "x >> ")]
#[case("--bits 12 --rule 'out = x; x = x >> 1 ^ (x >> 1 & 1) * 0xE08' --seed 0xABD", 60, "x")]
#[case("xorshift128 --seed 9,8,7,6", 150, "x3 = t")]
#[case("lfsr --taps 31,28 --seed 12345 --window 0", 100, "out = x & 1")]
#[case("xorshift32 --seed 31337 --window 8..15", 100, "out = x0")]
#[case("lfsr --taps 521,32 --seed 3^300 --window 0", 1200, "<< 520")]
#[ignore = "slow"]
fn a_linear_sequence_gets_a_rule_that_gives_it(#[case] maker: &str, #[case] count: usize, #[case] part: &str) {
    let desk = desk_with(&outputs(maker, count));
    let found = desk.json("compare --file values");
    let rule = found["typed_rule"].as_str().unwrap_or_else(|| panic!("{found}"));
    assert!(rule.contains(part), "{rule}");
    assert_eq!(outputs(found["generator"].as_str().unwrap(), 3000), outputs(maker, 3000), "{rule}");
    assert!(desk.text("compare --file values").contains("GF(2)"));
}

#[rstest]
#[ignore = "slow"]
fn numbers_with_no_such_rule_get_none(#[values(1, 3, 8, 16, 32)] bits: i32, #[values(6, 20, 100, 3000)] count: usize) {
    let values: Vec<u64> = modern(7, count).iter().map(|fraction| (fraction * 2f64.powi(bits)) as u64).collect();
    let found = desk_with(&values).feed("compare --file values --json", b"").stdout;
    assert!(serde_json::from_slice::<serde_json::Value>(&found).unwrap()["typed_rule"].is_null());
}

#[rstest]
fn one_wrong_value_spoils_the_fit(#[values(50, 2999)] wrong: usize) {
    let mut values = outputs("xorshift32 --seed 31337", 3000);
    values[wrong] ^= 4;
    assert!(desk_with(&values).json_exiting(1, "compare --file values")["typed_rule"].is_null());
}
