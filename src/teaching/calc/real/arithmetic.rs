//! One operation in floating point, in the stages that a machine takes.
//!
//! [`RealFormat`] gives the same results in one go, and the tests hold the two together. Only this route knows the
//! range of the exponent and the sign of a zero.

use std::cmp::Ordering;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;

use super::layout::Style;
use super::{Float, Layout};
use crate::teaching::calc::numerals::Ratio;
use crate::word::{RealFormat, Rounding};
use crate::{Error, Result};

/// The digits of a quotient that are formed beyond those that are kept.
const EXTRA_DIGITS: u32 = 16;

/// A format's arithmetic, and its word if that is known.
#[derive(Clone, Copy)]
pub(crate) struct FloatingUnit {
    pub(crate) format: RealFormat,
    pub(crate) layout: Option<Layout>,
}

pub(crate) enum Stage {
    /// A written number, in the format's radix.
    Converted(Float),
    /// Both operands with the larger exponent. `shifted` says which was moved, and how far.
    Aligned {
        rows: [Float; 2],
        shifted: Option<(usize, u32)>,
        loses_digits: bool,
    },
    Added {
        subtracts: bool,
        result: Float,
    },
    Multiplied {
        rows: [Float; 2],
        result: Float,
    },
    Divided {
        rows: [Float; 2],
        result: Float,
    },
    /// To the right if `by` is positive.
    Normalised {
        by: i64,
        result: Float,
    },
    /// Moved right, to bring the exponent up to the least that there is.
    Subnormal(Float),
    Rounded {
        way: Way,
        carries_out: bool,
        result: Float,
    },
    Infinite,
}

/// What became of the digits that do not fit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Way {
    NoneLost,
    Chopped,
    Down,
    Up,
    TieUp,
    TieToEven { is_up: bool },
}

/// Where a result is to be kept.
#[derive(Clone, Copy, PartialEq)]
enum Home {
    Register,
    Storage,
}

impl FloatingUnit {
    fn style(&self) -> Option<Style> {
        self.layout.map(|layout| layout.style)
    }

    /// The digits before the point of a normalised number.
    pub(crate) fn leading_digits(&self) -> u32 {
        u32::from(self.style() == Some(Style::Ieee))
    }

    pub(crate) fn stored_places(&self) -> u32 {
        self.format.digits() - self.leading_digits()
    }

    pub(crate) fn register_places(&self) -> u32 {
        self.format.register() - self.leading_digits()
    }

    pub(super) fn has_long_register(&self) -> bool {
        self.format.register() > self.format.digits()
    }

    fn zero(&self, minus: bool) -> Float {
        let minus = minus && matches!(self.style(), Some(Style::Ibm704 | Style::Ieee));
        let (places, radix) = (self.stored_places(), self.format.radix());
        Float { minus, digits: BigUint::ZERO, places, radix, exponent: 0, goes_on: false }
    }

    pub(super) fn negated(&self, number: Float) -> Float {
        if number.is_zero() { self.zero(!number.minus) } else { Float { minus: !number.minus, ..number } }
    }

    pub(super) fn convert(&self, written: &Ratio, stages: &mut Vec<Stage>) -> Result<Float> {
        let zero = self.zero(false);
        if written.over == BigUint::ZERO {
            return Ok(zero);
        }
        let places = written.under.to_radix_le(zero.radix).len() as u32 + self.format.digits() + EXTRA_DIGITS;
        let (digits, rest) = (&written.over * zero.unit(places)).div_rem(&written.under);
        let number = self.normalised(Float { digits, places, goes_on: rest != BigUint::ZERO, ..zero }).1;
        stages.push(Stage::Converted(number.clone()));
        self.finish(number, Home::Storage, stages)
    }

    /// A subtraction comes with the second sign reversed.
    pub(super) fn add(&self, [left, right]: [Float; 2], stages: &mut Vec<Stage>) -> Result<Float> {
        // When the numbers cancel, the 704 keeps the first sign.
        let zero = self.zero(left.minus && (right.minus || self.style() == Some(Style::Ibm704)));
        match (left.is_zero(), right.is_zero()) {
            (true, true) => return Ok(zero),
            (true, false) => return Ok(right),
            (false, true) => return Ok(left),
            (false, false) => {}
        }
        let exponent = left.exponent.max(right.exponent);
        let gap = left.exponent.abs_diff(right.exponent) as u32;
        let shifted = (gap > 0).then_some((usize::from(left.exponent == exponent), gap));
        let places = self.register_places() + self.format.guard().unwrap_or(gap);
        let [(top, lost_above), (bottom, lost_below)] = [left, right].map(|operand| {
            let by = (exponent - operand.exponent) as u32;
            operand.shifted_right(by).padded(places).split(places)
        });
        let signed =
            |row: &Float| BigInt::from_biguint(if row.minus { Sign::Minus } else { Sign::Plus }, row.digits.clone());
        let (sign, digits) = (signed(&top) + signed(&bottom)).into_parts();
        let result = Float { minus: sign == Sign::Minus, digits, ..top };
        let (subtracts, loses_digits) = (top.minus != bottom.minus, lost_above + lost_below != BigUint::ZERO);
        stages.push(Stage::Aligned { rows: [top, bottom], shifted, loses_digits });
        stages.push(Stage::Added { subtracts, result: result.clone() });
        if result.is_zero() { Ok(zero) } else { self.normalise_and_round(result, stages) }
    }

    pub(super) fn multiply(&self, rows: [Float; 2], stages: &mut Vec<Stage>) -> Result<Float> {
        let [left, right] = &rows;
        let minus = left.minus != right.minus;
        if left.is_zero() || right.is_zero() {
            return Ok(self.zero(minus));
        }
        let (places, exponent) = (left.places + right.places, left.exponent + right.exponent);
        let result = Float { minus, digits: &left.digits * &right.digits, places, exponent, ..*left };
        stages.push(Stage::Multiplied { rows, result: result.clone() });
        self.normalise_and_round(result, stages)
    }

    pub(super) fn divide(&self, rows: [Float; 2], stages: &mut Vec<Stage>) -> Result<Float> {
        let [left, right] = &rows;
        let minus = left.minus != right.minus;
        if right.is_zero() {
            return Err(Error::input("divide check: the divisor is 0", "use a divisor that is not 0"));
        }
        if left.is_zero() {
            return Ok(self.zero(minus));
        }
        // Twice the length allows for a subnormal dividend, whose quotient starts with as many zeros.
        let places = 2 * self.format.register() + EXTRA_DIGITS;
        let (digits, rest) = (&left.digits * left.unit(places + right.places - left.places)).div_rem(&right.digits);
        let (exponent, goes_on) = (left.exponent - right.exponent, rest != BigUint::ZERO);
        let result = Float { minus, digits, places, exponent, goes_on, radix: left.radix };
        stages.push(Stage::Divided { rows, result: result.clone() });
        self.normalise_and_round(result, stages)
    }

    /// From a long register to a word.
    pub(super) fn store(&self, number: Float, stages: &mut Vec<Stage>) -> Result<Float> {
        if number.is_zero() { Ok(number) } else { self.finish(self.normalised(number).1, Home::Storage, stages) }
    }

    /// How far right the digits move, and the number that is not 0 with its first digit in the first place.
    fn normalised(&self, number: Float) -> (i64, Float) {
        let places = number.length() - self.leading_digits();
        let by = i64::from(places) - i64::from(number.places);
        (by, Float { places, exponent: number.exponent + by, ..number })
    }

    fn normalise_and_round(&self, number: Float, stages: &mut Vec<Stage>) -> Result<Float> {
        let (by, result) = self.normalised(number);
        let result = result.padded(self.register_places());
        stages.push(Stage::Normalised { by, result: result.clone() });
        self.finish(result, if self.has_long_register() { Home::Register } else { Home::Storage }, stages)
    }

    /// Rounds a normalised number, and holds it to the range of a word if it goes there.
    fn finish(&self, mut number: Float, home: Home, stages: &mut Vec<Stage>) -> Result<Float> {
        let Some(layout) = self.layout.filter(|_| home == Home::Storage) else {
            let places = if home == Home::Storage { self.stored_places() } else { self.register_places() };
            return within_reach(self.round(number, places, stages));
        };
        let (least, most) = layout.exponents().into_inner();
        if layout.style == Style::Ieee && number.exponent < least {
            let by = (least - number.exponent) as u32;
            number = number.shifted_right(by);
            stages.push(Stage::Subnormal(number.clone()));
        }
        let rounded = self.round(number, self.stored_places(), stages);
        if rounded.is_zero() {
            return Ok(self.zero(rounded.minus));
        }
        if layout.style == Style::Ieee && layout.is_infinite(&rounded) {
            stages.push(Stage::Infinite);
            return Ok(Float { digits: rounded.unit(rounded.places), exponent: most + 1, ..rounded });
        }
        if !(least..=most).contains(&rounded.exponent) {
            let fault = if rounded.exponent > most { "overflow" } else { "underflow" };
            let cause =
                format!("{fault}: the exponent would be {}, and the word holds {least} to {most}", rounded.exponent);
            return Err(Error::input(
                cause,
                "scale the numbers, or use a format of wider range, such as --real ieee-double",
            ));
        }
        Ok(rounded)
    }

    fn round(&self, number: Float, places: u32, stages: &mut Vec<Stage>) -> Float {
        let number = number.padded(places);
        let (mut result, dropped) = number.split(places);
        let beyond = if number.goes_on { Ordering::Greater } else { Ordering::Equal };
        let against_half = (&dropped * 2u8).cmp(&number.unit(number.places - places)).then(beyond);
        let way = match (self.format.rounding(), against_half) {
            _ if dropped == BigUint::ZERO && !number.goes_on => Way::NoneLost,
            (Rounding::Chop, _) => Way::Chopped,
            (_, Ordering::Less) => Way::Down,
            (_, Ordering::Greater) => Way::Up,
            (Rounding::HalfUp, Ordering::Equal) => Way::TieUp,
            (Rounding::HalfEven, Ordering::Equal) => Way::TieToEven { is_up: result.digits.is_odd() },
        };
        result.digits += u8::from(matches!(way, Way::Up | Way::TieUp | Way::TieToEven { is_up: true }));
        let carries_out = result.digits == result.unit(places + self.leading_digits());
        if carries_out {
            result = result.shifted_right(1).split(places).0;
        }
        stages.push(Stage::Rounded { way, carries_out, result: result.clone() });
        result
    }
}

/// Where no word bounds the exponent, this does, so that the digits of a sum stay few enough to form.
fn within_reach(number: Float) -> Result<Float> {
    /// That of the x87's registers.
    const MAX_EXPONENT: u64 = 16_382;
    if number.exponent.unsigned_abs() > MAX_EXPONENT {
        return Err(Error::limit(format!("an exponent passes {MAX_EXPONENT}"), "scale the numbers"));
    }
    Ok(number)
}
