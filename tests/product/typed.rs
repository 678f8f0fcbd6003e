//! The library with no recipe: typed generators and a user's own are proved, walked and given variates.

use num_bigint::BigUint;
use rand_core::{Rng, SeedableRng};
use rstest::rstest;
use wordsize::ErrorKind;
use wordsize::algebra::Algebra;
use wordsize::generator::presets::{Minstd, Minstd0, MsvcRand, Xorshift128};
use wordsize::generator::variates::{Variates, Weights};
use wordsize::generator::{Congruential, Generator, StateWords};
use wordsize::period::{Condition, Finding, Method, Options, Period, Reason, of_generator, walk_with_positions};
use wordsize::word::{BigWord, Binary64, Word, Word64, Word128, WordSize};

use crate::support::{exact, least_period, orbit, recipe};

fn word<W: Word>(size: &WordSize, value: u64) -> W {
    W::new(size, value).unwrap()
}

fn bits(width: u32, value: u64) -> Binary64 {
    word(&WordSize::binary(width).unwrap(), value)
}

fn congruential<W: Word>(size: &WordSize, [a, c, seed]: [u64; 3]) -> Congruential<W> {
    Congruential::new(word(size, a), word(size, c), word(size, seed))
}

fn found<G: Generator + 'static>(generator: &G) -> Period {
    of_generator(generator, &Options::default()).unwrap().exact().unwrap()
}

/// A user's generator. It is made of functions, so that each test can give its own.
#[derive(Clone)]
struct Own<W> {
    state: Vec<W>,
    next: fn(&mut [W]) -> W,
    declare: fn(&Self) -> Option<Algebra>,
}

impl<W: Word> PartialEq for Own<W> {
    fn eq(&self, other: &Self) -> bool {
        self.state == other.state
    }
}

impl<W: Word> Generator for Own<W> {
    type Word = W;

    fn step(&mut self) -> W {
        (self.next)(&mut self.state)
    }

    fn algebra(&self) -> Option<Algebra> {
        (self.declare)(self)
    }
}

impl<W: Word> StateWords for Own<W> {
    fn state(&mut self) -> &mut [W] {
        &mut self.state
    }
}

/// Holds both ways of finding a period to brute force, and gives how the first of them found it.
fn method_checked_by_brute_force<W: Word + 'static>(own: &Own<W>) -> Method {
    let step = |state: &Vec<W>| {
        let mut state = state.clone();
        (own.next)(&mut state);
        state
    };
    let (tail, cycle) = orbit(own.state.clone(), step);
    let outputs: Vec<W> = cycle.iter().map(|state| (own.next)(&mut state.clone())).collect();
    let digits = |position| outputs.iter().map(|output| output.digit(position)).collect::<Vec<_>>();
    let positions: Vec<_> = (0..outputs[0].width()).map(|position| least_period(&digits(position))).collect();

    let first = found(own);
    let walked = walk_with_positions(own, &Options::default()).unwrap();
    for period in [&first, &walked] {
        assert_eq!((&period.length, &period.tail), (&cycle.len().into(), &tail.into()));
        assert!(period.positions.as_ref().is_none_or(|found| *found == positions));
    }
    assert_eq!((walked.method, walked.positions), (Method::Walk, Some(positions)));
    first.method
}

#[rstest]
#[case(12, [5, 0, 1])]
#[case(12, [9, 0, 6])]
#[case(12, [6, 3, 1])]
#[case(10, [13, 7, 0])]
fn a_typed_congruential_has_its_recipe_s_period_on_every_type_of_word(#[case] width: u32, #[case] numbers: [u64; 3]) {
    let size = WordSize::binary(width).unwrap();
    let [a, c, seed] = numbers;
    let (tail, cycle) = orbit(seed, |u| (a * u + c) % (1 << width));
    let expected = exact(&format!("lcg --bits {width} -a {a} -c {c} --seed {seed}"));
    assert_eq!((&expected.length, &expected.tail), (&cycle.len().into(), &tail.into()));

    for typed in [
        found(&congruential::<Binary64>(&size, numbers)),
        found(&congruential::<Word64>(&size, numbers)),
        found(&congruential::<Word128>(&size, numbers)),
        found(&congruential::<BigWord>(&size, numbers)),
    ] {
        assert_eq!(
            (&typed.length, &typed.tail, &typed.positions),
            (&expected.length, &expected.tail, &expected.positions)
        );
        assert_eq!(typed.reasons, expected.reasons);
        assert_eq!(typed.advice.is_some(), expected.advice.is_some());
    }

    let walked = walk_with_positions(&congruential::<Word64>(&size, numbers), &Options::default()).unwrap();
    assert_eq!((walked.method, walked.positions), (Method::Walk, expected.positions));
}

#[test]
fn the_reasons_are_values() {
    let period = found(&congruential::<Binary64>(&WordSize::binary(35).unwrap(), [129, 0, 1]));
    assert!(period.reasons.contains(&Reason::Condition(Condition::NotThreeModEight(1))), "{:?}", period.reasons);
    let longest = |reason: &Reason| matches!(reason, Reason::Maximum { period, reached: false, .. } if *period == (1u64 << 33).into());
    assert!(period.reasons.iter().any(longest));
}

#[test]
fn a_generator_with_no_algebra_is_walked() {
    let next = |state: &mut [Binary64]| {
        state[0] = state[0] * state[0] + 7;
        state[0]
    };
    let own = Own { state: vec![bits(14, 3)], next, declare: |_| None };
    assert_eq!(method_checked_by_brute_force(&own), Method::Walk);
}

#[test]
fn a_generator_that_is_too_long_to_walk_is_bounded() {
    let next = |state: &mut [Binary64]| {
        state[0] += 1;
        state[0]
    };
    let counter = Own { state: vec![bits(64, 0)], next, declare: |_| None };
    let options = Options::default().max_steps(10_000);
    let Finding::Bounded(bound) = of_generator(&counter, &options).unwrap() else { panic!("it cannot have closed") };
    assert!(bound.at_least > 1000u32.into() && bound.at_least <= 10_001u32.into(), "{bound}");
    assert_eq!(walk_with_positions(&counter, &options).unwrap_err().kind(), ErrorKind::Limit);
}

fn times_21_plus_3<W: Word>(state: &mut [W]) -> W {
    state[0] = state[0].clone() * 21 + 3;
    state[0].clone()
}

fn as_21_and_3<W: Word>(own: &Own<W>) -> Option<Algebra> {
    let state = &own.state[0];
    Some(Algebra::affine(&state.with_u64(21), &state.with_u64(3), state))
}

#[test]
fn a_declared_affine_step_is_proved() {
    let own = |digits| Own::<Word64> {
        state: vec![word(&WordSize::decimal(digits).unwrap(), 1)],
        next: times_21_plus_3,
        declare: as_21_and_3,
    };
    assert_eq!(method_checked_by_brute_force(&own(3)), Method::Proof);
    let wide = found(&own(18));
    assert_eq!((wide.length, &wide.reasons[0]), (10u64.pow(18).into(), &Reason::Declared { steps_tested: 1000 }));
}

#[test]
fn a_declared_recurrence_is_proved() {
    // Perrin's: each term is the sum of those two and three back.
    let next = |state: &mut [Binary64]| {
        state[0] += state[1];
        state.rotate_left(1);
        state[2]
    };
    let declare = |own: &Own<Binary64>| Algebra::recurrence(&[1, 1, 0].map(|c| own.state[0].with_u64(c)), &own.state);
    let own = Own { state: [3, 0, 2].map(|term| bits(7, term)).to_vec(), next, declare };
    assert_eq!(method_checked_by_brute_force(&own), Method::Proof);
}

/// The step of Blackman and Vigna's xoroshiro128, and on a narrow word the like of it.
fn xoroshiro(state: &mut [Binary64]) -> Binary64 {
    let [a, b, c] = if state[0].width() == 64 { [24, 16, 37] } else { [1, 2, 3] };
    let sum = state[0] + state[1];
    let mixed = state[0] ^ state[1];
    state[0] = state[0].rotate_left(a) ^ mixed ^ (mixed << b);
    state[1] = mixed.rotate_left(c);
    sum
}

#[test]
fn a_step_that_is_linear_in_bits_is_proved_under_a_scrambled_output() {
    let own = |width| Own {
        state: vec![bits(width, 1), bits(width, 2)],
        next: xoroshiro,
        declare: |own| Some(own.linear_in_bits()?.scrambled()),
    };
    assert_eq!(method_checked_by_brute_force(&own(6)), Method::Proof);
    assert_eq!(found(&own(64)).length, BigUint::from(u128::MAX));
}

#[test]
fn parts_side_by_side_are_proved() {
    let next = |state: &mut [Word64]| {
        state[0] *= 3;
        state[1] = state[1] * 2 + 1;
        state[0] ^ state[1]
    };
    let declare = |own: &Own<Word64>| {
        let part = |a, c, state: &Word64| Algebra::affine(&state.with_u64(a), &state.with_u64(c), state);
        Some(Algebra::side_by_side([part(3, 0, &own.state[0]), part(2, 1, &own.state[1])]))
    };
    let state = vec![word(&WordSize::binary(8).unwrap(), 1), word(&WordSize::decimal(2).unwrap(), 0)];
    assert_eq!(method_checked_by_brute_force(&Own { state, next, declare }), Method::Proof);
}

#[rstest]
#[case::other_constants(|state: &mut [Binary64]| { state[0] = state[0] * 21 + 5; state[0] }, as_21_and_3)]
#[case::an_output_that_is_not_the_state(|state: &mut [Binary64]| times_21_plus_3(state) >> 8, as_21_and_3)]
#[case::a_sum_is_not_linear_in_bits(times_21_plus_3, |own: &Own<Binary64>| own.linear_in_bits())]
#[case::nor_when_it_is_scrambled(times_21_plus_3, |own: &Own<Binary64>| Some(own.linear_in_bits()?.scrambled()))]
fn a_false_declaration_proves_nothing(
    #[case] next: fn(&mut [Binary64]) -> Binary64,
    #[case] declare: fn(&Own<Binary64>) -> Option<Algebra>,
) {
    let own = Own { state: vec![bits(32, 1)], next, declare };
    match of_generator(&own, &Options::default().max_steps(100)) {
        Err(error) => assert_eq!(error.kind(), ErrorKind::Check, "{error}"),
        Ok(finding) => assert!(matches!(finding, Finding::Bounded(_)), "{finding}"),
    }
}

#[test]
fn a_walk_catches_a_declaration_that_fails_late() {
    let next = |state: &mut [Binary64]| {
        state[0] += 1;
        if state[0].low_u64() == 5000 {
            state[0] += 1;
        }
        state[0]
    };
    let declare = |own: &Own<Binary64>| Some(Algebra::affine(&bits(14, 1), &bits(14, 1), &own.state[0]));
    let error = walk_with_positions(&Own { state: vec![bits(14, 0)], next, declare }, &Options::default()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Check);
}

#[rstest]
#[case(WordSize::binary(31).unwrap())]
#[case(WordSize::binary(64).unwrap())]
#[case(WordSize::binary(100).unwrap())]
#[case(WordSize::decimal(10).unwrap())]
#[case(WordSize::decimal(25).unwrap())]
fn a_typed_generator_gives_the_variates_of_its_stream(#[case] size: WordSize) {
    let mut typed = congruential::<BigWord>(&size, [1_234_567_821, 7, 1]);
    let mut stream = recipe(&format!("lcg -m {} -a 1234567821 -c 7 --seed 1", size.modulus())).stream().unwrap();
    let weights = Weights::new(&[3, 0, 1, 4]).unwrap();
    for _ in 0..200 {
        assert_eq!(typed.uniform(), stream.next_fraction());
        assert_eq!(typed.decide(&weights), weights.decide(&mut stream));
        assert_eq!(typed.in_steps(&weights), weights.inverse(&mut stream));
        assert_eq!(typed.normal(5.0, 2.0), stream.normal(5.0, 2.0));
    }
}

#[test]
fn a_whole_period_of_one_s_own_generator_decides_in_proportion() {
    let size = WordSize::decimal(3).unwrap();
    let mut own = Own::<Word64> { state: vec![word(&size, 1)], next: times_21_plus_3, declare: |_| None };
    let weights = Weights::new(&[1, 2, 7]).unwrap();
    let mut counts = [0; 3];
    for _ in 0..1000 {
        counts[own.decide(&weights)] += 1;
    }
    assert_eq!(counts, [100, 200, 700]);
}

#[test]
fn seedable_presets_give_the_published_outputs() {
    // The C++ standard states the 10,000th output of each.
    assert_eq!(Minstd0::seed_from_u64(1).nth(9999), Some(1_043_618_065));
    assert_eq!(Minstd::from_seed(1u64.to_le_bytes()).nth(9999), Some(399_268_537));
    assert_eq!(MsvcRand::default().take(3).collect::<Vec<_>>(), [41, 18_467, 6334]);

    let marsaglia_s = [123_456_789u64, 362_436_069, 521_288_629, 88_675_123].map(u64::to_le_bytes);
    let mut xorshift = Xorshift128::from_seed(marsaglia_s.as_flattened().try_into().unwrap());
    assert_eq!(xorshift.next_u32(), 3_701_687_786);
    assert_ne!(Minstd::from_rng(&mut xorshift), Minstd::from_rng(&mut xorshift));
}
