//! Results as a program gets them: `Display` says what the fields do, and `Serialize` is the command line's JSON.

use serde::Serialize;
use serde_json::{Map, Value};
use wordsize::claims::reproduce;
use wordsize::lattice::spectral;
use wordsize::period::{Options, cycles, find};
use wordsize::stats::{Fractions, Test, run};

use crate::support::{exact, json, recipe};

/// The command may add keys about the request, such as the generator's name.
fn assert_is_part_of(result: &impl Serialize, command: &str) {
    // Both go through text, since reading a real from JSON can move its last bit.
    let fields: Map<String, Value> = serde_json::from_str(&serde_json::to_string(result).unwrap()).unwrap();
    let whole = json(command);
    assert!(fields.len() > 3);
    for (key, value) in fields {
        assert_eq!(whole.get(&key), Some(&value), "{command}: {key}");
    }
}

#[test]
fn a_period() {
    let words = "power-residue --digits 4 -a 101";
    let period = exact(words);
    assert_eq!(period.to_string(), "period 100, tail 0, by proof");
    assert_is_part_of(&period, &format!("period {words}"));
    assert_eq!(exact("middle-square --digits 4 --seed 6239").to_string(), "period 4, tail 107, by walk");
}

#[test]
fn a_bound() {
    let finding = find(&recipe("middle-square --digits 30 --seed 3^62"), &Options::default().max_steps(1000)).unwrap();
    assert!(finding.to_string().starts_with("period not known: with the tail it is at least "), "{finding}");
    assert!(finding.to_string().ends_with("at most 10^30"), "{finding}");
    assert_is_part_of(&finding, "period middle-square --digits 30 --seed 3^62 --max-steps 1000");
}

#[test]
fn a_census() {
    let census = cycles(&recipe("awc --digits 1"), &Options::default()).unwrap();
    let lines = [
        "1 cycle of length 108, as from the seed 0,0,1",
        "2 cycles of length 1, as from the seed 0,0,0",
        "200 states, with 90 on tails, by proof",
    ];
    assert_eq!(census.to_string(), lines.join("\n"));
    assert_is_part_of(&census, "cycles awc --digits 1");
}

#[test]
fn a_spectrum() {
    let spectrum = spectral(&recipe("randu"), 3).unwrap();
    let third = spectrum.to_string().lines().last().unwrap().to_owned();
    assert!(third.starts_with("t = 3: nu^2 = 118, at most 15 planes"), "{third}");
    assert_is_part_of(&spectrum, "spectral randu --max-dim 3");
}

#[test]
fn a_report_of_tests() {
    let numbers = Fractions::of_recipe(&recipe("minstd")).unwrap().take(10_000);
    let report = run(&Test::list("frequency").unwrap(), numbers).unwrap();
    let shown = report.to_string();
    assert!(
        shown.starts_with("frequency") && shown.ends_with(": pass\n0 of 1 test failed, on 10000 numbers"),
        "{shown}"
    );
    assert_is_part_of(&report, "test minstd -n 10000 --only frequency");
}

#[test]
fn a_claim() {
    let claims = reproduce(&["ibm-binary-example"]).unwrap();
    for claim in &claims {
        let shown = claim.to_string();
        assert!(
            [claim.id, claim.status.name(), &claim.printed, &claim.computed].iter().all(|part| shown.contains(part))
        );
    }
    assert_eq!(serde_json::to_value(&claims).unwrap(), json("reproduce ibm-binary-example")["claims"]);
}
