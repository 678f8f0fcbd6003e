//! The poker test on the digits of each number: all different, one pair, two pairs and so on.

use crate::Result;
use crate::stats::cell_names::CellNames;
use crate::stats::contract::{Kind, Parameter, Setup, Tally};
use crate::stats::meaning::{DIGITS, Meaning};
use crate::stats::tally::cells::{MERGE, tally};
use crate::stats::tally::digits::{Digits, RADIX};
use crate::text::joined;

const MOST_PLACES: usize = 12;
/// The digits in a hand.
const PLACES: Parameter = Parameter::chosen("places", 2..=MOST_PLACES as u64);
/// Of numbers that have more digits, a hand is this many, as in the game.
const USUAL_PLACES: u32 = 5;

const MEANING: Meaning = Meaning::misfit(DIGITS, "hand", "the digits of each number make the wrong hands")
    .measuring("hand that a number's digits make");

pub(super) const KIND: Kind =
    Kind::new("digit-poker", "pairs among one number's digits", &[PLACES, RADIX, MERGE], MEANING, start)
        .only_if_named();

/// How many times each different digit occurs, most first: two pairs in five digits are 2, 2, 1.
type Hand = Vec<u8>;

fn start(setup: &Setup) -> Result<Box<dyn Tally>> {
    let digits = Digits::up_to(setup, USUAL_PLACES)?;
    let (places, radix) = (digits.places as u8, digits.radix);
    let mut hands = hands(places, places);
    hands.retain(|hand| hand.len() as u64 <= radix);
    setup.name_cells(CellNames::Listed(hands.iter().map(name).collect()));
    let chances = hands.iter().map(|hand| chance(hand, radix)).collect();
    Ok(digits.feed(tally(setup, places.into(), chances, move |digits, counts| {
        let mut times = [0; MOST_PLACES];
        for digit in digits {
            times[digits.iter().position(|first| first == digit).unwrap_or_default()] += 1;
        }
        times.sort_unstable_by(|one, other| other.cmp(one));
        let held = &times[..times.partition_point(|&count| count > 0)];
        counts[hands.partition_point(|hand| hand[..] < *held)] += 1;
    })?))
}

/// Those of so many `places` in which no digit occurs more than `most` times. They are in the order of a dictionary,
/// which is the order of their worth in the game.
fn hands(places: u8, most: u8) -> Vec<Hand> {
    if places == 0 {
        return vec![Hand::new()];
    }
    let led_by = |first: u8| hands(places - first, first).into_iter().map(move |rest| [vec![first], rest].concat());
    (1..=most.min(places)).flat_map(led_by).collect()
}

fn chance(hand: &Hand, radix: u64) -> f64 {
    let factorial = |n: usize| (1..=n).product::<usize>() as f64;
    let places: usize = hand.iter().copied().map(usize::from).sum();
    let within_groups: f64 = hand.iter().map(|&times| factorial(times.into())).product();
    let among_like_groups: f64 = hand.chunk_by(|one, next| one == next).map(|like| factorial(like.len())).product();
    let ways_to_group_the_places = factorial(places) / within_groups / among_like_groups;
    let ways_to_choose_digits: f64 = (0..hand.len() as u64).map(|taken| (radix - taken) as f64).product();
    ways_to_group_the_places * ways_to_choose_digits / (radix as f64).powi(places as i32)
}

fn name(hand: &Hand) -> String {
    let repeated = &hand[..hand.partition_point(|&times| times > 1)];
    let usual = match repeated {
        [] => "all different",
        [2] => "one pair",
        [2, 2] => "two pairs",
        [2, 2, 2] => "three pairs",
        [3] => "three of a kind",
        [3, 2] => "full house",
        [4] => "four of a kind",
        [5] => "five of a kind",
        _ => return format!("{} of a kind", joined(repeated, "+")),
    };
    usual.to_owned()
}
