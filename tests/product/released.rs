//! Files that the first release wrote, one of each format. They must open unchanged in every later release.

use rstest::rstest;
use serde_json::{Value, json};

use crate::support::Desk;

fn desk() -> Desk {
    let stored = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/released")).unwrap();
    stored.map(Result::unwrap).fold(Desk::new(), |desk, file| {
        desk.with(file.file_name().to_str().unwrap(), std::fs::read(file.path()).unwrap())
    })
}

#[rstest]
#[case::machine("period --machine machine.toml -a 100011", "/period", json!("500000000"))]
#[case::certificate("period --check certificate.json", "/period", json!("500"))]
#[case::receipts("period --merge receipt-1.json receipt-2.json", "/period", json!("262144"))]
#[case::checkpoint("period --bits 34 -a 69069 --checkpoint checkpoint.json", "/period", json!("4294967296"))]
#[case::batch("period --batch batch.csv", "/results/1/period", json!("4"))]
#[case::program("run program.asm --machine machine.toml -n 5", "/outputs", json!(["1", "2", "3", "5", "8"]))]
#[case::script("run script.ini --machine ibm650", "/outputs", json!(["1", "2", "3", "5", "8"]))]
fn a_stored_file_still_opens(#[case] words: &str, #[case] key: &str, #[case] expected: Value) {
    assert_eq!(desk().json(words).pointer(key), Some(&expected));
}

#[test]
fn verify_keeps_the_two_released_names_of_a_kernel() {
    #[cfg(target_arch = "x86_64")]
    let has_avx2 = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
    #[cfg(not(target_arch = "x86_64"))]
    let has_avx2 = false;
    let answer = Desk::new().json("verify --bits 4");
    assert_eq!(answer["kernel"], if has_avx2 { "avx2" } else { "portable" });
    assert_eq!(answer["vectors"].as_str().unwrap().starts_with("avx"), has_avx2);
    assert_eq!(Desk::new().json("verify --bits 4 --portable")["kernel"], "portable");
}
