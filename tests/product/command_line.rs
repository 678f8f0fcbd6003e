//! Keys, exit statuses and messages.

use std::io::Read;

use rstest::rstest;
use serde_json::json;

use crate::support::{Desk, json, text};

#[test]
fn period_gives_positions_reasons_and_a_certificate_that_checks() {
    let saved = text("period -m 2^31 -a 1103515245 -c 12345 --seed 42 --json");
    let found: serde_json::Value = serde_json::from_str(&saved).unwrap();
    assert_eq!(
        (&found["period"], &found["tail"], &found["method"]),
        (&json!("2147483648"), &json!("0"), &json!("proof"))
    );
    assert_eq!(found["position_periods"], json!(Vec::from_iter((1..=31).map(|k| (1u64 << k).to_string()))));
    assert!(found["reason"].to_string().contains("Hull-Dobell"));
    let desk = Desk::new().with("good.json", &saved).with("bad.json", saved.replace("1103515245", "1103515247"));
    desk.text("period --check good.json");
    desk.exits(1, "period --check bad.json");
}

#[rstest]
#[case("-m 64 -a 13 --seed 1", "16", "0")]
#[case("-m 64 -a 13 --seed 2", "8", "0")]
#[case("-m 64 -a 13 --seed 3", "16", "0")]
#[case("-m 64 -a 13 --seed 4", "4", "0")]
#[case("middle-square --digits 4 --seed 8065", "4", "53")]
#[case("--digits 4 -a 109 --seed 2357 --walk", "500", "0")]
#[case("-m 24 -a 2", "2", "3")]
fn period_prints(#[case] words: &str, #[case] period: &str, #[case] tail: &str) {
    let found = json(&format!("period {words}"));
    assert_eq!((found["period"].as_str(), found["tail"].as_str()), (Some(period), Some(tail)));
}

#[rstest]
#[case("-m 5 -a 2 -c 1", &[("4", "1"), ("1", "1")])]
#[case("-m 2^15 -a 899", &[("8192", "2"), ("4096", "2")])]
fn cycles_lists_the_longest_first(#[case] words: &str, #[case] expected: &[(&str, &str)]) {
    let found = json(&format!("cycles {words}"));
    for (class, (length, count)) in found["cycles"].as_array().unwrap().iter().zip(expected) {
        assert_eq!((&class["length"], &class["count"]), (&json!(length), &json!(count)));
    }
    assert_eq!(found["transient_states"], "0");
}

#[test]
fn no_multiplier_has_full_period_modulo_5() {
    assert!(text("period -m 5 -a 2 -c 1").contains("only a = 1 reaches it"));
}

#[test]
#[ignore = "slow"]
fn verify_walks_a_machine_and_fails_below_an_edge() {
    let found = json("verify --machine ibm650");
    let checks = found["checks"].as_array().unwrap();
    assert!(checks.iter().any(|check| check["method"] == "walk" && check["found"] == "500000000"));
    assert!(checks.iter().all(|check| check["holds"] == true));
    assert_eq!(Desk::new().json_exiting(1, "verify --digits 3")["holds"], false);
}

#[rstest]
#[case("period --bits 0 -a 1", "--bits")]
#[case("period --bits 4097 -a 1", "too large")]
#[case("generate --bits 4 -a 5 --seed 16", "does not fit")]
#[case("period --bits 35 -a 9^9^9^9", "65536 bits")]
#[case("verify --machine ibm740", "ibm704")]
#[case("generate rando", "randu")]
#[case("generate randu -a 3", "preset")]
#[case("generate --bits 8 -a 2 --skip -1", "back")]
#[case("period --bits 128 -a 5 --walk", "limit")]
#[case("cycles middle-square --digits 10", "states")]
#[case("generate uni --seed 200,200,1,1", "16-bit")]
#[case("period --batch /dev/zero", "larger")]
#[case("period -m (2^127-1)*(2^521-1) -a 3 --budget 0", "cofactor")]
fn bad_input_is_refused_with_the_fix(#[case] words: &str, #[case] cause: &str) {
    Desk::new().refuses(words, cause);
}

#[test]
fn open_brackets_are_refused() {
    Desk::new().refuses(&format!("period --bits 8 -a {}", "(".repeat(5000)), "nests");
    Desk::new().refuses(&format!("period --bits 8 -a {}", "(".repeat(50_000)), "characters");
}

#[test]
fn a_users_machine_loads_and_a_mistake_shows_its_line() {
    let file = text("list --show ibm650").replace("processor = \"ibm650\"\n", "");
    let twelve = file.replace("width = 10", "width = 12").replace("10^10", "10^12");
    let desk = Desk::new().with("my.toml", twelve).with("bad.toml", file.replace("radix = 10", "radix = 7"));
    assert_eq!(desk.json("period --machine my.toml -a 1000003")["period"], "50000000000");
    desk.refuses("period --machine bad.toml -a 3", "bad.toml:6");
}

#[test]
fn raw_output_is_packed_from_the_top_and_a_closed_pipe_is_a_quiet_success() {
    let desk = Desk::new();
    let mut child = desk.command("generate --bits 16 -a 899 --format raw32").spawn().unwrap();
    let mut first = [0; 4];
    child.stdout.take().unwrap().read_exact(&mut first).unwrap();
    assert_eq!(u32::from_le_bytes(first), 899 << 16 | 21769);
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}
