//! The tests, one to a file, and the one list that names them all.

mod above_below_lengths;
pub(crate) mod autocorrelation;
pub(crate) mod birthday;
pub(super) mod collisions;
mod correlation;
mod coupon;
mod digit_gap;
mod digit_poker;
mod digits;
mod extremes;
mod frequency;
mod gap;
pub(crate) mod ks;
pub(super) mod linear_complexity;
mod permutation;
mod poker;
pub(super) mod rank;
mod runs_about;
pub(crate) mod runs_above_below;
pub(crate) mod runs_up_down;
pub(crate) mod spacings;
mod tails;
mod uniformity;
pub(crate) mod up_down_lengths;

use super::contract::Kind;

pub(crate) static KINDS: &[Kind] = &[
    frequency::KIND,
    tails::LOW,
    tails::HIGH,
    digits::KIND,
    ks::KIND,
    uniformity::PAIRS,
    uniformity::KIND,
    correlation::KIND,
    autocorrelation::KIND,
    runs_up_down::KIND,
    up_down_lengths::KIND,
    runs_above_below::KIND,
    above_below_lengths::KIND,
    gap::KIND,
    digit_gap::KIND,
    poker::KIND,
    coupon::KIND,
    permutation::KIND,
    extremes::MAXIMUM,
    extremes::MINIMUM,
    birthday::KIND,
    digit_poker::KIND,
    runs_about::MEAN,
    runs_about::MEDIAN,
    spacings::KIND,
    collisions::KIND,
    rank::KIND,
    linear_complexity::KIND,
];
