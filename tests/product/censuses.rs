//! Censuses that are large enough for batches, threads and landmarks, against a table of every state.

use std::collections::BTreeMap;

use rstest::rstest;
use serde_json::Value;

use crate::support::{Desk, json};

/// How many cycles have each length, and each state's depth. States that nothing leads to are peeled off until only
/// the cycles are left.
fn by_table(next: &[usize]) -> (BTreeMap<u64, u64>, Vec<u64>) {
    let mut leading_in = vec![0u32; next.len()];
    next.iter().for_each(|&state| leading_in[state] += 1);
    let mut peeled: Vec<usize> = (0..next.len()).filter(|&state| leading_in[state] == 0).collect();
    let mut done = 0;
    while let Some(&state) = peeled.get(done) {
        leading_in[next[state]] -= 1;
        peeled.extend((leading_in[next[state]] == 0).then_some(next[state]));
        done += 1;
    }
    let mut depths = vec![0; next.len()];
    peeled.iter().rev().for_each(|&state| depths[state] = depths[next[state]] + 1);
    let mut lengths = BTreeMap::new();
    for start in 0..next.len() {
        let (mut state, mut length) = (start, 0);
        while std::mem::take(&mut leading_in[state]) != 0 {
            (state, length) = (next[state], length + 1);
        }
        if length > 0 {
            *lengths.entry(length).or_default() += 1;
        }
    }
    (lengths, depths)
}

fn number(value: &Value) -> u64 {
    value.as_str().unwrap().parse().unwrap()
}

const STATES: u64 = 1 << 19;

#[rstest]
#[case::at_random("middle-square --digits 6", 1_000_000, |x: u64| x * x / 1000 % 1_000_000)]
#[case::odd_width("middle-square --bits 19", STATES, |x: u64| (x * x) >> 9)]
#[case::one_cycle("--bits 19 --rule 'x += x * x | 5'", STATES, |x: u64| x + ((x * x) | 5))]
#[case::one_to_one("--bits 19 --rule 'x = 12345 * x + 7; x ^= x >> 9'", STATES, |x: u64| { let x = (12_345 * x + 7) % STATES; x ^ (x >> 9) })]
#[case::short_cycles("--bits 19 --rule 'x ^= (x >> 10) * (x >> 10) & 1023'", STATES, |x: u64| x ^ (((x >> 10) * (x >> 10)) & 1023))]
#[case::two_to_one("coveyou --bits 19", STATES, |x: u64| x * x + x)]
#[case::tails_on_a_long_cycle("--bits 19 --rule 'x = (x + (x * x | 5)) % 2**18'", STATES, |x: u64| (x + ((x * x) | 5)) % (1 << 18))]
#[case::one_tail_up("--bits 19 --rule 'x += x < 500000'", STATES, |x: u64| x + u64::from(x < 500_000))]
#[case::one_tail_down("--bits 19 --rule 'x -= x > 77'", STATES, |x: u64| x - u64::from(x > 77))]
#[case::one_rare_tail("--bits 19 --rule 'x = x == 400000 ? 3 : x ^ x * x % 8 / 4'", STATES, |x: u64| if x == 400_000 { 3 } else { x ^ (x * x % 8 / 4) })]
#[case::many_cycles_with_tails("--bits 19 --rule 'x = x >> 6 << 6 | (x * x + (x >> 6)) % 61'", STATES, |x: u64| (x >> 6 << 6) | ((x * x + (x >> 6)) % 61))]
#[case::no_circuit("--bits 19 --rule 'x = x ? x * x / 3 + 999999 / x : 1'", STATES, |x: u64| 999_999u64.checked_div(x).map_or(1, |part| x * x / 3 + part))]
#[ignore = "slow"]
fn a_census_is_that_of_a_table(#[case] words: &str, #[case] states: u64, #[case] step: fn(u64) -> u64) {
    let next: Vec<usize> = (0..states).map(|state| (step(state) % states) as usize).collect();
    let (lengths, depths) = by_table(&next);
    let found = json(&format!("cycles {words} --threads 5"));
    let classes = found["cycles"].as_array().unwrap();
    assert_eq!(
        BTreeMap::from_iter(classes.iter().map(|class| (number(&class["length"]), number(&class["count"])))),
        lengths
    );
    for class in classes {
        let example = number(&class["example"][0]) as usize;
        let mut path = std::iter::successors(Some(next[example]), |&state| Some(next[state])).take(next.len());
        assert_eq!(path.position(|state| state == example), Some(number(&class["length"]) as usize - 1));
    }
    let deepest = *depths.iter().max().unwrap();
    let expected = (deepest > 0).then(|| [deepest, depths.iter().position(|&depth| depth == deepest).unwrap() as u64]);
    let tail = found["longest_tail"].as_object();
    assert_eq!(tail.map(|tail| [number(&tail["length"]), number(&tail["seed"][0])]), expected);
    assert_eq!(found, json(&format!("cycles {words} --threads 1")));
}

#[test]
fn a_state_of_several_words_is_numbered_for_the_circuit() {
    let step = |state: usize| {
        let (x, y) = (state / 1000, state % 1000);
        y * 1000 + (x * y + x + 1) % 1000
    };
    let (lengths, _) = by_table(&Vec::from_iter((0..1_000_000).map(step)));
    let found = json("cycles --digits 3 --rule 't = x * y + x + 1; x = y; y = t'");
    let classes = found["cycles"].as_array().unwrap().iter();
    assert_eq!(BTreeMap::from_iter(classes.map(|class| (number(&class["length"]), number(&class["count"])))), lengths);
}

#[test]
fn one_state_with_no_next_ends_a_census_on_any_thread() {
    Desk::new().refuses("cycles --bits 19 --rule 'x = x * x % 1009 + 1 / (x - 400001)'", "division by zero");
}
