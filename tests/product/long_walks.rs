//! Checkpoints, shards and receipts.

use std::time::Duration;

use rstest::rstest;

use crate::support::{Desk, exact, outputs};

const WALK: &str = "period --bits 26 -a 69069";

fn sharded() -> Desk {
    let desk = Desk::new();
    (1..=3).for_each(|i| drop(desk.text(&format!("{WALK} --shard {i}/3 --receipt {i}.json"))));
    desk
}

#[test]
fn receipts_that_join_up_prove_the_period() {
    let found = sharded().json("period --merge 3.json 1.json 2.json");
    assert_eq!([&found["period"], &found["method"]], ["16777216", "walk"]);
}

#[test]
fn a_gap_proves_nothing() {
    let desk = sharded();
    for receipts in ["1.json 3.json", "2.json 3.json", "1.json 2.json", "1.json 1.json 3.json"] {
        desk.exits(1, &format!("period --merge {receipts}"));
    }
}

#[test]
fn a_damaged_or_foreign_receipt_is_refused() {
    let desk = sharded();
    desk.text("period --bits 26 -a 69077 --shard 2/3 --receipt other.json");
    desk.refuses("period --merge 1.json other.json 3.json", "69077");
    let changed = desk.read("2.json").replace("5592405", "5592404");
    desk.with("2.json", changed).refuses("period --merge 1.json 2.json 3.json", "damaged");
}

#[test]
fn a_killed_walk_resumes_from_its_checkpoint() {
    let (desk, walk) = (Desk::new(), "period --bits 34 -a 69069 --checkpoint state");
    let mut child = desk.command(&format!("{walk} --portable --threads 1")).spawn().unwrap();
    while !desk.path("state").exists() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(20));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    desk.refuses(&walk.replace("69069", "69077"), "69069");
    assert_eq!(desk.json(walk)["period"], "4294967296");
    let half = desk.read("state")[..40].to_owned();
    desk.with("state", half).refuses(walk, "state");
}

/// The command in the docs.
#[test]
#[ignore = "needs GNU parallel"]
fn gnu_parallel_walks_the_shards() {
    let (desk, binary) = (Desk::new(), env!("CARGO_BIN_EXE_wordsize"));
    let script = "parallel -q \"$0\" period --machine ibm650 -a 100011 --threads 1 --shard {}/8 --receipt {}.json --checkpoint {}.state ::: $(seq 8)";
    let mut shell = std::process::Command::new("sh");
    assert!(
        shell
            .args(["-c", script, binary])
            .current_dir(desk.path("."))
            .env("HOME", desk.path("."))
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(
        desk.json("period --merge 1.json 2.json 3.json 4.json 5.json 6.json 7.json 8.json")["period"],
        "500000000"
    );
}

/// One of each kind that jumps, with a period long enough for lanes. Some begin on a tail.
#[rstest]
#[case("xorshift --bits 23 --shifts 1,3,14")]
#[case("shift-register --taps 22,21 --form galois")]
#[case("tausworthe --bits 8 --lags 21,2 --stride 11")]
#[case("multiply-with-carry --bits 12 -a 1545 --seed 4095,4095")]
#[case("add-with-carry --digits 1 --lags 7,4")]
#[case("lagged-fibonacci --bits 19 --lags 3,1")]
#[case("lagged-fibonacci --bits 21 --lags 3,1 --operation mul")]
#[case("acorn --digits 6 --order 3")]
#[case("fibonacci --digits 6")]
#[case("eniac")]
#[case("lecuyer --moduli 2003,1999 --multipliers 5,3")]
#[case("shift-register --taps 22,21 --every 5 --skip 1000")]
#[case("--bits 64 --rule 'x = 48271 * x % 2097143; c += 2**62; out = x + c' --seed x=99999999999,c=0")]
#[ignore = "slow"]
fn whatever_can_jump_is_walked_in_lanes_and_in_shards(#[case] words: &str) {
    let (desk, proved) = (Desk::new(), exact(words));
    let expected = [proved.length.to_string(), proved.tail.to_string(), "walk".to_owned()];
    assert!(proved.length > (1u32 << 20).into(), "{}", proved.length);
    (1..=3).for_each(|i| {
        drop(desk.text(&format!("period {words} --shard {i}/3 --receipt {i}.json --checkpoint {i}.state")))
    });
    let walks = ["--walk --threads 3", "--portable --checkpoint state", "--checkpoint state"];
    let commands = walks.map(|flags| format!("period {words} {flags}"));
    for command in commands.iter().map(String::as_str).chain(["period --merge 3.json 1.json 2.json"]) {
        let found = desk.json(command);
        assert_eq!(["period", "tail", "method"].map(|key| found[key].as_str().unwrap()), expected, "{command}");
    }
    desk.exits(1, "period --merge 1.json 3.json");
}

#[test]
fn a_walk_in_lanes_finds_the_positions_that_the_proof_does_not() {
    let words = "--bits 21 --rule 'x = 5 * x + 1; out = (x * x >> 9) ^ x >> 20 << 20'";
    assert!(exact(words).positions.is_none());
    let cycle = outputs(words, 1 << 21);
    let of_bit = |bit: u32| {
        let repeats =
            |&shift: &usize| cycle.iter().zip(&cycle[shift..]).all(|(one, other)| (one ^ other) >> bit & 1 == 0);
        (0..=21).map(|power| 1 << power).find(repeats).unwrap().to_string()
    };
    let found = Desk::new().json(&format!("period {words} --walk"));
    assert_eq!(found["position_periods"], serde_json::json!(Vec::from_iter((0..21).map(of_bit))));
}

#[test]
fn a_serial_walk_has_no_shards() {
    let desk = Desk::new();
    desk.refuses("period coveyou --bits 20 --shard 1/2", "one step after another");
    desk.refuses("period fibonacci --digits 8 --every 3 --shard 1/2", "one step after another");
    desk.refuses("period middle-square --digits 4 --seed 1234 --checkpoint state", "one step after another");
}
