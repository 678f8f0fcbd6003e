//! Walks that take one step after another: what they find, and how many steps that takes them.

use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;

use rstest::rstest;
use wordsize::BigUint;
use wordsize::generator::Generator;
use wordsize::period::{self, Options};
use wordsize::word::{BigWord, Word, WordSize};

use crate::support::{json, outputs};

/// A count that goes down a tail and then round a cycle. Each position of its output is 1 at the multiples of its own
/// period, and the top one also at any stray count. All its copies add to one count of steps.
#[derive(Clone)]
struct Planted {
    at: u64,
    tail: u64,
    period: u64,
    position_periods: Rc<[u64]>,
    is_stray: Rc<dyn Fn(u64) -> bool>,
    units: Rc<[BigWord]>,
    steps: Rc<Cell<u64>>,
}

impl PartialEq for Planted {
    fn eq(&self, other: &Self) -> bool {
        self.at == other.at
    }
}

impl Generator for Planted {
    type Word = BigWord;

    fn step(&mut self) -> BigWord {
        self.steps.set(self.steps.get() + 1);
        self.at = if self.at + 1 == self.tail + self.period { self.tail } else { self.at + 1 };
        let (mut output, top) = (self.units[0].with_u64(0), self.units.len() - 1);
        for (place, period) in self.position_periods.iter().enumerate() {
            if self.at.is_multiple_of(*period) || (place == top && (self.is_stray)(self.at)) {
                output += &self.units[place];
            }
        }
        output
    }
}

/// The planted positions are the highest of the word. Gives the periods that are found for them, and the steps taken.
fn walked(
    size: &WordSize,
    tail: u64,
    period: u64,
    planted: &[u64],
    is_stray: impl Fn(u64) -> bool + 'static,
) -> (Vec<BigUint>, u64) {
    let (zero, first) = (BigWord::new(size, 0u8).unwrap(), size.width() - planted.len() as u32);
    let units = (first..size.width()).map(|position| zero.unit(position)).collect();
    let generator = Planted {
        at: 0,
        tail,
        period,
        position_periods: planted.into(),
        is_stray: Rc::new(is_stray),
        units,
        steps: Rc::default(),
    };
    let found = period::walk_with_positions(&generator, &Options::default()).unwrap();
    assert_eq!([found.tail, found.length], [tail, period].map(BigUint::from));
    let mut positions = found.positions.unwrap();
    assert!(positions[..first as usize].iter().all(|period| *period == 1u8.into()));
    (positions.split_off(first as usize), generator.steps.get())
}

#[rstest]
#[case::powers_of_two(1 << 20, &[2, 1 << 7, 1 << 15, 1 << 19, 1 << 20])]
#[case::powers_of_ten(1_000_000, &[10, 125, 64, 500_000, 200_000])]
#[case::small_primes(1_021_020, &[255_255, 60_060, 4, 17, 340_340])]
#[case::a_large_prime(1_048_574, &[2, 1_048_574])]
fn position_periods_take_one_more_pass(#[case] period: u64, #[case] planted: &[u64]) {
    let (found, steps) = walked(&WordSize::decimal(11).unwrap(), 0, period, planted, |_| false);
    assert_eq!(found, Vec::from_iter(planted.iter().map(|&period| BigUint::from(period))));
    let passes = steps as f64 / period as f64;
    assert!(passes > 1.9 && passes < 2.5, "{passes}");
}

/// No sample of the outputs would show it.
#[rstest]
fn one_stray_output_gives_a_position_the_whole_period(
    #[values(WordSize::binary(9), WordSize::decimal(16), WordSize::decimal(19), WordSize::binary(130))]
    size: wordsize::Result<WordSize>,
    #[values((40_000, 39_999), (2 * 20_011, 20_013), (3 * 5 * 7 * 11 * 16, 9_001))] (period, stray): (u64, u64),
) {
    let (found, _) = walked(&size.unwrap(), 0, period, &[2, 2], move |at| at == stray);
    assert_eq!(found, [2, period].map(BigUint::from));
}

/// Brent's method alone would take up to three times the path, and then the tail twice and the cycle once more.
/// The positions that never change take a pass of their own.
#[rstest]
#[case(1_100_000, 1)]
#[case(1_100_000, 777)]
#[case(1, 1_100_003)]
#[case(550_000, 550_007)]
fn a_long_path_is_walked_little_more_than_once(#[case] tail: u64, #[case] period: u64) {
    let (found, steps) =
        walked(&WordSize::binary(8).unwrap(), tail, period, &[period], |at| at.pow(2) % 1_000_003 % 2 == 1);
    assert_eq!(found, [period.into()]);
    assert!(steps < (tail + 2 * period) * 5 / 4, "{steps}");
}

#[rstest]
#[case("middle-square --bits 44 --seed 12345678901234", 12_345_678_901_234, |x: u64| (u128::from(x).pow(2) >> 22) as u64 & ((1 << 44) - 1))]
#[case("middle-square --digits 12 --seed 987654321987", 987_654_321_987, |x: u64| (u128::from(x).pow(2) / 1_000_000 % 10u128.pow(12)) as u64)]
#[case("--bits 40 --rule 'x = (x * x ^ x >> 17) + 12345'", 1, |x: u64| ((x.wrapping_mul(x) ^ x >> 17).wrapping_add(12_345)) & ((1 << 40) - 1))]
#[case("--bits 64 --rule 'x = (x * x + 1) % 999999999989; out = x % 2'", 1, |x: u64| ((u128::from(x).pow(2) + 1) % 999_999_999_989) as u64)]
#[ignore = "slow"]
fn a_long_tail_is_that_of_a_table_of_every_state(#[case] words: &str, #[case] seed: u64, #[case] step: fn(u64) -> u64) {
    let mut first_seen = HashMap::new();
    let mut path = std::iter::successors(Some(seed), |&state| Some(step(state))).zip(0u64..);
    let (tail, length) = path.find_map(|(state, steps)| Some((first_seen.insert(state, steps)?, steps))).unwrap();
    assert!(length > 200_000, "{length}");
    let found = json(&format!("period {words} --walk --max-steps 1e8"));
    assert_eq!([&found["tail"], &found["period"]], [&tail.to_string(), &(length - tail).to_string()]);
}

#[test]
fn a_rule_gives_the_same_outputs_once_it_is_compiled() {
    let (mut x, mut y) = (1u32, 1u32);
    let expected = std::iter::repeat_with(|| {
        (x, y) = (y, (x ^ y.wrapping_mul(y)).rotate_left(9).wrapping_add(7));
        u64::from(x % 1000)
    });
    let words = "--bits 32 --rule 't = x ^ y * y; x = y; y = (t << 9 | t >> 23) + 7; out = x % 1000'";
    assert_eq!(outputs(words, 100_000), Vec::from_iter(expected.take(100_000)));
    let skipped = outputs(&format!("{words} --skip 99999"), 1);
    assert_eq!(skipped, [u64::from(x % 1000)]);
}
