//! Checkpoints, shards and receipts.

use std::time::Duration;

use crate::support::Desk;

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
