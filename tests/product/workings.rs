//! What `generate --explain` says of each step is true: every sum is done again, and a shuffle's table is followed.

use std::collections::HashMap;

use rstest::rstest;

use crate::support::{outputs, text};

const STEPS: usize = 40;

/// Each step's clauses, and the output that it ends with.
fn steps(words: &str, radix: u32) -> Vec<(Vec<String>, u64)> {
    let step = |line: &str| {
        let (working, conclusion) = line.rsplit_once(": ").unwrap();
        let (_, output) = conclusion.split_once(" = ").unwrap();
        (working.split("; ").map(str::to_owned).collect(), u64::from_str_radix(output, radix).unwrap())
    };
    let steps: Vec<_> = text(&format!("generate {words} --explain -n {STEPS}")).lines().map(step).collect();
    assert_eq!(steps.iter().map(|(_, output)| *output).collect::<Vec<_>>(), outputs(words, STEPS), "{words}");
    steps
}

/// The value of a clause's left side, before it is cut to the word. `None` for a clause in words.
fn exact_value(left: &[&str], radix: u32, modulus: u64) -> Option<u64> {
    let number = |text: &str| u64::from_str_radix(text.trim_matches(['(', ')']), radix).ok();
    Some(match *left {
        [a, b] if a.starts_with('(') => number(a)? * number(b)?,
        [a, "+", b] => number(a)? + number(b)?,
        [a, "+", b, "+", carry] => number(a)? + number(b)? + number(carry)?,
        [a, "-", b] => (modulus + number(a)? - number(b)?) % modulus,
        [a, "xor", b] => number(a)? ^ number(b)?,
        [a, "<<", places] => (number(a)? << places.parse::<u32>().ok()?) % modulus,
        [a, ">>", places] => number(a)? >> places.parse::<u32>().ok()?,
        [a, "rotated", "left", "by", places] => {
            let moved = number(a)? << places.parse::<u32>().ok()?;
            moved % modulus + moved / modulus
        }
        _ => return None,
    })
}

#[rstest]
#[case("green-smith-klem --digits 2 --lag 2", 10, 100)]
#[case("lagged-fibonacci --digits 2 --lags 3,1 --operation sub", 10, 100)]
#[case("lagged-fibonacci --digits 2 --lags 3,1 --operation mul", 10, 100)]
#[case("acorn --digits 2 --order 3 --seed 37", 10, 100)]
#[case("khalique --digits 2 -a 21 -c 3", 10, 100)]
#[case("westlake --source 'lcg --bits 4 -a 5 -c 1' --selector 'lcg --bits 4 -a 13 -c 3'", 2, 16)]
#[case("lfsr --taps 5,3 --direction left", 2, 32)]
#[case("lfsr --taps 5,3 --form galois", 2, 32)]
#[case("xorshift --bits 8 --shifts 1,1,2", 2, 256)]
#[case("xorshift --bits 8 --shifts 1,1,2 --words 3", 2, 256)]
#[case("mwc --digits 2 -a 87 --lag 2", 10, 100)]
#[case("awc --digits 2 --lags 3,1", 10, 100)]
fn the_arithmetic_is_right_and_ends_in_the_output(#[case] words: &str, #[case] radix: u32, #[case] modulus: u64) {
    for (clauses, output) in steps(words, radix) {
        let mut last = None;
        for clause in &clauses {
            let mut sides = clause.split(" = ").map(|side| side.split(' ').collect::<Vec<_>>());
            let Some(value) = exact_value(&sides.next().unwrap(), radix, modulus) else { continue };
            if let Some(halves) = sides.next() {
                let stated =
                    halves.iter().fold(0, |all, half| all * modulus + u64::from_str_radix(half, radix).unwrap());
                let is_whole = halves.len() == 2;
                assert_eq!(stated, if is_whole { value } else { value % modulus }, "{words}: {clause}");
            }
            last = Some(value % modulus);
        }
        assert_eq!(last, Some(output), "{words}: {clauses:?}");
    }
}

#[rstest]
fn a_slot_gives_out_what_it_last_took(
    #[values(
        "gebhardt --digits 2",
        "bays-durham --source 'lcg --digits 2 -a 21 -c 1'",
        "maclaren-marsaglia --source 'lcg --digits 2 -a 21 -c 1' --selector 'lcg --digits 2 -a 41 -c 37'"
    )]
    shuffle: &str,
) {
    let mut table = HashMap::new();
    let mut checked = 0;
    for (clauses, output) in steps(&format!("{shuffle} --table 4"), 10) {
        let numbers: Vec<u64> = clauses[0].split([' ', ',']).filter_map(|word| word.parse().ok()).collect();
        let [picker, slot, taken] = numbers[..] else { panic!("{clauses:?}") };
        assert_eq!(slot, picker * 4 / 100, "{clauses:?}");
        if let Some(held) = table.insert(slot, taken) {
            assert_eq!(held, output, "{clauses:?}");
            checked += 1;
        }
    }
    assert!(checked >= STEPS - 4);
}
