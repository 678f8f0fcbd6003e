//! What `verify` and `period --explain` say, against plain stepping.

use proptest::prelude::*;
use rstest::rstest;
use wordsize::claims::Theorem;

use crate::support::{Desk, json, orbit, outputs, printed, seeded};

#[rstest]
#[case("binary-period", "bits")]
#[case("binary-classes", "bits")]
#[case("decimal-period", "digits")]
#[case("decimal-classes", "digits")]
#[case("fibonacci-decimal", "digits")]
fn a_sentence_gives_the_narrowest_word_that_it_holds_on(#[case] name: &str, #[case] unit: &str) {
    let sentence = name.parse::<Theorem>().unwrap().sentence();
    let least: u32 = sentence.split_once("at least ").unwrap().1[..1].parse().unwrap();
    let text = Desk::new().exits(1, &format!("verify {name} --{unit} {}", least - 1)).0;
    assert!(text.contains(sentence) && text.contains(&format!("stops holding at {} {unit}", least - 1)), "{text}");
    // Trying every multiplier of five digits is left to the full check.
    if least < 5 {
        Desk::new().exits(0, &format!("verify {name} --{unit} {least}"));
    }
}

#[test]
fn the_listed_classes_are_those_with_the_longest_period() {
    let is_longest = |a: &u64| a % 2 == 1 && !a.is_multiple_of(5) && orbit(1, |u| u * a % 100_000).1.len() == 5000;
    let classes: Vec<_> = (1..200).filter(is_longest).map(|a| a.to_string()).collect();
    assert_eq!(classes.len(), 32);
    assert!(printed("verify decimal-period --digits 20").contains(&format!("The 32 classes: {}.", classes.join(", "))));
}

fn value_of(power: &str) -> u64 {
    power.split_once('^').map_or_else(|| power.parse().unwrap(), |(base, n)| value_of(base).pow(n.parse().unwrap()))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn every_row_of_a_derivation_is_true(
        m in prop_oneof![Just(64), Just(1000), Just(729), Just(4096), 2..3000u64],
        [a, c, seed]: [u16; 3],
        is_mixed: bool,
    ) {
        let [a, c, seed] = [a, c * u16::from(is_mixed), seed].map(|n| u64::from(n) % m);
        let found = json(&format!("period -m {m} -a {a} -c {c} --seed {seed} --explain"));
        let steps: Vec<_> = found["working"].as_array().unwrap().iter().map(|step| step.as_str().unwrap()).collect();
        let period = orbit(seed, |u| (a * u + c) % m).1.len();
        prop_assert!(steps.last().unwrap().ends_with(&format!(" {period}.\n")), "{:?}", steps);
        for step in steps.iter().filter(|step| step.contains("---")) {
            let modulus = value_of(step["Modulo ".len()..].split(',').next().unwrap());
            let power = |n: u64| (0..n).fold(1, |power, _| power * a % modulus);
            for row in step.lines().skip(3).take_while(|line| !line.ends_with('.')) {
                let cells: Vec<_> = row.split_whitespace().collect();
                let number = |column: usize| value_of(cells[column]);
                if step.contains("Fermat") {
                    prop_assert_eq!(number(2), power(number(1)), "{}", step);
                    prop_assert_eq!(cells[3] == "drop", number(2) == 1);
                } else if step.contains("the sum is 0") {
                    prop_assert_eq!(number(1), (0..number(0)).fold(0, |sum, _| (sum * a + 1) % modulus), "{}", step);
                    prop_assert_eq!(number(1) % number(2), 0);
                } else {
                    prop_assert_eq!(number(1), power(number(0)), "{}", step);
                    prop_assert_eq!((number(1) - 1) % number(2), 0);
                }
            }
        }
    }
}

#[rstest]
#[case("fibonacci --bits 8", 384, [2, 3])]
#[case("shift-register --taps 4,3", 15, [3, 5])]
fn a_jump_shows_what_stepping_does(#[case] generator: &str, #[case] period: usize, #[case] primes: [usize; 2]) {
    let (text, stepped) = (printed(&format!("period {generator} --explain")), outputs(generator, 2 * period));
    for prime in primes {
        let at = (0..period).find(|&at| stepped[at] != stepped[at + period / prime]).unwrap();
        let row = format!("P/{prime} output {} is {}, not {}", at + 1, stepped[at + period / prime], stepped[at]);
        assert!(text.contains(&row), "{row}\n{text}");
    }
    assert!(text.contains("P the outputs repeat") && text.ends_with("so the period is P."), "{text}");
}

#[rstest]
#[case("middle-square --digits 4 --seed 8065", "no order to derive")]
#[case("gebhardt --bits 35", "no order to derive")]
#[case("shift-register --taps 250,103", "so the period is P.")]
#[case("--routine power-residue --machine i8086 -a 259 --every 2", "which leaves 8192.")]
#[case("--bits 8 -a 5 --every 4", "So the period is 16.")]
#[case("--routine power-residue --machine i8086 -a 259", "So the period is 16384.")]
#[case("--bits 4096 -a 5", "So the period is 2^4094.")]
fn any_generator_gets_an_honest_derivation(#[case] generator: &str, #[case] ending: &str) {
    let text = printed(&format!("period {generator} --explain"));
    assert!(text.contains(ending), "{text}");
}
