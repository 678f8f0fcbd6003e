//! Shift registers, xorshift, the generators with a carry and L'Ecuyer's: against published values, and on small words
//! against the same steps in plain integers, from every state.

use std::collections::{BTreeMap, HashSet};

use num_bigint::{BigInt, BigUint};
use rstest::rstest;
use wordsize::period::{Method, Options, Period, Reason, cycles, walk};

use crate::support::{Desk, exact, json, least_period, orbit, outputs, recipe, sampled, text};

type State = Vec<u64>;
type Step = Box<dyn Fn(&mut State) -> u64>;

/// A generator as a programmer would write it.
struct Model {
    /// What asks the product for it, less the seed.
    words: String,
    /// How many values each number of the state can take.
    ranges: Vec<u64>,
    /// The radix and width of its outputs, if they have digits.
    digits: Option<(u64, u32)>,
    step: Step,
}

impl Model {
    fn states(&self) -> Vec<State> {
        let mut states = vec![Vec::new()];
        for &range in &self.ranges {
            let longer = |state: &State| (0..range).map(|last| [&state[..], &[last]].concat()).collect::<Vec<_>>();
            states = states.iter().flat_map(longer).collect();
        }
        states
    }

    /// About a dozen states, the first and the last among them.
    fn some_states(&self) -> Vec<State> {
        let states = self.states();
        states.iter().step_by(states.len() / 11 + 1).chain(states.last()).cloned().collect()
    }

    fn after(&self, state: &State, steps: usize) -> State {
        let mut state = state.clone();
        for _ in 0..steps {
            (self.step)(&mut state);
        }
        state
    }

    fn outputs(&self, state: &State, count: usize) -> Vec<u64> {
        let mut state = state.clone();
        (0..count).map(|_| (self.step)(&mut state)).collect()
    }

    fn orbit(&self, seed: &State) -> (usize, Vec<State>) {
        orbit(seed.clone(), |state| self.after(state, 1))
    }

    fn from(&self, seed: &State) -> String {
        format!("{} --seed {}", self.words, seed.iter().map(u64::to_string).collect::<Vec<_>>().join(","))
    }
}

fn register(bits: u32, mask: u64, form: &'static str, direction: &'static str) -> Model {
    let top = bits - 1;
    let step = move |state: &mut State| {
        let x = state[0];
        let parity = u64::from((x & mask).count_ones() % 2);
        let next = match (form, direction) {
            ("fibonacci", "left") => x << 1 | parity,
            ("fibonacci", _) => x >> 1 | parity << top,
            (_, "left") => (x << 1) ^ if x >> top == 1 { mask } else { 0 },
            _ => (x >> 1) ^ if x & 1 == 1 { mask } else { 0 },
        };
        state[0] = next % (1 << bits);
        state[0]
    };
    Model {
        words: format!("lfsr --bits {bits} --mask {mask} --form {form} --direction {direction}"),
        ranges: vec![1 << bits],
        digits: Some((2, bits)),
        step: Box::new(step),
    }
}

fn xorshift(bits: u32, words: usize, [a, b, c]: [u32; 3]) -> Model {
    let modulus = 1 << bits;
    let step = move |state: &mut State| {
        let mut t = state[0];
        t ^= (t << a) % modulus;
        t ^= t >> b;
        let newest = state[words - 1];
        let next = if words == 1 { t ^ ((t << c) % modulus) } else { newest ^ (newest >> c) ^ t };
        state.remove(0);
        state.push(next);
        next
    };
    Model {
        words: format!("xorshift --bits {bits} --words {words} --shifts {a},{b},{c}"),
        ranges: vec![modulus; words],
        digits: Some((2, bits)),
        step: Box::new(step),
    }
}

fn digits_of(base: u64) -> Option<(u64, u32)> {
    [2, 10].into_iter().map(|radix| (radix, base.ilog(radix))).find(|&(radix, width)| radix.pow(width) == base)
}

/// Puts a sum's low word after the other terms, and its high word in place of the carry.
fn store_sum(state: &mut State, sum: u64, base: u64) -> u64 {
    state.remove(0);
    state.pop();
    state.extend([sum % base, sum / base]);
    sum % base
}

fn multiply_with_carry(base: u64, multiplier: u64, lag: usize) -> Model {
    Model {
        words: format!("mwc -m {base} -a {multiplier} --lag {lag}"),
        ranges: vec![base; lag + 1],
        digits: digits_of(base),
        step: Box::new(move |state| store_sum(state, multiplier * state[0] + state[lag], base)),
    }
}

fn add_with_carry(base: u64, long: usize, short: usize) -> Model {
    Model {
        words: format!("awc -m {base} --lags {long},{short}"),
        ranges: [vec![base; long], vec![2]].concat(),
        digits: digits_of(base),
        step: Box::new(move |state| store_sum(state, state[0] + state[long - short] + state[long], base)),
    }
}

fn lecuyer(moduli: &'static [u64], multipliers: &'static [u64]) -> Model {
    let step = move |state: &mut State| {
        let mut sum = 0;
        for (part, value) in state.iter_mut().enumerate() {
            *value = *value * multipliers[part] % moduli[part];
            sum += if part % 2 == 0 { *value as i64 } else { -(*value as i64) };
        }
        (sum - 1).rem_euclid(moduli[0] as i64 - 1) as u64 + 1
    };
    let list = |numbers: &[u64]| numbers.iter().map(u64::to_string).collect::<Vec<_>>().join(",");
    Model {
        words: format!("lecuyer --moduli {} --multipliers {}", list(moduli), list(multipliers)),
        ranges: moduli.to_vec(),
        digits: digits_of(moduli[0]),
        step: Box::new(step),
    }
}

/// Every mask, so also those that lose a bit in each step.
fn registers() -> Vec<Model> {
    let mut models = Vec::new();
    for form in ["fibonacci", "galois"] {
        for direction in ["left", "right"] {
            models.extend((0..32).map(|mask| register(5, mask, form, direction)));
            models.extend([0xB8, 0x1D, 0x81, 0x54, 0xFF].map(|mask| register(8, mask, form, direction)));
            models.push(register(1, 1, form, direction));
        }
    }
    models
}

fn xorshifts() -> Vec<Model> {
    let triples =
        |below: u32| (1..below).flat_map(move |a| (1..below).flat_map(move |b| (1..below).map(move |c| [a, b, c])));
    let one_word = triples(8).step_by(7).map(|shifts| xorshift(8, 1, shifts));
    let two_words = triples(4).map(|shifts| xorshift(4, 2, shifts));
    one_word.chain(two_words).chain(triples(3).map(|shifts| xorshift(3, 3, shifts))).collect()
}

fn multiplies_with_carry() -> Vec<Model> {
    let each_multiplier = |(base, lag)| (1..base).map(move |multiplier| multiply_with_carry(base, multiplier, lag));
    [(10, 1), (16, 1), (7, 1), (3, 1), (6, 2), (8, 2), (4, 3), (2, 5)].into_iter().flat_map(each_multiplier).collect()
}

fn adds_with_carry() -> Vec<Model> {
    let each_short_lag = |(base, long)| (1..long).map(move |short| add_with_carry(base, long, short));
    [(10, 2), (16, 2), (11, 2), (2, 2), (6, 3), (4, 4), (3, 5), (2, 8)].into_iter().flat_map(each_short_lag).collect()
}

fn lecuyers() -> Vec<Model> {
    vec![
        lecuyer(&[11, 7], &[2, 3]),
        lecuyer(&[7, 23], &[3, 5]),
        lecuyer(&[13, 13], &[2, 2]),
        lecuyer(&[11, 15], &[3, 5]),
        lecuyer(&[16, 10], &[5, 2]),
        lecuyer(&[11, 7, 5], &[6, 5, 2]),
    ]
}

fn assert_true_of(model: &Model, seed: &State, found: &Period) {
    let words = model.from(seed);
    let (tail, cycle) = model.orbit(seed);
    assert_eq!((&found.length, &found.tail), (&cycle.len().into(), &tail.into()), "{words}");
    let one_cycle = model.outputs(&cycle[0], cycle.len());
    if let Some(length) = &found.output_length {
        assert_eq!(*length, least_period(&one_cycle), "{words}");
    }
    if let (Some(positions), Some((radix, width))) = (&found.positions, model.digits) {
        let digits = |position| one_cycle.iter().map(|output| output / radix.pow(position) % radix).collect::<Vec<_>>();
        let expected: Vec<_> = (0..width).map(|position| least_period(&digits(position))).collect();
        assert_eq!(*positions, expected, "{words}");
    }
}

#[rstest]
fn proofs_and_walks_agree_with_brute_force(
    #[values(registers, xorshifts, multiplies_with_carry, adds_with_carry, lecuyers)] models: fn() -> Vec<Model>,
) {
    for model in sampled(models()) {
        let longest = model.states().iter().map(|state| model.orbit(state).1.len()).max().unwrap();
        for seed in model.some_states() {
            let words = model.from(&seed);
            assert_eq!(outputs(&words, 40), model.outputs(&seed, 40), "{words}");

            let proved = exact(&words);
            assert_eq!(proved.method, Method::Proof, "{words}");
            assert_true_of(&model, &seed, &proved);
            proved.certificate.as_ref().unwrap().check().unwrap();

            let walked = walk(&recipe(&words), &Options::default()).unwrap();
            assert_eq!(walked.positions.is_some(), model.digits.is_some(), "{words}");
            assert_true_of(&model, &seed, &walked);

            for reason in &proved.reasons {
                match reason {
                    Reason::Maximum { period, reached, .. } => {
                        assert_eq!((period, *reached), (&longest.into(), proved.length == longest.into()), "{words}");
                    }
                    Reason::OffTheCycle { tail } => assert_eq!(proved.tail, (*tail).into(), "{words}"),
                    _ => {}
                }
            }
            if let Some(advice) = &proved.advice {
                assert_eq!(advice.period, longest.into(), "{words}");
                assert_eq!(exact(&advice.generator.to_string()).length, longest.into(), "{words}");
            }
        }
    }
}

#[rstest]
fn the_census_agrees_with_brute_force(
    #[values(registers, xorshifts, multiplies_with_carry, adds_with_carry, lecuyers)] models: fn() -> Vec<Model>,
) {
    for model in sampled(models()) {
        let states = model.states();
        let on_cycles: HashSet<State> = states.iter().map(|state| model.after(state, 40)).collect();
        let mut states_by_length = BTreeMap::new();
        for state in &on_cycles {
            *states_by_length.entry(model.orbit(state).1.len()).or_insert(0) += 1;
        }
        let expected: BTreeMap<BigUint, BigUint> =
            states_by_length.into_iter().map(|(length, states)| (length.into(), (states / length).into())).collect();

        let census = cycles(&recipe(&model.words), &Options::default()).unwrap();
        let found: BTreeMap<_, _> =
            census.cycles.iter().map(|class| (class.length.clone(), class.count.clone())).collect();
        assert_eq!(found, expected, "{}", model.words);
        assert_eq!(census.states, states.len().into(), "{}", model.words);
        assert_eq!(census.transient_states, (states.len() - on_cycles.len()).into(), "{}", model.words);
        for class in &census.cycles {
            let example = class.example.iter().map(|number| u64::try_from(number).unwrap()).collect();
            let (tail, cycle) = model.orbit(&example);
            assert_eq!((tail, cycle.len().into()), (0, class.length.clone()), "{}", model.from(&example));
        }
    }
}

#[rstest]
fn skips_and_strides_agree_with_stepping(
    #[values(registers, xorshifts, multiplies_with_carry, adds_with_carry, lecuyers)] models: fn() -> Vec<Model>,
) {
    const FAR: u64 = 1_000_000_000_000_000_003;
    for model in sampled(models()) {
        for seed in model.some_states().into_iter().step_by(3) {
            let words = model.from(&seed);
            let (tail, cycle) = model.orbit(&seed);
            for near in [1, 2, 9] {
                assert_eq!(
                    outputs(&format!("{words} --skip {near}"), 9),
                    model.outputs(&seed, near + 9)[near..],
                    "{words}"
                );
            }
            let far_state = &cycle[(FAR as usize - tail) % cycle.len()];
            assert_eq!(outputs(&format!("{words} --skip {FAR}"), 9), model.outputs(far_state, 9), "{words}");

            // The only way back is round the cycle.
            match recipe(&words).skipped(&BigInt::from(-1)) {
                Ok(back) => {
                    let given: Vec<u64> =
                        back.stream().unwrap().take(9).map(|output| output.try_into().unwrap()).collect();
                    assert_eq!((tail, given), (0, model.outputs(cycle.last().unwrap(), 9)), "{words}");
                }
                // As in a congruential generator, a multiplier that cannot be undone is refused from any seed.
                Err(error) if error.cause().contains("states lead to each one") => {
                    let reached: HashSet<_> = model.states().iter().map(|state| model.after(state, 1)).collect();
                    assert!(reached.len() < model.states().len(), "{words}: {error}");
                }
                Err(error) => assert!(tail > 0, "{words}: {error}"),
            }

            let every_third = exact(&format!("{words} --every 3"));
            let (tail, cycle) = orbit(seed.clone(), |state| model.after(state, 3));
            assert_eq!((every_third.length, every_third.tail), (cycle.len().into(), tail.into()), "{words} --every 3");
        }
    }
}

#[rstest]
// Marsaglia, "Xorshift RNGs", with the seeds of its programs.
#[case("xorshift32", &[723_471_715, 2_497_366_906, 2_064_144_800], "2^32-1")]
#[case("xorshift64", &[8_748_534_153_485_358_512, 3_040_900_993_826_735_515], "2^64-1")]
#[case("xorshift128", &[3_701_687_786, 458_299_110, 2_500_872_618], "2^128-1")]
#[case("xorshift --bits 16", &[33_153, 24_609, 59_801], "65535")]
// The usual example of 16 bits, in each way of giving it.
#[case("lfsr --taps 16,14,13,11 --seed 0xACE1", &[0x5670, 0xAB38], "65535")]
#[case("lfsr --taps 16,14,13,11,0 --form galois --seed 0xACE1", &[0xE270, 0x7138], "65535")]
#[case("lfsr --polynomial x^16+x^14+x^13+x^11+1 --form galois --seed 0xACE1", &[0xE270, 0x7138], "65535")]
#[case("lfsr --polynomial 0x16801 --seed 0xACE1", &[0x5670, 0xAB38], "65535")]
#[case("lfsr --bits 16 --mask 0xB400 --seed 0xACE1", &[0xE270, 0x7138], "65535")]
#[case("lfsr --polynomial 0x10039 --form galois --direction left --seed 0xFFFF", &[65_479, 65_463], "65535")]
// PRBS7.
#[case("lfsr --taps 7,6 --direction left --seed 2", &[4, 8, 16, 32, 65, 3], "127")]
#[case("lfsr --taps 17,15", &[65_536, 32_768], "114681")]
// The low halves of z = 36969·(z & 65535) + (z >> 16).
#[case("mwc --bits 16 -a 36969 --seed 362436069", &[812_916_871 % 65_536, 307_853_267 % 65_536], "1211400191")]
// Marsaglia and Zaman, "A New Class of Random Number Generators": Fibonacci's digits, and their dice.
#[case("awc --digits 1 --seed 0,1,0", &[1, 2, 3, 5, 8, 3, 2, 6, 8, 4], "108")]
#[case("awc -m 6 --lags 21,2", &[], "6^21+6^2-2")]
#[case("lecuyer-1988", &[2_026_359_911, 1_950_599_823, 315_009_702], "2147483562*2147483398/2")]
// The paper's three parts for 16-bit machines.
#[case("lecuyer --moduli 32363,31727,31657 --multipliers 157,146,142", &[157 - 146 + 142], "32362*31726*31656/4")]
fn published_generators_give_their_outputs_and_periods(
    #[case] words: &str,
    #[case] first: &[u64],
    #[case] period: &str,
) {
    assert_eq!(outputs(words, first.len()), first);
    let proved = exact(words);
    assert_eq!((proved.length, proved.method), (wordsize::number::parse_natural(period).unwrap(), Method::Proof));
}

/// Reversed taps give the reversed sequence, so a primitive polynomial stays one in every form and direction.
#[rstest]
fn tabulated_taps_have_the_full_period(
    #[values("3,2", "8,6,5,4", "32,22,2,1", "64,63,61,60", "65,47", "127,126", "168,166,153,151")] taps: &str,
    #[values("fibonacci", "galois")] form: &str,
    #[values("left", "right")] direction: &str,
) {
    let stages: u32 = taps.split(',').next().unwrap().parse().unwrap();
    let proved = exact(&format!("lfsr --taps {taps} --form {form} --direction {direction}"));
    assert_eq!(proved.length, (BigUint::from(1u8) << stages) - 1u8);
}

#[test]
fn the_polynomial_in_a_reason_is_the_least_that_the_cycle_obeys() {
    for model in sampled(registers().into_iter().chain(xorshifts())) {
        for seed in model.some_states() {
            let words = model.from(&seed);
            let reasons = exact(&words).reasons;
            let Some(Reason::LinearInBits { bits, polynomial, .. }) =
                reasons.iter().find(|reason| matches!(reason, Reason::LinearInBits { .. }))
            else {
                panic!("{words}: {reasons:?}");
            };
            let (_, cycle) = model.orbit(&seed);
            let packed =
                |step: usize| cycle[step % cycle.len()].iter().fold(0, |all, word| all * model.ranges[0] + word);
            let obeys = |coefficients: u64| {
                let powers = (0..=coefficients.ilog2() as usize).filter(|power| coefficients >> power & 1 == 1);
                powers.fold(0, |sum, power| sum ^ packed(power)) == 0
            };
            let least = (1..).find(|&coefficients| obeys(coefficients)).unwrap();
            assert_eq!(*polynomial.coefficients(), least.into(), "{words}");
            assert_eq!(1 << bits, model.states().len(), "{words}");

            let says_primitive = reasons.iter().any(|reason| reason.to_string().contains("which is primitive"));
            let is_primitive = least > 1 && cycle.len() == (1 << least.ilog2()) - 1;
            assert_eq!(says_primitive, is_primitive, "{words}");
        }
    }
}

#[rstest]
#[case("lfsr --taps 4,3", "the bits of 0001 under 0011 xor to 1; 0001 >> 1 = 0000; 0000 xor 1000: u1 = 1000")]
#[case("xorshift --bits 4 --shifts L1 --seed 3", "0011 << 1 = 0110; 0011 xor 0110 = 0101: u1 = 0101")]
#[case("mwc --digits 1 -a 6 --seed 23", "(6) (3) = 1 8; 8 + 2 = 1 0; carry 2 to the next step: u1 = 0")]
#[case("awc --digits 1 --seed 5,8,0", "5 + 8 = 1 3; carry 1 to the next step: u1 = 3")]
fn a_step_is_worked(#[case] words: &str, #[case] line: &str) {
    assert_eq!(text(&format!("generate {words} --explain -n 1")).trim_end(), line);
}

#[rstest]
#[case("xorshift32")]
#[case("lfsr --bits 8 --mask 0x54")]
#[case("mwc --bits 16 -a 36969")]
#[case("awc --digits 2 --lags 3,1")]
#[case("lecuyer-1988")]
fn a_saved_certificate_is_checked_and_a_changed_one_refused(#[case] words: &str) {
    let answer = json(&format!("period {words}"));
    let mut certificate = answer["certificate"].clone();
    Desk::new().with("proof.json", certificate.to_string()).text("period --check proof.json");

    let period: BigUint = answer["period"].as_str().unwrap().parse().unwrap();
    certificate["period"] = (period * 2u8).to_string().into();
    Desk::new().with("proof.json", certificate.to_string()).exits(1, "period --check proof.json");
}

#[rstest]
#[case("lfsr", "needs --taps")]
#[case("lfsr --taps 16,14 --bits 12", "needs taps from 1 to 12")]
#[case("lfsr --taps 8,8,3", "tapped twice")]
#[case("lfsr --taps 0", "no stage is tapped")]
#[case("lfsr --taps 4,3 --mask 3", "given twice")]
#[case("lfsr --polynomial x^4+x", "has the term 1")]
#[case("lfsr --digits 4 --mask 3", "holds bits")]
#[case("xorshift --digits 4", "works on bits")]
#[case("xorshift --bits 8 --shifts 1,8,2", "cannot be shifted by 8")]
#[case("xorshift --bits 32 --seed 1,2,3,4", "--words")]
#[case("mwc --bits 8 -a 5 --seed 65536", "the carry")]
#[case("awc --bits 8 --lags 3,3", "no pair of lags")]
#[case("awc --bits 8 --seed 1,2,3", "a carry of 0 or 1")]
#[case("lecuyer --moduli 11 --multipliers 2", "2 to 16 parts")]
#[case("lecuyer --moduli 2,11 --multipliers 1,2", "every output would be 1")]
fn bad_parameters_are_refused(#[case] words: &str, #[case] cause: &str) {
    Desk::new().refuses(&format!("period {words}"), cause);
}

#[rstest]
#[case("mwc --bits 8 -a 5 --lag {}", 10_000)]
#[case("awc --bits 8 --lags {},5", 10_000)]
#[case("xorshift --bits 8 --shifts 1,1,2 --words {}", 256)]
fn each_stated_limit_is_the_real_one(#[case] generator: &str, #[case] limit: u32) {
    let words = |size: u32| format!("generate {} -n 1", generator.replace("{}", &size.to_string()));
    text(&words(limit));
    Desk::new().refuses(&words(limit + 1), "too large");
}

#[rstest]
fn the_example_in_an_error_is_accepted(
    #[values("lfsr", "xorshift", "mwc")] family: &str,
    #[values(2, 8, 35)] bits: u32,
) {
    let words = format!("generate {family} --bits {bits}");
    let (_, message) = Desk::new().exits(2, &words);
    let (example, command) = message.split_once("such as ").unwrap().1.split_once("try: wordsize ").unwrap();
    let outputs = text(&format!("{words} {}", example.trim()));
    assert_eq!(outputs.lines().count(), 10);
    assert_eq!(text(command.trim()), outputs);
}

#[test]
fn a_step_that_can_be_undone_is_not_said_to_lose_information() {
    Desk::new().refuses("generate xorshift --bits 64 --words 65 --shifts 1,2,3 --skip -1", "cannot jump");
    Desk::new().refuses("generate middle-square --digits 4 --seed 6239 --skip -1", "loses information");
}
